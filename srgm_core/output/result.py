"""What a view has to say: the answer in a sentence, then the figures, charts and tables behind it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from .chart import Chart
from .offer import Offer
from .table import Cell, Table

Tone = Literal["neutral", "good", "warning", "bad"]


@dataclass(frozen=True)
class Notice:
    """A caution or a remark. With `view`, the page links to the view of that name."""

    text: str
    tone: Tone = "warning"
    view: str = ""
    offer: Offer | None = None


@dataclass(frozen=True, kw_only=True)
class Fact:
    """One headline figure. `value` goes to JSON under `key`; a person sees `text`, over a small `note`.

    A count `opens` the table of that name, which lists what it counts.
    """

    key: str
    label: str
    value: Cell
    text: str
    note: str = ""
    help: str = ""
    opens: str = ""


@dataclass(frozen=True)
class StandIn:
    """What a view would say if the settings that the user left empty had the values `assumed`.

    No person is shown it. It keeps the JSON's keys, which programs rely on, and is built only for that.
    """

    assumed: Mapping[str, object]
    build: Callable[[], "Result"]


@dataclass(frozen=True)
class Result:
    """What a view has to say.

    `answer` is one short sentence, and `explanation` a few more. `blocks` are shown in order.

    A result that `asks` has no answer until the user gives an input; `offers` are the next steps.
    """

    answer: str
    explanation: str = ""
    tone: Tone = "neutral"
    notices: tuple[Notice, ...] = ()
    facts: tuple[Fact, ...] = ()
    blocks: tuple[Chart | Table, ...] = ()
    offers: tuple[Offer, ...] = ()
    asks: bool = False
    stand_in: StandIn | None = None

    @property
    def charts(self) -> list[Chart]:
        return [block for block in self.blocks if isinstance(block, Chart)]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    def table(self, name: str) -> Table:
        return {table.name: table for table in self.tables}[name]

    def fact(self, key: str) -> Fact:
        return {fact.key: fact for fact in self.facts}[key]
