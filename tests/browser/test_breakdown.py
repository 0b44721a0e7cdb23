"""The breakdown's table."""

import pytest


@pytest.mark.draws_only("parts", "part-open")
def test_one_click_on_a_count_lists_its_reports(page):
    page.open_sample("tracker-release", at="/data/breakdown")
    part, _, still_open, *_ = page.rows("breakdown", "parts")[3]
    page.click("#table-breakdown-parts .ag-row[row-index='3'] .ag-cell[col-id=v2]")
    page.find("#table-breakdown-part-open .ag-row")
    assert page.fact("part_open") == still_open
    assert f"Open in {part}" in page.text("#table-breakdown-part-open h3")
