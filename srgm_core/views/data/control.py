"""The control chart: did any failures come closer together than the rest of the test leads one to expect?"""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Number, OptionalWhole
from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.common.cache import cached
from srgm_core.data.checks import require_times
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Style, Table, Tone
from srgm_core.output.style import ACCENT, BAD, GOOD, GUIDE
from srgm_core.stats.control.chart import ControlChart, control_chart
from srgm_core.stats.overdispersion.index import dispersion_in_time, in_time
from srgm_core.stats.overdispersion.rounding import is_rounded
from srgm_core.stats.poisson import chance_of_at_least
from srgm_core.views.shared.common import bursts, has_enough, require_enough
from srgm_core.views.shared.phrases import about, rough
from srgm_core.views.shared.plotting import row_columns
from srgm_core.views.view import View

RISK = Number(
    "false-alarm-risk",
    "False-alarm risk",
    "A greater risk gives narrower limits. The usual three-sigma limits have a risk of 0.27%.",
    default=0.0027,
    least=1e-6,
    most=0.5,
    percent=True,
)
LIMITS = Choice(
    "control-limits",
    "Limits",
    "The paper's limits rise with the number of failures. Calibrated limits keep the chosen risk for each step.",
    default="paper",
    revised="calibrated",
    options={"paper": "Paper's", "calibrated": "Calibrated"},
)
ORDER = OptionalWhole(
    "order",
    "Order",
    "Which Weibull order statistic describes the failure times. Leave it empty for the most likely.",
    default=None,
    empty="most likely",
    least=1,
)

# Chosen: the most signals that the answer names, the most that are listed unfolded, and the test's level.
_NAMED = 6
_LISTED = 50
_UNLIKELY = 0.05
# Chosen: beyond this multiple of the risk that was asked for, the paper's limits draw a caution.
_TOO_OFTEN = 20

_charted = cached(control_chart)


def build(analysis: Analysis) -> Result:
    data, order = analysis.data, analysis[ORDER]
    require_times(data, "The control chart")
    require_enough(data)
    if order and order > data.n_failures:
        raise ORDER.error(f"must be at most {data.n_failures:,}, the number of failures, not {words.number(order)}")
    chart = _charted(data, order, risk=analysis[RISK], limits="paper" if analysis[LIMITS] == "paper" else "calibrated")
    steps = _steps(analysis, chart)
    numbers, rows = np.asarray(steps["number"].values)[:-1], np.array(chart.signals, dtype=np.int64) - 1
    ties = rows[data.gaps[1:][rows] == 0]
    by_chance = chart.false_alarm_chance * len(chart.steps)
    noun = row_noun(data)
    explanation = (
        f"A {noun} gives a signal when the step from it to the next lies outside the limits. "
        "A short step may mark a bad build or a duplicate report. "
        f"Chance alone would give about {about(by_chance, 'signal')}."
    )
    listed = (_signals(analysis, chart, steps, rows),) if len(rows) else ()
    return Result(
        _answer(numbers[np.setdiff1d(rows, ties)], len(ties), by_chance, noun),
        explanation,
        _tone(len(rows) - len(ties), by_chance),
        _notices(analysis, chart, len(ties)),
        _facts(analysis, chart, by_chance),
        (_chart(chart, numbers, rows, ties, noun), *listed, _order_chart(chart), _orders(chart), steps),
        () if analysis[LIMITS] == "paper" else (Offer("Use the paper's limits", {LIMITS.name: "paper"}),),
    )


def _answer(numbers: Ints, ties: int, by_chance: float, noun: str) -> str:
    """Say which failures signal.

    Ties signal whatever the process does, so they are counted apart.
    """
    apart = f", apart from {words.count(ties, 'tie')}" if ties else ""
    if not len(numbers):
        return f"No {noun} gives a signal{apart}: the process is in control."
    if len(numbers) > _NAMED:
        chance = words.number(rough(by_chance))
        return f"{len(numbers):,} {noun}s give a signal{apart}. Chance alone would give {chance}."
    named = words.listed(map(str, numbers))
    subject, verb = (noun, "gives") if len(numbers) == 1 else (f"{noun}s", "give")
    return f"{subject.capitalize()} {named} {verb} a signal{apart}."


def _tone(signals: int, by_chance: float) -> Tone:
    if not signals:
        return "good"
    return "warning" if chance_of_at_least(signals, by_chance) < _UNLIKELY else "neutral"


def _notices(analysis: Analysis, chart: ControlChart, ties: int) -> tuple[Notice, ...]:
    notices, nouns = [], row_nouns(analysis.data)
    if ties:
        text = (
            f"Ties give {words.count(ties, 'signal')}. Two {nouns} at the same time make a step of zero. "
            "Such a step always signals, so it says nothing about the process."
        )
        notices.append(Notice(text, "neutral"))
    if chart.false_alarm_chance > _TOO_OFTEN * analysis[RISK]:
        text = (
            f"With this many {nouns}, the paper's limits make {words.percent(chart.false_alarm_chance, 2)} of all "
            f"steps signal by chance. Calibrated limits keep that to {words.percent(analysis[RISK])}."
        )
        notices.append(Notice(text, offer=Offer("Use calibrated limits", {LIMITS.name: "calibrated"})))
    return (
        *notices,
        *bursts(in_time(analysis.data), "The limits don't allow for that, so bursts signal."),
    )


