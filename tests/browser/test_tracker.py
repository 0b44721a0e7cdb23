"""A test lead's way from a tracker's export to the verdict, the reports in its way, and a report."""

import csv
from datetime import date, timedelta
from pathlib import Path

import pytest
from browser.driver import pdf_pages

EXPORT = Path(__file__).parents[2] / "sample_data" / "tracker-release.csv"
TITLE = "<b>Crash</b> on sync, with a title long enough to need a second line on a narrow phone screen"


def export_with_a_blocker(folder):
    """Sixty reports in as many days, each fixed the next day, but for the Blocker APP-12."""
    rows = [["Issue key", "Summary", "Priority", "Status", "Affects version", "Created", "Resolved"]]
    for number in range(60):
        day = date(2026, 1, 1) + timedelta(number)
        priority, version = ("Blocker", "Critical", "Major", "Minor")[number % 4], "1.0" if number < 10 else "2.0"
        state = ["Open", version, day, ""] if number == 12 else ["Closed", version, day, day + timedelta(1)]
        rows.append([f"APP-{number}", TITLE if number == 12 else f"Fault {number}", priority, *state])
    with (path := folder / "export.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def test_one_click_after_the_drop_names_the_blocker(page):
    page.upload(export_with_a_blocker(page.folder))
    page.see("What must hold before this release ships?")
    assert page.find("#reading").rect["y"] < page.find("#view-decision").rect["y"]
    page.press("Use these criteria")
    page.see("“No open Blocker” holds the release back.", "#view-decision h2")
    page.see("1 Blocker report is open: APP-12")
    assert [row[:2] for row in page.rows("decision", "blocking")] == [["APP-12", TITLE]]

    page.type("link-pattern", "javascript:alert({id})")
    page.see("must start with http:// or https://")
    page.type("link-pattern", "https://tracker.example/browse/{id}")
    assert page.find("#table-decision-blocking a").get_attribute("href") == "https://tracker.example/browse/APP-12"

    page.type("ship-date", "11.02.2026")
    page.see("must be a test time, a date such as")
    page.type("ship-date", "in 6 weeks")
    page.see("13 Apr 2026, in 6 weeks")
    page.click("#control-ship-date .pick-date")
    page.driver.execute_script(
        "const picker = document.querySelector('.date-picker'); picker.value = '2026-05-04'; picker.onchange()"
    )
    page.see("4 May 2026")

    page.resize(390)
    page.settle(100)
    shown = ("#view-decision h2", "[data-fact=chance_at_ship_date]", "#table-decision-blocking td[data-column=title]")
    assert all(0 <= (box := page.find(each).rect)["x"] <= 390 - box["width"] for each in shown)
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 390


@pytest.mark.draws_only("checklist")
def test_a_version_is_chosen_beside_the_verdict_which_every_tab_shows(page):
    page.upload(export_with_a_blocker(page.folder))
    page.press("Use these criteria")
    page.pick("only", "Affects version", "1.0")
    assert page.rows("decision", "checklist")[0][:3] == ["No open Blocker", "Met", "0 open"]
    page.click("#control-only .mantine-MultiSelect-input")
    page.see("Blocker (3)", "[role=option]")
    page.set(only={"Affects version": ["2.0"]})
    page.see("50 reports", "header")
    page.see("from 11 Jan 2026", "header")
    page.go("/evaluate")
    page.click("#verdict a", "Not yet")
    page.see("APP-12")
    assert not page.all("#view-queries")
    page.press("The single models")
    page.find("#view-queries")


@pytest.mark.draws_only("open-reports", "parts", "checklist", "open-3")
def test_from_the_parts_through_criteria_to_a_report(page):
    reports = list(csv.DictReader(EXPORT.read_text(encoding="utf-8").splitlines()))
    still_open = [report for report in reports if not report["Resolved"]]
    page.jump("/data/backlog")
    page.upload(EXPORT)
    assert page.fact("open") == str(len(still_open))
    page.click("[data-fact=open] .count")
    assert (
        page.rows("backlog", "open-reports")[0][0] == min(still_open, key=lambda each: each["Issue key"])["Issue key"]
    )
    page.jump("/data/releases")
    page.see("2.4 had 246 reports, and 2.3 had 182.")

    page.jump("/data/breakdown")
    page.see("Sync has the most new reports")
    page.click("[data-block=table-breakdown-parts] .ag-cell", "Sync")
    page.jump("/data/backlog")
    assert page.fact("open") == str(sum(report["Component"] == "Sync" for report in still_open))
    page.jump("/data/breakdown")
    page.press("Count every part")

    page.jump("/query/criteria")
    page.press("Use these criteria")
    page.type_into(page.all("#control-criteria fieldset")[2].find_element("css selector", "input"), 10)
    page.see(verdict := "“At most 10 open reports” holds the release back.")
    page.click("#table-decision-checklist .count", f"{len(still_open)} open")
    page.find("#table-decision-open-3 .ag-row")

    report = page.download(lambda: page.click("#report"))
    pages = pdf_pages(report)
    assert (report.name, len(pages) <= 2) == ("tracker-release-decision.pdf", True)
    assert verdict in pages[0]
    assert "No open Blocker" in pages[0]
    assert "How the file was read" in " ".join(pages)


@pytest.mark.draws_only
def test_a_log_of_failures_opens_on_the_first_tab_with_the_next_step_in_sight(page):
    page.open_sample("tracker-release")
    page.find("#view-decision")
    page.open_sample("sys1")
    page.find("#view-failures")
    page.press("Next: can we ship?")
    page.find("#view-queries")
