"""Counts by period: one row for each week, sprint, session or date, with what was found in it."""

from collections.abc import Iterator

import numpy as np

from srgm_core.reading.table.columns import SourceColumn

from .axes import TimeAxis, axes
from .candidate import CERTAIN, HINT, NAMED, SIGN, STRONG, SURE, Candidate, Evidence, given
from .profile import TableProfile
from .tallies import Tally, balanced_columns, tallies

# Fewer counts than this may rise by chance, even under SFRAT's heading for counts.
_LEAST_RISE = 8


def counts_by_period(profile: TableProfile) -> Iterator[Candidate]:
    if profile.is_tracker and profile.kind not in ("counts", "cumulative"):
        return
    for tally in tallies(profile):
        first = tally.columns[0]
        running = _running_total(tally, profile)
        for axis in axes(profile, [*tally.columns, *tally.explained, *running]):
            others = profile.labels | _fixes(tally, profile) | _covariates(tally, axis, profile) | dict(axis.roles)
            evidence = [*tally.evidence, axis.evidence]
            as_counts, as_totals = _shape_says(tally, axis)
            both = dict.fromkeys(running if profile.kind is None else [], "cumulative")
            counts = others | both | dict.fromkeys(tally.columns, "count")
            explained = [*tally.explained, *running]
            yield Candidate("counts", first, counts, [as_counts, *evidence, given(both, NAMED)], explained)
            if as_totals:
                totals = others | dict.fromkeys(tally.columns, "cumulative")
                yield Candidate("cumulative", first, totals, [as_totals, *evidence], explained)


def _running_total(tally: Tally, profile: TableProfile) -> list[SourceColumn]:
    """The column that adds the counts up. Where it is only said to, and doesn't, that is asked about later."""
    first = tally.columns[0]
    if len(tally.columns) > 1 or first.subject not in ("count", "amount", "total"):
        return []
    totals = [each for each in profile.about("cumulative") if not each.is_numbering or each.accumulates(first)]
    agreeing = [each for each in totals if each.accumulates(first)]
    if agreeing:
        return [each for each in agreeing[:1] if np.nanmax(each.values) == np.nansum(first.values)]
    is_only = len(profile.about("count", "amount")) == 1 or first.subject == "count"
    return totals[:1] if is_only and not any(map(totals[0].accumulates, profile.numbers) if totals else ()) else []


def _shape_says(tally: Tally, axis: TimeAxis) -> tuple[Evidence, Evidence | None]:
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
        if first.falls and not axis.roles:
            return Evidence(-NAMED), Evidence(-SIGN, f"The values in {first.name} never rise. Is the newest row first?")
        return Evidence(-SURE, f"The values in {first.name} often fall. Are they each period's own?"), Evidence(-NAMED)
    if subject == "total" and (rises or has_slipped or (len(steps) and not falls)):
        return Evidence(0), Evidence(STRONG)
    question = f"The values in {first.name} {'never' if rises else 'hardly ever'} fall. Are they a running total?"
    if rises or (has_slipped and subject != "count"):
        return Evidence(-HINT * (subject == "unknown"), question), Evidence(HINT, question)
    is_small = subject == "unknown" and (np.median(tally.values) <= 8 or axis.evidence.weight > 0)
    return given(is_small, HINT), Evidence(-CERTAIN)


def _fixes(tally: Tally, profile: TableProfile) -> dict[SourceColumn, str]:
    closed = [each for each in profile.about("closed") if each.is_whole and each not in tally.columns]
    closed = [each for each in closed if not any(map(each.accumulates, closed))]
    if (balanced := balanced_columns(profile))[:1] == tally.columns[:1]:
        return {balanced[1]: "closed"}
    by_level = all(each.heading.says("level") for each in closed)
    return dict.fromkeys(closed if by_level else closed[:1], "closed")


def _covariates(tally: Tally, axis: TimeAxis, profile: TableProfile) -> dict[SourceColumn, str]:
    """C-SFRAT's files have T and FC, then a column of any name for each kind of effort."""
    if [each.heading.words for each in profile.columns[:2]] != ["t", "fc"] or tally.columns[0].index != 1:
        return {}
    unknown = [each for each in profile.about("unknown") if each.heading.text and each.share_filled == 1]
    return {each: "effort" for each in unknown if not each.accumulates(tally.columns[0]) and not each.is_numbering}
