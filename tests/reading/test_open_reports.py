"""Which reports are open: the columns vote, unknown words borrow their meaning, and doubt keeps a report open."""

import json
import re
from datetime import datetime, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.saving import Saved, Source, open_file
from srgm_core.analysis.trimming import trimmed
from srgm_core.data.closing import closed_if, reading_summary
from srgm_core.output.brief import brief_text
from srgm_core.output.markdown import brief_markdown
from srgm_core.reading.choices import Reading
from srgm_core.reading.outcome import interpret
from srgm_core.views.brief import brief
from srgm_core.views.report import report
from srgm_core.views.verdict import verdict

FIRST = datetime(2026, 3, 2, 9, 30)
FIX = timedelta(hours=5)


def export(headings, *groups):
    """A synthetic export with a report a day. Each group is a number of rows and their cells; @ is a closing date."""
    rows = [cells for size, cells in groups for _ in range(size)]
    found = [FIRST + timedelta(days=day, minutes=7 * day) for day in range(len(rows))]
    lines = [
        f"APP-{n},Secret title {n},{when:%Y-%m-%d %H:%M}," + re.sub(r"\B@\B", f"{when + FIX:%Y-%m-%d %H:%M}", cells)
        for n, (when, cells) in enumerate(zip(found, rows, strict=True), 1)
    ]
    return "\n".join([f"Key,Summary,Created,{headings}", *lines])


def states(data):
    """A letter for each report: closed, open or unsure."""
    return "".join(np.select([data.reports.is_unsure, data.reports.is_open], ["u", "o"], "c"))


