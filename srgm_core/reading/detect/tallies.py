"""Which columns of a sheet of counts may hold the failures found: one alone, or several added up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.reading.headings import COUNTED
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import accumulates

from .candidate import Evidence, holding
from .profile import TableProfile
from .rules import LEAST_AGREEMENT, MOST_TRIED, MOSTLY_FILLED, Rule


@dataclass(frozen=True)
class Tally:
    """Columns whose sum is the failures found."""

    columns: Sequence[SourceColumn]
    evidence: Sequence[Evidence]
    explained: Sequence[SourceColumn] = ()

    @property
    def values(self) -> Array:
        stacked = np.array([each.values for each in self.columns])
        return np.asarray(np.nansum(stacked, axis=0)[~np.isnan(stacked).all(axis=0)])


def tallies(profile: TableProfile) -> Iterator[Tally]:
    whole = [each for each in profile.about(*COUNTED, "unknown") if each.is_whole or each.subject != "unknown"]
    if profile.about("gap", "failure time"):
        tell_more = [each for each in whole if not (each.is_numbering or np.all(each.values == 1))]
        whole = tell_more or (whole if profile.kind else [])
    whole = [each for each in whole if each is not profile.event]
    if profile.lists_reports and not profile.kind:
        whole = [each for each in whole if not each.is_numbering]
    if any(each.heading.says("failed", "passed") for each in profile.numbers):
        # Beside the tests that passed or failed, a bare total is that of the tests.
        whole = [each for each in whole if each.subject != "total" or each.heading.says("failure", "found")]
    failed_tests = [each for each in whole if each.heading.says("failed")]
    if any(each.subject != "unknown" and each not in failed_tests for each in whole):
        whole = [each for each in whole if each not in failed_tests]
    yield from _sums([each for each in whole if not each.is_numbering], profile)
    yield from _by_state(profile)
    balanced = balanced_columns(profile)
    for column in sorted(whole, key=lambda each: each.subject == "unknown")[:MOST_TRIED]:
        is_found = balanced[:1] == [column]
        yield Tally(
            [column],
            [*_heading_says(column, profile), *holding({Rule.BALANCES: is_found})],
            balanced[1:] if is_found else (),
        )
    if not any(each.subject != "unknown" for each in whole):
        for column in [each for each in profile.about("open") + profile.about("closed") if each.is_whole][:2]:
            question = f"No column says how many failures were found, only how many were {column.subject}."
            yield Tally([column], [Evidence(Rule.ONLY_OPEN_OR_CLOSED, f"{question} Should {column.name} be used?")])
    if not whole:
        described = [each for each in profile.about("aside") if each.is_whole and each.heading.says("failure")]
        yield from (Tally([each], _described(each)) for each in described[:2])
    if profile.kind and not whole:
        yield from (
            Tally([each], holding({Rule.ROW_NUMBERS_AS_COUNTS: each.is_numbering}))
            for each in profile.numbers[:MOST_TRIED]
        )


def _described(column: SourceColumn) -> list[Evidence]:
    question = f"By its heading, {column.name} holds no count of the failures found, and no other column does."
    return holding(
        {Rule.DERIVED_OR_PLANNED: column.heading.says("derived", "planned")}, f"{question} Should it be used?"
    )


def _heading_says(column: SourceColumn, profile: TableProfile) -> list[Evidence]:
    said, subject = column.heading, column.subject
    is_vague, has_zeros = subject in ("amount", "total"), bool((column.values == 0).any())
    is_beside_times = is_vague and bool(profile.about("gap", "failure time"))
    is_all_above_one = is_beside_times and (column.values > 1).all()
    return holding(
        {
            Rule.HEADED_AS_COUNT: subject == "count",
            Rule.HEADED_AS_AMOUNT: is_vague or subject == "cumulative",
            Rule.HEADED_AS_NEW: is_vague and said.says("found"),
            Rule.PIVOT_COUNT: said.says("pivot"),
            Rule.ONE_SEVERITY: is_vague and said.says("level") and not said.says("failure", "found"),
            Rule.STRANGE_COUNT: is_vague and (said.is_strange or said.says("effort")),
            Rule.STRANGE_BESIDE_TIMES: is_beside_times and said.is_strange,
            Rule.NO_ZEROS_BESIDE_TIMES: is_all_above_one,
            Rule.SINGULAR_BESIDE_TIMES: is_all_above_one and said.says("one_failure"),
            Rule.ZEROS_WITH_KEYS: is_vague and has_zeros and profile.has_keys,
            Rule.ROW_NUMBERS_AS_COUNTS: column.is_numbering and subject != "cumulative" and len(profile.numbers) > 1,
            Rule.SPARSE_COUNTS: column.share_filled < MOSTLY_FILLED and subject == "unknown",
        }
    )


def _sums(columns: list[SourceColumn], profile: TableProfile) -> Iterator[Tally]:
    """A column for each severity or module, with their total or without."""
    parts = [each for each in columns if each.subject in ("amount", "unknown")]
    for total in columns:
        others = [each for each in parts if each is not total]
        runs = [others[start:stop] for start, stop in combinations(range(len(others) + 1), 2) if stop - start > 1]
        for run in sorted(runs, key=len, reverse=True):
            if _are_alike(run) and _add_up_to(run, total):
                is_named = total.subject != "unknown" or any(each.subject != "unknown" for each in run)
                yield Tally(run, holding({Rule.PARTS_WITH_TOTAL: is_named}), [total])
                return
    levels = [each for each in columns if each.heading.says("level")]
    if len(levels) > 1:
        yield Tally(levels, [Evidence(Rule.SEVERITY_COLUMNS)])
    if len(parts) > max(1, len(levels)) and _are_alike(parts) and not balanced_columns(profile):
        if any(accumulates(each, other) for each, other in permutations(parts[:MOST_TRIED], 2)):
            return
        question = f"Should {parts[0].name} and the other columns of whole numbers be added up?"
        is_named = all(each.subject == "amount" for each in parts)
        of_failures = Rule.PARTS_WITH_OWN_NAMES if parts[0].heading.is_strange else Rule.PARTS_OF_FAILURES
        rule = Rule.PARTS_WITH_SEVERITIES if levels else of_failures if is_named else Rule.UNNAMED_PARTS
        if all(each.heading.text and not each.order.rises for each in parts) or is_named:
            yield Tally(parts, [Evidence(rule, question)])


def _by_state(profile: TableProfile) -> Iterator[Tally]:
    """How many were in each state on each day. Those closed pile up, and all together are the failures so far."""
    states = [each for each in profile.about("amount", "open", "closed") if each.is_whole]
    closed = [
        each for each in states if each.subject == "closed" and not each.order.slips and len(each.order.steps) > 2
    ]
    if not (closed and profile.about("open")) or profile.about("total", "cumulative", "count"):
        return
    tally = Tally(states, [])
    outnumber = all(np.nansum(each.values) < np.nanmax(closed[0].values) for each in profile.about("amount"))
    if outnumber and (np.diff(tally.values[:: closed[0].order.direction]) >= 0).all():
        question = "Do the columns say how many reports were in each state, so that their sum is the failures so far?"
        yield Tally(states, [Evidence(Rule.STATES_WITH_NEW if profile.about("amount") else Rule.STATES, question)])


def _are_alike(parts: list[SourceColumn]) -> bool:
    """Whether all are headed as failures, or none is. "Failed" and "Untested" may add up to a total too."""
    return len({each.heading.says("failure") for each in parts}) == 1


def _add_up_to(parts: list[SourceColumn], total: SourceColumn) -> bool:
    known = ~np.isnan(total.values)
    sums = np.nansum([each.values for each in parts], axis=0)
    return int(known.sum()) > 2 and bool(np.mean(sums[known] == total.values[known]) >= LEAST_AGREEMENT and sums.any())


def balanced_columns(profile: TableProfile) -> list[SourceColumn]:
    """Found, closed and open, if three columns keep those books: whatever they are called, that tells them apart."""
    columns = [each for each in profile.about("amount", "total", "unknown", "closed", "open") if not each.is_numbering]
    for found, closed, still in permutations(columns[:6], 3):
        if found.subject in ("closed", "open") or closed.subject in ("amount", "open"):
            continue
        off = np.diff(still.values) - (found.values - closed.values)[1:]
        if (
            np.sum(off == 0) > 3
            and not np.nan_to_num(off).any()
            and still.order.steps.any()
            and np.nansum(closed.values)
        ):
            return [found, closed, still]
    return []
