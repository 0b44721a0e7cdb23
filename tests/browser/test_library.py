from contextlib import contextmanager

import pytest
from browser.driver import Page
from postgresql import cluster
from selenium.webdriver.common.keys import Keys
from servers import serving
from team_examples import key, tracked_release, tracker_export, weekly_export

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.reading import read_content
from srgm_dash.app import create_app
from srgm_dash.server import Config
from srgm_dash.server.store import Library
from srgm_dash.server.visitors import Visitor

NAME = "Release <b>2</b> & more"
DIALOG = ".mantine-Modal-content"

pytestmark = pytest.mark.draws_only()


@contextmanager
def instance(browser, folder, config):
    """The start page of a team's instance. The test fails if the page logs an error."""
    with serving(create_app(config).server) as site:
        page = Page(browser, site + config.prefix.rstrip("/"), folder)
        page.new_tab()
        yield page
        errors = page.errors()
        page.close_tabs()
    assert not errors


@pytest.fixture
def team(browser, tmp_path):
    """The page under a prefix, the database, and a colleague's way into the same library."""
    with cluster() as database:
        config = Config(library=database.new_database(), prefix="/team/")
        colleague = Library(config, lambda: Visitor("colleague"))
        with instance(browser, tmp_path, config) as page:
            yield page, database, colleague
        colleague.database.close()


def choose(page, item):
    page.press("Save or share")
    page.press(item)


def close_dialog(page):
    page.click(f"{DIALOG} [aria-label=Close]")


def test_a_team_keeps_an_analysis_through_a_conflict_and_an_outage(team, tmp_path):
    page, database, colleague = team
    page.see("Nothing is here yet")
    (tmp_path / "export.csv").write_text(tracker_export(30))
    page.upload(tmp_path / "export.csv")
    page.set(goal="mttf", mttf=5)
    choose(page, "Save to the team")
    page.type_into(page.find("#library-name"), NAME)
    page.find("#library-name").send_keys(Keys.ENTER)
    page.see(f"Saved as version 1 of “{NAME}”", DIALOG)
    address = page.find("#library-address").text
    close_dialog(page)

    id = colleague.named(NAME).id
    assert address == f"{page.address}/a/{id}"
    colleague.add(id, Saved(Analysis(read_content(tracker_export(60).encode(), {}))), key(), 1)
    database.crash()
    try:
        page.jump("/query/forecast")
        page.fact("median")
        choose(page, "Save to the team")
        page.click("#library-save-button")
        page.see("Not saved. The library's database is not answering", DIALOG)
    finally:
        database.start()
    page.click("#library-save-button")
    page.see("colleague had saved version 2", DIALOG)

    colleague.add(id, Saved(Analysis(read_content(tracker_export(60).encode(), {}))), key(), 3)
    page.click(f"{DIALOG} button", "History")
    page.see("Made from version 1, not 2", DIALOG)
    page.see("forecasts.", DIALOG)
    page.click(f"{DIALOG} button", "Archive")
    page.click(f"{DIALOG} button", "Bring back")
    page.click(f"{DIALOG} button", "All analyses")
    page.type_into(page.find(f"{DIALOG} .library-search input"), "no such thing")
    page.see("No analysis matches", DIALOG)

    close_dialog(page)
    page.click(".home")
    page.click(".library-start a", NAME)
    page.see("60 failures", ".data-summary")
    page.load(f"/a/{id}/1")
    page.see("30 failures", ".data-summary")
    assert page.settings()["mttf"] == 5


@pytest.fixture
def weekly(browser, tmp_path):
    """The start page of a team whose release was met last week, and a colleague's way into its library."""
    config = Config(library=str(tmp_path / "team.db"))
    colleague = Library(config, lambda: Visitor("colleague"))
    for reports, still_open in ((21, [3, 20]), (28, [20])):
        version = tracked_release(weekly_export(reports, still_open), **{"ship-date": "2025-03-03"})
        kept = colleague.named(NAME)
        colleague.add(kept.id, version, key()) if kept else colleague.create(NAME, version, key())
    with instance(browser, tmp_path, config) as page:
        yield page, colleague
    colleague.database.close()


