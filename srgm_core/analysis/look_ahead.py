"""How far the views look ahead: as far as the user says, or else to the ship date."""

from dataclasses import dataclass

from srgm_core.common import words

from .analysis import Analysis
from .settings import Moment, Number

SHIP_DATE = Moment(
    "ship-date",
    "Ship date",
    "When you hope to ship: a date, a test time, or a time from the end of the data, such as “in 6 weeks”.",
    default=None,
    empty="none",
)


def time_to_ship(analysis: Analysis) -> float | None:
    """The time from the end of testing to the ship date, if one is set. Once that has passed, none is left."""
    if (moment := analysis[SHIP_DATE]) is None:
        return None
    now = analysis.start + analysis.data.end
    return max(SHIP_DATE.time_in(analysis.loaded, moment, now) - now, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class SpanAhead(Number):
    """One view's own span ahead. Unless it is set, it follows `LOOK_AHEAD`, and then the ship date."""

    def default_in(self, analysis: Analysis) -> float:
        if analysis.is_set(LOOK_AHEAD):
            return analysis[LOOK_AHEAD]
        return time_to_ship(analysis) or self.default_for(analysis.data)


LOOK_AHEAD = SpanAhead(
    "look-ahead",
    "Look ahead",
    "How far every view forecasts. Unless you say, they look ahead to the ship date.",
    default=lambda data: words.rounded(data.end / 4, 2),
    above=0,
    unit="{units}",
)
