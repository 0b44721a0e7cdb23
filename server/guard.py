"""What every request passes on its way to the dashboard: the host's name, sign-in, its size, and the headers."""

import ipaddress
import logging
import threading
from collections.abc import Iterable
from contextlib import nullcontext
from typing import TYPE_CHECKING
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from srgm_core.common.errors import without_message

from .config import Config
from .delivery import deliver
from .request_queue import RequestQueue
from .visitors import ENVIRON_KEY, Authenticator, Refusal, refuse_other_sites

if TYPE_CHECKING:
    from dash import Dash
    from werkzeug import Request, Response

_POLICY = (
    "default-src 'none'",
    "connect-src 'self'",
    # Plotly, Mantine and AG Grid write their styles and icons into the page.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
_HEADERS = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
# A request takes several times its size in memory once it is read, so larger ones are read one at a time.
_LARGE_BYTES = 4 * 1024**2


def protect(app: "Dash", config: Config) -> "Dash":
    """Guard the app.

    Call this once the app has all its callbacks, as the policy lists their scripts.
    """
    scripts = " ".join(["script-src 'self'", *app.csp_hashes()])
    headers = _HEADERS | {"Content-Security-Policy": "; ".join([*_POLICY, scripts])}
    app.server.config["MAX_CONTENT_LENGTH"] = config.max_request_bytes
    app.server.register_error_handler(Exception, _failed)
    app.server.wsgi_app = _Guard(app.server.wsgi_app, config, headers)
    return app


class _Guard:
    """WSGI middleware that checks each request.

    It wraps the whole application, so that no route, present or future, can be left out.
    """

    def __init__(self, application: WSGIApplication, config: Config, headers: dict[str, str]) -> None:
        self._application, self._config, self._headers = application, config, headers
        self._authenticator = Authenticator(config)
        self._queue, self._large = RequestQueue(), threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        from werkzeug import Request, Response

        request = Request(environ)
        if (response := self._own_answer(request)) is None:
            with (
                self._large if (request.content_length or 0) > _LARGE_BYTES else nullcontext(),
                self._queue.take() if request.method == "POST" else nullcontext(),
            ):
                response = Response.from_app(self._application, environ)
        response.headers.update(self._headers)
        deliver(request, response, self._config.prefix)
        return response(environ, start_response)

    def _own_answer(self, request: "Request") -> "Response | None":
        prefix = self._config.prefix
        if request.path in ("/healthz", f"{prefix}healthz"):
            return _plain(200, "ok")
        if not self._answers_to(request.headers.get("Host", "")):
            return _plain(400, "This server doesn't answer to that host name. Its owner can add it to --allowed-hosts.")
        try:
            request.environ[ENVIRON_KEY] = self._authenticator.admit(request)
            if self._config.library:
                refuse_other_sites(request, self._config)
        except Refusal as refusal:
            return _plain(refusal.status, str(refusal), refusal.headers)
        if prefix != "/" and request.path in ("/", prefix[:-1]):
            return _plain(302, f"The dashboard is at {prefix}", {"Location": prefix})
        return None

    def _answers_to(self, host: str) -> bool:
        """Whether a host name is the server's own.

        A web page can point a name of its own at this server (DNS rebinding), but never an IP address.
        """
        if not (self._config.is_loopback or self._config.allowed_hosts):
            return True
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in ("localhost", *self._config.allowed_hosts) or bool(ipaddress.ip_address(name))
        except ValueError:
            return False


def _failed(error: Exception) -> "Response":
    from werkzeug.exceptions import HTTPException

    if isinstance(error, HTTPException):
        return _plain(error.code or 500, error.name)
    logging.getLogger("srgm").error("A request failed\n%s", without_message(error))
    return _plain(500, "The server could not answer this request.")


def _plain(status: int, text: str, headers: dict[str, str] | None = None) -> "Response":
    from werkzeug import Response

    return Response(f"{text}\n", status, headers, mimetype="text/plain")