JIRA = "Status,Resolution,Resolved"
WORKFLOWS = {
    "a status alone": ("Status", (2, "Closed"), (1, "Resolved"), (2, "In Progress"), "cccoo"),
    "an unknown status alone": ("Status", (2, "Closed"), (2, "Parked"), (1, ""), "ccuuu"),
    "nothing known": ("Status", (2, "Lila"), (1, "Gelb"), "uuu"),
    "numbered statuses": ("State", (1, "3 - Done"), (1, "1 - New"), (1, "✅ CLOSED"), "coc"),
    "qualified statuses": (
        "Bug status",
        *((1, each) for each in ("Closed - Duplicate", "Fixed - retest pending", "Not fixed", "To be fixed")),
        *((1, each) for each in ("Fixed/Verified", "Re-Opened", "Won’t Fix", "Partially fixed", "Retest failed")),
        "cooucocuo",
    ),
    "a fix with a reservation": (
        "Status",
        *((1, each) for each in ("Fixed (not verified)", "Resolved (Postponed)", "Fixed - ready to test")),
        *((1, each) for each in ("Done - 80%", "Behoben (Nachtest ausstehend)", "Fixed in 2.4 but needs QA")),
        "ouuuuu",
    ),
    "a closing with a reason": (
        "Status",
        *((1, each) for each in ("Closed Skipped", "Closed - as agreed", "Resolved (By Design)", "Fixed (2.4.1)")),
        *((1, each) for each in ("Rejected - out of scope", "Terminé(e)", "Fixed in build 12", "Closed - pending QA")),
        "ccccccco",
    ),
    "a retest that passed is not open": ("Status,Closed", (3, "Retest passed,@"), (1, "Retest,"), "ccco"),
    "a fault that is verified before its fix": (JIRA, (3, "Closed,Fixed,@"), (1, "Verified,--,"), "cccu"),
    "a fix that is verified": (JIRA, (3, "Closed,Fixed,@"), (1, "Verified,Fixed,"), "cccc"),
    "a failed retest": ("Status,Retest result", (2, "Fixed,Pass"), (1, "Fixed,Fail"), (1, "Open,"), "ccoo"),
    "a failed retest and no status": ("Date fixed,Retest", (2, "@,Passed"), (1, "@,Failed"), (1, ","), "ccoo"),
    "a result in a list of defects": (
        "Severity,Dev status,QA result",
        *((2, "Major,Fixed,OK"), (1, "Major,Fixed,NG"), (1, "Minor,Open,")),
        "ccoo",
    ),
    "the last retest counts": (
        "Status,Retest 1,Retest 2",
        *((1, each) for each in ("Fixed,Pass,", "Fixed,Fail,Pass", "Fixed,Fail,", "Rejected,Fail,")),
        "ccoc",
    ),
    "an outcome beside a date": ("Fix date,Outcome", (2, "@,Closed"), (1, "@,Reopened"), (1, ",Open"), "ccoo"),
    "a flag that names its answers": ("Fixed on,Closed (Y/N)", (2, "@,Y"), (1, "@,N"), "cco"),
    "the result that found it": ("Status,Test result", (2, "Fixed,Fail"), (1, "Open,Fail"), "cco"),
    "statuses under an unknown heading": ("Spalte", (3, "Done"), (2, "Doing"), "cccoo"),
    "a milestone's state is not the report's": ("milestone.state,state", (2, "open,closed"), (1, "closed,open"), "cco"),
    "a status with a version": ("Current status of defect", (2, "Fixed in 1.2"), (1, "Fix in 1.3"), "ccu"),
    "a retest objects": ("Status,Retest status", (2, "Fixed,Closed"), (1, "Fixed,Reopen"), (1, "Parked,Done"), "ccou"),
    "an earlier status doesn't": ("Status,Previous status", (3, "Closed,In Progress"), (1, "Open,New"), "ccco"),
    "nor does a custom field": ("Status,Custom field (Status)", (2, "Done,New"), (2, "Done,"), "cccc"),
    "a status that may be either": (JIRA, (2, "Review Complete,Done,@"), (1, "Waiting to be closed,,"), "cco"),
    "mostly placeholders": ("Closed at", (2, "@"), (5, "0000-00-00 00:00:00"), "ccooooo"),
    "an unknown status, and nothing is ever set": (JIRA, (2, "Live,,"), (1, "Backlog,,"), "uuo"),
    "an unknown status, and little is set": (JIRA, (3, "Done,,"), (1, "Done,Done,@"), (1, "Live,,"), "ccccu"),
    "a flag": ("Fixed?", (2, "yes"), (1, "no"), "cco"),
    "a flag the other way round": ("is_open", (2, "false"), (1, "true"), "cco"),
    "a resolution alone": ("Resolution", (2, "Fixed"), (1, "WONTFIX"), (2, "---"), "cccoo"),
    "reopened with its resolution": (JIRA, (2, "Closed,Fixed,@"), (1, "Reopened,Fixed,@"), "cco"),
    "reopened in German": (JIRA, (2, "Fertig,Behoben,@"), (1, "Wiedereröffnet,Behoben,@"), "cco"),
    "no resolution is ever set": (JIRA, (3, "Done,,"), (1, "Backlog,,"), "ccco"),
    "dates but no resolution": (JIRA, (3, "Live,,@"), (1, "Idea,,"), "ccco"),
    "an unknown word for unresolved": (JIRA, (2, "Kész,Javítva,@"), (2, "Teendő,Megoldatlan,"), "ccoo"),
    "all of them unresolved": (JIRA, (4, "Teendő,Megoldatlan,"), "oooo"),
    "unknown words and no dates": ("Status,Resolution", (2, "Kész,Javítva"), (2, "Teendő,"), "ccoo"),
    "an unknown resolution without a date": (JIRA, (1, "Kész,Javítva,@"), (1, "Teendő,Megoldatlan,"), "co"),
    "an unknown status that is mostly open": (JIRA, (1, "Done,Done,@"), (3, "QA,,"), (1, "QA,Done,@"), "cuuuu"),
    "an unknown status that is mostly closed": (JIRA, (5, "Live,Done,@"), (1, "Live,,"), "cccccu"),
    "an unknown word for reopened": (JIRA, (5, "Done,Done,@"), (2, "Rework,Done,@"), "cccccuu"),
    "reopened, and no word is known": ("Status,Closed", (3, "Kész,@"), (1, "Visszadobva,@"), (1, "Teendő,"), "cccuo"),
    "an unknown status that closes many": (JIRA, (4, "Done,Done,@"), (2, "Live,Done,@"), "cccccc"),
    "statuses as numbers": ("state,Closed", (4, "7,@"), (1, "2,@"), (2, "1,"), "ccccuoo"),
    "a resolution that says reopened": ("Status,Resolution", (2, "resolved,fixed"), (1, "resolved,reopened"), "ccu"),
    "a date of reopening": ("Closed,Reopened", (2, "@,"), (1, "@,2026-05-01 10:00"), (1, "@,2026-03-03 10:00"), "ccoc"),
    "reopened, but when": ("Closed,Reopened?", (2, "@,no"), (1, "@,yes"), (1, ",yes"), "ccuo"),
    "a fix that is half done": ("Fix Date,Progress", (2, "@,100%"), (1, "@,50%"), (1, "@,"), (1, ",0%"), "ccoco"),
    "no fix is finished": ("Fix Date,% Complete", (2, "@,0"), (1, "@,80"), "ooo"),
    "progress as a fraction": ("Fix Date,Fortschritt", (2, "@,1"), (1, "@,0.9"), "cco"),
    "one per cent is no whole": ("Fix Date,Progress", (2, "@,0 %"), (1, "@,1 %"), "ooo"),
    "a status outweighs progress": ("Status,Closed,% Done", (2, "Closed,@,0"), (1, "New,,100"), "cco"),
    "a question mark": ("Status", (2, "Fixed"), (1, "Fixed?"), (1, "Open?"), "ccuo"),
    "a date against a resolution": ("Resolution,Resolved", (2, "Fixed,@"), (1, "Unresolved,@"), "ccu"),
    "a category decides": ("Status,Status Category", (2, "Live,Done"), (1, "QA,In Progress"), "cco"),
    "a category that says open wins": (
        f"{JIRA},Status category",
        (1, "Resolved,Fixed,@,In Progress"),
        (1, "Done,Fixed,@,Done"),
        "oc",
    ),
    "removed work items": ("State,Closed Date", (2, "Closed,@"), (1, "Removed,"), (1, "Active,"), "ccco"),
    "a date of cancelling": ("Completed,Canceled", (2, "@,"), (1, ",@"), (1, ","), "ccco"),
    "1970": ("closed_at", (2, "@"), (1, "1970-01-01 01:00"), "cco"),
    "a placeholder on several reports": ("Closed", (3, "@"), (2, "2020-01-01 00:00"), "cccoo"),
    "a date to come": ("Closed", (3, "@"), (1, "2099-12-31 00:00"), "ccco"),
    "no date at all": ("Closed", (3, "@"), (1, "soon"), "cccu"),
    "closed after the last one was found": ("Closed", (2, "2026-04-20 10:00"), (1, ""), "cco"),
    "a screen's resolution": ("Resolution,Closed", (2, "800x600,@"), (2, "800x600,"), "ccoo"),
}


