from datetime import date, datetime, time, timedelta

import pytest
from workbooks import ods, ods_row, spreadsheet_xml, unzipped, xls, xlsb, xlsx, zipped

from srgm_core import DataError
from srgm_core.reading.formats import Span, open_book

SHEET = "xl/worksheets/sheet1.xml"


def test_an_xlsx_keeps_what_it_knows():
    def edit(book):
        book["Old"].sheet_state = "hidden"
        log = book["Log"]
        log.merge_cells("B2:C2")
        log.row_dimensions[4].hidden = log.column_dimensions["C"].hidden = True
        log.auto_filter.ref = "B2:C5"
        log["B6"].number_format = log["C6"].number_format = "h:mm"

    rows = [[], [None, " Found "], [None, 1, "#DIV/0!"], [None, date(2026, 3, 1), datetime(2026, 3, 1, 9, 30)]]
    rows += [[None, time(9, 30), timedelta(hours=26.5)], [None, 1.125, 100.5]]
    book = open_book(xlsx({"Old": [[1]], "Log": rows}, edit))
    grid = book.grid()
    assert (book.sheets, book.hidden) == (("Old", "Log"), {"Old"})
    assert [row[1:] for row in grid.rows] == [
        [],
        ["Found"],
        [1, "#DIV/0!"],
        ["2026-03-01", "2026-03-01 09:30:00"],
        ["09:30:00", "26:30:00"],
        ["27:00:00", "2412:00:00"],
    ]
    assert (grid.hidden_rows, grid.filtered, grid.merged) == ({3}, True, (Span(1, 1, 1, 2),))


def _edit_xls(sheet):
    sheet.row(1).hidden = True
    sheet.row(2).set_cell_error(0, "#DIV/0!")


@pytest.mark.parametrize(
    "content",
    [
        xls([[1], [2]], _edit_xls),
        xlsb({(0, 0): 1, (1, 0): 2, (2, 0): None}, hidden=[1]),
        ods(ods_row(1) + ods_row(2, 'table:visibility="filter"') + ods_row(0, cell='calcext:value-type="error"')),
        spreadsheet_xml(
            '<Row><Cell><Data ss:Type="Number">1</Data></Cell></Row><Row ss:Hidden="1"><Cell><Data ss:Type="Number">2'
            '</Data></Cell></Row><Row><Cell><Data ss:Type="Error">#DIV/0!</Data></Cell></Row>'
        ),
    ],
    ids=["xls", "xlsb", "ods", "xml"],
)
def test_every_format_keeps_hidden_rows_and_errors(content):
    grid = open_book(content).grid("Log")
    assert (grid.rows[:2], grid.hidden_rows, grid.rows[2][0][0]) == ([[1], [2]], {1}, "#")


def test_an_xml_spreadsheet_places_its_cells():
    moment = '<Data ss:Type="DateTime">{}.000</Data></Cell>'.format
    row = f'<Cell ss:Index="2" ss:MergeAcross="1">{moment("2026-03-01T09:30:00")}<Cell>{moment("1899-12-31T02:00:00")}'
    assert open_book(spreadsheet_xml(f'<Row ss:Index="2">{row}</Row>')).grid().rows == [
        [],
        ["", "2026-03-01 09:30:00", "", "02:00:00"],
    ]


def with_rows(rows, sheets=("Log",)):
    members = unzipped(xlsx({name: [[1]] for name in sheets}))
    return zipped(members | {SHEET: members[SHEET].replace(b"</sheetData>", rows + b"</sheetData>")})


UNADDRESSED = b"<row/>" * 200_000 + b"<row>" + b"<c/>" * 16_000 + b"<c><v>1</v></c></row>"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (with_rows(b'<row r="1048576"><c r="xfd1048576"><v>1</v></c></row>'), "row 1,048,576 and column 16,384"),
        (with_rows(b'<row r="250000"><c r="AM250000"><v>1</v></c></row>'), "almost all empty"),
        (with_rows(UNADDRESSED), "more memory or time"),
        (xlsb({(0, 0): 1, (10**6, 16_000): 1}), "row 1,000,001"),
        (xls([[1]], lambda sheet: sheet.write(65_535, 255, 1)), "stray cell"),
        (ods(ods_row(1, 'table:number-rows-repeated="200000"', 'table:number-columns-repeated="9000"')), "9,000"),
        (spreadsheet_xml('<Row ss:Index="999999999"/>'), "250,000 rows"),
        (xlsx({"Log": [[1]]})[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "another kind of file"),
    ],
    ids=["far", "sparse", "no address", "xlsb", "xls", "ods", "xml", "cut", "ole", "document"],
)
def test_a_costly_or_damaged_workbook_is_refused(content, cause):
    with pytest.raises(DataError, match=cause):
        open_book(content).grid()


def test_a_sheet_that_ends_its_reader_leaves_the_others_readable():
    assert open_book(with_rows(UNADDRESSED, ("Far", "Log"))).grid("Log").rows == [[1]]
