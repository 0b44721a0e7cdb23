"""An opened file, whose table and columns are found once for all the readings that are tried on it."""

from dataclasses import dataclass, field

from srgm_core.common.arrays import Mask

from .choices import Reading
from .findings import Findings
from .formats import Book, open_book
from .runs.collecting import without_output
from .runs.condensed import SIGNATURE, expanded
from .runs.results import JUnitFiles
from .table.columns import SourceColumn, columns_of, on_rows
from .table.layout import find_table
from .table.table import SourceTable

# The choices that decide which cells the table has.
_SHAPING = ("layout", "first_row", "decimal", "cells", "skip_rows", "append")
# The rows that the filters keep, and those that count without them.
_PARTS_KEPT = 2


@dataclass
class UnfilteredTable:
    """A table before any filter, with the `notes` on how it was found."""

    columns: list[SourceColumn]
    notes: list[str]
    _parts: dict[bytes, list[SourceColumn]] = field(default_factory=dict)

    @property
    def table(self) -> SourceTable:
        return self.columns[0].table

    def part(self, kept: Mask) -> list[SourceColumn]:
        """The columns of some of its rows."""
        if kept.all():
            return self.columns
        if (columns := self._parts.get(key := kept.tobytes())) is None:
            columns = on_rows(self.columns, self.table.select(kept))
        others = [(other, held) for other, held in self._parts.items() if other != key]
        self._parts = dict([(key, columns), *others][:_PARTS_KEPT])
        return columns


@dataclass
class OpenFile:
    """A file whose table has been found, or the results of `junit` files, which have none.

    Requests share it, so what it holds is replaced whole, and never changed in place.
    """

    book: Book
    junit: JUnitFiles | None = None
    _latest: tuple[str, UnfilteredTable] | None = None

    def whole(self, reading: Reading) -> UnfilteredTable:
        sheet = reading.sheet or (self.book.sheets[0] if len(self.book.sheets) == 1 else None)
        wanted = repr([sheet, *(getattr(reading, name) for name in _SHAPING)])
        if (latest := self._latest) and latest[0] == wanted:
            return latest[1]
        grid = self.book.grid(sheet)
        findings = Findings(list(grid.notes))
        whole = UnfilteredTable(columns_of(find_table(grid, reading, findings), reading), findings.notes)
        self._latest = wanted, whole
        return whole


def open_content(content: bytes, encoding: str | None, decimal: str | None, separator: str | None) -> OpenFile:
    if (results := without_output(content)).startswith(SIGNATURE):
        return OpenFile(Book({None: "JUnit XML has no table."}), expanded(results))
    return OpenFile(open_book(content, encoding, decimal, separator))
