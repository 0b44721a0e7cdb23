"""A pandas DataFrame or Series as CSV, so that it is read as a file of the same cells would be."""

from typing import Any, Protocol, runtime_checkable

CSV_CHOICES: dict[str, Any] = {"decimal": ".", "separator": ","}
_DATES = ("date", "datetime", "datetime64", "period")


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame or Series."""

    index: Any
    axes: Any
    dtypes: Any

    def to_csv(self, *, index: bool, header: bool | list[str]) -> str: ...


def frame_content(frame: Frame) -> bytes:
    """Write a frame's cells. The numbers that pandas gives to rows and columns without names are no data."""
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    is_by_date = any(level.inferred_type in _DATES for level in levels)
    has_named_index = any(frame.index.names)
    is_series = len(frame.axes) == 1
    names = [getattr(frame, "name", None) or 0] if is_series else list(frame.axes[1])
    header: bool | list[str] = True
    if names == list(range(len(names))):
        header = [""] * len(names) if has_named_index else False
        if is_series and is_by_date and frame.dtypes.kind in "iu":
            # This is what `resample(...).size()` and `groupby(...).size()` give.
            header = ["Count"]
    return frame.to_csv(index=has_named_index or is_by_date, header=header).encode(errors="replace")
