"""The formats on offer, and the writer behind each. The same input always gives the same PDF or image."""

import re
import unicodedata

from srgm_core.common import words
from srgm_core.output.chart import Chart
from srgm_core.output.report import Report
from srgm_core.output.table import Table

CHART_FORMATS = ("png", "jpeg", "tiff", "pdf", "svg")
TABLE_FORMATS = ("csv", "xlsx", "pdf")
_PART_BYTES = 60
_STEM_BYTES = 200
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def chart_file(chart: Chart, format: str, source: str = "") -> bytes:
    """The chart with its title and caption. `source` is a line that says which data it shows."""
    from .image import chart_image
    from .pdf import chart_pdf

    _check(format, CHART_FORMATS)
    return chart_pdf(chart, source) if format == "pdf" else chart_image(chart, format, source)


def table_file(table: Table, format: str, source: str = "") -> bytes:
    """Write a table as a file.

    CSV and XLSX keep every digit. A PDF shows numbers as the page does.
    """
    _check(format, TABLE_FORMATS)
    if format == "csv":
        from .delimited import table_csv

        return table_csv(table.flattened())
    if format == "xlsx":
        from .workbook import table_workbook

        return table_workbook(table, source)
    from .pdf import table_pdf

    return table_pdf(table, source)


def report_pdf(report: Report) -> bytes:
    """The report for reading: a short one on at most two pages, or else everything but the detail tables."""
    from .pdf import short_report, whole_report

    return short_report(report) if report.is_short else whole_report(report)


def report_workbook(report: Report) -> bytes:
    """A summary sheet, then a sheet for every table."""
    from .workbook import whole_report

    return whole_report(report)


def file_name(*parts: str, extension: str) -> str:
    """A name that is safe in a header and on every file system. Letters and digits of any script are kept."""
    stem = _slug("-".join(_slug(part, _PART_BYTES) for part in parts), _STEM_BYTES) or "srgm"
    return f"{stem}{'-data' if _WINDOWS_DEVICE.fullmatch(stem) else ''}.{extension}"


def _slug(text: str, most_bytes: int) -> str:
    kept = "".join(each if each == "_" or unicodedata.category(each)[0] in "LMN" else " " for each in text)
    return "-".join(kept.split()).encode()[:most_bytes].decode(errors="ignore").rstrip("-")


def _check(format: str, formats: tuple[str, ...]) -> None:
    if format not in formats:
        raise ValueError(f"The format must be {words.listed(formats, 'or')}, not “{format}”.")
