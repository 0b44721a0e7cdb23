"""The server's settings, from flags or from the environment."""

import ipaddress
import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from srgm_core.limits import MAX_FILE_BYTES

from .users import read_users

_MEGABYTE = 1024**2


@dataclass(frozen=True)
class Config:
    """`users` maps names to password hashes. With none, nobody has to sign in."""

    host: str = "127.0.0.1"
    port: int = 8050
    open_browser: bool = True
    threads: int = 8
    connections: int = 400
    prefix: str = "/"
    max_upload_bytes: int = MAX_FILE_BYTES
    allowed_hosts: tuple[str, ...] = ()
    users: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)

    @classmethod
    def from_arguments(cls, arguments: Namespace) -> "Config":
        """A flag wins over its environment variable. Raises ValueError for an impossible value."""
        values = {option.field: option.value(arguments) for option in _OPTIONS}
        return cls(**{name: value for name, value in values.items() if value is not None})

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"

    @property
    def max_request_bytes(self) -> int:
        """A request may hold a file twice over as base64, beside the data that was read from it."""
        return 4 * self.max_upload_bytes + 2 * _MEGABYTE


@dataclass(frozen=True)
class _Option:
    """A switch has no `metavar`. `parse` raises ValueError with the rest of a sentence about the flag."""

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


def _whole(low: int, high: int, times: int = 1) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ValueError(f"it must be a whole number from {low} to {high}")
        return int(text) * times

    return parse


def _is_off(text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "0", "false", "no"):
        raise ValueError("it must be 1 or 0")
    return text.lower() in ("0", "false", "no")


def _host(text: str) -> str:
    name = text.strip().lower().removeprefix("[").removesuffix("]")
    if not re.fullmatch(r"[\w.-]+|[\da-f.]*(:[\da-f.]*){2,}", name, re.ASCII):
        raise ValueError("a host is a name or an IP address, with no scheme, port or wildcard")
    return name


def _hosts(text: str) -> tuple[str, ...]:
    return tuple(map(_host, text.split(",")))


def _prefix(text: str) -> str:
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise ValueError("it must be a path such as /srgm/, of letters, digits, hyphens and underscores")
    return "/".join(["", *parts, ""])


_MOST_MEGABYTES = MAX_FILE_BYTES // _MEGABYTE
_OPTIONS = (
    _Option("host", "host", _host, "HOST", f"the address to listen on (default {Config.host}: this machine only)"),
    _Option("port", "port", _whole(0, 65535), "PORT", f"the port (default {Config.port}; 0 picks a free one)"),
    _Option("no-browser", "open_browser", _is_off, "", "don't open the page in a browser"),
    _Option("prefix", "prefix", _prefix, "PATH", "serve under this path, such as /srgm/"),
    _Option("users", "users", lambda text: read_users(Path(text)), "FILE", "only these users may sign in"),
    _Option("allowed-hosts", "allowed_hosts", _hosts, "NAMES", "the host names that users type, with commas between"),
    _Option("threads", "threads", _whole(1, 64), "N", f"requests worked on at once (default {Config.threads})"),
    _Option("connections", "connections", _whole(10, 500), "N", f"open connections (default {Config.connections})"),
    _Option(
        "max-upload-mb",
        "max_upload_bytes",
        _whole(1, _MOST_MEGABYTES, _MEGABYTE),
        "N",
        f"the largest file to accept (default and at most {_MOST_MEGABYTES})",
    ),
)


def add_arguments(parser: ArgumentParser) -> None:
    for option in _OPTIONS:
        kind: dict[str, Any] = (
            {"metavar": option.metavar} if option.metavar else {"action": "store_const", "const": "1"}
        )
        parser.add_argument(f"--{option.flag}", help=f"{option.help} [{option.variable}]", **kind)
