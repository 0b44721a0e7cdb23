"""The release time of least cost."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import has_criteria
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.analysis.plan import plan_of
from srgm_core.analysis.settings import Number
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Table
from srgm_core.output.style import ACCENT, nth_style
from srgm_core.release.cost import CostCurve, Costs, cost_curve
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import beyond_backtests, rough_estimates
from srgm_core.views.shared.common import ENOUGH, ask, defaults_in_use, has_enough, require_enough
from srgm_core.views.shared.rates import more_text, two_digits, until
from srgm_core.views.view import View

TESTING = Number(
    "test-cost",
    "Cost of testing",
    "What one unit of test time costs, in any currency, delay included.",
    default=lambda data: words.rounded(max(data.n_failures, 1) / data.end / 2, 1),
    above=0,
    unit="per {unit}",
    empty="not given",
)
BEFORE = Number(
    "fix-cost",
    "Cost of a fix before release",
    "What a failure found in testing costs.",
    default=lambda _: 1.0,
    least=0,
    empty="not given",
)
AFTER = Number(
    "field-cost",
    "Cost of a fix after release",
    "What a failure in use costs, damage included.",
    default=lambda _: 20.0,
    above=0,
    empty="not given",
)
LIFE = Number(
    "service-life",
    "Use after release",
    "How much use the release will see, counted in test time.",
    default=lambda data: words.rounded(2 * data.end, 1),
    above=0,
    unit="{units}",
    empty="not given",
)

_PARTS = {"testing": "Testing", "fixes_before": "Fixes before release", "fixes_after": "Fixes after release"}


def build(analysis: Analysis) -> Result:
    data = analysis.data
    require_enough(data)
    if assumed := defaults_in_use(analysis, *VIEW.settings):
        return ask(analysis, build, _question(analysis, assumed), assumed)
    paths = predictive_sample(data)
    curve = cost_curve(paths, Costs(analysis[TESTING], analysis[BEFORE], analysis[AFTER]), analysis[LIFE])
    best, cheapest, now = two_digits(curve.further[curve.best]), curve.total[curve.best], curve.total[0]
    still_pays = curve.further[curve.best] >= paths.reach
    day = "or more" if still_pays else "" if data.effort or not best else until(best, data).removeprefix(", ")
    facts = (
        Fact(
            key="further",
            label="Further testing of least cost",
            value=best,
            text=words.number(best),
            note=f"{words.plural(data.unit)} {day}".strip(),
        ),
        Fact(
            key="least_cost",
            label="Expected cost then",
            value=cheapest,
            text=words.number(cheapest, 3),
            note="from now on",
        ),
        Fact(
            key="cost_now",
            label="Expected cost of shipping now",
            value=now,
            text=words.number(now, 3),
            note="all for fixes after release",
        ),
    )
    # The curve counts testing at the median effort.
    to_ship = time_to_ship(analysis)
    tested = plan_of(analysis).tested(to_ship) if to_ship else math.inf
    shipping = [_on_ship_date(data, curve, to_ship, tested)] if to_ship and tested <= curve.further[-1] else []
    rows = np.unique([0, curve.best, *range(0, len(curve.further), 12)])
    columns = [
        Column(
            key="further", title="Further testing", values=curve.further[rows], unit=words.plural(data.unit), digits=3
        )
    ]
    columns += [
        Column(key=key, title=title, values=getattr(curve, key)[rows], digits=3)
        for key, title in (_PARTS | {"total": "Total"}).items()
    ]
    table = Table("costs", "Expected costs", tuple(columns), marked=(int(np.searchsorted(rows, curve.best)),))
    if still_pays:
        answer = f"Testing saves money for at least {more_text(paths.reach, data)}. The forecast ends there."
    else:
        answer = f"By cost alone, it is cheapest to ship {f'after {more_text(best, data)}' if best else 'now'}."
    explanation = "Testing is worth it while it costs less than the failures in use that it prevents."
    explanation += " Times are at the median effort." if data.effort else ""
    return Result(
        answer,
        f"{explanation} Costs are the forecast's means, so they include the risk that the rate rises.",
        notices=(*_beside_goal(analysis), *rough_estimates(data), *beyond_backtests(data, best + analysis[LIFE])),
        facts=(*facts, *shipping),
        blocks=(_chart(curve, data.unit, tested), table),
    )


def _on_ship_date(data: FailureData, curve: CostCurve, to_ship: float, tested: float) -> Fact:
    cost = float(np.interp(tested, curve.further, curve.total))
    return Fact(
        key="cost_on_ship_date",
        label="Expected cost on the ship date",
        value=cost,
        text=words.number(cost, 3),
        note=f"after {more_text(to_ship, data)}{until(to_ship, data)}",
    )


def _question(analysis: Analysis, assumed: dict[str, object]) -> Result:
    missing = [each for each in VIEW.settings if each.name in assumed]
    values = [
        f"{each.label.lower()} {each.describe(analysis[each])} {each.unit_for(analysis.data)}".strip()
        for each in missing
    ]
    return Result(
        "What do testing and fixes cost?",
        f"The costs show when it is cheapest to ship. Any currency will do. Example values: {'; '.join(values)}.",
        offers=(Offer("Start from these", assumed),),
    )


def _beside_goal(analysis: Analysis) -> tuple[Notice, ...]:
    text = "This view ignores your release goal and criteria. The decision says whether the release can ship."
    return (Notice(text, "neutral", "decision"),) if users_goal(analysis) or has_criteria(analysis) else ()


def _chart(curve: CostCurve, unit: str, to_ship: float) -> Chart:
    is_inside = 0 < curve.best < len(curve.further) - 1
    least = [ReferenceLine("x", float(curve.further[curve.best]), "Least cost")] if is_inside else []
    ship = [ReferenceLine("x", to_ship, "Ship")] if to_ship <= curve.further[-1] else []
    parts = (
        Series(title, curve.further, getattr(curve, key), nth_style(at))
        for at, (key, title) in enumerate(_PARTS.items(), 1)
    )
    return Chart(
        "cost",
        "Cost against the time of release",
        Axis(f"Further testing ({words.plural(unit)})"),
        Axis("Expected cost from now on"),
        (Series("Total", curve.further, curve.total, ACCENT), *parts),
        rules=(*least, *ship),
    )


VIEW: View = View(
    "release-cost",
    "query",
    "Cost",
    "The release time at which testing and fixes together cost least.",
    build,
    settings=(TESTING, BEFORE, AFTER, LIFE),
    manual="methods/decision.md#the-release-time-of-least-cost",
    needs=ENOUGH,
    suits=has_enough,
)
