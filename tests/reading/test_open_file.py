"""A file that stays open gives each reading what a newly opened one would."""

from exports import as_csv, jira_rows
from hypothesis import given
from hypothesis import strategies as st

from srgm_core.reading.choices import Reading
from srgm_core.reading.open_file import open_content
from srgm_core.reading.outcome import interpret

CONTENT = as_csv(jira_rows(30))
CHOICES = [
    {},
    {"keep": {"F": ["Major"]}},
    {"keep": {"F": ["Minor", "Critical"]}},
    {"keep": {"D": ["Story"]}},
    {"start_date": "2026-01-06"},
    {"zone": "Asia/Tokyo", "period": "day"},
    {"day_first": True},
    {"skip_rows": [2, 5]},
    {"cells": {"H3": "06/Jan/26 9:00 AM"}},
    {"cells": {"H3": "soon"}},
    {"first_row": 4},
]


def told(outcome):
    data = outcome.data
    return data and (data.digest, data.notes), outcome.problem, outcome.roles, outcome.used, list(outcome.counted)


AFRESH = [told(interpret(CONTENT, Reading.from_record(each))) for each in CHOICES]


def test_the_choices_give_different_readings():
    assert len({repr(each) for each in AFRESH}) > 8


@given(st.lists(st.sampled_from(range(len(CHOICES))), min_size=2, max_size=6))
def test_no_reading_leaves_a_trace_in_the_next(order):
    file = open_content(CONTENT, None, None, None)
    for at in order:
        assert told(interpret(CONTENT, Reading.from_record(CHOICES[at]), lambda *_: file)) == AFRESH[at]
