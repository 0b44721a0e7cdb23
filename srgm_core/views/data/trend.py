"""The trend tests: does the data show reliability growth?"""

import numpy as np

from ... import words
from ...analysis import Analysis
from ...output import Axis, Chart, Column, Fact, Notice, Result, Rule, Series, Table, Tone
from ...output.style import ACCENT, BAD, GOOD
from ...settings import Choice, Number
from ...trend import Trend, growth_start, laplace, running_average, trend
from ..parts.plotting import DRAW, drawing, row_columns
from ..view import View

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
_LAPLACE_HELP = "How far the failures lean to the early (negative) or late (positive) part of the test."


def build(analysis: Analysis) -> Result:
    data = analysis.data
    test = trend(data, analysis[TREND_CONFIDENCE])
    answer, tone = VERDICTS[test.verdict]
    table = Table(
        "trend",
        "Trend statistics",
        (
            *row_columns(analysis),
            Column(key="laplace", title="Laplace statistic", values=laplace(data), help=_LAPLACE_HELP),
            Column(
                key="running_average",
                title="Running average",
                values=running_average(data),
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
            note="at the end of testing",
            help=_LAPLACE_HELP,
        ),
        Fact(
            key="threshold",
            label="Growth is shown below",
            value=-test.critical,
            text=words.number(-test.critical),
            note=f"at {words.percent(analysis[TREND_CONFIDENCE])} confidence",
            help="Without any trend, the statistic would rarely fall below this value.",
        ),
    )
    notices = () if test.verdict == "growth" else later_growth(analysis)
    blocks = (_chart(analysis, test, table), table)
    return Result(answer, _explanation(analysis, test, table), tone, notices, facts, blocks)


def later_growth(analysis: Analysis) -> tuple[Notice, ...]:
    """Points to a later part of the data that shows growth."""
    data = analysis.data
    if data.kind != analysis.loaded.kind or not (start := growth_start(data)):
        return ()
    row = _row_name(row_columns(analysis)[0], start - 1)
    text = f"From {row} on, the data shows growth. If testing or the software settled then, start a subset there."
    return (Notice(text, "neutral", view="trend"),)


def _explanation(analysis: Analysis, test: Trend, table: Table) -> str:
    at = f"At {words.percent(analysis[TREND_CONFIDENCE])} confidence,"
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
    """Such as "failure 17"."""
    return f"{numbers.title.lower()} {numbers.text(numbers.cells([index])[0])}"


def _chart(analysis: Analysis, test: Trend, table: Table) -> Chart:
    column = table["laplace" if analysis[TEST] == "laplace" else "running_average"]
    rows = table["number"]
    series = Series(
        column.title, np.asarray(rows.values), np.asarray(column.values), ACCENT, drawing(analysis), legend=False
    )
    x, y = Axis(f"{rows.title} number"), Axis(column.heading)
    if analysis[TEST] == "average":
        caption = "An average that rises means that failures are becoming rarer."
        return Chart(
            "running-average", "Running average of the times between failures", x, y, (series,), caption=caption
        )
    rules = (Rule("y", -test.critical, "Growth below", GOOD), Rule("y", test.critical, "Decay above", BAD))
    caption = "Each point tests the data up to there. A falling stretch is a period of growth."
    return Chart("laplace", "Laplace trend test", x, y, (series,), rules=rules, caption=caption)


VIEW = View(
    "trend",
    "data",
    "Trend",
    "Whether failures are becoming rarer, as the growth models assume.",
    build,
    settings=(TEST, TREND_CONFIDENCE, DRAW),
    standard=True,
)
