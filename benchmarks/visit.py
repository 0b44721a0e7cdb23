"""What a browser downloads to open a sample and see the four tabs, twice: python benchmarks/visit.py"""

import logging
import tempfile
from collections import Counter
from collections.abc import Iterable
from importlib import import_module
from typing import Any

from redraw import driver, served
from werkzeug import Response

_TABS = ("/data", "/models", "/query", "/evaluate")


def main() -> None:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app, sent = import_module("srgm_dash.app").create_app(), Counter[str]()
    application = app.server.wsgi_app

    def counting(environ: Any, start_response: Any) -> Iterable[bytes]:
        response = Response.from_app(application, environ, buffered=True)
        sent[environ["PATH_INFO"]] += len(response.get_data()) + len(str(response.headers))
        return response(environ, start_response)

    app.server.wsgi_app = counting
    with driver.chromium() as browser, tempfile.TemporaryDirectory() as folder:
        page = driver.Page(browser, served(app), folder)
        for visit in ("First", "Second"):
            sent.clear()
            page.new_tab()
            at_start = sent.total()
            page.open_sample("sys1")
            for tab in _TABS:
                page.go(tab)
            print(f"{visit} visit: {at_start / 1e6:.3f} MB to the start page, {sent.total() / 1e6:.3f} MB in all")
            for path, size in sent.most_common(5):
                print(f"  {size / 1e3:6.0f} kB  {path.rsplit('/', 1)[-1] or '/'}")


if __name__ == "__main__":
    main()
