"""The phases of the test: between the events that the user marks, or on either side of a change that was found."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, StandIn, Table, Tone
from srgm_core.output.style import ACCENT
from srgm_core.stats.change_points.detection import (
    SIGNIFICANT,
    ChangePoint,
    change_point,
    clear_change,
    expected_by,
    holds_after,
    likeliest_change,
    sudden_p_value,
)
from srgm_core.stats.change_points.phases import Phase, boundary, phases, rates_differ
from srgm_core.stats.growth import crow_amsaa
from srgm_core.stats.trend import trend
from srgm_core.views.shared.common import ENOUGH, cumulative_axis, has_enough, observed, time_axis
from srgm_core.views.shared.events import (
    EVENTS,
    change_notices,
    change_text,
    has_numbered_periods,
    marked,
    moment,
    onward_offer,
    stretch_offer,
)
from srgm_core.views.shared.phrases import p_text
from srgm_core.views.view import View

_GROWTH = {"growth": "Growing", "none": "None shown", "decay": "Getting worse"}
_HOW_TO_MARK = "If you know of a new build or phase, add it as an event."
_DIAGNOSIS = Notice(
    "Two slopes describe the past, but they forecast poorly. The decision uses the forecast, so its rate differs.",
    "neutral",
    "decision",
)
_NO_SLOPES = Notice("No single slope fits the last phase. The table shows that phase's growth.", "neutral")


def build(analysis: Analysis) -> Result:
    data, names = analysis.data, _starts(analysis)
    found = clear_change(data)
    if not (is_marked := len(names) > 1) and found:
        names = {0.0: "Before the change", found.at: "After the change"}
    parts = phases(data, list(names)[1:])
    if is_marked:
        change = _change_at(data, parts[-1].start)
        answer, explanation, tone = _compared(data, parts, names[parts[-1].start])
    else:
        change = found and replace(found, p_value=sudden_p_value(data, found))
        answer, explanation, tone = _searched(analysis, change)
    is_new = found is not None and not any(_is_near(data, found.at, start) for start in list(names)[1:])
    notices = list(change_notices(analysis)) if is_marked and is_new else []
    facts = _change_facts(analysis, change, names[parts[-1].start] if is_marked else "") if change else ()
    slopes = change if change and holds_after(data, change) else None
    if slopes:
        facts += _slope_facts(data, slopes)
    if change:
        notices.append(_DIAGNOSIS if slopes else _NO_SLOPES)
    result = Result(
        answer,
        explanation,
        tone,
        notices=tuple(notices),
        facts=facts,
        blocks=(_chart(data, slopes, None if is_marked else found), _table(analysis, parts, list(names.values()))),
        offers=_offers(analysis, found) if found and not is_marked else (),
    )
    if not is_marked or slopes or not change:
        return result
    # The test at an event compares two slopes. Where they don't fit, it would contradict the rates. The JSON keeps it.
    return replace(result, facts=facts[:1], stand_in=StandIn({}, lambda: result))


def _starts(analysis: Analysis) -> dict[float, str]:
    """Each phase's name, by its start. Events that part the data at one place name a phase together."""
    data = analysis.data
    names: dict[float, list[str]] = {0.0: []}
    for event in marked(analysis):
        if (start := max(boundary(data, event.time), 0.0)) < data.end:
            names.setdefault(start, []).append(event.name)
    first = "Start" if len(names) > 1 else "The whole test"
    return {start: words.listed(each) or first for start, each in names.items()}


def _change_at(data: FailureData, time: float) -> ChangePoint | None:
    try:
        return change_point(data, time)
    except DataError:
        return None


def _is_near(data: FailureData, first: float, second: float) -> bool:
    """Whether two times are the same change.

    The search places a change to within about the root of the number of failures.
    """
    between = data.counts[(data.times > min(first, second)) & (data.times <= max(first, second))]
    return len(between) <= 1 or between.sum() <= math.sqrt(data.n_failures)


