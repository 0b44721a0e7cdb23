"""What the views of a tracker's reports share."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from srgm_core.analysis.analysis import ONLY, Analysis
from srgm_core.analysis.look_ahead import SpanAhead
from srgm_core.analysis.settings import Text
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.periods import length_of
from srgm_core.data.reports import Label, Subject
from srgm_core.output import Notice

SAMPLE = "tracker-release"

QUARTER_WEEKS = 13
# Chosen: of at least so many reports, at most this share open suggests an export of the closed ones alone.
_SELDOM_ALL_CLOSED, _HARDLY_ANY = 20, 0.005


def near_term(data: FailureData) -> float:
    """A quarter of the test. Where weeks mean something, whole ones, and no more than the backtests' 13."""
    quarter, week = data.end / 4, length_of("week", data)
    if week and quarter >= week >= 1:
        return week * min(round(quarter / week), QUARTER_WEEKS)
    return words.rounded(quarter, 2)


AHEAD = SpanAhead(
    "ahead",
    "Look ahead here",
    "How far to forecast the backlog and the breakdown.",
    default=near_term,
    above=0,
    unit="{units}",
    superseded=True,
)


def unseen_open(data: FailureData) -> list[Notice]:
    """Signs that more reports are open than the data shows. Many exports hold only the resolved ones."""
    if data.reports and (count := data.reports.open_left_out):
        left_out = words.count(count, "open report")
        return [Notice(f"The counts leave out {left_out}, because of the test's dates or the rows that were read.")]
    is_open = data.reports.is_open if data.reports and not data.reports.runs else None
    if is_open is None or len(is_open) < _SELDOM_ALL_CLOSED or is_open.mean() > _HARDLY_ANY:
        return []
    how_many = "Hardly any" if is_open.any() else "No"
    return [Notice(f"{how_many} report in the file is open. The export may have left out the open reports.")]


def filter_with(analysis: Analysis, part: Mapping[str, tuple[str, ...]]) -> dict[str, list[str]]:
    """The filter, with what it says of these labels replaced. No values stand for all."""
    replaced = {name.casefold() for name in part}
    others = {name: values for name, values in analysis[ONLY].items() if name.casefold() not in replaced}
    return {name: list(values) for name, values in {**others, **part}.items() if values}


def filter_on(analysis: Analysis, heading: str) -> tuple[str, ...]:
    return next((values for name, values in analysis[ONLY].items() if name.casefold() == heading.casefold()), ())


def across(analysis: Analysis, *headings: str) -> Analysis:
    """With every value of these labels, whatever the filter says of them."""
    if not any(filter_on(analysis, heading) for heading in headings):
        return analysis
    others = filter_with(analysis, dict.fromkeys(headings, ()))
    return replace(analysis, settings={**analysis.settings, ONLY.name: others})


def labels_of(data: FailureData) -> Mapping[str, Label]:
    return data.reports.labels if data.reports else {}


def headings(*subjects: Subject) -> Callable[[FailureData], list[str]]:
    """The labels of these subjects that tell reports apart, in the subjects' order."""

    def found(data: FailureData) -> list[str]:
        labels = labels_of(data).items()
        return [name for each in subjects for name, label in labels if label.subject == each and len(label.tally) > 1]

    return found


def label_setting(name: str, label: str, explanation: str, choices: Callable[[FailureData], list[str]]) -> Text:
    return Text(name, label, explanation, default=lambda data: next(iter(choices(data)), ""), choices=choices)


def chosen_heading(analysis: Analysis, setting: Text) -> str:
    """The label that a setting names, as the data spells it. The default ignores the filter, so that filtering
    doesn't change it.
    """
    name = analysis[setting] if analysis.is_set(setting) else setting.default_for(analysis.loaded)
    if not name:
        return ""
    try:
        label = label_of(analysis.loaded, name)
    except DataError as error:
        raise setting.error(f"can't be used. {str(error).removesuffix('.')}") from None
    return next(heading for heading, each in labels_of(analysis.loaded).items() if each is label)
