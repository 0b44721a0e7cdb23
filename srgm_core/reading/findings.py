"""What a reading has to tell the user besides the data: remarks, doubts and bad cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from .. import words
from ..errors import DataError

_MOST_RUNS = 8


@dataclass(frozen=True)
class Doubt:
    """A question that the file leaves open. Setting the reading's `choice` to one of `options` settles it."""

    question: str
    choice: str
    guess: object
    options: Mapping[object, str]

    def message(self) -> str:
        ways = words.listed((f"{self.choice}={value!r}" for value in self.options or [self.guess]), "or")
        return f"{self.question} Say so with {ways} (in the command, --{self.choice.replace('_', '-')})."


@dataclass(frozen=True)
class Option:
    """Something to offer the user. `choices` is a whole record of a reading: theirs, with what the option adds."""

    text: str
    choices: Mapping[str, object]


@dataclass
class Findings:
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


class BadCells(DataError):
    """`cells` holds the column index and row number of each cell at fault."""

    def __init__(self, message: str, cells: Sequence[tuple[int, int]] = ()) -> None:
        super().__init__(message)
        self.cells = cells


def row_list(numbers: Sequence[int], noun: str = "row") -> str:
    """Such as "rows 3 to 7 and 12"."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    named = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS]]
    if rest := sum(map(len, runs[_MOST_RUNS:])):
        named.append(f"{rest:,} more")
    return f"{noun}{'s' * (len(numbers) > 1)} {words.listed(named)}"
