"""Telling a part that has no reports from one whose name is mistyped, which would meet any criterion."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.label_order import is_on_scale
from srgm_core.data.reports import Subject

_RANK = re.compile(r"(?P<scale>p|priority|s|sev|severity)?[ -]?(?P<rank>\d)")


@dataclass(frozen=True)
class Absent:
    """A value that no report has. It is `known` to be a real one, or else `alike` may be what was meant.

    `elsewhere` is another heading under which open reports have this very value.
    """

    heading: str
    value: str
    known: bool
    alike: str = ""
    elsewhere: str = ""


def as_spelt(data: FailureData, part: Mapping[str, Sequence[str]]) -> dict[str, tuple[str, ...]]:
    """The part in the data's own spellings. Raises `DataError` for an unknown label."""
    spelt: dict[str, tuple[str, ...]] = {}
    for name, values in part.items():
        label = label_of(data, name)
        matches = ([each for each in label.tally if _means(value, each, label.subject)] or [value] for value in values)
        spelt[name] = tuple(dict.fromkeys(each for match in matches for each in match))
    return spelt


def _means(wanted: str, value: str, subject: Subject) -> bool:
    """Whether a criterion's value takes in one of the data's. Where in doubt it does, as that can only withhold "met".

    Case never matters. P1 is also 1, and a path such as Shop\\Cart takes in those under it, as in Azure DevOps.
    """
    wanted, value = _plain(wanted), _plain(value)
    ranks = [_RANK.fullmatch(each) for each in (wanted, value)] if subject == "severity" else [None, None]
    if ranks[0] and ranks[1]:
        scales = {each["scale"][0] for each in ranks if each and each["scale"]}
        return ranks[0]["rank"] == ranks[1]["rank"] and len(scales) < 2
    return value == wanted or value.startswith(f"{wanted}\\")


def absent(
    data: FailureData, part: Mapping[str, Sequence[str]], none_yet: Mapping[str, Sequence[str]]
) -> Iterator[Absent]:
    """A value is known if it is among `none_yet`, or is a step of the scale that the data's severities are on.

    The scale proves nothing where another severity has the value, or where the reading left out open reports, which
    may be the very ones.
    """
    vouched = {(_plain(name), _plain(value)) for name, values in none_yet.items() for value in values}
    is_whole = not (data.reports and data.reports.open_left_out)
    for name, values in part.items():
        label = label_of(data, name)
        for value in (value for value in values if not label.has([value]).any()):
            elsewhere = _heading_with(value, data, label.subject)
            is_a_step = is_whole and not elsewhere and is_on_scale(value, label.tally)
            known = (_plain(name), _plain(value)) in vouched or is_a_step
            spellings = {_plain(each): each for each in label.tally}
            alike = get_close_matches(_plain(value), spellings, n=1, cutoff=0.7)
            yield Absent(name, value, known, spellings[alike[0]] if alike else "", elsewhere)


def _heading_with(value: str, data: FailureData, subject: Subject) -> str:
    """The first label on the same subject under which an open report has this value."""
    assert data.reports
    is_open = True if data.reports.is_open is None else data.reports.is_open
    alike = {name: label for name, label in data.reports.labels.items() if label.subject == subject}
    return next((name for name, label in alike.items() if (label.has([value]) & is_open).any()), "")


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())
