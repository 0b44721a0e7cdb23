"""Lets a long packed text, such as a file or its data, travel as its digest once both ends hold it.

This stands below Dash, so callbacks see whole values. A replica that lacks a text says so, and assets/transport.js
sends the request again in full. So what a replica holds saves time, but no answer depends on it.
"""

import hashlib
import re
import threading
from collections import OrderedDict
from collections.abc import Iterable
from io import BytesIO
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug import Request, Response

# A request has DIGESTS to say that it understands them. The response's lists those of the texts that went in full: the
# request's, then its own. NEW says that this replica lacked one of the request's.
DIGESTS, MISSING, NEW = "SRGM-Digests", "SRGM-Missing", "SRGM-New"

MOST_HELD_BYTES = 64 * 1024**2
_MOST_TEXTS = 16
_PACKED = re.compile(rb'"[\w-]{8192,}"')
# JSON never holds a bare control character, so no user's text can be taken for a reference.
_REFERENCE = re.compile(rb"\x01([0-9a-f]{64})")


class Held:
    """Texts by digest. Those least recently used make room for new ones."""

    def __init__(self, most_bytes: int = MOST_HELD_BYTES) -> None:
        self._most_bytes = most_bytes
        self._texts: OrderedDict[bytes, bytes] = OrderedDict()
        self._size = 0
        self._lock = threading.Lock()

    def get(self, digest: bytes) -> bytes | None:
        with self._lock:
            if digest in self._texts:
                self._texts.move_to_end(digest)
            return self._texts.get(digest)

    def keep(self, text: bytes) -> tuple[bytes, bool]:
        """The text's digest, and whether it is new here."""
        digest = hashlib.sha256(text).hexdigest().encode()
        with self._lock:
            is_new = digest not in self._texts
            self._size += len(text) if is_new else 0
            self._texts[digest] = text
            self._texts.move_to_end(digest)
            while self._size > self._most_bytes:
                self._size -= len(self._texts.popitem(last=False)[1])
        return digest, is_new


class ByDigest:
    """WSGI middleware. `most_bytes` bounds a request, both as it comes and with its texts put back."""

    def __init__(self, application: WSGIApplication, most_bytes: int) -> None:
        self._application, self._most_bytes = application, most_bytes
        self._held = Held()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        request = Request(environ)
        if request.method != "POST" or DIGESTS not in request.headers:
            return self._application(environ, start_response)
        return self._answer(request)(environ, start_response)

    def _answer(self, request: Request) -> Response:
        if (request.content_length or 0) > self._most_bytes:
            return Response(status=413)
        body = request.stream.read(self._most_bytes)
        sent, referred = _PACKED.findall(body), _REFERENCE.findall(body)
        if len(sent) + len(referred) > _MOST_TEXTS:
            return Response(status=413)
        known = {digest: text for digest in referred if (text := self._held.get(digest))}
        if len(known) < len(set(referred)):
            return Response(status=204, headers={MISSING: "1"})
        if len(body) + sum(len(known[digest]) for digest in referred) > self._most_bytes:
            return Response(status=413)

        kept = [self._held.keep(text) for text in sent]
        known |= {digest: text for (digest, _), text in zip(kept, sent, strict=True)}
        body = _REFERENCE.sub(lambda found: known[found[1]], body)
        whole = request.environ | {"wsgi.input": BytesIO(body), "CONTENT_LENGTH": str(len(body))}
        response = Response.from_app(self._application, whole, buffered=True)
        digests = [digest for digest, _ in kept] + self._shorten(response, known)
        response.headers[DIGESTS] = b",".join(digests).decode()
        if any(is_new for _, is_new in kept):
            response.headers[NEW] = "1"
        return response

    def _shorten(self, response: Response, known: dict[bytes, bytes]) -> list[bytes]:
        """Refer to the texts that the browser has just shown it holds. Returns the digests of the others."""
        others = []

        def shortened(found: re.Match[bytes]) -> bytes:
            digest, _ = self._held.keep(found[0])
            if digest in known:
                return b"\x01" + digest
            others.append(digest)
            return found[0]

        response.set_data(_PACKED.sub(shortened, response.get_data()))
        return others
