"""Files that hold no failure, and are good news."""

from datetime import date, timedelta

import pytest

import srgm_core as srgm
from srgm_core.analysis.trimming import trimmed
from srgm_core.analysis.updating import updated
from srgm_core.reading import read_content
from srgm_core.reading.formats import bundle

MARCH = {"start_date": "2026-03-01", "end_date": "2026-03-31"}
HEADINGS = "Key,Summary,Priority,Status,Created,Resolved"


def table(headings, row, size=30):
    days = (date(2026, 1, 1) + timedelta(number) for number in range(size))
    return "\n".join(
        [headings, *(row.format(n=n, day=day, hours=7 * n + n % 3) for n, day in enumerate(days, 1))]
    ).encode()


EXPORT = table(HEADINGS, "APP-{n},Part {n} is broken,High,Open,{day},")


@pytest.mark.parametrize(
    ("headings", "row", "end"),
    [
        ("Run,Duration (h),Result", "{n},2,passed", 60),
        ("Run,Result", "{n},PASS", 30),
        ("Run,Passed", "{n},1", 30),
        ("Run,Failed", "{n},FALSE", 30),
        ("Run,Failed tests", "{n},", 30),
        ("Hours,Failed", "{hours},no", 210),
        ("Date,Result", "{day} 10:00,ok", 30),
        ("Week,Failures", "{n},0", 30),
        ("Date,Total defects", "{day},0", 30),
    ],
)
def test_a_log_without_a_failure(headings, row, end):
    data = read_content(table(headings, row), {})
    assert (data.n_failures, data.end) == (0, end)


def test_tests_that_never_ran_show_nothing():
    with pytest.raises(srgm.DataError):
        read_content(table("Run,Result", "{n},skipped"), {"columns": {"B": "indicator"}})


@pytest.mark.parametrize(
    ("content", "choices", "left_open"),
    [(HEADINGS.encode(), {}, 0), (EXPORT, {}, 30), (EXPORT, {"keep": {"C": ["Blocker"]}}, 30)],
    ids=["headings", "dates", "filter"],
)
def test_an_export_with_nothing_left(content, choices, left_open):
    data = read_content(content, MARCH | choices)
    assert (data.n_failures, data.end, data.reports.open_left_out) == (0, 31, left_open)
    assert "Priority" in data.reports.labels
    cut = trimmed(content, MARCH | choices)
    newer = (
        f"{HEADINGS}\nAPP-99,It is all broken,Blocker,Open,2026-03-09,\nAPP-98,It is slow now,Blocker,Open,2026-03-19,"
    )
    assert updated(cut.content, cut.reading, newer.encode()).data.n_failures == 2


@pytest.mark.parametrize("content", [b"[]", b"[[]]", b'{"issues": [], "total": 0}', b'{"data": {"x": {"nodes": []}}}'])
def test_an_empty_list_of_records(content):
    data = read_content(content, MARCH)
    assert (data.n_failures, data.end) == (0, 31)
    assert srgm.assess(data, [{"most": 0, "measure": "open"}]).outcome == "met"
    cut = trimmed(content, MARCH)
    newer = b'[{"id": 7, "state": "open", "created_at": "2026-03-19"}]'
    assert updated(cut.content, cut.reading, newer).data.reports.is_open.tolist() == [True]


@pytest.mark.parametrize(
    "content",
    [b"{}", b'{"issues": [], "total": 57}', b'{"data": [], "error": "Denied"}', b'{"errorMessages": [], "errors": {}}'],
)
def test_a_failed_search_is_no_clean_test(content):
    with pytest.raises(srgm.DataError):
        read_content(content, MARCH)


def test_an_empty_last_page_adds_nothing():
    pages = [("1.json", b'[{"id": 7, "created_at": "2026-03-19"}]'), ("2.json", b"[]")]
    assert read_content(bundle(pages), MARCH).n_failures == 1


@pytest.mark.parametrize("content", [HEADINGS.encode(), b"[]"])
def test_an_empty_export_needs_its_dates(content):
    with pytest.raises(srgm.DataError, match="first and the last day"):
        read_content(content, {})


def test_a_misspelt_filter_is_no_clean_test():
    with pytest.raises(srgm.DataError, match="Widen the filter"):
        read_content(EXPORT, MARCH | {"keep": {"C": ["Hihg"]}})


def test_reports_whose_fixes_all_passed_are_asked_about():
    with pytest.raises(srgm.DataError) as refusal:
        read_content(content := table("Found,Severity,Result", "{day},Major,OK"), {})
    assert [read_content(content, choices).n_failures for choices in refusal.value.readings] == [30, 0]


def test_a_sheet_of_zeros_gives_way_to_one_with_failures():
    def sheet(name, count):
        rows = [("Week", "Failures"), *((week, count) for week in range(1, 9))]
        cells = ("".join(f"<Cell><Data>{cell}</Data></Cell>" for cell in row) for row in rows)
        return f'<Worksheet Name="{name}"><Table><Row>{"</Row><Row>".join(cells)}</Row></Table></Worksheet>'

    assert read_content(f"<Workbook>{sheet('Blank', 0)}{sheet('Log', 2)}</Workbook>".encode(), {}).n_failures == 16
