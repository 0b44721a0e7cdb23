"""What names each report: its id, its title and its address in the tracker."""

from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Mask, Texts
from srgm_core.data.reports import Reports, web_address
from srgm_core.reading.detect.profile import title_column
from srgm_core.reading.findings import Findings
from srgm_core.reading.table.columns import SourceColumn

from .built import Built

_LONGEST_ID, _LONGEST_TITLE = 100, 160
# Chosen: among more reports than this, only the open ones keep a title and a link. The browser has to hold them all.
_MOST_DESCRIBED = 5000


def with_details(reports: Reports, built: Built, findings: Findings) -> Reports:
    roles, places = built.roles, built.places
    if roles.has_counts:
        return reports
    if ids := roles.first("id"):
        reports = replace(reports, ids=np.array([cell[:_LONGEST_ID] for cell in ids.texts], dtype=object)[places])
    if not roles["date"] and reports.is_open is None:
        return reports
    is_open = np.zeros(len(places), dtype=bool) if reports.is_open is None else reports.is_open
    is_described = is_open | (len(places) <= _MOST_DESCRIBED)
    columns = [each for each in roles.columns if each.index not in roles.by_index]
    if title := title_column(columns):
        titles = [" ".join(title.texts[at][:_LONGEST_TITLE].split()) for at in places[is_described].tolist()]
        reports = replace(reports, titles=_spread(titles, is_described))
    if link := _link_column(columns):
        findings.consulted.add(link.index)
        links = [web_address(link.texts[at]) for at in places[is_described].tolist()]
        reports = replace(reports, links=_spread(links, is_described))
    return reports


def _link_column(columns: list[SourceColumn]) -> SourceColumn | None:
    """The column of each report's own page. GitHub gives "url" for programs, and "html_url" for people."""
    headed = [each for each in columns if each.heading.says("address") and each.holds == "text" and each.is_distinct]
    links = [each for each in headed if any(map(web_address, each.distinct_texts()))]
    return max(links, key=lambda each: len(each.heading.words), default=None)


def _spread(values: list[str], which: Mask) -> Texts:
    texts = np.full(len(which), "", dtype=object)
    texts[which] = np.array(values, dtype=object)
    return texts
