"""Makes answers small, and lets browsers keep the files that can't change."""

import gzip
from functools import lru_cache
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from werkzeug import Request, Response

# Python takes these from Windows's registry, which may call a script plain text; with nosniff it would then not run.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff2": "font/woff2"}
_COMPRESSIBLE = ("text/", "application/json", "image/svg")
_SMALLEST_BYTES = 1000
_FOR_A_YEAR = "private, max-age=31536000, immutable"


def deliver(request: "Request", response: "Response", prefix: str) -> None:
    is_file = request.path.startswith((f"{prefix}assets/", f"{prefix}_dash-component-suites/"))
    is_file = is_file and response.status_code in (200, 206, 304)
    if is_file:
        if kind := _TYPES.get(PurePosixPath(request.path).suffix):
            response.mimetype = kind
        # An asset's version is in its query. That of Dash's own scripts is in their name, and Dash gives them an age.
        is_versioned = "m" in request.args or "v" in request.args or bool(response.cache_control.max_age)
        response.headers["Cache-Control"] = _FOR_A_YEAR if is_versioned else "private, no-cache"
    response.headers.setdefault("Cache-Control", "no-store")
    if (response.mimetype or "").startswith(_COMPRESSIBLE) and not response.content_encoding:
        response.vary.add("Accept-Encoding")
        if response.status_code == 200 and request.method != "HEAD" and request.accept_encodings["gzip"]:
            _compress(response, is_file)


def _compress(response: "Response", is_file: bool) -> None:
    if len(content := response.get_data()) >= _SMALLEST_BYTES:
        response.set_data(_compressed_file(content) if is_file else gzip.compress(content, 1))
        response.content_encoding = "gzip"
        response.headers.remove("Accept-Ranges")


@lru_cache(maxsize=64)
def _compressed_file(content: bytes) -> bytes:
    return gzip.compress(content, 6, mtime=0)
