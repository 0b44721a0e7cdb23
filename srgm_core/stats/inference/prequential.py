"""Each later failure or interval, predicted from those before it. Abdel-Ghaly, Chan and Littlewood (1986)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, pdtr, xlogy

from srgm_core.common.arrays import Array
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.batch import Fits, fit_many
from srgm_core.stats.fitting.result import fitted_data, model_of
from srgm_core.stats.fitting.simulation import refit_cost
from srgm_core.stats.models.rows import StackedData

# Chosen, to bound the time taken.
_MOST_REFITS = 70
_BUDGET = 90_000


@dataclass(frozen=True)
class Prequential:
    """A model's record of one-step-ahead predictions.

    `score` is minus the log of the prequential likelihood. `u` holds each outcome's place in its prediction.
    """

    score: float
    u: Array

    @property
    def y(self) -> Array:
        """The y-plot's values, which are uniform in order where the errors have no trend."""
        sums = np.cumsum(-np.log1p(-np.minimum(self.u, 1 - 1e-12)))
        return np.asarray(sums / max(sums[-1], 1e-300))


def distance_from_uniform(values: Array) -> float:
    ranks = np.arange(1, len(values) + 1) / len(values)
    return float(max((ranks - np.sort(values)).max(), (np.sort(values) - ranks).max() + ranks[0]))


def prequential(fit: Fit) -> Prequential | None:
    """Predict each row of the data's second half from those before it. A large set is refitted every so many rows."""
    data, size = fit.data, len(fit.data.times)
    first = max(size // 2, fit.n_params + 1, int(np.argmax(data.counts > 0)) + 1)
    if fit.status == "failed" or first >= size:
        return None
    refits = min(size - first, _MOST_REFITS, max(1, _BUDGET // refit_cost(fit, len(fitted_data(fit).times))))
    origins = np.unique(np.linspace(first, size, refits, endpoint=False).astype(int))
    known = [data.subset(1, origin) for origin in origins.tolist()]
    fits = fit_many(
        model_of(fit), [part.spread() if fit.likelihood == "spread" else part for part in known], fit.method
    )
    later = np.arange(first, size)
    chosen = np.searchsorted(origins, later, side="right") - 1, later
    with np.errstate(all="ignore"):
        if data.kind == "times":
            log_rate, exposure = (each[chosen] for each in fits.rates(StackedData.of([data])))
            logs, u = log_rate - exposure, -np.expm1(-exposure)
        else:
            mean, seen = np.maximum(_expected_counts(fit, fits)[chosen], 0), data.counts[later]
            logs = xlogy(seen, mean) - mean - gammaln(seen + 1)
            u = pdtr(seen, mean) - np.exp(logs) / 2
    return Prequential(float(-np.where(np.isnan(logs), -np.inf, logs).sum()), np.nan_to_num(u))


def _expected_counts(fit: Fit, fits: Fits) -> Array:
    if fit.likelihood == "spread":
        return np.diff(fits.mean(fit.data.times), axis=1, prepend=0)
    return fits.rates(StackedData.of([fit.data]))[1]
