"""How long a year of nightly versions takes to open, and how much thinning frees.

    python benchmarks/team_history.py [--reports N] [--browser]

The library is a temporary SQLite file with one synthetic release. Fails if the history takes over a second. To save
time, the version of every 28th night is worked out in full, and the nights between repeat it under their own dates.
"""

import argparse
import statistics
import sys
import tempfile
import time
import zlib
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from importlib import import_module
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, Source
from srgm_core.common import cache
from srgm_core.reading import read_content

sys.path.append(str(Path(__file__).parents[1] / "tests"))
server, history = import_module("srgm_dash.server"), import_module("srgm_dash.pages.team.history")
team, queries, tables, thinning = (
    import_module(f"srgm_dash.server.store.{name}") for name in ("team", "queries", "tables", "thinning")
)

NIGHTS, IN_FULL_EVERY, DAYS_BEFORE, REPEATS, MOST_SECONDS = 365, 28, 3000, 5, 1.0
START = np.datetime64("2017-01-02T00:00")
SETTINGS = {"criteria": [{"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}}], "ship-date": "2026-06-01"}


def exports(reports: int) -> Callable[[int], bytes]:
    """Give the tracker's export as it was on any night."""
    rng = np.random.default_rng(0)
    created = START + (np.sort(rng.uniform(0, DAYS_BEFORE + NIGHTS, reports)) * 1440).astype("m8[m]")
    resolved = created + (rng.lognormal(2, 1.3, reports) * 1440).astype("m8[m]")
    priorities = rng.choice(["Blocker", "Major", "Minor"], reports, p=[0.03, 0.57, 0.4])
    rows = list(zip(created.astype(str).tolist(), resolved.astype(str).tolist(), priorities.tolist(), strict=True))

    def on(night: int) -> bytes:
        now = str(START + np.timedelta64(DAYS_BEFORE + night, "D"))
        lines = [
            f"SYN-{number},{priority},{found},{closed if closed < now else ''}"
            for number, (found, closed, priority) in enumerate(rows, 1)
            if found < now
        ]
        return "\n".join(["Issue key,Priority,Created,Resolved", *lines]).encode()

    return on


def filled(library: Any, reports: int) -> str:
    export, id, first_night = exports(reports), "", datetime.now(UTC) - timedelta(days=NIGHTS)
    for night in range(1, NIGHTS + 1, IN_FULL_EVERY):
        content = export(night)
        saved = Saved(Analysis(read_content(content, {}), SETTINGS), Source("bugs.csv", content, {}))
        kept = (library.add(id, saved, uuid4().hex) if id else library.create("Release", saved, uuid4().hex)).entry
        id, said = kept.id, kept.version.summary
        packed, columns = zlib.compress(library.file(id)[1]), tables.versions.c
        with library.database.transaction(writes=True) as connection:
            for later in range(1, min(IN_FULL_EVERY, NIGHTS + 1 - night)):
                dated = replace(said, data_date=str(np.datetime64(str(said.data_date)) + later))
                version = replace(kept.version, number=night + later, key=uuid4().hex, summary=dated)
                queries.add_version(connection, id, version, b"")
            connection.execute(tables.versions.update().where(columns.number > night).values(content=packed))
            for number in range(night, night + IN_FULL_EVERY):
                saved_at = first_night + timedelta(days=number)
                connection.execute(tables.versions.update().where(columns.number == number).values(saved_at=saved_at))
    return id


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """The median seconds on the clock and on the processor, with nothing cached."""
    runs = []
    for _ in range(REPEATS):
        cache.clear()
        clock, processor = time.perf_counter(), time.process_time()
        work()
        runs.append((time.perf_counter() - clock, time.process_time() - processor))
    return statistics.median(each[0] for each in runs), statistics.median(each[1] for each in runs)


def in_the_browser(app: Any, folder: str) -> float:
    """The median seconds from the click until the table and the charts are drawn."""
    driver, servers = map(import_module, ("browser.driver", "servers"))
    script = """
        const done = arguments[0], started = performance.now();
        document.querySelector('.library-start td:last-child button').click();
        (function check() {
            const isDrawn = document.querySelectorAll('.library-charts .cartesianlayer').length === 3;
            isDrawn ? done((performance.now() - started) / 1000) : setTimeout(check, 10);
        })();"""
    with servers.serving(app.server) as address, driver.chromium() as browser:
        page, runs = driver.Page(browser, address, folder), []
        page.load("/")
        for _ in range(REPEATS):
            page.find(".library-start td:last-child button")
            cache.clear()
            runs.append(float(browser.execute_async_script(script)))
            page.click(".mantine-Modal-content [aria-label=Close]")
            page.until(lambda: not page.all(".library-charts"))
    return statistics.median(runs)


def main(reports: int, browser: bool) -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "team.db")
        config = server.Config(library=str(path))
        library = team.Library(config, lambda: server.visitors.Visitor("nightly"))
        app, as_json = import_module("srgm_dash.app").create_app(config), import_module("plotly.io.json").to_json_plotly
        id = filled(library, reports)
        print(f"{library.entry(id).latest} versions of up to {reports:,} reports: {path.stat().st_size / 1e6:.0f} MB")
        seconds, processor = timed(lambda: as_json(history.layout(*library.history(id), True, "light")))
        print(f"The history, on the server: {seconds:.2f} s ({processor:.2f} s of processor time)")
        if browser:
            print(f"The history, from the click to its charts: {(seconds := in_the_browser(app, folder)):.2f} s")
        before = datetime.now(UTC) - timedelta(days=14)
        for period in ("week", "month"):
            thinning.thin(library.database, [thinning.surplus(library.database, library.entry(id), before, period)])
            print(f"Thinned to one a {period}: {path.stat().st_size / 1e6:.0f} MB")
        library.database.close()
    return int(seconds > MOST_SECONDS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--reports", type=int, default=70_000)
    parser.add_argument("--browser", action="store_true", help="also time the page, in Chromium")
    sys.exit(main(**vars(parser.parse_args())))
