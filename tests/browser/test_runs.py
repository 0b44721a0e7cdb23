"""A ZIP of test runs, from its upload to the tests that fail."""

import pytest
from junit import nightly, suite, zipped

pytestmark = pytest.mark.draws_only("failed-tests")


def test_from_a_zip_of_runs_to_the_failing_tests(page, tmp_path):
    (path := tmp_path / "nightly.zip").write_bytes(zipped(nightly("F.......", "........", ".FFFFFF.", "...F...r")))
    page.upload(path)
    page.jump("/data/failed-tests")
    page.see("2 tests failed in the latest run.")
    rows = page.rows("failed-tests", "failed-tests")
    assert [row[:3] for row in rows[:2]] == [["shop.t3", "2", "0"], ["shop.t7", "1", "1"]]
    page.see("6 tests first failed in one run")
    page.press("Count them once")
    page.see("3 failures in 4 runs")


def test_an_unknown_order_is_asked_for(page, tmp_path):
    (path := tmp_path / "runs.zip").write_bytes(zipped({"after.xml": suite("F.."), "before.xml": suite("FFF")}))
    page.upload(path)
    page.see("In which order did they run?")
    page.click(".offered-reading", "In reverse")
    page.go("/data/failed-tests")
    page.see("1 test failed in the latest run.")
