"""A table's columns, sorted by what they hold, for the forms to choose from."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from srgm_core.reading.cells.values import text
from srgm_core.reading.headings import Subject
from srgm_core.reading.table.columns import SourceColumn

from .events import event_column
from .rules import ALL_BUT_FILLED, MOSTLY_FILLED
from .workflow import logged_ids

# A tracker's export may have hundreds of numeric fields, and a sheet of counts has few.
_MOST_PER_SUBJECT = 24
_KEY = re.compile(r"[^\W\d]\w*-\d+|#\d+")
_LONGEST_LABEL, _MOST_TITLE_WORDS = 60, 20
# Chosen: a custom field sorts the reports if it has at most so many values, or in a short list a few, of this length.
_MOST_CUSTOM_CELLS, _MOST_CUSTOM_VALUES, _FEW_CUSTOM_VALUES, _LONGEST_CUSTOM_VALUE = 200, 20, 3, 40
# Jira exports every custom field of the site.
_MOST_CUSTOM_LABELS = 12
_EMAIL = re.compile(r"\w@[\w.-]{1,80}\.[^\W\d]{2,}\b")
_SPANS = ("between", "length", "cumulative", "total", "effort", "closed", "changed", "to_failure", "planned")


@dataclass(frozen=True)
class TableProfile:
    """`kind` is what the user says that the data holds."""

    columns: Sequence[SourceColumn]
    kind: str | None

    @cached_property
    def numbers(self) -> list[SourceColumn]:
        """Under no heading, a few stray figures make no column."""
        return [
            each
            for each in self.columns
            if each.holds == "numbers"
            and each is not self.time_of_day
            and (
                each.share_filled > MOSTLY_FILLED
                or each.heading.subject != "unknown"
                or (each.heading.text and each.filled[1:])
            )
        ]

    @cached_property
    def dates(self) -> list[SourceColumn]:
        return [each for each in self.columns if each.holds == "dates" and not each.heading.says("exported")]

    @cached_property
    def texts(self) -> list[SourceColumn]:
        return [each for each in self.columns if each.holds == "text" and each.index != each.table.file_column]

    def about(self, *subjects: Subject) -> list[SourceColumn]:
        """The columns of numbers with any of these subjects, from left to right."""
        return [each for each in self.numbers if each.subject in subjects][:_MOST_PER_SUBJECT]

    @cached_property
    def event(self) -> SourceColumn | None:
        return event_column(self.columns)

    @cached_property
    def time_of_day(self) -> SourceColumn | None:
        """The column that completes a date."""
        beside = {each.index + step for each in self.columns if each.holds == "dates" for step in (-1, 1)}
        for column in self.columns if beside else ():
            said = column.heading
            is_measured = said.unit and not said.says("time_of_day", "found")
            is_duration = said.says(*_SPANS) or is_measured
            is_named = said.says("time", "time_of_day") and not said.is_strange
            is_named = is_named or said.says("time_of_day", "found")
            if (is_named or column.index in beside) and not is_duration and column.has_times_of_day:
                return column
        return None

    @cached_property
    def report_id(self) -> SourceColumn | None:
        for column in self.columns:
            is_id = column.heading.is_report_id or (column.heading.says("one_failure") and column.subject == "id")
            # The serial number of a unit that failed comes again with its next failure.
            is_units = column.heading.says("system") and not column.is_distinct
            if is_id and not is_units and column.holds in ("numbers", "text") and column.share_filled > MOSTLY_FILLED:
                return column
        return logged_ids(self.columns)

    @cached_property
    def has_keys(self) -> bool:
        """Whether each row has an id of its own, beyond a mere numbering."""
        return any(self._is_key(each) for each in self.columns if each.is_distinct)

    def _is_key(self, column: SourceColumn) -> bool:
        said = column.heading
        if said.says("other_thing", "interval", "round"):
            return False
        if column.holds == "text":
            return said.subject == "id" or all(_KEY.fullmatch(text(cell)) for cell in column.filled[:20])
        is_numbering = said.says("numbering") or not {"id", "key"} & set(said.words.split())
        return column.holds == "numbers" and column.subject == "id" and not (is_numbering and column.is_numbering)

    @cached_property
    def has_titles(self) -> bool:
        return any(each.heading.says("title") and each.share_filled > ALL_BUT_FILLED for each in self.texts)

    @cached_property
    def lists_reports(self) -> bool:
        """Whether each row is a report: it has a title, and a key, a severity or a status."""
        is_described = any(each.heading.says("severity", "status") for each in self.labels)
        is_titled = self.has_titles or (is_described and title_column(self.texts) is not None)
        return (is_titled and (self.has_keys or is_described)) or (self.has_keys and is_described)

    @cached_property
    def is_tracker(self) -> bool:
        """Whether the rows are reports beyond doubt: they have ids, and the date when they were made."""
        is_log = bool(self.dates and logged_ids(self.columns))
        return is_log or (self.has_keys and any(each.heading.says("found") for each in self.dates))

    @cached_property
    def labels(self) -> dict[SourceColumn, str]:
        """Columns that sort the failures. Only a known heading makes one, which keeps titles and names out."""
        labels = [each for each in self.columns if _is_label(each)]
        custom = [each for each in labels if each.heading.says("custom") and not each.heading.says("severity")]
        return {each: "label" for each in labels if each not in custom[_MOST_CUSTOM_LABELS:]}

    @cached_property
    def marks(self) -> dict[SourceColumn, str]:
        """The roles of a failure-mode log."""
        roles = {"mode": "mode", "mode_type": "type", "fix_worked": "fixed"}
        filled = [each for each in self.columns if each.holds != "nothing"]
        found = {role: next((each for each in filled if each.heading.says(name)), None) for name, role in roles.items()}
        return {column: role for role, column in found.items() if column} if found["mode"] else {}


def title_column(columns: Sequence[SourceColumn]) -> SourceColumn | None:
    """The column of titles: a brief one that is headed so, or else the first with a phrase in each row."""
    texts = [each for each in columns if each.holds == "text" and each.share_filled > MOSTLY_FILLED]
    texts = [each for each in texts if not each.heading.says("person", "other_thing", "remark", "address")]
    lengths = {each: median(len(text(cell).split()) for cell in each.filled) for each in texts}
    if headed := [each for each in texts if each.heading.says("title")]:
        return min(headed, key=lambda each: (each.heading.is_strange, lengths[each] > _MOST_TITLE_WORDS))
    return next((each for each in texts if each.is_distinct and 3 <= lengths[each] <= _MOST_TITLE_WORDS), None)


def _is_custom_label(column: SourceColumn) -> bool:
    """Whether it is a custom field, or one such as "Impact", with a few short values that recur."""
    said = column.heading
    is_field = said.says("custom") or (said.says("grade") and column.holds == "text")
    if not is_field or said.says("person", "title", "remark", "date", "time") or column.holds == "dates":
        return False
    tally = Counter(filter(None, column.texts))
    values = {value.strip() for cell in tally for value in cell.split(";")} if len(tally) <= _MOST_CUSTOM_CELLS else ()
    are_few = 0 < len(values) <= min(_MOST_CUSTOM_VALUES, max(tally.total() / 2, _FEW_CUSTOM_VALUES))
    return are_few and all(len(value) <= _LONGEST_CUSTOM_VALUE and not _EMAIL.search(value) for value in values)


def _is_label(column: SourceColumn) -> bool:
    said = column.heading
    if column.index == column.table.file_column:
        return True
    if _is_custom_label(column):
        return True
    if not said.says("severity", "component", "version", "labels", "status", "resolution", "issue_type", "setting"):
        return False
    if (
        said.says("title", "remark", "changed", "date", "time", "count", "level", "row_labels")
        or column.holds == "dates"
    ):
        return False
    if said.says("person") or (said.is_strange and len(said.words.split()) > 2):
        return False
    if column.holds == "numbers" and column.subject not in ("aside", "closed", "round"):
        return False
    # A field that is seldom filled may be empty in every row of the sample.
    values = column.distinct_texts() or set(filter(None, column.texts))
    is_prose = sum(
        len(value) > _LONGEST_LABEL and len(value.split()) > 2 * len(re.split("[,;]", value)) + 2 for value in values
    )
    are_people = 2 * sum(_EMAIL.search(value[:200]) is not None for value in values) > len(values)
    return bool(values) and is_prose <= len(values) / 10 and not are_people
