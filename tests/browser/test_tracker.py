"""A test lead's way from a tracker's export through criteria to a report."""

import csv
from pathlib import Path

import pypdf

EXPORT = Path(__file__).parents[2] / "sample_data" / "tracker-release.csv"


def test_from_an_export_through_criteria_to_a_report(page):
    reports = list(csv.DictReader(EXPORT.read_text(encoding="utf-8").splitlines()))
    still_open = [report for report in reports if not report["Resolved"]]
    page.upload(EXPORT)
    page.go("/data/backlog")
    assert page.fact("open") == str(len(still_open))
    page.go("/data/releases")
    page.see("2.4 had 246 reports, and 2.3 had 182.")

    page.go("/data/breakdown")
    page.see("Sync has the most new reports")
    page.click("[data-block=table-breakdown-parts] .ag-cell", "Sync")
    page.go("/data/backlog")
    assert page.fact("open") == str(sum(report["Component"] == "Sync" for report in still_open))
    page.go("/data/breakdown")
    page.press("Count every part")

    page.go("/query/criteria")
    page.press("Add “No open Blocker”")
    page.see("The release criterion is met.")
    page.press("Add “At most 20 open reports”")
    page.type_into(page.all("#control-criteria fieldset")[1].find_element("css selector", "input"), 10)
    page.type("ship-date", "2026-06-30")
    verdict = "Not yet: “At most 10 open reports” holds the release back."
    page.see(verdict)
    page.see("Chance on 30 Jun 2026")
    assert [row[1] for row in page.rows("criteria", "checklist")] == ["Met", "Not yet"]
    page.jump("/query/decision")
    page.see(verdict)

    report = page.download(lambda: page.click("#report"))
    first_page = " ".join(pypdf.PdfReader(report).pages[0].extract_text().split())
    assert verdict in first_page
    assert "No open Blocker" in first_page
