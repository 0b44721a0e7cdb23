"""The one table of the automated tests that have failed."""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.common.errors import DataError
from srgm_core.data.run_history import CREDIBLE, SUITE, RunHistory
from srgm_core.data.tracker import run_history
from srgm_core.output import Column, Notice, Result, Table
from srgm_core.views.shared.tracker import filter_on
from srgm_core.views.view import View

_CAUTION = (
    "Passes without a fix prove little. On real projects, 40 of 105 tests that had passed so often failed again "
    "within as many runs."
)


def build(analysis: Analysis) -> Result:
    if not (history := run_history(analysis.loaded)):
        raise DataError("This view needs the results of automated test runs, such as JUnit XML.")
    rows, runs = _rows(history, analysis), words.count(history.n_runs, "run")
    if not len(rows):
        return Result(f"No test has failed in {runs}.", tone="good")
    failing = int((history.runs_ago[rows] == 0).sum())
    credible = int((history.passes_since >= history.passes_needed)[rows].sum())
    notices = [Notice(_CAUTION, "neutral")] if credible else []
    if not history.lists_passes:
        notices.append(Notice("A test that did not run counts as passed here, as the file lists only failures."))
    if analysis.subset:
        notices.append(Notice("The table covers all runs, not only the subset.", "neutral"))
    return Result(
        f"{words.count(failing, 'test') if failing else 'No test'} failed in the latest run.",
        f"{words.count(len(rows), 'test')} failed at least once in {runs}. "
        f"{words.number(credible) if credible else 'None'} of them passed often enough since to make a fix credible.",
        notices=tuple(notices),
        blocks=(_table(history, rows),),
    )


def _rows(history: RunHistory, analysis: Analysis) -> Ints:
    """The tests of the filter's suites: the latest to fail first, and among those the most frequent."""
    wanted = set(map(str.casefold, filter_on(analysis, SUITE)))
    order = np.lexsort((-history.failures, history.runs_ago)).tolist()
    return np.array([row for row in order if not wanted or history.suites[row].casefold() in wanted], dtype=np.int64)


def _table(history: RunHistory, rows: Ints) -> Table:
    flaky = Column(key="flaky", title="Flaky", values=history.flaky[rows], help="The failures that passed on a retry.")
    day = Column(key="last_day", title="On", values=history.last_days[rows].tolist())
    columns = (
        Column(key="test", title="Test", values=history.tests[rows].tolist()),
        Column(key="failures", title="Failures", values=history.failures[rows], help="The runs in which it failed."),
        *([flaky] if history.flaky.any() else []),
        Column(key="last_run", title="Last failed in", values=history.last_runs[rows].tolist()),
        *([day] if any(history.last_days) else []),
        Column(key="runs_ago", title="Runs ago", values=history.runs_ago[rows], zero="latest"),
        Column(key="passes_since", title="Passes since", values=history.passes_since[rows]),
        Column(
            key="passes_needed",
            title="Passes needed",
            values=history.passes_needed[rows],
            help="The passes in a row that would make a fix credible.",
        ),
    )
    caption = (
        "A fix is credible once “Passes since” reaches “Passes needed”. Without a fix, the chance of so many passes "
        f"in a row is at most {words.percent(1 - CREDIBLE)}."
    )
    failing = tuple(np.flatnonzero(history.runs_ago[rows] == 0).tolist())
    return Table("failed-tests", "Tests that have failed", columns, caption, marked=failing)


VIEW = View(
    "failed-tests",
    "data",
    "Failed tests",
    "Which automated tests have failed, and whether they have passed often enough since.",
    build,
    manual="runs.md",
    sample="test-runs",
    reported=True,
    needs="Automated test runs",
    suits=lambda analysis: run_history(analysis.loaded) is not None,
)
