"""The reports that a release is judged on."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from srgm_core.data.failures import FailureData, Part, as_sfrat_reads, members, only

from .futures import PartKey
from .outcome import Reason


@dataclass(frozen=True, eq=False)
class Scope:
    """The data in the three forms that a verdict needs, each with the reports of every label.

    `loaded` is as it was read, and shows which values a label can have. `window` is the stretch of testing that rates
    go by. `history` runs from the start of testing to the window's end, as a report is no less open for being old.
    `only` is the user's filter. `systems` says what several systems are: "prototypes", "fleet" or "unknown".
    """

    loaded: FailureData
    window: FailureData
    history: FailureData
    only: Part = field(default_factory=dict)
    systems: str = "unknown"
    sfrat_counts: bool = False

    @cached_property
    def data(self) -> FailureData:
        """The window, with the filter applied."""
        return self.window_across(())

    def window_across(self, labels: Collection[str]) -> FailureData:
        """The filtered window, but with every value of these labels: a criterion's own choice overrides the filter."""
        data = self._filtered(self.window, labels)
        return as_sfrat_reads(data) if self.sfrat_counts else data

    def history_across(self, labels: Collection[str]) -> FailureData:
        return self._filtered(self.history, labels)

    def part_key(self, own: Part) -> PartKey:
        """All that selects a criterion's reports: its own labels, and the filter on the others."""
        return tuple({**self._filter_without(own), **own}.items())

    @property
    def veto(self) -> Reason | None:
        """Why several systems get no verdict, unless they are prototypes that share their fixes."""
        if not self.loaded.systems or len(self.loaded.systems.names) < 2 or self.systems == "prototypes":
            return None
        return Reason.FLEET if self.systems == "fleet" else Reason.SYSTEMS_UNKNOWN

    def _filtered(self, data: FailureData, across: Collection[str]) -> FailureData:
        part = self._filter_without(across)
        return only(data, members(data, part)) if part else data

    def _filter_without(self, labels: Collection[str]) -> Part:
        lifted = {name.casefold() for name in labels}
        return {name: values for name, values in self.only.items() if name.casefold() not in lifted}
