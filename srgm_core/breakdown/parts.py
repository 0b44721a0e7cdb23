"""The figures of each part of the reports. A part's rate and forecast are its present share of the whole's."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Mask
from ..data import FailureData
from ..fixing.ledger import closings
from ..forecasting.counts import Forecast, count_quantiles
from ..forecasting.outlook import outlook
from ..forecasting.plan import Plan
from ..periods import up_to_a_year
from .shares import Stretches


@dataclass(frozen=True)
class Part:
    """`rate` is the failures per unit of time now: the median, then a range. `open` is None without closing dates."""

    failures: int
    open: int | None
    trend: str | None
    rate: tuple[float, ...]
    forecast: Forecast


def parts(data: FailureData, members: list[Mask], horizon: float, level: float, plan: Plan) -> list[Part]:
    """First the whole, with each report once, then each part. `members` says which failures are in each."""
    futures, closed, stretches = outlook(data), closings(data), Stretches.of(data, members)
    rates, expected = futures.intensity(0.0), futures.failures(plan.tested(horizon))
    points = (0.5, (1 - level) / 2, (1 + level) / 2)

    def part(inside: Mask, share: Array | float, trend: str | None) -> Part:
        return Part(
            int(inside.sum()),
            None if closed is None else int(np.isinf(closed[inside]).sum()),
            trend,
            tuple(futures.quantiles(rates * share, points).tolist()),
            Forecast(horizon, level, *count_quantiles(futures, expected * share, points).tolist()),
        )

    rng = np.random.default_rng(0)
    shares = (rng.beta(first, second, len(rates)) for first, second in zip(*stretches.shares(), strict=True))
    whole = part(np.ones(data.n_failures, dtype=bool), 1.0, None)
    # In a tracker that has run for years, nearly every part was once new, which says nothing of it now.
    trends = Stretches.of(data, members, since=data.end - up_to_a_year(data)).trends(1 - level)
    return [whole, *map(part, members, shares, trends)]
