"""Words the lines of the checklist."""

import math
from dataclasses import dataclass, replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import NONE_YET
from srgm_core.analysis.goal import CONFIDENCE, RELIABILITY, stated_goal
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.label_order import in_order
from srgm_core.data.periods import rate_period
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Notice, Offer
from srgm_core.release.criteria import Finding
from srgm_core.release.decision import too_little
from srgm_core.release.outcome import Outcome, Reason
from srgm_core.release.requirements import RATE_PERIODS, Criterion
from srgm_core.release.spelling import Absent, as_spelt
from srgm_core.release.wording import reason_text
from srgm_core.views.shared.caveats import sensitivity_notices

_MOST_LISTED, _DAY_SECONDS = 6, 86_400
_OBSTACLES = {
    Reason.NO_LIMIT: "needs its limit.",
    Reason.INCOMPLETE_GOAL: "needs the length of its mission.",
    Reason.NO_CLOSINGS: "needs to know when reports were closed. Give that column the role “closed”.",
    Reason.NO_CALENDAR: "needs dates, or a time unit of days, weeks or months. Choose “new per unit of time”.",
    Reason.ZERO_RATE: "can never be shown, as no test proves a rate of 0. Give a small limit, such as 0.25.",
}


@dataclass(frozen=True)
class Check:
    """A line of the checklist. A rate is shown `period`, as in "a week", which lasts `length`."""

    text: str
    finding: Finding
    period: str = ""
    length: float = 1.0


def check_of(analysis: Analysis, finding: Finding) -> Check:
    if finding.reason == Reason.INCOMPLETE_GOAL:
        return Check(f"The goal: {words.percent(analysis[RELIABILITY])} reliability", finding)
    if not (criterion := finding.criterion):
        return Check(f"The goal: {stated_goal(analysis).text}", finding, *rate_period(analysis.data))
    period, length = _period(criterion, analysis.data), criterion.period_in(analysis.data)
    return Check(criterion_text(criterion, analysis.loaded), finding, period, length or 1.0)


def criterion_text(criterion: Criterion, data: FailureData) -> str:
    """Word a criterion as a meeting would: "No open Blocker", "At most 2 new Critical a week"."""
    most, (severities, places) = criterion.most, _labels_in_words(criterion, data)
    limit = "At most …" if most is None else f"At most {words.number(most)}" if most else "No"
    noun = severities or [row_noun(data) if most in (0, 1) else row_nouns(data)]
    kind = "new" if criterion.is_rate else "open"
    return " ".join(filter(None, [limit, kind, *noun, _period(criterion, data), *places]))


def counted_text(count: int, criterion: Criterion, data: FailureData) -> str:
    """Word a number of a criterion's reports: "1 Blocker report", "3 reports in Parser"."""
    severities, places = _labels_in_words(criterion, data)
    return " ".join([f"{count:,}", *severities, row_noun(data) if count == 1 else row_nouns(data), *places])


def moment(data: FailureData, further: float) -> str:
    """Word the end of so much further time: as a day, as a run, or else as a test time."""
    if not data.calendar and data.unit == "runs":
        return f"run {math.ceil(data.end + further):,}"
    if not data.calendar:
        return f"test time {words.number(data.end + further, 3 if further else 4)}"
    # The last day of testing ends at the next midnight, which is still that day to a reader.
    return words.date(data.calendar.date(data.end + (further or -1 / data.calendar.unit_seconds)))


def to_whole_day(data: FailureData, wait: float) -> float:
    """Lengthen a wait, so that it ends on the first day that begins after it. A ship date is the start of its day."""
    return wait + (_DAY_SECONDS - 1) / data.calendar.unit_seconds if data.calendar else wait


def _labels_in_words(criterion: Criterion, data: FailureData) -> tuple[list[str], list[str]]:
    """The words that stand before the noun, which are severities, and those that follow it."""
    labels = {name.casefold(): label for name, label in data.reports.labels.items()} if data.reports else {}
    severities, places = [], []
    for name, values in criterion.only.items():
        label, named = labels.get(name.casefold()), words.listed(values, "or")
        subject = label.subject if label else "other"
        if subject == "severity":
            severities.append(named)
        else:
            places.append(f"in {named}" if subject in ("component", "version") else f"with {name} {named}")
    return severities, places


