"""The data itself, as a chart and a table."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import has_criteria
from srgm_core.analysis.goal import CONFIDENCE, users_goal
from srgm_core.analysis.settings import Choice
from srgm_core.common import words
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import rate_period
from srgm_core.data.tracker import is_tracker, row_noun, row_nouns
from srgm_core.output import Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Table, Tone
from srgm_core.output.style import ACCENT
from srgm_core.release.decision import too_little
from srgm_core.release.recent_trend import recent_trend
from srgm_core.release.standing import standing
from srgm_core.views.shared.common import observed, time_axis
from srgm_core.views.shared.effort import effort_chart, effort_columns, effort_notices
from srgm_core.views.shared.plotting import (
    DRAW,
    QUANTITIES,
    drawing,
    log_scale,
    observed_points,
    quantity_axis,
    quantity_title,
    row_columns,
)
from srgm_core.views.shared.rates import hour_for, rate_text, span_text, two_digits
from srgm_core.views.shared.reports import LINK_PATTERN, described, name_of, report_list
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
    "cumulative": "A curve that flattens means that {} are becoming rarer.",
    "gaps": "Points that rise mean that {} are becoming rarer.",
    "intensity": "Points that fall mean that {} are becoming rarer.",
}
# Chosen: the rows after this share of the test are the recent ones.
_RECENT_FROM = 0.75


def build(analysis: Analysis) -> Result:
    data = analysis.data
    notes = tuple(Notice(note, "neutral") for note in data.notes[len(analysis.loaded.notes) :])
    if not data.n_failures:
        return replace(_without_failures(analysis), notices=notes)
    short, tone = _trend_in_words(analysis)
    every, recent = _report_lists(analysis)
    return Result(
        f"{words.count(data.n_failures, row_noun(data))} in {span_text(data.end, data)}. {short}",
        tone=tone,
        notices=(*effort_notices(analysis), *notes),
        facts=_facts(data, name_of(every) or "data", name_of(recent)),
        offers=_next_step(analysis),
        blocks=(*_charts(analysis), _table(analysis), *every, *recent),
    )


def _without_failures(analysis: Analysis) -> Result:
    """Say what testing without a failure has shown: the same exact bound as the decision's."""
    data, confidence = analysis.data, analysis[CONFIDENCE]
    least = words.duration(two_digits(1 / standing(data, confidence).shown, math.floor), data.unit)
    shown = f"With {words.percent(confidence)} confidence, the MTTF is at least {least}."
    return Result(
        f"No {row_noun(data)} in {span_text(data.end, data)}.",
        "" if may_be_fleet(analysis) else f"{shown} This assumes that the software did not change during the test.",
        facts=_facts(data, "", ""),
        offers=_next_step(analysis),
        blocks=(*_charts(analysis), *([_table(analysis)] if len(data.times) else [])),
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


def _recent(data: FailureData) -> tuple[float, int]:
    """When the last part of the test begins, and the failures in it."""
    cut = int(np.searchsorted(data.times, _RECENT_FROM * data.end, side="right"))
    start = _RECENT_FROM * data.end if data.kind == "times" else float(data.times[cut - 1]) if cut else 0.0
    return start, int(data.counts[cut:].sum())


def _has_reports(data: FailureData) -> bool:
    """Whether the file says more of each row than its time."""
    return bool(data.reports and (is_tracker(data) or data.reports.ids is not None or data.reports.labels))


def _report_lists(analysis: Analysis) -> tuple[list[Table], list[Table]]:
    """List all reports, unless the data's own table does, and the recent ones."""
    data = analysis.data
    if not _has_reports(data):
        return [], []
    rows, nouns = np.arange(data.n_failures), row_nouns(data)
    every = report_list(analysis, data, rows >= 0, "reports", f"All {nouns}") if data.kind == "counts" else []
    return every, report_list(analysis, data, rows >= len(rows) - _recent(data)[1], "recent", f"Recent {nouns}")


def _facts(data: FailureData, all_listed: str, recent_listed: str) -> tuple[Fact, ...]:
    nouns, (start, recent) = row_nouns(data), _recent(data)
    mean = data.end / data.n_failures if data.n_failures else None
    (test_time, units), (mean_gap, gap_units) = _in_fitting_unit(data.end, data), _in_fitting_unit(mean or 0.0, data)
    return (
        Fact(
            key="failures",
            label=nouns.capitalize(),
            value=data.n_failures,
            text=words.number(data.n_failures),
            note=_form(data),
            opens=all_listed,
        ),
        Fact(
            key="end",
            label="Test time",
            value=data.end,
            text=test_time,
            note=units,
            help="The time from the start to the end of testing.",
        ),
        Fact(
            key="mean_gap",
            label=f"Mean time between {nouns}",
            value=mean,
            text="Not known" if mean is None else mean_gap,
            note=f"needs a {row_noun(data)}" if mean is None else f"{gap_units}, over the whole test",
            help=f"The test time divided by the number of {nouns}.",
        ),
        Fact(
            key="recent_failures",
            label=f"Recent {nouns}",
            value=recent,
            text=words.number(recent),
            note=f"in the last {words.percent(1 - start / data.end, 2)} of the test",
            help=f"With growth, the last part of a test has less than its share of the {nouns}.",
            opens=recent_listed,
        ),
    )


def _in_fitting_unit(span: float, data: FailureData) -> tuple[str, str]:
    """A span's figure and its unit, which is hours where the span is short."""
    hour = hour_for(span, data)
    return (words.number(span / hour), "hours") if hour else (words.number(span), words.plural(data.unit))


def _form(data: FailureData) -> str:
    if data.kind == "counts":
        return f"in {words.count(len(data.times), 'interval')}"
    return "each with its time" if data.n_failures else "so far"


def _charts(analysis: Analysis) -> tuple[Chart, ...]:
    """Chart the failures, with the effort under them on the same axis."""
    failures = _chart(analysis)
    if not analysis.data.effort:
        return (failures,)
    effort = effort_chart(analysis.data)
    return replace(failures, x=effort.x, caption=f"{failures.caption} Less testing has the same effect."), effort


def _chart(analysis: Analysis) -> Chart:
    data, plot = analysis.data, analysis[PLOT]
    if not data.n_failures:
        flat, caption = replace(observed(data), style=ACCENT, legend=False), "The line stays at zero."
        y_axis = replace(quantity_axis(data, "cumulative"), range=(-0.2, 4))
        return Chart(
            "cumulative", quantity_title(data, "cumulative"), time_axis(data), y_axis, (flat,), caption=caption
        )
    x, y = observed_points(data, plot)
    series = Series(
        "Observed", x, y, ACCENT, drawing(analysis), step=plot == "cumulative" and data.kind == "times", legend=False
    )
    rules = (ReferenceLine("x", data.end, "End of testing"),) if data.end > data.times[-1] else ()
    return Chart(
        plot,
        quantity_title(data, plot),
        time_axis(data),
        quantity_axis(data, plot, log=plot != "cumulative" and analysis[LOG]),
        (series,),
        rules=rules,
        caption=_CAPTIONS[plot].format(row_nouns(data)),
    )


def _table(analysis: Analysis) -> Table:
    data, nouns = analysis.data, row_nouns(analysis.data)
    if data.kind == "times":
        own = [
            Column(key="gap", title=f"Time between {nouns}", values=data.gaps, unit=words.plural(data.unit), digits=6)
        ]
        own += [Column(key=key, title=key.capitalize(), values=values) for key, values in data.marks.items()]
    else:
        own = [
            Column(key="count", title=nouns.capitalize(), values=data.counts),
            Column(key="cumulative", title=f"Cumulative {nouns}", values=data.cumulative),
            *effort_columns(data),
        ]
    if systems := data.systems if data.kind == "times" else None:
        own += [
            Column(key="system", title="System", values=[systems.names[code] for code in systems.codes.tolist()]),
            Column(key="age", title="Its age", values=systems.ages, unit=words.plural(data.unit), digits=6),
        ]
    number, time, *date = row_columns(analysis)
    columns = (number, time, *date, *own)
    if data.kind == "times" and data.reports and _has_reports(data):
        name, *others = described(analysis, data, data.reports, *date)
        is_named = data.reports.ids is not None or name.links
        columns = (number, *([replace(name, title="Id")] if is_named else []), *others, time, *own)
    return Table("data", f"{row_noun(data).capitalize()} data", columns, detail=True)


VIEW = View(
    "failures",
    "data",
    "Failures",
    "The data over test time, and whether its rate is falling now.",
    build,
    settings=(PLOT, LOG, DRAW),
    more=(LINK_PATTERN,),
    manual="guide.md#1-select-analyze-and-filter-data",
    standard=True,
)