def _compared(data: FailureData, parts: list[Phase], name: str) -> tuple[str, str, Tone]:
    before, after = parts[-2:]
    if not (before.tested and after.tested):
        return f"No testing was done {'before' if after.tested else 'after'} “{name}”.", "", "neutral"
    p_value = rates_differ(before, after)
    rates = f"from {words.number(before.rate, 3)} to {words.number(after.rate, 3)} per {words.singular(data.unit)}"
    means = f"These are the mean rates of the last two phases{', at the median effort' if data.effort else ''}"
    if p_value > SIGNIFICANT:
        answer = f"After “{name}”, the failure rate went {rates}."
        return answer, f"Chance can explain the difference ({p_text(p_value)}). {means}.", "neutral"
    clear = f"Chance seldom gives such a difference ({p_text(p_value)}). {means}."
    if after.rate > before.rate:
        advice = f"The earlier {row_nouns(data)} may say little about now. The last phase alone is a better guide."
        return f"After “{name}”, the failure rate rose {rates}.", f"{clear} {advice}", "warning"
    caution = "Steady growth lowers the rate too, with or without the event."
    return f"After “{name}”, the failure rate fell {rates}.", f"{clear} {caution}", "good"


def _searched(analysis: Analysis, found: ChangePoint | None) -> tuple[str, str, Tone]:
    if found:
        explanation = (
            f"Chance, busy spells and smooth growth seldom make so clear a change ({p_text(found.p_value)}). "
            "The data can't say what caused it."
        )
        return f"{change_text(analysis, found)}.", explanation, "warning" if found.is_worse else "neutral"
    if not (best := likeliest_change(analysis.data)):
        return "There is too little data to look for a change.", "", "neutral"
    p_value = sudden_p_value(analysis.data, best)
    why = f"Chance or smooth growth can explain it ({p_text(p_value)})."
    if p_value <= SIGNIFICANT:
        why = "That is only the start of the test."
    clearest = f"The clearest change is at {moment(analysis, best.at)}."
    return "The failure rate shows no sudden change.", f"{clearest} {why}", "neutral"


def _offers(analysis: Analysis, found: ChangePoint) -> tuple[Offer, ...]:
    data = analysis.data
    day = data.calendar.date(found.at).astype("datetime64[D]") if data.calendar else None
    time = analysis.start + found.at
    typed = round(time) + 1 if has_numbered_periods(analysis.loaded) else words.rounded(time, 12)
    at = typed if day is None else str(day)
    rows = analysis[EVENTS]
    mark = Offer("Mark it as an event", {EVENTS.name: [*map(dict, rows), {"at": at, "name": "Change"}]})
    later = onward_offer(analysis, found.at)
    return (later, mark) if later else (mark,)


def _chart(data: FailureData, slopes: ChangePoint | None, found: ChangePoint | None) -> Chart:
    series = [replace(observed(data), legend=bool(slopes))]
    rules = (ReferenceLine("x", found.at, "Change"),) if found else ()
    if slopes:
        times = np.union1d(np.linspace(0, data.end, 200), [slopes.at])
        series.append(Series("Two slopes", times, expected_by(data, slopes, times), ACCENT))
    caption = f"A sharp bend is a change in the failure rate{', or in the effort' if data.effort else ''}."
    title, y = f"{row_nouns(data).capitalize()} by phase", cumulative_axis(data)
    return Chart("phases", title, time_axis(data), y, tuple(series), rules=rules, caption=caption)


