"""Writes a report in the format that its file's name asks for."""

from collections.abc import Callable
from pathlib import Path

from srgm_core.common import words
from srgm_core.output.markdown import brief_markdown
from srgm_core.output.report import Report
from srgm_core.output.writers import report_pdf, report_workbook

_WRITERS: dict[str, Callable[[Report], bytes]] = {
    ".pdf": report_pdf,
    ".xlsx": report_workbook,
    ".md": lambda report: brief_markdown(report).encode(),
}


def check_ending(path: Path | None, *endings: str) -> None:
    if path and path.suffix.lower() not in endings:
        raise ValueError(f"The report's name must end in {words.listed(endings, 'or')}, and {path.name} does not.")


def write_report(report: Report, path: Path) -> None:
    write_file(path, _WRITERS[path.suffix.lower()](report))


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise ValueError(f"{path} can't be written: {error.strerror}.") from None
