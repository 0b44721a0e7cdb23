"""The projection of failure modes: how many will have been removed, and how many will remain?"""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.look_ahead import LOOK_AHEAD, time_to_ship
from srgm_core.analysis.settings import Number, OptionalNumber
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.errors import SettingError
from srgm_core.output import Axis, Band, Chart, Column, Fact, ReferenceLine, Result, Series, Style, Table
from srgm_core.output.style import ACCENT, OBSERVED
from srgm_core.stats.modes import ModeProjection, ModeType, project_modes
from srgm_core.stats.poisson import chance_of_none
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.mode_types import MIXING, NEEDS_TYPES, SOURCE, TYPES, ask_for, has_types, mode_types
from srgm_core.views.shared.phrases import about, on_date, rough, span
from srgm_core.views.view import View


class _Until(OptionalNumber):
    def default_in(self, analysis: Analysis) -> float | None:
        """As far as every view looks ahead, where the user has said how far that is."""
        is_given = analysis.is_set(LOOK_AHEAD) or time_to_ship(analysis)
        return analysis.data.end + analysis[LOOK_AHEAD] if is_given else None


UNTIL = _Until(
    "project-until",
    "Project until",
    "Where the projection ends, counted from the start of testing. The default is the ship date.",
    default=None,
    empty="not given",
    above=0,
    unit="{units}",
)
ARRIVAL_RATE = Number(
    "arrival-rate",
    "New modes",
    "How fast changes bring in new modes at the start of testing. The types share them by size.",
    default=0.0,
    least=0,
    unit="per {unit}",
    when=(SOURCE.name, ("log",)),
)
HALF_LIFE = OptionalNumber(
    "arrival-half-life",
    "Half-life of their rate",
    "The time in which the rate of new modes halves. Leave it empty for a constant rate.",
    default=None,
    empty="constant",
    above=0,
    unit="{units}",
    when=(SOURCE.name, ("log",)),
)

_QUESTION = Result(
    "Up to what test time should the modes be projected?",
    "The time counts from the start of testing. The projection shows how many modes will be removed by then, and how "
    "many will remain.",
)
_MOST_MODES = 1e9
_POINTS, _TABLE_EVERY = 201, 10
_REMAINING_HELP = "The modes that have not activated, or whose fixes have not worked."
_REMOVED = Style("green", "dash")


def build(analysis: Analysis) -> Result:
    data, until, level = analysis.data, analysis[UNTIL] or 0.0, analysis[CONFIDENCE]
    types, notices = mode_types(analysis)
    suggested = words.rounded(2 * data.end, 2)
    if question := ask_for(analysis, build, _QUESTION, UNTIL, suggested):
        return question
    if analysis[SOURCE] == "log":
        types = _with_arrivals(types, analysis[ARRIVAL_RATE], analysis[HALF_LIFE] or math.inf)
    projection = project_modes(types, np.linspace(0, until, _POINTS))
    remaining, removed = float(projection.remaining[-1]), float(projection.removed[-1])
    if remaining + removed > _MOST_MODES:
        raise SettingError(UNTIL.name, "Over a billion modes would arrive by then. Shorten it, or lower their rate.")
    course = _course(analysis, projection)
    arrived = remaining + removed - sum(each.modes for each in types)
    entering = f", and {words.number(rough(arrived))} more arrive" if any(each.arrival_rate for each in types) else ""
    return Result(
        f"About {about(remaining, 'mode')} should remain at {words.duration(until, data.unit)}{on_date(data, until)}.",
        f"Testing starts with {about(sum(each.modes for each in types), 'mode')}{entering}. "
        f"By then, testing should have removed {words.number(rough(removed))}.",
        notices=notices,
        facts=_facts(course, level, remaining),
        blocks=(_chart(analysis, course), _by_type(types, until), _thinned(course)),
    )


def _with_arrivals(types: list[ModeType], rate: float, half_life: float) -> list[ModeType]:
    total = sum(each.modes for each in types)
    return [replace(each, arrival_rate=rate * each.modes / total, half_life=half_life) for each in types]


