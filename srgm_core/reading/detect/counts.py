"""Counts by period: one row for each week, sprint, session or date, with what was found in it."""

from collections.abc import Iterator

import numpy as np

from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import accumulates

from .axes import TimeAxis, axes
from .candidate import Candidate, Evidence, holding, score_of
from .profile import TableProfile
from .rules import LEAST_RISING_AMOUNTS, LEAST_RISING_COUNTS, MOST_SLIPS, SMALL_COUNT, Rule
from .tallies import Tally, balanced_columns, tallies


def counts_by_period(profile: TableProfile) -> Iterator[Candidate]:
    if profile.is_tracker and profile.kind not in ("counts", "cumulative"):
        return
    for tally in tallies(profile):
        first = tally.columns[0]
        running = _running_total(tally, profile)
        for axis in axes(profile, [*tally.columns, *tally.explained, *running]):
            others = profile.labels | _fixes(tally, profile) | _covariates(tally, axis, profile) | dict(axis.roles)
            evidence = [*tally.evidence, *axis.evidence]
            as_counts, as_totals = _shape_says(tally, axis)
            both = dict.fromkeys(running if profile.kind is None else [], "cumulative")
            counts = others | both | dict.fromkeys(tally.columns, "count")
            explained = [*tally.explained, *running]
            as_counts += evidence + holding({Rule.RUNNING_TOTAL_BESIDE: both})
            yield Candidate("counts", first, counts, as_counts, explained)
            totals = others | dict.fromkeys(tally.columns, "cumulative")
            yield Candidate("cumulative", first, totals, [as_totals, *evidence], explained)


def _running_total(tally: Tally, profile: TableProfile) -> list[SourceColumn]:
    """The column that adds the counts up. Where it is only said to, and doesn't, that is asked about later."""
    first = tally.columns[0]
    if len(tally.columns) > 1 or first.subject not in ("count", "amount", "total"):
        return []
    totals = [each for each in profile.about("cumulative") if not each.is_numbering or accumulates(each, first)]
    agreeing = [each for each in totals if accumulates(each, first)]
    if agreeing:
        return [each for each in agreeing[:1] if np.nanmax(each.values) == np.nansum(first.values)]
    is_only = len(profile.about("count", "amount")) == 1 or first.subject == "count"
    return (
        totals[:1]
        if is_only and not any(accumulates(total, other) for total in totals[:1] for other in profile.numbers)
        else []
    )


def _shape_says(tally: Tally, axis: TimeAxis) -> tuple[list[Evidence], Evidence]:
    """Weigh how the values move: the evidence on counts, and that on a running total."""
    first = tally.columns[0]
    subject = "cumulative" if first.heading.says("cumulative") else first.subject
    steps = np.diff(tally.values[:: axis.direction])
    falls, least = int((steps < 0).sum()), LEAST_RISING_COUNTS if subject == "count" else LEAST_RISING_AMOUNTS
    rises = not falls and steps.any() and len(steps) + 1 >= least
    has_slipped = 0 < falls <= MOST_SLIPS * len(steps) and (steps > 0).mean() > 0.5
    if subject == "cumulative":
        not_counts = [Evidence(Rule.COUNTS_HEADED_AS_TOTAL)]
        if falls <= max(1, MOST_SLIPS * len(steps)):
            return not_counts, Evidence(Rule.HEADED_AS_TOTAL)
        if first.order.falls and not axis.roles:
            question = f"The values in {first.name} never rise. Is the newest row first?"
            return not_counts, Evidence(Rule.FALLING_TOTAL, question)
        question = f"The values in {first.name} often fall. Are they each period's own?"
        return [Evidence(Rule.COUNTS_OFTEN_FALL, question)], Evidence(Rule.TOTAL_OFTEN_FALLS)
    if subject == "total" and (has_slipped or (len(steps) and not falls)):
        return [], Evidence(Rule.HEADED_AS_TOTAL)
    question = f"The values in {first.name} {'never' if rises else 'hardly ever'} fall. Are they a running total?"
    if rises or (has_slipped and subject != "count"):
        rule = Rule.RISING_UNNAMED_COUNTS if subject == "unknown" else Rule.RISING_COUNTS
        return [Evidence(rule, question)], Evidence(Rule.NEVER_FALLS, question)
    is_likely = subject == "unknown" and (np.median(tally.values) <= SMALL_COUNT or score_of(axis.evidence) > 0)
    return holding({Rule.LOOKS_LIKE_COUNTS: is_likely}), Evidence(Rule.FALLS_AS_TOTAL)


def _fixes(tally: Tally, profile: TableProfile) -> dict[SourceColumn, str]:
    closed = [each for each in profile.about("closed") if each.is_whole and each not in tally.columns]
    closed = [each for each in closed if not any(accumulates(each, other) for other in closed)]
    if (balanced := balanced_columns(profile))[:1] == tally.columns[:1]:
        return {balanced[1]: "closed"}
    by_level = all(each.heading.says("level") for each in closed)
    return dict.fromkeys(closed if by_level else closed[:1], "closed")


def _covariates(tally: Tally, axis: TimeAxis, profile: TableProfile) -> dict[SourceColumn, str]:
    """C-SFRAT's files have T and FC, then a column of any name for each kind of effort."""
    if [each.heading.words for each in profile.columns[:2]] != ["t", "fc"] or tally.columns[0].index != 1:
        return {}
    unknown = [each for each in profile.about("unknown") if each.heading.text and each.share_filled == 1]
    return {each: "effort" for each in unknown if not accumulates(each, tally.columns[0]) and not each.is_numbering}
