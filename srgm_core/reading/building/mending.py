"""Answers to a question about cells that may well be right as they stand: fill them in, or leave their rows out."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Ints, Mask
from ..choices import Reading, letter
from ..findings import Option
from ..tables.columns import Column
from ..tables.table import Table


def without_rows(table: Table, which: Mask | Ints, reading: Reading) -> Option:
    rows = np.asarray(table.rows)[which].tolist()
    return Option(f"Without {table.places(which)}", {"skip_rows": [*reading.skip_rows, *rows]})


def with_cells(text: str, column: Column, which: Mask | Ints, values: Sequence[str], reading: Reading) -> Option:
    """`values` has one for each of the rows, or one for all."""
    rows = np.asarray(column.table.rows)[which].tolist()
    cells = {f"{letter(column.index)}{row}": values[at % len(values)] for at, row in enumerate(rows)}
    return Option(text, {"cells": {**reading.cells, **cells}})
