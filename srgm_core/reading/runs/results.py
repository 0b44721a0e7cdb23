"""Test results as arrays, before and after they are grouped into runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from srgm_core.common.arrays import Array, Ints

# From the best to the worst. A skipped test has no result.
PASSED, FLAKY, FAILED = range(3)
LONGEST_NAME = 300


class NamedTest(NamedTuple):
    name: str
    suite: str

    @classmethod
    def of(cls, classname: str, name: str, suite: str) -> "NamedTest":
        """Name a test by its class and its own name. Zephyr and Jest repeat the class in the name."""
        is_repeated = not classname or name == classname or name.startswith((f"{classname}.", f"{classname} "))
        whole = " ".join((name if is_repeated else ".".join(filter(None, [classname, name]))).split())
        return cls(whole[-LONGEST_NAME:] or "A test without a name", " ".join(suite.split())[-LONGEST_NAME:])


@dataclass(frozen=True, eq=False)
class CaseResults:
    """Result i is the `outcome[i]` of the test `test[i]` in `batch[i]`, which numbers a file, a row or a run.

    Only the tests that have failed are `named`.
    """

    batch: Ints
    test: Ints
    outcome: Ints
    named: Mapping[int, NamedTest]

    @property
    def n_tests(self) -> int:
        return int(self.test.max(initial=0)) + 1

    def merged(self, places: Ints) -> "CaseResults":
        """Move the results of batch k to `places[k]`, or drop them where that is -1. A test keeps its worst there."""
        batch, size = places[self.batch], self.n_tests
        keys = np.sort(((batch * size + self.test) * (FAILED + 1) + self.outcome)[batch >= 0])
        pairs, outcome = np.divmod(keys, FAILED + 1)
        is_worst = np.diff(pairs, append=-1) != 0
        batch, test = np.divmod(pairs[is_worst], size)
        return replace(self, batch=batch, test=test, outcome=outcome[is_worst])


@dataclass(frozen=True, eq=False)
class JUnitFiles:
    """All that is kept of JUnit files: each one's path, its timestamp as written, its duration and its results."""

    paths: Sequence[str]
    timestamps: Sequence[str]
    seconds: Array
    results: CaseResults
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class RunLog:
    """Runs, with their results. `started` is in seconds since 1970; it and `hours` are NaN where they are unknown.

    Unless it `lists_passes`, the results are only the failures.
    """

    names: Sequence[str]
    started: Array
    hours: Array
    results: CaseResults
    lists_passes: bool = True

    @property
    def sizes(self) -> Ints:
        """The results in each run."""
        return np.bincount(self.results.batch, minlength=len(self.names))

    def started_texts(self, unit: Literal["D", "m"]) -> NDArray[np.str_]:
        """When each run started, to the day or the minute. It is empty where that is unknown."""
        moments = np.nan_to_num(self.started).astype(np.int64).astype("datetime64[s]")
        return np.where(np.isnan(self.started), "", np.char.replace(np.datetime_as_string(moments, unit), "T", " "))

    def select(self, runs: Ints) -> "RunLog":
        """Keep these runs, in this order."""
        if np.array_equal(runs, np.arange(len(self.names))):
            return self
        places = np.full(len(self.names), -1)
        places[runs] = np.arange(len(runs))
        names = [self.names[run] for run in runs.tolist()]
        return RunLog(names, self.started[runs], self.hours[runs], self.results.merged(places), self.lists_passes)


def earliest(started: Array, runs: Ints) -> Array:
    """The earliest known start among the parts of each run. Part k belongs to `runs[k]`."""
    first = np.full(int(runs.max()) + 1, np.nan)
    np.fmin.at(first, runs, started)
    return first


def shared_folder(paths: Sequence[str]) -> str:
    """The folders that all these paths start with, each with its slash."""
    pairs = zip(min(paths).split("/")[:-1], max(paths).split("/")[:-1], strict=False)
    return "".join(f"{name}/" for name, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
