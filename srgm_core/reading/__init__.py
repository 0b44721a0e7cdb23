"""Reads failure data as people keep it: bytes, a table, the reading that a form proposes, `FailureData`."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import IO, Any

from srgm_core.common.errors import DataError, OpenQuestion
from srgm_core.common.limits import MAX_FILE_BYTES, MAX_FILES
from srgm_core.data import closing
from srgm_core.data.failures import FailureData, Part

from .choices import Reading
from .formats import bundle
from .frames import CSV_CHOICES, Frame, frame_content
from .outcome import interpret
from .runs.collecting import Progress, from_disk, without_output
from .runs.ordering import natural

Paths = str | PathLike[str] | Sequence[str | PathLike[str]]

_WHAT_TO_GIVE = "Give a path, a list of paths, an open file or a DataFrame."


def read(
    path: Paths | IO[bytes] | IO[str] | Frame,
    sheet: str | None = None,
    kind: str | None = None,
    *,
    closed_if: Mapping[str, str | Sequence[str]] | None = None,
    **choices: Any,
) -> FailureData:
    """Read failure data from a text file, a workbook, a tracker's export, JUnit XML or a DataFrame.

    Parameters
    ----------
    path : path, list of paths, file object or pandas.DataFrame
        A folder, or a list of files, is read as one.
    sheet : str, optional
        A workbook's sheet. The default is the first that holds failure data.
    kind : {"times", "gaps", "counts", "cumulative", "dates"}, optional
        What the data holds. The default is to work it out from the headings and the values.
    closed_if : dict, optional
        The values that close a report, by heading, such as `{"Status": ["Closed"]}`. Every other report is open.
    **choices
        The other choices of docs/data.md, such as `columns` or `end_date`, and those of docs/runs.md.

    Returns
    -------
    FailureData
        Times are in the file's own unit; dates become days. `notes` says how the file was read.

    Raises
    ------
    DataError
        If the file can't be read, or can be read in several ways. In that case its `readings` hold the keywords for
        each answer, the best first.

    Examples
    --------
    >>> srgm.read("sample_data/sys1.csv").n_failures
    136
    >>> runs = srgm.read("sample_data/test-runs.zip", repeated_ids="all", once_per_run=True)
    >>> runs.n_failures, runs.end, runs.unit
    (85, 120.0, 'runs')
    """
    days = {name: _day(name, choices[name]) for name in ("start_date", "end_date") if name in choices}
    rule, given = _rule(closed_if or {}), {"sheet": sheet, "kind": kind, **choices} | days
    if isinstance(path, str | PathLike | Sequence):
        content = content_of(path)
    elif isinstance(path, Frame):
        content, given = frame_content(path), CSV_CHOICES | given
    elif hasattr(path, "read"):
        held = path.read(MAX_FILE_BYTES + 1)
        content = held.encode(errors="replace") if isinstance(held, str) else held
    else:
        raise DataError(f"“{type(path).__name__}” is not a type that can be read. {_WHAT_TO_GIVE}")
    return closing.closed_if(read_content(content, given), rule)


def _day(name: str, value: object) -> object:
    """A date in the words of a reading, which knows only whole days."""
    if isinstance(value, datetime) and (value.hour or value.minute or value.second):
        raise DataError(f"{name} must be a whole day, with no time of day, not {value}.")
    return value.isoformat()[:10] if isinstance(value, date) else value


def _rule(given: object) -> Part:
    if isinstance(given, Mapping):
        rule = {name: [values] if isinstance(values, str) else values for name, values in given.items()}
        are_lists = all(isinstance(values, list | tuple | set) and values for values in rule.values())
        if are_lists and all(isinstance(each, str) for each in chain(rule, *rule.values())):
            return {name: tuple(values) for name, values in rule.items()}
    raise DataError('closed_if must give values by heading, such as {"Status": ["Closed"]}.')


def read_content(content: bytes, choices: Mapping[str, Any]) -> FailureData:
    outcome = interpret(content, Reading.from_record(choices))
    if outcome.question:
        raise OpenQuestion(outcome.problem, [(each.text, each.choices) for each in outcome.readings])
    if outcome.data is None:
        raise DataError(outcome.problem)
    return outcome.data


def content_of(path: Paths, progress: Progress | None = None) -> bytes:
    """Read a file's bytes, or bundle several files. Of JUnit XML, at any depth, only the results are kept."""
    if isinstance(path, bytes):
        raise DataError("Bytes can't be read as a path. Give them as io.BytesIO(content).")
    given = [path] if isinstance(path, str | PathLike) else list(path)
    if not all(isinstance(each, str | PathLike) for each in given):
        raise DataError(f"This list holds something other than paths. {_WHAT_TO_GIVE}")
    paths = list(map(Path, given))
    if missing := [each for each in paths if not each.exists()]:
        # Opening it raises the error that names the cause.
        return _bytes_of(missing[0])
    # What comes through a pipe can be looked at only now.
    return from_disk(paths, progress) or without_output(_bytes_of(path))


def _bytes_of(path: Paths) -> bytes:
    """One byte more than the limit is read, which is enough to refuse more."""
    if not isinstance(path, str | PathLike):
        if not path:
            raise DataError("The list of files is empty. Give at least one.")
        return bundle([(Path(each).name, _bytes_of(each)) for each in path])
    try:
        if Path(path).is_dir():
            return _bytes_of(_files_in(Path(path)))
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise DataError(f"{path} can't be opened: {error.strerror}.") from None


def _files_in(folder: Path) -> list[Path]:
    """A folder's files, but for hidden ones and Office's lock files. Page 10 comes after page 9."""
    files = [each for each in folder.iterdir() if each.is_file() and not each.name.startswith((".", "~$"))]
    if not 0 < len(files) <= MAX_FILES:
        raise DataError(f"{folder} is a folder with {len(files):,} files. It must hold from 1 to {MAX_FILES}.")
    return sorted(files, key=lambda each: natural(each.name))
