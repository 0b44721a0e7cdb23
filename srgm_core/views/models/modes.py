"""Failure modes in a log: how many are still there, seen or not?"""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Result, Series, Style, Table
from srgm_core.output.style import nth_style
from srgm_core.stats.modes import ModeEstimate
from srgm_core.stats.modes.log import ModeHistories, mode_histories
from srgm_core.stats.modes.mixing import MIXINGS
from srgm_core.stats.modes.mode_type import silent_modes
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.mode_types import MIXING, RATE_HELP, SHAPE_HELP, estimates, log_notices, names_modes
from srgm_core.views.shared.phrases import about, rough, span
from srgm_core.views.view import View

_UNSEEN_HELP = "The modes expected to be there although they never activated."
_UNREMOVED_HELP = "The modes that activated, and whose last fix did not work."
_REMOVAL_HELP = "The chance that a fix removes its mode."
# Chosen: the gamma law's estimate is named too where it is this many times as large.
_MUCH_MORE = 1.2
_REMARKS = {"one-rate": " (one rate)", "skipped": " (not fitted)"}

_histories = cached(mode_histories)


def build(analysis: Analysis) -> Result:
    types, modes = estimates(analysis), _histories(analysis.data)
    unseen, unremoved = sum(each.unseen for each in types), sum(each.unremoved for each in types)
    if unseen == math.inf:
        answer = "The log can't yet say how many modes remain."
        names = words.listed(f"“{each.name}”" for each in types if each.unseen == math.inf)
        explanation = f"New modes still appear at a steady rate in {names}. So any number may be unseen."
    else:
        opening = "About" if "mode" in analysis.data.marks else "If each failure is a mode of its own, about"
        answer = f"{opening} {about(unseen + unremoved, 'mode')} should remain."
        explanation = (
            f"Testing has seen {unremoved:,} that no fix has yet removed. The other {words.number(rough(unseen))} "
            "never activated. That estimate comes from how often new modes appeared and known modes recurred."
        )
        if any(each.activations > each.seen for each in types):
            explanation += " The growth models count each recurrence as a fault, so their faults remaining differ."
    ranges = [each.unseen_range(analysis[CONFIDENCE]) for each in types]
    tables = (_by_type(analysis, types, ranges), _fits(analysis, types), _modes(analysis, modes))
    return Result(
        answer,
        explanation,
        "warning" if unseen == math.inf else "neutral",
        (*log_notices(analysis.data), *_doubts(types, ranges)),
        _facts(types, ranges),
        (_chart(analysis, types, modes), *tables),
    )


def _doubts(types: tuple[ModeEstimate, ...], ranges: list[tuple[float, float]]) -> tuple[Notice, ...]:
    """Warn that the unseen modes may be too few.

    Rare modes leave little trace, so a log often passes for one with fewer of them. That errs on the low side.
    """
    unseen = sum(each.unseen for each in types)
    if unseen == math.inf:
        return ()
    text = "If the modes' rates vary widely, the estimate of unseen modes is too low, by a third or more."
    by_gamma = sum(max(each.unseen, fit.unseen) for each in types for fit in each.fits if fit.mixing == "gamma")
    if _MUCH_MORE * unseen < by_gamma < math.inf:
        text += f" Rates that follow a gamma law would leave {words.number(rough(by_gamma))} unseen."
    if open_ended := [f"“{each.name}”" for each, (_, high) in zip(types, ranges, strict=True) if high == math.inf]:
        return (Notice(f"{text} The log can't rule out a great many rare modes in {words.listed(open_ended)}."),)
    return (Notice(f"{text} The range is the safer guide.", "neutral"),)


def _facts(types: tuple[ModeEstimate, ...], ranges: list[tuple[float, float]]) -> tuple[Fact, ...]:
    unseen, unremoved = sum(each.unseen for each in types), sum(each.unremoved for each in types)
    plausible = f"{span(*np.sum(ranges, axis=0))} are plausible"
    removed, activations = sum(each.removed for each in types), sum(each.activations for each in types)
    shown, share = words.number(rough(unseen)) if unseen < math.inf else "Unbounded", removed / activations
    seen = f"of {words.count(removed + unremoved, 'mode')} seen"
    return (
        Fact(key="unseen", label="Never seen", value=unseen, text=shown, note=plausible, help=_UNSEEN_HELP),
        Fact(
            key="unremoved",
            label="Seen, not removed",
            value=unremoved,
            text=f"{unremoved:,}",
            note=seen,
            help=_UNREMOVED_HELP,
        ),
        Fact(
            key="removed",
            label="Removed",
            value=removed,
            text=f"{removed:,}",
            note=seen,
            help="The modes for which a fix worked.",
        ),
        Fact(
            key="removal",
            label="Fixes that work",
            value=share,
            text=words.percent(share, 3),
            note=f"of {activations:,} tried",
            help=_REMOVAL_HELP,
        ),
    )


