"""Bytes as compact, URL-safe text, and back within a bound."""

import base64
import binascii
import zlib

from srgm_core.common.errors import DataError


def pack(content: bytes) -> str:
    level = 9 if len(content) < 100_000 else 1
    return base64.urlsafe_b64encode(zlib.compress(content, level)).decode().rstrip("=")


def unpack(text: object, most_bytes: int) -> bytes:
    """What `pack` was given. Unpacking stops at `most_bytes`, so that a few bytes can't fill the memory."""
    if not isinstance(text, str):
        raise DataError("its content is missing")
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(text + "=" * (-len(text) % 4)), most_bytes + 1)
    except (ValueError, binascii.Error, zlib.error):
        raise DataError("its content is cut short or altered") from None
    if len(content) > most_bytes:
        raise DataError(f"it unpacks to more than {most_bytes / 1024**2:g} MB")
    if not inflater.eof:
        raise DataError("its content is cut short")
    return content
