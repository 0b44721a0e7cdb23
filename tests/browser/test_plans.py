"""Planning a test from the start page, with no file."""

import pytest
from browser.driver import pdf_pages


@pytest.mark.draws_only("operating-characteristic")
def test_a_demonstration_is_planned_reported_and_then_followed_with_data(page):
    page.press("Demonstration test")
    page.see("No data yet", "header")
    page.type("objective-mttf", 100)
    page.see("230.3 hours")  # -100 ln(0.1)
    assert page.traces("demonstration", "operating-characteristic")
    report = page.download(lambda: page.click("#report"))
    assert "230.3 hours" in pdf_pages(report)[0]

    page.type("design-mttf", 50)
    page.see("A setting needs mending")
    page.type("design-mttf", "")
    page.go("/evaluate")
    page.see("This view needs test data.")

    (path := page.folder / "hours.csv").write_text("Hours,Failures\n50,0\n100,0\n150,0\n")
    page.upload(path)
    page.jump("/query/demonstration")
    page.see("80")
    assert page.settings()["objective-mttf"] == 100


def test_a_growth_programme_is_planned(page):
    page.press("Growth programme")
    for name, value in {"initial-mtbf": 50, "first-phase": 1000, "planned-growth-rate": 0.23}.items():
        page.type(name, value)
    page.type("required-mtbf", 110)
    page.see("9,892 hours")  # 1000 (110 × 0.77 / 50) ^ (1 / 0.23)
