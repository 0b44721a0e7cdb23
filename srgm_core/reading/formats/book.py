"""A file's grids, by sheet."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from srgm_core.common.errors import DataError

from .grid import Grid
from .joining import joined

# Between the names of sheets that are read as one table. No spreadsheet allows it within a name.
AND_SHEET = "/"

_SHEETS_NAMED = 60


@dataclass(frozen=True)
class Book:
    """A file's sheets.

    `held` has each sheet's grid, or why it can't be read; a file without sheets has one grid, under None.

    `load` fetches sheets that are not held yet. `shortfall` says so if the file holds only some of an export's pages.
    """

    held: dict[str | None, Grid | str]
    sheets: tuple[str, ...] = ()
    hidden: frozenset[str] = frozenset()
    load: Callable[[str], Mapping[str, Grid | str]] | None = field(default=None, repr=False)
    shortfall: str = ""

    def grid(self, sheet: str | None = None) -> Grid:
        """A sheet's grid. With no sheet named, that of the first that isn't hidden."""
        if not self.sheets:
            return self._held(None)
        if not sheet:
            return self._held(next((name for name in self.sheets if name not in self.hidden), self.sheets[0]))
        if sheet in self.sheets:
            return self._held(sheet)
        names = list(dict.fromkeys(sheet.split(AND_SHEET)))
        if unknown := [name for name in names if name not in self.sheets]:
            listed = ", ".join(self.sheets[:_SHEETS_NAMED])
            raise DataError(f"There is no sheet “{unknown[0]}”. The sheets are: {listed}.")
        return joined(((name, self._held(name)) for name in names), "Sheet")

    def _held(self, sheet: str | None) -> Grid:
        if sheet not in self.held and sheet is not None and self.load:
            self.held.update(self.load(sheet).items())
        if isinstance(grid := self.held[sheet], str):
            raise DataError(grid)
        return grid
