"""Synthetic sheets that one rule decides: without it, each would be read otherwise, or asked about otherwise."""

import pytest
from reading.figures import DAYS, FIXED, FOUND, GAPS, MONDAYS, SMALL, TIMES, TOTALS
from reading.writing import dated, lines, numbered

from srgm_core import DataError
from srgm_core.common.cache import fingerprint
from srgm_core.reading.choices import Reading
from srgm_core.reading.detect.rules import Rule
from srgm_core.reading.explaining import explanation

SHUFFLED = [3, 0, 6, 1, 7, 4, 2, 5]
RISING = [2, 3, 5, 8, 12, 17, 23, 31, 40, 52]
UNEVEN = [f"2026-03-{day:02}" for day in (2, 3, 5, 9, 13, 18, 27, 30)]
ASKED, REFUSED = "asked", "refused"
# The sheet, and its failures and end, or what happens instead.
DECIDED = {
    Rule.PYSRAT_TIMES_RISE: (
        lines("time,fault,indicator", numbered("{0},{1},0", TIMES, FOUND).replace(",14,0", ",14,1")),
        ASKED,
    ),
    Rule.ONE_DATE: (dated("Key,Start,Datum", "A-{n},2026-02-01,@"), (8, 25.5)),
    Rule.COUNTS_BESIDE_FOUND: (lines("Date found,Zork", numbered("{0},{1}", MONDAYS, FOUND)), ASKED),
    Rule.HEADED_OTHERWISE: (lines("Duration", numbered("{0}", TIMES)), ASKED),
    Rule.HEADED_AS_INTERVAL: (lines("Interval", numbered("{0}", TIMES)), ASKED),
    Rule.RISING_HEADED_GAPS: (lines("Time between failures", numbered("{0}", RISING)), ASKED),
    Rule.ORDERED_BY_ID: (lines("Bug ID,Failure time", *(f"{at + 101},{TIMES[at]}" for at in SHUFFLED)), (8, 155)),
    Rule.PLAIN_TIME_IN_TRACKER: (dated("Key,Created,Failure time", "A-{n},@,{1}", TIMES), ASKED),
    Rule.VAGUE_TIME_IN_TRACKER: (dated("Key,Created,Time between zorks", "A-{n},@,{1}", GAPS), (8, 25.5)),
    Rule.UNTIMED_RUNS: (lines("Run,Result", numbered("{n},{0}", ["Fail", "Pass"] * 4)), (4, 8)),
    Rule.SYSTEM_GAPS: (lines("System,TBF", numbered("{0},{1}", "AB" * 4, GAPS)), ASKED),
    Rule.UNNAMED_SYSTEMS: (
        lines("Tester,Failure time", numbered("{0},{1}", ["X"] * 4 + ["Y"] * 4, TIMES[::2] + TIMES[1::2])),
        REFUSED,
    ),
    Rule.DATED_SYSTEMS: (dated("Date,System,Failure time", "@,{1},{2}", "AB" * 4, TIMES), (8, 155)),
    Rule.PROTOTYPE_CLOCKS: (lines("Hours system 1,Hours system 2", numbered("{0},{1}", TIMES, TOTALS)), (8, 215)),
    Rule.PIVOT_COUNT: (lines("Week,Count of Key,Errors", numbered("{n},{0},{1}", FOUND, SMALL)), (60, 8)),
    Rule.STRANGE_BESIDE_TIMES: (
        lines("Failure time,Errors zork", numbered("{0},{1}", TIMES, [1, 0, 2, 1, 3, 0, 1, 2])),
        (8, 155),
    ),
    Rule.ZEROS_WITH_KEYS: (
        lines("Key,Summary,Date,Defects", numbered("T-{n},Check {n},{0},{1}", UNEVEN, [1, 0, 2, 1, 3, 0, 1, 2])),
        (10, 29),
    ),
    Rule.SPARSE_COUNTS: (lines("Week,Zork", numbered("{n},{0}", [3, "", "", 2, "", "", "", 1])), ASKED),
    Rule.PARTS_OF_FAILURES: (lines("Week,Bugs,Defects", numbered("{n},{0},{1}", FOUND, SMALL)), ASKED),
    Rule.STATES: (lines("Week,Open,Closed", numbered("{n},{0},{1}", FIXED, [10 * n for n in range(8)])), ASKED),
    Rule.RISING_UNNAMED_COUNTS: (lines("i,q,r", numbered("{n},{0},{1}", FOUND, TOTALS)), ASKED),
    Rule.SESSIONS: (lines("Start,Stop,Zork", numbered("2026-03-0{n} 09:00,2026-03-0{n} 17:00,{0}", FOUND)), ASKED),
    Rule.REPEATED_DATES: (lines("Date,Zork", numbered("2026-03-{0:02},{1}", DAYS, SMALL)), ASKED),
}


def reading_of(read, sheet):
    try:
        return read(sheet)
    except DataError as error:
        return error


@pytest.mark.parametrize("rule", DECIDED, ids=lambda rule: rule.name)
def test_a_rule_decides_its_sheet(rule, read, monkeypatch):
    sheet, expected = DECIDED[rule]
    found = reading_of(read, sheet)
    if expected in (ASKED, REFUSED):
        assert bool(found.readings) == (expected == ASKED)
    else:
        assert (found.n_failures, found.end) == expected
    monkeypatch.setattr(rule, "weight", 0)
    assert fingerprint(reading_of(read, sheet)) != fingerprint(found)


def test_an_explanation_adds_up_to_each_score():
    said = list(explanation(lines("Week,Failures", numbered("{n},{0}", FOUND)).encode(), Reading()))
    first = said.index("1. counts from column B (Failures): score 7")
    assert [line.split(":")[0].split() for line in said[first + 2 : first + 4]] == [
        ["+5", "headed-as-amount"],
        ["+2", "periods"],
    ]


def test_a_file_that_raises_a_question_is_explained_too():
    said = list(explanation(DECIDED[Rule.RISING_HEADED_GAPS][0].encode(), Reading()))
    assert "never fall" in said[0]
    assert any("rising-headed-gaps" in line for line in said)
