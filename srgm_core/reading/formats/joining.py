"""Several files' tables as one: columns are matched by heading, and a report that two files hold is kept once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import Cell, is_number, text
from srgm_core.reading.headings import Heading

from .grid import Grid, Rows, check_size

# A heading in lower case, and how many of the same stand before it: Jira repeats Labels for each label.
Key = tuple[str, int]

_SAMPLE_ROWS = 50
_NAMED = 5


@dataclass(frozen=True)
class _JoinedFile:
    name: str
    headings: dict[Key, str]
    rows: Rows
    hidden: frozenset[int]


def heading_keys(headings: Sequence[Cell]) -> list[Key]:
    """What a column is matched by, between files and between exports."""
    seen = Counter[str]()
    keys = []
    for heading in headings:
        name = " ".join(text(heading).casefold().split())
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def joined(files: Iterable[tuple[str, Grid]], kind: str) -> Grid:
    """Join several grids by their headings.

    `kind` is File or Sheet, and heads a last column that says where each row came from.
    """
    headings: dict[Key, str] = {}
    parts: list[_JoinedFile] = []
    notes: dict[str, None] = {}
    filtered, total, names = False, 0, Counter[str]()
    for name, grid in files:
        if grid.is_empty_list:
            continue
        names[name] += 1
        parts.append(part := _part(name if names[name] == 1 else f"{name} ({names[name]})", grid))
        _refuse_unlike(part, parts[0])
        headings |= {key: heading for key, heading in part.headings.items() if key not in headings}
        check_size(sum(len(each.rows) for each in parts), len(headings) + 1)
        notes |= dict.fromkeys(grid.notes)
        filtered, total = filtered or grid.filtered, max(total, grid.total)
    if not parts:
        return Grid([], headed=True)
    rows: Rows = []
    hidden = set()
    for part in parts:
        places = {key: at for at, key in enumerate(part.headings)}
        order = [places.get(key) for key in headings]
        hidden |= {len(rows) + at for at in part.hidden}
        rows += [
            [*(row[at] if at is not None and at < len(row) else "" for at in order), part.name] for row in part.rows
        ]
    kept = _without_overlap(list(headings.values()), rows)
    listed = words.listed([part.name for part in parts]) if len(parts) <= _NAMED else f"{parts[0].name} and the others"
    said = f"{len(parts)} {kind.lower()}s are joined by their headings: {listed}."
    if repeats := len(rows) - len(kept):
        said += f" Repeats of the same report ({repeats:,}) count once, as the later {kind.lower()} has them."
    return Grid(
        [[*headings.values(), kind], *(rows[at] for at in kept)],
        headed=True,
        hidden_rows=frozenset(place for place, at in enumerate(kept, 1) if at in hidden),
        filtered=filtered,
        file_column=len(headings),
        total=total,
        notes=(said, *notes),
    )


def _part(name: str, grid: Grid) -> _JoinedFile:
    """Split a grid into its headings and its rows.

    The headings are the fullest row above the first that holds a number or a date.
    """
    head = grid.rows[:_SAMPLE_ROWS]
    filled = [sum(cell != "" for cell in row) for row in head]
    is_full = [2 * count > max(filled) for count in filled]
    valued = (
        at for at, row in enumerate(head) if is_full[at] and any(is_number(cell) or is_date(cell) for cell in row)
    )
    above = range(1 if grid.headed else next(valued, len(head)))
    if not any(filled[at] for at in above):
        raise DataError(f"{name} has no headings, so it can't be joined to the others. Add them, or open it alone.")
    top = max(above, key=lambda at: filled[at])
    body = [at for at in range(top + 1, len(grid.rows)) if any(cell != "" for cell in grid.rows[at])]
    # Cells beyond the last heading are kept, under none.
    names = grid.rows[top] + [""] * (max((len(grid.rows[at]) for at in body), default=0) - len(grid.rows[top]))
    return _JoinedFile(
        name,
        dict(zip(heading_keys(names), map(text, names), strict=True)),
        [grid.rows[at] for at in body],
        frozenset(place for place, at in enumerate(body) if at in grid.hidden_rows),
    )


def _refuse_unlike(part: _JoinedFile, first: _JoinedFile) -> None:
    own, other = ({name for name, _ in each.headings if name} for each in (part, first))
    if 2 * len(own & other) <= min(len(own), len(other)):
        raise DataError(
            f"{part.name} and {first.name} have different headings, so they can't be joined. "
            "Export them with the same columns, or open one at a time."
        )


def _without_overlap(headings: list[str], rows: Rows) -> list[int]:
    """Find the rows to keep where files overlap. Two logs may each number from 1, so the same report also shares a
    date.
    """
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    ids = [at for at, heading in enumerate(headings) if Heading(heading).is_report_id or heading == "#"]
    dates = [at for at in range(len(headings)) if 2 * sum(is_date(row[at]) for row in sample) > len(sample)]
    latest: dict[tuple[Cell, ...], list[Cell]] = {}
    repeats, namesakes = set(), 0
    for at in reversed(range(len(rows))):
        row = rows[at]
        identity: tuple[Cell, ...] = tuple(text(row[column]) for column in ids)
        if not ids and any(":" in text(row[column]) for column in dates):
            identity = tuple(row[:-1])
        if any(identity) and (later := latest.setdefault(identity, row))[-1] != row[-1]:
            if any(row[column] == later[column] != "" for column in dates):
                repeats.add(at)
            else:
                namesakes += 1
    # Where most rows that share an id differ in date, the others agree by chance.
    return [at for at in range(len(rows)) if at not in repeats or namesakes > len(repeats)]
