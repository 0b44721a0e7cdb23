"""From what testing has shown to a goal of the user's own, with SFRAT's queries in sight throughout."""

QUERIES = ("reliability", "mission", "further-time", "next-failures")


def shows_the_queries(page):
    shown = [page.text(f"#control-{name}:not(details *)") for name in QUERIES]
    return all(shown) and page.rows("queries", "answers") and page.rows("queries", "next-failures")


def test_a_goal_is_offered_typed_and_taken_back(page):
    (path := page.folder / "log.csv").write_text("Week,Failures\n" + "".join(f"{n},{60 // n}\n" for n in range(1, 16)))
    page.upload(path)
    page.jump("/query")
    page.see("With 90% confidence, testing has shown at most", "#view-decision h2")
    assert not page.all("[data-fact=outcome], #control-planned-effort")
    assert page.find("#control-failure-rate input").get_attribute("placeholder") == "no goal"
    assert shows_the_queries(page)

    page.press("Try a goal")
    assert page.fact("outcome") == "Not yet"
    assert float(page.find("#control-failure-rate input").get_attribute("value")) == page.settings()["failure-rate"]
    page.type("failure-rate", 100)
    page.see("The goal is met: at most 100 failures a week.")
    assert shows_the_queries(page)
    page.type("failure-rate", "")
    page.see("testing has shown", "#view-decision h2")


def test_a_reliability_and_its_mission_move_up_once_they_are_the_goal(page):
    page.jump("/query")
    page.open_sample("sys1")
    page.choose("goal", "Reliability for a mission")
    page.type("mission", 10)
    page.see("The goal is met: 90% reliability for 10 CPU seconds.")
    assert page.control("mission").rect["y"] < page.control("confidence").rect["y"]
    assert shows_the_queries(page)
