"""The trend tests: does the data show reliability growth?"""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Number
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.effort.clock import EffortClock, effort_clock
from srgm_core.data.effort.schedule import when
from srgm_core.output import Axis, Chart, Column, Fact, Notice, ReferenceLine, Result, Series, Table, Tone
from srgm_core.output.style import ACCENT, BAD, GOOD
from srgm_core.stats.change_points.detection import clear_change
from srgm_core.stats.overdispersion.index import Dispersion
from srgm_core.stats.trend import Trend, laplace, running_average, trend
from srgm_core.views.shared.common import bursts
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.events import change_notices, marked_so_far, turn
from srgm_core.views.shared.plotting import DRAW, drawing, row_columns
from srgm_core.views.shared.systems import may_be_fleet
from srgm_core.views.view import View

TEST = Choice(
    "trend-test",
    "Trend test",
    "The Laplace test gives a verdict; the running average shows the same trend without one.",
    default="laplace",
    cosmetic=True,
    options={"laplace": "Laplace", "average": "Running average"},
)
TREND_CONFIDENCE = Number(
    "trend-confidence",
    "Confidence for the trend",
    "How sure the Laplace test must be before it reports growth or decay.",
    default=0.9,
    least=0.5,
    below=1,
    percent=True,
)

VERDICTS: dict[str, tuple[str, Tone]] = {
    "growth": ("Reliability is growing.", "good"),
    "none": ("The data shows no reliability growth.", "warning"),
    "decay": ("Reliability is getting worse.", "bad"),
}
_IN_A_FLEET = {
    "growth": "Failures become rarer as the systems age.",
    "none": "The failure rate shows no change with the systems' age.",
    "decay": "Failures come faster as the systems age.",
}
_LAPLACE_HELP = "How far the failures lean to the early (negative) or late (positive) part of the test."


def verdict_in_words(analysis: Analysis) -> tuple[str, Tone]:
    verdict = trend(analysis.data, analysis[TREND_CONFIDENCE]).verdict
    text, tone = VERDICTS[verdict]
    if may_be_fleet(analysis):
        return _IN_A_FLEET[verdict], "bad" if verdict == "decay" else "neutral"
    return f"By effort, {text[0].lower()}{text[1:]}" if analysis.data.effort else text, tone


def build(analysis: Analysis) -> Result:
    data, clock = analysis.data, effort_clock(analysis.data)
    test = trend(data, analysis[TREND_CONFIDENCE])
    answer, tone = verdict_in_words(analysis)
    if (change := clear_change(data)) and test.verdict == ("growth" if change.is_worse else "decay"):
        answer, tone = f"{answer} But there was {turn(change)} at about {when(data, change.at)}.", "warning"
    table = Table(
        "trend",
        "Trend statistics",
        (
            *row_columns(analysis),
            Column(
                key="laplace",
                title="Laplace statistic",
                values=_by_row(analysis, clock, laplace(clock.data), 0),
                help=_LAPLACE_HELP,
            ),
            Column(
                key="running_average",
                title="Running average",
                values=_by_row(analysis, clock, running_average(clock.data), np.nan),
                unit=words.plural(data.unit),
                help="The mean time between the failures so far.",
            ),
        ),
        detail=True,
    )
    facts = (
        Fact(
            key="laplace",
            label="Laplace statistic",
            value=test.statistic,
            text=words.number(test.statistic),
            note=f"by {clock.name}, at the end of testing" if clock.name else "at the end of testing",
            help=_LAPLACE_HELP,
        ),
        Fact(
            key="threshold",
            label="Growth is shown below",
            value=-test.critical,
            text=words.number(-test.critical),
            note=f"at {words.percent(analysis[TREND_CONFIDENCE])} confidence"
            + (", allowing for bursts" if test.dispersion.bursty else ""),
            help="Without any trend, the statistic would rarely fall below this value.",
        ),
    )
    notices = (*effort_notices(analysis), *change_notices(analysis), *_bursts(analysis, test))
    blocks = (_chart(analysis, test, table), table)
    return Result(answer, _explanation(analysis, test, table), tone, notices, facts, blocks)


def _by_row(analysis: Analysis, clock: EffortClock, values: Array, at_first: float) -> Array:
    """Spread values from the effort's clock over the data's rows.

    An interval without effort keeps the value of the one before.
    """
    return np.append(at_first, values)[np.searchsorted(clock.rows, np.arange(len(analysis.data.times)), side="right")]


def _bursts(analysis: Analysis, test: Trend) -> tuple[Notice, ...]:
    plain = Dispersion().quantile(analysis[TREND_CONFIDENCE])
    consequence = f"So the test asks for more: a statistic beyond {words.number(test.critical, 3)}"
    return bursts(analysis.data, f"{consequence}, where SFRAT asks for {words.number(plain, 3)}.")


def _explanation(analysis: Analysis, test: Trend, table: Table) -> str:
    at = f"At {words.percent(analysis[TREND_CONFIDENCE])} confidence,"
    if may_be_fleet(analysis):
        return f"{at} that is what the Laplace test finds in the systems' total running time."
    if test.verdict == "decay":
        return f"{at} failures come faster than they did. Find out why, or take a later subset, before using a model."
    if test.verdict == "none":
        return f"{at} a constant failure rate can't be ruled out. Test further before you rely on a growth model."
    rows, statistics = table["number"], np.asarray(table["laplace"].values)
    since = int(np.flatnonzero(statistics >= -test.critical).max(initial=0)) + 1
    if since == len(statistics):
        return f"{at} failures are becoming rarer, but only the failure-free time at the end shows it."
    row = _row_name(rows, since)
    return f"{at} failures are becoming rarer. The test has shown growth ever since {row}, so growth models apply."


def _row_name(numbers: Column, index: int) -> str:
    """Name a row, such as "failure 17"."""
    return f"{numbers.title.lower()} {numbers.text(numbers.cells([index])[0])}"


def _chart(analysis: Analysis, test: Trend, table: Table) -> Chart:
    column = table["laplace" if analysis[TEST] == "laplace" else "running_average"]
    rows = table["number"]
    series = Series(
        column.title, np.asarray(rows.values), np.asarray(column.values), ACCENT, drawing(analysis), legend=False
    )
    x, y = Axis(f"{rows.title} number"), Axis(column.heading)
    events = _events(analysis, np.asarray(rows.values))
    if analysis[TEST] == "average":
        caption = "An average that rises means that failures are becoming rarer."
        title = "Running average of the times between failures"
        return Chart("running-average", title, x, y, (series,), rules=events, caption=caption)
    rules = (
        ReferenceLine("y", -test.critical, "Growth below", GOOD),
        ReferenceLine("y", test.critical, "Decay above", BAD),
    )
    caption = "Each point tests the data up to there. A falling stretch is a period of growth."
    return Chart("laplace", "Laplace trend test", x, y, (series,), rules=(*rules, *events), caption=caption)


def _events(analysis: Analysis, numbers: Array) -> tuple[ReferenceLine, ...]:
    """The marked events, or else a change that was found, placed among the rows."""
    rules = [event.rule for event in marked_so_far(analysis)]
    if not rules and (change := clear_change(analysis.data)):
        rules = [ReferenceLine("x", change.at, "Change")]
    return tuple(replace(rule, value=float(np.interp(rule.value, analysis.data.times, numbers))) for rule in rules)


VIEW = View(
    "trend",
    "data",
    "Trend",
    "Whether failures are becoming rarer, as the growth models assume.",
    build,
    settings=(TEST, TREND_CONFIDENCE, DRAW),
    standard=True,
)
