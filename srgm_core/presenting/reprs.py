"""How the data and the results print: a few sentences over their frame, as text or as HTML."""

import math
from functools import singledispatch
from html import escape

import pandas as pd

import srgm_core as srgm
from srgm_core.common import words
from srgm_core.common.presentable import Presentable, provenance_of
from srgm_core.release.wording import STATES
from srgm_core.stats.inference.intervals import METHODS, fit_of
from srgm_core.views.verdict import verdict

from .charts import analysis_of
from .frames import frame_of

# Chosen: a longer frame shows only its first and last rows, and a longer tuple its first items.
_MOST_ROWS, _END_ROWS, _MOST_ITEMS = 20, 5, 3
_UNWRAPPED = "white-space: nowrap; overflow-x: auto"
_TITLES: dict[type, str] = {
    srgm.Forecast: "Failures to come",
    srgm.Forecasts: "Failures to come",
    srgm.Backlog: "Reports that will be open",
    srgm.Standing: "Failure rate now",
    srgm.PowerLaw: "Power law",
    srgm.CrowAmsaa: "Crow-AMSAA model",
    srgm.FitTest: "Goodness-of-fit test",
    srgm.ChangePoint: "Change point",
    srgm.NextFault: "Wait for the next fault",
    srgm.ModeEstimates: "Failure modes by type",
    srgm.ModeProjection: "Failure modes removed and remaining",
    srgm.DemonstrationPlan: "Demonstration test",
    srgm.GrowthPlan: "Growth plan",
}


def as_text(result: Presentable) -> str:
    shown = _shown(result)
    return "\n".join([*_sentences(result), *([shown.to_string(index=_has_names(shown))] if len(shown) else [])])


def as_html(result: Presentable) -> str:
    """Users' text is escaped, and the classes keep a notebook from reading its dollar signs as mathematics."""
    (title, *more), shown = map(escape, _sentences(result)), _shown(result)
    sentences = "<br>".join([f"<strong>{title}</strong>", *more])
    with pd.option_context("display.max_colwidth", None):
        table = shown.to_html(index=_has_names(shown), border=0, escape=True)
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{sentences}</p><div style="{_UNWRAPPED}">{table}</div></div>'


def _shown(result: Presentable) -> pd.DataFrame:
    """The frame as a person reads it: rounded, cut short, and without what the sentences say."""
    frame = frame_of(result)
    if isinstance(result, srgm.Decision):
        frame = frame.drop(columns=["outcome", "reason"])
    if is_long := len(frame) > _MOST_ROWS:
        frame = frame.iloc[[*range(_END_ROWS + 1), *range(-_END_ROWS, 0)]]
    shown = frame.map(_cell).rename(index=_cell) if _has_names(frame) or is_long else frame.map(_cell)
    if is_long:
        shown.iloc[_END_ROWS] = "…"
        shown = shown.rename(index={shown.index[_END_ROWS]: "…"})
    return shown


def _has_names(frame: pd.DataFrame) -> bool:
    return frame.index.name is not None or not isinstance(frame.index, pd.RangeIndex)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return words.number(value)
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, tuple):
        rest = [f"{len(value) - _MOST_ITEMS:,} more"] if len(value) > _MOST_ITEMS else []
        return words.listed([*map(_cell, value[:_MOST_ITEMS]), *rest])
    return "–" if value is pd.NaT else str(value)


@singledispatch
def _sentences(result: Presentable) -> list[str]:
    """What a result is, and then what its frame leaves out."""
    return [_TITLES.get(type(result), type(result).__name__) + _in_unit(provenance_of(result).data)]


@_sentences.register
def _data(data: srgm.FailureData) -> list[str]:
    title = f"{words.count(data.n_failures, 'failure')} in {words.duration(data.end, data.unit)}"
    return [title, *data.doubts, *data.notes]


@_sentences.register
def _fit(fit: srgm.Fit) -> list[str]:
    title = f"{fit.title} model of {words.count(fit.data.n_failures, 'failure')}{_in_unit(fit.data)}"
    return [title, f"Status: {fit.status}. {fit.reason}", *fit.notes]


@_sentences.register
def _intervals(intervals: srgm.Intervals) -> list[str]:
    fit = fit_of(intervals)
    title = f"{words.percent(intervals.level)} confidence intervals of the {fit.title} model{_in_unit(fit.data)}"
    return [title, f"Method: {METHODS[intervals.method]}.", *([fit.reason] if fit.status != "ok" else [])]


@_sentences.register
def _verdict(result: srgm.Verdict) -> list[str]:
    """The page's own words, with the chance on the ship date and the warnings."""
    if not provenance_of(result).data:
        return [STATES[result.outcome]]
    said = verdict(analysis_of(result)).result
    chance = [f"{each.label}: {each.text} ({each.note})." for each in said.facts if each.key == "chance_at_ship_date"]
    warnings = [each.text for each in said.notices if each.tone in ("warning", "bad")]
    return list(filter(None, [said.answer, said.explanation, *chance, *warnings]))


@_sentences.register
def _decision(decision: srgm.Decision) -> list[str]:
    data = provenance_of(decision).data
    return [STATES[decision.outcome], decision.reason, *([f"Times are in {data.unit}."] if data and data.unit else [])]


@_sentences.register
def _control(chart: srgm.ControlChart) -> list[str]:
    signals = f"Failures that signal: {_cell(chart.signals)}." if chart.signals else "No failure signals."
    limits = f"The limits are {words.number(chart.lower)} and {words.number(chart.upper)}."
    return [f"Mean value chart of order {chart.order}", f"{limits} {signals}"]


@_sentences.register
def _fleet(fleet: srgm.Fleet) -> list[str]:
    title = f"Failures per system in a fleet of {len(fleet.systems.names):,}{_in_unit(provenance_of(fleet).data)}"
    law = f"The power law has beta {words.number(fleet.beta)} and scale {words.number(fleet.scale)}."
    return [title, f"{law} The bounds on the mean are at 90%."]


@_sentences.register
def _activities(fit: srgm.ActivityFit) -> list[str]:
    left = "no end to the faults" if math.isinf(fit.total) else f"{words.count(fit.remaining, 'fault')} remaining"
    return [
        f"Activity model with the {fit.hazard} hazard",
        f"Status: {fit.status}. Its AIC is {words.number(fit.aic)}, and it sees {left}. The bounds are at 90%.",
    ]


@_sentences.register
def _phases(outcomes: srgm.PhaseOutcomes) -> list[str]:
    return [f"Failure modes that reach the field: {words.number(outcomes.reaching_field)}"]


def _in_unit(data: srgm.FailureData | None) -> str:
    return f" (time in {data.unit})" if data and data.unit else ""
