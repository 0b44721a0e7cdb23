"""What a column's heading says: its concepts, its unit, and what numbers under it would be."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal

from .vocabulary import concepts, matches, plain

# "time" may be a failure's or an interval's. "amount" and "total" are numbers of failures that may or may not be
# running totals. "round" numbers builds, sessions and the like. "aside" is known to be none of the others.
Subject = Literal[
    "gap", "failure time", "time", "length", "start", "round", "effort",
    "count", "cumulative", "amount", "total", "closed", "open",
    "id", "event", "aside", "unknown",
]  # fmt: skip
COUNTED: tuple[Subject, ...] = ("count", "cumulative", "amount", "total")

_TERSE: dict[str, Subject] = {
    "sfrat_gap": "gap",
    "sfrat_time": "failure time",
    "sfrat_count": "count",
    "sfrat_cumulative": "cumulative",
    "sfrat_axis": "time",
    "numbering": "id",
}
_TALLIES = frozenset({"failure", "found", "closed", "open", "level"})
_BRACKETS = re.compile(r"[(\[（].*?[)\]）]")
_EXCEPTIONS = re.compile(r"\b(excl|incl|without|ohne|inkl|hors|sans)\w*\b.*", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    text: str

    @cached_property
    def words(self) -> str:
        return plain(_EXCEPTIONS.sub("", self.text[:200]))

    @cached_property
    def concepts(self) -> frozenset[str]:
        bare = plain(_EXCEPTIONS.sub("", _BRACKETS.sub(" ", self.text[:200]))).split()
        while len(bare) > 1 and (bare[-1] in ("in", "cpu") or matches("units", bare[-1])):
            bare.pop()
        inside = self.words.removeprefix("custom field ")
        return concepts(self.words) | concepts(" ".join(bare)) | concepts(inside)

    def says(self, *any_of: str) -> bool:
        return not self.concepts.isdisjoint(any_of)

    @cached_property
    def unit(self) -> str:
        """The unit that it names, such as "hours" for "Time (h)", or ""."""
        if self.says("numbering"):
            return ""
        found = [match for match in matches("units", self.words) if self._could_be_unit(match[1])]
        if not found:
            return ""
        unit, spelling = found[0]
        return f"CPU {unit}" if f"cpu {spelling}" in self.words else unit

    def _could_be_unit(self, spelling: str) -> bool:
        """Whether a spelling is a unit here.

        A letter is one only at the end, and not as the plural in "Component/s".
        """
        is_letter = len(spelling) == 1 and spelling.isascii()
        return not is_letter or (self.words.endswith(f" {spelling}") and not self.text.lower().endswith("/s"))

    @cached_property
    def is_unit(self) -> bool:
        """Whether it is a unit and no more."""
        words = self.words.removeprefix("in ").removeprefix("cpu ")
        return len(self.text) > 1 and " " not in words and bool(matches("units", words))

    @cached_property
    def is_strange(self) -> bool:
        """Whether it has a word that isn't known, and so may mean something else than its other words say."""
        known = [part for section in ("headings", "units") for _, part in matches(section, self.words)]
        parts = [word for part in known for word in part.split()]
        return not all(
            word in parts or any(part in word for part in parts if len(part) > 2 or not part.isascii())
            for word in self.words.split()
        )

    @cached_property
    def describes_a_failure(self) -> bool:
        """Whether it says something of one failure, as "Defect phase" does, and "Defect count" doesn't."""
        counting = {"count", "found", "total", "cumulative", "level", "filler", "failure"}
        pairs = pairwise(self.words.split())
        is_followed = any("one_failure" in concepts(word) and not concepts(after) & counting for word, after in pairs)
        return is_followed and not self.says("count", "pivot")

    @property
    def counts_down(self) -> bool:
        """Whether it counts periods down.

        "Weeks left" and "Days ago" do. "Hours remaining" is work to do, and "Days before failure" a wait.
        """
        names_periods = self.unit in ("days", "weeks", "months") or self.says("interval")
        return self.says("countdown") and names_periods and not self.says("failure", "closed", "effort")

    @property
    def is_report_id(self) -> bool:
        """Whether it heads the report's own id, and not its parent's, its project's or its row's."""
        is_anothers = self.is_strange or self.says("other_thing", "person", "numbering")
        return self.subject == "id" and not is_anothers

    @cached_property
    def subject(self) -> Subject:
        if terse := next((subject for concept, subject in _TERSE.items() if self.says(concept)), None):
            return terse
        if self.says("planned") or (self.says("derived") and not self.says("level")):
            return "aside"
        if self.counts_down:
            return "time"
        if self.says("time", "length", "between", "age") or self.words == "elapsed" or self._measures_time:
            return self._kind_of_time()
        return self._kind_of_number()

    @property
    def _measures_time(self) -> bool:
        """Whether its unit is that of its values.

        "Day of failure" and "Failure (h)" do, and "Failures per day" doesn't.
        """
        if not self.unit:
            return False
        words = plain(_BRACKETS.sub(" ", self.text[:200])).split()
        tallies = [at for at, word in enumerate(words) if concepts(word) & _TALLIES]
        units = [at for at, word in enumerate(words) if matches("units", word)]
        if not (tallies and units):
            return not tallies or not re.search(r"per |/|this ", self.text)
        return units[0] <= tallies[0] or (len(words) == 2 and "one_failure" in concepts(words[0]))

    def _kind_of_time(self) -> Subject:
        if self.says("closed", "open", "attribute"):
            return "aside"
        # "Since last failure" has a word for a change too.
        if self.says("changed") and not self.says("failure") and not self.words.endswith("last"):
            return "aside"
        if self.says("between"):
            return "gap"
        if self.says("length"):
            return "length"
        if self.says("start") and not self.says("cumulative"):
            return "start"
        is_certain = self.says("failure", "found", "cumulative", "total") and not self.says("to_failure")
        return "failure time" if is_certain and self.says("time") else "time"

    def _kind_of_number(self) -> Subject:
        if self.says("usage") and not self.says("failure", "attribute", "id"):
            return "effort"
        if self.says("open"):
            return "open"
        if self.says("closed") and not self.says("effort"):
            return "closed"
        if self.says("changed", "passed"):
            return "aside"
        # "Module B" and "Release 4" name one of several, which a column may count.
        if self.says("version", "component") and re.search(r"\b(\d+|[a-z])$", self.words) and "/" not in self.text:
            return "amount" if self.says("failure") else "unknown"
        if self.says("attribute", "severity", "version", "component", "status") and not self._counts_a_part:
            return "aside"
        if self.says("effort") and not self.says("failure"):
            return "effort"
        if self._is_id:
            return "time" if self.says("interval") else "round" if self.says("round") else "id"
        is_about_failures = self.says("failure", "pivot") or (self.says("found", "level", "count") and self._is_plain)
        if self.says("cumulative") and (is_about_failures or self._is_plain):
            return "cumulative"
        if self.says("total") and (is_about_failures or self._is_plain):
            return "total"
        return "amount" if is_about_failures else self._other()

    def _other(self) -> Subject:
        if self.says("start"):
            return "start"
        if self.says("interval", "end"):
            return "time"
        if self.says("event", "censored"):
            return "event"
        return "round" if self.says("round", "row_labels") else "unknown"

    @property
    def _is_plain(self) -> bool:
        return not self.is_strange and not self.says("remark", "person")

    @property
    def _counts_a_part(self) -> bool:
        """Whether it counts some of the failures, as "Severity 1", "Count of Priority" and "Module 2 bugs" do."""
        is_plural = self.says("failure") and "failure" in concepts(self.words.rpartition(" ")[2])
        return self.says("level", "pivot") or (is_plural and not self.says("attribute"))

    @property
    def _is_id(self) -> bool:
        """Whether it heads ids.

        "Bug no." is, and "No. of bugs" and "# bugs" are not.
        """
        if not self.says("id") or self.says("count", "pivot", "cumulative", "total"):
            return False
        first, _, rest = self.words.partition(" ")
        return not (first in ("#", "no", "nr", "num", "number", "n°") and concepts(rest) & _TALLIES)


@lru_cache(maxsize=5000)
def heading(text: str) -> Heading:
    return Heading(text[:200])
