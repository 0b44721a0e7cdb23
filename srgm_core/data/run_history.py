"""What a series of automated test runs shows of each test that has failed."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Ints, Texts

SUITE = "Suite"
# Chosen, as is usual for this rule.
CREDIBLE = 0.95


@dataclass(frozen=True, eq=False)
class RunHistory:
    """The tests that have failed in `n_runs` runs. Each array has an entry for each such test.

    A test failed in `failures` runs, and in `flaky` of them it passed on a retry. Its last failure was `runs_ago` runs
    before the latest, in the run that `last_runs` names, on the day in `last_days` if that is known. It ran
    `tries` times up to and including that one.

    Unless the file `lists_passes`, a test is taken to have passed in every run that doesn't list it as failed. With
    `once_per_run`, the data counts all of a run's failures as one.
    """

    n_runs: int
    tests: Texts
    suites: Texts
    failures: Ints
    flaky: Ints
    tries: Ints
    runs_ago: Ints
    last_runs: Texts
    last_days: Texts
    passes_since: Ints
    lists_passes: bool
    once_per_run: bool

    @property
    def passes_needed(self) -> Ints:
        """The passes in a row that each test would reach with a chance of at most 5%, if nothing had been fixed.

        That is the least n with (1 - p)^n ≤ 1 - `CREDIBLE`. The chance p of failing is failures / (tries + 1): the
        tries end with a failure, so their plain share would overstate it.
        """
        chance = self.failures / (self.tries + 1)
        return np.asarray(np.ceil(np.log1p(-CREDIBLE) / np.log1p(-chance) - 1e-9), dtype=np.int64)
