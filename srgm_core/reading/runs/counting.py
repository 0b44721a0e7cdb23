"""Counts the failures of runs that are in order, and makes each a report: open while its test is failing."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints, Mask, Texts
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports, if_any
from srgm_core.data.run_history import SUITE, RunHistory
from srgm_core.reading.building.calendars import period_for
from srgm_core.reading.building.dated_reports import on_the_clock
from srgm_core.reading.building.timeline import Timeline
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings, ReadingOption

from .results import FLAKY, PASSED, RunLog

# Chosen: so many tests that first fail in one run may share a cause, if that is so many times the other runs' mean.
_MANY, _MANY_TIMES = 5, 3
# Chosen: a run is partial if it has less than this share of the results that so many runs before it usually had.
_PARTIAL, _RECENT = 0.5, 10


def counted(log: RunLog, reading: Reading, findings: Findings) -> tuple[FailureData, Ints]:
    """The failure data, and the run of each of its failures."""
    failures, once = _Failures(log), bool(reading.once_per_run)
    clock, run_times = _clock(log, reading, findings)
    reports, runs = failures.reports(run_times, every=reading.repeated_ids == "all")
    if once:
        reports, runs = _once_per_run(reports, runs)
    if reading.repeated_ids != "all":
        # A test may fail, pass and fail again. No one closing time could tell when it was failing.
        reports = replace(reports, closed=None, open_by_status=reports.is_open)
    if len(runs) > MAX_FAILURES:
        raise DataError(
            f"There are more than {MAX_FAILURES:,} failures, which is the limit. Count first failures only."
        )
    findings.notes += failures.notes()
    if not once:
        findings.mass_failures = failures.mass_failures()
    counts = np.bincount(np.searchsorted(clock.times, reports.found), minlength=len(clock.times))
    return replace(clock, counts=counts, reports=replace(reports, runs=failures.history(once))), runs


def _clock(log: RunLog, reading: Reading, findings: Findings) -> tuple[FailureData, Array]:
    """Data that has the chosen clock's intervals, and the time of each run on that clock."""
    if reading.clock == "calendar":
        if np.isnan(log.started).any() or (np.diff(log.started) < 0).any():
            raise DataError("The calendar needs a date for every run, and the runs in that order. Count in runs.")
        span = log.started[0], log.started[-1]
        return on_the_clock(log.started, span, period_for(span, reading, findings), reading, findings)
    if reading.clock == "hours":
        if not log.hours.any():
            raise DataError("The file doesn't say how long the runs took, so the clock can't be hours. Count in runs.")
        if untimed := int((log.hours == 0).sum()):
            findings.notes.append(f"No duration is given for {words.count(untimed, 'run')}, so no hours count there.")
    is_hours = reading.clock == "hours"
    timeline = Timeline.of(np.cumsum(log.hours if is_hours else np.ones(len(log.names))))
    data = FailureData.from_counts(timeline.ends, np.zeros(len(timeline.ends)))
    return replace(data, unit="hours" if is_hours else "runs"), timeline.ends[timeline.slots]