def _facts(analysis: Analysis, chart: ControlChart, by_chance: float) -> tuple[Fact, ...]:
    signals, chosen = len(chart.signals), "as chosen" if analysis[ORDER] else "the most likely"
    fitted = f"shape {words.number(chart.delta)}, scale {words.number(chart.eta)}"
    others = f"centre {words.number(chart.centre)}, upper {words.number(chart.upper)}"
    chance = f"{words.number(rough(by_chance))} expected by chance"
    return (
        Fact(
            key="signals",
            label="Signals",
            value=signals,
            text=f"{signals:,}",
            note=chance,
            help="The steps that lie outside the limits.",
        ),
        Fact(
            key="lower_limit",
            label="Lower limit",
            value=chart.lower,
            text=words.number(chart.lower),
            note=others,
            help="A smaller step signals.",
        ),
        Fact(
            key="order",
            label="Order",
            value=chart.order,
            text=f"{chart.order:,}",
            note=chosen,
            help="The order statistic that the chart uses.",
        ),
        Fact(
            key="loglik",
            label="Log-likelihood",
            value=chart.loglik,
            text=words.number(chart.loglik, 6),
            note=fitted,
            help="How well this order fits. It can't be compared with the growth models' likelihoods.",
        ),
    )


def _chart(chart: ControlChart, numbers: Ints, rows: Ints, ties: Ints, noun: str) -> Chart:
    # A log axis has no zero, so ties stand below every other step.
    floor = chart.steps[chart.steps > 0].min(initial=chart.lower) / 3
    steps, others = np.maximum(chart.steps, floor), np.setdiff1d(rows, ties)
    series = (
        Series("Step", numbers, steps, Style(width=1.25), "both"),
        Series("Signal", numbers[others], steps[others], BAD, "points"),
        Series("Tie (a step of zero)", numbers[ties], steps[ties], Style("purple", marker="triangle"), "points"),
    )
    rules = (
        ReferenceLine("y", chart.lower, "Lower limit", BAD),
        ReferenceLine("y", chart.centre, "Centre", GUIDE),
        ReferenceLine("y", chart.upper, "Upper limit", GOOD),
    )
    return Chart(
        "mean-value",
        "Mean value chart",
        Axis(f"{noun.capitalize()} number"),
        Axis(f"Step to the next {noun}", log=True, range=(floor / 1.5, 2 * max(chart.upper, steps.max()))),
        tuple(each for each in series if len(each.x)),
        rules=rules,
        caption=f"Each step is the number of {noun}s that the model expects between one {noun} and the next.",
    )


def _steps(analysis: Analysis, chart: ControlChart) -> Table:
    data = analysis.data
    columns = (
        Column(
            key="wait",
            title="Time to the next",
            values=np.append(data.gaps[1:], np.nan),
            unit=words.plural(data.unit),
            digits=6,
        ),
        Column(
            key="mean_value",
            title="Mean value",
            values=chart.mean_values,
            help=f"The {row_nouns(data)} that the model expects by then.",
        ),
        Column(
            key="step",
            title="Step",
            values=np.append(chart.steps, np.nan),
            help="The rise of the mean value to the next row.",
        ),
    )
    marked = tuple(signal - 1 for signal in chart.signals)
    return Table("steps", "Every step", (*row_columns(analysis), *columns), marked=marked, detail=True)


def _signals(analysis: Analysis, chart: ControlChart, steps: Table, rows: Ints) -> Table:
    columns = [replace(column, values=np.asarray(column.values)[rows]) for column in steps.columns]
    tied, short = analysis.data.gaps[1:][rows] == 0, chart.steps[rows] < chart.lower
    causes = Column(key="cause", title="Cause", values=np.select([tied, short], ["Tie", "Short step"], "Long step"))
    kept = (column for column in columns if column.key != "mean_value")
    return Table(
        "signals",
        f"{row_nouns(analysis.data).capitalize()} that give a signal",
        (*kept, causes),
        detail=len(rows) > _LISTED,
    )


def _order_chart(chart: ControlChart) -> Chart:
    series = (
        Series("Log-likelihood", chart.orders, chart.logliks, ACCENT, "both", legend=False),
        Series("In use", np.array([chart.order]), np.array([chart.loglik]), Style("orange", marker="square"), "points"),
    )
    caption = "The highest point is the order that describes the times best."
    if len(chart.orders) < len(chart.mean_values):
        caption += f" The search tried {len(chart.orders):,} of the orders."
    return Chart("orders", "Likelihood of each order", Axis("Order"), Axis("Log-likelihood"), series, caption=caption)


def _orders(chart: ControlChart) -> Table:
    columns = (
        Column(key="order", title="Order", values=chart.orders),
        Column(
            key="loglik", title="Log-likelihood", values=chart.logliks, decimals=4, best=(int(chart.logliks.argmax()),)
        ),
    )
    return Table("likelihoods", "Every order", columns, detail=True)


def _suits(analysis: Analysis) -> bool:
    data = analysis.data
    return data.kind == "times" and has_enough(analysis) and not (is_rounded(data) or dispersion_in_time(data).bursty)


VIEW = View(
    "control-chart",
    "data",
    "Control chart",
    "Where the times between failures were unusually short or long.",
    build,
    settings=(RISK, LIMITS, ORDER),
    sample="cpu-22",
    needs="Exact times of failures that come singly, not in batches",
    suits=_suits,
)
