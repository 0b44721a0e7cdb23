"""A test engineer's way through the four tabs."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from browser.driver import pdf_pages
from PIL import Image
from selenium.webdriver.common.keys import Keys

SYS1 = Path(__file__).parents[2] / "sample_data" / "sys1.csv"
FIVE = {"Jelinski-Moranda", "Geometric", "Goel-Okumoto", "Delayed S-shaped", "Weibull"}


def by_model(rows):
    return {row[0]: [cell.split("\n")[0] for cell in row[1:]] for row in rows}


def test_sys1_gives_the_books_figures_on_every_tab(page):
    page.upload(SYS1)
    page.see("136 failures in 88,682 time units. The rate is falling")
    assert page.rows("failures", "data")[2] == ["3", "146", "113"]
    page.go("/data/trend")
    page.see("since failure 17")
    assert page.rows("trend", "trend")[2][2] == "-1.846"

    page.go("/models")
    assert set(page.traces("fits", "cumulative")) > FIVE
    assert by_model(page.rows("fits", "fits"))["Goel-Okumoto"][1].split()[:3] == ["a", "=", "142.9,"]
    page.choose("model-plot", "Reliability growth")
    assert set(page.traces("fits", "reliability")) > FIVE

    page.go("/query")
    assert by_model(page.rows("queries", "answers"))["Goel-Okumoto"] == ["62,830", "40.51%", "0.9036", "6.881", "4,249"]
    waits = by_model(page.rows("queries", "next-failures"))
    assert (waits["Geometric"][4], waits["Delayed S-shaped"][0]) == ("11,370", "never")
    page.set(mission=4116)
    page.type("reliability", 50)
    assert by_model(page.rows("queries", "answers"))["Delayed S-shaped"][0] == "already met"

    page.go("/evaluate")
    page.see("Prefer Geometric.")
    weibull = by_model(page.rows("ranking", "ranking"))["Weibull"]
    assert weibull[:3] == ["2", "1,938.16", "36.2%"]
    assert float(weibull[3]) == pytest.approx(653.05, abs=0.06)
    assert [cell.text for cell in page.all("[data-block=table-ranking-ranking] .best")] == ["1,937.03", "19.6", "23.17"]


@pytest.mark.draws_only("held-out", "ranking")
def test_every_download_opens(page):
    page.open_sample("sys1", at="/evaluate")
    for extension in ("png", "jpeg", "tiff"):
        with Image.open(page.save("chart", "ranking", "held-out", extension)) as image:
            assert image.format == extension.upper()
    assert ElementTree.parse(page.save("chart", "ranking", "held-out", "svg")).getroot().tag.endswith("svg")
    assert "Weibull" in pdf_pages(page.save("chart", "ranking", "held-out", "pdf"))[0]
    rows = list(csv.reader(page.save("table", "ranking", "ranking", "csv").read_text("utf-8-sig").splitlines()))
    assert float(rows[1][2]) == pytest.approx(1937.03417, abs=1e-4)
    assert openpyxl.load_workbook(page.save("table", "ranking", "ranking", "xlsx")).active["A2"].value == "Geometric"
    assert "1,937.03" in pdf_pages(page.save("table", "ranking", "ranking", "pdf"))[0]


@pytest.mark.draws_only
def test_from_a_sample_to_a_decision_and_a_report(page):
    page.press("SYS1")
    page.go("/query")
    page.see("testing has shown")
    page.choose("goal", "Mean time to failure")
    page.type("mttf", 1000)
    page.see("The goal is met: an MTTF of 1,000 CPU seconds.")
    page.go("/query/demonstration")
    page.type("objective-mttf", 700)
    page.click(".report-options")
    page.see("Also include", within="#report-choices")
    report = pdf_pages(page.download(lambda: page.click("#full-report")))
    assert "The goal is met" in report[0]
    assert any("Reliability demonstration chart" in each for each in report[2:])
    assert len(openpyxl.load_workbook(page.download(lambda: page.press("Every table"))).sheetnames) > 10


@pytest.mark.draws_only("cumulative")
def test_the_picker_and_its_presets(page):
    page.open_sample("sys1", at="/models")
    page.press("Choose one by one")
    page.click(".picker label", "Musa-Okumoto")
    assert "Musa-Okumoto" in page.traces("fits", "cumulative")
    page.driver.switch_to.active_element.send_keys(Keys.ESCAPE)
    page.choose("models", "All")
    page.see("28 of 28")
    page.see("This view leaves out Modified Schick-Wolverton and Lipow, which can't use this data.")


@pytest.mark.draws_only
def test_an_impossible_setting_is_named_beside_its_control(page):
    page.open_sample("sys1")
    page.type("first", 134)
    page.see("The subset holds 3 failures. It needs at least 5.", "#control-first")
    page.type("first", 20)
    page.find("[role=slider][aria-label='Subset end']").send_keys(Keys.ARROW_LEFT)
    page.see("subset: failures 20 to 135 of 136", "header")


@pytest.mark.draws_only("ranking")
def test_tables_sort_and_filter(page):
    page.open_sample("sys1", at="/evaluate")
    table = "[data-block=table-ranking-ranking]"
    page.click(f"{table} .ag-header-cell-text", "PSSE, held out")
    assert page.rows("ranking", "ranking")[0][0] == "Goel-Okumoto"
    page.click(f"{table} .ag-header-cell-filter-button")
    page.find(".ag-filter input").send_keys("wei")
    page.until(lambda: [row[0] for row in page.rows("ranking", "ranking")] == ["Weibull"])


@pytest.mark.draws_only
def test_data_without_growth_is_said_to_have_none(page):
    page.open_sample("sys1-daily", at="/models")
    page.see("shows no reliability growth")
    page.set(last=40)
    page.go("/query")
    page.see("The data shows no growth, so another")
