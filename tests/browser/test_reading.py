import pytest
from exports import as_csv, jira_rows
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

DROP = """
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(arguments[0])) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));"""

pytestmark = pytest.mark.draws_only()


def upload(page, text, name="log.csv"):
    (page.folder / name).write_text(text, encoding="utf-8")
    page.upload(page.folder / name)


def field(page, label):
    page.find("label", label)
    return page.driver.find_element(By.XPATH, f"//*[label='{label}']//input[not(@type='hidden')]")


def select(page, label, option):
    field(page, label).click()
    page.click("[role=option]", option)


def give_role(page, column, role):
    Select(page.find(".role-menu", column).find_element(By.TAG_NAME, "select")).select_by_visible_text(role)


def switch(page, group, option):
    page.click(f'.row-groups [aria-label^="{group}"] button', option)


def test_a_status_is_corrected_in_the_table_of_groups_and_the_verdict_changes(page):
    statuses = ["Closed"] * 9 + ["Shipped"] * 3
    upload(
        page, "Key,Status,Created\n" + "".join(f"A-{n},{each},2026-03-{n + 10}\n" for n, each in enumerate(statuses))
    )
    page.see("12 reports; 3 open (Shipped 3)", ".row-groups")
    page.set(criteria=[{"most": 0, "measure": "open"}])

    def expect(verdict):
        page.jump("/query")
        page.see(verdict, "#results")
        page.jump("/data")

    expect("Can't tell")
    switch(page, "Status: Shipped is", "Closed")
    page.see("12 reports; 0 open", ".row-groups")
    assert page.settings()["closed-if"] == {"Status": ["Closed", "Shipped"]}
    expect("The release criterion is met.")
    switch(page, "Status: Shipped is", "Open")
    page.see("closed only if Status: Closed", "header")
    expect("Not yet")
    switch(page, "Status: Shipped counts", "No")
    page.see("9 reports", "header")
    switch(page, "Status: Shipped counts", "Yes")
    page.see("12 reports", "header")


def test_duplicates_are_left_out_with_one_click(page):
    rows = (f"A-{n},Closed,{'Duplicate' if n % 4 == 0 else 'Fixed'},2026-03-{n + 10}\n" for n in range(12))
    upload(page, "Key,Status,Resolution,Created\n" + "".join(rows))
    page.see("3 rows marked as Duplicate")
    page.press("Leave them out")
    page.see("9 reports", "header")
    page.see("without Duplicate", "header")


def test_a_column_that_was_passed_over_takes_the_place_of_the_one_in_use_or_is_added(page):
    upload(page, "Week,Reported,Confirmed\n1,9,4\n2,7,5\n3,8,2\n4,3,1\n")
    page.see("Not used: column C (Confirmed).")
    page.press("Use it instead")
    page.see("12 failures", "header")
    page.press("Change")
    give_role(page, "B: Reported", "Failures in the interval")
    page.see("27 failures", "header")
    page.see("Not used: column C (Confirmed).")
    give_role(page, "C: Confirmed", "Failures, added to the others")
    page.see("39 failures", "header")


def test_a_bad_cell_is_mended_in_the_preview_and_the_old_data_stays_until_then(page):
    page.open_sample("sys1")
    upload(page, "FN,IF\n1,3\n2,soon\n3,x\n4,9\n5,20\n")
    page.see("Row 3, column B (IF): “soon” is not a number")
    page.see("136 failures", "header")
    ActionChains(page.driver).double_click(page.find(".ag-cell.bad", "soon")).perform()
    page.find(".ag-cell-editor input").send_keys(Keys.CONTROL, "a", Keys.NULL, "5", Keys.ENTER)
    page.see("Row 4, column B (IF): “x”")
    page.find(".editor .ag-row[row-index='0'] .ag-checkbox-input-wrapper").click()
    page.see("4 failures in 37 time units")
    page.see("You left out row 4.")


def test_a_question_shows_on_every_tab_until_a_whole_reading_is_chosen(page):
    page.press("Paste cells")
    page.find("#pasted").send_keys("Week,Failures\n1,2\n2,5\n3,9\n4,11")
    page.press("Read these cells")
    page.see("11 failures", "header")
    page.jump("/query")
    assert "11 failures" in page.find(".offered-reading", "In use").text
    page.click(".offered-reading", "27 failures")
    page.see("27 failures", "header")
    assert not page.all(".doubt")