def _course(analysis: Analysis, projection: ModeProjection) -> Table:
    level = analysis[CONFIDENCE]
    columns = [Column(key="time", title="Test time", values=projection.times, unit=words.plural(analysis.data.unit))]
    meaning = f"An end of the {words.percent(level)} Poisson range."
    for key, expected, (low, high) in (
        ("remaining", projection.remaining, projection.remaining_range(level)),
        ("removed", projection.removed, projection.removed_range(level)),
    ):
        columns.append(Column(key=key, title=key.capitalize(), values=expected))
        columns += [
            Column(key=f"{key}_low", title="From", values=low, help=meaning),
            Column(key=f"{key}_high", title="To", values=high, help=meaning),
        ]
    return Table("course", "Over time", tuple(columns), detail=True)


def _thinned(table: Table) -> Table:
    return replace(table, columns=tuple(replace(each, values=each.values[::_TABLE_EVERY]) for each in table.columns))


def _curves(course: Table, key: str) -> list[Array]:
    """The expected number, and the low and the high end of its range."""
    return [np.asarray(course[key + end].values) for end in ("", "_low", "_high")]


def _facts(course: Table, level: float, remaining: float) -> tuple[Fact, ...]:
    facts = []
    for key, meaning in (("remaining", _REMAINING_HELP), ("removed", "The modes for which a fix has worked.")):
        expected, low, high = (float(curve[-1]) for curve in _curves(course, key))
        note = f"{words.percent(level)} range: {span(low, high)}"
        facts.append(
            Fact(
                key=key,
                label=f"Modes {key}",
                value=expected,
                text=words.number(rough(expected)),
                note=note,
                help=meaning,
            )
        )
    none = chance_of_none(remaining)
    meaning = "The chance that every mode has been removed by then."
    return (
        *facts,
        Fact(
            key="p_none_remain",
            label="None remain",
            value=none,
            text=words.percent(none, 3),
            note="chance",
            help=meaning,
        ),
    )


def _chart(analysis: Analysis, course: Table) -> Chart:
    data, times = analysis.data, np.asarray(course["time"].values)
    series, bands, rules = [], [], []
    for key, style in (("remaining", ACCENT), ("removed", _REMOVED)):
        expected, low, high = _curves(course, key)
        series.append(Series(key.capitalize(), times, expected, style))
        bands.append(Band(key.capitalize(), times, low, high, style, legend=False))
    if analysis[SOURCE] == "log":
        known = data.times <= times[-1]
        removed = np.cumsum(np.array(data.marks.get("fixed") or ("yes",) * data.n_failures) == "yes")
        series.append(Series("Removed in the log", data.times[known], removed[known], OBSERVED, step=True))
        rules += [ReferenceLine("x", data.end, "End of the log")] if data.end < times[-1] else []
    caption = f"The bands are {words.percent(analysis[CONFIDENCE])} Poisson ranges."
    axes = time_axis(data), Axis("Modes")
    return Chart("projection", "Modes removed and remaining", *axes, tuple(series), tuple(bands), tuple(rules), caption)


def _by_type(types: list[ModeType], until: float) -> Table:
    ends = [project_modes(each, until) for each in types]
    removed, remaining = np.array([(end.removed[0], end.remaining[0]) for end in ends]).T
    initial = np.array([each.modes for each in types])
    arrived = np.where([each.arrival_rate > 0 for each in types], np.maximum(removed + remaining - initial, 0), 0.0)
    columns = (
        Column(key="type", title="Type", values=[each.name for each in types]),
        Column(key="initial", title="At the start", values=initial, digits=3),
        Column(key="arrived", title="Arrived", values=arrived, digits=3),
        Column(key="removed", title="Removed", values=removed, digits=3),
        Column(key="remaining", title="Remaining", values=remaining, help=_REMAINING_HELP, digits=3),
    )
    return Table("types", "By type", columns, "Expected numbers of modes at the end of the projection.")


VIEW = View(
    "mode-projection",
    "query",
    "Mode projection",
    "How many failure modes will be removed and remain over time, when fixes can fail and new modes arrive.",
    build,
    settings=(UNTIL, SOURCE, ARRIVAL_RATE, HALF_LIFE, TYPES),
    more=(CONFIDENCE, MIXING),
    manual="methods/failure-modes.md#the-projection",
    sample="failure-modes",
    needs=NEEDS_TYPES,
    suits=has_types,
)
