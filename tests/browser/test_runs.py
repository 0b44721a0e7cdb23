"""A ZIP of test runs, from its upload to the verdict."""

from junit import suite, zipped


def test_from_a_zip_of_runs_to_the_failing_tests(page, tmp_path):
    runs = {"old": "F.......", "older": "........", "newer": ".FFFFFF.", "newest": "...F...r"}
    path = tmp_path / "runs.zip"
    path.write_bytes(zipped({f"{name}/junit.xml": suite(run) for name, run in reversed(runs.items())}))
    page.upload(path)
    page.see("In which order did they run?")
    page.click(".offered-reading", "In reverse")
    page.go("/data/failed-tests")
    page.see("6 tests failed in the latest run.")

    dated = {f"{day}.xml": suite(runs[name], at=f"2026-03-0{day}") for day, name in enumerate(runs, 1)}
    (path := tmp_path / "nightly.zip").write_bytes(zipped(dated))
    page.go("/data/failures")
    page.upload(path)
    page.go("/data/failed-tests")
    page.see("2 tests failed in the latest run.")
    assert [row[:3] for row in page.rows("failed-tests", "failed-tests")[:2]] == [
        ["shop.t3", "2", "0"],
        ["shop.t7", "1", "1"],
    ]
    page.see("6 tests first failed in one run")
    page.press("Count them once")
    page.see("3 failures in 4 runs")
