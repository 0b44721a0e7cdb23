"""Tables and reports as Excel workbooks."""

import io
import re
from collections.abc import Iterable
from xml.sax.saxutils import quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.xml.constants import PKG_REL_NS, REL_NS

from srgm_core.common import words
from srgm_core.output.report import Report, Section
from srgm_core.output.shortening import shortened
from srgm_core.output.table import Table
from srgm_core.output.text import printable

from .sheets import Notes, SheetBody, write_table

# One request must not stall the server, or fill its memory.
_MOST_CELLS = 600_000
_NAME_LENGTH = 31


def table_workbook(table: Table, source: str) -> bytes:
    """Write a table as a workbook.

    The table alone is on the first sheet, so that a program can read it. What it means is on the second.
    """
    book = Workbook(write_only=True)
    (name,) = _sheet_names([table.title], taken="About")
    body = write_table(book, name, table, _MOST_CELLS)
    about = Notes(book, "About", table.title, source, table.caption)
    about.part("Columns", ((column.heading, column.help) for column in table.columns if column.help))
    return _saved(book, table.title, [body])


def whole_report(report: Report) -> bytes:
    book = Workbook(write_only=True)
    tables = [table for section in report.sections for table in section.result.tables]
    names = _sheet_names([table.title for table in tables], taken="Summary")
    issue = " · ".join(filter(None, [f"SRGM Dashboard {report.version}", report.date]))
    summary = Notes(book, "Summary", report.name, report.description, issue)
    summary.part("Unanswered", (("", doubt.text) for doubt in report.doubts))
    unlinked = iter(names)
    for section in report.sections:
        summary.part(section.title, _findings(section))
        for table in section.result.tables:
            summary.link(next(unlinked), f"{table.title}: {words.count(len(table), 'row')}. {table.caption}")
        for table in section.result.tables:
            if table.plain and section is report.sections[0]:
                summary.rows(table)
    summary.part("How the data was read", (("", note) for note in report.reading))
    summary.part("Assumptions", (("", assumption) for assumption in report.assumptions))
    summary.part("Settings", report.settings)

    most_cells = _fair_share([len(table) * len(table.columns) for table in tables])
    bodies = [write_table(book, name, table, most_cells) for name, table in zip(names, tables, strict=True)]
    return _saved(book, report.name, bodies)


def _findings(section: Section) -> list[tuple[str, str]]:
    result = section.result
    return [
        ("Answer", f"{result.answer} {result.explanation}"),
        *(("Note", notice.text) for notice in result.notices),
        *((fact.label, f"{fact.text} ({fact.note})" if fact.note else fact.text) for fact in result.facts),
    ]


def _fair_share(sizes: list[int]) -> int:
    """The most cells for any one table, so that all fit and only the largest are cut."""
    left = _MOST_CELLS
    for done, size in enumerate(sorted(sizes)):
        if size > (share := left // (len(sizes) - done)):
            return share
        left -= size
    return _MOST_CELLS


def _sheet_names(titles: Iterable[str], taken: str) -> list[str]:
    """Name the sheets.

    Excel wants short names that differ in more than case, bans some signs, and keeps "History" for itself.
    """
    used, names = {taken.casefold(), "history"}, []
    for title in titles:
        plain = " ".join(re.sub(r"[\\/?*:\[\]\U00010000-\U0010ffff]", " ", printable(title)).replace("'", "’").split())
        plain = plain or "Table"
        name, copy = shortened(plain, _NAME_LENGTH), 1
        while name.casefold() in used:
            copy += 1
            name = f"{shortened(plain, _NAME_LENGTH - len(str(copy)) - 1)} {copy}"
        used.add(name.casefold())
        names.append(name)
    return names


def _saved(book: Workbook, title: str, bodies: list[SheetBody]) -> bytes:
    book.properties.title, book.properties.creator = printable(title), "SRGM Dashboard"
    frame, file = io.BytesIO(), io.BytesIO()
    book.save(frame)
    sheets = {f"xl/worksheets/sheet{body.sheet}.xml": body for body in bodies}
    with ZipFile(frame) as parts, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as whole:
        for name in parts.namelist():
            with whole.open(name, "w") as part:
                part.writelines(_filled(parts.read(name), sheets[name]) if name in sheets else [parts.read(name)])
        for body in (each for each in bodies if each.links):
            whole.writestr(f"xl/worksheets/_rels/sheet{body.sheet}.xml.rels", _addresses(body.links))
    return file.getvalue()


def _filled(sheet: bytes, body: SheetBody) -> list[bytes]:
    """Put the rows into a sheet's XML, and the links where the format wants them: just before the page's margins."""
    above, end, below = sheet.partition(b"</sheetData>")
    if links := "".join(f'<hyperlink ref="{cell}" r:id="link{cell}"/>' for cell in body.links):
        below = below.replace(
            b"<pageMargins", f'<hyperlinks xmlns:r="{REL_NS}">{links}</hyperlinks><pageMargins'.encode()
        )
    return [above, *body.rows, end, below]


def _addresses(links: dict[str, str]) -> str:
    """The file beside a sheet that holds its links' addresses."""
    each = (
        f'<Relationship Id="link{cell}" Type="{REL_NS}/hyperlink" Target={quoteattr(address)} TargetMode="External"/>'
        for cell, address in links.items()
    )
    return f'<Relationships xmlns="{PKG_REL_NS}">{"".join(each)}</Relationships>'
