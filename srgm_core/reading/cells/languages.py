"""The words for months, weekdays, halves of the day and units of time.

languages.json holds them. scripts/languages.py takes them from the Unicode CLDR, whose licence stands beside it.
"""

import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

HOURS = {"millisecond": 1 / 3_600_000, "second": 1 / 3600, "minute": 1 / 60, "hour": 1.0, "day": 24.0, "week": 168.0}

_SHORTEST_STEM = 3
# Spellings that programs write and CLDR doesn't list.
_OTHER_MONTHS = {"de": {"mrz": 3, "janner": 1}}
_OTHER_HALVES = {"de": {"vorm": 0, "nachm": 12}, "zh_Hant": {"凌晨": 0, "清晨": 0, "晚上": 12, "中午": 12}}
_OTHER_UNITS = {"en": {"hrs": 1.0, "mins": 1 / 60, "secs": 1 / 3600}, "ru": {"час": 1.0}, "zh": {"时": 1.0}}


@dataclass(frozen=True)
class Language:
    """One language's words for time.

    Each maps a `folded` word: to 1 to 12; to 0 for Monday to 6; to 0 or 12 hours; and to the hours in a unit.
    """

    months: Mapping[str, int]
    weekdays: Mapping[str, int]
    halves: Mapping[str, int]
    units: Mapping[str, float]


def folded(word: str) -> str:
    """Put a word in lower case, without accents, stops or spaces."""
    letters = unicodedata.normalize("NFKD", word.casefold().replace("ı", "i"))
    return unicodedata.normalize("NFC", re.sub(r"[\u0300-\u036f.\s]", "", letters))


def languages() -> Iterator[Language]:
    """Yield the languages, English first. Each is loaded when it is reached, so that an English file pays for no
    other.
    """
    return map(_language, _words())


def best_for(words: Iterable[str], known: Callable[[Language], Mapping[str, object]]) -> Language:
    """The first language that knows the most of these words."""
    wanted, best, most = set(words), next(languages()), 0
    for language in languages():
        if (count := len(wanted & known(language).keys())) > most:
            best, most = language, count
        if most == len(wanted):
            break
    return best


def first_meaning(word: str, known: Callable[[Language], Mapping[str, int]]) -> int | None:
    return next((known(language)[word] for language in languages() if word in known(language)), None)


@cache
def _words() -> dict[str, Any]:
    return dict(json.loads(files(__package__).joinpath("languages.json").read_text(encoding="utf-8")))


@cache
def _language(code: str) -> Language:
    words = _words()[code]
    return Language(
        months=_with_stems(words["months"]) | _OTHER_MONTHS.get(code, {}),
        weekdays=_with_stems(words["weekdays"]),
        halves=words["halves"] | _OTHER_HALVES.get(code, {}),
        units=words["units"] | _OTHER_UNITS.get(code, {}),
    )


def _with_stems(names: Mapping[str, int]) -> dict[str, int]:
    """Add each beginning of a name that no other name shares, since programs shorten names in their own ways."""
    stems: dict[str, set[int]] = {}
    for name, number in names.items():
        for length in range(_SHORTEST_STEM, len(name)):
            stems.setdefault(name[:length], set()).add(number)
    return {stem: min(numbers) for stem, numbers in stems.items() if len(numbers) == 1} | dict(names)
