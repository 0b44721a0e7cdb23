"""The manual and the charts' labels in a real browser."""

OVERLAPS = """
    const boxes = [...document.querySelectorAll(arguments[0] + ' .shape-label-text')]
        .map(label => [label.textContent.trim(), (label.querySelector('tspan') ?? label).getBoundingClientRect()]);
    const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
    const limit = boxes.find(([text]) => text === 'Limit')[1];
    return boxes.filter(([text, box]) => text !== 'Limit' && !apart(box, limit)).map(([text]) => text);"""


def test_a_views_help_opens_at_its_section_in_the_chosen_theme(page):
    page.open_sample("tracker-release")
    page.jump("/data/releases")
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


def test_a_low_limits_label_stays_clear_of_the_ship_date(page):
    page.open_sample("tracker-release")
    page.jump("/query")
    page.press("Use these criteria")
    page.set(ship_date="in 2 weeks")
    page.traces("decision", "open")
    assert page.driver.execute_script(OVERLAPS, "[data-block='chart-decision-open']") == []
