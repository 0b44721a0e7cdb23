"""Fits one model to one data set."""

import math
from dataclasses import fields, replace
from typing import Literal, get_args

import numpy as np
from scipy.special import gammaln

from srgm_core.common import words
from srgm_core.common.fit_reasons import (
    AT_EDGE,
    FITTED,
    NEEDS_COUNTS,
    NO_LIKELIHOOD,
    REPEATS,
    SPIKE,
    SPREAD,
    tends_to,
    too_few,
)
from srgm_core.data.checks import require_failure_data
from srgm_core.data.failures import FailureData
from srgm_core.stats.models import MODELS, Model
from srgm_core.stats.models.nhpp import NHPP
from srgm_core.stats.models.rows import StackedData

from .batch import MOST_FAULTS_PER_FAILURE, Fits
from .curves import Curves
from .objective import Method
from .result import Fit
from .search import search

# Chosen: a log-likelihood this close to that of a curve through every count is on its way there.
_SATURATED = 0.25


def fit(data: FailureData, model: str, *, method: Method = "mle", **options: float) -> Fit:
    """Fit a growth model by maximum likelihood or least squares.

    Parameters
    ----------
    data : FailureData
        The failures.
    model : str
        A name from docs/models.md, such as "goel-okumoto", "weibull" or "geometric".
    method : {"mle", "least-squares"}, default "mle"
        How to fit it.
    **options
        `classes` for "hyperexponential", and `p` for "imperfect-debugging".

    Returns
    -------
    Fit
        Look at its `status`: data that the model can't use gives "failed", and no error.

    Examples
    --------
    >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
    >>> {name: float(f"{value:.3g}") for name, value in fit.params.items()}
    {'a': 34.8, 'b': 0.00441}
    """
    require_failure_data(data)
    declared = _declared(model, options)
    if method not in FITTED:
        raise ValueError(f"method must be {words.listed(get_args(Method), 'or')}, not {method!r}.")
    spread = declared.needs == "times" and data.kind == "counts"
    notes: tuple[str, ...] = (SPREAD,) if spread else ()
    likelihood: Literal["times", "counts", "spread"] = "spread" if spread else data.kind
    failed = Fit(model, "failed", "", {}, math.nan, declared.n_params, likelihood, method, notes, data, declared, None)
    if obstacle := _obstacle(declared, data):
        return replace(failed, reason=obstacle)

    rows = StackedData.of([data.spread() if spread else data])
    with np.errstate(all="ignore"):
        (curves,), (value,) = search(declared, rows, method)
        loglik = rows.constant[0] + (value if method == "mle" else _likelihood(curves, rows))
        params = _params(curves)
    if not math.isfinite(value):
        return replace(failed, reason=NO_LIKELIHOOD)
    status, reason = _status(declared, curves, method)
    if status == "ok" and _is_spike(declared, rows, loglik):
        status, reason = "limit", SPIKE
    notes += (REPEATS,) if params.get("N0", math.inf) < data.n_failures * (1 - 1e-9) else ()
    batch = Fits.of(declared, [curves], rows)
    return replace(
        failed, status=status, reason=reason, params=params, loglik=float(loglik), notes=notes, _curves=batch
    )


def _declared(name: str, options: dict[str, float]) -> Model:
    if name not in MODELS:
        raise ValueError(f"There is no model {name!r}. Choose from {words.listed(MODELS)}.")
    if not options:
        return MODELS[name]
    if unknown := set(options) - {option.name for option in fields(MODELS[name])}:
        raise ValueError(f"The model {name} has no option {unknown.pop()!r}.")
    return replace(MODELS[name], **options)


def _obstacle(model: Model, data: FailureData) -> str:
    if not data.n_failures:
        return too_few(model.n_params, 0, "failure")
    if model.needs == "counts" and data.kind == "times":
        return NEEDS_COUNTS
    rows, noun = len(data.times), "failure" if data.kind == "times" else "interval"
    if rows < model.n_params:
        return too_few(model.n_params, rows, noun)
    return ""


def _likelihood(curves: Curves, rows: StackedData) -> float:
    """The log-likelihood at a scale that is not the most likely one."""
    best, scale = curves.model.profile(rows, *curves.theta)
    ratio = curves.scale[..., 0] / scale
    return float((best + rows.n[..., 0] * (np.log(ratio) - ratio + 1)).item())


def _params(curves: Curves) -> dict[str, float]:
    values = curves.model.report(curves.end, *curves.arguments)
    params = {name: float(value.item()) for name, value in zip(curves.model.parameters, values, strict=False)}
    if curves.on_edge[0]:
        huge = (name for name in ("a", "N0") if params.get(name, 0) > MOST_FAULTS_PER_FAILURE * curves.n.item())
        params |= dict.fromkeys(huge, math.inf)
    return params


def _is_spike(model: Model, rows: StackedData, loglik: float) -> bool:
    """Whether the curve tends to a jump.

    A Poisson model expects something everywhere, so it can only approach failures that are all in one place.
    """
    if not isinstance(model, NHPP):
        return False
    if not rows.grouped:
        return len(model.shapes) > 1 and rows.t[0, 0, 0] == rows.t[0, 0, -2]
    busy = rows.count[rows.count > 0]
    if len(busy) > len(model.shapes) or len(busy) == rows.count.size:
        return False
    return bool(loglik > (busy * np.log(busy) - busy - gammaln(busy + 1)).sum() - _SATURATED)


def _status(declared: Model, curves: Curves, method: Method) -> tuple[Literal["ok", "limit"], str]:
    if curves.model is not declared:
        return "limit", tends_to(curves.model.name, curves.model.title)
    return ("limit", AT_EDGE) if curves.on_edge[0] else ("ok", FITTED[method])
