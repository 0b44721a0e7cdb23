"""Reading a long export, and changing a filter on a large one in Chromium: python benchmarks/reading.py [read|filter]

The exports are synthetic. Bytes are those of the requests' and responses' bodies, as they cross the wire.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

import srgm_core as srgm

sys.path.append(str(Path(__file__).parents[1] / "tests"))
exports, driver, servers = map(import_module, ("exports", "browser.driver", "servers"))

# From the change until the header counts other failures and the page has nothing left to draw.
_TIMED = """
    const done = arguments[1], start = performance.now(), summary = document.getElementById('data-summary');
    const before = summary.innerText, [kind, value] = arguments[0];
    if (kind === 'only') srgm.change({ only: value });
    else srgm.actions.send({ store: 'reading-change', changes: value });
    const isBusy = () => summary.innerText === before || window.dash_stores[0].getState().isLoading
        || document.querySelector('.dash-graph--pending');
    const check = () => isBusy() ? setTimeout(check, 5) : done(performance.now() - start);
    check();"""
_VALUES = [["Critical"], ["Major"], ["Minor"], ["Critical", "Major"], ["Major", "Minor"], ["Critical", "Minor"]]
CHANGES: dict[str, list[tuple[str, object]]] = {
    "a label": [("only", {"Priority": values}) for values in _VALUES],
    "a date of testing": [("reading", {"start_date": f"2026-01-{day}"}) for day in range(10, 16)],
    "a filter in the editor": [("reading", {"keep": {"F": values}}) for values in _VALUES],
}


class Counting:
    def __init__(self, application: Any) -> None:
        self.application, self.bytes = application, 0

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        body = b"".join(self.application(environ, start_response))
        self.bytes += int(environ.get("CONTENT_LENGTH") or 0) + len(body)
        return [body]


def read(folder: Path) -> None:
    rows = exports.jira_rows(90_910)
    for about, columns in (("6", (1, 3, 4, 5, 7, 9)), ("all 15", range(15))):
        (path := folder / "long.csv").write_bytes(exports.as_csv([row[at] for at in columns] for row in rows))
        seconds = []
        for _ in range(3):
            start = time.process_time()
            srgm.read(path)
            seconds.append(time.process_time() - start)
        size = f"{len(rows) - 1:,} rows, {about} columns, {path.stat().st_size / 1e6:.1f} MB"
        print(f"{size}: {statistics.median(seconds):.2f} s of processor time")


def change_filters(folder: Path) -> None:
    (path := folder / "large.csv").write_bytes(exports.as_csv(exports.jira_rows(5600, custom=300, words=72)))
    counting = Counting(import_module("srgm_dash.app").create_app().server)
    with driver.chromium() as browser, servers.serving(counting) as address:
        page = driver.Page(browser, address, folder)
        page.new_tab()
        page.upload(path)
        page.see("5,600 reports", "header")
        page.jump("/data")
        for name, changes in CHANGES.items():
            page.set(only=None)
            sizes, seconds, start = [], [], time.process_time()
            for change in changes:
                page.settle()
                counting.bytes = 0
                seconds.append(browser.execute_async_script(_TIMED, change) / 1000)
                page.settle()
                sizes.append(counting.bytes / 1000)
            cost = f"median {statistics.median(seconds):.2f} s, at most {max(sizes):.0f} KB"
            work = f"{(time.process_time() - start) / len(changes):.2f} s of the server's processor time"
            print(f"{path.stat().st_size / 1e6:.1f} MB export, {name}: {cost}, {work}")


def main(*parts: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for part in parts or ("read", "filter"):
            {"read": read, "filter": change_filters}[part](Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
