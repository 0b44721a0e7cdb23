"""A view's result on the page: the answer, its figures, then its charts and tables."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.output import Chart, Fact, Notice, Result, Table, figure
from srgm_core.output.style import Theme
from srgm_core.output.writers import CHART_FORMATS, TABLE_FORMATS
from srgm_core.views.registry import VIEWS
from srgm_core.views.view import View

from . import grid, offers
from .plain_table import leading_to, plain_table
from .routes import address
from .widgets import action, attributes, icon, menu, notice, term


@dataclass(frozen=True)
class Display:
    """How this browser shows results. `revision` changes with the data, and resets the charts' zoom."""

    theme: Theme
    unfolded: Container[str]
    revision: str


def section(view: View, result: Result, display: Display) -> Component:
    children = [
        html.P(view.title, className="eyebrow") if view.under else None,
        html.Div(_answer(result), id=f"answer-{view.name}", **attributes(aria_live="polite")),
        html.Dl([_fact(each, view) for each in result.facts], id=f"facts-{view.name}", className="facts")
        if result.facts
        else None,
        html.Div(
            [linked_notice(each, view) for each in result.notices], id=f"notices-{view.name}", className="notices"
        ),
        *_blocks(view, result.blocks, display),
    ]
    return html.Section(children, id=f"view-{view.name}", className="view")


def folded_section(view: View, display: Display) -> tuple[Component, bool]:
    """A button that shows or hides a view below another, and whether it is shown."""
    name = f"view-{view.name}"
    is_shown = name in display.unfolded
    label: list[Component | str] = [icon("chevron"), view.title]
    expanded = attributes(aria_expanded=str(is_shown).lower())
    return html.Button(label, className="unfold folded-view", **expanded, **action("unfold", name=name)), is_shown


def linked_notice(shown: Notice, here: View) -> Component:
    extras = [offers.button(shown.offer, "link")] if shown.offer else []
    if shown.view in VIEWS and shown.view != here.name:
        target = VIEWS[shown.view]
        extras.append(dcc.Link(f"Go to {target.title}", href=address(target)))
    return notice(shown.text, shown.tone, *extras)


def _answer(result: Result) -> Component:
    """Show a result's answer.

    A result that asks must not look like a verdict, and its first offer is the way on.
    """
    buttons = [
        offers.button(offer, "button primary" if result.asks and place == 0 else "button")
        for place, offer in enumerate(result.offers)
    ]
    children = [
        html.H2(result.answer),
        html.P(result.explanation) if result.explanation else None,
        html.Div(buttons, className="offers") if buttons else None,
    ]
    look = "asks" if result.asks else f"tone-{result.tone}"
    return html.Div(children, className=f"answer {look}")


def _blocks(view: View, blocks: Sequence[Chart | Table], display: Display) -> Iterator[Component]:
    for are_small, run in groupby(blocks, lambda block: isinstance(block, Chart) and block.small):
        cards = [_block(view, block, display) for block in run]
        yield from [html.Div(cards, className="small-charts")] if are_small else cards


def _fact(fact: Fact, view: View) -> Component:
    text = leading_to(fact.text, view.name, fact.opens) if fact.opens else fact.text
    value = html.Dd([html.Strong(text), html.Span(fact.note)])
    return html.Div([html.Dt(term(fact.label, fact.help)), value], className="fact", **attributes(data_fact=fact.key))


def _block(view: View, block: Chart | Table, display: Display) -> Component:
    kind = "chart" if isinstance(block, Chart) else "table"
    identity = f"{kind}-{view.name}-{block.name}"
    title, caption = html.H3(block.title), block.caption
    body: Component | None
    if isinstance(block, Chart):
        body = _graph(view, block, display)
    elif block.plain:
        body, caption = plain_table(block, view.name), _table_caption(block)
    else:
        shown = not block.detail or identity in display.unfolded
        body = grid.grid(block, view.name) if shown and len(block) else None
        caption = _table_caption(block) if shown else ""
        if block.detail:
            label: list[Component | str] = [icon("chevron"), block.title, html.Small(words.count(len(block), "row"))]
            expanded = attributes(aria_expanded=str(shown).lower())
            title = html.H3(html.Button(label, className="unfold", **expanded, **action("unfold", name=identity)))
    header = html.Div([title, _save_menu(view, block, kind)], className="card-header")
    children = [header, html.P(caption, id=f"caption-{identity}", className="caption") if caption else None, body]
    return html.Div(children, id=identity, className=f"card {kind}", **attributes(data_block=identity))


def _graph(view: View, chart: Chart, display: Display) -> Component:
    graph = dcc.Graph(
        id=f"figure-{view.name}-{chart.name}",
        figure=figure.figure(chart, display.theme, f"{display.revision} {view.name}"),
        config=figure.CONFIG,  # type: ignore[arg-type]
        style={"height": figure.height(chart)},
    )
    label = f"{chart.title}: {chart.y.title} against {chart.x.title}"
    return html.Div(graph, role="figure", **attributes(aria_label=label))


def _table_caption(table: Table) -> str:
    cut = f"The first and last {grid.MAX_ROWS // 2:,} rows are shown. CSV and XLSX hold them all."
    return " ".join(filter(None, [table.caption, table.hint, cut if len(table) > grid.MAX_ROWS else ""]))


def _save_menu(view: View, block: Chart | Table, kind: str) -> Component:
    items = [
        dmc.MenuItem(name.upper(), **action("request", what=kind, view=view.name, block=block.name, format=name))
        for name in (CHART_FORMATS if kind == "chart" else TABLE_FORMATS)
    ]
    return menu([icon("download"), "Save"], items, 110, "quiet", f"Save {kind}: {block.title}")
