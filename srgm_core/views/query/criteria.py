"""The release criteria as one checklist, and the verdict on them all."""

import math
from dataclasses import replace

import numpy as np

from ... import words
from ...analysis import ONLY, Analysis
from ...data import FailureData
from ...fixing.ledger import has_fixes
from ...output import Axis, Chart, Column, Fact, Notice, Result, Rule, Series, Table, Tone
from ...output.style import nth_style
from ...release.criteria import Outcome, overall
from ...release.standing import Standing
from ..parts.common import CONFIDENCE, time_axis
from ..parts.criteria import CRITERIA, NONE_YET, Check, checks, has_criteria
from ..parts.goal import SHIP_DATE, time_to_ship
from ..parts.reports import FIX_PACE, SAMPLE, all_closed, labels_of
from ..parts.usual_criteria import usual_criteria
from ..view import View
from .forecast import beyond_backtests

_STATES: dict[Outcome, tuple[str, Tone]] = {
    "met": ("Met", "good"),
    "not-yet": ("Not yet", "warning"),
    "cannot-tell": ("Can't tell", "neutral"),
}


def build(analysis: Analysis) -> Result:
    if not has_criteria(analysis):
        explanation = "Start from a usual criterion and change its limit, or add your own. Each must hold to ship."
        return Result(
            "What must hold before this release ships?", explanation, offers=usual_criteria(analysis), asks=True
        )
    data, found, to_ship = analysis.data, checks(analysis), time_to_ship(analysis)
    outcome = overall([each.finding for each in found])
    label, tone = _STATES[outcome]
    met = sum(each.finding.outcome == "met" for each in found)
    note = f"{met} of {len(found)} met, as of {_when(data, 0)}"
    facts = [Fact(key="outcome", label="Criteria", value=outcome, text=label, note=note, help="Whether all hold now.")]
    return Result(
        *_sentences(analysis, found, outcome),
        tone,
        (*_notices(analysis, found), *beyond_backtests(data, to_ship or 0)),
        (*facts, *_on_ship_date(analysis, found)),
        (_checklist(analysis, found), *_chart(analysis, found)),
        usual_criteria(analysis),
    )


def under_criteria(result: Result, analysis: Analysis) -> Result:
    """The decision on the goal, under the criteria's verdict where there are any: one question has one answer."""
    if not has_criteria(analysis):
        return result
    verdict = build(analysis)
    link = Notice(
        "The release criteria give the verdict. A goal that is set here is one of them.", "neutral", VIEW.name
    )
    return replace(
        result,
        answer=verdict.answer,
        explanation=f"{result.answer} {result.explanation}".strip(),
        tone=verdict.tone,
        notices=(link, *result.notices),
        asks=False,
    )


def _sentences(analysis: Analysis, found: list[Check], outcome: Outcome) -> tuple[str, str]:
    data = analysis.data
    only = analysis[ONLY]
    scope = f" Only reports with {ONLY.describe(only)} count, unless a criterion names others." if only else ""
    if outcome == "met":
        answer = "The release criterion is met." if len(found) == 1 else f"All {len(found)} release criteria are met."
        return answer, f"That is how it stands as of {_when(data, 0)}, where the data ends.{scope}"
    worst, *others = sorted((each for each in found if each.finding.outcome == outcome), key=_hopefulness)
    if outcome == "cannot-tell":
        return f"Can't tell whether “{worst.text}” is met.", f"No other criterion holds the release back.{scope}"
    wait, reach = worst.finding.wait, float(worst.finding.odds.further[-1]) if worst.finding.odds else data.end
    if wait == 0:
        outlook_text = "It is probably met, but not surely enough."
    elif wait < math.inf:
        outlook_text = f"It has an even chance of being met by {_when(data, wait)}."
    else:
        outlook_text = f"It is unlikely to be met within {words.duration(float(f'{reach:.3g}'), data.unit)}."
    also = (
        f" {words.count(len(others), 'other')} {'is' if len(others) == 1 else 'are'} not met either." if others else ""
    )
    now = f"It stands at {_now(worst, analysis[CONFIDENCE])}."
    return f"Not yet: “{worst.text}” holds the release back.", f"{now} {outlook_text}{also}{scope}"


def _hopefulness(check: Check) -> tuple[float, float]:
    """The least likely on the ship date comes first, and without one the last to be met."""
    return float(np.nan_to_num(check.finding.chance)), -float(np.nan_to_num(check.finding.wait))


def _when(data: FailureData, further: float) -> str:
    """The end of a day's testing is the next midnight, which is still that day to a reader."""
    if data.calendar:
        return words.date(data.calendar.date(data.end + further - 1 / data.calendar.unit_seconds))
    time = data.end + further
    return words.duration(float(f"{time:.3g}") if further else time, data.unit) + " of testing"


