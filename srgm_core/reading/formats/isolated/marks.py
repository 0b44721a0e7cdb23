"""What a sheet knows besides its values, and which the reader of values doesn't tell."""

from dataclasses import dataclass, field

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
MOST_ROWS = 2**20


@dataclass
class Marks:
    """What a sheet hides, merges and filters.

    Places count from 0. `reach` is the last row and column that hold a value, counted from 1, where it is known.
    """

    hidden_rows: set[int] = field(default_factory=set)
    filtered: bool = False
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    reach: tuple[int, int] = (0, 0)