@pytest.mark.parametrize("case", WORKFLOWS.values(), ids=WORKFLOWS)
def test_a_workflow(read, case):
    *table, expected = case
    data = read(export(*table))
    assert (states(data), data.doubts) == (expected, ())


@pytest.mark.parametrize("case", WORKFLOWS.values(), ids=WORKFLOWS)
def test_a_workflow_survives_saving_and_cutting(read, case):
    *table, expected = case
    content = export(*table).encode()
    cut = trimmed(content, {})
    assert b"Secret" not in cut.content
    assert states(read(cut.content, **cut.reading)) == expected
    assert states(open_file(Saved(Analysis(read(content))).file()).analysis.loaded) == expected


@pytest.mark.parametrize(
    ("done", "doing"),
    [
        (
            {"name": "Live", "statusCategory": {"key": "done"}},
            {"name": "QA", "statusCategory": {"key": "indeterminate"}},
        ),
        ({"name": "Live", "is_closed": True}, {"name": "Resolved", "is_closed": False}),
        ({"name": "Live", "type": "completed"}, {"name": "QA", "type": "started"}),
    ],
)
def test_a_trackers_own_category_is_kept(read, done, doing):
    records = [{"id": 7 + n, "status": each, "created": f"2026-03-1{n}"} for n, each in enumerate([done, done, doing])]
    assert states(read(json.dumps(records))) == "cco"


