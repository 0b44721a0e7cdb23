"""A doubt is put as a question, whose answers are whole readings."""

import pickle
import shlex
from argparse import ArgumentParser

import pytest
from reading.figures import DAYS, FOUND
from reading.writing import lines, numbered, workbook

import srgm_core as srgm
from srgm_core.command.reading_flags import add_reading_flags, flags_in_questions, reading_choices
from srgm_core.reading.choices import Reading
from srgm_core.reading.outcome import interpret

RISING = "Week,Failures\n1,2\n2,5\n3,9"
MISTYPED = lines("Key,Created", 'A-0,"Mar 1, 2027 12:00"', numbered('A-{n},"Mar {0}, 2026 12:00"', DAYS))


def asked(read, content, **choices):
    with pytest.raises(srgm.DataError) as raised:
        read(content, **choices)
    return raised.value


def test_each_reading_is_a_sentence_with_its_result(read):
    error = asked(read, RISING)
    assert error.readings == [{"kind": "cumulative"}, {"kind": "counts"}]
    assert "9 failures in 3 weeks, as cumulative counts" in str(error)
    assert "16 failures in 3 weeks, as counts per interval" in str(error)
    assert pickle.loads(pickle.dumps(error)).readings == error.readings


def test_a_reading_keeps_the_choices_made_and_settles_every_doubt(read):
    text = "Date,Bugs\n01/02/2026,2\n02/02/2026,5\n03/02/2026,9"
    readings = asked(read, text, date_unit="hours").readings
    assert readings[0] == {"date_unit": "hours", "kind": "cumulative", "day_first": True}
    assert [read(text, **each).n_failures for each in readings] == [9, 16, 9]


def test_a_reading_names_its_sheet(read):
    content = workbook(("Cover", [["Nothing here"]]), ("Log", [row.split(",") for row in RISING.split()]))
    assert asked(read, content).readings[0] == {"sheet": "Log", "kind": "cumulative"}


def test_a_refusal_has_no_readings(read):
    assert not asked(read, "FN,IF\n1,3\n2,soon\n3,4").readings


def test_the_page_gets_the_guess_marked_as_one():
    outcome = interpret(RISING.encode(), Reading())
    assert (outcome.data.n_failures, outcome.data.doubts) == (9, (outcome.question,))
    assert interpret(RISING.encode(), Reading(kind="cumulative")).data.doubts == ()


def test_a_far_date_is_left_out_mended_or_kept(read):
    results = [read(MISTYPED, **each) for each in asked(read, MISTYPED).readings]
    assert [(data.n_failures, data.end) for data in results] == [(8, 25.5), (9, 26.5), (9, 365)]


def test_a_wrong_year_within_a_long_test_shows_by_its_place(read):
    rows = [f"2025-{month:02}-{day:02}" for month in range(1, 13) for day in (3, 13, 23)]
    assert read(lines("Opened", *rows)).n_failures == 36
    rows[3] = "2026-02-03"
    assert "row 5" in str(asked(read, lines("Opened", *rows)))


def test_a_quiet_spell_is_no_far_date(read):
    days = ["01-05", "01-06", "01-09", "01-15", "01-27", "02-16", "03-20", "05-25"]
    assert read(lines("Opened", numbered("2026-{0}", days))).n_failures == 8


def test_a_far_date_among_counts(read):
    text = lines("Date,Bugs", numbered("2026-03-1{n},{0}", FOUND), "2062-03-19,1")
    assert read(text, **asked(read, text).readings[0]).end == 8


def test_blocks_side_by_side_are_named_as_the_cause(read):
    assert "blocks" in str(asked(read, "T,CFC,T,CFC\n1,4,4,20\n2,9,5,22\n3,15,6,23"))


def test_a_guess_that_fails_blames_no_cell(read):
    assert "Correct it" not in str(asked(read, "Part,Offset\nA,3.5\nB,-4\nC,2"))


@pytest.mark.parametrize(
    "content", [RISING, MISTYPED, "Date\n01/02/2026\n03/02/2026", "T,Client bugs,Server bugs\n1,3,9\n2,1,4\n3,2,1"]
)
def test_the_command_gives_flags_that_make_each_reading(read, content):
    with pytest.raises(srgm.DataError) as raised, flags_in_questions():
        read(content)
    add_reading_flags(parser := ArgumentParser())
    flags = [line for line in str(raised.value).splitlines() if line.lstrip().startswith("--")]
    assert [reading_choices(parser.parse_args(shlex.split(each))) for each in flags] == asked(read, content).readings


@pytest.mark.parametrize(
    ("content", "phrase", "failures"),
    [
        (
            "Key,Issue Type,Created\nA-1,Bug,2026-03-02\nA-2,Story,2026-03-03\nA-3,Spike,2026-03-04",
            "2 rows marked as Story or Spike",
            (1, 3),
        ),
        ("number,created_at,pull_request\n1,2026-03-02,\n2,2026-03-03,true", "1 pull request", (1, 2)),
        (
            "number,created_at,labels\n1,2026-03-02,bug\n2,2026-03-03,feature\n3,2026-03-04,",
            "1 row marked as feature",
            (2, 3),
        ),
        (
            "Date,Result\n2026-03-02,Fail\n2026-03-03,Pass\n2026-03-04,Skipped",
            "1 test that passed and 1 test not run",
            (1, 3),
        ),
        ("Key,Created\nA-1,2026-03-02 10:00\nA-2,2026-03-03 10:00\nA-2,2026-03-03 10:00", "1 repeated row", (2, 3)),
    ],
)
def test_what_is_left_out_is_said_first_and_can_be_counted(read, content, phrase, failures):
    outcome = interpret(content.encode(), Reading())
    assert outcome.data.notes[0].endswith(f"Left out: {phrase}.")
    assert (outcome.data.n_failures, read(content, **outcome.left_out[0].choices).n_failures) == failures


@pytest.mark.parametrize(("filtered", "failures"), [(True, 2), (False, 3)])
def test_only_a_filter_hides_rows_from_the_count(read, filtered, failures):
    def hide(book):
        book.worksheets[0].auto_filter.ref = "A1:B4" if filtered else None
        book.worksheets[0].row_dimensions[3].hidden = True

    content = workbook(
        ("Log", [["Severity", "Opened"], *(["High", f"2026-03-0{day}"] for day in (2, 3, 4))]), change=hide
    )
    outcome = interpret(content, Reading())
    assert outcome.data.n_failures == failures
    assert [read(content, **each.choices).n_failures for each in outcome.left_out] == [3] * filtered


def test_a_list_without_any_bug_is_asked_about(read):
    text = "Key,Issue Type,Created\nA-1,Task,2026-03-02\nA-2,Story,2026-03-03"
    assert read(text, **asked(read, text).readings[0]).n_failures == 2


def test_classes_of_defect_are_not_taken_for_other_work(read):
    assert read("ID,Type,Opened\n1,Logic,2026-03-02\n2,Documentation,2026-03-03\n3,Feature,2026-03-04").n_failures == 3
