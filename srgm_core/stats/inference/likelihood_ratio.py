"""Likelihood-ratio tests between a model and a special case of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import dispersion_of, model_of

from .measures import twins


@dataclass(frozen=True)
class RatioTest:
    simple: Fit
    general: Fit
    on_boundary: bool

    @property
    def statistic(self) -> float:
        gain = 2 * (self.general.loglik - self.simple.loglik)
        return gain if gain > 1e-4 else 0.0

    @property
    def p_value(self) -> float:
        """The test's p-value.

        On a boundary, half of all data sets put the general model's optimum at the simple one (Chernoff, 1954).
        """
        if not self.statistic:
            return 1.0
        return dispersion_of(self.general).tail(math.sqrt(self.statistic)) * (1 if self.on_boundary else 2)


def ratio_tests(fits: Sequence[Fit]) -> list[RatioTest]:
    """Every nested pair that shares a likelihood. Each differs by one parameter."""
    by_name = {fit.model: fit for fit in fits if fit.status != "failed" and fit.method == "mle"}
    repeats = {fit for fit, first in twins(fits).items() if model_of(fit).nests == model_of(first).nests}
    return [
        RatioTest(by_name[name], general, where == "boundary")
        for general in by_name.values()
        if general not in repeats
        for name, where in model_of(general).nests.items()
        if name in by_name and by_name[name].likelihood == general.likelihood
    ]
