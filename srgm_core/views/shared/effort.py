"""The effort as a chart and as columns, and in words where it changes what the failures mean."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Chart, Column, Notice, ReferenceLine, Series, Style
from srgm_core.stats.trend import trend

from .common import time_axis

# Chosen: the last third of the test is compared with the rest. A change counts from a factor of 4/3 either way.
_LATE = 2 / 3
_CLEAR = 0.75
_NEXT_TO_NOTHING = 0.05
_MARGIN = 0.02
_BY_THE_CALENDAR = {"growth": "growth", "none": "no growth", "decay": "a rising rate"}


def effort_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """Says where the failures rose or fell with the testing, or where the calendar would give another verdict."""
    data = analysis.data
    if not data.effort:
        return ()
    if notice := _moved_together(data):
        return (notice,)
    by_calendar = trend(replace(data, effort={})).verdict
    if by_calendar == trend(data).verdict:
        return ()
    text = f"Testing was uneven. By the calendar alone, the data would show {_BY_THE_CALENDAR[by_calendar]}."
    return (Notice(text, "neutral"),)


def _moved_together(data: FailureData) -> Notice | None:
    clock, cut = effort_clock(data), int(np.abs(data.times - _LATE * data.end).argmin())
    time, found = float(data.times[cut]), int(data.cumulative[cut])
    tested = float(clock.reading(time))
    if not (found and tested and time < data.end):
        return None
    length = (data.end - time) / time
    failures, testing = (data.n_failures / found - 1) / length, (clock.data.end / tested - 1) / length
    fell = max(failures, testing) < _CLEAR
    if not fell and min(failures, testing) < 1 / _CLEAR:
        return None
    late = f"the last {words.duration(words.rounded(data.end - time, 3), data.unit)}"
    nouns = row_nouns(data)
    moved = f"{nouns.capitalize()} {_moved(failures)}, but so did testing."
    if not testing:
        return Notice(f"{moved} In {late}, “{clock.name}” was zero.")
    per_effort = failures / testing
    left = "hardly changed" if abs(per_effort - 1) < _NEXT_TO_NOTHING else _moved(per_effort)
    text = f"{moved} In {late}, “{clock.name}” {_moved(testing)}. For the same effort, {nouns} {left}."
    return Notice(text, "warning" if fell and per_effort > _CLEAR else "neutral")


def _moved(ratio: float) -> str:
    return f"{'fell' if ratio < 1 else 'rose'} by {words.percent(abs(ratio - 1), 2)}"


def effort_chart(data: FailureData) -> Chart:
    clock, usual = effort_clock(data), float(np.median(data.gaps))
    name = clock.name or next(iter(data.effort))
    length = words.duration(usual, data.unit).removeprefix("1 ")
    bars = Series(name, data.times - data.gaps / 2, data.effort[name] / data.gaps * usual, Style("orange"), "bars")
    return Chart(
        "effort",
        "Test effort",
        replace(time_axis(data), range=(0, (1 + _MARGIN) * data.end)),
        Axis(f"{name.capitalize() if _is_plain(name) else name} per {length}"),
        (replace(bars, legend=False),),
        rules=(ReferenceLine("y", clock.pace * usual, "Median"),),
        caption="The trend, the forecast and the decision use this effort. Their rates hold at the median effort.",
    )


def _is_plain(name: str) -> bool:
    """Whether a name is lower-case words, and no heading such as cpu_hours."""
    return name.islower() and name.replace(" ", "").isalpha()


def effort_columns(data: FailureData) -> list[Column]:
    return [
        Column(key="effort" if number == 1 else f"effort_{number}", title=name, values=amounts, digits=6)
        for number, (name, amounts) in enumerate(data.effort.items(), 1)
    ]
