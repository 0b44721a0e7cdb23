"""The analysis that the command's file and flags describe."""

import sys
import time
from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, Source, is_saved, open_file
from srgm_core.common.errors import DataError
from srgm_core.reading import content_of, read_content
from srgm_core.reading.choices import Reading
from srgm_core.reading.explaining import explanation
from srgm_core.reading.runs.collecting import Progress

from .flags import given_settings
from .reading_flags import flags_in_questions, reading_choices

# Chosen: fewer files are read before a count could be seen.
_MANY_FILES, _SECONDS_BETWEEN = 20, 0.1


def opened(arguments: Namespace, content: bytes | None = None, kept: Mapping[str, object] | None = None) -> Saved:
    """Open the analysis that the files and flags describe.

    `content` is that of the files, if they have been read. `kept` choices of reading hold where no flag says otherwise.
    """
    files: list[Path] = arguments.file
    content = files_content(arguments) if content is None else content
    choices, settings = reading_choices(arguments), given_settings(arguments)
    if not is_saved(content):
        choices = {**(kept or {}), **choices}
        with flags_in_questions():
            data = read_content(content, choices)
        others = f" and {len(files) - 1} more" if len(files) > 1 else ""
        file_name = f"{files[0].name}{others}".encode(errors="replace").decode()
        name = " · ".join(filter(None, [file_name, arguments.sheet])).encode(errors="replace").decode()
        return Saved(Analysis(data, settings, name), Source(file_name, content, choices))
    if choices:
        raise DataError("A saved analysis has already been read, so it takes no flags for reading.")
    saved = open_file(content)
    return replace(saved, analysis=replace(saved.analysis, settings={**saved.analysis.settings, **settings}))


def explained(arguments: Namespace) -> Iterator[str]:
    """Explain how the files are read. A saved analysis is explained by the file that it holds."""
    content, choices = files_content(arguments), reading_choices(arguments)
    if is_saved(content):
        if not (source := open_file(content).source):
            raise DataError("This saved analysis holds no file, so there is no reading to explain.")
        content, choices = source.content, source.reading | choices
    return explanation(content, Reading.from_record(choices))


def files_content(arguments: Namespace) -> bytes:
    with _progress() as show:
        return content_of(arguments.file if len(arguments.file) > 1 else arguments.file[0], show)


@contextmanager
def _progress() -> Iterator[Progress | None]:
    """Count the files on one line of the terminal, and clear it at the end. A log or a pipe gets nothing."""
    line, due = "", 0.0

    def show(done: int, known: int) -> None:
        nonlocal line, due
        if known >= _MANY_FILES and time.monotonic() >= due:
            line, due = f"Reading file {done:,} of {known:,}", time.monotonic() + _SECONDS_BETWEEN
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
