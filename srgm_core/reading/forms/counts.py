"""Counts by period: one row for each week, sprint, session or date, with what was found in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from ...arrays import Array
from ..columns import Column
from .axes import Axis, axes
from .candidate import CERTAIN, HINT, NAMED, SIGN, STRONG, SURE, Candidate, Evidence, given
from .survey import COUNTED, Survey

_HEADING_SAYS = {"count": CERTAIN, "cumulative": NAMED, "amount": NAMED, "total": NAMED, "unknown": 0}
_MOST_TRIED = 8
# Fewer counts than this may rise by chance, even under SFRAT's heading for counts.
_LEAST_RISE = 8


@dataclass(frozen=True)
class Tally:
    """Columns whose sum is the failures found."""

    columns: Sequence[Column]
    evidence: Sequence[Evidence]
    explained: Sequence[Column] = ()

    @property
    def values(self) -> Array:
        stacked = np.array([each.values for each in self.columns])
        return np.asarray(np.nansum(stacked, axis=0)[~np.isnan(stacked).all(axis=0)])


def counts_by_period(survey: Survey) -> Iterator[Candidate]:
    if survey.is_tracker and survey.kind not in ("counts", "cumulative"):
        return
    for tally in _tallies(survey):
        first = tally.columns[0]
        running = _running_total(tally, survey)
        for axis in axes(survey, [*tally.columns, *tally.explained, *running]):
            others = survey.labels | _fixes(tally, survey) | _covariates(tally, axis, survey) | dict(axis.roles)
            evidence = [*tally.evidence, axis.evidence]
            as_counts, as_totals = _shape_says(tally, axis)
            both = dict.fromkeys(running if survey.kind is None else [], "cumulative")
            counts = others | both | dict.fromkeys(tally.columns, "count")
            explained = [*tally.explained, *running]
            yield Candidate("counts", first, counts, [as_counts, *evidence, given(both, NAMED)], explained)
            if as_totals:
                totals = others | dict.fromkeys(tally.columns, "cumulative")
                yield Candidate("cumulative", first, totals, [as_totals, *evidence], explained)


def _tallies(survey: Survey) -> Iterator[Tally]:
    whole = [each for each in survey.about(*COUNTED, "unknown") if each.is_whole or each.subject != "unknown"]
    if survey.about("gap", "failure time"):
        tell_more = [each for each in whole if not (each.is_numbering or np.all(each.values == 1))]
        whole = tell_more or (whole if survey.kind else [])
    whole = [each for each in whole if each is not survey.event]
    failed_tests = [each for each in whole if each.heading.says("failed")]
    if any(each.subject != "unknown" and each not in failed_tests for each in whole):
        whole = [each for each in whole if each not in failed_tests]
    yield from _sums([each for each in whole if not each.is_numbering], survey)
    yield from _by_state(survey)
    balanced = _balanced(survey)
    for column in sorted(whole, key=lambda each: each.subject == "unknown")[:_MOST_TRIED]:
        is_found = balanced[:1] == [column]
        yield Tally(
            [column], [*_heading_says(column, survey), given(is_found, STRONG)], balanced[1:] if is_found else ()
        )
    if not any(each.subject != "unknown" for each in whole):
        for column in [each for each in survey.about("open") + survey.about("closed") if each.is_whole][:2]:
            question = f"No column says how many failures were found, only how many were {column.subject}."
            yield Tally([column], [Evidence(-SIGN, f"{question} Should {column.name} be used?")])
    if survey.kind and not whole:
        yield from (Tally([each], [given(each.is_numbering, -SURE)]) for each in survey.numbers[:_MOST_TRIED])


def _heading_says(column: Column, survey: Survey) -> list[Evidence]:
    said, is_vague = column.heading, column.subject in ("amount", "total")
    is_beside_times = bool(survey.about("gap", "failure time"))
    is_one = said.says("one_failure")
    has_zeros = bool((column.values == 0).any())
    return [
        Evidence(_HEADING_SAYS[column.subject]),
        given(is_vague and said.says("found"), HINT),
        given(is_vague and (said.is_strange or said.says("effort")), -HINT),
        # In a log of failures, "Error source" says something about the one failure of its row.
        given(is_vague and is_beside_times and said.is_strange, -SURE),
        given(is_vague and is_beside_times and not has_zeros and (column.values > 1).all(), -STRONG - HINT * is_one),
        given(is_vague and has_zeros and survey.has_keys, SIGN),
        given(column.is_numbering and column.subject != "cumulative" and len(survey.numbers) > 1, -SURE),
        given(column.share_filled < 0.5 and column.subject == "unknown", -SIGN),
    ]


def _sums(columns: list[Column], survey: Survey) -> Iterator[Tally]:
    """A column for each severity or module, with their total or without."""
    parts = [each for each in columns if each.subject in ("amount", "unknown")]
    for total in columns:
        others = [each for each in parts if each is not total]
        runs = [others[start:stop] for start, stop in combinations(range(len(others) + 1), 2) if stop - start > 1]
        for run in sorted(runs, key=len, reverse=True):
            if _are_alike(run) and _add_up_to(run, total):
                is_named = total.subject != "unknown" or any(each.subject != "unknown" for each in run)
                yield Tally(run, [Evidence(NAMED + STRONG if is_named else 0)], [total])
                return
    levels = [each for each in columns if each.heading.says("level")]
    if len(levels) > 1:
        yield Tally(levels, [Evidence(NAMED + HINT)])
    if len(parts) > max(1, len(levels)) and _are_alike(parts) and not _balanced(survey):
        if any(each.accumulates(other) for each, other in permutations(parts[:_MOST_TRIED], 2)):
            return
        question = f"Should {parts[0].name} and the other columns of whole numbers be added up?"
        is_named = all(each.subject == "amount" for each in parts)
        weight = SURE if levels else SIGN - (not parts[0].heading.is_strange) if is_named else 0
        if all(each.heading.text and not each.rises for each in parts) or is_named:
            yield Tally(parts, [Evidence(weight, question)])


def _by_state(survey: Survey) -> Iterator[Tally]:
    """How many were in each state on each day. Those closed pile up, and all together are the failures so far."""
    states = [each for each in survey.about("amount", "open", "closed") if each.is_whole]
    closed = [each for each in states if each.subject == "closed" and not each.slips and len(each.steps) > 2]
    if not (closed and survey.about("open")) or survey.about("total", "cumulative", "count"):
        return
    tally = Tally(states, [])
    outnumber = all(np.nansum(each.values) < np.nanmax(closed[0].values) for each in survey.about("amount"))
    if outnumber and (np.diff(tally.values[:: closed[0].direction]) >= 0).all():
        question = "Do the columns say how many reports were in each state, so that their sum is the failures so far?"
        yield Tally(states, [Evidence(NAMED + HINT if survey.about("amount") else HINT, question)])


def _are_alike(parts: list[Column]) -> bool:
    """ "Failed" and "Untested" may add up to a total too."""
    return len({each.heading.says("failure") for each in parts}) == 1


def _add_up_to(parts: list[Column], total: Column) -> bool:
    known = ~np.isnan(total.values)
    sums = np.nansum([each.values for each in parts], axis=0)
    return int(known.sum()) > 2 and bool(np.mean(sums[known] == total.values[known]) >= 0.85 and sums.any())


def _balanced(survey: Survey) -> list[Column]:
    """Found, closed and open, if three columns keep those books: whatever they are called, that tells them apart."""
    columns = [each for each in survey.about("amount", "total", "unknown", "closed", "open") if not each.is_numbering]
    for found, closed, still in permutations(columns[:6], 3):
        if found.subject in ("closed", "open") or closed.subject in ("amount", "open"):
            continue
        off = np.diff(still.values) - (found.values - closed.values)[1:]
        if np.sum(off == 0) > 3 and not np.nan_to_num(off).any() and still.steps.any() and np.nansum(closed.values):
            return [found, closed, still]
    return []


def _running_total(tally: Tally, survey: Survey) -> list[Column]:
    """The column that adds the counts up. Where it is only said to, and doesn't, that is asked about later."""
    first = tally.columns[0]
    if len(tally.columns) > 1 or first.subject not in ("count", "amount", "total"):
        return []
    totals = [each for each in survey.about("cumulative") if not each.is_numbering or each.accumulates(first)]
    agreeing = [each for each in totals if each.accumulates(first)]
    if agreeing:
        return [each for each in agreeing[:1] if np.nanmax(each.values) == np.nansum(first.values)]
    is_only = len(survey.about("count", "amount")) == 1 or first.subject == "count"
    return totals[:1] if is_only and not any(map(totals[0].accumulates, survey.numbers) if totals else ()) else []