def _now(check: Check, confidence: float) -> str | None:
    now = check.finding.now
    if not isinstance(now, Standing):
        return None if now is None else f"{now:,} open"
    rate, shown = (words.number(float(f"{each * check.length:.2g}")) for each in (now.intensity, now.shown))
    return f"{rate} {check.period} ({words.percent(confidence)} sure: at most {shown})"


def _notices(analysis: Analysis, found: list[Check]) -> list[Notice]:
    notices = list({notice.text: notice for each in found for notice in each.notices}.values())
    met = [each for each in found if each.finding.outcome == "met"]
    if any(not each.period for each in met):
        notices += all_closed(analysis.loaded)
    if slipping := [f"“{each.text}”" for each in met if each.finding.chance < 0.5]:
        notices.append(Notice(f"Met now, but probably not on the ship date: {words.listed(slipping)}."))
    if met:
        notices.append(Notice("“Met” assumes that testing kept its pace. Log the effort to check that.", "neutral"))
    return notices


def _on_ship_date(analysis: Analysis, found: list[Check]) -> list[Fact]:
    chances = [each.finding.chance for each in found]
    if not (to_ship := time_to_ship(analysis)) or any(map(math.isnan, chances)):
        return []
    least, most = max(1 - sum(1 - each for each in chances), 0.0), min(chances)
    low, high = _chance_text(least), _chance_text(most)
    return [
        Fact(
            key="chance",
            label="Chance that all hold on the ship date",
            value=most,
            text=high if low == high else f"At most {high}",
            note=_ship_day(analysis, to_ship) + ("" if low == high or least < 0.01 else f"; at least {low}"),
            help="It is no higher than the weakest criterion's, and no lower than if no two ever failed together.",
        )
    ]


def _chance_text(chance: float) -> str:
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{round(100 * chance)}%"


def _ship_day(analysis: Analysis, to_ship: float) -> str:
    data = analysis.data
    return words.date(data.calendar.date(data.end + to_ship)) if data.calendar else _when(data, to_ship)


def _checklist(analysis: Analysis, found: list[Check]) -> Table:
    data, to_ship = analysis.data, time_to_ship(analysis)

    def even_odds(check: Check) -> str | None:
        wait = check.finding.wait
        if check.finding.outcome != "not-yet":
            return None
        return "Now" if wait == 0 else _when(data, wait) if wait < math.inf else "Not in sight"

    columns = [
        Column(key="criterion", title="Criterion", values=[each.text for each in found]),
        Column(key="state", title="State", values=[_STATES[each.finding.outcome][0] for each in found]),
        Column(key="now", title="Now", values=[_now(each, analysis[CONFIDENCE]) for each in found]),
        Column(
            key="even_odds",
            title="Even chance by",
            values=[even_odds(each) for each in found],
            help="When the criterion is first as likely to hold as not.",
        ),
    ]
    if to_ship:
        chances, title = [each.finding.chance for each in found], f"Chance on {_ship_day(analysis, to_ship)}"
        columns.append(Column(key="chance", title=title, values=chances, percent=True, digits=2))
    sure = words.percent(analysis[CONFIDENCE])
    caption = f"Open reports are counted. A rate is met once it is {sure} sure to be within its limit."
    if analysis.is_set(FIX_PACE):
        caption += " The planned fixes apply to limits on all reports; a part goes by its own times to fix."
    marked = tuple(row for row, each in enumerate(found) if each.finding.outcome != "met")
    return Table("checklist", "Release criteria", tuple(columns), caption, marked)


def _chart(analysis: Analysis, found: list[Check]) -> list[Chart]:
    data, to_ship = analysis.data, time_to_ship(analysis)
    series = tuple(
        Series(each.text, data.end + odds.further, 100 * odds.chances, nth_style(place))
        for place, each in enumerate(found)
        if (odds := each.finding.odds)
    )
    rules = (Rule("x", data.end + to_ship, "Ship"),) if to_ship else ()
    y, caption = (
        Axis("Chance (%)", range=(0, 102)),
        "If testing and fixing go on. New reports can undo what is met now.",
    )
    chart = Chart("chances", "Chance that each criterion holds", time_axis(data), y, series, (), rules, caption)
    return [chart] if series else []


VIEW = View(
    "criteria",
    "query",
    "Criteria",
    "Whether every release criterion is met, and which one holds the release back.",
    build,
    settings=(CRITERIA, SHIP_DATE),
    more=(FIX_PACE, CONFIDENCE, NONE_YET),
    sample=SAMPLE,
    needs="Closing dates or labels",
    suits=lambda analysis: has_criteria(analysis) or has_fixes(analysis.loaded) or bool(labels_of(analysis.loaded)),
)
