def test_from_what_is_shown_to_a_goal_and_a_date(page):
    page.open_sample("effort")
    page.jump("/query/decision")
    page.see("With 90% confidence, testing has shown at most")
    assert {"Observed", "Forecast"} <= set(page.traces("decision", "rate"))
    shown = page.fact("shown")
    page.press("Try a goal")
    page.see("of testing")
    page.type("failure-rate", shown)
    page.see(f"The goal is met: at most {shown} failures a week.")
    page.see("logged effort")


def test_a_plan_of_effort_changes_the_forecast_and_cost_asks_for_its_inputs(page):
    page.open_sample("effort")
    page.jump("/query/forecast")
    at_the_median = float(page.fact("median"))
    page.press("Plan on")
    page.see("The effort follows your plan")
    assert float(page.fact("median")) < at_the_median
    page.jump("/query/release-cost")
    page.see("What do testing and fixes cost?")
    page.press("Start from these")
    page.see("Expected cost of shipping now")
