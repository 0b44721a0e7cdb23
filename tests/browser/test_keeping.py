"""No work is lost: to a reload, in a file, or in a link."""

import json
from dataclasses import replace

import pytest
from exports import as_csv, jira_rows
from selenium.webdriver.common.keys import Keys

from srgm_core.analysis.saving import open_file

pytestmark = pytest.mark.draws_only()


def shown(page):
    return page.rows("fits", "fits"), page.text(".answer, .caption"), page.settings()


def share(page, item):
    page.click(".share")
    page.press(item)


@pytest.mark.draws_only("fits", "reliability")
def test_a_link_carries_the_analysis_to_another_tab_and_a_reload_keeps_each_tabs_own(page):
    page.open_sample("sys1")
    page.type("first", 20)
    page.go("/models")
    page.choose("model-plot", "Reliability growth")
    page.type("mission", 300)
    before, first = shown(page), page.driver.current_window_handle

    page.driver.execute_script("navigator.clipboard.writeText = async text => window.copied = text")
    share(page, "Copy link")
    link = page.until(lambda: page.driver.execute_script("return window.copied"))
    assert link.startswith(f"{page.address}/models#analysis=")
    page.new_tab(link.removeprefix(page.address))
    page.until(lambda: shown(page) == before)
    assert "analysis=" not in page.driver.current_url

    page.open_sample("ntds")
    page.driver.switch_to.window(first)
    page.load("/models")
    page.until(lambda: shown(page) == before)
    assert page.find("#control-mission input").get_attribute("value") == "300"


@pytest.mark.draws_only("fits", "reliability")
def test_a_saved_file_opens_to_the_same_results(page):
    page.open_sample("sys1", at="/models")
    page.set(first=20, model_plot="reliability", mission=300)
    before = shown(page)
    saved = page.download(lambda: share(page, "Save analysis"))
    page.end()
    page.begin()
    page.upload(saved)
    page.jump("/models")
    page.until(lambda: shown(page) == before)
    saved.write_text(json.dumps(json.loads(saved.read_bytes()) | {"version": 9}))
    page.upload(saved)
    page.see("a newer release saved it", "body")
    page.see("117 failures", "header")


def test_a_title_names_what_is_saved_and_unsaved_work_is_marked(page):
    page.open_sample("sys1")
    assert not page.text(".unsaved")
    page.click(".retitle")
    page.type_into(page.find("#title-box"), "Release <i>4</i>")
    page.find("#title-box").send_keys(Keys.ENTER)
    page.see("Release <i>4</i>", "header")
    page.load("/data")
    page.click(".unsaved", "Unsaved changes")
    saved = page.download(lambda: page.press("Save analysis"))
    assert (open_file(saved.read_bytes()).analysis.name, page.text(".unsaved")) == ("Release <i>4</i>", "")
    page.set(first=20)
    page.find(".unsaved")


def test_only_the_columns_in_use_are_saved_unless_the_whole_file_is_chosen(page):
    (page.folder / "bugs.csv").write_bytes(export := as_csv(jira_rows(40)))
    page.upload(page.folder / "bugs.csv")
    page.click(".share")
    page.see("of the table's 15 columns", "#share-contents")
    assert "Created" in page.text("#share-contents")
    cut = open_file(page.download(lambda: page.press("Save analysis")).read_bytes())
    assert b"APP-1," in cut.source.content
    assert b"Secret" not in cut.source.content
    assert b"user1" not in cut.source.content
    page.click("label", "whole original file")
    page.see("all of bugs.csv", "#share-contents")
    whole = open_file(page.download(lambda: page.press("Save analysis")).read_bytes())
    assert whole.source.content == export
    assert (cut.analysis.loaded.reports.titles, "Secret" in whole.analysis.loaded.reports.titles[0]) == (None, True)
    data = whole.analysis.loaded
    assert replace(data, reports=replace(data.reports, titles=None)).digest == cut.analysis.loaded.digest


def test_a_browser_that_cannot_store_the_data_says_so(page):
    page.tamper("Storage.prototype.setItem = IDBObjectStore.prototype.put = () => { throw new Error('full') }")
    page.open_sample("sys1")
    page.see("can't store your data", ".banner")
    page.see("136 failures")
