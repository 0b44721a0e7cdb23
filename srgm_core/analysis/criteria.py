"""The settings that state release criteria."""

from srgm_core.release.requirements import RATE_PERIODS

from .analysis import Analysis
from .settings import Choice, OptionalNumber, Parts, Rows

_MEASURE = Choice(
    "measure",
    "Reports",
    "Whether the limit is on the reports that are open, or on the rate at which new ones come.",
    default="open",
    options={
        "open": "open",
        **{name: f"new a {period}" for name, period in RATE_PERIODS.items()},
        "new-per-unit": "new per unit of time",
    },
)
CRITERIA = Rows(
    "criteria",
    "Release criteria",
    "The limits that must all hold before the release ships.",
    default=(),
    item="criterion",
    most=20,
    fields=(
        OptionalNumber("most", "At most", "The limit.", default=None, least=0),
        _MEASURE,
        Parts("only", "Among", "The reports that the limit applies to.", default={}, empty="all reports"),
    ),
)
NONE_YET = Parts(
    "none-yet",
    "No reports yet",
    "Values in the criteria that no report has, and that you vouch are spelt as in the tracker.",
    default={},
    empty="none",
)


def has_criteria(analysis: Analysis) -> bool:
    return bool(analysis.settings.get(CRITERIA.name))
