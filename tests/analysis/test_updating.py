import json

import pytest
from exports import as_csv, jira_rows
from team_examples import COLUMNS, weekly_export
from workbooks import xlsx

import srgm_core as srgm
from srgm_core.analysis.trimming import trimmed
from srgm_core.analysis.updating import carried, continues, news, updated
from srgm_core.common.cache import fingerprint
from srgm_core.reading import read_content
from srgm_core.reading.formats import bundle, open_book

ROWS = jira_rows(60, custom=30)
OLD, NEW = as_csv(ROWS[:45]), as_csv([row[::-1] for row in [ROWS[0], *ROWS[:0:-1]]], ";")


def bugs(rows, priorities=("Critical", "Major", "Minor")):
    return [row for row in rows if row[3] == "Bug" and row[5] in priorities]


@pytest.fixture(params=["whole", "trimmed"])
def update(request):
    """What was saved may be the whole file or only its columns in use."""

    def run(old, reading, new):
        if request.param == "trimmed":
            old, reading = (cut := trimmed(old, reading)).content, cut.reading
        return updated(old, reading, new)

    return run


def test_a_filter_follows_its_heading_through_another_order_and_dialect(update):
    result = update(OLD, {"keep": {"F": ["Critical", "Minor"]}, "period": "week"}, NEW)
    assert (result.data.n_failures, result.data.unit) == (len(bugs(ROWS, ("Critical", "Minor"))), "weeks")


def test_a_filter_that_kept_every_row_says_what_it_now_leaves_out(update):
    result = update(OLD, {"keep": {"D": ["Bug", "Story"]}}, as_csv([*ROWS, [*ROWS[1][:3], "Incident", *ROWS[1][4:]]]))
    assert result.remarks == ("Your filter on column D (Issue Type) leaves out “Incident”.",)


def test_a_chosen_column_is_kept_though_the_reader_would_take_another(update):
    old, new = b"Week,Bugs found,Crashes seen\n1,9,2\n2,7,1\n", b"Crashes seen,Week,Bugs found\n2,1,9\n1,2,7\n4,3,5\n"
    assert update(old, {"columns": {"A": "time", "C": "count"}}, new).data.counts.tolist() == [2, 1, 4]


@pytest.mark.parametrize(("sheet", "failures"), [("R2", 7), ("R1/R2", 23)])
def test_the_same_sheets_are_read(update, sheet, failures):
    first, second = [["Week", "Bugs found"], [1, 9], [2, 4], [3, 3]], [["Week", "Bugs found"], [1, 4], [2, 2]]
    old, new = xlsx({"R1": first, "R2": second}), xlsx({"R1": first, "R2": [*second, [3, 1]]})
    assert update(old, {"sheet": sheet}, new).data.n_failures == failures


@pytest.mark.parametrize("missing", ["Resolved", "Priority", "Issue key"])
def test_a_column_that_first_appears_is_read_as_in_a_fresh_file(update, missing):
    old, new = weekly_export(9, columns=[name for name in COLUMNS if name != missing]), weekly_export(12, [6])
    result = update(old, {}, new)
    assert fingerprint(result.data.reports) == fingerprint(read_content(new, {}).reports)
    assert result.remarks == (f"Now also read: column “{missing}”.",)


def test_a_column_that_was_empty_is_read_once_it_is_filled(update):
    result = update(weekly_export(9, still_open=range(10)), {}, weekly_export(12, [6]))
    assert result.data.reports.ids[result.data.reports.is_open].tolist() == ["APP-6"]


def test_a_column_that_the_user_turned_down_stays_unused(update):
    columns = {"A": "id", "B": "date", "C": "ignore", "D": "label", "E": "ignore"}
    reports = update(weekly_export(9, [3]), {"columns": columns}, weekly_export(12, [6])).data.reports
    assert (reports.closed, list(reports.labels)) == (None, ["Priority"])


def test_effort_that_first_appears_is_read_unless_the_columns_were_chosen():
    old, new = b"Week,Bugs found\n1,9\n2,7\n3,8\n", b"Week,Bugs found,Test hours\n1,9,40\n2,7,32\n3,8,45\n4,2,9\n"
    assert list(updated(old, {}, new).data.effort) == ["Test hours"]
    assert not updated(old, {"columns": {"A": "time", "B": "count"}}, new).data.effort


def test_another_projects_export_does_not_continue_this_one():
    old, new = (read_content(each, {}) for each in (weekly_export(9), weekly_export(30, gone=[1, 2])))
    assert (continues(old, new), continues(new, old), continues(old, read_content(OLD, {}))) == (True, False, False)
    counts = [srgm.FailureData.from_counts(range(1, len(each) + 1), each) for each in ([5, 3, 1], [5, 3, 2, 2], [9, 3])]
    assert [continues(counts[0], each) for each in counts] == [True, True, False]


def test_corrections_follow_their_reports(update):
    result = update(OLD, {"skip_rows": [3], "cells": {"H5": "04/Jan/26 9:00 AM"}}, NEW)
    assert result.data.n_failures == 59
    assert str(result.data.calendar.date(result.data.times[0])) == "2026-01-04T09:00:00"
    assert result.reading["skip_rows"] == [len(ROWS) - 1]


