"""The release time of least cost."""

import numpy as np

from ... import words
from ...analysis import Analysis
from ...output import Axis, Chart, Column, Fact, Notice, Result, Rule, Series, Table
from ...output.style import ACCENT, nth_style
from ...release.cost import CostCurve, Costs, cost_curve
from ...release.decision import outlook_at_full_pace
from ...settings import Number
from ..parts.common import cautions, require_enough
from ..view import View
from .forecast import beyond_backtests

TESTING = Number(
    "test-cost",
    "Cost of testing",
    "What one unit of test time costs, in any currency, delay included.",
    default=lambda data: float(f"{data.n_failures / data.end / 2:.1g}"),
    above=0,
    unit="per {unit}",
)
BEFORE = Number(
    "fix-cost", "Cost of a fix before release", "What a failure found in testing costs.", default=1.0, least=0
)
AFTER = Number(
    "field-cost", "Cost of a fix after release", "What a failure in use costs, damage included.", default=20.0, above=0
)
LIFE = Number(
    "service-life",
    "Use after release",
    "How much use the release will see, counted in test time.",
    default=lambda data: float(f"{2 * data.end:.1g}"),
    above=0,
    unit="{units}",
)

_PARTS = {"testing": "Testing", "fixes_before": "Fixes before release", "fixes_after": "Fixes after release"}


def build(analysis: Analysis) -> Result:
    data = analysis.data
    require_enough(data)
    curve = cost_curve(
        outlook_at_full_pace(data), Costs(analysis[TESTING], analysis[BEFORE], analysis[AFTER]), analysis[LIFE]
    )
    best, cheapest, now = float(f"{curve.further[curve.best]:.3g}"), curve.total[curve.best], curve.total[0]
    unset = [each.label.lower() for each in VIEW.settings if not analysis.is_set(each)]
    notices = (
        [Notice(f"These are stand-ins until you give your own: {words.listed(unset)}.", "neutral")] if unset else []
    )
    day = f"until {words.date(data.calendar.date(data.end + best))}" if data.calendar else ""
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
    rows = np.unique([0, curve.best, *range(0, len(curve.further), 16)])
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
    return Result(
        f"It is cheapest to ship after {words.duration(best, data.unit)} more."
        if best
        else "It is cheapest to ship now.",
        "Testing pays while it costs less than the failures in use that it prevents. Costs are the forecast's means.",
        notices=(*notices, *cautions(data), *beyond_backtests(data, best)),
        facts=facts,
        blocks=(_chart(curve, data.unit), table),
    )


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
        rules=(Rule("x", float(curve.further[curve.best]), "Least cost"),) if curve.best else (),
    )


VIEW: View = View(
    "release-cost",
    "query",
    "Cost",
    "The release time at which testing and fixes together cost least.",
    build,
    settings=(TESTING, BEFORE, AFTER, LIFE),
)
