"""Which character separates a text's cells: the one that gives the most consistent table, as DuckDB chooses it."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from srgm_core.reading.cells.durations import is_duration
from srgm_core.reading.cells.kinds import is_value
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import is_number

SPACES = " "
# In a tie, the earlier one is taken.
SEPARATORS = {"\t": "Tab", ";": "Semicolon", "|": "Bar", ",": "Comma", SPACES: "Spaces"}

_SPELLED = {"tab": "\t", "\\t": "\t", "space": SPACES, "spaces": SPACES, "comma": ",", "semicolon": ";"}
_SAMPLE_CHARACTERS, _SAMPLE_LINES, _SAMPLE_CELLS = 1_000_000, 150, 100
_LONGEST_VALUE = 90
# The sample may end inside a quoted cell.
_QUOTED = re.compile(r'(?<![^,;\t|\n]) ?"(?:[^"]++|"")*+(?:"(?= *(?:[,;\t|\n]|\Z))|\Z)')
# How much it counts that a row of headings has as many cells as the rows below it; and how much where
# figures still run together within those cells, as in "1  2" and "5" from 1  2,5.
_HEADED, _HEADED_BUT_UNSPLIT = 30, 3
_UNSPLIT = re.compile(r"[\d.,]++(?:[ ;\t|]++[\d.,]++)+")
# A time, a level and a message.
_LOG_LINE = re.compile(
    r"\[?(\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.,]*+(?:Z|[+-]\d\d:?\d\d)?)\]?[ -]++"
    r"\[?(TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL)\b ?\]?[ :-]*+(.*)"
)

csv.field_size_limit(max(csv.field_size_limit(), 2**22))


def is_separator(value: object) -> bool:
    return isinstance(value, str) and (value in _SPELLED or (len(value) == 1 and value not in '"\r\n\0'))


def cells_of(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    separator = _SPELLED.get(separator, separator)
    if separator == SPACES:
        return map(_aligned, lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def separator_of(text: str, decimal: str | None) -> str:
    # Prose in quotes holds separators and line ends that separate nothing, whichever the dialect.
    sample = _QUOTED.sub(_shortened, text[:_SAMPLE_CHARACTERS])
    lines = [line for line in sample.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    if (settled := _lone_figures(lines, decimal)) is not None:
        return settled
    has_value = cache(is_value)

    def score(separator: str) -> float:
        try:
            rows = [next(cells_of([line], separator)) for line in lines]
        except csv.Error:
            return 0
        cells = [[cell.strip() for cell in row[:_SAMPLE_CELLS]] for row in rows]
        explained = [sum(len(cell) for cell in row if len(cell) <= _LONGEST_VALUE and has_value(cell)) for row in cells]
        unsplit = sum(any(_UNSPLIT.fullmatch(cell) and not has_value(cell) for cell in row) for row in cells)
        return _consistency(rows, explained, _HEADED_BUT_UNSPLIT if 2 * unsplit >= len(rows) else _HEADED)

    if 2 * sum(bool(_LOG_LINE.fullmatch(line.strip())) for line in lines) > len(lines):
        return SPACES
    present = [separator for separator in SEPARATORS if separator == SPACES or any(separator in line for line in lines)]
    if _is_tabbed(lines):
        present.remove(SPACES)
    best = max(present, key=score)
    # One column of quoted cells has no separator to show, but its quotes must still come off.
    return "," if present == [SPACES] and any(line.startswith('"') for line in lines) else best


def _is_tabbed(lines: list[str]) -> bool:
    """Whether tabs part the cells.

    Where the rows have equally many tabs, two in a row are a blank cell, and no padding.
    """
    rows = lines[len(lines) // 2 :]
    return len({row.count("\t") for row in rows}) == 1 and all("\t" in row.strip() and "  " not in row for row in rows)


def _shortened(quoted: re.Match[str]) -> str:
    may_be_value = len(quoted[0]) <= _LONGEST_VALUE and "\n" not in quoted[0] and quoted[0].count('"') == 2
    return quoted[0] if may_be_value else '"text"'


def _consistency(rows: list[list[str]], explained: list[int], heading_weight: int) -> float:
    """Score how consistently a dialect splits the rows.

    `explained` holds the characters of each row that stand in whole numbers, dates and durations.
    """
    widths = Counter(len(row) for row, length in zip(rows, explained, strict=True) if length) or Counter(map(len, rows))
    if not widths:
        return 0
    width, agreeing = widths.most_common(1)[0]
    first = next((at for at, length in enumerate(explained) if length), 1)
    is_headed = width > 1 and any(width <= len(row) <= max(widths) + 1 for row in rows[:first])
    # Writers may leave out the blank cells that end a row, so rows that differ in width are not wholly wrong.
    regularity = (1 + agreeing / widths.total()) / 2
    return (sum(explained) + (width > 1)) * regularity * (heading_weight if is_headed else 1)


def _lone_figures(lines: list[str], decimal: str | None) -> str | None:
    """Decide whether a comma parts cells in a file of figures.

    Lines such as 1,5 are one number or two, and equally consistent either way. The heading tells which.
    """
    figures = [line for line in lines if re.search(r"\d", line) and not re.search(r"[^\W\d]{2}", line)]
    if not any("," in line for line in figures) or not all(is_number(line.strip()) for line in figures):
        return None
    if 2 * len(figures) < len(lines) - lines.index(figures[0]):
        return None
    above = lines[: lines.index(figures[0])]
    if above and decimal is None:
        return "," if "," in above[-1] else SPACES
    return "," if decimal != "," and all("," in line for line in figures) else SPACES


def _aligned(line: str) -> list[str]:
    """Split a line whose columns are aligned with spaces.

    Words that one space joins stay together, unless they are numbers.
    """
    if logged := _LOG_LINE.fullmatch(line.strip()):
        return list(logged.groups())
    tokens = re.split(r"[ \t]+", line.strip())
    if all(map(is_number, tokens)):
        return tokens
    cells = re.split(r"\s{2,}|\t", line.strip())
    is_row = len(cells) == 1 and is_number(tokens[0]) and not re.search(r"[^\W\d]{3}", line)
    return tokens if is_row and not (is_duration(cells[0]) or is_date(cells[0])) else cells
