"""The samples and templates in sample_data/."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "sample_data"


@dataclass(frozen=True)
class Sample:
    """A sample data set.

    `settings` hold what the published file doesn't say, such as its unit. The start page has those featured.
    """

    title: str
    about: str
    settings: Mapping[str, object] = field(default_factory=dict)
    is_featured: bool = True
    ending: str = "csv"


SAMPLES = {
    "sys1": Sample("SYS1", "136 times between failures, with clear growth. Musa.", {"unit": "CPU seconds"}),
    "ntds": Sample("NTDS", "34 failures of a naval system. Goel and Okumoto.", {"unit": "days"}),
    "s-band": Sample("S-band", "190 failures counted in 24 intervals. He and Liu.", {"unit": "days"}),
    "sys1-daily": Sample("SYS1 by day", "Daily counts that rise before they fall. Musa.", {"unit": "days"}),
    "tracker-export": Sample("Dated reports", "Dated reports with severities. Synthetic.", is_featured=False),
    "tracker-release": Sample("Bug tracker", "433 reports of two versions, with their closing dates. Synthetic."),
    "test-runs": Sample(
        "CI test runs",
        "JUnit XML of 120 nightly runs, with a few flaky tests. Synthetic.",
        {"criteria": [{"most": 0, "measure": "open"}]},
        ending="zip",
    ),
    "electronics-9": Sample(
        "Electronics", "Only nine faults, where 15 were expected.", {"unit": "hours", "expected-faults": 15}
    ),
    "cpu-22": Sample("CPU-22", "22 failures, for the control chart. Viswanathan and Ramani.", {"unit": "CPU units"}),
    "failure-modes": Sample("Failure modes", "Modes that recur until a fix works. Synthetic.", {"end": 500}),
    "effort": Sample("Test effort", "Weekly counts with hours, a holiday and a wind-down. Synthetic."),
    "phases": Sample(
        "A new build",
        "Dated reports that jump after a new build. Synthetic.",
        {"events": [{"at": "2026-03-16", "name": "Build 2"}]},
    ),
    "fleet": Sample(
        "Fleet", "14 units in service, of which one stands out. Synthetic.", {"unit": "hours", "systems": "fleet"}
    ),
    "prototypes": Sample(
        "Prototypes",
        "Three rigs that share their fixes. Synthetic.",
        {"unit": "hours", "systems": "prototypes"},
        is_featured=False,
    ),
}
TEMPLATES = {
    "template-failure-times": "Failure times",
    "template-times-between-failures": "Times between failures",
    "template-failure-counts": "Failure counts",
}
