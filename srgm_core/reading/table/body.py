"""Which rows under the headings hold data. Totals, notes, titles of sections and repeated headings do not."""

from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_ROWS
from srgm_core.reading.cells.kinds import is_value
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings, row_list
from srgm_core.reading.formats import Rows
from srgm_core.reading.formats.grid import TOO_MANY_ROWS

from .non_data_rows import MOST_KEPT_BY_HAND, MOST_NOTES, Body


@dataclass(frozen=True)
class Head:
    """Where a table's headings are.

    Indexes: of the first row under the headings, of the headings' rows, and of the columns of numbers or dates.
    """

    start: int
    rows: list[int]
    valued: list[int]


def body_rows(grid: Rows, filled: list[int], head: Head, reading: Reading, findings: Findings) -> list[int]:
    def without(rows: list[int], others: Sequence[int], note: str) -> list[int]:
        if not others:
            return rows
        findings.notes.append(note.format(row_list([index + 1 for index in others])))
        gone = set(others)
        return [index for index in rows if index not in gone]

    skipped = sorted({number - 1 for number in reading.skip_rows}.intersection(filled))
    rows = without(filled, skipped, "You left out {}.")
    rows = without(rows, _repeated_headings(grid, rows, head), "The headings are repeated in {}.")
    if rows:
        body = Body(grid, rows, head.valued, set(filled[-MOST_NOTES - 1 :]))
        rows = without(rows, body.footer(), "The total or note below the table ({}) is not data.")
    if 0 < len(rows) <= MOST_KEPT_BY_HAND:
        body = Body(grid, rows, head.valued, set())
        rows = without(rows, body.subtotals(), "The subtotals in {} are not counted again.")
        rows = without(rows, [index for index in rows if body.is_title(index)], "The titles in {} are not data.")
    if not rows:
        raise DataError("It holds no rows of data. Give at least one failure.")
    if len(rows) > MAX_ROWS:
        raise DataError(TOO_MANY_ROWS)
    if filled[-1] - filled[0] >= len(filled) and (empty := set(range(rows[0], rows[-1])).difference(filled)):
        findings.notes.append(f"Passed over as empty: {row_list([index + 1 for index in empty])}.")
    return rows


def _repeated_headings(grid: Rows, rows: list[int], head: Head) -> list[int]:
    """Find headings that are repeated where pages or files were joined. One cell tells, as a byte-order mark may
    spoil the first.
    """
    at = head.valued[-1]
    names = {grid[index][at] for index in head.rows if at < len(grid[index]) and not is_value(grid[index][at])} - {""}
    return [index for index in rows if len(row := grid[index]) > at and row[at] in names] if names else []
