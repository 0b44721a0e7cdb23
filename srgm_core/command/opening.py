"""The analysis that the command's file and flags describe."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from ..analysis import Analysis
from ..errors import DataError
from ..reading import content_of, read_content
from ..saving import Saved, Source, is_saved, open_file
from .carrying import kept_reading, with_kept_settings
from .flags import given_settings
from .reading_flags import flags_in_questions, reading_choices


def opened(arguments: Namespace, previous: Saved | None = None) -> Saved:
    """A newer export keeps the reading and settings of `previous`, where no flag says otherwise."""
    files: list[Path] = arguments.file
    content = content_of(files if len(files) > 1 else files[0])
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
