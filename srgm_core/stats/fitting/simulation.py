"""Test histories drawn from a fitted model, and the model fitted to them again."""

from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.failures import FailureData
from srgm_core.stats.models.rows import StackedData
from srgm_core.stats.models.stepped import SteppedRate

from .curves import Curves
from .objective import Objective
from .result import Fit, curves_of, fitted_data, model_of
from .search import search_box

_INVERSE_POINTS = 4000


def simulate(
    fit: Fit, size: int, rng: np.random.Generator, failures: int | None = None, burst: float = 1.0
) -> list[FailureData]:
    """Simulate tests as long as the fitted one, in the form that the model took. Any without a failure is left out.

    With `failures`, failure times follow the same shape of curve, but one that expects about so many. Counts vary
    `burst` times as much as their mean.
    """
    data, (curves,) = fit.data, curves_of(fit).groups
    with np.errstate(all="ignore"):
        if fit.likelihood == "counts":
            all_counts = _counts(curves, data, size, rng, burst)
            return [FailureData("counts", data.times, counts, data.end) for counts in all_counts if counts.any()]
        if failures:
            curves = enlarged(curves, failures / curves.n.item())
        draw = _stepped_times if isinstance(curves.model, SteppedRate) else _poisson_times
        return [timed(times[times <= 1] * data.end, data.end) for times in draw(curves, size, rng) if times[0] <= 1]


def enlarged(curves: Curves, factor: float) -> Curves:
    """The same shapes of curve, with so many times the failure times."""
    growth = factor ** getattr(curves.model, "time_power", 1)
    return replace(curves, scale=curves.scale * growth, n=curves.n * factor)


def timed(times: Array, end: float) -> FailureData:
    """Failure times that are known to be valid, without the cost of checking them."""
    return FailureData("times", times, np.ones(len(times), dtype=np.int64), end)


def _draws(curves: Curves, size: int, rng: np.random.Generator) -> Array:
    """Unit exponentials: more for each test than it is at all likely to use."""
    n = curves.n.item()
    return rng.standard_exponential((size, int(n + 7 * np.sqrt(n) + 10)))


def _poisson_times(curves: Curves, size: int, rng: np.random.Generator) -> Array:
    grid = np.union1d(np.geomspace(1e-12, 1, _INVERSE_POINTS), np.linspace(1e-12, 1, _INVERSE_POINTS))
    means = curves.model.mean(grid, *curves.arguments).ravel()
    return np.asarray(np.interp(_draws(curves, size, rng).cumsum(axis=1), means, grid, right=np.inf))


def _stepped_times(curves: Curves, size: int, rng: np.random.Generator) -> Array:
    assert isinstance(curves.model, SteppedRate)
    draws = _draws(curves, size, rng)
    waits = curves.model.wait(draws / curves.scale, np.arange(draws.shape[1]) / curves.n, curves.n, *curves.theta)
    return np.asarray(waits[0].cumsum(axis=1))


def _counts(curves: Curves, data: FailureData, size: int, rng: np.random.Generator, burst: float) -> Ints:
    def draw(means: Array) -> Ints:
        return rng.poisson(rng.gamma(means / (burst - 1), burst - 1) if burst > 1 else means)

    rows = StackedData.of([data])
    if not isinstance(curves.model, SteppedRate):
        return draw(np.tile((curves.scale * curves.model.terms(rows, *curves.theta)[1]).ravel(), (size, 1)))
    counts, found = np.zeros((size, len(data.times)), dtype=np.int64), np.zeros((1, size, 1))
    for row in range(len(data.times)):
        one = replace(rows, t=rows.t[..., [row]], width=rows.width[..., [row]], found=found / rows.n)
        counts[:, row] = draw((curves.scale * curves.model.terms(one, *curves.theta)[1]).ravel())
        found = found + counts[:, row, None]
    return counts


def refit(fit: Fit, sets: list[FailureData]) -> tuple[Curves, StackedData]:
    """Fit the same model to each set. One that tends to a limit ends on the edge of the search, which stands for it."""
    model, rows = model_of(fit), StackedData.of(sets)
    with np.errstate(all="ignore"):
        near = own_optimum(fit).point[0]
        curves, value, _ = search_box(Objective(model, fit.method, rows), near)
    return curves.only(np.isfinite(value)), rows


def own_optimum(fit: Fit) -> Curves:
    """The best curve of the model itself, even where the fit's answers come from a limit."""
    (curves,) = curves_of(fit).groups
    if curves.model is model_of(fit):
        return curves
    with np.errstate(all="ignore"):
        return search_box(Objective(model_of(fit), fit.method, StackedData.of([fitted_data(fit)]).condensed))[0]


def refit_cost(fit: Fit, rows: int) -> int:
    """About how much work one refit to so many rows is, for keeping repeated refits within bounds."""
    return rows * max(fit.n_params - 1, 2) ** 2 * (1 if fit.method == "mle" else 8)
