"""The server's settings, from flags or from the environment."""

import ipaddress
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from srgm_core.common.limits import MAX_FILE_BYTES

from . import parsing
from .users import read_users

_MEGABYTE = 1024**2


@dataclass(frozen=True)
class Config:
    """The server's settings.

    `users` maps names to password hashes. With none, and no `user_header`, nobody has to sign in.

    Without a `library`, nothing is stored. `read_only` and `writers` hold names in lower case. Raises ValueError for
    settings that together would leave a library open to strangers.
    """

    host: str = "127.0.0.1"
    port: int = 8050
    open_browser: bool = True
    threads: int = 8
    connections: int = 400
    prefix: str = "/"
    max_upload_bytes: int = MAX_FILE_BYTES
    allowed_hosts: tuple[str, ...] = ()
    users: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)
    library: str = field(default="", repr=False)
    max_library_bytes: int = 2000 * _MEGABYTE
    user_header: str = ""
    trusted_proxies: tuple[ipaddress.IPv4Network | ipaddress.IPv6Network, ...] = ()
    read_only: frozenset[str] = frozenset()
    writers: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.users and self.user_header:
            raise ValueError("Choose one way to sign in: --users or --user-header.")
        if self.user_header and not (self.is_loopback or self.trusted_proxies):
            raise ValueError("Anyone can send a header, so name the proxy's addresses with --trusted-proxies.")
        if self.library and self._is_shared and not self.has_sign_in:
            mend = "Add --users FILE, or --user-header NAME behind a proxy that signs people in."
            raise ValueError(f"A library that other machines can reach needs sign-in. {mend}")
        if (self.read_only or self.writers) and not self.has_sign_in:
            raise ValueError("--read-only and --writers need sign-in: add --users or --user-header.")
        if self.users and (unknown := (self.read_only | self.writers) - {name.casefold() for name in self.users}):
            raise ValueError(f"--read-only or --writers names “{min(unknown)}”, who is not in the file of users.")

    @classmethod
    def from_arguments(cls, arguments: Namespace) -> "Config":
        """Read the settings.

        A flag wins over its environment variable. Raises ValueError for an impossible value.
        """
        values = {option.field: option.value(arguments) for option in _OPTIONS}
        return cls(**{name: value for name, value in values.items() if value is not None})

    @property
    def is_loopback(self) -> bool:
        return _is_loopback(self.host)

    @property
    def has_sign_in(self) -> bool:
        return bool(self.users or self.user_header)

    @property
    def _is_shared(self) -> bool:
        """Whether others can reach the server.

        A host name of its own means that a proxy brings others to a server on loopback.
        """
        return not all(map(_is_loopback, (self.host, *self.allowed_hosts)))

    @property
    def max_request_bytes(self) -> int:
        """The largest request.

        A request may hold a file twice over as base64, beside the data that was read from it.
        """
        return 4 * self.max_upload_bytes + 2 * _MEGABYTE


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True)
class _Option:
    """A flag with its environment variable.

    A switch has no `metavar`. `parse` raises ValueError with the rest of a sentence about the flag.
    """

    flag: str
    field: str
    parse: Callable[[str], Any]
    metavar: str
    help: str

    @property
    def variable(self) -> str:
        return "SRGM_" + self.flag.upper().replace("-", "_")

    def value(self, arguments: Namespace) -> Any:
        given = getattr(arguments, self.flag.replace("-", "_"), None)
        origin, text = (self.variable, os.environ.get(self.variable) or None)
        if given is not None:
            origin, text = f"--{self.flag}", given
        try:
            return None if text is None else self.parse(text.strip())
        except ValueError as error:
            raise ValueError(f"{origin} is “{text}”, but {error}.") from None


_MOST_MEGABYTES = MAX_FILE_BYTES // _MEGABYTE
_OPTIONS = (
    _Option(
        "host", "host", parsing.host, "HOST", f"the address to listen on (default {Config.host}: this machine only)"
    ),
    _Option("port", "port", parsing.whole(0, 65535), "PORT", f"the port (default {Config.port}; 0 picks a free one)"),
    _Option("no-browser", "open_browser", parsing.is_off, "", "don't open the page in a browser"),
    _Option("prefix", "prefix", parsing.prefix, "PATH", "serve under this path, such as /srgm/"),
    _Option("users", "users", lambda text: read_users(Path(text)), "FILE", "only these users may sign in"),
    _Option(
        "allowed-hosts", "allowed_hosts", parsing.hosts, "NAMES", "the host names that users type, with commas between"
    ),
    _Option("threads", "threads", parsing.whole(1, 64), "N", f"requests worked on at once (default {Config.threads})"),
    _Option(
        "connections", "connections", parsing.whole(10, 500), "N", f"open connections (default {Config.connections})"
    ),
    _Option(
        "max-upload-mb",
        "max_upload_bytes",
        parsing.whole(1, _MOST_MEGABYTES, _MEGABYTE),
        "N",
        f"the largest file to accept (default and at most {_MOST_MEGABYTES})",
    ),
    _Option("library", "library", str, "FILE_OR_URL", "keep the team's analyses in this SQLite file or PostgreSQL"),
    _Option(
        "max-library-mb",
        "max_library_bytes",
        parsing.whole(1, 10**7, _MEGABYTE),
        "N",
        f"the size at which the library is full (default {Config.max_library_bytes // _MEGABYTE})",
    ),
    _Option(
        "user-header", "user_header", parsing.header, "NAME", "the header in which a proxy names who has signed in"
    ),
    _Option(
        "trusted-proxies", "trusted_proxies", parsing.networks, "NETWORKS", "where that proxy is (default: loopback)"
    ),
    _Option("read-only", "read_only", parsing.names, "NAMES", "users who may not change the library"),
    _Option("writers", "writers", parsing.names, "NAMES", "the only users who may change the library (default: all)"),
)


def add_arguments(parser: ArgumentParser) -> None:
    for option in _OPTIONS:
        kind: dict[str, Any] = (
            {"metavar": option.metavar} if option.metavar else {"action": "store_const", "const": "1"}
        )
        parser.add_argument(f"--{option.flag}", help=f"{option.help} [{option.variable}]", **kind)