def test_a_correction_is_dropped_where_the_tracker_has_changed_the_cell():
    new = [[*row[:7], "06/Jan/26 1:00 PM", *row[8:]] if at == 4 else row for at, row in enumerate(ROWS)]
    result = updated(OLD, {"cells": {"H5": "04/Jan/26 9:00 AM"}}, as_csv(new))
    assert "cells" not in result.reading
    assert "1 correction" in result.remarks[0]


@pytest.mark.parametrize(("column", "reading"), [(7, {}), (5, {"keep": {"F": ["Major"]}})])
def test_a_missing_column_is_named(update, column, reading):
    with pytest.raises(srgm.DataError, match=f"no column “{ROWS[0][column]}”"):
        update(OLD, reading, as_csv([row[:column] + row[column + 1 :] for row in ROWS]))


def test_a_last_day_is_cleared_only_if_it_was_the_old_exports_end():
    last = str(read_content(OLD, {}).calendar.date(read_content(OLD, {}).times[-1]))[:10]
    assert updated(OLD, {"end_date": last}, NEW).data.n_failures == 60
    assert updated(OLD, {"end_date": "2026-01-15"}, NEW).reading["end_date"] == "2026-01-15"


def test_the_news_counts_new_and_missing_failures():
    old = read_content(OLD, {})
    assert news(old, read_content(NEW, {})).startswith("20 new reports: 60 in all, to ")
    assert news(old, old).startswith("No new reports: 40 in all")
    assert news(old, read_content(as_csv(ROWS[:1] + ROWS[6:]), {})).endswith("5 earlier reports.")
    counts = [srgm.FailureData.from_counts(range(1, len(each) + 1), each) for each in ([5, 3], [5, 4, 2])]
    assert news(*counts) == "3 new failures: 11 in all, in 3 time units."


def test_settings_stay_but_for_an_end_that_has_passed_and_a_subset_that_has_moved():
    old, longer, other = (srgm.FailureData.from_gaps(gaps) for gaps in ([1, 2, 3], [1, 2, 3, 9], [2, 1, 3]))
    settings = {"mttf": 5, "end": 10, "first": 2, "last": 3}
    assert carried(settings, old, longer)[0] == {"mttf": 5, "first": 2}
    assert carried(settings, old, other)[0] == {"mttf": 5, "end": 10}


def test_a_trimmed_export_carries_no_titles_reporters_or_other_rows():
    reading = {"keep": {"F": ["Major"]}, "start_date": "2026-01-08"}
    cut, data = trimmed(as_csv(ROWS), reading), read_content(as_csv(ROWS), reading)
    assert not any(word in cut.content for word in (b"Secret", b"user", b"Log:", b"Story", b"Minor"))
    assert len(open_book(cut.content).grid().rows) == 1 + data.n_failures
    assert read_content(cut.content, cut.reading).times.tolist() == data.times.tolist()
    assert f"{data.n_failures} of its 66 rows" in cut.about


@pytest.mark.parametrize(
    ("content", "reading"),
    [
        (b"Secret project\nTime unit: hours\nFN,IF,Note\n1,3,Secret\n2,9,\n3,4,", {}),
        (b"Key,Created,Due,Title\nA,01/02/2026,20/02/2026,Secret\nB,03/02/2026,21/02/2026,Secret", {}),
        (b"IF;Note\n1,25;a\n2,5;Secret\n12;a\n7;a", {"keep": {"B": ["a"]}}),
        (b"Week,1,2,3,4\nBugs found,9,5,6,2", {}),
        (b"FN,IF\n1,3\n2,x\n3,4", {"cells": {"B3": "5"}, "append": "4,8"}),
        (xlsx({"Secret": [["Secret"]], "Log": [["TBF", "Note"], [1.234, "Secret"], [20], [0.1 + 0.2]]}), {}),
        (
            json.dumps(
                [{"number": day, "title": "Secret", "created_at": f"2026-03-1{day}T10:00:00Z"} for day in range(5)]
            ).encode(),
            {},
        ),
        (bundle([("one.csv", as_csv(ROWS[:30])), ("two.csv", as_csv(ROWS[:1] + ROWS[25:]))]), {}),
    ],
    ids=["unit above", "day order", "decimal", "rows", "edited", "workbook", "json", "joined"],
)
def test_what_the_rest_of_the_file_settled_stays_settled(content, reading):
    cut = trimmed(content, reading)
    before, after = read_content(content, reading), read_content(cut.content, cut.reading)
    assert (after.times.tolist(), after.unit, after.calendar) == (before.times.tolist(), before.unit, before.calendar)
    assert "Secret" not in str(open_book(cut.content).grid().rows)


def test_trimming_answers_no_question():
    cut = trimmed(b"Week,Failures,Note\n1,2,Secret\n2,5,\n3,9,\n4,11,", {})
    with pytest.raises(srgm.DataError) as asked:
        read_content(cut.content, cut.reading)
    assert len(asked.value.readings) == 2
