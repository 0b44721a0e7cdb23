"""The choices of a reading that point at columns and rows, and so must follow when those move."""

from collections.abc import Mapping
from typing import Any

BY_PLACE = ("columns", "cells", "skip_rows", "keep", "first_row")


def without(record: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in record.items() if name not in names}


def address_of(cell: str) -> tuple[str, int]:
    """B7 is column B and row 7."""
    name = cell.rstrip("0123456789")
    return name, int(cell[len(name) :])
