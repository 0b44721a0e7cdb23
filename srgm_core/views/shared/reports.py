"""Lists the reports behind a count."""

from urllib.parse import quote

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Text
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Reports, web_address
from srgm_core.output import Column

_PLACE = "{id}"


class _LinkPattern(Text):
    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or _PLACE not in raw or not web_address(raw.strip()):
            raise self.error(f"must start with http:// or https://, and have {_PLACE} where a report's id goes")
        return raw.strip()


LINK_PATTERN = _LinkPattern(
    "link-pattern",
    "Link to a report",
    "The address of a report in your tracker, with {id} in place of its id. A link in the file goes first.",
    default="",
    empty="https://…/browse/{id}",
    cosmetic=True,
)


def report_columns(analysis: Analysis, data: FailureData, reports: Reports) -> tuple[Column, ...]:
    """Describe some of the data's reports: id, title, age, status and labels, as far as the file has them."""
    ages = np.maximum(data.end - reports.found, 0)
    texts = {"title": reports.titles, "status": reports.statuses}
    given = {key: each.tolist() for key, each in texts.items() if each is not None and any(each)}
    title, status = (
        [Column(key=key, title=key.capitalize(), values=given[key])] if key in given else [] for key in texts
    )
    labels = _labels_text(reports)
    return (
        Column(key="id", title="Report", values=_names(data, reports), links=_links(analysis, reports)),
        *title,
        Column(key="age", title="Age", values=list(map(rough_age, ages.tolist())), unit=words.plural(data.unit)),
        *status,
        *([Column(key="labels", title="Labels", values=labels)] if any(labels) else []),
    )


def _names(data: FailureData, reports: Reports) -> list[str]:
    """Name each report by its id, or without one by when it was found."""
    ids = reports.ids.tolist() if reports.ids is not None else [""] * len(reports.found)
    return [name or f"Found {_when(data, time)}" for name, time in zip(ids, reports.found.tolist(), strict=True)]


def rough_age(age: float) -> float:
    return round(age) if age >= 10 else words.rounded(age, 2)


def _labels_text(reports: Reports) -> list[str]:
    """Each report's labels in a line, its severity first. Its status has a column of its own."""
    labels = sorted(reports.labels.values(), key=lambda label: label.subject != "severity")
    statuses = [""] * len(reports.found) if reports.statuses is None else reports.statuses.tolist()
    return [
        " · ".join(value for label in labels for value in label.sets[label.codes[row]] if value != status)
        for row, status in enumerate(statuses)
    ]


def _when(data: FailureData, time: float) -> str:
    return words.date(data.calendar.date(time)) if data.calendar else f"at {words.number(time)}"


def _links(analysis: Analysis, reports: Reports) -> list[str]:
    blank, pattern = [""] * len(reports.found), analysis[LINK_PATTERN]
    own, ids = (blank if each is None else each.tolist() for each in (reports.links, reports.ids))
    made = [pattern.replace(_PLACE, quote(name.removeprefix("#"), safe="")) if name else "" for name in ids]
    links = [web_address(first) or web_address(second) for first, second in zip(own, made, strict=True)]
    return links if any(links) else []
