"""The reports that block a release, and how they changed from one version of an analysis to the next."""

from dataclasses import dataclass, fields, replace
from typing import Any

from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.release.outcome import Outcome

from .analysis import FIRST, LAST, Analysis
from .assessing import assessment_of
from .criteria import has_criteria
from .saving.entries import texts

_HEADINGS = {
    "new": "New and blocking",
    "reopened": "Reopened and blocking",
    "raised": "Open before, and blocking now",
    "closed": "Closed",
    "lowered": "Still open, but no longer blocking",
    "gone": "No longer in the data",
}


@dataclass(frozen=True, kw_only=True)
class BlockingChanges:
    """The ids of the reports that began or ceased to block.

    A report that stays open is `raised` or `lowered` when its labels change, or when its criterion's outcome does.
    One that is `gone` has left the export or no longer counts as a failure, which is not the same as being fixed.
    """

    new: tuple[str, ...] = ()
    reopened: tuple[str, ...] = ()
    raised: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()
    lowered: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()

    @classmethod
    def from_record(cls, record: object) -> "BlockingChanges":
        return cls(**{each.name: texts(record, each.name) for each in fields(cls)})

    def record(self) -> dict[str, Any]:
        return {kind: list(ids) for kind, ids in vars(self).items()}

    def lines(self, most: int = 10) -> list[str]:
        """Word the changes, such as "Closed: APP-7 and APP-9.". Each line names at most `most` reports."""
        said = [f"{_HEADINGS[kind]}: {_named(ids, most)}." for kind, ids in vars(self).items() if ids]
        return said or ["The same reports block the release."]


def blocking_ids(analysis: Analysis) -> tuple[str, ...] | None:
    """The open reports that count in a criterion that is not met, each once.

    None where that is unknown: the reports have no ids, or a limit on open reports is missing or can't be counted.
    """
    if not (reports := analysis.loaded.reports) or reports.ids is None or not has_criteria(analysis):
        return None
    limits = [each for each in assessment_of(analysis).lines if each.criterion and not each.criterion.is_rate]
    if not limits or any(each.now is None for each in limits):
        return None
    return tuple(dict.fromkeys(str(id) for each in limits if each.outcome != Outcome.MET for id in each.ids))


def blocking_changes(before: Analysis, after: Analysis) -> BlockingChanges | None:
    """Compare two versions. None where no report blocks in either, or where one's blocking reports are unknown."""
    try:
        if (new := blocking_ids(after)) is None or (old := blocking_ids(before)) is None or not (old or new):
            return None
        was_open, is_open, in_both = _open_by_id(before), _open_by_id(after), set(old) & set(new)
    except (DataError, SettingError):
        return None
    began, ceased = [id for id in new if id not in in_both], [id for id in old if id not in in_both]
    return BlockingChanges(
        new=tuple(id for id in began if id not in was_open),
        reopened=tuple(id for id in began if was_open.get(id) is False),
        raised=tuple(id for id in began if was_open.get(id)),
        closed=tuple(id for id in ceased if is_open.get(id) is False),
        lowered=tuple(id for id in ceased if is_open.get(id)),
        gone=tuple(id for id in ceased if id not in is_open),
    )


def _open_by_id(analysis: Analysis) -> dict[str, bool]:
    """Whether each report is open, whatever the filter and subset. One with several rows is open if any of them is."""
    reports = replace(analysis, settings={**analysis.settings, FIRST.name: 1, LAST.name: None}).unfiltered.reports
    if not reports or reports.ids is None or (is_open := reports.is_open) is None:
        return {}
    return dict.fromkeys(reports.ids.tolist(), False) | dict.fromkeys(reports.ids[is_open].tolist(), True)


def _named(ids: tuple[str, ...], most: int) -> str:
    others = [f"{len(ids) - most:,} more"] if len(ids) > most else []
    return words.listed([*(id[:40] or "one without an id" for id in ids[:most]), *others])