EVENTS = [
    *("7,opened,2026-03-02", "7,closed,2026-03-03", "8,opened,2026-03-04", "8,closed,2026-03-04"),
    *("7,reopened,2026-03-05", "8,commented,2026-03-06", "9,opened,2026-03-09"),
]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("headings", ["issue id,event,date", "bug,change,when", "Ticket,Action,Date"])
def test_a_log_of_events_gives_each_reports_last_state(read, headings, way):
    data = read("\n".join([headings, *EVENTS[::way]]))
    assert (data.reports.ids.tolist(), states(data), data.reports.closed[1]) == (["7", "8", "9"], "oco", 3)


def test_a_report_that_is_listed_as_both_open_and_closed_is_open(read):
    rows = ["A-1,Closed,2026-03-02", "A-1,Open,2026-03-02", "A-2,Closed,2026-03-04"]
    for way in (1, -1):
        assert states(read("\n".join(["Key,Status,Created", *rows[::way]]), repeated_ids="first")) == "oc"


def test_two_reports_that_share_an_id_by_mistake_keep_their_own_states(read):
    assert states(read(export("Status", (1, "Open"), (14, "Closed")).replace("APP-9,", "APP-1,"))) == "o" + "c" * 14


def test_a_log_without_dates_has_an_open_count_too(read):
    assert states(read("Failure time,Status\n3,Fixed\n9,Open\n20,Fixed")) == "coc"


def test_only_an_end_that_the_user_gives_drops_later_closings(read):
    data = read(export("Status,Closed", (3, "Closed,2026-04-20 10:00")))
    assert states(data) == states(data.subset(2, 3))[:1] * 3 == "ccc"
    assert (states(data.until(2)), states(data.subset(1, 2)), states(data.ending_at(10))) == ("oo", "oo", "ooo")
    assert states(data.ending_at(60)) == "ccc"


def test_a_status_without_a_date_says_nothing_about_an_earlier_time(read):
    assert read(export("Status", (4, "Closed"))).until(2).reports.is_open is None


MIXED = export(JIRA, (3, "Closed,Fixed,@"), (2, "Resolved,Fixed,@"), (1, "Reopened,Fixed,@"), (1, "Backlog,,"))


def test_a_team_says_what_is_closed(tmp_path):
    (path := tmp_path / "export.csv").write_text(MIXED)
    data = srgm.read(path, closed_if={"status": "closed"})
    assert states(data) == "cccoooo"
    assert "So these count as open: Resolved 2." in data.notes[-1]
    assert "No report has “Shut”" in srgm.read(path, closed_if={"Status": ["Shut"]}).notes[-1]
    for wrong, message in (
        ({"State": ["Closed"]}, "no label “State”"),
        ({"Status": []}, "by heading"),
        ("x", "by heading"),
    ):
        with pytest.raises(srgm.DataError, match=message):
            srgm.read(path, closed_if=wrong)


@pytest.mark.parametrize(
    ("rule", "number"),
    [({}, 1), ({"Status": ("closed",)}, 3), ({"Status": ("Closed", "Resolved", "Open")}, 0), ({"Area": ("a",)}, 6)],
)
def test_a_rule_also_judges_the_reports_left_out(read, rule, number):
    content = export("Area,Status", (4, "a,Closed"), (3, "b,Closed"), (2, "b,Resolved"), (1, "b,Open"))
    assert closed_if(read(content, leave_out={"Area": ["b"]}), rule).reports.open_left_out == number


@pytest.mark.parametrize(
    ("heading", "types"),
    [("Issue Type", ("Bug", "Story", "Live Site")), ("Labels", ("type::bug", "type::feature", "type::security"))],
)
def test_open_reports_of_an_unknown_type_are_not_left_out_in_silence(read, heading, types):
    content = export(
        f"{heading},Status", *((size, f"{kind},Open") for size, kind in zip((5, 4, 2), types, strict=True))
    )
    data = read(content)
    assert (data.n_failures, data.reports.open_left_out) == (5, 2)
    assert read(content, keep={"D": [types[0]]}).reports.open_left_out == 0


SECURITY = export(
    "Issue Type,Priority,Area,Status",
    *((4, "Bug,Blocker,UI,Closed"), (3, "Bug,Minor,Core,Open"), (4, "Story,Blocker,UI,Open")),
    *((1, "Security,Blocker,Core,Open"), (2, "Security,Major,UI,Closed")),
)


