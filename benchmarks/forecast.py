"""Backtests the forecast and the decision on real projects, cross-validated by project, beside two other methods.

The projects are dealt into folds, and each fold is judged with constants that were learned from the others.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import astuple
from functools import partial

import numpy as np
import pandas as pd
from histories import EFFORT, Case, ProjectHistory, all_series, arguments, by_family, cases
from learn_forecast import learn, tested
from scipy.stats import poisson

import srgm_core as srgm
from srgm_core.common.cache import cached
from srgm_core.release.standing import standing_in
from srgm_core.stats.forecast.backtest import Backtest
from srgm_core.stats.forecast.counts import forecast_from
from srgm_core.stats.forecast.parameters import LEARNED, Hyperparameters
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.models import PRESETS
from srgm_core.stats.poisson import poisson_forecast

LEVEL, RECENT = 0.9, 0.2
Method = Callable[[Case], tuple[float, ...]]
Row = dict[str, str | float]


def combined(constants: Hyperparameters, case: Case) -> tuple[float, ...]:
    return astuple(forecast_from(predictive_sample(case.past, constants), tested(case), LEVEL))[2:]


def lowest_aic(case: Case) -> tuple[float, ...]:
    """SFRAT's method: the best of its five models, with a Poisson range."""
    return poisson_forecast(_best_fit(case.past).expected_failures(case.duration), LEVEL)


def recent_rate(case: Case) -> tuple[float, ...]:
    """The rate of the last fifth goes on, with a Poisson range."""
    past = case.past
    before = np.interp((1 - RECENT) * past.end, np.append(0, past.times), np.append(0, past.cumulative))
    return poisson_forecast(float(past.n_failures - before) * case.duration / (RECENT * past.end), LEVEL)


@cached
def _best_fit(past: srgm.FailureData) -> srgm.Fit:
    fits = [srgm.fit(past.spread(), name) for name in PRESETS["sfrat"]]
    return min((fit for fit in fits if fit.status != "failed"), key=lambda fit: fit.aic)


def forecasts(series: list[ProjectHistory], method: Method) -> Iterator[Row]:
    for case in (case for each in series for case in cases(each)):
        record = Backtest(*np.array([[case.came, *method(case)]], dtype=float).T)
        yield {
            "family": case.series.family,
            "project": case.series.project,
            "error": record.log_error,
            "score": record.interval_score(LEVEL),
            "held": record.held,
            "too low": float(case.came > record.high[0]),
            "held a length ahead": record.held if case.reach == 1 else np.nan,
        }


def verdicts(series: list[ProjectHistory], constants: Hyperparameters) -> Iterator[Row]:
    """The tightest goal met is broken where the next fifth brings a count that the goal makes under 5% likely."""
    for case in (case for each in series if each.family != EFFORT for case in cases(each, (0.5, 0.8), (0.2,))):
        allowed = standing_in(predictive_sample(case.past, constants), LEVEL).shown * case.duration
        yield {
            "family": case.series.family,
            "project": case.series.project,
            "broken": float(case.came > poisson.ppf(0.95, allowed)),
            "slack": np.log1p(allowed) - np.log1p(case.came),
        }


def folds(series: list[ProjectHistory], count: int) -> Iterator[tuple[list[ProjectHistory], Hyperparameters]]:
    """A project's series stay together, whatever their family."""
    if not count:
        yield series, LEARNED
    projects = list(np.random.default_rng(0).permutation(sorted({each.project for each in series})))
    for fold in range(count):
        held_out = set(projects[fold::count])
        constants = learn([each for each in series if each.project not in held_out])
        yield [each for each in series if each.project in held_out], constants


def show(title: str, rows: list[Row]) -> None:
    families = by_family(pd.DataFrame(rows))
    families.loc["all but effort"] = families.drop(EFFORT, errors="ignore").mean()
    print(f"\n{title}: {len(rows):,} cases, {time.process_time():.0f} s of CPU so far")
    print(families.round(3).to_string(), flush=True)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--folds", type=int, default=5, help="0 judges the shipped constants")
    parser.add_argument("--alone", action="store_true", help="leave out the other methods")
    given = parser.parse_args()
    series = list(all_series(given))
    judged = list(folds(series, given.folds))
    show("Combined", [row for part, constants in judged for row in forecasts(part, partial(combined, constants))])
    show("The tightest goal met", [row for part, constants in judged for row in verdicts(part, constants)])
    if not given.alone:
        show("The recent rate goes on", list(forecasts(series, recent_rate)))
        show("Lowest AIC of SFRAT's five", list(forecasts(series, lowest_aic)))


if __name__ == "__main__":
    main()
