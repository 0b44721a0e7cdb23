"""The analysis that the command's file and flags describe."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, Source, is_saved, open_file
from srgm_core.analysis.updating import carried, news, updated
from srgm_core.common.errors import DataError
from srgm_core.reading import content_of, read_content
from srgm_core.reading.choices import Reading
from srgm_core.reading.explaining import explanation

from .console import tell
from .flags import given_settings
from .reading_flags import flags_in_questions, reading_choices


def opened(arguments: Namespace, previous: Saved | None = None) -> Saved:
    """Open the analysis that the files and flags describe.

    A newer export keeps the reading and settings of `previous`, where no flag says otherwise.
    """
    files: list[Path] = arguments.file
    content = _content(files)
    choices, settings = reading_choices(arguments), given_settings(arguments)
    if not is_saved(content):
        choices = {**kept_reading(previous, content), **choices}
        with flags_in_questions():
            data = read_content(content, choices)
        others = f" and {len(files) - 1} more" if len(files) > 1 else ""
        file_name = f"{files[0].name}{others}".encode(errors="replace").decode()
        name = " · ".join(filter(None, [file_name, arguments.sheet])).encode(errors="replace").decode()
        return with_kept_settings(previous, Saved(Analysis(data, settings, name), Source(file_name, content, choices)))
    if choices:
        raise DataError("A saved analysis has already been read, so it takes no flags for reading.")
    saved = open_file(content)
    return replace(saved, analysis=replace(saved.analysis, settings={**saved.analysis.settings, **settings}))


def explained(arguments: Namespace) -> Iterator[str]:
    """Explain how the files are read. A saved analysis is explained by the file that it holds."""
    content, choices = _content(arguments.file), reading_choices(arguments)
    if is_saved(content):
        if not (source := open_file(content).source):
            raise DataError("This saved analysis holds no file, so there is no reading to explain.")
        content, choices = source.content, source.reading | choices
    return explanation(content, Reading.from_record(choices))


def _content(files: list[Path]) -> bytes:
    return content_of(files if len(files) > 1 else files[0])


def kept_reading(previous: Saved | None, content: bytes) -> dict[str, object]:
    """The choices that read `content` as the previous file was read."""
    if previous is None:
        return {}
    if previous.source is None:
        tell("The latest version holds no file, so this one is read afresh.")
        return {}
    try:
        update = updated(previous.source.content, previous.source.reading, content)
    except DataError as error:
        mend = "To start afresh, publish a file that “srgm analyze --save” wrote."
        raise DataError(f"This file can't be read as the latest version's was. {error} {mend}") from None
    for remark in update.remarks:
        tell(remark)
    return update.reading


def with_kept_settings(previous: Saved | None, saved: Saved) -> Saved:
    """Carry the previous version's settings over.

    The settings that `saved` has win.
    """
    if previous is None:
        return saved
    old, new = previous.analysis, saved.analysis
    settings, remarks = carried(old.settings, old.loaded, new.loaded)
    for remark in (news(old.loaded, new.loaded), *remarks):
        tell(remark)
    return replace(saved, analysis=replace(new, settings={**settings, **new.settings}))
