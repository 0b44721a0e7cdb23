"""From what testing has shown to a goal of the user's own, with SFRAT's queries in sight throughout."""

import pytest

QUERIES = ("reliability", "mission", "further-time", "next-failures")


def shows_the_queries(page):
    shown = [page.text(f"#control-{name}:not(details *)") for name in QUERIES]
    return all(shown) and page.rows("queries", "answers") and page.rows("queries", "next-failures")


@pytest.mark.draws_only("rate", "answers", "next-failures")
def test_a_goal_is_offered_typed_and_taken_back(page):
    (path := page.folder / "log.csv").write_text("Week,Failures\n" + "".join(f"{n},{60 // n}\n" for n in range(1, 16)))
    page.upload(path)
    page.jump("/query")
    page.see("With 90% confidence, testing has shown at most", "#view-decision h2")
    assert {"Observed", "Forecast"} <= set(page.traces("decision", "rate"))
    assert not page.all("[data-fact=outcome], #control-planned-effort")
    assert page.find("#control-failure-rate input").get_attribute("placeholder") == "no goal"
    assert shows_the_queries(page)

    shown = page.fact("shown")
    page.press("Try a goal")
    assert page.fact("outcome") == "Not yet"
    assert float(page.find("#control-failure-rate input").get_attribute("value")) == page.settings()["failure-rate"]
    page.type("failure-rate", shown)
    page.see(f"The goal is met: at most {shown} failures a week.")
    assert shows_the_queries(page)
    page.type("failure-rate", "")
    page.see("testing has shown", "#view-decision h2")


@pytest.mark.draws_only("answers", "next-failures")
def test_a_reliability_and_its_mission_move_up_once_they_are_the_goal(page):
    page.open_sample("sys1", at="/query")
    page.see("The single models put the MTTF now")
    page.set(goal="mttf", mttf=5000)
    page.see("The models differ: an MTTF of 5,000")
    assert any(cell.startswith("62,830") for cell in page.rows("queries", "answers")[2])
    page.choose("goal", "Reliability for a mission")
    page.type("mission", 10)
    page.see("The goal is met: 90% reliability for 10 CPU seconds.")
    assert page.control("mission").rect["y"] < page.control("confidence").rect["y"]
    assert shows_the_queries(page)


def test_a_plan_of_effort_changes_the_forecast_and_cost_asks_for_its_inputs(page):
    page.open_sample("effort", at="/query/forecast")
    at_the_median = float(page.fact("median"))
    page.press("Plan on")
    page.see("The effort follows your plan")
    assert float(page.fact("median")) < at_the_median
    page.jump("/query/release-cost")
    page.see("What do testing and fixes cost?")
    page.press("Start from these")
    page.see("Expected cost of shipping now")
