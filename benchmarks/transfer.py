"""What travels between the page and its server: python benchmarks/transfer.py

Bytes are those of requests' and responses' bodies as they are sent, so after compression.
"""

import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug import Response

sys.path.append(str(Path(__file__).parents[1] / "tests"))
driver, servers = map(import_module, ("browser.driver", "servers"))


class Meter:
    """Stands before the server. While `is_fatal`, it answers as a proxy does whose replica has just died."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self.sizes: list[int] = []
        self.is_fatal = False

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        dies = self.is_fatal and environ["REQUEST_METHOD"] == "POST"
        response = Response(status=502) if dies else Response.from_app(self._application, environ, buffered=True)
        if environ["PATH_INFO"] != "/healthz":
            self.sizes.append(int(environ.get("CONTENT_LENGTH") or 0) + len(response.get_data()))
        return response(environ, start_response)

    def show(self, what: str, act: Callable[[], object]) -> None:
        self.sizes.clear()
        started, cpu = time.perf_counter(), time.process_time()
        act()
        times = f"{time.perf_counter() - started:.2f} s, server CPU {time.process_time() - cpu:.2f} s"
        print(f"{what}: {sum(self.sizes) / 1000:,.0f} KB in {len(self.sizes)} requests, {times}")


def visit(page: Any) -> None:
    """Far enough to need every script: a chart and a table."""
    page.new_tab()
    page.open_sample("sys1")
    page.jump("/models")
    page.rows("fits", "fits")


def main() -> None:
    meter = Meter(import_module("srgm_dash.app").create_app().server)
    with driver.chromium() as browser, tempfile.TemporaryDirectory() as folder, servers.serving(meter) as address:
        page = driver.Page(browser, address, folder)
        meter.show("First visit", partial(visit, page))
        meter.show("Second visit", partial(visit, page))
        meter.is_fatal = True
        meter.show("A request that stops every replica it reaches", partial(page.set, first=2))


if __name__ == "__main__":
    main()
