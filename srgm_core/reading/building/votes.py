"""Decides which reports are open, for each group of rows with the same status, resolution and kind of closing date.

1. A status, a category, a flag or a retest that says open makes the group open, whatever stands beside it.
2. Otherwise one that says closed makes it closed, or unsure if the resolution says "reopened". "Verified" is unsure
   without the resolution that other closed reports have: some trackers verify a fault before it is fixed.
3. Otherwise the resolution and the closing date vote. If they disagree, or if neither votes, the group is unsure.
4. A group is also unsure if its status is unknown, and too many other rows with that status came out otherwise.
   So is an unknown status beside blanks, in a file that seldom fills them on closing.
5. So is an unknown status that closes far fewer reports than another status does. It may be a word for "Reopened",
   whose reports have kept their resolutions and their dates.

An unknown resolution borrows its meaning from the rows that have it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.reading.detect.rules import LEAST_ACCORD, LEAST_OF_USUAL_CLOSING
from srgm_core.reading.detect.workflow import State, Workflow, says_reopened, state_named, vote_of
from srgm_core.reading.table.columns import alike_rows
from srgm_core.reading.vocabulary import meanings, plain

NO_VOTE = -1


class _Group(NamedTuple):
    """Rows that are alike. `named` is what their status, category and flags say, and `dated` what their date says."""

    status: str
    named: State | None
    resolution: str | None
    dated: State | None


def row_states(workflow: Workflow, dated: Ints) -> Ints:
    """Each row's `State`. `dated` is its closing date's vote: closed with one, open without, or `NO_VOTE`."""
    firsts, places = alike_rows(dated, *(each.codes for each in workflow.columns))
    groups = [_group_of(workflow, row, int(dated[row])) for row in firsts.tolist()]
    sizes = Counter[_Group]()
    for group, size in zip(groups, np.bincount(places).tolist(), strict=True):
        sizes[group] += size
    resolutions = _resolution_votes(sizes)
    states = {group: _decided(group, resolutions.get(group.resolution)) for group in sizes}
    if _are_closings_recorded(sizes, resolutions):
        states |= {group: State.UNSURE for group in sizes if _is_only_verified(group, states[group])}
    else:
        states |= {group: State.UNSURE for group in sizes if _is_only_blank(group)}
    shares = _closed_shares(sizes, lambda group: group.status, states.__getitem__)
    states = {group: _in_accord(group, state, shares.get(group.status, 0)) for group, state in states.items()}
    states |= dict.fromkeys(_rarely_closing(sizes, states), State.UNSURE)
    return np.array([states[group] for group in groups], dtype=np.int64)[places]


def _group_of(workflow: Workflow, row: int, dated: int) -> _Group:
    votes = {vote_of(each, each.texts[row]) for each in (workflow.status, *workflow.further) if each}
    votes |= {vote_of(each, each.texts[row]) for each in workflow.objectors} & {State.OPEN}
    status = plain(workflow.status.texts[row]) if workflow.status else ""
    results = [each.texts[row] for each in workflow.retests if plain(each.texts[row])]
    # Only the last retest counts, and a rejected report has no fix that could fail one.
    if results and "discarded" not in meanings(status):
        votes |= {state_named(results[-1])} & {State.OPEN}
    return _Group(
        status=status,
        named=max((vote for vote in votes if vote is not None), default=None),
        resolution=workflow.resolution.texts[row] if workflow.resolution else None,
        dated=None if dated == NO_VOTE else State(dated),
    )


def _decided(group: _Group, by_resolution: State | None) -> State:
    if group.named is State.CLOSED and says_reopened(group.resolution or ""):
        return State.UNSURE
    if group.named is not None:
        return group.named
    # Where no status stands beside it, "Fixed" needs no date.
    if not group.status and state_named(group.resolution or "") is State.CLOSED:
        return State.CLOSED
    votes = {vote for vote in (by_resolution, group.dated) if vote is not None}
    return votes.pop() if len(votes) == 1 else State.UNSURE


def _are_closings_recorded(sizes: Mapping[_Group, int], resolutions: Mapping[str | None, State | None]) -> bool:
    """Whether closing a report sets its resolution or its date, so that a blank there means something."""
    recorded = {group for group in sizes if State.CLOSED in (group.dated, resolutions.get(group.resolution))}
    unrecorded = (group for group in sizes if group.named is State.CLOSED and group not in recorded)
    return sum(sizes[group] for group in recorded) > sum(sizes[group] for group in unrecorded)


def _is_only_blank(group: _Group) -> bool:
    return bool(group.status) and group.named is None and not plain(group.resolution or "")


def _is_only_verified(group: _Group, state: State) -> bool:
    lacks_resolution = group.resolution is not None and not plain(group.resolution)
    return group.status == "verified" and state is State.CLOSED and lacks_resolution and group.dated is not State.CLOSED


def _in_accord(group: _Group, state: State, closed_share: float) -> State:
    if group.named is not None or not group.status:
        return state
    is_outvoted = closed_share < LEAST_ACCORD if state is State.CLOSED else closed_share > 1 - LEAST_ACCORD
    return State.UNSURE if is_outvoted else state


def _rarely_closing(sizes: Mapping[_Group, int], states: Mapping[_Group, State]) -> list[_Group]:
    """The closed groups whose status is unknown, and much rarer among closed reports than the usual one."""
    closed = [group for group in sizes if group.status and states[group] is State.CLOSED]
    by_status = Counter[str]()
    for group in closed:
        by_status[group.status] += sizes[group]
    least = LEAST_OF_USUAL_CLOSING * max(by_status.values(), default=0)
    return [group for group in closed if group.named is None and by_status[group.status] < least]


def _resolution_votes(sizes: Mapping[_Group, int]) -> dict[str | None, State | None]:
    shares = _closed_shares(
        sizes, lambda group: group.resolution, lambda group: group.dated if group.named is None else group.named
    )
    blank, filled = ({g.status for g in sizes if bool(plain(g.resolution or "")) is wanted} for wanted in (False, True))
    # Some statuses never have a resolution and the others always do, so to have one is to be resolved.
    is_set_on_closing = bool(blank and filled) and blank.isdisjoint(filled)
    votes: dict[str | None, State | None] = {}
    for value in {group.resolution for group in sizes if group.resolution is not None}:
        if not plain(value) or "unresolved" in meanings(value):
            votes[value] = State.OPEN
        elif (named := state_named(value)) is not None:
            votes[value] = named
        elif value in shares:
            votes[value] = State.CLOSED if shares[value] >= LEAST_ACCORD else None if shares[value] else State.OPEN
        elif is_set_on_closing:
            votes[value] = State.CLOSED
    return votes


def _closed_shares(
    sizes: Mapping[_Group, int], value_of: Callable[[_Group], str | None], vote: Callable[[_Group], State | None]
) -> dict[str | None, float]:
    """For each value, the share that is closed among its rows that have a vote."""
    tallies: dict[str | None, Counter[bool]] = defaultdict(Counter)
    for group, size in sizes.items():
        if (state := vote(group)) is not None:
            tallies[value_of(group)][state is State.CLOSED] += size
    return {value: tally[True] / tally.total() for value, tally in tallies.items()}
