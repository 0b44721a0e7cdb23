"""The data itself, as a chart and a table."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import has_criteria
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.settings import Choice
from srgm_core.common import words
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import rate_period
from srgm_core.data.tracker import row_noun
from srgm_core.output import Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Table, Tone
from srgm_core.output.style import ACCENT
from srgm_core.release.decision import too_little
from srgm_core.release.recent_trend import recent_trend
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
from srgm_core.views.shared.rates import rate_text, two_digits
from srgm_core.views.shared.systems import may_be_fleet
from srgm_core.views.view import View

from .trend import fleet_trend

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
    short, tone = _trend_in_words(analysis)
    notes = (Notice(note, "neutral") for note in data.notes[len(analysis.loaded.notes) :])
    return Result(
        f"{words.count(data.n_failures, row_noun(data))} in {words.duration(data.end, data.unit)}. {short}",
        tone=tone,
        notices=(*effort_notices(analysis), *notes),
        facts=_facts(data),
        offers=_next_step(analysis),
        blocks=(*_charts(analysis), _table(analysis)),
    )


def _trend_in_words(analysis: Analysis) -> tuple[str, Tone]:
    data = analysis.data
    if too_little(data):
        return f"That is too {'few' if data.n_failures < MIN_FAILURES else 'short'} to show a trend.", "neutral"
    if may_be_fleet(analysis):
        return fleet_trend(analysis)
    found, rate = recent_trend(data), "At the usual effort, the rate" if data.effort else "The rate"
    now, earlier = rate_text(found.now, data), words.number(two_digits(found.earlier * rate_period(data)[1]))
    if not found.direction:
        return f"{rate} is about {now}, with no clear change lately.", "neutral"
    tone: Tone = "good" if found.direction == "falling" else "bad"
    return f"{rate} is {found.direction}: about {now} now, against {earlier} earlier.", tone


def _next_step(analysis: Analysis) -> tuple[Offer, ...]:
    is_undecided = not (has_criteria(analysis) or users_goal(analysis))
    return (Offer("Next: can we ship?", {}, "decision"),) if is_undecided else ()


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
