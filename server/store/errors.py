"""Why the library did not do something. Each message is for the user, and `status` is for HTTP."""

from srgm_core.common.errors import DataError


class LibraryError(DataError):
    status = 400


class Forbidden(LibraryError):
    status = 403


class Missing(LibraryError):
    status = 404


class Conflict(LibraryError):
    status = 409


class TooLarge(LibraryError):
    status = 413


class TooOften(LibraryError):
    status = 429


class Unavailable(LibraryError):
    status = 503


class Full(LibraryError):
    status = 507