def drop(page, selector, name, content):
    script = """
        const [target, name, text] = arguments, dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        for (const type of ['dragover', 'drop'])
            target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));"""
    page.driver.execute_script(script, page.find(selector), name, content.decode())


def test_a_second_week(weekly):
    page, colleague = weekly
    page.see("Met", ".library-start .library-verdict")
    drop(page, ".library-start tbody tr", "week-5.csv", weekly_export(35, [6, 20, 33]))
    page.see("7 new reports: 35 in all, to 9 Feb 2025. The verdict moves from “Met” to “Not yet”.", DIALOG)
    page.see("New and blocking: APP-33. Reopened and blocking: APP-6.", DIALOG)
    page.see("the team sees “Met” from version 2", DIALOG)
    assert (page.text(".unsaved"), page.text(".data-summary strong")) == ("Not saved to the team", NAME)
    page.click("#library-save-button")
    page.see("Saved as version 3", DIALOG)
    assert (page.text(".unsaved"), colleague.named(NAME).version.summary.outcome) == ("", "not-yet")

    page.click(f"{DIALOG} button", "History")
    page.see("3 open, 2 blocking New and blocking: APP-33. Reopened and blocking: APP-6.", DIALOG)
    page.see("Closed: APP-3.", DIALOG)
    script = "return [...document.querySelectorAll('.library-charts .js-plotly-plot')].flatMap(each => each.data ?? [])"
    page.until(lambda: len(page.driver.execute_script(script)) == 3)
    chance, blocking, still_open = page.driver.execute_script(script)
    assert [day[:10] for day in chance["x"]] == ["2025-01-26", "2025-02-02", "2025-02-09"]
    assert chance["y"][-1] == pytest.approx(100 * colleague.named(NAME).version.summary.chance)
    assert (still_open["y"], blocking["y"]) == ([2, 1, 3], [1, 0, 2])
    close_dialog(page)

    page.driver.back()
    page.see("Not yet", ".library-start .library-verdict")
    page.click(".library-start button", "Rename")
    page.type_into(page.find("#library-name"), "Spring")
    page.find("#library-name").send_keys(Keys.ENTER)
    page.see("Spring", ".library-start .library-name")
    page.driver.forward()
    page.find("body.has-data #results")
    assert (page.text(".unsaved"), page.text(".data-summary strong")) == ("", "Spring")


def test_a_file_that_is_dropped_on_the_teams_open_analysis_updates_it_only_if_it_is_related(weekly):
    page, colleague = weekly
    page.click(".library-start a", NAME)
    page.see("28 reports", "header")
    drop(page, "#results", "week-5.csv", weekly_export(35, [33]))
    page.see("New and blocking: APP-33.", DIALOG)
    close_dialog(page)
    page.download(lambda: choose(page, "Save analysis to a file"))
    page.load("/data")
    page.click(".retitle")
    page.type_into(page.find("#title-box"), "Spring")
    page.click("#title-button")
    page.click(".unsaved", "Not saved to the team")
    page.click("#library-save-button")
    page.see("Saved as version 3 of “Spring”", DIALOG)
    close_dialog(page)

    drop(page, "#results", "other.csv", weekly_export(80, gone=range(40)))
    page.see("other.csv opens as a separate analysis", "body")
    page.see("41 reports", "header")
    assert (page.text(".unsaved"), colleague.named("Spring").latest) == ("", 3)

    page.click(".home")
    page.driver.execute_script("HTMLInputElement.prototype.click = () => {}")
    page.click(".library-start button", "Update")
    (page.folder / "week-6.csv").write_bytes(weekly_export(42))
    page.all("#library-chooser")[0].send_keys(str(page.folder / "week-6.csv"))
    page.see("Closed: APP-33.", DIALOG)
