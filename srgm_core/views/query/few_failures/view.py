"""Few failures: when will the next fault appear, given how many the engineers expect?"""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Number, OptionalNumber, Rows, Text
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.limits import MAX_FAILURES
from srgm_core.data.checks import require_times
from srgm_core.output import Column, Fact, Notice, Offer, Result, Table
from srgm_core.stats.few_failures.modified_ibm import NextFault, next_fault
from srgm_core.stats.poisson import chance_of_at_least
from srgm_core.views.shared.against_decision import beside_decision
from srgm_core.views.shared.common import FEW_FAILURES, ask, has_failures
from srgm_core.views.shared.phrases import about, after, rough, span
from srgm_core.views.view import View

from . import predictions as fault_predictions

EXPECTED = OptionalNumber(
    "expected-faults",
    "Expected faults",
    "How many faults the engineers believed to be there when testing began, including those found since.",
    default=None,
    empty="not given",
    least=0.001,
    most=2 * MAX_FAILURES,
)
_PROBABILITY = Number(
    "probability",
    "Probability",
    "The chance that this concern turns out to be a fault.",
    default=0.5,
    least=0,
    most=1,
    percent=True,
)
CONCERNS = Rows(
    "concerns",
    "Or list the concerns",
    "The engineers' concerns about the design. Their probabilities add up to the expected faults.",
    default=(),
    fields=(Text("name", "Name", "What the concern is.", default=""), _PROBABILITY),
    item="concern",
    most=100,
)

# The paper tries two thirds and four thirds of its prior.
_OTHER_PRIORS = (1 / 2, 2 / 3, 1, 4 / 3, 2)
# Chosen: the prior is doubted where it gives the faults found a smaller chance than this.
_UNLIKELY_PRIOR = 0.01
_REMAINING_HELP = "The faults expected to be still undetected."
_ALL_FOUND_HELP = "The chance that no fault is left, judged by the number found against the number expected."
_IN_SERVICE_HELP = "The mean wait for the next fault, which the method takes as the MTBF in service."
_BY_PRIOR = "This method uses the number of faults that your engineers expected. The decision uses only the data."

_predicted = cached(next_fault)


def build(analysis: Analysis) -> Result:
    data, level = analysis.data, analysis[CONFIDENCE]
    require_times(data, "The method for few failures")
    expected, notices = _prior(analysis)
    if expected is None:
        return _question(analysis)
    fault = _predicted(data, expected)
    low, high = fault.quantile((1 - level) / 2), fault.quantile((1 + level) / 2)
    explanation = (
        f"That is the median, if a fault is left. The {words.percent(level)} prediction interval is {span(low, high)} "
        f"{words.plural(data.unit)}. Of {about(expected, 'fault')} expected, testing has found {data.n_failures:,}."
    )
    cautions, checks, record = fault_predictions.parts(analysis, expected)
    return Result(
        f"Expect the next fault after about {after(data, fault.median)}.",
        explanation,
        notices=(
            *notices,
            *beside_decision(analysis, _mttf(fault), _BY_PRIOR),
            *_conflict(data.n_failures, expected),
            *cautions,
        ),
        facts=(*_facts(analysis, fault), *checks),
        blocks=(*record[:1], _wait(analysis, fault, low, high), *record[1:], _sensitivity(analysis, expected)),
    )


def _prior(analysis: Analysis) -> tuple[float | None, tuple[Notice, ...]]:
    given, concerns = analysis[EXPECTED], analysis[CONCERNS]
    if concerns:
        total = sum(float(row[_PROBABILITY.name] or 0) for row in concerns)
        if total < 0.001:
            raise CONCERNS.error("needs probabilities that add up to at least 0.1%")
        text = f"The concerns add up to {about(total, 'fault')}, which is used in place of “{EXPECTED.label}”."
        return total, () if given is None else (Notice(text, "neutral"),)
    return given, ()


def _question(analysis: Analysis) -> Result:
    twice = 2 * analysis.data.n_failures
    question = Result(
        "How many faults did your engineers expect when testing began?",
        "With that figure, or a list of their concerns, this method predicts the next fault. It needs only one "
        "failure. Its answers are only as good as the figure.",
        offers=(Offer(f"Try {twice:,}, twice the number found", {EXPECTED.name: twice}),),
    )
    return ask(analysis, build, question, {EXPECTED.name: twice})


def _mttf(fault: NextFault) -> float:
    intensity = fault.rate * fault.remaining
    return 1 / intensity if intensity else math.inf


