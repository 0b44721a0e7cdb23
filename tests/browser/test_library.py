import pytest
from browser.driver import Page
from postgresql import cluster
from selenium.webdriver.common.keys import Keys
from servers import replica
from team_examples import key, tracker_export

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.reading import read_content
from srgm_dash.server import Config
from srgm_dash.server.store import Library
from srgm_dash.server.visitors import Visitor

NAME = "Release <b>2</b> & more"
DIALOG = ".mantine-Modal-content"


@pytest.fixture
def team(browser, tmp_path):
    """The page under a prefix, the database, and a colleague's way into the same library."""
    with cluster() as database:
        address = database.new_database()
        colleague = Library(Config(library=address), lambda: Visitor("colleague"))
        with replica("--library", address, "--prefix", "/team") as (_, site):
            page = Page(browser, site, tmp_path)
            page.new_tab()
            yield page, database, colleague
            errors = page.errors()
            page.close_tabs()
        colleague.database.close()
    assert not errors


def choose(page, item):
    page.press("Save or share")
    page.press(item)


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
    page.click(f"{DIALOG} [aria-label=Close]")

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

    page.new_tab()
    page.click(".library-start a", NAME)
    page.see("60 failures", ".data-summary")
    page.load(f"/a/{id}/1")
    page.see("30 failures", ".data-summary")
    assert page.settings()["mttf"] == 5
