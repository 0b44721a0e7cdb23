"""Effort, events and several systems, as a user meets them."""

import pytest


@pytest.mark.draws_only("effort")
def test_typed_effort_is_checked_and_then_drawn_under_the_failures(page, tmp_path):
    path = tmp_path / "weeks.csv"
    path.write_text("Week,Failures\n" + "".join(f"{week},{10 if week < 9 else 4}\n" for week in range(1, 13)))
    page.upload(path)
    page.see("The rate is falling")
    page.type("effort", "Hours\n" + "50\n" * 8 + "-20\n" * 4)
    page.see("Line 10: -20 is negative.", "body")
    page.type("effort", "Hours\n" + "50\n" * 8 + "20\n" * 4)
    page.see("Failures fell by 60%, but so did testing.")
    assert page.traces("failures", "effort") == ["Hours"]


@pytest.mark.draws_only
def test_one_click_analyses_from_the_change(page):
    page.open_sample("phases", at="/data/trend")
    page.see("a turn for the worse at about 16 Mar 2026")
    page.press("Analyse from there")
    page.see("The Laplace test shows reliability growth")
    assert page.settings()["first"] == 76


@pytest.mark.draws_only("systems")
def test_the_page_asks_what_the_systems_are(page):
    page.open_sample("fleet")
    page.set(systems=None)
    page.see("Are these 14 systems prototypes that share their fixes, or a fleet?")
    page.press("They are a fleet")
    page.see("System “Unit 7” stands out")
    assert page.rows("fleet", "systems")[0][0] == "Unit 7"


def test_a_demonstration_is_planned_and_an_impossible_design_is_explained(page):
    page.open_sample("ntds", at="/query/demonstration")
    page.choose("demonstration-test", "Planned length")
    page.type("objective-mttf", "180")
    page.type("design-mttf", "100")
    page.see("The design must be better than what the test is to show.", "body")
    page.type("design-mttf", "400")
    page.see("Failed: the test does not show an MTTF of at least 180")
    assert page.traces("demonstration", "operating-characteristic") == ["Chance of passing"]
