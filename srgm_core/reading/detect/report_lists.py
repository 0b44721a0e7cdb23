"""A list of reports, as a tracker exports it: one row for each failure, with the date when it was found."""

from collections.abc import Iterator

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.calendar import DAY
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.headings import COUNTED
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.date_columns import has_clock_times, is_any_moment, is_written_once

from .candidate import Candidate, Evidence, holding, score_of
from .profile import TableProfile
from .rules import MOST_DATES_TRIED, MOST_LATE_DATES, MOSTLY_FILLED, WELL_FILLED, Rule

_MOST_PLACEHOLDERS = 3


def report_list(profile: TableProfile) -> Iterator[Candidate]:
    """Propose each column of dates as the one that says when a failure was found."""
    dates = sorted(profile.dates, key=lambda column: -score_of(_heading_says(column)))[:MOST_DATES_TRIED]
    seconds = {column: column.sampled_seconds for column in dates}
    are_reports, are_several = profile.has_keys or profile.has_titles or profile.lists_reports, len(dates) > 1
    for found in dates:
        is_sparse = found.share_filled < (WELL_FILLED if are_several else MOSTLY_FILLED)
        has_counts = _has_bare_counts(found, profile)
        signs = {
            Rule.DATED_ROWS: True,
            Rule.EARLIEST_DATE: _is_earliest(found, seconds),
            Rule.KEYS_OR_TITLES: are_reports,
            Rule.REGULAR_BACKLOG: found.order.is_regular and profile.about("open") and not are_reports,
            Rule.SPARSE_DATES: is_sparse and not is_written_once(found),
            Rule.ONE_DATE: are_several and len(set(found.filled)) == 1 < len(found.filled),
            Rule.COUNTS_BESIDE_FOUND: has_counts and found.heading.says("found"),
            Rule.COUNTS_BESIDE_DATE: has_counts and not found.heading.says("found"),
        }
        roles = profile.labels | profile.marks | _companions(found, profile) | {found: "date"}
        evidence = [*_heading_says(found, is_alone=not are_several), *_lists_commits(profile), *holding(signs)]
        yield Candidate("dates", found, roles, evidence, _attributes(found, profile))


def _heading_says(column: SourceColumn, is_alone: bool = False) -> list[Evidence]:
    said = column.heading
    if is_alone and said.says("assigned"):
        return [Evidence(Rule.HEADED_AS_DATE)]
    is_found = said.says("found")
    is_anothers = said.says("other_thing") and (is_found or not said.says("date"))
    is_anothers = is_anothers or (said.says("person") and said.is_strange)
    if said.says("closed", "changed", "planned") or (is_anothers and not said.says("failure")):
        question = (
            f"The dates in {column.name} seem not to say when each failure was found, and no other column does. "
            "Export the date of creation too, if you can. Should these dates be used?"
        )
        return [Evidence(Rule.HEADED_AS_OTHER_DATE, question)]
    if is_found:
        return [Evidence(Rule.HEADED_PARTLY_AS_FOUND if said.is_strange else Rule.HEADED_AS_FOUND)]
    is_only = sum(map(bool, column.table.headings)) <= 1
    is_named = said.says("date", "time", "failure", "open") or said.unit
    return holding({Rule.HEADED_AS_DATE: is_named or is_only or has_clock_times(column)})


def _lists_commits(profile: TableProfile) -> list[Evidence]:
    is_history = profile.columns[0].heading.says("commit") and not profile.event
    is_history = is_history and not any(each.heading.says("failure", "severity") for each in profile.columns)
    return holding({Rule.COMMITS: is_history}, "The rows seem to be commits. Is each one a failure?")


def _is_earliest(column: SourceColumn, seconds: dict[SourceColumn, Array]) -> bool:
    """A report is made before anything else happens to it, in any language."""
    others = [each for other, each in seconds.items() if other is not column and not other.heading.says("other_thing")]
    own = seconds[column]
    return bool(others) and all(
        np.sum(own > each + DAY) <= MOST_LATE_DATES * len(own) and (own < each).any() for each in others
    )


def _companions(found: SourceColumn, profile: TableProfile) -> dict[SourceColumn, str]:
    closings = [
        each
        for each in profile.columns
        if each.heading.says("closed")
        and each is not found
        and not each.heading.says("planned", "person", "version", "other_thing", "remark", "fix_worked")
        and (each.holds == "dates" or (_has_few_dates(each) and not each.heading.is_strange))
    ]
    fixes = [each for each in profile.columns if each.heading.says("fix_worked") and each is not found and each.filled]
    closings += [each for each in fixes if each.holds == "dates" or _has_few_dates(each)]
    closings.sort(key=lambda each: (each.heading.is_strange, -each.share_filled))
    roles = {
        "closed": next(iter(closings), None),
        "time": None if has_clock_times(found) else profile.time_of_day,
        # A test that is run again has the same id.
        "id": None if profile.event else profile.report_id,
        "indicator": profile.event,
    }
    return {column: role for role, column in roles.items() if column}


def _has_few_dates(column: SourceColumn) -> bool:
    """Whether a column is empty, or has dates among cells such as "null" that stand for none."""
    others = {cell for cell in set(column.filled) if not is_date(cell)}
    has_dates = len(others) < len(set(column.filled))
    return column.holds == "nothing" or (has_dates and len(others) <= _MOST_PLACEHOLDERS)


def _attributes(found: SourceColumn, profile: TableProfile) -> list[SourceColumn]:
    """Where each row is a report, its numbers say something about it, and count nothing."""
    disordered = [each for each in profile.about("failure time") if each.order.slips]
    if profile.is_tracker:
        return [*profile.about(*COUNTED, "unknown"), *disordered]
    if profile.has_keys or profile.has_titles or is_any_moment(found):
        return [*profile.about("unknown"), *(each for each in profile.about(*COUNTED) if each.heading.is_strange)]
    return disordered


def _has_bare_counts(found: SourceColumn, profile: TableProfile) -> bool:
    """One row for each date, with whole numbers that nothing explains."""
    is_tally = found.is_distinct and not has_clock_times(found) and not (profile.has_keys or profile.has_titles)
    others = (
        profile.about("unknown", "aside", "effort", "closed", "open")
        if found.order.is_regular
        else profile.about("unknown")
    )
    return is_tally and any(each.is_whole and not each.is_numbering for each in others)
