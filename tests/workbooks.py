"""Small workbooks of every format, written for the tests."""

import io
import struct
import zipfile

import openpyxl
import xlwt


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(book)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xls(rows, edit=lambda sheet: None):
    sheet = (book := xlwt.Workbook()).add_sheet("Log")
    for at, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    edit(sheet)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def ods(rows):
    """`rows` is the XML of the table's rows."""
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    table = f'<office:spreadsheet><table:table table:name="Log">{rows}</table:table></office:spreadsheet>'
    body = f"<office:body>{table}</office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def ods_row(value, row="", cell=""):
    return (
        f'<table:table-row {row}><table:table-cell {cell} office:value-type="float" office:value="{value}"/>'
        "</table:table-row>"
    )


def xlsb(cells, hidden=()):
    """`cells` maps a row and column to a number, or to None for an error."""

    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for (row, column), value in cells.items():
        sheet += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row in hidden), 0, 0))
        place = struct.pack("<II", column, 0)
        sheet += record(3, place + b"\x07") if value is None else record(5, place + struct.pack("<d", value))
    book = record(131) + record(143) + record(156, bytes(8) + wide("rId1") + wide("Log")) + record(144) + record(132)
    target = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return zipped(
        {
            "_rels/.rels": target.format(kinds + "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": target.format(kinds + "worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )


def spreadsheet_xml(rows):
    """`rows` is the XML of the table's rows."""
    spaces = (
        'xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"'
    )
    sheet = f'<Worksheet ss:Name="Log"><Table>{rows}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook {spaces}>{sheet}</Workbook>'.encode()
