"""Columns of numbers or dates that a reading doesn't use, each with the choices that use it instead."""

from .building.built import Built
from .choices import letter
from .detect.accounting import is_explained
from .detect.rules import MOSTLY_FILLED
from .findings import Findings, ReadingOption
from .headings import COUNTED
from .roles import Roles
from .table.columns import SourceColumn

_COUNTS = ("count", "cumulative")
_MEASURES = (*_COUNTS, "gap", "time")


def passed_over(built: Built, findings: Findings) -> list[ReadingOption]:
    """List them, the likeliest rivals first. A column that only numbers the rows, or repeats another, is no loss."""
    roles = built.roles
    used = [each for each in roles.columns if roles.by_index.get(each.index, "ignore") != "ignore"]
    numbers = [each for each in used if each.holds == "numbers"]
    is_list = roles.lists_dated_reports
    free = [each for each in roles.columns if each not in used and each.index not in findings.consulted]
    free = [each for each in free if each.share_filled > MOSTLY_FILLED]
    rivals = [each for each in free if each.holds == "dates"]
    rivals += [
        each
        for each in free
        # In a list of reports, a number describes its report.
        if each.holds == "numbers" and (not is_list or each.heading.subject in COUNTED or each.has_times_of_day)
        if each.subject != "id" and not is_explained(each, numbers)
    ]
    rivals.sort(key=lambda each: each.heading.says("changed", "planned", "derived", "closed"))
    return [ReadingOption(each.name, _instead(each, roles)) for each in rivals]


def _instead(column: SourceColumn, roles: Roles) -> dict[str, object]:
    """The choices that give a column the role of its rival. They are empty where it can't stand in."""
    is_list = roles.lists_dated_reports
    if column.holds == "dates":
        role, replaced = "date", roles["date"]
    elif is_list:
        role = "time" if column.has_times_of_day else "count"
        replaced = roles[role] + (roles["id"] + roles["closed"] if role == "count" else [])
    else:
        role = next((each for each in _MEASURES if roles[each]), "")
        replaced = roles["count"] + roles["cumulative"] if role in _COUNTS else roles["gap"] + roles["time"]
    can_stand_in = role and (replaced or is_list) and (role not in _COUNTS or column.is_whole)
    return {"columns": roles.without(*replaced).by_letter() | {letter(column.index): role}} if can_stand_in else {}
