"""The part of the view for few failures that sets each past prediction against what happened."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Band, Chart, Column, Fact, Notice, Series, Style, Table
from srgm_core.output.style import ACCENT, OBSERVED
from srgm_core.stats.few_failures.past_predictions import TrackRecord, track_record
from srgm_core.views.shared.plotting import row_columns

# Every past prediction is a fit of its own, whose cost grows with the faults found and expected.
_MOST_FAULTS = 10_000
_LATEST = 500
_LATEST_FOR_ERRORS = 20
_ROWS_UNFOLDED = 20
# The mean of fewer uniform variables is not yet close to normal.
_LEAST_FOR_CHECK = 4

_recorded = cached(track_record)


def parts(
    analysis: Analysis, expected: float
) -> tuple[tuple[Notice, ...], tuple[Fact, ...], tuple[Chart | Table, ...]]:
    """The notices, facts and blocks of the record. The chart comes first."""
    data = analysis.data
    if data.n_failures == 1:
        return (), (), ()
    if max(data.n_failures, expected) > _MOST_FAULTS:
        text = f"Past predictions are checked only up to {_MOST_FAULTS:,} faults, found or expected."
        return (Notice(text, "neutral"),), (), ()
    record = _recorded(data, expected, _LATEST)
    table = _predictions(analysis, record)
    notices, facts = _uniformity(record, analysis[CONFIDENCE]) if len(record.times) > _LEAST_FOR_CHECK else ((), ())
    return notices, facts, (_chart(analysis, table), table, _states(table, record, data.unit))


def errors(data: FailureData, priors: Sequence[float]) -> tuple[Column, ...]:
    """How far the latest predictions would have missed under each prior."""
    if data.n_failures == 1 or max(data.n_failures, *priors) > _MOST_FAULTS:
        return ()
    records = [_recorded(data, prior, _LATEST_FOR_ERRORS + 1) for prior in priors]
    misses = np.array([record.times[1:] - record.medians for record in records])
    units, which = words.plural(data.unit), f"over the last {words.count(misses.shape[1], 'fault')}"
    return (
        Column(
            key="error",
            title="Mean error",
            values=misses.mean(axis=1),
            unit=units,
            help=f"The actual time minus the predicted median, {which}.",
        ),
        Column(
            key="absolute_error",
            title="Mean absolute error",
            values=np.abs(misses).mean(axis=1),
            unit=units,
            help=f"The size of the errors, {which}.",
        ),
    )


def _uniformity(record: TrackRecord, confidence: float) -> tuple[tuple[Notice, ...], tuple[Fact, ...]]:
    z, p_value = record.uniformity()
    passed = p_value >= 1 - confidence
    fact = Fact(
        key="uniformity_p_value",
        label="Uniformity check",
        value=p_value,
        text="Passed" if passed else "Failed",
        note=f"z = {words.number(z, 2)}, p = {words.number(p_value, 2)}",
        help="If the model and the prior are right, past faults are spread evenly within their predictions.",
    )
    text = f"Past faults came {'later' if z > 0 else 'sooner'} than predicted, so the prior or the model may be wrong."
    return () if passed else (Notice(text),), (fact,)


def _predictions(analysis: Analysis, record: TrackRecord) -> Table:
    units, level, size = words.plural(analysis.data.unit), analysis[CONFIDENCE], len(record.times)
    number, time = (replace(each, values=each.values[-size:]) for each in row_columns(analysis)[:2])
    limit = f"An end of the {words.percent(level)} prediction interval."
    percentile = "The share of the prediction that lay before the actual time."
    predicted = (
        Column(key="low", title="Lower limit", values=record.limits((1 - level) / 2), unit=units, help=limit),
        Column(key="median", title="Median", values=record.medians, unit=units),
        Column(key="mean", title="Mean", values=record.means, unit=units),
        Column(key="high", title="Upper limit", values=record.limits((1 + level) / 2), unit=units, help=limit),
        Column(
            key="percentile", title="Percentile", values=record.percentiles, help=percentile, digits=2, percent=True
        ),
    )
    columns = (
        replace(number, title="Fault"),
        replace(time, title="Actual"),
        *(replace(each, values=np.insert(np.asarray(each.values), 0, np.nan)) for each in predicted),
    )
    caption = "Each fault's time, as it would have been predicted from the faults before it."
    caption += f" These are the last {size} faults." if size < analysis.data.n_failures else ""
    return Table("predictions", "Fault by fault", columns, caption, detail=size > _ROWS_UNFOLDED)


def _chart(analysis: Analysis, table: Table) -> Chart:
    x, actual, low, median, high = (
        np.asarray(table[key].values) for key in ("number", "time", "low", "median", "high")
    )
    band = Band(f"{words.percent(analysis[CONFIDENCE])} prediction interval", x[1:], low[1:], high[1:])
    series = (
        Series("Predicted median", x, median, ACCENT, "both"),
        Series("Predicted mean", x, np.asarray(table["mean"].values), Style("orange", "dash", "square", 1.5)),
        Series("Actual", x, actual, replace(OBSERVED, marker="diamond"), "points"),
    )
    y = Axis(f"Test time ({words.plural(analysis.data.unit)})")
    caption = "Each fault is predicted from those before it. Most should fall inside the band."
    return Chart("track-record", "Predicted against actual", Axis("Fault number"), y, series, (band,), caption=caption)


def _states(predictions: Table, record: TrackRecord, unit: str) -> Table:
    columns = (
        predictions["number"],
        replace(predictions["time"], title="Found at"),
        Column(
            key="rate",
            title="Detection rate",
            values=[each.rate for each in record.states],
            unit=f"per {words.singular(unit)}",
        ),
        Column(key="remaining", title="Faults remaining", values=[each.remaining for each in record.states], digits=3),
        Column(
            key="p_all_found",
            title="All found",
            values=[each.p_all_found for each in record.states],
            digits=3,
            percent=True,
        ),
    )
    return Table("estimates", "Estimates after each fault", columns, detail=True)
