"""The data and each result as a DataFrame. A column that repeats an attribute has that attribute's name."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from functools import singledispatch
from typing import Any

import numpy as np
import pandas as pd

import srgm_core as srgm
from srgm_core.analysis.assessing import assessment_of
from srgm_core.common import words
from srgm_core.common.presentable import Presentable, provenance_of
from srgm_core.data.reports import Reports
from srgm_core.stats.fitting.result import curves_of, model_of
from srgm_core.stats.inference.intervals import fit_of
from srgm_core.views.query.decision.lines import Check, check_of

from .charts import analysis_of

_FIT_MEANINGS = {
    "mttf": "mean time to failure now",
    "remaining": "faults not yet found",
    "loglik": "log-likelihood",
    "aic": "Akaike's information criterion",
}
_FATES = {
    "a": "activates in the first test, and reaches the field",
    "b": "activates in the first test, and is removed in the second",
    "c": "is silent in the first test, and reaches the field",
    "d": "is silent in the first test, and is removed in the second",
    "e": "is removed in the first test",
}
# The figures that follow from a result's fields, and belong in its row.
_DERIVED: dict[type, tuple[str, ...]] = {
    srgm.PowerLaw: ("alpha", "scale", "mtbf"),
    srgm.CrowAmsaa: ("alpha", "scale", "mtbf"),
    srgm.NextFault: ("median", "mean"),
    srgm.MixingFit: ("aic",),
}


@singledispatch
def frame_of(result: Any) -> pd.DataFrame:
    """Tabulate a result. Unless its type is registered below, that is one row of its figures."""
    names = [each.name for each in fields(result) if each.repr]
    return _rows([result], *names, *_DERIVED.get(type(result), ()))


@frame_of.register
def _data(data: srgm.FailureData) -> pd.DataFrame:
    columns: dict[str, Any] = {"time": data.times, "gap": data.gaps, **_dates(data, data.times)}
    users_own: Mapping[str, Any] = data.effort
    if data.kind == "counts":
        columns = {"time": data.times, **_dates(data, data.times - data.gaps), "count": data.counts}
        columns |= {"cumulative": data.cumulative} | ({"fixed": data.fixes.counts} if data.fixes else {})
    else:
        columns |= data.marks
        if systems := data.systems:
            columns |= {"system": np.array(systems.names)[systems.codes], "age": systems.ages}
        if reports := data.reports:
            columns |= _report_columns(data, reports)
            users_own = {
                name: np.array([", ".join(each) for each in label.sets], dtype=object)[label.codes]
                for name, label in reports.labels.items()
            }
    columns |= {f"{name} (2)" if name in columns else name: values for name, values in users_own.items()}
    index = pd.RangeIndex(1, len(data.times) + 1, name="failure" if data.kind == "times" else "interval")
    return pd.DataFrame(columns, index)


def _report_columns(data: srgm.FailureData, reports: Reports) -> dict[str, Any]:
    columns: dict[str, Any] = {"id": reports.ids, "title": reports.titles, "open": reports.is_open}
    if (closed := reports.closed) is not None:
        columns["closed"] = data.calendar.dates(closed) if data.calendar else np.where(np.isinf(closed), np.nan, closed)
    return {name: values for name, values in columns.items() if values is not None}


@frame_of.register
def _fit(fit: srgm.Fit) -> pd.DataFrame:
    model = model_of(fit) if fit.status == "failed" else curves_of(fit).groups[0].model
    estimates = pd.Series(fit.params | {name: getattr(fit, name) for name in _FIT_MEANINGS})
    meanings = {**model.parameters, **_FIT_MEANINGS}
    return pd.DataFrame({"estimate": estimates, "meaning": [meanings[name] for name in estimates.index]})


@frame_of.register
def _intervals(intervals: srgm.Intervals) -> pd.DataFrame:
    fit, ranges = fit_of(intervals), intervals.params | {"mttf": intervals.mttf, "remaining": intervals.remaining}
    # A fit at a limit has the limit's parameters, which may share a name with the model's own and mean another thing.
    params = fit.params if fit.params.keys() == intervals.params.keys() else {}
    estimates = params | {"mttf": fit.mttf, "remaining": fit.remaining}
    rows = [(estimates.get(name, math.nan), *ends) for name, ends in ranges.items()]
    return pd.DataFrame(rows, list(ranges), ["estimate", "low", "high"])


@frame_of.register
def _ahead(result: srgm.Forecast | srgm.Forecasts | srgm.Backlog) -> pd.DataFrame:
    figures, data = asdict(result), provenance_of(result).data
    durations = np.atleast_1d(figures.pop("duration"))
    return pd.DataFrame({"duration": durations, **(_dates(data, data.end + durations) if data else {}), **figures})


@frame_of.register
def _verdict(verdict: srgm.Verdict) -> pd.DataFrame:
    frame = _rows(verdict.criteria, "outcome", "reason", "value", "chance", "ids")
    if provenance_of(verdict).data:
        analysis = analysis_of(verdict)
        checks = [check_of(analysis, each) for each in assessment_of(analysis).findings]
        frame.insert(0, "criterion", [each.text for each in checks])
        frame.insert(4, "unit", [_unit_of(each, analysis.data) for each in checks])
    return frame


def _unit_of(check: Check, data: srgm.FailureData) -> str:
    if not (criterion := check.finding.criterion):
        return f"per {words.singular(data.unit)}"
    return check.period if criterion.is_rate else "open"


@frame_of.register
def _change(change: srgm.ChangePoint) -> pd.DataFrame:
    (before, after), data = change.betas, provenance_of(change).data
    when = {"at": [change.at], **(_dates(data, [change.at]) if data else {})}
    figures = {"p_value": change.p_value, "beta_before": before, "beta_after": after, "mtbf": change.mtbf}
    return pd.DataFrame(when | figures)


@frame_of.register
def _control(chart: srgm.ControlChart) -> pd.DataFrame:
    index = pd.RangeIndex(1, len(chart.mean_values) + 1, name="failure")
    steps = np.append(chart.steps, np.nan)
    return pd.DataFrame({"mean_value": chart.mean_values, "step": steps, "signal": index.isin(chart.signals)}, index)


@frame_of.register
def _fleet(fleet: srgm.Fleet) -> pd.DataFrame:
    ages = np.unique(fleet.systems.ages)
    low, high = fleet.bounds(ages)
    columns = {"mean": fleet.mean(ages), "low": low, "high": high, "expected": fleet.expected(ages)}
    return pd.DataFrame(columns, pd.Index(ages, name="age"))


@frame_of.register
def _activities(fit: srgm.ActivityFit) -> pd.DataFrame:
    bounds = fit.effect_bounds()
    rows = [(effect, *bounds[name]) for name, effect in fit.effects.items()]
    return pd.DataFrame(rows, pd.Index(list(fit.effects), name="activity"), ["effect", "low", "high"])


@frame_of.register
def _modes(found: srgm.ModeEstimate | srgm.ModeEstimates) -> pd.DataFrame:
    types = found if isinstance(found, tuple) else [found]
    counts = _rows(types, "name", "seen", "removed", "activations", "removal", "unseen")
    return counts.join(_rows([each.fit for each in types], "mixing", "rate", "shape")).set_index("name")


@frame_of.register
def _projection(projection: srgm.ModeProjection) -> pd.DataFrame:
    columns = {"removed": projection.removed.ravel(), "remaining": projection.remaining.ravel()}
    return pd.DataFrame(columns, pd.Index(projection.times.ravel(), name="time"))


@frame_of.register
def _phases(outcomes: srgm.PhaseOutcomes) -> pd.DataFrame:
    rows = [(getattr(outcomes, name), outcomes.modes[name], fate) for name, fate in _FATES.items()]
    return pd.DataFrame(rows, pd.Index(list(_FATES), name="outcome"), ["probability", "modes", "meaning"])


def _rows(results: Iterable[Presentable], *names: str) -> pd.DataFrame:
    rows = [[getattr(each, name) for name in names] for each in results]
    # An outcome is a text of a class of its own, which not every writer of files knows.
    return pd.DataFrame([[str(cell) if isinstance(cell, str) else cell for cell in row] for row in rows], None, names)


def _dates(data: srgm.FailureData, times: Any) -> dict[str, Any]:
    return {"date": data.calendar.dates(times)} if data.calendar else {}
