"""Takes an analysis's reading and settings over to a newer export, as `srgm publish` does."""

from dataclasses import replace

from ..errors import DataError
from ..reading.revising.updating import carried, news, updated
from ..saving import Saved
from .console import tell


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
    """The settings that `saved` has win."""
    if previous is None:
        return saved
    old, new = previous.analysis, saved.analysis
    settings, remarks = carried(old.settings, old.loaded, new.loaded)
    for remark in (news(old.loaded, new.loaded), *remarks):
        tell(remark)
    return replace(saved, analysis=replace(new, settings={**settings, **new.settings}))
