from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from team_examples import COLUMNS, NO_BLOCKERS, tracked_release, weekly_export

from srgm_core.analysis.blocking import BlockingChanges, blocking_changes, blocking_ids


def release(*arguments, criteria=NO_BLOCKERS, **keywords):
    return tracked_release(weekly_export(*arguments, **keywords), criteria=criteria).analysis


def test_each_way_to_begin_or_cease_to_block_is_told_apart():
    before = release(9, still_open=[1, 2, 3, 4, 5], blockers=[1, 2, 3, 4, 6])
    after = release(12, still_open=[1, 3, 5, 6, 10, 11], blockers=[1, 2, 5, 6, 10, 12], gone=[4])
    assert blocking_changes(before, after).lines() == [
        "New and blocking: APP-10.",
        "Reopened and blocking: APP-6.",
        "Open before, and blocking now: APP-5.",
        "Closed: APP-2.",
        "Still open, but no longer blocking: APP-3.",
        "No longer in the data: APP-4.",
    ]
    assert blocking_changes(before, before).lines() == ["The same reports block the release."]
    assert blocking_changes(release(9), release(12)) is None


def test_only_criteria_that_are_not_met_block_and_a_report_counts_once():
    def limited(most):
        return release(9, still_open=[2, 3], criteria=[*NO_BLOCKERS, {"most": most, "measure": "open"}])

    assert (blocking_ids(limited(2)), sorted(blocking_ids(limited(1)))) == (("APP-3",), ["APP-2", "APP-3"])


def test_reports_that_cannot_be_counted_are_not_said_to_have_stopped_blocking():
    for missing in ("Issue key", "Resolved", "Priority"):
        after = release(12, still_open=[3], columns=[name for name in COLUMNS if name != missing])
        assert (blocking_ids(after), blocking_changes(release(9, still_open=[3]), after)) == (None, None)


def test_a_long_line_is_cut_short():
    assert BlockingChanges(closed=("A", "B", "C", "D")).lines(2) == ["Closed: A, B and 2 more."]


SOME = st.sets(st.integers(2, 9))


@settings(max_examples=10, phases=[Phase.generate])
@given(SOME, SOME, SOME, SOME)
def test_the_changes_lead_from_the_old_blockers_to_the_new(was_open, were_blockers, is_open, blockers):
    before = release(8, was_open | {1}, were_blockers | {1}, gone=[2])
    changes = blocking_changes(before, release(10, is_open | {1}, blockers | {1}, gone=[3]))
    old, new = ({f"APP-{n}" for n in each} for each in (was_open & were_blockers - {2, 9}, is_open & blockers - {3}))
    assert sorted(changes.new + changes.reopened + changes.raised) == sorted(new - old)
    assert sorted(changes.closed + changes.lowered + changes.gone) == sorted(old - new)
    assert BlockingChanges.from_record(changes.record()) == changes