def _table(analysis: Analysis, parts: list[Phase], names: list[str]) -> Table:
    data, level, units = analysis.data, analysis[CONFIDENCE], words.plural(analysis.data.unit)
    starts = np.array([part.start for part in parts])
    enough = [part.data if part.failures >= MIN_FAILURES else None for part in parts]
    columns = (
        Column(key="phase", title="Phase", values=names),
        _start_column(analysis, starts),
        Column(key="length", title="Length", values=[part.end - part.start for part in parts], unit=units),
        Column(key="failures", title=row_nouns(data).capitalize(), values=[part.failures for part in parts]),
        Column(
            key="rate",
            title=f"{row_nouns(data).capitalize()} per {words.singular(data.unit)}",
            values=[part.rate for part in parts],
            digits=3,
            ranges=[part.rate_bounds(level) for part in parts],
            help=f"The phase's mean rate{', at the median effort' if data.effort else ''}.",
        ),
        Column(
            key="growth",
            title="Reliability growth",
            values=[_GROWTH[trend(each, level).verdict] if each else "Too few to tell" for each in enough],
            help="The Laplace test of this phase alone.",
        ),
        Column(
            key="growth_rate",
            title="Growth rate",
            values=[_growth_rate(each) if each else None for each in enough],
            digits=2,
            help="Crow-AMSAA's 1 − β for this phase alone, on a clock that starts with it. Above 0 is growth.",
        ),
    )
    caption = f"Rates have their {words.percent(level)} ranges."
    offers = [stretch_offer(analysis, "Analyse this phase alone", part.start, part.end) for part in parts]
    if len(parts) == 1:
        return Table("phases", "Phases", columns, caption, hint=_HOW_TO_MARK)
    always = tuple(offer or Offer(f"Too few {row_nouns(data)} to analyse alone", {}) for offer in offers)
    return Table("phases", "Phases", columns, caption, offers=always, hint="Choose a row to analyse that phase alone.")


def _start_column(analysis: Analysis, starts: Array) -> Column:
    data = analysis.data
    if data.calendar:
        return Column(key="date", title="From", values=data.calendar.dates(starts).astype("datetime64[D]"))
    if has_numbered_periods(analysis.loaded):
        return Column(key="start", title="From", values=starts, spelled=lambda time: moment(analysis, time))
    return Column(key="start", title="From", values=starts, unit=words.plural(data.unit))


def _growth_rate(data: FailureData) -> float | None:
    try:
        return crow_amsaa(data).alpha
    except DataError:
        return None


def _change_facts(analysis: Analysis, change: ChangePoint, event: str) -> tuple[Fact, ...]:
    data = analysis.data
    is_named = bool(data.calendar) or has_numbered_periods(analysis.loaded)
    named = moment(analysis, change.at).removeprefix("the start of ")
    return (
        Fact(
            key="change",
            label="Last event" if event else "Change",
            value=change.at,
            text=named[0].upper() + named[1:] if is_named else words.number(change.at),
            note=event or ("" if is_named else words.plural(data.unit)),
        ),
        Fact(
            key="p_value",
            label="Change of slope there",
            value=change.p_value,
            text=p_text(change.p_value),
            note="significant" if change.p_value <= SIGNIFICANT else "not significant",
            help="How often a test without a change would show such a clear change.",
        ),
    )


def _slope_facts(data: FailureData, change: ChangePoint) -> tuple[Fact, ...]:
    slopes = (
        Fact(
            key=f"beta_{side}",
            label=f"Slope {side}",
            value=beta,
            text=words.number(beta, 3),
            note="β; below 1 is growth",
            help=f"The number of {row_nouns(data)} grows as a power β of the time since the test began.",
        )
        for side, beta in zip(("before", "after"), change.betas, strict=True)
    )
    mtbf = Fact(
        key="mtbf",
        label="MTBF at the end",
        value=change.mtbf,
        text=words.number(change.mtbf, 3),
        note=f"{words.plural(data.unit)}, by the later slope",
        help="The instantaneous mean time between failures.",
    )
    return (*slopes, mtbf)


VIEW = View(
    "phases",
    "data",
    "Events and phases",
    "What a new build or phase did to the failure rate, and whether the rate changed suddenly at another time.",
    build,
    settings=(EVENTS,),
    more=(CONFIDENCE,),
    manual="methods/changes.md",
    sample="phases",
    needs=ENOUGH,
    suits=has_enough,
)
