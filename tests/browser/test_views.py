"""What all views share, in a real browser: their help, data with no failure, and the charts' labels."""

import pytest

CLEAR_OF_THE_LIMIT = """
    const boxes = [...document.querySelectorAll(arguments[0] + ' .shape-label-text')]
        .map(label => [label.textContent.trim(), label.getBoundingClientRect()]);
    const limit = boxes.find(([text]) => text === 'Limit')[1];
    const above = box => box.bottom <= limit.top && box.right <= limit.left;
    return Object.fromEntries(boxes.filter(([text]) => text !== 'Limit').map(([text, box]) => [text, above(box)]));"""


@pytest.mark.draws_only
def test_a_views_help_opens_at_its_section_in_the_chosen_theme(page):
    page.open_sample("tracker-release", at="/data/releases")
    page.is_spoilt = True
    page.click("[aria-label^='Switch between']")
    theme = "return document.documentElement.dataset.mantineColorScheme"
    chosen, dashboard = page.driver.execute_script(theme), page.driver.current_window_handle
    known = set(page.driver.window_handles)
    page.click(".help-link")
    page.driver.switch_to.window(page.until(lambda: set(page.driver.window_handles) - known).pop())
    assert page.find("h2:target").text == "Releases"
    assert page.driver.execute_script(theme) == chosen == "dark"
    page.resize(390)
    assert page.driver.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    assert not page.errors()
    page.driver.switch_to.window(dashboard)


def test_data_with_no_failure_is_shown(page, tmp_path):
    (file := tmp_path / "quiet.csv").write_text("Week,Failures\n" + "".join(f"{week},0\n" for week in range(1, 9)))
    page.upload(file)
    page.see("No failure in 8 weeks.")
    page.traces("failures", "cumulative")
    page.jump("/models")
    page.see("This view needs at least 5 failures.")
    page.press("Go to Decision")
    page.see("With 90% confidence, testing has shown")


@pytest.mark.draws_only("open")
def test_a_low_limits_label_stays_clear_of_the_ship_date(page):
    page.open_sample("tracker-release", at="/query")
    page.set(criteria=[{"measure": "open", "most": 2}], ship_date="in 26 weeks")
    page.traces("decision", "open")
    assert page.driver.execute_script(CLEAR_OF_THE_LIMIT, "[data-block='chart-decision-open']") == {
        "Now": True,
        "Ship": True,
    }