def _shape_says(tally: Tally, axis: Axis) -> tuple[Evidence, Evidence | None]:
    """For counts, and for running totals unless they can't be."""
    first = tally.columns[0]
    subject = "cumulative" if first.heading.says("cumulative") else first.subject
    steps = np.diff(tally.values[:: axis.direction])
    falls = int((steps < 0).sum())
    rises = not falls and steps.any() and len(steps) >= (_LEAST_RISE if subject == "count" else 3) - 1
    has_slipped = 0 < falls <= 0.1 * len(steps) and (steps > 0).mean() > 0.5
    if subject == "cumulative":
        if falls <= max(1, 0.1 * len(steps)):
            return Evidence(-NAMED), Evidence(STRONG)
        return Evidence(-SURE, f"The values in {first.name} often fall. Are they each period's own?"), Evidence(-NAMED)
    if subject == "total" and (rises or has_slipped or (len(steps) and not falls)):
        return Evidence(0), Evidence(STRONG)
    question = f"The values in {first.name} {'never' if rises else 'hardly ever'} fall. Are they a running total?"
    if rises or (has_slipped and subject != "count"):
        return Evidence(-HINT * (subject == "unknown"), question), Evidence(HINT, question)
    is_small = subject == "unknown" and (np.median(tally.values) <= 8 or axis.evidence.weight > 0)
    return given(is_small, HINT), Evidence(-CERTAIN)


def _fixes(tally: Tally, survey: Survey) -> dict[Column, str]:
    closed = [each for each in survey.about("closed") if each.is_whole and each not in tally.columns]
    closed = [each for each in closed if not any(map(each.accumulates, closed))]
    if (balanced := _balanced(survey))[:1] == tally.columns[:1]:
        return {balanced[1]: "closed"}
    by_level = all(each.heading.says("level") for each in closed)
    return dict.fromkeys(closed if by_level else closed[:1], "closed")


def _covariates(tally: Tally, axis: Axis, survey: Survey) -> dict[Column, str]:
    """C-SFRAT's files have T and FC, then a column of any name for each kind of effort."""
    if [each.heading.words for each in survey.columns[:2]] != ["t", "fc"] or tally.columns[0].index != 1:
        return {}
    unknown = [each for each in survey.about("unknown") if each.heading.text and each.share_filled == 1]
    return {each: "effort" for each in unknown if not each.accumulates(tally.columns[0]) and not each.is_numbering}
