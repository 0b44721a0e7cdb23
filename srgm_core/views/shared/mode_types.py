"""The types of failure mode that a view works on: estimated from the log, or typed in."""

from collections.abc import Callable
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Number, OptionalNumber, Row, Rows, Text
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError, SettingError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun
from srgm_core.output import Notice, Offer, Result
from srgm_core.stats.modes import ModeEstimate, ModeType, failure_modes
from srgm_core.stats.modes.log import MAX_TYPES
from srgm_core.stats.modes.mixing import MIXINGS

from .common import ask, has_enough, require_enough

RATE_HELP = "How often a mode activates: the common rate, the gamma's mean, or one over the stable law's scale."
SHAPE_HELP = "A smaller shape means that the modes' rates differ more. The exponential law has no shape."
NEEDS_TYPES = "A log that names each failure's mode, or your own figures for the modes"

_TITLES = {name: mixing.title for name, mixing in MIXINGS.items()}
_SHORT_TITLES = {"exponential": "One rate", "gamma": "Gamma", "stable": "Stable"}
_MIXING_HELP = "How activation rates differ between modes: not at all (exponential), by a gamma law, or very widely."
_WHICH_TYPES = Result(
    "How many failure modes are there, and how do they behave?",
    "Each type needs its number of modes, how often a mode activates, and how often a fix works.",
)


def _example(data: FailureData) -> tuple[Row, ...]:
    return TYPES.parse([{"name": "Example", "rate": words.rounded(3 / data.end, 1)}])


SOURCE = Choice(
    "mode-source",
    "Modes",
    "Whether to use the estimates from the log, or values of your own.",
    default=lambda data: "log" if data.kind == "times" and data.n_failures >= MIN_FAILURES else "typed",
    options={"log": "From the log", "typed": "Typed values"},
)
MIXING = Choice(
    "mixing",
    "Activation rates",
    _MIXING_HELP,
    default="best",
    options={"best": "Best fit for each type", **_TITLES},
)
TYPES = Rows(
    "mode-types",
    "Types of mode",
    "Each type has its own number of modes, activation rates and chance that a fix works.",
    default=_example,
    when=(SOURCE.name, ("typed",)),
    item="type",
    most=MAX_TYPES,
    fields=(
        Text("name", "Name", "What this type is called.", default=""),
        Number("modes", "Modes", "The modes expected when testing begins.", default=20.0, least=0, most=1e6),
        Number("rate", "Rate", RATE_HELP, default=0.01, above=0, unit="/{unit}"),
        Number("removal", "Fixes work", "The chance of removal.", default=0.8, least=0, most=1, percent=True),
        Choice("mixing", "Mixing", _MIXING_HELP, default="exponential", options=_SHORT_TITLES),
        Number("shape", "Shape", SHAPE_HELP, default=0.5, least=0.01, most=1e6),
        Number(
            "arrival-rate", "New modes", "How fast new modes arrive at first.", default=0.0, least=0, unit="/{unit}"
        ),
        OptionalNumber(
            "half-life",
            "Half-life",
            "The time in which the rate of new modes halves. Leave it empty for a constant rate.",
            default=None,
            above=0,
            unit="{units}",
        ),
    ),
)

_estimated = cached(failure_modes)


def names_modes(analysis: Analysis) -> bool:
    return "mode" in analysis.data.marks and has_enough(analysis)


def has_types(analysis: Analysis) -> bool:
    return names_modes(analysis) or analysis.is_set(TYPES)


def estimates(analysis: Analysis) -> tuple[ModeEstimate, ...]:
    require_enough(analysis.data)
    return _estimated(analysis.data, None if analysis[MIXING] == "best" else analysis[MIXING])


def log_notices(data: FailureData) -> tuple[Notice, ...]:
    if "mode" in data.marks:
        return ()
    text = (
        f"This data names no modes. So each {row_noun(data)} counts as one mode, which is removed at once. "
        "With “Mode” and “Fix worked” columns, the estimates would allow for fixes that fail."
    )
    return (Notice(text, "neutral"),)


def mode_types(analysis: Analysis) -> tuple[list[ModeType], tuple[Notice, ...]]:
    """The types in use, and what the reader should know about where they come from."""
    if analysis[SOURCE] == "log":
        return _from_log(analysis)
    rows = analysis[TYPES]
    if not rows:
        raise TYPES.error("needs at least one type")
    return [_typed(row, number) for number, row in enumerate(rows, 1)], ()


def ask_for(
    analysis: Analysis, build: Callable[[Analysis], Result], question: Result, span: OptionalNumber, suggested: float
) -> Result | None:
    """Asks for the types, if the log gives none, and for the `span` of time. None once the user has given both."""
    assumed: dict[str, object] = {span.name: suggested} if analysis[span] is None else {}
    label = f"Try {words.duration(suggested, analysis.data.unit)}"
    if analysis[SOURCE] == "typed" and not analysis.is_set(TYPES):
        assumed[TYPES.name] = [
            {key: value for key, value in row.items() if value is not None} for row in analysis[TYPES]
        ]
        question, label = _WHICH_TYPES, "Start from a made-up example"
    if not assumed:
        return None
    return ask(analysis, build, replace(question, offers=(Offer(label, assumed),)), assumed)


def _from_log(analysis: Analysis) -> tuple[list[ModeType], tuple[Notice, ...]]:
    found = estimates(analysis)
    try:
        types = [each.mode_type for each in found]
    except DataError as error:
        mend = f"Test further, choose other “{MIXING.label}”, or use “{SOURCE.options['typed']}”."
        raise DataError(f"{error} {mend}") from None
    text = "This view starts at the beginning of testing. It treats the log's estimates as exact, but they are not."
    notices = [*log_notices(analysis.data), Notice(text, "neutral", "failure-modes")]
    if analysis.is_set(TYPES):
        notices.append(Notice(f"Your own types are used only with “{SOURCE.options['typed']}”.", "neutral"))
    return types, tuple(notices)


def _typed(row: Row, number: int) -> ModeType:
    numbers = {key.replace("-", "_"): value for key, value in row.items() if isinstance(value, float)}
    try:
        return ModeType(**numbers, mixing=str(row["mixing"]), name=str(row["name"] or f"Type {number}"))
    except ValueError as error:
        raise SettingError(TYPES.name, f"Type {number}: {error}") from None
