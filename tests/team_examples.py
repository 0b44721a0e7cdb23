"""Synthetic analyses to keep in a library."""

import json
from datetime import datetime, timedelta
from uuid import uuid4

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, Source
from srgm_core.data.failures import FailureData
from srgm_core.reading import read_content

TIMES = [number**1.5 for number in range(1, 61)]


def key():
    return uuid4().hex


def saved(failures=3, **settings):
    """With so few failures nothing is computed, which keeps tests of storage quick."""
    return Saved(Analysis(FailureData.from_times(TIMES[:failures]), settings, "Some file"))


def body(failures=3, **more):
    return {"analysis": json.loads(saved(failures).file()), **more}


def tracker_export(reports, order=("ID", "Created", "Priority", "Summary")):
    """Every third report is a Blocker."""
    rows = [
        {
            "ID": f"APP-{number}",
            "Created": f"{datetime(2025, 1, 6, 9) + timedelta(hours=7 * time):%Y-%m-%d %H:%M}",
            "Priority": "Minor" if number % 3 else "Blocker",
            "Summary": f"Confidential words about fault {number}",
        }
        for number, time in enumerate(TIMES[:reports], 1)
    ]
    return "\n".join([",".join(order), *(",".join(row[name] for name in order) for row in rows)])


NO_BLOCKERS = [{"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}}]
COLUMNS = ("Issue key", "Created", "Resolved", "Priority", "Component")


def weekly_export(reports, still_open=(), blockers=range(3, 999, 3), gone=(), columns=COLUMNS):
    """A report a day from 6 January 2025, closed at once unless it is `still_open`. Odd ones are in the UI."""

    def row(number):
        day = f"{datetime(2025, 1, 5) + timedelta(days=number):%Y-%m-%d}"
        cells = {
            "Issue key": f"APP-{number}",
            "Created": f"{day} 09:{number % 60:02}",
            "Resolved": "" if number in still_open else f"{day} 09:{number % 60:02}",
            "Priority": "Blocker" if number in blockers else "Minor",
            "Component": "UI" if number % 2 else "Core",
        }
        return [cells[name] for name in columns]

    rows = [columns, *(row(number) for number in range(1, reports + 1) if number not in gone)]
    return "\n".join(map(",".join, rows)).encode()


def tracked_release(content, **settings):
    analysis = Analysis(read_content(content, {}), {"criteria": NO_BLOCKERS, **settings}, "bugs.csv")
    return Saved(analysis, Source("bugs.csv", content, {}))