def _chart(analysis: Analysis, types: tuple[ModeEstimate, ...], modes: dict[str, ModeHistories]) -> Chart:
    data, series = analysis.data, []
    times = np.linspace(0, 1, 200) ** 2 * data.end
    for index, each in enumerate(types):
        colour = nth_style(index).colour
        first = np.concatenate([[0.0], modes[each.name].first, [data.end]])
        seen = np.minimum(np.arange(len(first)), each.seen)
        series.append(Series(each.name, first, seen, Style(colour, width=1.5), step=True))
        if each.unseen < math.inf:
            fitted = each.mode_type.modes - silent_modes(each.mode_type, times)
            series.append(Series(f"{each.name}, fitted", times, fitted, Style(colour, "dash")))
    caption = "Each step is a mode's first activation. The flatter a curve ends, the fewer modes are still unseen."
    return Chart("discovery", "Modes seen", time_axis(data), Axis("Distinct modes"), tuple(series), caption=caption)


def _by_type(analysis: Analysis, types: tuple[ModeEstimate, ...], ranges: list[tuple[float, float]]) -> Table:
    level = words.percent(analysis[CONFIDENCE])
    meaning = "The numbers of unseen modes that the log can't rule out."
    columns = (
        Column(key="type", title="Type", values=[each.name for each in types]),
        Column(key="seen", title="Seen", values=[each.seen for each in types]),
        Column(
            key="removal",
            title="Fixes work",
            values=[each.removal for each in types],
            help=_REMOVAL_HELP,
            digits=3,
            percent=True,
        ),
        Column(key="unremoved", title="Not removed", values=[each.unremoved for each in types], help=_UNREMOVED_HELP),
        Column(key="unseen", title="Never seen", values=[each.unseen for each in types], help=_UNSEEN_HELP, digits=3),
        Column(key="unseen_low", title="From", values=[low for low, _ in ranges], help=meaning),
        Column(key="unseen_high", title="To", values=[high for _, high in ranges], help=meaning),
    )
    scope = "all three distributions of rates" if analysis[MIXING] == "best" else "the chosen distribution alone"
    return Table("types", "By type", columns, f"The last columns are a {level} range for unseen modes, under {scope}.")


def _fits(analysis: Analysis, types: tuple[ModeEstimate, ...]) -> Table:
    names = [each.name for each in types for _ in each.fits]
    fits = [fit for each in types for fit in each.fits]
    used = [fit is each.fit for each in types for fit in each.fits]
    titles = [MIXINGS[fit.mixing].title + _REMARKS.get(fit.status, "") for fit in fits]
    columns = (
        Column(key="type", title="Type", values=names),
        Column(key="mixing", title="Distribution", values=titles),
        Column(
            key="rate",
            title="Rate",
            values=[fit.rate for fit in fits],
            unit=f"per {words.singular(analysis.data.unit)}",
            help=RATE_HELP,
        ),
        Column(key="shape", title="Shape", values=[fit.shape for fit in fits], help=SHAPE_HELP),
        Column(key="unseen", title="Never seen", values=[fit.unseen for fit in fits], help=_UNSEEN_HELP, digits=3),
        Column(
            key="aic",
            title="AIC",
            values=[fit.aic for fit in fits],
            help="Lower is better. A difference under 2 means little.",
            decimals=2,
        ),
    )
    marked = tuple(np.flatnonzero(used).tolist())
    return Table("fits", "Distributions of activation rates", columns, "The marked rows are in use.", marked)


def _modes(analysis: Analysis, modes: dict[str, ModeHistories]) -> Table:
    units, types = words.plural(analysis.data.unit), modes.values()
    removed = np.concatenate([each.removed for each in types])
    columns = (
        Column(
            key="mode", title="Mode", values=np.array([name for each in types for name in each.names], dtype=object)
        ),
        Column(
            key="type",
            title="Type",
            values=np.array([name for name, each in modes.items() for _ in each.names], dtype=object),
        ),
        Column(key="activations", title="Activations", values=np.concatenate([each.activations for each in types])),
        Column(key="first", title="First", values=np.concatenate([each.first for each in types]), unit=units, digits=6),
        Column(key="last", title="Last", values=np.concatenate([each.last for each in types]), unit=units, digits=6),
        Column(key="removed", title="Removed", values=np.where(removed, "yes", "no")),
    )
    order = np.argsort(removed, kind="stable")
    ordered = tuple(replace(column, values=np.asarray(column.values)[order]) for column in columns)
    return Table("modes", "Every mode", ordered, "The modes that are not yet removed come first.", detail=True)


VIEW = View(
    "failure-modes",
    "models",
    "Failure modes",
    "How many failure modes remain, from a log that names each failure's mode and says whether its fix worked.",
    build,
    settings=(MIXING,),
    more=(CONFIDENCE,),
    manual="methods/failure-modes.md#the-log",
    sample="failure-modes",
    needs="A log that names each failure's mode",
    suits=names_modes,
)
