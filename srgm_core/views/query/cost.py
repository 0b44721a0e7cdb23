"""The release time of least cost."""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.settings import Number
from srgm_core.common import words
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Table
from srgm_core.output.style import ACCENT, nth_style
from srgm_core.release.cost import CostCurve, Costs, cost_curve
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import beyond_backtests, rough_estimates
from srgm_core.views.shared.common import ENOUGH, ask, defaults_in_use, has_enough, require_enough
from srgm_core.views.shared.rates import two_digits, until, wait_text
from srgm_core.views.view import View

TESTING = Number(
    "test-cost",
    "Cost of testing",
    "What one unit of test time costs, in any currency, delay included.",
    default=lambda data: words.rounded(data.n_failures / data.end / 2, 1),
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
    day = "or more" if still_pays else "" if data.effort else until(best, data).removeprefix(", ")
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
            note="all of it fixes after release",
        ),
    )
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
        answer = f"Testing pays for at least {wait_text(paths.reach, data)} more, as far as can be foreseen."
    else:
        answer = (
            f"It is cheapest to ship after {wait_text(best, data)} more." if best else "It is cheapest to ship now."
        )
    explanation = "Testing pays while it costs less than the failures in use that it prevents."
    explanation += " Times are at the median effort." if data.effort else ""
    return Result(
        answer,
        f"{explanation} Costs are the forecast's means, so they include the risk that the rate rises.",
        notices=(*_beside_goal(analysis), *rough_estimates(data), *beyond_backtests(data, best + analysis[LIFE])),
        facts=facts,
        blocks=(_chart(curve, data.unit), table),
    )


def _question(analysis: Analysis, assumed: dict[str, object]) -> Result:
    missing = [each for each in VIEW.settings if each.name in assumed]
    values = [
        f"{each.label.lower()} {each.describe(analysis[each])} {each.unit_for(analysis.data)}".strip()
        for each in missing
    ]
    return Result(
        "Give your costs to see when it is cheapest to ship.",
        f"Any currency will do, as only the ratios matter. To try it out, start from these: {'; '.join(values)}.",
        offers=(Offer("Start from these", assumed),),
    )


def _beside_goal(analysis: Analysis) -> tuple[Notice, ...]:
    text = "This weighs costs alone. Whether your release goal is met by then is the decision's question."
    return (Notice(text, "neutral", "decision"),) if users_goal(analysis) else ()


def _chart(curve: CostCurve, unit: str) -> Chart:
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
        rules=(ReferenceLine("x", float(curve.further[curve.best]), "Least cost"),)
        if 0 < curve.best < len(curve.further) - 1
        else (),
    )


VIEW: View = View(
    "release-cost",
    "query",
    "Cost",
    "The release time at which testing and fixes together cost least.",
    build,
    settings=(TESTING, BEFORE, AFTER, LIFE),
    needs=ENOUGH,
    suits=has_enough,
)
