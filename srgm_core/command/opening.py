"""The analysis that the command's file and flags describe."""

from argparse import Namespace
from dataclasses import replace

from ..analysis import Analysis
from ..errors import DataError
from ..reading import content_of, read_content
from ..saving import Saved, Source, is_saved, open_file
from .flags import given_settings
from .reading_flags import reading_choices


def opened(arguments: Namespace) -> Saved:
    content, choices, settings = content_of(arguments.file), reading_choices(arguments), given_settings(arguments)
    if not is_saved(content):
        name = " · ".join(filter(None, [arguments.file.name, arguments.sheet])).encode(errors="replace").decode()
        return Saved(
            Analysis(read_content(content, choices), settings, name), Source(arguments.file.name, content, choices)
        )
    if choices:
        raise DataError("A saved analysis has already been read, so it takes no flags for reading.")
    saved = open_file(content)
    return replace(saved, analysis=replace(saved.analysis, settings={**saved.analysis.settings, **settings}))