@dataclass(frozen=True)
class _Failures:
    """Every failure, by test and then by run. The tests that have failed are numbered from 0 here."""

    log: RunLog

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints, Ints]:
        """Those tests' numbers in the log; and each of their results as test × runs + run, with its outcome."""
        results = self.log.results
        tests = np.unique(results.test[results.outcome > PASSED])
        kept = np.isin(results.test, tests)
        keys = np.searchsorted(tests, results.test[kept]) * self.n_runs + results.batch[kept]
        order = np.argsort(keys)
        return tests, keys[order], results.outcome[kept][order]

    @property
    def n_runs(self) -> int:
        return len(self.log.names)

    @cached_property
    def places(self) -> Ints:
        """Where each failure stands among those results."""
        return np.flatnonzero(self._sorted[2] > PASSED)

    @cached_property
    def test(self) -> Ints:
        return self._sorted[1][self.places] // self.n_runs

    @cached_property
    def run(self) -> Ints:
        return self._sorted[1][self.places] % self.n_runs

    @cached_property
    def is_flaky(self) -> Mask:
        return np.asarray(self._sorted[2][self.places] == FLAKY)

    @cached_property
    def firsts(self) -> Ints:
        return np.flatnonzero(np.diff(self.test, prepend=-1))

    @cached_property
    def lasts(self) -> Ints:
        return np.flatnonzero(np.diff(self.test, append=-1))

    @cached_property
    def next_run(self) -> Ints:
        """For each failure, the next run that has its test, or -1."""
        if not self.log.lists_passes:
            return np.where(self.run + 1 < self.n_runs, self.run + 1, -1)
        test, run = np.divmod(np.append(self._sorted[1], -1)[self.places + 1], self.n_runs)
        return np.where(test == self.test, run, -1)

    @cached_property
    def last_whole_run(self) -> int:
        """The latest run that is not partial. One that broke off says nothing of the tests that it didn't reach."""
        sizes = self.log.sizes[-_RECENT - 1 :]
        if not self.log.lists_passes or len(sizes) == 1:
            return self.n_runs - 1
        return self.n_runs - 1 - int((sizes[::-1] >= _PARTIAL * np.median(sizes[:-1])).argmax())

    @cached_property
    def is_open(self) -> Mask:
        return (self.next_run < 0) & (self.run >= self.last_whole_run)

    @cached_property
    def _named(self) -> tuple[Texts, Texts]:
        named = [self.log.results.named[test] for test in self._sorted[0].tolist()]
        names, suites = [each.name for each in named], [each.suite for each in named]
        return np.array(names, dtype=object), np.array(suites, dtype=object)

    def reports(self, run_times: Array, every: bool) -> tuple[Reports, Ints]:
        """A report for each test, or for `every` failure, in order of time; and the run of each.

        A test's report is found at its first failure, and has the state of its last. It closes when the test next runs.
        """
        found, state = (np.arange(len(self.run)),) * 2 if every else (self.firsts, self.lasts)
        order = np.argsort(self.run[found], kind="stable")
        found, state = found[order], state[order]
        is_open, next_run, is_flaky = self.is_open[state], self.next_run[state], self.is_flaky[state]
        closing = np.where(next_run < 0, np.minimum(self.run[state] + 1, self.n_runs - 1), next_run)
        is_latest = self.run[state] == self.n_runs - 1
        statuses = np.select(
            [is_latest & is_flaky, is_latest, next_run < 0], ["Flaky", "Failing", "Not run since"], "Ran again"
        )
        names, suites = (each[self.test[found]] for each in self._named)
        labels = {
            SUITE: Label.of("component", ((suite,) if suite else () for suite in suites)),
            "Result": Label.coded("other", [("Failed",), ("Flaky",)], is_flaky.astype(np.int64)).select(slice(None)),
        }
        reports = Reports(
            run_times[self.run[found]],
            np.where(is_open, np.inf, run_times[closing]),
            labels if self.log.lists_passes else {},
            ids=names,
            statuses=statuses.astype(object),
            unsure=if_any(is_open & ~is_latest),
        )
        return reports, self.run[found]

    def history(self, once_per_run: bool) -> RunHistory:
        size, last_run = len(self.lasts), self.run[self.lasts]
        runs_ago = self.n_runs - 1 - last_run
        tries, passes_since = last_run + 1, runs_ago
        if self.log.lists_passes:
            starts = np.searchsorted(self._sorted[1], np.arange(size + 1) * self.n_runs)
            tries = self.places[self.lasts] + 1 - starts[:-1]
            passes_since = np.diff(starts) - tries
        return RunHistory(
            self.n_runs,
            *self._named,
            failures=self.lasts + 1 - self.firsts,
            flaky=np.bincount(self.test[self.is_flaky], minlength=size),
            tries=tries,
            runs_ago=runs_ago,
            last_runs=np.array(self.log.names, dtype=object)[last_run],
            last_days=self.log.started_texts("D").astype(object)[last_run],
            passes_since=passes_since,
            lists_passes=self.log.lists_passes,
            once_per_run=once_per_run,
        )

    def notes(self) -> list[str]:
        notes = []
        if flaky := len(np.unique(self.test[self.is_flaky])):
            notes.append(f"{words.count(flaky, 'test')} passed on a retry. That is a failure, marked as flaky.")
        if unsure := int((self.is_open & (self.run < self.n_runs - 1)).sum()):
            notes.append(
                "The latest run has less than half of the usual tests. "
                f"It left out {words.count(unsure, 'test')} that failed before it, which may still be failing."
            )
        if gone := int(((self.next_run < 0) & ~self.is_open).sum()):
            notes.append(f"Not counted as open: {words.count(gone, 'test')} that failed and never ran again.")
        return notes

    def mass_failures(self) -> ReadingOption | None:
        """Point out the runs in which many tests first failed, with the choice that counts them once."""
        new = np.bincount(self.run[self.firsts], minlength=self.n_runs)
        usual = (new.sum() - new) / max(self.n_runs - 1, 1)
        if not (many := int(((new >= _MANY) & (new > _MANY_TIMES * usual)).sum())):
            return None
        others = f" Many also did in {words.count(many - 1, 'other run')}." if many > 1 else ""
        text = (
            f"{new.max():,} tests first failed in one run, “{self.log.names[int(new.argmax())][-60:]}”.{others} "
            "Tests that fail together often share one cause, so you may count failures once per run."
        )
        return ReadingOption(text, {"once_per_run": True})


def _once_per_run(reports: Reports, runs: Ints) -> tuple[Reports, Ints]:
    """Join each run's reports. The joint one has all their labels, and is named after the one that closes last."""
    assert reports.closed is not None
    assert reports.ids is not None
    if not len(runs):
        return reports, runs
    distinct, starts, sizes = np.unique(runs, return_index=True, return_counts=True)
    joint = reports.select(np.lexsort((reports.is_unsure, -reports.closed, runs))[starts])
    assert joint.ids is not None
    names = [
        name + f" and {size - 1:,} more" * (size > 1) for name, size in zip(joint.ids, sizes.tolist(), strict=True)
    ]
    labels = {
        name: Label.of(
            label.subject,
            (
                tuple(value for code in np.unique(codes) for value in label.sets[code])
                for codes in np.split(label.codes, starts[1:])
            ),
        )
        for name, label in reports.labels.items()
    }
    return replace(joint, ids=np.array(names, dtype=object), labels=labels), distinct
