"""The events that the user marks, and the change that the data itself suggests."""

from dataclasses import dataclass

import numpy as np

from srgm_core.analysis.analysis import END, FIRST, LAST, Analysis
from srgm_core.analysis.settings import Moment, Row, Rows, Text
from srgm_core.common import words
from srgm_core.common.errors import SettingError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.schedule import when
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Notice, Offer, ReferenceLine, Style, Tone
from srgm_core.stats.change_points.detection import ChangePoint, clear_change, sudden_p_value
from srgm_core.stats.change_points.phases import phases
from srgm_core.stats.trend import trend

from .phrases import p_text


class _Events(Rows):
    def describe(self, value: tuple[Row, ...]) -> str:
        given = ((row["name"] or "Event", row["at"]) for row in value if row["at"] is not None)
        return "; ".join(f"{name} at {at if isinstance(at, str) else words.number(at, 6)}" for name, at in given)


_AT = Moment("at", "When", "The day or the test time. A numbered period stands for its start.", default=None)
EVENTS = _Events(
    "events",
    "Events",
    "A change to the software or the testing, such as a new build or phase. Every chart over time shows it.",
    default=(),
    fields=(_AT, Text("name", "Name", "What to call it on the charts.", default="")),
    item="event",
)

_EVENT = Style("purple", "dash", width=1.25)
_SAME = 1e-9
_SINCE = {
    "growth": "Since then, the failure rate has fallen.",
    "none": "Since then, the failure rate shows no clear trend.",
    "decay": "Since then, the failure rate has risen.",
}


@dataclass(frozen=True)
class Event:
    """An event that the user marked.

    `time` is on the clock of the analysis's data.
    """

    time: float
    name: str

    @property
    def rule(self) -> ReferenceLine:
        return ReferenceLine("x", self.time, self.name, _EVENT)


def has_numbered_periods(data: FailureData) -> bool:
    """Whether the data is counts for periods such as week 1, week 2 and so on. Week 6 then runs from time 5 to 6."""
    return data.kind == "counts" and bool((data.times % 1 == 0).all() and np.median(data.gaps) == 1)


def moment(analysis: Analysis, time: float) -> str:
    """Word a time of the analysis's data as the user would type it for an event."""
    data = analysis.data
    if data.calendar or not has_numbered_periods(analysis.loaded):
        return when(data, time)
    period = words.singular(data.unit) if data.unit else "period"
    return f"the start of {period} {round(analysis.start + time) + 1:,}"


def marked(analysis: Analysis) -> list[Event]:
    """List the events in order of time. Each is given on the whole test's clock, and one outside the subset is
    passed over. An event that is given by a period's number starts with that period.
    """
    whole, events = analysis.loaded, []
    end = max(whole.end, analysis[END] or 0.0)
    rows = analysis[EVENTS]
    for number, row in enumerate(rows, 1):
        if row["at"] is None:
            continue
        try:
            time = _AT.time_in(whole, row["at"])
        except SettingError as error:
            raise SettingError(EVENTS.name, f"Event {number}: {error}") from None
        if not -_SAME * end <= time <= end * (1 + _SAME):
            given = words.date(np.datetime64(row["at"])) if isinstance(row["at"], str) else words.number(time)
            last = end - 1 / whole.calendar.unit_seconds if whole.calendar else end
            raise SettingError(
                EVENTS.name,
                f"Event {number} is at {given}, outside the test, which runs from {when(whole, 0)} to "
                f"{when(whole, last)}.",
            )
        if not isinstance(row["at"], str) and has_numbered_periods(whole) and time in whole.times:
            time -= 1
        events.append(Event(time - analysis.start, row["name"] or f"Event {number}"))
    slack = _SAME * end
    inside = (event for event in events if -slack <= event.time <= analysis.data.end + slack)
    return sorted(inside, key=lambda event: event.time)


def marked_so_far(analysis: Analysis) -> list[Event]:
    """List the events for other views' charts, which one that is still being typed must not blank."""
    try:
        return marked(analysis)
    except SettingError:
        return []


def turn(change: ChangePoint) -> str:
    return "a turn for the worse" if change.is_worse else "a turn for the better"


def change_text(analysis: Analysis, change: ChangePoint) -> str:
    return f"The failure rate took {turn(change)} at about {moment(analysis, change.at)}"


def change_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """Name a change that chance doesn't explain, and offer to analyse from there."""
    data = analysis.data
    if not (change := clear_change(data)):
        return ()
    later = phases(data, [change.at])[-1].data
    sentences = [f"{change_text(analysis, change)} ({p_text(sudden_p_value(data, change))})."]
    if later and later.n_failures >= MIN_FAILURES:
        sentences.append(_SINCE[trend(later).verdict])
    sentences.append(
        f"If the software or the testing changed then, the earlier {row_nouns(data)} say little about now."
    )
    tone: Tone = "warning" if change.is_worse else "neutral"
    return (Notice(" ".join(sentences), tone, "phases", onward_offer(analysis, change.at)),)


def onward_offer(analysis: Analysis, start: float) -> Offer | None:
    """Offer to analyse from `start` on.

    Where too few failures follow `start` to analyse, the subset begins as little earlier as gives enough.
    """
    data = analysis.data
    if offer := stretch_offer(analysis, "Analyse from there", start, data.end):
        return offer
    row = int(np.searchsorted(data.cumulative, data.n_failures - MIN_FAILURES, side="right"))
    return stretch_offer(analysis, "Analyse from just before", float(data.times[row - 1]), data.end) if row else None


def stretch_offer(analysis: Analysis, label: str, start: float, end: float) -> Offer | None:
    """Sets the subset to the rows between two times, unless they hold too few failures to analyse."""
    first, last = (_rows_until(analysis, time) for time in (start, end))
    if end >= analysis.data.end:
        last = analysis.subset[1] if analysis.subset else len(analysis.loaded.times)
    if analysis.loaded.counts[first:last].sum() < MIN_FAILURES:
        return None
    ends = {
        FIRST.name: first + 1 if first or analysis.start else None,
        LAST.name: last if last < len(analysis.loaded.times) else None,
    }
    return Offer(label, ends)


def _rows_until(analysis: Analysis, time: float) -> int:
    """How many rows of the whole data lie up to a time."""
    whole, data = analysis.loaded, analysis.data
    if whole.kind == "counts":
        return int(np.abs(np.append(0.0, whole.times) - analysis.start - time).argmin())
    is_stamp = data.kind == "counts" and data.calendar is not None
    return int(np.searchsorted(whole.times - analysis.start, time, side="left" if is_stamp else "right"))
