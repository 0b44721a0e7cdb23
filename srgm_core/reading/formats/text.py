"""Delimited or aligned text as rows of cells."""

import csv
import gc
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS
from srgm_core.reading.cells.values import Cell

from .dialects import SPACES, cells_of, separator_of
from .grid import MAX_LINES, TOO_MANY_CELLS, TOO_MANY_ROWS, Rows

# No row of a real table is longer, and one that is would take far more memory as cells than as text.
_MOST_IN_A_ROW = 1_000_000
# An export repeats most of its cells, so this many rows share one copy of each. More would be slow to look in.
_ROWS_SHARING = 2000


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Pause the garbage collector.

    Rows hold no cycles, and looking for them takes as long as making the rows.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def split_text(text: str, decimal: str | None = None, separator: str | None = None) -> Rows:
    if re.match(r"\|\|[^|\n].*\|\| *\n\|", text):
        # Jira's and Confluence's markup doubles the bars between headings.
        headings, _, rest = text.partition("\n")
        text = f"{headings.replace('||', '|')}\n{rest}"
    declared = re.match(r'"?sep=([^"\n\0])"?[,;\t]*\n', text)
    separator = separator or (declared[1] if declared else separator_of(text, decimal))
    _check_size(text, separator)
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="\n")
    rows: Rows = []
    try:
        for row in islice(cells_of(lines, separator), MAX_LINES + 1):
            if len(rows) % _ROWS_SHARING == 0:
                shared: dict[str, Cell] = {}
            cells = [*map(str.strip, row)]
            rows.append([*map(shared.setdefault, cells, cells)])
    except (csv.Error, ValueError) as error:
        raise DataError(
            f"The text is not a well-formed table at row {len(rows) + 1:,} ({error}). Check its quotation marks."
        ) from None
    if len(rows) > MAX_LINES:
        raise DataError(TOO_MANY_ROWS)
    return [[], *rows[1:]] if declared else rows


def _check_size(text: str, separator: str) -> None:
    marks = text.count(separator[0]) + (text.count("\t") if separator == SPACES else 0)
    lines = text.count("\n") + 1
    if marks + lines > MAX_CELLS or marks / lines > _MOST_IN_A_ROW:
        raise DataError(TOO_MANY_CELLS)
