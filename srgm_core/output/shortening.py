"""Cuts a verdict down to a limited room. What matters least goes first, and what was left out is named."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from srgm_core.common import words

from .chart import Chart
from .report import CHECKLIST, Report
from .result import Notice
from .table import Column, Table

_WARNING_TONES = ("bad", "warning")


@dataclass(frozen=True)
class Room:
    """The most that a short report may hold of each thing. `remarks` are the notices that warn of nothing."""

    cell_letters: int = 200
    text_letters: int = 1000
    reading_notes: int = 20
    remarks: int = 20
    criteria: int = 60
    has_chart: bool = True
    warnings: int = 20


# Chosen: each is tried in turn. The last fits two pages even if every text is as long and as wide as it can be.
ROOMS = (
    Room(),
    Room(cell_letters=90, reading_notes=6, remarks=3),
    Room(cell_letters=50, reading_notes=3, remarks=1),
    Room(cell_letters=50, text_letters=500, reading_notes=3, remarks=1, criteria=10),
    Room(cell_letters=50, text_letters=500, reading_notes=3, remarks=0, criteria=10, has_chart=False, warnings=10),
    Room(cell_letters=40, text_letters=400, reading_notes=2, remarks=0, criteria=6, has_chart=False, warnings=5),
    Room(cell_letters=20, text_letters=160, reading_notes=1, remarks=0, criteria=4, has_chart=False, warnings=2),
)


def within(report: Report, room: Room) -> Report:
    """Cut a short report down. The verdict, its figures and the reports in the way always stay."""

    def cut(text: str) -> str:
        return shortened(text, room.text_letters)

    (section,) = report.sections
    result, notices = section.result, gravest_first(report)
    warnings = [notice for notice in notices if notice.tone in _WARNING_TONES]
    kept = [*warnings[: room.warnings], *notices[len(warnings) :][: room.remarks]]
    lead = [_fitted(each, room) for each in report.lead if room.has_chart or not isinstance(each, Chart)]
    counts = {
        ("row of the checklist", "rows of the checklist"): _rows(report.lead) - _rows(lead),
        ("note on the verdict", "notes on the verdict"): len(notices) - len(kept),
        ("note on the file", "notes on the file"): len(report.reading[room.reading_notes :]),
    }
    left_out = [f"{count:,} {nouns[count > 1]}" for nouns, count in counts.items() if count]
    left_out += ["the chart"] if len(lead) < len(report.lead) else []
    result = replace(
        result,
        answer=cut(result.answer),
        explanation=cut(result.explanation),
        notices=tuple(replace(notice, text=cut(notice.text)) for notice in kept),
    )
    return replace(
        report,
        name=cut(report.name),
        description=cut(report.description),
        sections=(replace(section, result=result),),
        reading=tuple(map(cut, report.reading[: room.reading_notes])),
        settings=tuple((label, shortened(value, room.cell_letters)) for label, value in report.settings),
        doubts=(),
        lead=tuple(lead),
        left_out=words.listed(left_out),
    )


def gravest_first(report: Report) -> list[Notice]:
    """List the open questions about the file, then the verdict's warnings, then its other notes."""
    notices = (*report.doubts, *report.sections[0].result.notices)
    return sorted(notices, key=lambda notice: (notice.tone != "bad", notice.tone not in _WARNING_TONES))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def leading_rows(table: Table, most: int) -> Table:
    """Keep at most so many rows, in their order. The marked rows are the last to go."""
    marked = set(table.marked)
    rows = sorted(sorted(range(len(table)), key=lambda row: row not in marked)[:most])

    def kept(column: Column) -> Column:
        ranges, links, opens = column.ranges, column.links, column.opens
        return replace(
            column,
            values=column.cells(rows),
            best=tuple(place for place, row in enumerate(rows) if row in column.best),
            ranges=ranges and [ranges[row] for row in rows],
            links=links and [links[row] for row in rows],
            opens=opens and [opens[row] for row in rows],
        )

    places = tuple(place for place, row in enumerate(rows) if row in marked)
    return replace(table, columns=tuple(map(kept, table.columns)), marked=places, offers=())


def with_short_cells(table: Table, most: int) -> Table:
    """Shorten the long texts. The first column names the rows, so it gets twice the room."""

    def cut(column: Column, letters: int) -> Column:
        cells = [shortened(cell, letters) if isinstance(cell, str) else cell for cell in column.cells()]
        return replace(column, values=cells)

    names, *others = table.columns
    return replace(table, columns=(cut(names, 2 * most), *(cut(column, most) for column in others)))


def _fitted(block: Chart | Table, room: Room) -> Chart | Table:
    if isinstance(block, Chart):
        return replace(block, title=shortened(block.title, room.text_letters))
    return with_short_cells(leading_rows(block, room.criteria) if block.name == CHECKLIST else block, room.cell_letters)


def _rows(blocks: Sequence[Chart | Table]) -> int:
    return sum(len(block) for block in blocks if isinstance(block, Table))
