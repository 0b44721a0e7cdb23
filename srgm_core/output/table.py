"""A table as plain data. The page, the terminal and the file writers show the same one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srgm_core.common import words

from .offer import Offer

Cell = float | int | str | None

_LARGEST_FIXED = 1e9


@dataclass(frozen=True, kw_only=True)
class Column:
    """A column of a result's table.

    Numbers, text, or an array of datetime64. None and NaN mean that there is no value.

    `key` is the column's name in JSON. `infinite` and `zero` are the words shown for those values, such as "never" and
    "already met". `best` lists the rows to mark. With `percent`, shares are shown as percentages. `ranges` holds a low
    and a high end for each value. `decimals` replace `digits` where only differences matter, and `spelled` writes a
    number as the sentences beside the table do.

    `links` has a web address for each value, or "". `opens` names, for each, the table that lists what it counts,
    once the row's offer is taken.
    """

    key: str
    title: str
    values: Sequence[Cell] | NDArray[Any]
    unit: str = ""
    help: str = ""
    infinite: str = "unbounded"
    zero: str = ""
    digits: int = 4
    decimals: int | None = None
    percent: bool = False
    spelled: Callable[[float], str] | None = None
    best: tuple[int, ...] = ()
    ranges: Sequence[tuple[float, float]] = ()
    links: Sequence[str] = ()
    opens: Sequence[str] = ()

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def is_numeric(self) -> bool:
        if isinstance(self.values, np.ndarray) and self.values.dtype.kind != "O":
            return self.values.dtype.kind in "iuf"
        return any(isinstance(cell, int | float) for cell in self.cells())

    def cells(self, rows: Sequence[int] | None = None) -> list[Cell]:
        """The values as Python's own types, with every digit: dates as ISO text, no value as None."""
        if isinstance(self.values, np.ndarray):
            values = self.values if rows is None else self.values[list(rows)]
            chosen = _iso_dates(values) if values.dtype.kind == "M" else values.tolist()
        else:
            picked = self.values if rows is None else [self.values[row] for row in rows]
            chosen = [value.item() if isinstance(value, np.generic) else value for value in picked]
        return [None if isinstance(value, float) and math.isnan(value) else value for value in chosen]

    def text(self, cell: Cell) -> str:
        """One of `cells()` as a person reads it."""
        if cell is None:
            return "–"
        if isinstance(cell, str):
            return cell
        if cell == math.inf:
            return self.infinite
        if cell == 0 and self.zero:
            return self.zero
        if self.spelled:
            return self.spelled(cell)
        if self.decimals is not None and abs(cell) < _LARGEST_FIXED:
            return f"{cell:z,.{self.decimals}f}"
        return words.percent(cell, self.digits) if self.percent else words.number(cell, self.digits)

    def range_text(self, row: int) -> str:
        """A row's range in fewer digits than its value, or "" where it has none or it adds nothing."""
        if not self.ranges or math.isnan(self.ranges[row][0]):
            return ""
        short = replace(self, digits=3, zero="")
        low, high = (short.text(end if self.percent else words.rounded(end, 3)) for end in self.ranges[row])
        if not self.percent and 0 < self.ranges[row][0] < 1e-3 and self.ranges[row][1] >= 0.1:
            low = "<0.001"
        return "" if self.ranges[row][0] == self.ranges[row][1] else f"{low} to {high}"

    def flattened(self) -> tuple["Column", ...]:
        """The column, then its ranges' ends as columns of their own."""
        if not self.ranges:
            return (self,)
        plain = replace(self, ranges=())
        ends = zip(("low", "high"), zip(*self.ranges, strict=True), strict=True)
        return plain, *(
            replace(plain, key=f"{self.key}_{end}", title=f"{self.title}, {end}", values=values, best=())
            for end, values in ends
        )


@dataclass(frozen=True)
class Table:
    """A result's table.

    `name` is a slug, unique in its result. `marked` lists the rows to highlight.

    A `detail` table is for look-up, such as one row per failure: the page folds it away, and the terminal and the PDF
    report leave it to the workbook. With `offers`, one for each row, a click on a row takes its offer, and the page
    alone adds the `hint`, which says such things. A `plain` table is short, and is read and not sorted: the page lays
    it out so that it fits a phone.
    """

    name: str
    title: str
    columns: tuple[Column, ...]
    caption: str = ""
    marked: tuple[int, ...] = ()
    detail: bool = False
    offers: tuple[Offer, ...] = ()
    hint: str = ""
    plain: bool = False

    def __post_init__(self) -> None:
        if len({len(column.values) for column in self.columns}) != 1:
            raise ValueError(f"The columns of table {self.name} differ in length.")

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]

    def flattened(self) -> "Table":
        """The table with one value in each cell, as a spreadsheet or JSON holds it. Links get the last column."""
        parts = [part for column in self.columns for part in column.flattened()]
        links = [Column(key="link", title="Link", values=column.links) for column in self.columns if column.links]
        return replace(self, columns=(*parts, *links))

    def shown_rows(self, most: int) -> list[int]:
        """Every row, or where there are more than `most`, the first and last of them."""
        size = len(self)
        return list(range(size)) if size <= most else [*range(most // 2), *range(size - most // 2, size)]


def _iso_dates(values: NDArray[np.datetime64]) -> list[Cell]:
    known = values[~np.isnat(values)]
    whole_days = bool((known == known.astype("datetime64[D]")).all())
    texts = np.datetime_as_string(values, unit="D" if whole_days else "m").tolist()
    return [None if text == "NaT" else text.replace("T", " ") for text in texts]
