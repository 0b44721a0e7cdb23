"""A log of failures as the histories of its modes."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.common.errors import DataError
from srgm_core.data.checks import require_times
from srgm_core.data.failures import FailureData

MAX_TYPES = 12

_SHOWN = 40


@dataclass(frozen=True, eq=False)
class ModeHistories:
    """The modes of one type, in order of appearance: their activations, the first and last, and their fate."""

    names: tuple[str, ...]
    activations: Ints
    first: Array
    last: Array
    removed: Mask


def mode_histories(data: FailureData) -> dict[str, ModeHistories]:
    """The modes by type. Where the log names no modes, each failure is a mode of its own, removed at once."""
    require_times(data, "Failure-mode removal")
    fixed = _fixed(data)
    modes = data.marks.get("mode") or tuple(map(str, range(1, data.n_failures + 1)))
    rows = _rows_by_mode(modes, fixed.tolist())
    by_type: dict[str, list[str]] = {}
    for mode, own in rows.items():
        by_type.setdefault(_type(data, mode, own), []).append(mode)
    if len(by_type) > MAX_TYPES:
        raise DataError(f"The log has {len(by_type):,} types of mode. Merge them into at most {MAX_TYPES}.")
    found = {}
    for name, members in sorted(by_type.items()):
        count, first, last = np.array([(len(rows[mode]), rows[mode][0], rows[mode][-1]) for mode in members]).T
        title = name or ("No type" if len(by_type) > 1 else "All modes")
        found[title] = ModeHistories(tuple(members), count, data.times[first], data.times[last], fixed[last])
    return found


def _fixed(data: FailureData) -> Mask:
    for key, marks in data.marks.items():
        if len(marks) != data.n_failures:
            raise DataError(f"There are {data.n_failures} failures but {len(marks)} values of “{key}”.")
    if "mode" in data.marks and "fixed" not in data.marks:
        raise DataError("The log names modes but not whether each fix worked. Add a “Fix worked” column of yes and no.")
    answers = data.marks.get("fixed") or ("yes",) * data.n_failures
    for row, answer in enumerate(answers, 1):
        if answer not in ("yes", "no"):
            raise DataError(f"Whether the fix of failure {row} worked must be yes or no, not “{answer[:_SHOWN]}”.")
    if "no" in answers and "mode" not in data.marks:
        raise DataError("Some fixes failed, but the log doesn't say which failures share a mode. Add a “Mode” column.")
    return np.array([answer == "yes" for answer in answers])


def _rows_by_mode(modes: tuple[str, ...], fixed: list[bool]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, mode in enumerate(modes):
        if not mode:
            raise DataError(f"Failure {row + 1} has no mode. Name the mode of every failure.")
        own = rows.setdefault(mode, [])
        if own and fixed[own[-1]]:
            raise DataError(
                f"Mode “{mode[:_SHOWN]}” recurs at failure {row + 1}, after it was marked removed at failure "
                f"{own[-1] + 1}. Mark that fix as not having worked, or give the later failure a mode of its own."
            )
        own.append(row)
    return rows


def _type(data: FailureData, mode: str, rows: list[int]) -> str:
    """A mode's type need be given only once."""
    names = sorted({data.marks["type"][row] for row in rows} - {""}) if "type" in data.marks else []
    if len(names) > 1:
        raise DataError(
            f"Mode “{mode[:_SHOWN]}” is of type “{names[0][:_SHOWN]}” and also of type “{names[1][:_SHOWN]}”. "
            "Give each mode one type, and different modes different names."
        )
    return names[0] if names else ""
