"""The measures of the SFRAT book's chapter 7."""

import math
from collections.abc import Sequence

import numpy as np

from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import dispersion_of, fitted_data
from srgm_core.stats.models import MODELS

# Chosen: log-likelihoods this close, and curves within this share of each other, differ only by the search's precision.
_SAME_CURVE = 1e-3


def training_part(data: FailureData, holdout: float) -> FailureData | None:
    """The first floor((1 - holdout) n) failures or intervals, if they hold a failure."""
    if not 0 < holdout < 1:
        raise ValueError(f"holdout must be above 0 and below 1, not {holdout}.")
    kept = min(math.floor(len(data.times) * (1 - holdout) + 1e-9), len(data.times) - 1)
    return data.subset(1, kept) if data.counts[:kept].any() else None


def measures(fit: Fit, trained: Fit | None) -> dict[str, float]:
    """Compute a fit's information criteria and errors.

    `trained` is the same model fitted to `training_part`. A measure that doesn't exist is NaN.
    """
    data, size, k = fit.data, len(fitted_data(fit).times), fit.n_params
    errors = fit.mean(data.times) - data.cumulative
    sse = float(errors @ errors)
    found = {
        "loglik": fit.loglik,
        "aic": fit.aic,
        "aicc": fit.aic + 2 * k * (k + 1) / (size - k - 1) if size > k + 1 else math.nan,
        "bic": k * math.log(size) - 2 * fit.loglik,
        "sse": sse,
        "mse": sse / len(errors),
        "rmse": math.sqrt(sse / len(errors)),
    }
    if trained is None:
        return found | dict.fromkeys(("psse", "psse_sfrat", "prr", "pp"), math.nan)
    hidden = slice(len(trained.data.times), None)
    predicted, seen = trained.mean(data.times[hidden]), data.cumulative[hidden]
    with np.errstate(all="ignore"):
        return found | {
            "psse": float(((predicted - seen) ** 2).sum()),
            "psse_sfrat": float((errors[hidden] ** 2).sum()),
            "prr": float(((1 - seen / predicted) ** 2).sum()),
            "pp": float(((predicted / seen - 1) ** 2).sum()),
        }


def qaic(fit: Fit) -> float:
    """AIC, with the likelihood discounted by as much as the failures come in bursts. Without bursts it is AIC."""
    return 2 * fit.n_params - 2 * fit.loglik / dispersion_of(fit).ratio


def twins(fits: Sequence[Fit]) -> dict[Fit, Fit]:
    """Each fit whose curve is another's, with the one that stands for both: the simplest, and not at a limit."""
    places = {name: place for place, name in enumerate(MODELS)}
    usable = [fit for fit in fits if fit.status != "failed"]
    firsts: list[Fit] = []
    found = {}
    for fit in sorted(usable, key=lambda fit: (fit.n_params, fit.status != "ok", places[fit.model])):
        if first := next((other for other in firsts if _is_same_curve(fit, other)), None):
            found[fit] = first
        else:
            firsts.append(fit)
    return found


def _is_same_curve(fit: Fit, other: Fit) -> bool:
    if fit.likelihood != other.likelihood or abs(fit.loglik - other.loglik) > _SAME_CURVE:
        return False
    times = np.linspace(0, fit.data.end, 9)[1:]
    return np.allclose(fit.mean(times), other.mean(times), rtol=_SAME_CURVE)


def comparable(fits: Sequence[Fit]) -> list[Fit]:
    """The fits that an information criterion can rank, best first: those of the data as given, if there are any.

    Models that come to the same curve count once.
    """
    repeats = twins(fits)
    usable = [fit for fit in fits if fit.status != "failed" and fit not in repeats]
    return sorted([fit for fit in usable if fit.likelihood != "spread"] or usable, key=lambda fit: round(qaic(fit), 4))


def akaike_weights(fits: Sequence[Fit]) -> dict[str, float]:
    """Each comparable model's share of the evidence. Of models with the same curve, one has it all."""
    ranked = comparable(fits)
    support = {fit.model: math.exp(min(qaic(ranked[0]) - qaic(fit), 1) / 2) for fit in ranked}
    repeats = {fit.model: 0.0 for fit, first in twins(fits).items() if first in ranked}
    return repeats | {model: value / sum(support.values()) for model, value in support.items()}