def _conflict(found: int, expected: float) -> tuple[Notice, ...]:
    if chance_of_at_least(found, expected) >= _UNLIKELY_PRIOR:
        return ()
    text = "Testing has already found far more faults than were expected, so these results are too hopeful. "
    return (Notice(text + "The engineers' figure needs a review."),)


def _facts(analysis: Analysis, fault: NextFault) -> tuple[Fact, ...]:
    per = f"per fault per {words.singular(analysis.data.unit)}"
    remaining, all_found = words.number(rough(fault.remaining)), words.percent(fault.p_all_found, 3)
    return (
        Fact(
            key="remaining",
            label="Faults remaining",
            value=fault.remaining,
            text=remaining,
            note="expected",
            help=_REMAINING_HELP,
        ),
        Fact(
            key="p_all_found",
            label="All are found",
            value=fault.p_all_found,
            text=all_found,
            note="chance",
            help=_ALL_FOUND_HELP,
        ),
        Fact(
            key="in_service_mtbf",
            label="MTBF in service",
            value=fault.mean,
            text=words.number(fault.mean) if fault.mean < math.inf else "Unbounded",
            note=words.plural(analysis.data.unit),
            help=_IN_SERVICE_HELP,
        ),
        Fact(
            key="mttf",
            label="MTTF now",
            value=_mttf(fault),
            text=words.number(_mttf(fault)) if _mttf(fault) < math.inf else "Unbounded",
            note=words.plural(analysis.data.unit),
            help="One over the failure rate at the end of testing, with the estimates taken as exact.",
        ),
        Fact(
            key="rate",
            label="Detection rate",
            value=fault.rate,
            text=words.number(fault.rate),
            note=per,
            help="How fast each fault is found.",
        ),
    )


def _wait(analysis: Analysis, fault: NextFault, low: float, high: float) -> Table:
    data, level = analysis.data, analysis[CONFIDENCE]
    units = words.plural(data.unit)
    names = [
        f"Lower limit ({words.percent((1 - level) / 2)})",
        "Median",
        "Mean",
        f"Upper limit ({words.percent((1 + level) / 2)})",
    ]
    waits = np.array([low, fault.median, fault.mean, high])
    columns = (
        Column(key="estimate", title="Estimate", values=names),
        Column(key="wait", title="Wait", values=waits, unit=units, help="Counted from the end of testing."),
        Column(key="time", title="At test time", values=data.end + waits, unit=units),
    )
    dates = (Column(key="date", title="Date", values=data.calendar.dates(data.end + waits)),) if data.calendar else ()
    caption = "Long waits raise the mean. After only one failure, the mean is unbounded. The median is a better guide."
    return Table("wait", "The next fault", (*columns, *dates), caption)


def _sensitivity(analysis: Analysis, expected: float) -> Table:
    data, units = analysis.data, words.plural(analysis.data.unit)
    priors = [share * expected for share in _OTHER_PRIORS]
    faults = [_predicted(data, prior) for prior in priors]
    columns = (
        Column(key="expected_faults", title="Expected faults", values=priors),
        Column(
            key="remaining",
            title="Faults remaining",
            values=[each.remaining for each in faults],
            help=_REMAINING_HELP,
            digits=3,
        ),
        Column(
            key="p_all_found",
            title="All found",
            values=[each.p_all_found for each in faults],
            help=_ALL_FOUND_HELP,
            digits=3,
            percent=True,
        ),
        Column(key="median", title="Median wait", values=[each.median for each in faults], unit=units),
        Column(
            key="in_service_mtbf",
            title="MTBF in service",
            values=[each.mean for each in faults],
            unit=units,
            help=_IN_SERVICE_HELP,
        ),
        *fault_predictions.errors(data, priors),
    )
    caption = "The rows show the results if the engineers had expected fewer faults, or more."
    return Table("sensitivity", "Sensitivity to the prior", columns, caption, marked=(_OTHER_PRIORS.index(1),))


def _suits(analysis: Analysis) -> bool:
    has_prior = analysis.is_set(EXPECTED) or analysis.is_set(CONCERNS)
    has_times = analysis.data.kind == "times" and has_failures(analysis)
    return has_times and (has_prior or analysis.data.n_failures < FEW_FAILURES)


VIEW = View(
    "few-failures",
    "query",
    "Few failures",
    "When the next fault will appear, from one failure or more and the faults that your engineers expect.",
    build,
    settings=(EXPECTED, CONCERNS),
    more=(CONFIDENCE,),
    sample="electronics-9",
    needs="Failure times, and how many faults your engineers expect",
    suits=_suits,
)
