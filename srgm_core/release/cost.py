"""The release time of least cost, after Okumoto and Goel (1980), on the combined forecast."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.stats.forecast.predictive import PredictiveSample

# Chosen: the times that are tried, and that are drawn.
_POINTS = 50
# Chosen: the worst paths are left out of the means. No backtest bears them out, and a handful would swamp the rest.
_COUNTED = 0.99


@dataclass(frozen=True)
class Costs:
    """The costs per unit of test time, per fix before release, and per fix after it."""

    testing: float
    fix_before: float
    fix_after: float


@dataclass(frozen=True)
class CostCurve:
    """The expected costs from now on, for each amount of `further` testing."""

    further: Array
    testing: Array
    fixes_before: Array
    fixes_after: Array

    @property
    def total(self) -> Array:
        return self.testing + self.fixes_before + self.fixes_after

    @property
    def best(self) -> int:
        return int(self.total.argmin())


def cost_curve(paths: PredictiveSample, costs: Costs, life: float) -> CostCurve:
    """Find the expected costs. The software is in use for `life` after its release, whenever that is."""
    in_all = paths.failures(paths.reach + life)
    weight = paths.weight * (in_all <= paths.quantile(in_all, _COUNTED))
    weight /= weight.sum()

    def at(further: Array) -> CostCurve:
        before = np.array([weight @ paths.failures(time) for time in further])
        after = np.array([weight @ paths.failures(life, time) for time in further])
        return CostCurve(further, costs.testing * further, costs.fix_before * before, costs.fix_after * after)

    # Testing that alone costs more than shipping now can't be the cheapest.
    longest = min(at(np.zeros(1)).total[0] / costs.testing, paths.reach)
    rough = at(np.append(0, np.geomspace(1e-4, 1, _POINTS) * longest))
    best = rough.further[rough.best]
    shown = np.linspace(0, min(2.5 * best or paths.reach / 2, paths.reach), _POINTS)
    return at(np.union1d(shown, np.minimum(best * np.linspace(0.8, 1.2, 21), paths.reach)))
