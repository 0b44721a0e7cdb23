"""Text, in any encoding and with any separator, as a grid of cells."""

import codecs
import csv
import io
import json
import re
from itertools import islice

from ...errors import DataError
from ...limits import MAX_ROWS
from ..findings import Findings
from ..values import Cell, is_number

Grid = list[list[Cell]]

MAX_CELLS = 10_000_000
# Titles and notes above a table don't count against the limit on rows.
MAX_LINES = MAX_ROWS + 100
TOO_MANY_ROWS = f"There are more than {MAX_ROWS:,} rows, which is the limit. Count the failures per day instead."

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949"]
_SAMPLE_LINES = 300

csv.field_size_limit(max(csv.field_size_limit(), 2**22))


def decode(content: bytes, encoding: str | None, findings: Findings) -> str:
    try:
        text = content.decode(encoding or _encoding(content, findings))
    except (LookupError, ValueError) as error:
        raise DataError(f"The file can't be read as text in that encoding ({error}). Choose another.") from None
    if re.search("[\x00-\x08\ud800-\udfff]", text.rstrip("\x00")) or text.startswith("%PDF"):
        raise DataError("This is not a table of text or a workbook. Give a CSV, text, XLSX, XLS or ODS file.")
    # MS-DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x00").replace("\x1a", "").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes, findings: Findings) -> str:
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return marked
    head = content[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        # Lone accented letters are Western European; other scripts come in runs.
        best = from_bytes(content, cp_isolation=_LEGACY).best() if re.search(rb"[\x80-\xff]{3}", content) else None
        name = best.encoding if best else "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"
        findings.notes.append(
            f"The text is not Unicode, and was read as {name}. Numbers read the same in any code page."
        )
        return name
    return "utf-8"


def split(text: str, decimal: str | None) -> Grid:
    if re.match(r"\s*\[\s*\{", text):
        return _records(text)
    if sum(map(text.count, ",;\t|\n")) > MAX_CELLS or (len(text) > MAX_CELLS and text.count(" ") > MAX_CELLS / 2):
        raise DataError(f"The table has more than {MAX_CELLS:,} cells, which is the limit. Remove unused columns.")
    declared = re.match(r'"?sep=(.)"?\n', text)
    separator = declared[1] if declared else _separator(text, decimal)
    try:
        lines = io.StringIO(text)
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True) if separator else map(_aligned, lines)
        grid: Grid = [[cell.strip() for cell in row] for row in islice(rows, MAX_LINES + 1)]
    except (csv.Error, ValueError) as error:
        raise DataError(f"The text is not a well-formed table ({error}). Check its quotation marks.") from None
    if len(grid) > MAX_LINES:
        raise DataError(TOO_MANY_ROWS)
    return [[], *grid[1:]] if declared else grid


def _separator(text: str, decimal: str | None) -> str:
    """The character between cells, or "" for spaces."""
    unquoted = re.sub(r'"[^"]*"', "0", text[:300_000])
    lines = [line for line in unquoted.split("\n")[:_SAMPLE_LINES] if line.strip()]
    # Prose holds commas and spaces that separate nothing, so lines with few letters decide where there are any.
    numeric = [line for line in lines if re.search(r"\d", line)]
    deciding = [line for line in numeric if not re.search(r"[^\W\d]{2}", line)] or numeric or lines

    def mostly(pattern: str) -> bool:
        return sum(re.search(pattern, line) is not None for line in deciding) > len(deciding) / 2

    if mostly(r"\t"):
        return "" if mostly(r"^ *\d+ {2,}[\d.]") else "\t"
    if separator := next((mark for mark in ";|" if mostly(re.escape(mark))), None):
        return separator
    if not any("," in line for line in deciding):
        return "," if '"' in text[:2000] else ""
    if all(is_number(line.strip()) for line in deciding):
        above = lines[: lines.index(deciding[0])]
        if above and decimal is None:
            return "," if "," in above[-1] else ""
        return "," if decimal != "," and all("," in line for line in deciding) else ""
    figures = [token for line in deciding for token in line.split() if "," in token or "  " not in line]
    return "" if all(is_number(token) and token[-1] != "," for token in figures) else ","


def _aligned(line: str) -> list[str]:
    """Words that one space joins stay together, unless they are numbers."""
    tokens = re.split(r"[ \t]+", line.strip())
    if all(map(is_number, tokens)):
        return tokens
    cells = re.split(r"\s{2,}|\t", line.strip())
    return tokens if len(cells) == 1 and is_number(tokens[0]) and not re.search(r"[^\W\d]{3}", line) else cells


def _records(text: str) -> Grid:
    """A JSON list of records, as `gh issue list --json` writes."""
    try:
        records = [dict(record) for record in json.loads(text)]
        names = list(dict.fromkeys(name for record in records[:100] for name in record))[:50]
    except (ValueError, TypeError, RecursionError):
        raise DataError("This looks like JSON, but is not a valid list of records.") from None
    if len(records) > MAX_ROWS:
        raise DataError(TOO_MANY_ROWS)
    rows = [names, *([record.get(name) for name in names] for record in records)]
    return [["" if cell is None else str(cell).encode(errors="replace").decode() for cell in row] for row in rows]
