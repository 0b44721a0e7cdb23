"""The trend tests: does the data show reliability growth?"""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Number
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.effort.clock import EffortClock, effort_clock
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Chart, Column, Fact, Notice, ReferenceLine, Result, Series, Table, Tone
from srgm_core.output.style import ACCENT, BAD, GOOD
from srgm_core.stats.change_points.detection import clear_change
from srgm_core.stats.overdispersion.long_run import POISSON
from srgm_core.stats.trend import LEAST_FOR_A_TREND, Trend, laplace, running_average, trend
from srgm_core.views.shared.common import has_failures, recent_direction
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.events import change_notices, marked_so_far, moment, turn
from srgm_core.views.shared.plotting import DRAW, drawing, row_columns
from srgm_core.views.shared.systems import may_be_fleet
from srgm_core.views.view import View

TEST = Choice(
    "trend-test",
    "Trend test",
    "The Laplace test gives a verdict. The running average shows the trend without a verdict.",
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

_LAPLACE = {
    "growth": "shows reliability growth over the whole test",
    "none": "shows no trend over the whole test",
    "decay": "finds more {} late in the test than early",
}
_IN_A_FLEET = {
    "growth": "Failures become rarer as the systems age.",
    "none": "The failure rate shows no change with the systems' age.",
    "decay": "Failures come faster as the systems age.",
}
_LAPLACE_HELP = "It is negative if the rate was higher early in the test, and positive if the rate was higher late."


def fleet_trend(analysis: Analysis) -> tuple[str, Tone]:
    verdict = trend(analysis.data, analysis[TREND_CONFIDENCE]).verdict
    return _IN_A_FLEET[verdict], "bad" if verdict == "decay" else "neutral"


def _headline(analysis: Analysis, test: Trend) -> tuple[str, Tone]:
    """Word the Laplace test under its own name. It weighs the whole test, so it says nothing of the trend now."""
    nouns = row_nouns(analysis.data)
    if test.failures < LEAST_FOR_A_TREND:
        return f"There are too few {nouns} to show a trend.", "neutral"
    if may_be_fleet(analysis):
        return fleet_trend(analysis)
    answer = (
        f"{'By effort, the' if analysis.data.effort else 'The'} Laplace test {_LAPLACE[test.verdict].format(nouns)}."
    )
    if (change := clear_change(analysis.data)) and test.verdict == ("growth" if change.is_worse else "decay"):
        return f"{answer} But there was {turn(change)} at about {moment(analysis, change.at)}.", "warning"
    return answer, "good" if test.verdict == "growth" else "warning"


def build(analysis: Analysis) -> Result:
    data, clock = analysis.data, effort_clock(analysis.data)
    test = trend(data, analysis[TREND_CONFIDENCE])
    answer, tone = _headline(analysis, test)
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
                help=f"The mean time between the {row_nouns(data)} so far.",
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
            + ("" if test.variance.is_poisson else ", allowing for busy spells"),
            help="Without any trend, the statistic would rarely fall below this value.",
        ),
    )
    notices = (*effort_notices(analysis), *change_notices(analysis), *_spells(analysis, test))
    blocks = (_chart(analysis, test, table), table)
    return Result(answer, _explanation(analysis, test, table), tone, notices, facts, blocks)


def _by_row(analysis: Analysis, clock: EffortClock, values: Array, at_first: float) -> Array:
    """Spread values from the effort's clock over the data's rows.

    An interval without effort keeps the value of the one before.
    """
    return np.append(at_first, values)[np.searchsorted(clock.rows, np.arange(len(analysis.data.times)), side="right")]


def _spells(analysis: Analysis, test: Trend) -> tuple[Notice, ...]:
    if test.variance.is_poisson:
        return ()
    plain = words.number(POISSON.quantile(analysis[TREND_CONFIDENCE]), 3)
    text = (
        f"These {row_nouns(analysis.data)} seem to come in bursts or busy spells, which can look like a trend. "
        f"So the statistic must be beyond ±{words.number(test.critical, 3)} here. SFRAT's limit is {plain}."
    )
    return (Notice(text, "neutral"),)


def _explanation(analysis: Analysis, test: Trend, table: Table) -> str:
    at = f"At {words.percent(analysis[TREND_CONFIDENCE])} confidence,"
    if test.failures < LEAST_FOR_A_TREND:
        return f"The Laplace test needs at least {LEAST_FOR_A_TREND} {row_nouns(analysis.data)}."
    if may_be_fleet(analysis):
        return f"{at} the Laplace test finds this in the systems' total running time."
    direction = recent_direction(analysis.data)
    lately = f"Lately, the rate is {direction}." if direction else "The rate shows no clear change lately."
    if test.verdict == "decay":
        return (
            f"{at} the failure rate was higher in the later part. {lately} "
            "The growth models suit only a subset that starts at the peak."
        )
    if test.verdict == "none":
        return (
            f"{at} the early and the late part of the test do not clearly differ. {lately} "
            "The growth models may not suit the test as a whole."
        )
    rarer = f"{at} {row_nouns(analysis.data)} have become rarer."
    if direction == "rising":
        return f"{rarer} {lately} The growth models can't follow a rise, so they are too hopeful."
    rows, statistics = table["number"], np.asarray(table["laplace"].values)
    since = int(np.flatnonzero(statistics >= -test.critical).max(initial=0)) + 1
    if since == len(statistics):
        return f"{rarer} Only the time without a {row_noun(analysis.data)} at the end shows this."
    row = _row_name(rows, since)
    return f"{rarer} The statistic has shown growth since {row}, so growth models apply."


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
        caption = f"An average that rises means that {row_nouns(analysis.data)} are becoming rarer."
        title = f"Running average of the times between {row_nouns(analysis.data)}"
        return Chart("running-average", title, x, y, (series,), rules=events, caption=caption)
    rules = (
        ReferenceLine("y", -test.critical, "Growth below", GOOD),
        ReferenceLine("y", test.critical, "Decay above", BAD),
    )
    caption = "Each point tests all the data up to there. Where the line falls, the rate was lower than before."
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
    "Whether the failure rate fell over the whole test, as the growth models assume.",
    build,
    settings=(TEST, TREND_CONFIDENCE, DRAW),
    standard=True,
    needs="Failures",
    suits=has_failures,
)
