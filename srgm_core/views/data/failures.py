"""The data itself, as a chart and a table."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Chart, Column, Fact, Notice, ReferenceLine, Result, Series, Table
from srgm_core.output.style import ACCENT
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.effort import effort_chart, effort_columns, effort_notices
from srgm_core.views.shared.plotting import (
    DRAW,
    QUANTITIES,
    drawing,
    log_scale,
    observed_points,
    quantity_axis,
    row_columns,
)
from srgm_core.views.view import View

from .trend import verdict_in_words

PLOT = Choice(
    "data-plot",
    "Show",
    "What to draw against test time.",
    default="cumulative",
    cosmetic=True,
    options={key: QUANTITIES[key] for key in ("cumulative", "gaps", "intensity")},
)
LOG = log_scale("data-log", PLOT)

_CAPTIONS = {
    "cumulative": "A curve that flattens means that failures are becoming rarer.",
    "gaps": "Points that rise mean that failures are becoming rarer.",
    "intensity": "Points that fall mean that failures are becoming rarer.",
}


def build(analysis: Analysis) -> Result:
    data = analysis.data
    short, tone = verdict_in_words(analysis)
    notes = (Notice(note, "neutral") for note in data.notes[len(analysis.loaded.notes) :])
    return Result(
        f"{words.count(data.n_failures, 'failure')} in {words.duration(data.end, data.unit)}. {short}",
        tone=tone,
        notices=(*effort_notices(analysis), *notes),
        facts=_facts(data),
        blocks=(*_charts(analysis), _table(analysis)),
    )


def _facts(data: FailureData) -> tuple[Fact, ...]:
    units = words.plural(data.unit)
    mean = data.end / data.n_failures
    cut = int(np.searchsorted(data.times, 0.75 * data.end, side="right"))
    start = 0.75 * data.end if data.kind == "times" else float(data.times[cut - 1]) if cut else 0.0
    recent = int(data.counts[cut:].sum())
    return (
        Fact(
            key="failures",
            label="Failures",
            value=data.n_failures,
            text=words.number(data.n_failures),
            note=_form(data),
        ),
        Fact(
            key="end",
            label="Test time",
            value=data.end,
            text=words.number(data.end),
            note=units,
            help="The time from the start to the end of testing.",
        ),
        Fact(
            key="mean_gap",
            label="Mean time between failures",
            value=mean,
            text=words.number(mean),
            note=f"{units}, over the whole test",
            help="The test time divided by the failures.",
        ),
        Fact(
            key="recent_failures",
            label="Recent failures",
            value=recent,
            text=words.number(recent),
            note=f"in the last {words.percent(1 - start / data.end, 2)} of the test",
            help="With growth, the last part of a test holds less than its share of the failures.",
        ),
    )


def _form(data: FailureData) -> str:
    return "each with its time" if data.kind == "times" else f"in {words.count(len(data.times), 'interval')}"


def _charts(analysis: Analysis) -> tuple[Chart, ...]:
    """Chart the failures, with the effort under them on the same axis."""
    failures = _chart(analysis)
    if not analysis.data.effort:
        return (failures,)
    effort = effort_chart(analysis.data)
    return replace(
        failures, x=effort.x, caption=f"{failures.caption} Look below to see whether testing is too."
    ), effort


def _chart(analysis: Analysis) -> Chart:
    data, plot = analysis.data, analysis[PLOT]
    x, y = observed_points(data, plot)
    series = Series(
        "Observed", x, y, ACCENT, drawing(analysis), step=plot == "cumulative" and data.kind == "times", legend=False
    )
    rules = (ReferenceLine("x", data.end, "End of testing"),) if data.end > data.times[-1] else ()
    return Chart(
        plot,
        QUANTITIES[plot],
        time_axis(data),
        quantity_axis(data, plot, log=plot != "cumulative" and analysis[LOG]),
        (series,),
        rules=rules,
        caption=_CAPTIONS[plot],
    )


def _table(analysis: Analysis) -> Table:
    data = analysis.data
    if data.kind == "times":
        own = [
            Column(key="gap", title="Time between failures", values=data.gaps, unit=words.plural(data.unit), digits=6)
        ]
        own += [Column(key=key, title=key.capitalize(), values=values) for key, values in data.marks.items()]
    else:
        own = [
            Column(key="count", title="Failures", values=data.counts),
            Column(key="cumulative", title="Cumulative failures", values=data.cumulative),
            *effort_columns(data),
        ]
    if systems := data.systems if data.kind == "times" else None:
        own += [
            Column(key="system", title="System", values=[systems.names[code] for code in systems.codes.tolist()]),
            Column(key="age", title="Its age", values=systems.ages, unit=words.plural(data.unit), digits=6),
        ]
    return Table("data", "Failure data", (*row_columns(analysis), *own), detail=True)


VIEW = View(
    "failures",
    "data",
    "Failures",
    "The failures that were logged, over test time.",
    build,
    settings=(PLOT, LOG, DRAW),
    standard=True,
)
