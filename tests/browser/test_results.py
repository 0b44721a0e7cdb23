"""How the page draws what a result and its settings can hold, on a view made for the purpose."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.analysis.settings import Lines, Moment, OptionalNumber, Parts, Rows, Text
from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports
from srgm_core.output import Axis, Chart, Column, Notice, Offer, Result, Series, Table
from srgm_core.views.registry import VIEWS

DAY = Moment("day", "Day", "A day of the test.", default=None)
NOTES = Lines("notes", "Notes", "Some lines.", default="", example="1, 2")
BY = Text("by", "By", "A label.", default="", choices=lambda data: list(data.reports.labels))
FIELDS = (OptionalNumber("most", "At most", "", default=None), DAY, Parts("only", "Among", "", default={}))
RULES = Rows("rules", "Rules", "Some rows.", default=(), fields=FIELDS, item="rule")
AREAS = ("UI", "Core <b>")


def build(analysis):
    if not analysis.is_set(DAY):
        return Result("Which day?", asks=True, offers=(Offer("Take 5 January", {"day": "2026-01-05"}),))
    x = np.arange(5.0)
    charts = [Chart(f"part-{k}", f"Part {k}", Axis("x"), Axis("y"), (Series("s", x, x),), small=True) for k in range(3)]
    offers = tuple(Offer(f"Only {area}", {"only": {"Area": [area]}}) for area in AREAS)
    table = Table("areas", "Areas", (Column(key="area", title="Area", values=AREAS),), offers=offers)
    notice = Notice("A day is set.", offer=Offer("Forget it", {"day": None}, view="trend"))
    return Result(f"{analysis.data.n_failures} by {analysis[DAY]}.", notices=(notice,), blocks=(*charts, table))


@pytest.fixture
def made_up(page, monkeypatch):
    monkeypatch.setitem(
        VIEWS, "failures", replace(VIEWS["failures"], build=build, settings=(DAY, NOTES, BY, RULES), more=())
    )
    times = np.arange(1.0, 19)
    labels = {"Area": Label.of("component", [(AREAS[k % 3 > 0],) for k in range(18)])}
    calendar = Calendar(datetime(2026, 1, 1), 86_400)
    data = replace(FailureData.from_times(times), calendar=calendar, reports=Reports(times, None, labels))
    (page.folder / "saved.json").write_bytes(Saved(Analysis(data)).file())
    page.upload(page.folder / "saved.json")
    return page


def test_offers_are_taken_from_a_result_a_row_and_a_notice(made_up):
    page = made_up
    page.click(".asks .primary", "Take 5 January")
    page.see("18 by 2026-01-05.")
    assert len({each.rect["y"] for each in page.all(".small-charts .card")}) == 1
    page.click(".ag-header-cell-text", "Area")
    page.click(".ag-row[row-index='0'] .ag-cell")
    page.see("12 by")
    page.see("Core <b> (12)", "#control-only")
    page.find(".ag-cell", "UI").send_keys(Keys.ENTER)
    page.see("6 by")
    page.press("Forget it")
    page.find("#view-trend")
    assert page.driver.current_url.endswith("/data/trend")
    assert "day" not in page.settings()


def test_each_kind_of_control_gives_its_setting(made_up):
    page = made_up
    page.type("day", "2026-01-09")
    page.see("18 by 2026-01-09.")
    page.pick("only", "Area", "UI")
    page.see("6 by")
    page.pick("only", "Area", "UI")
    page.see("18 by")
    page.type("notes", "1, 2\n3, 4")
    page.choose("by", "Area")
    page.press("Add rule")
    page.click(".pairs input:not([type=hidden])")
    page.click("[role=option]", "Core <b>")
    rules = [{"only": {"Area": ["Core <b>"]}}]
    assert page.settings() == {"day": "2026-01-09", "notes": "1, 2\n3, 4", "by": "Area", "rules": rules}
