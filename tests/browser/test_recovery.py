"""Work comes back: after a closed tab, after something was opened over it, and from an earlier release's storage."""

import json
from pathlib import Path

import pytest

STORED_BY_1_0 = json.loads((Path(__file__).parent / "fixtures" / "storage-1.0.json").read_text())

pytestmark = pytest.mark.draws_only()


def listed(page):
    return page.text("#recent strong").split("\n")


def test_a_closed_tabs_work_is_listed_and_can_be_reopened_deleted_and_turned_off(page):
    page.open_sample("ntds")
    page.open_sample("sys1")
    page.type("first", 20)
    page.open_sample("ntds")
    page.driver.close()
    page.driver.switch_to.window(page.driver.window_handles[0])
    page.new_tab()
    page.until(lambda: listed(page) == ["NTDS", "SYS1"])
    page.click(".recent-open", "unsaved changes")
    page.see("117 failures", "header")

    page.click(".home")
    page.click("[aria-label='Delete NTDS']")
    page.until(lambda: listed(page) == ["SYS1"])
    page.click(".undo")
    page.until(lambda: sorted(listed(page)) == ["NTDS", "SYS1"])
    page.click("#keep-recent input")
    page.until(lambda: not page.all("#recent li"))
    page.press("Back to this analysis")
    page.type("first", 30)
    assert page.driver.execute_async_script("srgm.recent.list().then(arguments[0])") == []


def test_opening_over_work_and_resetting_it_can_be_undone(page):
    page.open_sample("sys1")
    page.type("first", 20)
    page.open_sample("ntds")
    page.see("It took the place of SYS1.", "body")
    page.click(".undo")
    page.see("117 failures", "header")
    page.press("Reset these settings")
    page.see("136 failures", "header")
    page.click(".undoable:has(.undo) .undo")
    page.see("117 failures", "header")
    assert page.find("#control-first input").get_attribute("value") == "20"


def test_two_tabs_on_one_analysis_keep_both_their_changes(page):
    page.open_sample("sys1")
    first = page.driver.current_window_handle
    page.new_tab()
    page.click(".recent-open")
    page.set(first=20)
    page.driver.switch_to.window(first)
    page.set(first=30)
    kept = page.driver.execute_async_script("srgm.recent.list().then(arguments[0])")
    assert [each["settings"]["first"] for each in kept] == [30, 20]


def test_data_too_large_for_the_tabs_storage_outlives_a_reload(page):
    page.tamper("""const set = Storage.prototype.setItem;
        Storage.prototype.setItem = function (key, text) {
            if (text.length > 300) throw new Error('full');
            set.call(this, key, text);
        }""")
    page.open_sample("sys1")
    page.set(first=20)
    page.driver.execute_async_script("srgm.recent.list().then(arguments[0])")
    assert not page.all(".banner")
    page.load("/data")
    page.see("117 failures", "header")
    page.find("#change-reading")


def test_what_release_1_0_stored_opens_with_its_results(page):
    page.driver.execute_script("Object.assign(sessionStorage, arguments[0])", STORED_BY_1_0)
    page.load("/data/control-chart")
    page.see("Failures 15 and 18 give a signal")
    page.find("#change-reading")
    assert page.settings() == {"unit": "CPU units", "goal": "mttf", "mttf": 40}
    page.click(".home")
    page.until(lambda: listed(page) == ["cpu-22.csv"])
