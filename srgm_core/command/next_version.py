"""What `srgm publish` adds to an analysis that the library already has."""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace

from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.goal import GOAL_SETTINGS
from srgm_core.analysis.saving import Saved, is_saved
from srgm_core.analysis.settings import REVISED
from srgm_core.analysis.updating import carried, news, updated
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.tracker import row_noun
from srgm_core.reading import read_content

from .console import tell
from .flags import setting_flags
from .opening import files_content, opened

_REQUIREMENTS = {CRITERIA.name, *(setting.name for setting in GOAL_SETTINGS)}


def next_version(arguments: Namespace, previous: Saved) -> Saved:
    """The analysis that follows `previous`.

    A command that brings criteria, a goal or a saved analysis is complete. It is opened exactly as `analyze` opens it,
    and nothing of `previous` enters, so the two verdicts can't differ. Any other command is an update of `previous`.
    """
    content, old = files_content(arguments), previous.analysis
    if is_saved(content) or _REQUIREMENTS & setting_flags(arguments).keys():
        saved = opened(arguments, content)
        remarks = _not_kept(previous, saved, content)
    else:
        reading, remarks = _kept_reading(previous, content)
        saved = opened(arguments, content, reading)
        settings, dropped = carried(old.settings, old.loaded, saved.analysis.loaded)
        saved = replace(saved, analysis=replace(saved.analysis, settings={**settings, **saved.analysis.settings}))
        remarks += dropped
    for line in (news(old.loaded, saved.analysis.loaded), *remarks):
        tell(line)
    return saved


def _kept_reading(previous: Saved, content: bytes) -> tuple[dict[str, object], list[str]]:
    """The choices that read `content` as the previous file was read, with remarks on them."""
    if previous.source is None:
        return {}, ["The latest version holds no file, so this one is read afresh."]
    try:
        update = updated(previous.source.content, previous.source.reading, content)
    except DataError as error:
        mend = "To start afresh, give the criteria or the goal too."
        raise DataError(f"This file can't be read as the latest version's was. {error} {mend}") from None
    return update.reading, list(update.remarks)


def _not_kept(previous: Saved, saved: Saved, content: bytes) -> list[str]:
    """Say what an update would have kept, since someone may have set it in the page."""
    remarks, failures = [], saved.analysis.loaded.n_failures
    if dropped := sorted(previous.analysis.settings.keys() - saved.analysis.settings.keys() - {REVISED}):
        flags = words.listed(f"--{name}" for name in dropped)
        remarks.append(f"This command does not give {flags}, so the previous version's choice is not kept.")
    if previous.source and saved.source and not is_saved(content):
        with suppress(DataError):
            otherwise = read_content(content, _kept_reading(previous, content)[0] | saved.source.reading).n_failures
            if otherwise != failures:
                counted = f"{words.count(otherwise, row_noun(saved.analysis.loaded))}, not {failures:,}"
                remarks.append(f"The previous version's reading is not kept. It would count {counted}.")
    return remarks
