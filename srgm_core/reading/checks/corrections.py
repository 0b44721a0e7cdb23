"""Answers to a question about cells that may well be right as they stand: fill them in, or leave their rows out."""

from collections.abc import Sequence

import numpy as np

from srgm_core.common.arrays import Ints, Mask
from srgm_core.reading.choices import Reading, letter
from srgm_core.reading.findings import ReadingOption
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable


def without_rows(table: SourceTable, which: Mask | Ints, reading: Reading) -> ReadingOption:
    rows = np.asarray(table.rows)[which].tolist()
    return ReadingOption(f"Without {table.places(which)}", {"skip_rows": [*reading.skip_rows, *rows]})


def with_cells(
    text: str, column: SourceColumn, which: Mask | Ints, values: Sequence[str], reading: Reading
) -> ReadingOption:
    """Offer to correct cells.

    `values` has one for each of the rows, or one for all.
    """
    rows = np.asarray(column.table.rows)[which].tolist()
    cells = {f"{letter(column.index)}{row}": values[at % len(values)] for at, row in enumerate(rows)}
    return ReadingOption(text, {"cells": {**reading.cells, **cells}})


def as_written(column: SourceColumn, at: int, reading: Reading) -> ReadingOption:
    """Offer to keep a cell as it is.

    A cell is vouched for by entering it again, which holds for that cell alone in a newer export.
    """
    return with_cells("As written", column, np.array([at]), [column.texts[at]], reading)


def is_vouched_for(column: SourceColumn, at: int, reading: Reading) -> bool:
    return f"{letter(column.index)}{column.table.rows[at]}" in reading.cells