def check_notices(analysis: Analysis, check: Check, is_sole_goal: bool) -> list[Notice]:
    """Say why a line can't be told, or what its outcome hangs on. A sole goal has its reason in the headline."""
    finding = check.finding
    if obstacle := _obstacle(analysis, check):
        return [obstacle]
    remarks: list[Notice] = []
    is_met = finding.outcome == Outcome.MET
    if finding.outcome == Outcome.CANNOT_TELL:
        remarks += [] if is_sole_goal else [Notice(reason_text(finding.reason, analysis.loaded))]
    elif finding.data and finding.goal and (is_met or is_sole_goal) and not too_little(finding.data):
        remarks += sensitivity_notices(finding.data, finding.goal, analysis[CONFIDENCE], is_met)
    return [
        *(Notice(f"No report so far has {each.heading} {each.value}.", "neutral") for each in finding.absent),
        *(replace(each, text=f"“{check.text}”: {each.text}") if finding.criterion else each for each in remarks),
        *(
            Notice(f"{words.count(count, 'open report')} without any {name} could belong under a criterion.")
            for name, count in finding.unlabelled.items()
            if is_met and len(finding.rows) + sum(finding.unlabelled.values()) > finding.limit
        ),
    ]


def _period(criterion: Criterion, data: FailureData) -> str:
    if period := RATE_PERIODS.get(criterion.measure):
        return f"a {period}"
    return f"per {words.singular(data.unit)}" if criterion.is_rate else ""


def _obstacle(analysis: Analysis, check: Check) -> Notice | None:
    """Say what is wrong with a criterion itself."""
    finding, data = check.finding, analysis.loaded
    if finding.reason in _OBSTACLES:
        return Notice(f"“{check.text}” {_OBSTACLES[finding.reason]}", "bad")
    if finding.reason == Reason.UNKNOWN_TYPE:
        return _do_they_count(check)
    if finding.reason == Reason.UNKNOWN_VALUE:
        doubted = next(each for each in finding.absent if not each.known)
        offer = None if doubted.elsewhere else _vouching(analysis, doubted)
        return Notice(_is_it_spelt(data, doubted), "bad", offer=offer)
    try:
        as_spelt(data, finding.criterion.only if finding.criterion else {})
    except DataError as error:
        return Notice(str(error), "bad")
    return None


def _do_they_count(check: Check) -> Notice:
    types = [f"“{each[:60]}”" for each in dict.fromkeys(check.finding.undecided)][:_MOST_LISTED]
    reports = words.count(len(check.finding.undecided), "open report")
    text = f"“{check.text}” leaves out {reports} of the type {words.listed(types, 'or')}."
    return Notice(f"{text} Say whether that type counts as a failure: keep it, or leave it out.")


def _is_it_spelt(data: FailureData, missing: Absent) -> str:
    text = f"No report has “{missing.value[:60]}” under {missing.heading}."
    if missing.elsewhere:
        return f"{text} Some have it under {missing.elsewhere}. Did you mean that label?"
    if missing.alike:
        return f"{text} Did you mean “{missing.alike}”?"
    values = in_order(label_of(data, missing.heading))
    more = [f"{len(values) - _MOST_LISTED} more"] if len(values) > _MOST_LISTED else []
    known = words.listed([*values[:_MOST_LISTED], *more]) or "all empty"
    return f"{text} Is it spelt as in the tracker? The values there are {known}."


def _vouching(analysis: Analysis, missing: Absent) -> Offer:
    vouched = {name: list(values) for name, values in analysis[NONE_YET].items()}
    vouched.setdefault(missing.heading, []).append(missing.value)
    return Offer("It is spelt right, and has no reports yet", {NONE_YET.name: vouched})
