"""PDFs, set by typst. All text reaches the templates as JSON, so none of it is ever read as markup."""

import json
import threading
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any

import typst

from srgm_core.output.chart import Chart
from srgm_core.output.report import Report, Section
from srgm_core.output.result import Notice
from srgm_core.output.shortening import ROOMS, within
from srgm_core.output.table import Table
from srgm_core.output.text import printable

from . import fonts
from .paging import LANDSCAPE, PORTRAIT, fits_across, paged

_TEMPLATES = Path(__file__).parent / "templates"
_TABLE_ROWS, _TABLE_CELLS = 2000, 12_000
_REPORT_ROWS = 60
_SHORT_PAGES = 2

_typesetting = threading.Lock()


def chart_pdf(chart: Chart, source: str) -> bytes:
    from .image import chart_image

    svg = chart_image(chart, "svg", source, live_text=True).decode()
    return _typeset("chart", {"title": chart.title, "svg": svg})


def table_pdf(table: Table, source: str) -> bytes:
    rows = min(_TABLE_ROWS, _TABLE_CELLS // len(table.columns))
    upright = fits_across(table, rows, PORTRAIT)
    pages = paged(table, rows, PORTRAIT if upright else LANDSCAPE, elsewhere="The CSV file has them all.")
    return _typeset("table", {"table": pages, "source": source, "landscape": not upright})


def whole_report(report: Report) -> bytes:
    content = {
        "sections": [_section(section, report.lead) for section in report.sections],
        "lead": _blocks(report.lead),
        "doubts": _notices(report.doubts),
    }
    return _typeset("report", vars(report) | content)


def short_report(report: Report) -> bytes:
    """Set the report in the largest room that keeps it within two pages."""
    drawn: dict[str, str] = {}
    for room in ROOMS:
        cut = within(report, room)
        content = vars(cut) | {
            "sections": [_section(cut.sections[0], on_cover=cut.sections[0].result.blocks)],
            "lead": [_block(block, drawn) for block in cut.lead],
        }
        if _pages("short", content) <= _SHORT_PAGES:
            break
    return _typeset("short", content)


def _section(section: Section, on_cover: Sequence[Chart | Table]) -> dict[str, Any]:
    result = section.result
    blocks = [block for block in result.blocks if not any(block is each for each in on_cover)]
    return {
        "name": section.name,
        "title": section.title,
        "about": section.about,
        "answer": result.answer,
        "explanation": result.explanation,
        "tone": result.tone,
        "asks": result.asks,
        "notices": _notices(result.notices),
        "facts": [{"label": fact.label, "text": fact.text, "note": fact.note} for fact in result.facts],
        "blocks": _blocks([block for block in blocks if isinstance(block, Chart) or not block.detail]),
    }


def _notices(notices: Sequence[Notice]) -> list[dict[str, str]]:
    return [{"text": notice.text, "tone": notice.tone} for notice in notices]


def _blocks(blocks: Sequence[Chart | Table]) -> list[dict[str, Any]]:
    """Describe a result's blocks for the template.

    Small charts that follow one another become one block.
    """
    shown: list[dict[str, Any]] = []
    for small, run in groupby(blocks, lambda block: isinstance(block, Chart) and block.small):
        each = [_block(block, {}) for block in run]
        shown += [{"panels": each}] if small else each
    return shown


def _block(block: Chart | Table, drawn: dict[str, str]) -> dict[str, Any]:
    """Describe a block. `drawn` keeps the pictures by name, so that a chart that is set again is drawn once."""
    if isinstance(block, Table):
        return paged(block, _REPORT_ROWS, PORTRAIT, elsewhere="The report's workbook has more.")
    if block.name not in drawn:
        from .image import chart_inset

        drawn[block.name] = chart_inset(block)
    return {"title": block.title, "caption": block.caption, "svg": drawn[block.name]}


def _typeset(template: str, content: dict[str, Any]) -> bytes:
    with _typesetting:
        return typst.compile(_TEMPLATES / f"{template}.typ", font_paths=_fonts(), sys_inputs=_inputs(content))


def _pages(template: str, content: dict[str, Any]) -> int:
    """Count the pages, which the template gives under the label <pages>."""
    path, inputs = _TEMPLATES / f"{template}.typ", _inputs(content)
    with _typesetting:
        return int(typst.query(path, "<pages>", field="value", one=True, font_paths=_fonts(), sys_inputs=inputs))


def _inputs(content: dict[str, Any]) -> dict[str, str]:
    return {"content": json.dumps(_printable(content)), "fonts": json.dumps(fonts.FAMILIES)}


def _printable(value: object) -> object:
    if isinstance(value, dict):
        return {key: each if key == "svg" else _printable(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(each) for each in value]
    return printable(value) if isinstance(value, str) else value


@cache
def _fonts() -> typst.Fonts:
    """List the folders of fonts.

    Finding matplotlib's fonts without importing it saves a table's PDF half a second.
    """
    package = find_spec("matplotlib")
    shipped = [
        Path(folder, "mpl-data", "fonts", "ttf") for folder in (package and package.submodule_search_locations) or ()
    ]
    return typst.Fonts(font_paths=[fonts.FOLDER, *shipped])
