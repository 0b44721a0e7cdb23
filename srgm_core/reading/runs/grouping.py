"""Groups JUnit files into runs. The main sign is that a run has each test once, and that the next has it again."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.reading.cells.timestamps import day_order, timestamps
from srgm_core.reading.choices import RUN_GROUPS, Reading
from srgm_core.reading.findings import Findings, ReadingOption

from .results import LONGEST_NAME, JUnitFiles, RunLog, earliest, shared_folder

# Chosen: retries may repeat this share of a run's tests, and the parts of one run are at most so many seconds apart.
_MOST_REPEATED = 0.2
_LONGEST_PAUSE = 6 * 3600
_DEEPEST = 12
_NAMED_RUN = re.compile(r"(run|build|nightly)[-_ #]?\d", re.IGNORECASE)
# The digit in a word such as e2e is no number.
_NUMBER = re.compile(r"\d++(?![a-z])")


def grouped(files: JUnitFiles, reading: Reading, findings: Findings) -> RunLog:
    """Group the files as the user chose, or else as they suggest. Where they suggest several ways, ask."""
    started = timestamps(list(files.timestamps), day_order(list(files.timestamps[:1000]))[0]).local(reading.zone)
    ways = _Groupings(files, started)
    way, *rivals = [reading.runs] if reading.runs else ways.likely()
    if rivals:
        options = (ReadingOption(RUN_GROUPS[each], {"runs": each}) for each in (way, *rivals))
        findings.ask("The files don't show which of them belong to one run. What is a run?", *options)
    runs = ways.runs(way)
    if len(files.paths) > 1:
        findings.notes.append(f"{RUN_GROUPS[way]}.")
    hours = np.bincount(runs, files.seconds) / 3600
    return RunLog(ways.names(runs), earliest(started, runs), hours, files.results.merged(runs))


@dataclass(frozen=True)
class _Groupings:
    """The ways to group some files. Each gives the number of the run for each file."""

    files: JUnitFiles
    started: Array

    def runs(self, way: str) -> Ints:
        if way == "time":
            if not self._are_dated:
                raise DataError("Not every file has a timestamp, so they can't be grouped by time.")
            return self._by_time
        if way == "number":
            return _numbered(tuple(_NUMBER.findall(path)) for path in self.files.paths)
        if way == "file":
            return np.arange(len(self.files.paths))
        return self._at_depth({"one": 0, "folder": 1, "subfolder": min(max(self._depth, 2), self._folders)}[way])

    def likely(self) -> list[str]:
        """The ways that the files allow, the likeliest first. Where there is only one, it is beyond doubt."""
        depth = self._depth
        if depth == 0:
            are_named_runs = all(_NAMED_RUN.search(parts[0]) for parts in self._parts)
            may_be_runs = are_named_runs or self._pauses(self.runs("one"))
            return self._distinct("one", *(["folder", "file"] if may_be_runs else []))
        plain = "file" if depth > self._folders else "folder" if depth == 1 else "subfolder"
        units = self.runs(plain)
        # Such as build-1/linux.xml and build-1/windows.xml, which have the same tests.
        above = ["folder"] * self._have_namesakes(units)
        if self._are_dated:
            if self._by_time.max() < units.max():
                return ["time"] if self._stand_apart(self._by_time) else self._distinct("time", plain, *above)
            return self._distinct(*above, plain) if above and not self._pauses(self.runs("folder")) else [plain]
        if self._are_parts(units):
            joined = [way for way in ("number", "folder") if not self._repeats(self.runs(way))]
            return self._distinct(*joined, plain, *above, "one")
        return self._distinct(*above, plain)

    def names(self, runs: Ints) -> list[str]:
        """Name each run by its file, by the folder of its files, or else by the first of them."""
        members: dict[int, list[str]] = {}
        for run, path in zip(runs.tolist(), self.files.paths, strict=True):
            members.setdefault(run, []).append(path)
        if len(members) == 1 and len(runs) > 1:
            return ["All files"]
        paths = [members[run] for run in range(len(members))]
        names = [shared_folder(each).rstrip("/") or _bare(min(each)) for each in paths]
        for depth in range(1, _DEEPEST):
            if len(set(short := ["/".join(name.split("/")[:depth]) for name in names])) == len(names):
                return [name[-LONGEST_NAME:] or "The file" for name in short]
        return [_bare(min(each))[-LONGEST_NAME:] for each in paths]

    @cached_property
    def _parts(self) -> list[tuple[str, ...]]:
        return [tuple(path.split("/")) for path in self.files.paths]

    @cached_property
    def _folders(self) -> int:
        """How deep the folders go."""
        return min(max(map(len, self._parts)) - 1, _DEEPEST)

    def _at_depth(self, depth: int) -> Ints:
        """A run for each folder at this depth. A file that lies higher is a run by itself."""
        return _numbered(parts[:depth] if len(parts) > depth else at for at, parts in enumerate(self._parts))

    @cached_property
    def _depth(self) -> int:
        """The least depth at which no group repeats its tests. Beyond the folders, each file is a group."""
        depths = range(self._folders + 1)
        return next((depth for depth in depths if not self._repeats(self._at_depth(depth))), len(depths))

    def _repeats(self, runs: Ints) -> bool:
        """Whether any of these runs has more of its tests twice than retries explain."""
        results = self.files.results
        every, once = np.bincount(runs[results.batch]), np.bincount(results.merged(runs).batch)
        return bool((every - once > _MOST_REPEATED * once).any())

    @cached_property
    def _units(self) -> Ints:
        return self._at_depth(self._depth)

    @cached_property
    def _are_dated(self) -> bool:
        first = earliest(self.started, self._units)
        return not np.isnan(first).any() and (len(first) == 1 or bool(np.ptp(first) > 0))

    def _tests_of(self, runs: Ints) -> list[Ints]:
        results = self.files.results.merged(runs)
        return np.split(results.test, np.flatnonzero(np.diff(results.batch)) + 1)

    @cached_property
    def _by_time(self) -> Ints:
        """Go through the groups in order of time. A run ends at a long pause, or where its tests start again."""
        units = self._units
        started, seconds = earliest(self.started, units), np.bincount(units, self.files.seconds)
        tests, last_seen = self._tests_of(units), np.full(self.files.results.n_tests, -1)
        runs, run, size, ended = np.zeros(len(tests), dtype=np.int64), -1, 0, -np.inf
        for unit in np.argsort(started, kind="stable").tolist():
            own = tests[unit]
            is_late = started[unit] - ended > _LONGEST_PAUSE
            if is_late or np.count_nonzero(last_seen[own] == run) > _MOST_REPEATED * min(len(own), size):
                run, size = run + 1, 0
            runs[unit] = last_seen[own] = run
            size, ended = size + len(own), max(ended, started[unit] + seconds[unit])
        return runs[units]

    def _steps(self, runs: Ints) -> tuple[Array, Array]:
        """The seconds from each dated file to the next: within a run, and between runs."""
        order = np.argsort(self.started, kind="stable")[: np.count_nonzero(~np.isnan(self.started))]
        steps, is_within = np.diff(self.started[order]), np.diff(runs[order]) == 0
        return steps[is_within], steps[~is_within]

    def _stand_apart(self, runs: Ints) -> bool:
        """Whether the files of each run are closer in time than any two runs are."""
        within, between = self._steps(runs)
        return bool(within.max(initial=0) < between.min(initial=np.inf))

    def _pauses(self, runs: Ints) -> bool:
        """Whether some run would have a long pause in it."""
        order = np.lexsort((self.started, runs))
        pauses = np.diff(self.started[order]) - self.files.seconds[order][:-1]
        return bool((pauses[np.diff(runs[order]) == 0] > _LONGEST_PAUSE).any())

    def _are_parts(self, units: Ints) -> bool:
        """Whether the groups may be parts of runs: some group has hardly a test in common with the largest."""
        tests = self._tests_of(units)
        is_in_largest = np.zeros(self.files.results.n_tests, dtype=bool)
        is_in_largest[max(tests, key=len)] = True
        return any(is_in_largest[own].mean() <= _MOST_REPEATED for own in tests)

    def _have_namesakes(self, units: Ints) -> bool:
        """Whether most groups have the name of a group in another folder."""
        firsts = np.unique(units, return_index=True)[1].tolist()
        places = {self._parts[at][: self._depth] for at in firsts}
        names = Counter(place[-1] for place in places)
        return 2 * sum(count for count in names.values() if count > 1) > len(firsts)

    def _distinct(self, *ways: str) -> list[str]:
        """The first of the ways that give each grouping."""
        found: dict[bytes, str] = {}
        for way in ways:
            found.setdefault(_numbered(self.runs(way).tolist()).tobytes(), way)
        return list(found.values())


def _numbered(keys: Iterable[Hashable]) -> Ints:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _bare(path: str) -> str:
    return re.sub(r"(?i)\.xml(\.gz)?$", "", path)
