"""Whatever leaves the page: charts, tables, reports, saved analyses and links."""

import re
from dataclasses import replace
from typing import Any

from dash import Dash, Input, set_props
from dash.dcc.express import send_bytes

from srgm_core.analysis.analysis import FIRST, LAST, ONLY, Analysis
from srgm_core.analysis.saving import Saved, open_fragment
from srgm_core.analysis.saving.entries import entry
from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import row_noun
from srgm_core.output.writers import (
    CHART_FORMATS,
    TABLE_FORMATS,
    chart_file,
    file_name,
    report_pdf,
    report_workbook,
    table_file,
)
from srgm_core.views.answering import answer
from srgm_core.views.plans import plan_in
from srgm_core.views.registry import VIEWS

from .shared import state
from .shared.routes import view_at
from .shared.widgets import toast

_FILE_ENDING = re.compile(r"\.(csv|tsv|txt|dat|json|xml|html?|xls[xmb]?|ods|zip)(?= |$)", re.IGNORECASE)


def register(app: Dash) -> None:
    app.callback(Input("request", "data"), prevent_initial_call=True)(_hand_over)
    app.callback(Input("link-opened", "data"), prevent_initial_call=True)(_open_link)


def _hand_over(request: object) -> None:
    """Make a download.

    A request says `what` it wants, and carries the browser's state.
    """
    if not isinstance(request, dict):
        return
    try:
        analysis = state.analysis_from(request.get("dataset"), request.get("settings"))
        what = entry(request, "what", str)
        if what in ("file", "link"):
            _save(state.saved_from(request), as_link=what == "link")
        elif what == "contents":
            set_props("share-contents", {"children": _contents(analysis, request)})
        elif what == "report":
            _report(analysis, request)
        else:
            _block(analysis, request, is_chart=what == "chart")
    except (DataError, SettingError) as error:
        toast("Nothing was saved", str(error), "bad")


def _open_link(link: object) -> None:
    try:
        state.open_saved(open_fragment(link.get("fragment") if isinstance(link, dict) else None))
    except DataError as error:
        toast("The link did not open", str(error), "bad")


def _contents(analysis: Analysis, request: dict[str, Any]) -> str:
    hidden = analysis.is_set(ONLY) or analysis.is_set(FIRST) or analysis.is_set(LAST)
    rows = words.count(analysis.loaded.n_failures, row_noun(analysis.loaded))
    filtered = ", with those that your filters hide" if hidden else ""
    return f"This saves your settings and {rows}{filtered}. {state.source_to_save(request)[1]}"


def _save(saved: Saved, as_link: bool) -> None:
    if not as_link:
        _send(saved.file(), saved.analysis.name, "analysis", extension="json")
    elif fragment := saved.fragment():
        set_props("link-made", {"data": {"fragment": fragment}})
    else:
        toast("Too large for a link", "Choose “Save analysis to a file”, and send the file instead.", "warning")


def _report(analysis: Analysis, request: dict[str, Any]) -> None:
    """Send the short report where it is asked for and there is a verdict, and otherwise the full one."""
    from srgm_core.views.brief import brief
    from srgm_core.views.report import plan_report, report

    view = view_at(request.get("path")).name
    extension = "xlsx" if request.get("format") == "xlsx" else "pdf"
    write = report_workbook if extension == "xlsx" else report_pdf
    if not has_begun(analysis.loaded):
        if not (kind := plan_in(view)):
            raise DataError("There is no data yet. Open your plan, and ask for its report there.")
        _send(
            write(replace(plan_report(kind, analysis.settings), name=analysis.name)), analysis.name, extension=extension
        )
    elif request.get("short") is True and (short := brief(analysis)).outcome:
        _send(report_pdf(short), analysis.name, "decision", extension="pdf")
    else:
        _send(write(report(analysis, also=[view])), analysis.name, "report", extension=extension)


def _block(analysis: Analysis, request: dict[str, Any], is_chart: bool) -> None:
    view, name, extension = (entry(request, key, str) for key in ("view", "block", "format"))
    if view not in VIEWS or extension not in (CHART_FORMATS if is_chart else TABLE_FORMATS):
        raise DataError("There is no such view or format.")
    result = answer(VIEWS[view], analysis)
    source = " · ".join([analysis.name, *analysis.summary()])
    if is_chart:
        files = [chart_file(chart, extension, source) for chart in result.charts if chart.name == name]
    else:
        files = [table_file(table, extension, source) for table in result.tables if table.name == name]
    if not files:
        raise DataError("The settings have changed since this was drawn. Try again.")
    _send(files[0], analysis.name, *dict.fromkeys([view, name]), extension=extension)


def _send(content: bytes, name: str, *kind: str, extension: str) -> None:
    """Have the browser save a file. An analysis that is named after its own file doesn't pass that ending on."""
    stem = _FILE_ENDING.sub("", name)
    set_props("download", {"data": send_bytes(content, file_name(stem, *kind, extension=extension))})
