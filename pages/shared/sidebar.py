"""The controls beside a view, and what must follow the other settings while they stay on the page."""

from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import END, FIRST, LAST, MAIN_EFFORT, ONLY, UNIT, Analysis
from srgm_core.analysis.look_ahead import LOOK_AHEAD, SpanAhead
from srgm_core.analysis.settings import Choices, Lines, Moment, Numeric, Parts, Rows, Setting, Text
from srgm_core.common.errors import SettingError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.views.registry import SETTINGS
from srgm_core.views.view import View, is_relevant

from ..help import help_address
from . import picker
from .changes import Identity, Props
from .controls import control, control_id, live_props
from .labels import counted_options
from .placing import Places, Settings, places
from .widgets import action, attributes, icon, term

_SLIDER = "subset-slider"


@dataclass(frozen=True)
class Sidebar:
    """The controls beside a view.

    `raised` holds the errors that building the views found, by setting. `unfolded` names what the user has opened.
    """

    view: View
    analysis: Analysis
    raised: dict[str, str]
    unfolded: Container[str] = ()

    @cached_property
    def places(self) -> Places:
        return places(self.view, self.analysis, self.unfolded)

    def render(self) -> list[Component]:
        placed = self.places
        children: list[Component] = [*map(self._control, placed.filters), html.Hr()] if placed.filters else []
        for view, settings in placed.views.items():
            children += [*self._heading(view), *map(self._control, settings)]
        if placed.subset and self._has_rows():
            # Dated data is narrowed by its dates far more often than by the numbers of its rows.
            subset, is_dated = self._subset(), self.analysis.loaded.calendar is not None
            children += [html.Hr(), self._fold("subset", "Subset", placed.subset, [subset]) if is_dated else subset]
        children += map(self._control, placed.data)
        children += [
            self._fold(name, title, settings, map(self._control, settings)) for name, title, settings in self._folds()
        ]
        names = [setting.name for setting in placed.all]
        links = [html.Button("Reset these settings", className="link", **action("reset", names=names))]
        if self.view.sample:
            links.append(html.Button("Open an example", className="link", **action("sample", name=self.view.sample)))
        return [*children, html.Div(links, className="sidebar-links")]

    def live(self) -> list[tuple[Identity, Props]]:
        """The properties that may change without the controls being drawn anew, by component."""
        live: list[tuple[Identity, Props]] = []
        for setting in self.places.all:
            if setting in self.places.subset and not self._has_rows():
                continue
            live.append((control_id(setting), self._props(setting)))
            live.append((f"control-{setting.name}", {"hidden": self._is_hidden(setting)}))
            if setting is ONLY:
                live += counted_options(ONLY, self.analysis.settings.get(ONLY.name), self.analysis.loaded)
            if isinstance(setting, Choices) and setting.presets:
                summary = picker.summary_of(setting, self.analysis.settings.get(setting.name), self._data(setting))
                live.append((picker.summary_id(setting), {"children": summary}))
        if self._has_slider():
            live.append((_SLIDER, {"value": self._subset_range()}))
        live += [(name, {"open": True}) for name, _, settings in self._folds() if any(map(self._error, settings))]
        return live

    def _data(self, setting: Setting[Any]) -> FailureData:
        """The data that the controls describe.

        Labels come from before the filter, or it would hide the values that widen it.
        """
        if isinstance(setting, Parts | Rows):
            return self.analysis.loaded
        try:
            return self.analysis.unfiltered if isinstance(setting, Text) and setting.choices else self.analysis.data
        except SettingError:
            return self.analysis.loaded

    def _heading(self, view: View) -> list[Component]:
        """Build the heading over a view's controls.

        The controls of a view that stands below start under its title, which leads there.
        """
        if view is self.view:
            named = attributes(aria_label=f"Help on {view.title}, in a new tab")
            link = html.A("Help", href=help_address(view), target="_blank", className="help-link", **named)
            return [html.P([view.about, " ", link], className="about")]
        label: list[Component | str] = [view.title, icon("down")]
        return [html.Hr(), html.Button(label, className="link eyebrow", **action("scrollTo", id=f"view-{view.name}"))]

    def _folds(self) -> list[tuple[str, str, Settings]]:
        folds = [
            ("effort-settings", "Test effort", self.places.effort),
            ("more-settings", "More settings", self.places.more),
        ]
        return [(name, title, settings) for name, title, settings in folds if settings]

    def _fold(self, name: str, title: str, settings: Settings, controls: Iterable[Component]) -> Component:
        """Fold the rarer controls away.

        A setting that the user has set is never out of sight, and so neither is an error.
        """
        body = html.Div(list(controls), className="stack")
        is_open = any(self._error(each) or (each is not UNIT and self.analysis.is_set(each)) for each in settings)
        return html.Details([html.Summary([icon("chevron"), title]), body], id=name, open=is_open)

    def _control(self, setting: Setting[Any]) -> Component:
        raw = self.analysis.settings.get(setting.name, setting.revised_in(self.analysis.settings))
        drawn = control(setting, raw, self._data(setting), self._props(setting))
        # A box repeats a value that it is given after its pause for typing. Made anew, it can't repeat an older one.
        key = repr(raw)[:200] if isinstance(setting, Numeric | Text | Moment | Lines) else None
        hidden = self._is_hidden(setting)
        return html.Div(drawn, id=f"control-{setting.name}", key=key, className="control", hidden=hidden)

    def _props(self, setting: Setting[Any]) -> Props:
        props = live_props(setting, self._data(setting), self._error(setting))
        if isinstance(setting, Text) and setting.choices:
            # A text that was chosen stays on offer, even where the data no longer has it.
            texts = [*setting.choices(self._data(setting)), str(self.analysis.settings.get(setting.name) or "")]
            return props | {"data": [text for text in dict.fromkeys(texts) if text]}
        if isinstance(setting, SpanAhead) and not self.analysis.is_set(setting):
            with suppress(SettingError):
                return props | {"placeholder": f"{self.analysis[self._in_force(setting)]:.4g}"}
        if setting is END:
            return props | {"placeholder": f"{self.analysis.loaded.end:.10g}"}
        if setting is UNIT:
            return props | {"placeholder": self.analysis.loaded.unit or "not given"}
        if setting in (FIRST, LAST):
            return props | {"placeholder": str(1 if setting is FIRST else len(self.analysis.loaded.times))}
        return props

    def _in_force(self, span: SpanAhead) -> SpanAhead:
        """The span that this view goes by, which has a default of its own."""
        own = (each for each in self.view.settings if isinstance(each, SpanAhead) and each.superseded)
        return next(own, span) if span is LOOK_AHEAD else span

    def _error(self, setting: Setting[Any]) -> str | None:
        try:
            if self.analysis.is_set(setting):
                self.analysis[setting]
        except SettingError as error:
            return str(error)
        return self.raised.get(setting.name)

    def _is_hidden(self, setting: Setting[Any]) -> bool:
        """Whether to hide a control.

        A control that doesn't apply is hidden, unless it holds an error to mend.
        """
        if setting is MAIN_EFFORT:
            return len(self._data(setting).effort) < 2 and not self.analysis.is_set(setting)
        try:
            return not is_relevant(setting, self.analysis, SETTINGS) and not self._error(setting)
        except SettingError:
            return False

    def _has_rows(self) -> bool:
        """Whether there is anything to take a subset of, or a subset to clear."""
        return bool(len(self.analysis.loaded.times)) or any(map(self.analysis.is_set, (FIRST, LAST)))

    def _has_slider(self) -> bool:
        return bool(self.places.subset) and len(self.analysis.loaded.times) > MIN_FAILURES

    def _subset_range(self) -> list[int]:
        size = len(self.analysis.loaded.times)
        try:
            return sorted(min(row, size) for row in self.analysis.subset or (1, size))
        except SettingError:
            return [1, size]

    def _subset(self) -> Component:
        loaded = self.analysis.loaded
        rows = row_nouns(loaded) if loaded.kind == "times" else "intervals"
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
        label = term(f"Subset of {rows}", f"Every tab uses only these {rows}. The clock restarts before the first one.")
        fields = html.Div([self._control(FIRST), self._control(LAST)], className="pair")
        group = html.Div(
            [slider if self._has_slider() else None, fields], **attributes(data_rows_total=len(loaded.times))
        )
        return dmc.InputWrapper(group, label=label, labelElement="div", className="subset")
