"""Asks one service for JSON, within bounds, and shows its credentials to no other host."""

import ipaddress
import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from email.utils import parsedate_to_datetime
from time import monotonic, sleep
from typing import Any
from urllib.parse import urlencode, urljoin, urlsplit

import requests
import urllib3

from srgm_core.version import VERSION

from .credentials import Credentials

# These bounds were chosen.
MOST_WAIT_SECONDS = 900.0
_TRIES = 5
_CONNECT_SECONDS, _ANSWER_SECONDS = 10.0, 90.0
_MOST_BYTES = 64 * 1024**2
_MOST_REDIRECTS = 5
_LONGEST_REASON = 1000
_UNSTATED_LIMIT_SECONDS = 60.0

_PASSING_FAULTS = (500, 502, 503, 504)


class ServiceError(ValueError):
    """A service refused, or could not be reached. `status` is the service's HTTP status, or None if it gave none."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Answer:
    value: Any
    content: bytes
    headers: Mapping[str, str]
    next_page: str | None


class Client:
    """An HTTP client that waits out rate limits and retries.

    Every request may be sent again, so it must be safe to repeat. `tell` hears of each wait. `headers` go with
    each request.
    """

    def __init__(
        self,
        address: str,
        credentials: Credentials,
        tell: Callable[[str], None],
        most_wait: float = MOST_WAIT_SECONDS,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        self.address = _checked(address)
        self._credentials, self.tell, self._wait_left = credentials, tell, most_wait
        self._host = urlsplit(self.address).netloc
        self._session = requests.Session()
        self._session.headers.update({"Accept": "application/json", "User-Agent": f"srgm/{VERSION}", **(headers or {})})
        self._pause_asked = 0.0
        self._session.auth = self._signed
        # Otherwise requests reads a redirect's whole body, and prepares the next request, before this class sees it.
        self._session.get_redirect_target = lambda resp: None  # type: ignore[method-assign]
        if credentials.headers and not _is_private(self.address):
            tell(f"Warning: the credentials go to {self._host} unencrypted. Use https:// if it can.")

    def get(self, path: str, **query: object) -> Answer:
        return self._ask("GET", self._url(path, query), None)

    def follow(self, link: str) -> Answer:
        return self._ask("GET", link, None)

    def post(self, path: str, body: object, **query: object) -> Answer:
        return self._ask("POST", self._url(path, query), body)

    def _url(self, path: str, query: Mapping[str, object]) -> str:
        given = urlencode({name: value for name, value in query.items() if value not in (None, "")}, safe="$")
        return self.address + path + (f"?{given}" if given else "")

    def _signed(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers.update(self._credentials.headers)
        return request

    def _ask(self, method: str, url: str, body: object) -> Answer:
        for _ in range(_MOST_REDIRECTS + 1):
            if _origin(url) != _origin(self.address):
                elsewhere = "{}://{}:{}".format(*_origin(url))
                raise self._error(f"points to {elsewhere}, which was not followed. If you trust it, give that address")
            response, content = self._with_retries(method, url, body)
            if not response.is_redirect:
                return self._answer(response, content)
            url = urljoin(url, response.headers["Location"])
            if urlsplit(url).path.endswith("/_signin"):  # Azure DevOps
                raise self._not_signed_in()
        raise self._error("redirects without end")

    def _with_retries(self, method: str, url: str, body: object) -> tuple[requests.Response, bytes]:
        if pause := self._pause_asked:
            self._pause_asked = 0.0
            self._wait(pause, "asks for fewer requests")
        for failures in range(_TRIES):
            pause, status = 2.0**failures, None
            try:
                response, content = self._exchange(method, url, body)
            except requests.exceptions.SSLError:
                mend = "For a private authority, set REQUESTS_CA_BUNDLE to its file"
                raise self._error(f"has no TLS certificate that can be verified. {mend}") from None
            except (requests.Timeout, urllib3.exceptions.ReadTimeoutError, TimeoutError):
                problem = "did not answer in time"
            except (requests.RequestException, urllib3.exceptions.HTTPError):
                problem = "can't be reached, or broke off its answer"
            else:
                status = response.status_code
                if _is_limited(status, response.headers, content):
                    problem, pause = f"limits the rate of requests{_reason(content)}", pause * _UNSTATED_LIMIT_SECONDS
                elif status in _PASSING_FAULTS:
                    problem = f"failed with status {status}{_reason(content)}"
                else:
                    # Azure DevOps asks for a pause in a good answer, before it starts to refuse.
                    if "Retry-After" in response.headers:
                        self._pause_asked = _stated_wait(response.headers) or 0.0
                    return response, content
                pause = _stated_wait(response.headers) or pause
            if failures + 1 < _TRIES:
                self._wait(pause, problem)
        raise self._error(f"{problem}, in each of {_TRIES} tries", status)

    def _exchange(self, method: str, url: str, body: object) -> tuple[requests.Response, bytes]:
        """Send one request. A time-out covers only one read, so an answer that trickles needs the deadline too."""
        deadline, content = monotonic() + _ANSWER_SECONDS, bytearray()
        sent: Any = body
        timeout = (_CONNECT_SECONDS, _ANSWER_SECONDS)
        with self._session.request(method, url, json=sent, timeout=timeout, stream=True, allow_redirects=False) as got:
            while piece := got.raw.read1(1024**2, decode_content=True):
                content += piece
                if len(content) > _MOST_BYTES:
                    raise self._error(f"sent more than {_MOST_BYTES // 1024**2} MB in one answer")
                if monotonic() > deadline:
                    raise TimeoutError
        return got, bytes(content)

    def _wait(self, seconds: float, problem: str) -> None:
        if seconds > self._wait_left:
            advice = "" if self._credentials.headers else f". {self._credentials.advice}"
            raise self._error(f"{problem}, and the next try in {seconds:,.0f} s is too long to wait for{advice}")
        self.tell(self._without_secrets(f"{self._host} {problem}. Trying again in {seconds:,.0f} s."))
        self._wait_left -= seconds
        sleep(seconds)

    def _answer(self, response: requests.Response, content: bytes) -> Answer:
        status = response.status_code
        # Jira answers a wrong token with what an anonymous visitor may see, and admits it only in this header.
        if status == 401 or "AUTHENTICAT" in response.headers.get("X-Seraph-LoginReason", ""):
            raise self._not_signed_in()
        if status >= 300:
            raise self._error(f"answered with status {status}{_reason(content)}", status)
        try:
            value = json.loads(content)
        except (ValueError, RecursionError):
            if status == 203:  # Azure DevOps's page for signing in
                raise self._not_signed_in() from None
            problem = "did not answer in JSON. Is that the right address, or a page for signing in?"
            raise self._error(problem, status) from None
        link = response.links.get("next", {}).get("url")
        return Answer(value, content, response.headers, link and urljoin(response.url, link))

    def _not_signed_in(self) -> ServiceError:
        problem = "did not accept the credentials" if self._credentials.headers else "wants credentials"
        return self._error(f"{problem}. {self._credentials.advice}", 401)

    def _error(self, problem: str, status: int | None = None) -> ServiceError:
        ending = "" if problem.endswith((".", "?")) else "."
        return ServiceError(self._without_secrets(f"{self._host} {problem}{ending}"), status)

    def _without_secrets(self, text: str) -> str:
        for secret in filter(None, self._credentials.secrets):
            text = text.replace(secret, "(hidden)")
        return text


def _checked(address: str) -> str:
    parts = urlsplit(address)
    if "@" in parts.netloc or parts.query or parts.fragment:
        raise ValueError("The address may hold no name, password or query. Credentials come from the environment.")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ValueError("The address must start with https:// or http://, and name a host.")
    return address.rstrip("/")


def _origin(url: str) -> tuple[str, str | None, int]:
    """An address's scheme, host and port.

    By the parser that makes the connection, as parsers differ on where an odd address's host is.
    """
    parts = urllib3.util.parse_url(url)
    return parts.scheme or "", parts.host, parts.port or (443 if parts.scheme == "https" else 80)


def _is_private(address: str) -> bool:
    parts = urlsplit(address)
    with suppress(ValueError):
        if ipaddress.ip_address(parts.hostname or "").is_loopback:
            return True
    return parts.scheme == "https" or parts.hostname == "localhost"


def _reason(content: bytes) -> str:
    """The service's own words, where it gives a few as JSON or as plain text."""
    try:
        record = json.loads(content)
        said = str(record.get("message") or record.get("error") or " ".join(record.get("errorMessages", ())))
    except (ValueError, RecursionError, AttributeError, TypeError):
        said = "" if b"<" in content else content.decode(errors="replace").strip()
    return f" ({said.rstrip('.')})" if 0 < len(said) < _LONGEST_REASON else ""


def _is_limited(status: int, headers: Mapping[str, str], content: bytes) -> bool:
    """Whether an answer is a rate limit. GitHub uses 403 both for a limit and for a missing permission."""
    has_signs = "Retry-After" in headers or headers.get("X-RateLimit-Remaining") == "0" or b"rate limit" in content
    return status == 429 or (status == 403 and has_signs)


def _stated_wait(headers: Mapping[str, str]) -> float | None:
    after = headers.get("Retry-After", "")
    if after.isdecimal():
        return max(float(after), 1.0)
    reset = headers.get("X-RateLimit-Reset", "") if headers.get("X-RateLimit-Remaining", "0") == "0" else ""
    if (moment := _instant(after or reset)) is None:
        return None
    # The service's clock, as this machine's may be off.
    return max(moment - (_instant(headers.get("Date", "")) or time.time()), 0.0) + 1


def _instant(text: str) -> float | None:
    """Seconds since 1970, from those or from an ISO or HTTP date."""
    if text.isdecimal():
        return float(text)
    for parse in (datetime.fromisoformat, parsedate_to_datetime):
        with suppress(ValueError, OverflowError):
            return parse(text).timestamp()
    return None
