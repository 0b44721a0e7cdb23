"""The tables of a web page, which trackers often save under the name .xls.

The standard library's parser is not used: on some broken pages its time grows with the square of their length.
"""

import quopri
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS
from srgm_core.reading.cells.values import Cell

from .book import Book
from .grid import TOO_MANY_CELLS, Grid, Rows, Span, check_size

_ATTRIBUTES = r'(?:"[^"<]*+"|[^<>])*+'
_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1|\Z)>?", re.DOTALL | re.IGNORECASE)
_STRUCTURE = re.compile(rf"<(/?)(table|tr|td|th)(?![\w:-])({_ATTRIBUTES})>", re.IGNORECASE)
_BREAK, _TAG = re.compile(r"</?(?:br|p|div|li)\b", re.IGNORECASE), re.compile(rf"<[/!?a-zA-Z]{_ATTRIBUTES}>")
_PICTURE = re.compile(r'<img\b[^<>]*?\balt="([^"<]*)"', re.IGNORECASE)
_SPAN = re.compile(r"""\b(col|row)span\s*=\s*["']?(\d{1,3})""", re.IGNORECASE)
# A "single file web page".
_IN_MIME = re.compile(r"(?:[\w-]+:.*\n|[ \t].*\n){0,20}?Content-Type: multipart/related", re.IGNORECASE)
_MOST_TAGS, _MOST_TABLES = 3_000_000, 20_000
# A table with less than this share of the largest one's cells is the page's title or frame.
_FRAME_SHARE = 0.25
_MOST_SHEETS, _FORM_ROWS = 8, 20


@dataclass
class _HtmlTable:
    rows: Rows = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    # For each column, the last row that a cell from above reaches down to.
    covered: dict[int, int] = field(default_factory=dict)
    next_column: int = 0
    is_in_cell: bool = False

    def start_row(self) -> None:
        self.rows.append([])
        self.next_column, self.is_in_cell = 0, False

    def start_cell(self, attributes: str) -> int:
        """Start a cell, and return the number of places that it took."""
        if not self.rows:
            self.start_row()
        row, cells, at = len(self.rows) - 1, self.rows[-1], self.next_column
        while self.covered.get(at, -1) >= row:
            at += 1
        spans = {way.lower(): max(int(size), 1) for way, size in _SPAN.findall(attributes)}
        across, down = spans.get("col", 1), spans.get("row", 1)
        if across > 1 or down > 1:
            self.merged.append(Span(row, at, row + down - 1, at + across - 1))
            self.covered |= dict.fromkeys(range(at, at + across) if down > 1 else (), row + down - 1)
        taken = at + across - self.next_column
        cells += [""] * (at + 1 - len(cells))
        self.next_column, self.is_in_cell = at + across, True
        return taken


def is_html(text: str) -> bool:
    prolog = r"\s*+(<\?xml[^<>]*>\s*+|<!--.*?-->\s*+)*+"
    start = prolog + r"<(!doctype html|html|table|body|meta|head|title|style|div|h\d|p|br)[\s>/]"
    return (
        _IN_MIME.match(text[:5000]) is not None or re.match(start, text[:5000], re.IGNORECASE | re.DOTALL) is not None
    )


def html_book(text: str) -> Book:
    """Read a page's tables.

    Tables with the same first row are one table, as a list that a page breaks into parts.
    """
    tables: dict[tuple[Cell, ...], _HtmlTable] = {}
    captions = Counter[Cell]()
    for table in _tables(text):
        captions.update(_captions(table))
        if table.rows and (first := tables.setdefault(tuple(table.rows[0]), table)) is not table:
            first.rows += table.rows[1:]
            check_size(len(first.rows), 1)
    sizes = [sum(cell != "" for row in table.rows for cell in row) for table in tables.values()]
    if not any(sizes):
        raise DataError("This web page holds no table. If it is a tracker's sign-in page, sign in and export again.")
    reports = max(captions.values(), default=0)
    lists = (table for table in tables.values() if len(table.rows[0]) > 1 and not _captions(table))
    if reports > 1 and not any(len(table.rows) > max(reports, 2) for table in lists):
        raise DataError(
            "This page prints each report on its own, as Jira's printable and Word views do. "
            "A list with one row for each report is needed. Export the reports as CSV."
        )
    least = _FRAME_SHARE * max(sizes)
    large = [table for table, size in zip(tables.values(), sizes, strict=True) if size >= least]
    grids = [Grid(table.rows, merged=tuple(table.merged)) for table in large[:_MOST_SHEETS]]
    if len(grids) == 1:
        return Book({None: grids[0]})
    names = tuple(f"Table {number}" for number in range(1, len(grids) + 1))
    return Book(dict(zip(names, grids, strict=True)), names)


def _captions(table: _HtmlTable) -> set[Cell]:
    """The cells such as "Status:" that begin a form's rows."""
    return {row[0] for row in table.rows[:_FORM_ROWS] if len(row) > 1 and str(row[0]).endswith((":", "："))}


def _tables(text: str) -> Iterator[_HtmlTable]:
    if text.count("<") > _MOST_TAGS:
        raise DataError(TOO_MANY_CELLS)
    if _IN_MIME.match(text[:5000]) and "quoted-printable" in text[:5000].lower():
        text = quopri.decodestring(text.encode()).decode(errors="replace")
    text = _UNSEEN.sub("", text)
    unclosed: list[_HtmlTable] = []
    position = cells = tables = 0
    for tag in _STRUCTURE.finditer(text + "</td>"):
        closes, name, attributes = tag[1], tag[2].lower(), tag[3]
        if unclosed and unclosed[-1].is_in_cell and not (row := unclosed[-1].rows[-1])[-1]:
            row[-1] = _visible(text[position : tag.start()])
        position = tag.end()
        if name == "table" and not closes:
            unclosed.append(_HtmlTable())
            tables += 1
        elif not unclosed:
            continue
        elif name == "table":
            yield unclosed.pop()
        elif closes:
            unclosed[-1].is_in_cell = False
        elif name == "tr":
            unclosed[-1].start_row()
            check_size(len(unclosed[-1].rows), 1)
        else:
            cells += unclosed[-1].start_cell(attributes)
        if cells > MAX_CELLS or tables > _MOST_TABLES:
            raise DataError(TOO_MANY_CELLS)
    yield from unclosed


def _visible(markup: str) -> str:
    """The text that an element shows.

    A cell with only a picture, as Jira has for the type and the priority, goes by the picture's name.
    """
    shown = _TAG.sub("", _BREAK.sub(r" \g<0>", markup)) if "<" in markup else markup
    if not shown.strip() and (picture := _PICTURE.search(markup)):
        shown = picture[1]
    return " ".join(unescape(re.sub(r"&#\w{12,}", "", shown)).split()) if "&" in shown else " ".join(shown.split())
