"""The kinds of setting. One declaration gives a control on the page, a flag of the command and a key in a saved file.

Values come from browsers, command lines and files, so `parse` trusts nothing.
"""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from numbers import Real
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from srgm_core.common import words
from srgm_core.common.errors import SettingError
from srgm_core.common.flag_values import pairs_in, values_in
from srgm_core.common.limits import LARGEST
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import length_of

if TYPE_CHECKING:
    from .analysis import Analysis

T = TypeVar("T")

# A key among the settings: true in an analysis that was begun on the page with the `revised` defaults.
REVISED = "revised-defaults"

_MAX_TEXT, _MAX_HEADING, _MAX_LINES = 60, 200, 100_000
_DESCRIBED = 200
_FROM_NOW = re.compile(r"in (?P<amount>\d{1,9}(\.\d+)?) (?P<unit>[^\W\d][\w ]{0,40})", re.IGNORECASE)
_DAY_FORMATS = ("%Y-%m-%d", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")


@dataclass(frozen=True, eq=False)
class Setting(ABC, Generic[T]):
    """One thing that the user can set.

    `name` is permanent, because saved analyses and scripts use it. `help` is one sentence.

    `default` may be a function of the data. With `when`, the control shows only while that other setting has one of
    those values. In `unit`, "{unit}" and "{units}" stand for the data's time unit. A `cosmetic` setting changes only
    how a chart is drawn, so a report doesn't state it. `empty` says in a word or two what leaving it empty means.

    A `revised` default is better than `default`, which stays so that earlier analyses and scripts keep their results.
    A `superseded` setting still works, but is offered only to those who have set it.
    """

    name: str
    label: str
    help: str
    _: KW_ONLY
    default: T | Callable[[FailureData], T]
    unit: str = ""
    when: tuple[str, tuple[object, ...]] | None = None
    cosmetic: bool = False
    empty: str = ""
    revised: T | None = None
    superseded: bool = False

    @abstractmethod
    def parse(self, raw: object) -> T:
        """The value that `raw` stands for, or a `SettingError`."""

    def default_for(self, data: FailureData) -> T:
        return self.default(data) if callable(self.default) else self.default

    def default_in(self, analysis: "Analysis") -> T:
        """The default, which some settings take from others."""
        return self.default_for(analysis.data)

    def revised_in(self, settings: Mapping[str, object]) -> T | None:
        """The revised default, where these settings ask for it."""
        return self.revised if settings.get(REVISED) is True else None

    def unit_for(self, data: FailureData) -> str:
        return self.unit.format(unit=words.singular(data.unit), units=words.plural(data.unit))

    def describe(self, value: T) -> str:
        """The value as a report states it."""
        return str(value)

    def error(self, problem: str) -> SettingError:
        """An error whose sentence starts with the label: `error("must be positive")`."""
        return SettingError(self.name, f"{self.label} {problem}.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Numeric(Setting[T]):
    """A number within bounds. With `percent`, it is a share that the page shows as a percentage."""

    above: float | None = None
    least: float | None = None
    below: float | None = None
    most: float | None = None
    percent: bool = False

    def checked(self, raw: object) -> float:
        try:
            value = float(raw) if isinstance(raw, str | Real) and not isinstance(raw, bool) else math.nan
        except (ValueError, OverflowError):
            value = math.nan
        if math.isnan(value):
            raise self.error(f"must be a number, not “{str(raw)[:20]}”")
        show = words.percent if self.percent else words.number
        bounds = [
            ("above", self.above, self.above is None or value > self.above),
            ("at least", self.least, self.least is None or value >= self.least),
            ("below", self.below, self.below is None or value < self.below),
            ("at most", self.most, self.most is None or value <= self.most),
        ]
        if not all(holds for _, _, holds in bounds):
            wanted = words.listed(f"{word} {show(bound)}" for word, bound, _ in bounds if bound is not None)
            raise self.error(f"must be {wanted}, not {show(value)}")
        if abs(value) > LARGEST or 0 < abs(value) < 1 / LARGEST:
            raise self.error(f"is too {'large' if abs(value) > 1 else 'small'} to compute with")
        return value

    def whole(self, raw: object) -> int:
        value = self.checked(raw)
        if not value.is_integer():
            raise self.error(f"must be a whole number, not {words.number(value)}")
        return int(value)

    def describe(self, value: T) -> str:
        if not isinstance(value, int | float):
            return "not given"
        return words.percent(value, 6) if self.percent else words.number(value, 6)


class Number(Numeric[float]):
    def parse(self, raw: object) -> float:
        return self.checked(raw)


class OptionalNumber(Numeric[float | None]):
    """A number that may be left empty."""

    def parse(self, raw: object) -> float | None:
        return self.checked(raw)


class Whole(Numeric[int]):
    def parse(self, raw: object) -> int:
        return self.whole(raw)


class OptionalWhole(Numeric[int | None]):
    """A whole number that may be left empty."""

    def parse(self, raw: object) -> int | None:
        return self.whole(raw)


class Flag(Setting[bool]):
    def parse(self, raw: object) -> bool:
        if not isinstance(raw, bool):
            raise self.error("must be true or false")
        return raw

    def describe(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True, eq=False, kw_only=True)
class Text(Setting[str]):
    """One line of text.

    With `choices`, the page offers those texts alone, such as the data's headings. The view checks the value.
    """

    suggestions: tuple[str, ...] = ()
    choices: Callable[[FailureData], Sequence[str]] | None = None

    def parse(self, raw: object) -> str:
        most = _MAX_HEADING if self.choices else _MAX_TEXT
        if not isinstance(raw, str) or len(raw) > most or not raw.isprintable():
            raise self.error(f"must be one line of at most {most} characters")
        return raw.strip()


@dataclass(frozen=True, eq=False, kw_only=True)
class Lines(Setting[str]):
    """Lines that are typed, or pasted from a spreadsheet. The page shows `example` while there are none."""

    example: str = ""

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or len(raw) > _MAX_LINES or not "".join(raw.split()).isprintable():
            raise self.error(f"must be text of at most {_MAX_LINES:,} characters")
        return raw.strip()

    def describe(self, value: str) -> str:
        text = "; ".join(" ".join(line.split()) for line in value.splitlines() if line.strip()) or "none"
        return text if len(text) <= _DESCRIBED else f"{text[:_DESCRIBED]}…"


class Moment(Setting[float | str | None]):
    """A point of the test, which may be left empty: a test time, a day such as 2026-01-31, or "in 6 weeks".

    A day must have its year first or its month by name, as 11.02.2025 is two different days.
    """

    def parse(self, raw: object) -> float | str | None:
        text = " ".join(raw.replace(",", " ").split()) if isinstance(raw, str) else ""
        if _FROM_NOW.fullmatch(text):
            return text
        for form in _DAY_FORMATS:
            with suppress(ValueError):
                return datetime.strptime(text, form).date().isoformat()
        try:
            return Number(self.name, self.label, self.help, default=0.0, least=0).parse(raw)
        except ValueError:
            wanted = "a test time, a date such as 2026-01-31 or 31 Jan 2026, or a time such as “in 6 weeks”"
            raise self.error(f"must be {wanted}, not “{str(raw)[:20]}”") from None

    def is_from_now(self, raw: object) -> bool:
        return isinstance(raw, str) and _FROM_NOW.fullmatch(" ".join(raw.split())) is not None

    def time_in(self, data: FailureData, value: float | str, now: float | None = None) -> float:
        """Put a value on the data's clock. A day stands for its start. `now` is the data's end, unless it is given."""
        if not isinstance(value, str):
            return value
        if ahead := _FROM_NOW.fullmatch(value):
            return (data.end if now is None else now) + float(ahead["amount"]) * self._length(ahead["unit"], data)
        if not data.calendar:
            raise self.error("can't be a date, as this data has none. Give a test time")
        return float(data.calendar.times([value])[0])

    def _length(self, unit: str, data: FailureData) -> float:
        name = unit.casefold().removesuffix("s")
        if name == words.singular(data.unit).casefold().removesuffix("s"):
            return 1.0
        if name in ("day", "week", "month") and (length := length_of(name, data)):
            return length
        known = "days, weeks or months" if length_of("week", data) else words.plural(data.unit)
        raise self.error(f"can't be counted in {unit} on this data. Count it in {known}")


class Parts(Setting[Mapping[str, tuple[str, ...]]]):
    """Values by label, such as {"Priority": ["Blocker", "Critical"]}. As text: Priority=Blocker|Critical,Area=UI."""

    def parse(self, raw: object) -> Mapping[str, tuple[str, ...]]:
        if isinstance(raw, str) and (pairs := pairs_in(raw)) is not None:
            raw = {label.strip(): values_in(values, trimmed=True) for label, values in pairs.items()}
        if isinstance(raw, Mapping):
            raw = {label: [values] if isinstance(values, str) else values for label, values in raw.items()}
        if not isinstance(raw, Mapping) or not all(map(_are_texts, [list(raw), *raw.values()])):
            raise self.error("must give values by label, such as Priority=Blocker|Critical")
        return {label: tuple(values) for label, values in raw.items() if values}

    def describe(self, value: Mapping[str, tuple[str, ...]]) -> str:
        return "; ".join(f"{label}: {words.listed(values, 'or')}" for label, values in value.items()) or "all"


def _are_texts(values: object) -> bool:
    return isinstance(values, list | tuple) and all(isinstance(value, str) for value in values)


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Setting[str]):
    """One of several options.

    `options` maps each value to its label.
    """

    options: Mapping[str, str]

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or raw not in self.options:
            raise self.error(f"must be {words.listed(self.options, 'or')}, not “{str(raw)[:40]}”")
        return raw

    def describe(self, value: str) -> str:
        return self.options[value]


@dataclass(frozen=True, eq=False, kw_only=True)
class Choices(Setting[tuple[str, ...]]):
    """Several of `options`, in the options' order. Text separates them by commas. A preset stands for its set."""

    options: Mapping[str, str]
    descriptions: Mapping[str, str] = field(default_factory=dict)
    groups: Mapping[str, str] = field(default_factory=dict)
    presets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    preset_titles: Mapping[str, str] = field(default_factory=dict)

    def parse(self, raw: object) -> tuple[str, ...]:
        names = [name.strip() for name in raw.split(",")] if isinstance(raw, str) else raw
        if not isinstance(names, list | tuple) or not _are_texts(names):
            raise self.error("must be a list of names")
        chosen = {each for name in names for each in self.presets.get(name, (name,))}
        if unknown := sorted(chosen - set(self.options)):
            raise self.error(f"has no “{unknown[0][:40]}”. Choose from {words.listed(self.options)}")
        return tuple(name for name in self.options if name in chosen)

    def describe(self, value: tuple[str, ...]) -> str:
        return ", ".join(self.options[name] for name in value) or "none"


Row = Mapping[str, Any]


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows(Setting[tuple[Row, ...]]):
    """A short list of records, such as concerns with their probabilities. Each field is a setting of its own.

    `item` is what one row is called. A field left empty takes its default, which must not depend on the data.
    """

    fields: tuple[Number | OptionalNumber | Moment | Text | Choice | Parts, ...]
    item: str
    most: int = 50

    def parse(self, raw: object) -> tuple[Row, ...]:
        if not isinstance(raw, list | tuple) or not all(isinstance(row, Mapping) for row in raw):
            raise self.error(f"must be a list of records with {words.listed(each.name for each in self.fields)}")
        if len(raw) > self.most:
            raise self.error(f"can hold at most {self.most} rows")
        return tuple(self._row(row, index) for index, row in enumerate(raw, 1))

    def _row(self, raw: Mapping[str, object], index: int) -> Row:
        if unknown := set(raw) - {each.name for each in self.fields}:
            raise self.error(f"has no field “{str(unknown.pop())[:40]}”")
        row: dict[str, Any] = {}
        for each in self.fields:
            given = raw.get(each.name)
            assert not callable(each.default)
            try:
                row[each.name] = each.default if given in (None, "") else each.parse(given)
            except SettingError as error:
                raise SettingError(self.name, f"{self.item.capitalize()} {index}: {error}") from None
        return row

    def describe(self, value: tuple[Row, ...]) -> str:
        return "; ".join(map(self._describe_row, value)) or "none"

    def _describe_row(self, row: Row) -> str:
        given = [(each, row[each.name]) for each in self.fields if row.get(each.name) not in (None, "", {})]
        return ", ".join(
            f"{each.name} {each.describe(cell) if isinstance(each, Parts) else cell}" for each, cell in given
        )
