"""Each view in a narrow window: accessible, without sideways scroll, and asking nothing of any other host."""

from importlib.util import find_spec
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from srgm_core.views.registry import entries
from srgm_core.views.view import TABS

AXE = Path(find_spec("axe_playwright_python").origin).with_name("axe.min.js")
PARTS_OF_A_VIEW = "#results, #controls"


def violations(page, within="html"):
    if not page.driver.execute_script("return Boolean(window.axe)"):
        page.driver.execute_script(AXE.read_text(encoding="utf-8"))
    script = """axe.run(arguments[0], { resultTypes: ['violations'] }).then(found => arguments[1](found.violations.map(
        each => `${each.id}: ${each.nodes.length} of ${each.nodes[0].html.slice(0, 200)}`)))"""
    return page.driver.execute_async_script(script, within)


def width(page):
    return page.driver.execute_script("return document.documentElement.scrollWidth")


@pytest.mark.parametrize("tab", TABS)
def test_each_view(page, tab):
    page.resize(1024)
    opened = None
    for view in sorted(entries(tab), key=lambda view: view.sample):
        page.jump(f"/{tab}/{view.name}")
        if (sample := view.sample or "sys1") != opened:
            page.open_sample(opened := sample)
        page.find(f"#view-{view.name}")
        assert width(page) <= 1024
        assert page.cut_off() == [], view.name
        assert violations(page, PARTS_OF_A_VIEW) == [], view.name
    assert violations(page, {"exclude": [PARTS_OF_A_VIEW]}) == []
    page.click("#theme")
    page.find("html[data-mantine-color-scheme=dark]")
    assert violations(page) == []
    asked = page.driver.execute_script("return performance.getEntriesByType('resource').map(each => each.name)")
    assert len(asked) > 10
    assert all(address.startswith(page.address) for address in asked)
    assert not any("plotly.min.js" in address for address in asked)


def test_no_table_cuts_off_a_trackers_text(page):
    page.resize(1024)
    page.open_sample("tracker-export")
    for view in (view for tab in TABS for view in entries(tab) if view.standard):
        page.jump(f"/{view.tab}/{view.name}")
        assert page.cut_off() == [], view.name


def test_a_phone_shows_the_verdict_first(page):
    page.resize(390, 700)
    page.open_sample("sys1", at="/query")
    page.set(goal="mttf", mttf=1000)
    verdict = page.find("#view-decision h2").rect
    assert verdict["y"] + verdict["height"] < 400
    assert width(page) <= 390
    page.press("Settings")
    page.find("#control-mttf")


def test_the_welcome_and_the_editor(page):
    assert violations(page) == []
    page.open_sample("tracker-export")
    page.press("Change")
    assert violations(page) == []


@pytest.mark.draws_only("ranking")
def test_by_keyboard_alone(page):
    def reach(text):
        for _ in range(60):
            ActionChains(page.driver).send_keys(Keys.TAB).perform()
            if text in page.text(":focus"):
                ActionChains(page.driver).send_keys(Keys.ENTER).perform()
                return page.settle()
        raise AssertionError(f"The Tab key never reaches {text}")

    reach("NTDS")
    reach("Evaluate Models")
    page.see("Akaike weight")
    reach("Set Up and Apply Models")
    reach("More")
    reach("Failure modes")
    page.find("#view-failure-modes")
    assert page.driver.switch_to.active_element.text == "More"
    page.go("/evaluate")
    reach("Recommended")
    page.see("7 of 28")
