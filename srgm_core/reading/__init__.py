"""Reads failure data as people keep it: bytes, a table, the reading that a form proposes, `FailureData`."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from srgm_core.common.errors import DataError, OpenQuestion
from srgm_core.common.limits import MAX_FILE_BYTES
from srgm_core.data.failures import FailureData

from .choices import Reading
from .formats import bundle
from .outcome import interpret

Paths = str | PathLike[str] | Sequence[str | PathLike[str]]


def read(path: Paths, sheet: str | None = None, kind: str | None = None, **choices: Any) -> FailureData:
    """Read a text file, a workbook or a tracker's export, or a list of them as one. `data.notes` says how.

    `kind` is "times", "gaps", "counts", "cumulative" or "dates"; docs/data.md lists the other choices. Where the
    reading is in doubt, a `DataError` asks, and its `readings` hold the keywords for each answer, the best first.
    """
    return read_content(content_of(path), {"sheet": sheet, "kind": kind, **choices})


def read_content(content: bytes, choices: Mapping[str, Any]) -> FailureData:
    outcome = interpret(content, Reading.from_record(choices))
    if outcome.question:
        raise OpenQuestion(outcome.problem, [(each.text, each.choices) for each in outcome.readings])
    if outcome.data is None:
        raise DataError(outcome.problem)
    return outcome.data


def content_of(path: Paths) -> bytes:
    """Read a file's bytes, or bundle several files. One byte more than the limit is read, which is enough to refuse
    more.
    """
    if not isinstance(path, str | PathLike):
        if not path:
            raise DataError("The list of files is empty. Give at least one.")
        return bundle([(Path(each).name, content_of(each)) for each in path])
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise DataError(f"{path} can't be opened: {error.strerror}.") from None
