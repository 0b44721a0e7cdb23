"""Makes a source the page's data. One that can't be read waits as a draft, and the data already loaded stays."""

import base64
from collections.abc import Mapping

from dash import set_props

from srgm_core.analysis import saving
from srgm_core.analysis.saving import Source
from srgm_core.analysis.saving.entries import entry
from srgm_core.analysis.saving.packing import unpack
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES, MAX_JUNIT_UPLOADS
from srgm_core.reading.choices import Reading
from srgm_core.reading.formats import bundle, turn_for
from srgm_core.reading.open_file import open_content
from srgm_core.reading.outcome import ReadingResult, interpret
from srgm_core.reading.runs.collecting import from_memory

from ..shared import state

_opened = cached(open_content)


def outcome_of(source: Source) -> ReadingResult:
    return _outcome(source.content, Reading.from_record(source.reading))


@cached
def _outcome(content: bytes, reading: Reading) -> ReadingResult:
    with turn_for(content):
        return interpret(content, reading, _opened)


def open_source(
    source: Source,
    name: str = "",
    *,
    same_test: bool = False,
    same_rows: bool = False,
    held: str = "",
    settings: Mapping[str, object] | None = None,
) -> None:
    """Read a file, and show how that went.

    `held` is the packed file, where it is the one in use and no draft waits.
    """
    outcome = outcome_of(source)
    # Clearing even an empty draft has the old source shown, and perhaps read, once more.
    if not held or not outcome.data:
        set_props("draft", {"data": None if outcome.data else source.record()})
    if outcome.data:
        sheet = outcome.sheet if len(outcome.sheets) > 1 else None
        name = name or (f"{source.name} · {sheet}" if sheet else source.name)
        state.open_data(
            name, outcome.data, source, same_test=same_test, same_rows=same_rows, held=held, settings=settings
        )


def uploaded(upload: object, most_bytes: int) -> Source:
    """The files that the browser sent, as one source. Of JUnit XML, only the results are kept."""
    sent = upload.get("files", [upload]) if isinstance(upload, dict) else None
    if not isinstance(sent, list) or not 0 < len(sent) <= MAX_JUNIT_UPLOADS:
        raise DataError(f"Give from 1 to {MAX_JUNIT_UPLOADS:,} files at once, or a ZIP.")
    files, room = [], most_bytes
    for file in sent:
        files.append((entry(file, "name", str), _content(file)))
        if (room := room - len(files[-1][1])) < 0:
            what = "The file is" if len(sent) == 1 else "Together the files are"
            raise DataError(f"{what} larger than {most_bytes // 1024**2} MB, which is the limit.")
    name = files[0][0] + f" and {words.count(len(files) - 1, 'other file')}" * (len(files) > 1)
    with turn_for(max((content for _, content in files), key=len)):
        results = from_memory(files)
    if results or len(files) == 1:
        return Source(name, results or files[0][1], {})
    if saved := next((name for name, content in files if saving.is_saved(content)), None):
        raise DataError(f"{saved} is a saved analysis, which can't be joined to other files. Open it alone.")
    return Source(name, bundle(files), {})


def _content(file: dict[str, object]) -> bytes:
    """Decode an upload.

    The page sends a data URL of the deflated file. A script may send plain base64.

    The text is taken out of the request, which would keep it in memory while the file waits for its turn.
    """
    if "deflated" in file:
        return unpack(str(file.pop("deflated")).partition(",")[2], MAX_FILE_BYTES)
    try:
        return base64.b64decode(str(file.pop("content", "")))
    except ValueError:
        raise DataError("The file was damaged on its way. Open it again.") from None
