"""Synthetic analyses to keep in a library."""

import json
from datetime import datetime, timedelta
from uuid import uuid4

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.data.failures import FailureData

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
