"""Where the parts of a date or a time stand in a text.

A text's shape is the text with each digit made a 0. However long, a column has few, and each is studied once.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from .languages import first_meaning, folded

Place = tuple[int, int]

LONGEST = 90

_ZONE_HOURS: dict[str, float] = {"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "MSK": 3}
_ZONE_HOURS |= {"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9, "KST": 9, "SGT": 8, "HKT": 8}
_ZONE_HOURS |= {"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AEST": 10, "AEDT": 11}
_ZONE_HOURS |= {"NZST": 12, "NZDT": 13}
_LINKS = re.compile(
    "t|at|of|the|st|nd|rd|th|de|del|a|as|las?|le|er|um|uhr|am|den|alle|ore|om|klo?|[ov]|r|godz|h|hrs?|[dmºвро]|г(ода)?"
)
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\b[A-Z][a-z]{3,}/[A-Z][A-Za-z_/]+$")
_CLOCK = re.compile(
    r"(?<!0)(00?)(?::|h| h |[時时시] ?)(00|0(?=[:分분]))(?:(?::|[分분] ?)(00?)(?:[.,:](0{1,9}))?[秒초]?|[分분])?(?!0)"
)
_DOTTED_CLOCK = re.compile(r"(?<![^ ])(00?)\.(00)(?:\.(00)(?:[.,](0{1,9}))?)?(?=$| ?[^0. ][^0]*$| ?[-+]0)")
_HOUR_ALONE = re.compile(r"(?<![^ ])(00?)(?= ?[ap]\.? ?m\b)", re.IGNORECASE)
_COMPACT = re.compile(r"00000000[T_ -]0000(00)?(Z?)")
_OFFSET = re.compile(r"(?:(?<= )|(?<=GMT)|(?<=UTC))([-+−])(00?):?(00)?(?![0/.-])")
# A name that `_ZONE_HOURS` lacks, as CST and IST with their several meanings, leaves the time as it is written.
_ZONE = re.compile(r" *(Z|UTC?|MSK|MES?Z|(?!OCT|OKT|SEPT?|SAT)[A-Z]{2,3}T)\b")
_ENGLISH_HALF = re.compile(r" *([ap])\.? ?m\b\.?", re.IGNORECASE)
_WORD_AFTER, _WORD_BEFORE = re.compile(r" *([^\W\d][^\d ]+) *$"), re.compile(r"([^\W\d日일]{2,})\.? ?$")
_WORD = re.compile(r"[^0\s\-/.,:'’+]+")
_IN_FIGURES = re.compile(r"0{1,4}([-/.]) ?00?\1 ?0{2,4}|0000[-/. ]+00?[-/. ]+00?|00?[-/. ]+00?[-/. ]+0000")
_MARKED = re.compile(r"(0+) ?([年년月월日일])|(?:thg|tháng) (00?)", re.IGNORECASE)
_MARKS = {"年": "year", "년": "year", "月": "month", "월": "month", "日": "day", "일": "day", "": "month"}


@dataclass(frozen=True)
class TimeOfDay:
    """How a time of day is spelled.

    `half` is 0 for a.m. and 12 for p.m. `zone` is a named zone's hours from UTC; `offset` is one in figures.
    """

    hour: Place
    minute: Place | None = None
    second: Place | None = None
    fraction: Place | None = None
    half: int | None = None
    zone: float | None = None
    offset: tuple[int, Place, Place | None] | None = None


@dataclass(frozen=True)
class Day:
    """How a day is spelled.

    `month` is a place or a name. With `either_order`, the month and the day may be the other way round.
    """

    year: Place
    month: Place | str
    day: Place
    either_order: bool = False


@dataclass(frozen=True)
class DateSpelling:
    day: Day | None
    clock: TimeOfDay | None


@lru_cache(maxsize=20_000)
def spelling_of(shape: str) -> DateSpelling | None:
    """Work out how texts of this shape spell a date or a time. None where they are neither."""
    if "0" not in shape:
        return None
    if match := _COMPACT.fullmatch(shape):
        compact = TimeOfDay((9, 11), (11, 13), _place(match, 1), zone=0 if match[2] else None)
        return DateSpelling(Day((0, 4), (4, 6), (6, 8)), compact)
    rest = _ASIDE.sub(lambda aside: " " * len(aside[0]), shape)
    clock, rest = _clock(rest)
    if "0" not in rest:
        return DateSpelling(None, clock) if clock and all(_LINKS.fullmatch(word) for word in _words(rest)) else None
    return DateSpelling(day, clock) if (day := _day(rest)) else None


def _clock(shape: str) -> tuple[TimeOfDay | None, str]:
    """The time of day, and the shape with it blanked."""
    match = _CLOCK.search(shape) or _dotted_clock(shape) or _HOUR_ALONE.search(shape)
    if not match:
        return None, shape
    minute, second, fraction = (_place(match, group) if group <= match.re.groups else None for group in (2, 3, 4))
    start, end = match.span()
    half, rest = _half(_blanked(shape, match.span()), start, end)
    offset = None
    if figures := _OFFSET.search(rest, end):
        offset = (1 if figures[1] == "+" else -1, figures.span(2), _place(figures, 3))
        rest = _blanked(rest, figures.span())
    zone = None
    if name := _ZONE.match(rest, end):
        zone, rest = _ZONE_HOURS.get(name[1]), _blanked(rest, name.span())
    return TimeOfDay(match.span(1), minute, second, fraction, half, zone, offset), rest


def _dotted_clock(shape: str) -> re.Match[str] | None:
    """Find a time of day that is written with a dot.

    14.05 is a time only after a date, or before a word such as Uhr.
    """
    match = _DOTTED_CLOCK.search(shape)
    follows_date = match and len(re.findall("0+", shape[: match.start()])) >= 2
    return (
        match if match and (follows_date or re.fullmatch(r" ?(uhr|[ap]\.?m\.?)", shape[match.end() :], re.I)) else None
    )


def _half(shape: str, start: int, end: int) -> tuple[int | None, str]:
    """The hours that a word beside the clock adds, such as p.m. or 午後, and the shape with the word blanked."""
    if match := _ENGLISH_HALF.match(shape, end):
        return 12 if match[1] in "pP" else 0, _blanked(shape, match.span())
    for match in filter(None, (_WORD_AFTER.match(shape, end), _WORD_BEFORE.search(shape, 0, start))):
        word = folded(match[1])
        may_be_half = word == "am" or not (_LINKS.fullmatch(word) or _ZONE.match(match[1]))
        if may_be_half and (hours := first_meaning(word, lambda language: language.halves)) is not None:
            return hours, _blanked(shape, match.span())
    return None, shape


def _day(shape: str) -> Day | None:
    figures = [match.span() for match in re.finditer("0+", shape)]
    if len(figures) not in (2, 3) or any(_length(place) not in (1, 2, 4) for place in figures):
        return None
    marked = {_MARKS[match[2] or ""]: match.span(1 if match[1] else 3) for match in _MARKED.finditer(shape)}
    words = _words(_MARKED.sub(" ", shape))
    month: Place | str | None = marked.get("month")
    if len(figures) == 2:
        # "mar" is March, and Tuesday too. The weekday comes first.
        month = next((word for word in reversed(words) if _is_month(word)), None)
        if month is None:
            return None
        words.remove(month)
    others = "".join(word for word in words if not _LINKS.fullmatch(word))
    is_version = shape[: figures[0][0]].endswith(("v", "V", "r", "R", "M"))
    if is_version or (others and not _is_weekday(others) and not _is_weekday("".join(words))):
        return None
    if month is None:
        return _in_figures(figures) if _IN_FIGURES.fullmatch(shape, figures[0][0], figures[-1][1]) else None
    first, second = (place for place in figures if place != month)
    year, day = (first, second) if _length(first) == len("2026") or marked.get("year") == first else (second, first)
    return Day(year, month, day) if _length(year) > 1 and _length(day) <= 2 else None


def _in_figures(figures: list[Place]) -> Day | None:
    first, second, third = figures
    if _length(first) == len("2026"):
        return Day(first, second, third) if _length(third) <= 2 else None
    return Day(third, second, first, either_order=True)


def _words(shape: str) -> list[str]:
    return [folded(word) for word in _WORD.findall(re.sub("-feira|(?<=п)[ʼ’']", "", shape))]


def _is_month(word: str) -> bool:
    return not _LINKS.fullmatch(word) and first_meaning(word, lambda language: language.months) is not None


def _is_weekday(word: str) -> bool:
    return first_meaning(word, lambda language: language.weekdays) is not None


def _place(match: re.Match[str], group: int) -> Place | None:
    return match.span(group) if match[group] else None


def _length(place: Place) -> int:
    return place[1] - place[0]


def _blanked(shape: str, place: Place) -> str:
    return shape[: place[0]] + " " * _length(place) + shape[place[1] :]
