"""Writes the synthetic release: python benchmarks/tracker_sample.py

Version 2.3 is tested for 14 weeks, then 2.4 for 13. Failures thin out in each, except in the component Sync in 2.4,
where they grow and are fixed slowly.
"""

import csv
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

PATH = Path(__file__).parents[1] / "sample_data" / "tracker-release.csv"
START, WEEKS = datetime(2025, 11, 24), 27
# Each version's first week, and its failures in that week. They halve every month or so.
VERSIONS, DECAY = {"2.3": (0, 36.0), "2.4": (14, 40.0)}, 0.2
COMPONENTS = {"Editor": 0.33, "API": 0.24, "Storage": 0.18, "Search": 0.12, "Sync": 0.08, "Installer": 0.05}
TROUBLED, TROUBLE_A_WEEK, TROUBLE_SLOWS = ("2.4", "Sync"), 0.65, 2.0
# Each priority's share, and its median days to a fix.
PRIORITIES = {
    "Blocker": (0.06, 2.5),
    "Critical": (0.14, 5),
    "Major": (0.45, 9),
    "Minor": (0.27, 15),
    "Trivial": (0.08, 20),
}
HEADINGS = ("Issue key", "Priority", "Component", "Affects version", "Status", "Resolution", "Created", "Resolved")


def reports(rng: np.random.Generator) -> list[tuple[datetime, datetime, str, str, str]]:
    """When each report was created and resolved, with its priority, component and version."""
    found = []
    for version, (first, rate) in VERSIONS.items():
        for week in range(WEEKS - first):
            for component, share in COMPONENTS.items():
                is_troubled = (version, component) == TROUBLED
                for _ in range(rng.poisson(rate * share * np.exp(-DECAY * week) + is_troubled * TROUBLE_A_WEEK * week)):
                    priority = str(rng.choice(list(PRIORITIES), p=[each for each, _ in PRIORITIES.values()]))
                    created = START + timedelta(weeks=first + week, days=int(rng.integers(5)), hours=rng.uniform(8, 18))
                    days = PRIORITIES[priority][1] * rng.lognormal(0, 0.9) * (TROUBLE_SLOWS if is_troubled else 1)
                    found.append(
                        (created, in_office_hours(created + timedelta(days=days), rng), priority, component, version)
                    )
    return sorted(found)


def in_office_hours(moment: datetime, rng: np.random.Generator) -> datetime:
    while moment.weekday() > 4 or not 8 <= moment.hour < 18:
        moment += timedelta(hours=rng.uniform(1, 5))
    return moment


def main(seed: int = 0) -> None:
    found = reports(np.random.default_rng(seed))
    with PATH.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADINGS)
        for number, (created, resolved, *labels) in enumerate(found, 1001):
            state = ("Closed", "Fixed") if resolved <= found[-1][0] else ("Open", "")
            dates = [f"{moment:%Y-%m-%d %H:%M}" if moment <= found[-1][0] else "" for moment in (created, resolved)]
            writer.writerow([f"SYN-{number}", *labels, *state, *dates])


if __name__ == "__main__":
    main()
