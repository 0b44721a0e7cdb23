"""What every column of numbers must pass before it is used."""

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.limits import LARGEST
from srgm_core.reading.cells.values import decimal_votes
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Doubt, Findings, ReadingOption
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import DASHES, SourceColumn
from srgm_core.reading.table.table import SourceTable

_NUMERIC_ROLES = ("time", "gap", "count", "cumulative", "length", "clock", "effort")
_MARKS = {".": "The point is the decimal mark", ",": "The comma is the decimal mark"}


def checked_numbers(column: SourceColumn, blank_is_zero: bool = False) -> Array:
    values, refuse = column.values, column.table.refuse
    values = np.where(column.has_any_of(DASHES | {""}), 0.0, values) if blank_is_zero else values
    refuse(column.index, np.isnan(values), "{} is not a duration" if column.has_durations else "{} is not a number")
    refuse(column.index, values < 0, "{} is negative")
    extreme = (values > LARGEST) | ((values > 0) & (values < 1 / LARGEST))
    refuse(column.index, extreme, "{} is too extreme to compute with")
    return values


def refuse_overlong_rows(table: SourceTable) -> None:
    """Refuse rows with more figures than the table has columns.

    An unquoted 1,234 in a CSV file splits into two cells, and would be read as 1.
    """
    lengths = table.lengths()
    named = max((at + 1 for at, heading in enumerate(table.headings) if heading), default=0)
    usual = max(named, int(np.median(lengths)))
    spilled = lengths > usual
    spilled[spilled] = [
        str(table.grid[table.rows[at] - 1][usual]).isdecimal() for at in np.flatnonzero(spilled).tolist()
    ]
    table.refuse(min(usual, len(table.headings)) - 1, spilled, "more figures follow {} than the table has columns")


def doubt_decimal(roles: Roles, reading: Reading, findings: Findings) -> None:
    """Ask where a figure such as 1,234 reads both ways and no other settles it."""
    used = [column for role in _NUMERIC_ROLES for column in roles[role] if column.holds == "numbers"]
    cells = [cell for column in used for cell in column.cells]
    votes, either = decimal_votes(cells)
    if reading.decimal or any(votes.values()) or not either:
        return
    # With a point, it is a decimal unless every plain figure beside it is too small to need a thousands mark.
    plain = [cell for cell in cells if isinstance(cell, str) and cell.isdecimal()]
    marked = [column.texts for column in used if any("." in cell for cell in column.texts)]
    looks_grouped = any(cell.isdecimal() for texts in marked for cell in texts)
    if "," in either or (looks_grouped and all(len(cell) < len("1000") for cell in plain)):
        marks = sorted(_MARKS, key=lambda mark: mark != used[0].decimal)
        options = tuple(ReadingOption(_MARKS[mark], {"decimal": mark}) for mark in marks)
        findings.doubts.append(Doubt(f"Is “{either}” a decimal, or thousands?", options))


def disagreement(question: str, kinds: dict[str, SourceColumn], roles: Roles, reading: Reading) -> Doubt:
    """Two columns that should tell the same, and don't. `kinds` has each one under the kind of data that it holds."""
    options = []
    for kind, column in kinds.items():
        alone = roles.without(*(other for other in kinds.values() if other is not column))
        options.append(ReadingOption("", {"columns": alone.by_letter()} if reading.columns else {"kind": kind}))
    return Doubt(question, tuple(options), needs_answer=True)
