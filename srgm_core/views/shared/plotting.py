"""What the charts and tables of the data and of the models have in common."""

from typing import Literal

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Flag
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Column

QUANTITIES = {
    "cumulative": "Cumulative failures",
    "gaps": "Times between failures",
    "intensity": "Failure intensity",
    "reliability": "Reliability growth",
}
DRAW = Choice(
    "draw",
    "Draw with",
    "Whether a chart shows points, lines or both.",
    default="both",
    cosmetic=True,
    options={"both": "Both", "points": "Points", "lines": "Lines"},
)


def drawing(analysis: Analysis, setting: Choice = DRAW) -> Literal["both", "points", "lines"]:
    chosen = analysis[setting]
    return "points" if chosen == "points" else "lines" if chosen == "lines" else "both"


def quantity_title(data: FailureData, quantity: str) -> str:
    """The title of a chart of one of `QUANTITIES`, in the user's word for the rows."""
    titles = {"cumulative": f"Cumulative {row_nouns(data)}", "gaps": f"Times between {row_nouns(data)}"}
    return titles.get(quantity, QUANTITIES[quantity])


def quantity_axis(data: FailureData, quantity: str, log: bool = False) -> Axis:
    titles = {
        "cumulative": f"Cumulative {row_nouns(data)}",
        "gaps": f"Time between {row_nouns(data)} ({words.plural(data.unit)})",
        "intensity": f"{row_nouns(data).capitalize()} per {words.singular(data.unit)}",
    }
    return Axis(titles[quantity], log=log)


def observed_points(data: FailureData, quantity: str) -> tuple[Array, Array]:
    """The data as cumulative failures, times between failures or intensity, against test time."""
    if quantity == "cumulative":
        return data.times, data.cumulative.astype(float)
    if quantity == "gaps":
        spread = data.spread()
        return spread.times, spread.gaps
    # Failures at one instant share the wait before them, which keeps their intensity finite.
    times, first = np.unique(data.times, return_index=True)
    return times, np.add.reduceat(data.counts, first) / np.diff(times, prepend=0.0)


def row_columns(analysis: Analysis) -> tuple[Column, ...]:
    """The columns that say which failure or interval a row is, numbered as in the whole data set."""
    data = analysis.data
    first = analysis.subset[0] if analysis.subset and data.kind == analysis.loaded.kind else 1
    noun = row_noun(data).capitalize()
    row, time = (noun, f"{noun} time") if data.kind == "times" else ("Interval", "Interval end")
    columns = (
        Column(key="number", title=row, values=np.arange(first, first + len(data.times))),
        Column(key="time", title=time, values=data.times, unit=words.plural(data.unit), digits=6),
    )
    return (
        (*columns, Column(key="date", title="Date", values=data.calendar.dates(data.times)))
        if data.calendar
        else columns
    )


def log_scale(name: str, plot: Choice) -> Flag:
    return Flag(
        name,
        "Logarithmic scale",
        "This scale suits values that differ by factors of ten or more. It can't show zeros.",
        default=lambda data: data.kind == "times",
        when=(plot.name, ("gaps", "intensity")),
        cosmetic=True,
    )
