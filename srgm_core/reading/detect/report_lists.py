"""A list of reports, as a tracker exports it: one row for each failure, with the date when it was found."""

from collections.abc import Iterator

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.reading.cells.shapes import DAY
from srgm_core.reading.headings import COUNTED
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.date_columns import has_clock_times, is_any_moment, is_written_once

from .candidate import HINT, NAMED, SIGN, STRONG, SURE, Candidate, Evidence, given
from .profile import TableProfile

_MOST_DATES = 12


def report_list(profile: TableProfile) -> Iterator[Candidate]:
    dates = sorted(profile.dates, key=lambda column: -_heading_says(column).weight)[:_MOST_DATES]
    seconds = {column: column.sampled_seconds for column in dates}
    for found in dates:
        yield Candidate(
            "dates",
            found,
            profile.labels | profile.marks | _companions(found, profile) | {found: "date"},
            [
                Evidence(STRONG),
                _heading_says(found),
                given(_is_earliest(found, seconds), SIGN),
                given(profile.has_keys or profile.has_titles, SIGN),
                given(profile.event, HINT),
                _lists_commits(profile),
                given(
                    found.is_regular and profile.about("open") and not (profile.has_keys or profile.has_titles), -SURE
                ),
                given(found.share_filled < (0.8 if len(dates) > 1 else 0.5) and not is_written_once(found), -STRONG),
                given(len(set(found.filled)) == 1 < len(found.filled) and len(dates) > 1, -SURE),
                given(_has_bare_counts(found, profile), -NAMED if found.heading.says("found") else -HINT),
            ],
            _attributes(found, profile),
        )


def _heading_says(column: SourceColumn) -> Evidence:
    said = column.heading
    is_found = said.says("found")
    is_anothers = said.says("other_thing") and (is_found or not said.says("date"))
    is_anothers = is_anothers or (said.says("person") and said.is_strange)
    if said.says("closed", "changed", "planned") or (is_anothers and not said.says("failure")):
        question = (
            f"The dates in {column.name} seem not to say when each failure was found, and no other column does. "
            "Export the date of creation too, if you can. Should these dates be used?"
        )
        return Evidence(-SURE, question)
    if is_found:
        return Evidence(HINT if said.is_strange else NAMED)
    is_only = sum(map(bool, column.table.headings)) <= 1
    return given(said.says("date", "time", "failure", "open") or said.unit or is_only or has_clock_times(column), HINT)


def _lists_commits(profile: TableProfile) -> Evidence:
    is_history = profile.columns[0].heading.says("commit") and not profile.event
    is_history = is_history and not any(each.heading.says("failure", "severity") for each in profile.columns)
    return given(is_history, -NAMED, "The rows seem to be commits. Is each one a failure?")


def _is_earliest(column: SourceColumn, seconds: dict[SourceColumn, Array]) -> bool:
    """A report is made before anything else happens to it, in any language."""
    others = [each for other, each in seconds.items() if other is not column and not other.heading.says("other_thing")]
    own = seconds[column]
    return bool(others) and all(np.sum(own > each + DAY) <= 0.02 * len(own) and (own < each).any() for each in others)


def _companions(found: SourceColumn, profile: TableProfile) -> dict[SourceColumn, str]:
    closings = [
        each
        for each in profile.columns
        if each.heading.says("closed")
        and each is not found
        and not each.heading.says("planned", "person", "version", "other_thing", "remark", "fix_worked")
        and (each.holds == "dates" or (each.holds == "nothing" and not each.heading.is_strange))
    ]
    closings += [each for each in profile.dates if each.heading.says("fix_worked") and each is not found]
    closings.sort(key=lambda each: (each.heading.is_strange, -each.share_filled))
    roles = {
        "closed": next(iter(closings), None),
        "time": None if has_clock_times(found) else profile.time_of_day,
        # A test that is run again has the same id.
        "id": None if profile.event else profile.report_id,
        "indicator": profile.event,
    }
    return {column: role for role, column in roles.items() if column}


def _attributes(found: SourceColumn, profile: TableProfile) -> list[SourceColumn]:
    """Where each row is a report, its numbers say something about it, and count nothing."""
    disordered = [each for each in profile.about("failure time") if each.slips]
    if profile.is_tracker:
        return [*profile.about(*COUNTED, "unknown"), *disordered]
    if profile.has_keys or profile.has_titles or is_any_moment(found):
        return [*profile.about("unknown"), *(each for each in profile.about(*COUNTED) if each.heading.is_strange)]
    return disordered


def _has_bare_counts(found: SourceColumn, profile: TableProfile) -> bool:
    """One row for each date, with whole numbers that nothing explains."""
    is_tally = found.is_distinct and not has_clock_times(found) and not (profile.has_keys or profile.has_titles)
    others = (
        profile.about("unknown", "aside", "effort", "closed", "open") if found.is_regular else profile.about("unknown")
    )
    return is_tally and any(each.is_whole and not each.is_numbering for each in others)
