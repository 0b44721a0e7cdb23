"""A tracker's records, whose fields may nest, as a table with a heading for each field."""

import re
from collections.abc import Iterator, Mapping, Sequence

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_COLUMNS
from srgm_core.reading.cells.values import Cell, text

from .grid import TOO_MANY_COLUMNS, Grid, Rows, check_size

Record = Mapping[str, object]

# The field by which an object such as a priority, a user or a milestone goes, best first.
_NAMES = ("name", "displayName", "login", "username", "title", "value", "key")
# Objects that hold the record's own fields.
_ENVELOPES = {"fields", "Fields", "attributes", "node", "_source"}
# Objects that hold nothing about the failure, or the record's fields over again.
_NOISE = {
    "_links",
    "links",
    "reactions",
    "renderedFields",
    "changelog",
    "operations",
    "editmeta",
    "versionedRepresentations",
}
# Objects that tell what the record is just by being there.
_FLAGS = {"pull_request"}
_LIST_KEYS = ("nodes", "edges")
_NAMESPACE = re.compile(r"^(System|Microsoft\.VSTS\.\w+|Custom)\.")
_DEEPEST = 3
_LONGEST_HEADING = 100


def tabulated(records: Sequence[Record], total: object) -> Grid:
    """Lay records out as a grid.

    A record's own fields come first, in its order, and then those that were nested.
    """
    check_size(len(records), 1)
    own: dict[str, None] = {}
    nested: dict[str, None] = {}
    flat = []
    shared: dict[Cell, Cell] = {}
    for record in records:
        cells: dict[str, Cell] = {}
        for name, value in record.items():
            if isinstance(value, str):
                cells[name] = shared.setdefault(value, value)
            else:
                for heading, cell in _fields(name, value, 0):
                    if heading == name or (cell != "" and heading not in record):
                        cells[heading] = cell
        if not cells.keys() <= own.keys():
            own |= dict.fromkeys(name for name in record if name not in _ENVELOPES or name in cells)
            nested |= dict.fromkeys(cells)
            if len(own) > MAX_COLUMNS or len(nested) > MAX_COLUMNS:
                raise DataError(TOO_MANY_COLUMNS)
        flat.append(cells)
    names = list(own | nested)
    check_size(len(flat), len(names))
    rows: Rows = [[_clean(_NAMESPACE.sub("", name)[:_LONGEST_HEADING]) for name in names]]
    flat.reverse()
    while flat:
        cells = flat.pop()
        rows.append([_clean(cells.get(name, "")) for name in names])
    is_count = isinstance(total, str) and total.isdecimal() and len(total) < 10
    return Grid(rows, headed=True, total=int(str(total)) if is_count else 0)


def _fields(name: str, value: object, depth: int) -> Iterator[tuple[str, Cell]]:
    if name in _NOISE:
        return
    if isinstance(value, dict):
        value = next((value[key] for key in _LIST_KEYS if isinstance(value.get(key), list)), value)
    if isinstance(value, list):
        yield from _listed(name, value)
    elif not isinstance(value, dict):
        yield name, _scalar(value)
    elif name in _FLAGS:
        yield name, "true"
    elif name not in _ENVELOPES and (label := _label(value)) is not None:
        yield name, label
        if (category := _category(value)) is not None and name in ("status", "state"):
            yield "Status category", category
    elif depth < _DEEPEST:
        for inner, each in value.items():
            yield from _fields(inner if name in _ENVELOPES else f"{name[:_LONGEST_HEADING]}.{inner}", each, depth + 1)


def _category(status: Record) -> Cell | None:
    """What Jira, Linear or Redmine says of a status, whatever a team has named it."""
    if isinstance(category := status.get("statusCategory"), dict):
        return _scalar(category.get("key") or category.get("name"))
    if isinstance(is_closed := status.get("is_closed"), bool):
        return "closed" if is_closed else "open"
    return _scalar(status["type"]) if "type" in status else None


def _listed(name: str, items: list[object]) -> Iterator[tuple[str, Cell]]:
    """Flatten a list.

    Custom fields, each with a name and a value, get a column each. Any other list is one cell of names.
    """
    objects = [item.get("node", item) for item in items if isinstance(item, dict)]
    pairs = [
        each for each in objects if isinstance(each, dict) and isinstance(each.get("name"), str) and "value" in each
    ]
    if items and len(pairs) == len(items):
        for pair in pairs:
            yield pair["name"], _joined(pair["value"] if isinstance(pair["value"], list) else [pair["value"]])
    else:
        yield name, _joined(objects or items)


def _joined(items: Sequence[object]) -> str:
    labels = (_label(item) if isinstance(item, dict) else _scalar(item) for item in items)
    return ", ".join(text(label) for label in labels if label)


def _label(value: Record) -> Cell | None:
    return next((_scalar(value[key]) for key in _NAMES if isinstance(value.get(key), str | float)), None)


def _scalar(value: object) -> Cell:
    if isinstance(value, bool):
        return "true" if value else "false"
    return value if isinstance(value, str | float) else ""


def _clean(cell: Cell) -> Cell:
    """Replace half surrogate pairs, which JSON can spell and no other file can hold."""
    if not isinstance(cell, str):
        return cell
    return cell.strip() if cell.isascii() else cell.encode(errors="replace").decode().strip()
