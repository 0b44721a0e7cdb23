"""What a reading has to tell the user besides the data: remarks, doubts, what was left out, and bad cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from srgm_core.common import words
from srgm_core.common.errors import DataError

_MOST_RUNS = 8


@dataclass(frozen=True)
class ReadingOption:
    """Something to offer the user, with the choices that bring it about.

    In a `ReadingResult`, the choices are a whole record.
    """

    text: str
    choices: Mapping[str, object]


@dataclass(frozen=True)
class Doubt:
    """A question that the file leaves open. The first of `options` is the guess in use.

    It is put only if the options give different data, or if it `needs_answer` even so.
    """

    question: str
    options: tuple[ReadingOption, ...]
    needs_answer: bool = False


@dataclass(frozen=True)
class Marker:
    """Values of a column that set rows apart. `switch` holds the choices that reverse `is_counted`."""

    column: int
    values: frozenset[str]
    name: str
    is_counted: bool
    switch: Mapping[str, object]


@dataclass
class Findings:
    """What a reading has found out on its way.

    `consulted` holds the columns that have no role, and yet bear on the data. `doubtful` holds the reports that
    count, each kind with the choices that leave it out. `type_columns` tell bugs from other work. `mass_failures`
    points out runs in which many tests first failed. `widened` holds the filters, by column letter, that bring back
    rows which were left out unasked and yet may be failures: those of an unknown type, and those that a sheet hides.
    `unknown_types` holds those types, by column, and `hidden_rows` those rows' numbers. `shortfalls` say that open
    reports are missing from the data. They ask nothing, but withhold "met".
    """

    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    left_out: list[ReadingOption] = field(default_factory=list)
    consulted: set[int] = field(default_factory=set)
    doubtful: list[ReadingOption] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    type_columns: set[int] = field(default_factory=set)
    widened: dict[str, list[str]] = field(default_factory=dict)
    unknown_types: dict[int, set[str]] = field(default_factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    shortfalls: list[str] = field(default_factory=list)
    status_column: int | None = None
    mass_failures: ReadingOption | None = None

    def ask(self, question: str, *options: ReadingOption) -> None:
        self.doubts.append(Doubt(question, options, needs_answer=True))


class NoReports(DataError):
    """No row is left to read. With both dates of testing, a list of reports is then a test without a failure."""


class BadCells(DataError):
    """Some cells can't be read.

    `cells` holds the column index and row number of each cell at fault.
    """

    def __init__(self, message: str, cells: Sequence[tuple[int, int]] = ()) -> None:
        super().__init__(message)
        self.cells = cells


def row_list(numbers: Sequence[int], noun: str = "row") -> str:
    """List row numbers, such as "rows 3 to 7 and 12"."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    named = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS]]
    if rest := sum(map(len, runs[_MOST_RUNS:])):
        named.append(f"{rest:,} more")
    return f"{noun}{'s' * (len(numbers) > 1)} {words.listed(named)}"