@pytest.mark.parametrize(
    ("choices", "most", "only", "outcome"),
    [
        ({}, 0, {"Priority": "Blocker"}, "cannot-tell"),
        ({}, 1, {"Priority": "Blocker"}, "met"),
        ({}, 0, {"Priority": "Blocker", "Area": "UI"}, "met"),
        ({}, 2, {}, "not-yet"),
        ({}, 3, {}, "cannot-tell"),
        ({}, 4, {}, "met"),
        ({"keep": {"F": ["UI"]}}, 0, {"Priority": "Blocker"}, "met"),
        ({"keep": {"D": ["Bug"]}}, 0, {"Priority": "Blocker"}, "met"),
        ({"keep": {"D": ["Bug", "Security"]}}, 0, {"Priority": "Blocker"}, "not-yet"),
        ({"leave_out": {"Issue Type": ["Security"]}}, 0, {"Priority": "Blocker"}, "met"),
    ],
)
def test_an_open_report_of_an_unknown_type_withholds_only_what_it_could_change(read, choices, most, only, outcome):
    data = read(SECURITY, **choices)
    reopened = open_file(Saved(Analysis(data)).file()).analysis.loaded
    for each in (data, reopened):
        assert srgm.assess(each, [{"most": most, "measure": "open", "only": only}]).outcome == outcome


def test_an_unknown_type_can_be_decided_in_the_groups_of_a_file_that_was_cut_down():
    cut = trimmed(SECURITY.encode(), {})
    (group,) = [each for each in interpret(cut.content, Reading.from_record(cut.reading)).groups if each.confirmation]
    assert (group.marker, b"Story" in cut.content) == ("Issue Type: Security", False)
    for answer, outcome in ((group.switch, "not-yet"), (group.confirmation, "met")):
        data = interpret(cut.content, Reading.from_record(cut.reading | answer)).data
        assert srgm.assess(data, [{"most": 0, "measure": "open", "only": {"Priority": "Blocker"}}]).outcome == outcome


@pytest.mark.parametrize(("status", "outcome"), [("Open", "cannot-tell"), ("Closed", "met")])
def test_a_value_under_the_wrong_heading_meets_nothing(read, status, outcome):
    data = read(export("Priority,Severity,Status", (3, "Major,Minor,Open"), (3, f"Minor,Blocker,{status}")))
    criteria = [{"most": 0, "measure": "open", "only": {"Priority": "Blocker"}}]
    assert srgm.assess(data, criteria).outcome == outcome
    notices = verdict(Analysis(data, {"criteria": criteria})).result.notices
    assert any("under Severity" in each.text and not each.offer for each in notices) == (status == "Open")


@pytest.mark.parametrize(
    "cells",
    [
        ("blocker", "db blocker", "ui"),
        ("['blocker']", '"[""db"", ""blocker""]"', "[]"),
        ("blocker", "Blocker!", "ui"),
        ("blocker", "\uff42locker.", "ui"),
        ("ui;blocker", '"db, blocker"', "ui"),
    ],
)
def test_an_open_report_is_found_among_its_tags(read, cells):
    data = read(export("Tags,Status", (3, f"{cells[0]},Closed"), (1, f"{cells[1]},Open"), (2, f"{cells[2]},Open")))
    assert srgm.assess(data, [{"most": 0, "measure": "open", "only": {"Tags": "blocker"}}]).criteria[0].ids == (
        "APP-4",
    )


@pytest.mark.parametrize(("total", "outcome"), [(3, "met"), (4, "cannot-tell")])
def test_nothing_is_met_while_pages_are_missing(read, total, outcome):
    issues = [{"key": f"A-{n}", "status": "Closed", "created": f"2026-03-1{n}"} for n in range(3)]
    data = read(json.dumps({"total": total, "issues": issues}))
    assert srgm.assess(data, [{"most": 0, "measure": "open"}]).outcome == outcome


