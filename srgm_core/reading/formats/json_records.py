"""JSON as trackers write it: a list of records, bare or wrapped, in one document or in many."""

import json
import re
from collections.abc import Iterator

from srgm_core.common.errors import DataError
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import is_number

from .grid import TOO_MANY_CELLS, Grid, check_size
from .records import Record, tabulated

# An object costs some 200 bytes in memory, and as few as three in the file.
_MOST_OBJECTS, _MOST_VALUES = 1_000_000, 2_500_000
_DEEPEST = 6
_LISTS = ("issues", "bugs", "items", "value", "values", "workItems", "nodes", "edges", "results", "records", "data")
_TOTALS = ("total", "total_count", "totalCount", "total_matches")
_START = re.compile(
    r'\s*(\[\s*){0,3}\{\s*["}]|\s*(\[\s*){1,2}\]|\s*\[\s*\[?\s*("[^"\n]*"|[-\d.eE+]+)\s*,[^\]]*\]\s*(,\s*\[|\]?\s*$)'
)
# A Markdown fence with any text above it, or lines of comment.
_PREAMBLE = re.compile(r"(?:[^`\[{]{0,500}\n)?```\w* *\n|(?:\s*+(?:(?://|#).*+|/\*(?s:.*?)\*/))++")
_COMPLAINT = re.compile("error|warning|message|incomplete", re.IGNORECASE)
_BETWEEN = re.compile(r"[\s,]*")
_DECODER = json.JSONDecoder(parse_int=str, parse_constant=str, strict=False)


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def unwrapped(text: str) -> str:
    """Take off the comments above JSON, or the Markdown fence around it. Its lines keep their numbers."""
    if not (preamble := _PREAMBLE.match(text[:2000])):
        return text
    body = text[preamble.end() :]
    return "\n" * preamble[0].count("\n") + (re.sub(r"\n```[^`]*\Z", "", body) if "```" in preamble[0] else body)


def json_grid(text: str) -> Grid:
    if text.count("{") + text.count("[") > _MOST_OBJECTS or text.count(",") > _MOST_VALUES:
        raise DataError(TOO_MANY_CELLS)
    documents = list(_documents(text))
    if all(map(_is_empty_page, documents)):
        return Grid([], headed=True)
    records = _records(documents, 0, len(documents) > 1)
    is_message = len(documents) == 1 and records == documents and not any(map(_is_day, records[0].values()))
    if not records or is_message:
        raise DataError("This JSON holds no records. Give a tracker's list of reports, with the date of each.")
    first = documents[0][0] if isinstance(documents[0], list) and documents[0] else documents[0]
    wrapper = first if isinstance(first, dict) and first is not records[0] else {}
    return tabulated(records, next((wrapper[key] for key in _TOTALS if key in wrapper), None))


def _is_empty_page(document: object) -> bool:
    """Whether a search found nothing. An answer that also holds an error or a total above 0 doesn't show that."""
    if not isinstance(document, dict):
        return document in ([], [[]])
    lists = list(_lists(document, 0))
    is_empty = any(key in _LISTS for key, _ in lists) and not any(found for _, found in lists)
    has_total = any(document.get(key) not in (None, "0") for key in _TOTALS)
    has_failed = any(value for key, value in document.items() if _COMPLAINT.search(key))
    return is_empty and not has_total and not has_failed


def _is_day(value: object) -> bool:
    return isinstance(value, str) and is_date(value)


def _documents(text: str) -> Iterator[object]:
    """Parse JSON documents that follow one another, as in JSON Lines and in pages that were written to one file."""
    at = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        try:
            document, at = _DECODER.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise DataError(
                f"This JSON is damaged or cut short at line {error.lineno:,}, column {error.colno:,}. Export it again."
            ) from None
        except RecursionError:
            raise DataError("This JSON is nested too deeply to be a list of records.") from None
        yield document


def _records(items: list[object], depth: int, may_be_records: bool) -> list[Record]:
    """Collect the records.

    `items` are records, or pages that hold them.
    """
    records: list[Record] = []
    for item in items if depth < _DEEPEST else ():
        if isinstance(item, list):
            records += _from_list(item, depth)
        elif isinstance(item, dict):
            page = _page(item, may_be_records)
            records += [item] if page is None else _from_list(page, depth)
    return records


def _from_list(items: list[object], depth: int) -> list[Record]:
    if items and not any(isinstance(item, dict | list) for item in items):
        return [{"": item} for item in items]
    rows = [row for row in items if isinstance(row, list) and row and not isinstance(row[0], dict | list)]
    if rows and len(rows) == len(items):
        if any(not isinstance(name, str) or is_number(name) or is_date(name) for name in rows[0]):
            raise DataError("This JSON is a list of lists, with no names for its fields. Give records, or a CSV file.")
        check_size(len(rows), 1)
        return [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
    return _records(items, depth + 1, True)


def _page(item: Record, may_be_record: bool) -> list[object] | None:
    """The list that a wrapper holds, or None where `item` is a record itself."""
    if may_be_record and not any(isinstance(item.get(key), list | dict) for key in _LISTS):
        return None
    if may_be_record and any(key in item for key in ("id", "key", "number", "iid", "title")):
        return None
    lists = list(_lists(item, 0))
    if named := [found for key, found in lists if key in _LISTS and all(isinstance(each, dict) for each in found)]:
        return max(named, key=len)
    if may_be_record:
        return None
    if len(item) > 1 and all(isinstance(value, str | float) for value in item.values()) and all(map(is_date, item)):
        return [{"date": day, "count": count} for day, count in item.items()]
    if len(item) > 1 and all(isinstance(value, dict) for value in item.values()) and (keyed := _keyed(item)):
        return keyed
    of_records = [found for _, found in lists if found and isinstance(found[0], dict | list)]
    return max(of_records, key=len) if of_records else _columns(item)


def _lists(item: Record, depth: int) -> Iterator[tuple[str, list[object]]]:
    for key, value in item.items():
        if isinstance(value, list):
            yield key, value
        elif isinstance(value, dict) and depth < _DEEPEST:
            yield from _lists(value, depth + 1)


def _keyed(item: Record) -> list[object] | None:
    """Objects with the same keys: records by their ids, or a data frame's columns, whose keys number the rows."""
    objects = {key: value for key, value in item.items() if isinstance(value, dict)}
    first = next(iter(objects.values()))
    if any(first.keys().isdisjoint(each) for each in objects.values()):
        return None
    if all(key.isdecimal() for key in first):
        return _columns({key: list(column.values()) for key, column in objects.items()})
    return [{"key": key, **record} for key, record in objects.items()]


def _columns(item: Record) -> list[object] | None:
    """An object whose fields are columns of one length, as data frames are written."""
    columns = {key: value for key, value in item.items() if isinstance(value, list)}
    if len({len(column) for column in columns.values()}) != 1:
        return None
    check_size(len(next(iter(columns.values()))), len(columns))
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
