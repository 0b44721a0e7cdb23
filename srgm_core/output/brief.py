"""A report's verdict, its reasons and its warnings, for a pipeline's log or as Markdown."""

import re

from .report import Report
from .table import Table
from .text import paragraph, printable, suggestions

MOST_LINES = 25

_MARKS = {"good": "✅ ", "warning": "⚠️ ", "bad": "❌ ", "neutral": ""}
_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$#{}]")
_LIST_START = re.compile(r"^(\d*)([-+.)])")
# What GitHub and GitLab turn into mentions, references, links and emoji.
_REFERENCE = re.compile(r"[@#!~%&$](?=[\w\"])|:(?=//|[\w+-]+:)|www(?=\.)", re.IGNORECASE)


def brief_text(report: Report) -> str:
    """Word the verdict for a terminal.

    At most `MOST_LINES` lines. Where room is short, lines run longer, and then reasons give way to warnings.
    """
    result = report.sections[0].result
    head = [f"{report.name} · {report.description}", report.reading_summary, result.answer, result.explanation]
    reasons = [*(line for table in _checklists(report) for line in _row_lines(table)), *_facts(report)]
    warnings, steps = _warnings(report), suggestions(result)
    labelled = [
        *(("", line) for line in head if line),
        *(("- ", line) for line in reasons),
        *(("Note: ", line) for line in warnings),
        *(("Next: ", line) for line in steps),
    ]
    wrapped = "\n".join(paragraph(line, label) for label, line in labelled)
    if len(wrapped.splitlines()) <= MOST_LINES:
        return wrapped
    warnings = _at_most(warnings, MOST_LINES // 2)
    reasons = _at_most(reasons, MOST_LINES - len(head) - len(warnings))
    lines = [*filter(None, head), *(f"- {line}" for line in reasons), *(f"Note: {line}" for line in warnings)]
    return "\n".join(map(printable, lines))


def brief_markdown(report: Report) -> str:
    result = report.sections[0].result
    parts = [
        f"### {_MARKS[result.tone]}{_inert(result.answer)}",
        f"**{_inert(report.name)}** · {_inert(report.description)}",
        _inert(report.reading_summary),
        _inert(result.explanation),
        *map(_table, _checklists(report)),
        "\n".join(f"- {_inert(line)}" for line in _facts(report)),
        *(f"> {_inert(line)}" for line in _warnings(report)),
        f"<sub>SRGM Dashboard {_inert(report.version)} · {_inert(report.date)}</sub>",
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _checklists(report: Report) -> list[Table]:
    return [block for block in report.lead if isinstance(block, Table)]


def _facts(report: Report) -> list[str]:
    facts = report.sections[0].result.facts
    return [f"{fact.label}: {fact.text}{f' ({fact.note})' if fact.note else ''}" for fact in facts]


def _warnings(report: Report) -> list[str]:
    return [notice.text for notice in (*report.doubts, *report.sections[0].result.notices)]


def _row_lines(table: Table) -> list[str]:
    """Write a table's rows as lines.

    The marked rows come first, as the last may be cut.
    """
    name, *others = table.columns
    lines = []
    for row in sorted(range(len(table)), key=lambda row: row not in table.marked):
        cells = [(column, column.cells([row])[0]) for column in others]
        shown = (f"{column.heading}: {column.text(cell)}" for column, cell in cells if cell not in (None, ""))
        lines.append(" · ".join([name.text(name.cells([row])[0]), *shown]))
    return lines


def _at_most(lines: list[str], most: int) -> list[str]:
    return lines if len(lines) <= most else [*lines[: most - 1], f"{len(lines) - most + 1} more are in the report."]


def _table(table: Table) -> str:
    columns = [
        [_inert(column.heading), "---", *(_inert(column.text(cell)) for cell in column.cells())]
        for column in table.columns
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))


def _inert(text: str) -> str:
    """Text that shows as typed. Mentions and links are found after escapes are undone, so a word joiner breaks them."""
    joined = _REFERENCE.sub("\\g<0>\u2060", printable(text).strip())
    return _LIST_START.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", joined))