def test_a_full_jira_export_in_two_files_goes_from_the_drop_to_a_decision(page):
    rows = jira_rows(150, custom=300)
    files = {"page-1.csv": rows[:101], "page-2.csv": rows[:1] + rows[95:]}
    page.driver.execute_script(DROP, {name: as_csv(part).decode() for name, part in files.items()})
    page.see("150 reports", "header")
    page.see("Left out: 15", ".reading-summary")
    page.see("What must hold before this release ships?")
    assert not page.all(".doubt")

    page.jump("/data")
    page.press("Count them too")
    page.see("165 reports", "header")
    page.press("Change")
    assert len(page.all(".editor .ag-header-cell")) < 15
    field(page, "Show another column").send_keys("Reporter")
    page.click("[role=option]", "Reporter")
    select(page, "Reporter", "user0")
    page.see("4 reports", "header")


def test_an_update_keeps_the_reading_the_filter_and_the_goal_and_says_what_changed(page):
    rows = jira_rows(150)
    counted = [row for row in rows[1:] if row[3] == "Bug" and row[5] == "Major" and not row[7].startswith("05/Jan")]
    earlier = sum(row in rows[:100] for row in counted)
    upload(page, as_csv(rows[:100]).decode())
    page.jump("/data")
    field(page, "First day").send_keys("2026-01-06", Keys.ENTER)
    page.see("from 2026-01-06", "header")
    page.set(mttf=1, only={"Priority": ["Major"]})
    page.see(f"{earlier} reports", "header")

    page.driver.execute_script("document.querySelector('input[type=file]').click = () => {}")
    page.press("Update with a newer export")
    upload(page, as_csv([row[::-1] for row in rows], ";").decode(), "newer.csv")
    page.see(f"{len(counted) - earlier} new reports: {len(counted)} in all", ".news")
    page.see("The verdict", ".news")
    page.see(f"{len(counted)} reports", "header")
    assert page.settings() == {"mttf": 1, "only": {"Priority": ["Major"]}}


def test_a_role_is_changed_and_failures_are_added(page):
    upload(page, "T,FC,E\n1,5,2\n2,3,4\n3,1,4\n")
    page.press("Change")
    give_role(page, "C: E", "Interval length")
    page.see("9 failures in 10 time units")
    page.press("Add new rows")
    page.find("#appended").send_keys("4,2,5")
    page.press("Add to the end")
    page.see("11 failures in 15 time units")


@pytest.mark.draws_only("rate")
def test_a_tracker_export_is_filtered_and_counted(page):
    page.open_sample("tracker-export")
    page.press("Change")
    page.press("Calendar and time zone")
    select(page, "Use", "Counts per week")
    page.see("Read as reports counted per week")
    page.press("Leave out rows by their values")
    page.driver.find_element(By.XPATH, "//*[@id='reading']//*[label='Severity']//input[not(@type='hidden')]").click()
    page.click("[role=option]", "Critical")
    page.see("Only “Critical” in column C (Severity) is kept.")
    page.see("2026", ".js-plotly-plot")

    # The file is stored once, and each later reading beside it.
    filtered = page.text("#data-summary")
    page.load("/data")
    page.see("Only “Critical” in column C (Severity) is kept.")
    assert page.text("#data-summary") == filtered
    page.open_sample("sys1")
    assert page.driver.execute_script("return sessionStorage['srgm:1:reading']") is None

    # The answer to a change of the reading may come after another file has taken its place.
    late = {"dataset": {"name": "late"}, "source": {"ending": "another file", "reading": {}}, "keep": []}
    assert "SYS1" in page.driver.execute_script("srgm.arrive(arguments[0]); return srgm.state.dataset.name", late)


def test_a_template_downloads_and_reads(page):
    page.upload(page.download(lambda: page.press("Failure counts")))
    page.see("54 failures in 70 days")


@pytest.mark.draws_only("cumulative", "data")
def test_users_text_stays_text(page):
    attack = "<img src=x onerror=alert(1)>"
    upload(page, f"Time,Mode\n1,{attack}\n2,=1+1\n", name="=cmd #include.csv")
    page.type("unit", attack)
    assert page.rows("failures", "data")[0][-1] == attack
    page.see(attack, ".js-plotly-plot")
    assert not page.all("main img")
    assert "'=1+1" in page.save("table", "failures", "data", "csv").read_text("utf-8-sig")
