"""The marks of an OpenDocument spreadsheet's sheets."""

from typing import IO
from xml.parsers import expat

from .marks import ERRORS, MOST_ROWS, Marks


class _Scanner:
    """Scans an OpenDocument sheet for its marks.

    Rows and cells may each be marked as repeated any number of times.
    """

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self.marks = Marks()
        self.rows = range(0)
        self.column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.endswith("table-cell"):
            self._cell(attributes, int(attributes.get("table:number-columns-repeated", 1)))
        elif tag == "table:table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self.column = 0
            if (visibility := attributes.get("table:visibility", "visible")) != "visible":
                self.marks.hidden_rows.update(self.rows[:MOST_ROWS])
                self.marks.filtered |= visibility == "filter"
        elif tag == "table:table":
            self.marks = self.sheets[attributes.get("table:name", "")] = Marks()
            self.rows = range(0)

    def _cell(self, attributes: dict[str, str], repeats: int) -> None:
        row, column = self.rows.start, self.column
        self.column += repeats
        if "office:value-type" not in attributes and "table:formula" not in attributes:
            return
        self.marks.reach = self.rows.stop, max(self.marks.reach[1], self.column)
        if attributes.get("calcext:value-type") == "error":
            self.marks.errors[row, column] = ERRORS[15]
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            self.marks.merged.append((row, column, row + down - 1, column + across - 1))


def ods_marks(content: IO[bytes]) -> dict[str, Marks]:
    def refuse(*_declaration: object) -> None:
        raise ValueError("A document type may declare entities.")

    scanner, parser = _Scanner(), expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = scanner.start, refuse
    parser.ParseFile(content)
    return scanner.sheets
