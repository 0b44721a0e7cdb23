"""A report's verdict, its reasons and its warnings, in a few lines for a terminal or a pipeline's log."""

from collections.abc import Callable
from dataclasses import replace

from .report import BLOCKING, CHECKLIST, Report
from .shortening import gravest_first, leading_rows, with_short_cells
from .table import Table
from .text import aligned, fact_line, paragraph, printable, suggestions

MOST_LINES = 25

# Chosen: the longest title in a row, and the lines that the checklist keeps however many notes there are.
_CELL_LETTERS = 50
_LEAST_CHECKLIST = 6


def brief_text(report: Report) -> str:
    """Word the verdict in at most `MOST_LINES` lines.

    The verdict, its figures and the ids of the reports in the way are never cut. Where room is short, those reports'
    rows give way to their ids alone. Then lines run longer, and last the checklist and the notes lose their ends.
    """
    wrapped = _lines(report, lambda text, label: paragraph(text, label).splitlines(), may_cut=False)
    if len(wrapped) <= MOST_LINES:
        return "\n".join(wrapped)
    return "\n".join(_lines(report, lambda text, label: [printable(label + text)], may_cut=True))


def _lines(report: Report, write: Callable[[str, str], list[str]], may_cut: bool) -> list[str]:
    def written(texts: list[str], label: str = "") -> list[str]:
        return [line for text in texts if text for line in write(text, label)]

    result, criteria, blocking = report.sections[0].result, report.lead_table(CHECKLIST), report.lead_table(BLOCKING)
    head = written([f"{report.name} · {report.description}", report.reading_summary, result.answer, result.explanation])
    head += written(list(map(fact_line, result.facts)), "- ")
    notes = written([notice.text for notice in gravest_first(report)], "Note: ") + written(
        suggestions(result), "Next: "
    )
    ids = written([_ids(blocking)], f"{blocking.title}: ") if blocking else []
    checklist = _checklist(criteria, len(criteria) + 1) if criteria else []
    room = MOST_LINES - len(head) - len(ids)
    if may_cut:
        notes = _at_most(notes, room - min(len(checklist), _LEAST_CHECKLIST))
        checklist = _checklist(criteria, room - len(notes)) if criteria else []
    if blocking:
        room += len(ids) - len(checklist) - len(notes)
        ids = next(
            (lines for rows in range(len(blocking), 0, -1) if len(lines := _reports(blocking, rows)) <= room), ids
        )
    return [*head, *checklist, *ids, *notes]


def _checklist(table: Table, most_lines: int) -> list[str]:
    """Tabulate the criteria. Those that are met are the first to be left out."""
    if len(table) < most_lines:
        return _rows(table)
    kept = leading_rows(table, most_lines - 2)
    unmet = len(table.marked) - len(kept.marked)
    rest = f"{len(table) - len(kept)} more criteria are in the report. {unmet or 'All'} of them "
    return [*_rows(kept), f"  {rest}{'are met' if not unmet else 'is not met' if unmet == 1 else 'are not met'}."]


def _reports(table: Table, rows: int) -> list[str]:
    """Tabulate the first reports in the way, and name the others."""
    rest = [_ids(table, start=rows)] if rows < len(table) else []
    caption = [f"  {printable(table.caption)}"] if table.caption and not rest else []
    others = [line for text in rest for line in paragraph(text, "  Also ").splitlines()]
    return [*_rows(leading_rows(table, rows)), *others, *caption]


def _ids(table: Table, start: int = 0) -> str:
    return f"{', '.join(map(table.columns[0].text, table.columns[0].cells()[start:]))}. {table.caption}".strip()


def _rows(table: Table) -> list[str]:
    """Align a table under one line of headings, in which its title heads the first column."""
    names, *others = with_short_cells(table, _CELL_LETTERS).columns
    names = replace(names, title=table.title, values=[f"  {names.text(cell)}" for cell in names.cells()])
    columns = [
        aligned([column.heading, *map(column.text, column.cells())], column.is_numeric) for column in (names, *others)
    ]
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _at_most(notes: list[str], most: int) -> list[str]:
    return (
        notes if len(notes) <= most else [*notes[: most - 1], f"{len(notes) - most + 1} more notes are in the report."]
    )