def test_a_rule_in_the_settings_judges_the_reports_left_out_of_saved_data(read):
    content = export("Priority,Status", (3, "Major,Closed"), (3, "Minor,Closed"), (1, "Blocker,Resolved"))
    data = open_file(Saved(Analysis(read(content, skip_rows=[8]))).file()).analysis.loaded
    criteria = [{"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}}]
    for closed, outcome in ((["Closed", "Resolved"], "met"), (["Closed"], "cannot-tell")):
        analysis = Analysis(data, {"criteria": criteria, "closed-if": {"Status": closed}})
        assert assessment_of(analysis).outcome == outcome


def test_a_stray_byte_hides_no_status(read):
    content = export("Situação,Resolvido", (3, "Concluído,@"), (1, "Em análise,@")).encode()
    data = read(content.replace(b"title 2", b"caf\xe9"))
    assert (states(data), data.reports.titles[1]) == ("cccu", "Secret café")


def test_an_accent_is_the_same_however_it_is_stored(read):
    content = export("Issue Type,Status", (3, "Défaut,Open"), (3, "De\u0301faut,Open"))
    assert read(content).reports.labels["Issue Type"].tally == {"Défaut": 6}


def test_a_rule_can_be_changed_on_saved_data_and_loses_no_date(read):
    data = closed_if(read(MIXED), {"Status": ("Closed",)})
    data = open_file(Saved(Analysis(data)).file()).analysis.loaded
    reports = closed_if(data, {"Status": ("Closed", "Resolved", "Reopened")}).reports
    assert (reports.closed - reports.found)[:6] == pytest.approx([5 / 24] * 6)


def test_a_rule_closes_nothing_that_was_closed_after_the_end(read):
    data = read(export("Status,Closed", (3, "Closed,2026-04-20 10:00")), end_date="2026-03-31")
    assert states(closed_if(data, {"Status": ("Closed",)})) == "ooo"


def test_the_criteria_file_says_what_is_closed(read, tmp_path):
    rule = 'closed-if = { Status = "Closed" }\n'
    for text, number in (("", 2), (rule, 4)):
        (path := tmp_path / "release.toml").write_text(f'{text}[[criteria]]\nmost = 0\nmeasure = "open"')
        assert srgm.assess(read(MIXED), path).criteria[0].value == number


def test_the_summary_is_saved_and_reported(read):
    content = export("Issue Type,Status", (3, "Bug,Done"), (2, "Bug,Backlog"), (1, "Bug,Parked"), (2, "Story,Backlog"))
    analysis = open_file(Saved(Analysis(read(content))).file()).analysis
    summary = reading_summary(analysis.loaded)
    assert summary.startswith("6 bugs of 8 rows; 3 open (Backlog 2, Parked 1); ")
    assert summary in " ".join(brief_text(brief(analysis)).split())
    assert "6 bugs of 8 rows" in brief_markdown(brief(analysis))
    assert report(analysis).reading[0] == summary


def test_titles_are_saved_only_beside_the_whole_file_and_links_only_lead_to_the_web(read):
    links = ("https://example.com/1", "javascript:alert(1)", "http://example.com/3")
    content = export("URL", *((1, link) for link in links)).encode()
    data = read(content)
    assert data.reports.titles.tolist() == [f"Secret title {n}" for n in (1, 2, 3)]
    assert data.reports.links.tolist() == [links[0], "", links[2]]
    assert b"Secret" not in Saved(Analysis(data)).file()
    opened = open_file(Saved(Analysis(data), Source("a.csv", content, {}, is_whole=True)).file())
    assert open_file(opened.file()).analysis.loaded.digest == data.digest
    with pytest.raises(srgm.DataError, match="web addresses"):
        open_file(opened.file().replace(b"https://example.com/1", b"javascript:alert(1)"))


@pytest.mark.parametrize("comment", ["", "# ", "% ", "% export\n"])
def test_a_first_heading_keeps_the_per_cent_sign_that_makes_it_progress(read, comment):
    rows = "".join(f"{done},2026-03-1{n},2026-03-0{n},B-{n}\n" for n, done in enumerate((100, 50, 100), 1))
    assert states(read(comment + "% Done,Fix Date,Found,ID\n" + rows)) == "coc"


def test_a_per_cent_sign_before_a_column_of_words_marks_a_comment(read):
    assert states(read("% Resolution,Created\nFixed,2026-03-01\n,2026-03-02\nFixed,2026-03-03")) == "coc"
