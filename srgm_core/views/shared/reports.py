"""Lists the reports behind a count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Text
from srgm_core.common import words
from srgm_core.common.arrays import Mask, Texts
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Reports, web_address
from srgm_core.data.tracker import run_history
from srgm_core.output import Column, Table

_PLACE = "{id}"


class _LinkPattern(Text):
    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or _PLACE not in raw or not web_address(raw.strip()):
            raise self.error(f"must start with http:// or https://, and have {_PLACE} where a report's id goes")
        return raw.strip()


LINK_PATTERN = _LinkPattern(
    "link-pattern",
    "Link to a report",
    "The address of a report in your tracker, with {id} in place of its id. A link in the file takes priority.",
    default="",
    empty="https://…/browse/{id}",
    cosmetic=True,
)


@dataclass(frozen=True)
class _OnDemand(Sequence[str]):
    """A text for each report, made only when it is asked for. The page shows few rows of a long list, or none."""

    size: int
    text: Callable[[int], str]

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, row: Any) -> Any:
        rows = range(self.size)[row]
        return list(map(self.text, rows)) if isinstance(rows, range) else self.text(rows)


def report_columns(analysis: Analysis, data: FailureData, reports: Reports) -> tuple[Column, ...]:
    """Describe some of the data's open reports: id, title, age, status and labels, as far as the file has them."""
    ages = list(map(rough_age, np.maximum(data.end - reports.found, 0).tolist()))
    age = Column(key="age", title="Age", values=ages, unit=words.plural(data.unit))
    return described(analysis, data, reports, age)


def described(analysis: Analysis, data: FailureData, reports: Reports, *when: Column) -> tuple[Column, ...]:
    """The reports' ids and titles, then the columns that say `when`, then their statuses and labels."""
    title, status = (
        [Column(key=key, title=key.capitalize(), values=texts)] if texts is not None and any(texts) else []
        for key, texts in (("title", reports.titles), ("status", reports.statuses))
    )
    labels = _labels_text(reports)
    has_labels = any(label.tally for label in reports.labels.values()) and any(labels)
    return (
        Column(
            key="id",
            title="Test" if run_history(data) else "Report",
            values=_names(data, reports),
            links=_links(analysis, reports),
        ),
        *title,
        *when,
        *status,
        *([Column(key="labels", title="Labels", values=labels)] if has_labels else []),
    )


def report_list(analysis: Analysis, data: FailureData, which: Mask, name: str, title: str) -> list[Table]:
    """The folded table of the reports that a count `opens`, or no table if there are none to list."""
    if not data.reports or not which.any():
        return []
    reports = data.reports.select(which)
    if data.calendar:
        # Without a time of day, a report stands at the end of its day.
        days = data.calendar.dates(reports.found - 1 / data.calendar.unit_seconds * (data.kind == "counts"))
        found = Column(key="date", title="Found", values=days.astype("datetime64[D]"))
    else:
        found = Column(key="time", title="Found at", values=reports.found, unit=words.plural(data.unit), digits=6)
    return [Table(name, title, described(analysis, data, reports, found), detail=True)]


def name_of(listed: Sequence[Table]) -> str:
    """What a count `opens`, given its `report_list`."""
    return listed[0].name if listed else ""


def _names(data: FailureData, reports: Reports) -> Sequence[str]:
    """Name each report by its id, or without one by when it was found."""
    return _OnDemand(
        len(reports.found), lambda row: _text(reports.ids, row) or f"Found {_when(data, float(reports.found[row]))}"
    )


def _text(texts: Texts | None, row: int) -> str:
    return "" if texts is None else str(texts[row])


def rough_age(age: float) -> float:
    return round(age) if age >= 10 else words.rounded(age, 2)


def _labels_text(reports: Reports) -> Sequence[str]:
    """Each report's labels in a line, its severity first. Its status has a column of its own."""
    labels = sorted(reports.labels.values(), key=lambda label: label.subject != "severity")

    def text(row: int) -> str:
        status = _text(reports.statuses, row)
        return " · ".join(value for label in labels for value in label.sets[label.codes[row]] if value != status)

    return _OnDemand(len(reports.found), text)


def _when(data: FailureData, time: float) -> str:
    return words.date(data.calendar.date(time)) if data.calendar else f"at {words.number(time)}"


def _links(analysis: Analysis, reports: Reports) -> Sequence[str]:
    pattern = analysis[LINK_PATTERN] if reports.ids is not None else ""

    def link(row: int) -> str:
        name = _text(reports.ids, row)
        made = pattern.replace(_PLACE, quote(name.removeprefix("#"), safe="")) if name else ""
        return web_address(_text(reports.links, row)) or web_address(made)

    links = _OnDemand(len(reports.found), link)
    return links if (pattern or reports.links is not None) and any(links) else []
