"""Who is asking, and what they may do."""

import getpass
import ipaddress
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .config import Config
from .users import Passwords

if TYPE_CHECKING:
    from werkzeug import Request

ENVIRON_KEY = "srgm.visitor"

_LONGEST_NAME = 254
_CHALLENGE = {"WWW-Authenticate": 'Basic realm="SRGM Dashboard", charset="UTF-8"'}


@dataclass(frozen=True)
class Visitor:
    name: str
    may_write: bool = True


class Refusal(Exception):
    def __init__(self, status: int, text: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(text)
        self.status, self.headers = status, headers


def current_visitor() -> Visitor:
    """The visitor whose request this thread is answering."""
    from flask import request

    visitor: Visitor = request.environ[ENVIRON_KEY]
    return visitor


class Authenticator:
    def __init__(self, config: Config) -> None:
        self._config, self._passwords, self._owner = config, Passwords(config.users), _owner()

    def admit(self, request: "Request") -> Visitor:
        """Identify the visitor.

        Raises Refusal for a stranger.
        """
        config = self._config
        if config.users:
            name = self._signed_in(request)
        elif config.user_header:
            name = self._vouched_for(request)
        elif config.library and not _peer(request).is_loopback:
            # Under another WSGI server, the settings don't say where it listens.
            raise Refusal(403, "Without sign-in, a library serves only the machine that it runs on.")
        else:
            name = self._owner
        is_writer = name.casefold() in config.writers or not config.writers
        return Visitor(name, is_writer and name.casefold() not in config.read_only)

    def _signed_in(self, request: "Request") -> str:
        given = request.authorization
        try:
            if given and given.type == "basic" and self._passwords.accept(given.username or "", given.password or ""):
                return given.username or ""
        except TimeoutError:
            raise Refusal(503, "Too many people are signing in. Try again in a moment.", {"Retry-After": "1"}) from None
        raise Refusal(401, "Sign in to use SRGM Dashboard.", _CHALLENGE)

    def _vouched_for(self, request: "Request") -> str:
        peer, proxies = _peer(request), self._config.trusted_proxies
        if not (any(peer in network for network in proxies) if proxies else peer.is_loopback):
            raise Refusal(403, "This server answers only through its proxy.")
        name = request.headers.get(self._config.user_header, "")
        with suppress(UnicodeError):
            name = name.encode("latin-1").decode()
        if not (0 < len(name.strip()) <= _LONGEST_NAME and name.isprintable()):
            raise Refusal(403, "The proxy did not say who you are.")
        return name.strip()


def refuse_other_sites(request: "Request", config: Config) -> None:
    """Refuse a request that another site made.

    A browser sends its sign-in with any site's request. It sends JSON only for a site that this server allows.
    """
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    if site := request.headers.get("Sec-Fetch-Site"):
        is_own = site == "same-origin"
    else:
        own = (_host_name(request.headers.get("Host", "")), *config.allowed_hosts)
        is_own = request.origin is None or _host_name(request.origin.partition("://")[2]) in own
    if not is_own:
        raise Refusal(403, "Another site may not change anything here.")
    if request.mimetype != "application/json":
        raise Refusal(415, "Send JSON, as application/json.")


def _host_name(host: str) -> str:
    return (host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]).lower()


def _peer(request: "Request") -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    try:
        address = ipaddress.ip_address(request.remote_addr or "")
    except ValueError:
        raise Refusal(403, "This server can't tell where the request comes from.") from None
    return getattr(address, "ipv4_mapped", None) or address


def _owner() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "local"
