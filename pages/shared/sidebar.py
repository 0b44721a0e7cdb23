"""The controls beside a view, and what must follow the other settings while they stay on the page."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis import END, FIRST, LAST, ONLY, SFRAT_COUNTS, UNIT, Analysis
from srgm_core.data import FailureData
from srgm_core.errors import SettingError
from srgm_core.limits import MIN_FAILURES
from srgm_core.settings import Choices, Parts, Rows, Setting
from srgm_core.views.registry import is_relevant, shown_with
from srgm_core.views.view import View

from . import picker
from .controls import Props, control, control_id, live_props
from .parts import action, attributes, icon, term

Identity = str | dict[str, str]

_SLIDER = "subset-slider"


@dataclass(frozen=True)
class Sidebar:
    """`raised` holds the errors that building the views found, by setting."""

    view: View
    analysis: Analysis
    raised: dict[str, str]

    @cached_property
    def data(self) -> FailureData:
        try:
            return self.analysis.data
        except SettingError:
            return self.analysis.loaded

    @cached_property
    def filters(self) -> list[Setting[Any]]:
        reports = self.analysis.loaded.reports
        is_of_use = bool(reports and reports.labels) or self.analysis.is_set(ONLY)
        return [ONLY] if self.view.tab == "data" and is_of_use and ONLY not in self.main else []

    @cached_property
    def main(self) -> list[Setting[Any]]:
        return list(dict.fromkeys(setting for view in shown_with(self.view) for setting in view.settings))

    @cached_property
    def folded(self) -> list[Setting[Any]]:
        more = [setting for view in shown_with(self.view) for setting in view.more]
        more += [END] if self.view.tab == "data" else []
        more += [SFRAT_COUNTS] if self.analysis.loaded.kind == "counts" else []
        return [setting for setting in dict.fromkeys(more) if setting not in self.main]

    @cached_property
    def settings(self) -> list[Setting[Any]]:
        own: list[Setting[Any]] = [FIRST, LAST, UNIT] if self.view.tab == "data" else []
        return [*self.filters, *self.main, *own, *self.folded]

    def render(self) -> list[Component]:
        children: list[Component] = [*map(self._control, self.filters), html.Hr()] if self.filters else []
        children.append(html.P(self.view.about, className="about"))
        for setting in self.main:
            children += [*self._heading_above(setting), self._control(setting)]
        if self.view.tab == "data":
            children += [html.Hr(), self._subset(), self._control(UNIT)]
        if self.folded:
            summary = html.Summary([icon("chevron"), "More settings"])
            body = html.Div([self._control(setting) for setting in self.folded], className="stack")
            children.append(html.Details([summary, body], id="more-settings", open=self._error_is_folded()))
        names = [setting.name for setting in self.settings]
        links = [html.Button("Reset these settings", className="link", **action("reset", names=names))]
        if self.view.sample:
            links.append(html.Button("Open an example", className="link", **action("sample", name=self.view.sample)))
        return [*children, html.Div(links, className="sidebar-links")]

    def live(self) -> list[tuple[Identity, Props]]:
        """The properties that may change without the controls being drawn anew, by component."""
        live: list[tuple[Identity, Props]] = []
        for setting in self.settings:
            live.append((control_id(setting), self._props(setting)))
            if setting.when:
                live.append((f"control-{setting.name}", {"hidden": self._is_hidden(setting)}))
            if isinstance(setting, Choices) and setting.presets:
                summary = picker.summary_of(setting, self.analysis.settings.get(setting.name), self.data)
                live.append((picker.summary_id(setting), {"children": summary}))
        if self._has_slider():
            live.append((_SLIDER, {"value": self._subset_range()}))
        if self._error_is_folded():
            live.append(("more-settings", {"open": True}))
        return live

    def _heading_above(self, setting: Setting[Any]) -> list[Component]:
        """The controls of a view that stands below start under its title."""
        for view in shown_with(self.view)[1:]:
            if setting is next((each for each in view.settings if each not in self.view.settings), None):
                return [html.Hr(), html.P(view.title, className="eyebrow")]
        return []

    def _control(self, setting: Setting[Any]) -> Component:
        # Labels come from the data as it was read, or a filter would hide the values that widen it.
        data = self.analysis.loaded if isinstance(setting, Parts | Rows) else self.data
        raw = self.analysis.settings.get(setting.name, setting.revised_in(self.analysis.settings))
        drawn = control(setting, raw, data, self._props(setting))
        return html.Div(drawn, id=f"control-{setting.name}", className="control", hidden=self._is_hidden(setting))

    def _props(self, setting: Setting[Any]) -> Props:
        props = live_props(setting, self.data, self._error(setting))
        if setting is END:
            return props | {"placeholder": f"{self.analysis.loaded.end:.10g}"}
        if setting is UNIT:
            return props | {"placeholder": self.analysis.loaded.unit or "not given"}
        if setting in (FIRST, LAST):
            return props | {"placeholder": str(1 if setting is FIRST else len(self.analysis.loaded.times))}
        return props

    def _error(self, setting: Setting[Any]) -> str | None:
        try:
            if self.analysis.is_set(setting):
                self.analysis[setting]
        except SettingError as error:
            return str(error)
        return self.raised.get(setting.name)

    def _error_is_folded(self) -> bool:
        return any(map(self._error, self.folded))

    def _is_hidden(self, setting: Setting[Any]) -> bool:
        """A control that doesn't apply is hidden, unless it holds an error to mend."""
        try:
            return not is_relevant(setting, self.analysis) and not self._error(setting)
        except SettingError:
            return False

    def _has_slider(self) -> bool:
        return self.view.tab == "data" and len(self.analysis.loaded.times) > MIN_FAILURES

    def _subset_range(self) -> list[int]:
        size = len(self.analysis.loaded.times)
        try:
            return sorted(min(row, size) for row in self.analysis.subset or (1, size))
        except SettingError:
            return [1, size]

    def _subset(self) -> Component:
        loaded = self.analysis.loaded
        rows = "failures" if loaded.kind == "times" else "intervals"
        slider = dmc.RangeSlider(
            id=_SLIDER,
            min=1,
            max=len(loaded.times),
            value=self._subset_range(),
            minRange=MIN_FAILURES - 1 if loaded.kind == "times" else 1,
            size="sm",
            thumbFromLabel=FIRST.label,
            thumbToLabel=LAST.label,
        )
        label = term(
            f"Subset of {rows}", f"Every tab works on these {rows} alone; the clock restarts before the first."
        )
        fields = html.Div([self._control(FIRST), self._control(LAST)], className="pair")
        group = html.Div(
            [slider if self._has_slider() else None, fields], **attributes(data_rows_total=len(loaded.times))
        )
        return dmc.InputWrapper(group, label=label, labelElement="div", className="subset")
