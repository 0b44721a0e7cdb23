import base64
from functools import partial

import pytest
from trackers.services import found, github, gitlab, jira_cloud, jira_data_center, service

import srgm_core as srgm
from srgm_core.trackers import jira
from srgm_core.trackers.issues import Selection

JIRA_KEYS = [f"APP-{number}" for number in range(1, 121)]


def ids(fetched):
    return [row["ID"] for row in fetched.rows]


def test_github_gives_every_issue_and_no_pull_request_title_or_name(fetch, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", "made-up-token")
    with service(github) as server:
        fetched = fetch("github", "team/app", server.address)
    assert ids(fetched) == [str(number) for number in range(1, 251) if number % 10]
    assert {name: text for name, text in fetched.rows[1].items() if name != "Exported"} == {
        "ID": "2",
        "Created": "2025-01-06T11:00:00Z",
        "Closed": "2025-01-07T11:00:00Z",
        "Status": "closed",
        "Resolution": "Completed",
        "Priority": "low",
        "Component": "ui; core",
        "Milestone": "",
        "Labels": "bug; priority: low; area/ui; area/core",
        "URL": f"{server.address}/team/app/issues/2",
    }
    assert (fetched.rows[0]["Resolution"], fetched.rows[2]["Closed"]) == ("Not planned", "")
    assert "confidential" not in fetched.path.read_text(encoding="utf-8").lower()
    assert [each.headers["Authorization"] for each in server.seen] == ["Bearer made-up-token"] * 3
    assert "Reports fetched: 90" in fetched.said
    assert "Wrote 225 reports" in fetched.said


@pytest.mark.parametrize(
    ("flags", "wanted"),
    [
        (["--label", "bug", "--label", "priority: high"], lambda number: number % 4 == 0),
        (["--milestone", "2.0"], lambda number: number % 2),
    ],
)
def test_github_selects(fetch, flags, wanted):
    with service(github) as server:
        fetched = fetch("github", "team/app", server.address, *flags)
    assert ids(fetched) == [str(number) for number in range(1, 251) if number % 10 and wanted(number)]


@pytest.mark.parametrize(
    ("project", "flags", "reason"),
    [
        ("team/app", ["--milestone", "3.0"], "no milestone “3.0”. It has 7 and 2.0"),
        ("team/app", ["--milestone", "7"], "No report matches"),
        ("team/app", ["--jql", "x"], "Only Jira"),
        ("team/app", ["--field", "x"], "Only Jira and Azure"),
        ("team/secret", [], "A private project looks missing"),
        ("team/..", [], "OWNER/REPOSITORY"),
    ],
)
def test_a_wrong_selection_says_why(fetch, project, flags, reason):
    with service(github) as server:
        fetched = fetch("github", project, server.address, *flags)
    assert (fetched.status, reason in fetched.said, fetched.path.exists()) == (2, True, False)


@pytest.mark.parametrize("has_keyset", [True, False])
def test_gitlab_old_and_new(fetch, monkeypatch, has_keyset):
    monkeypatch.setenv("GITLAB_TOKEN", "made-up-token")
    with service(partial(gitlab, has_keyset=has_keyset)) as server:
        fetched = fetch("gitlab", "group/sub/app", server.address, "--milestone", "2.0 & more", "--label", "bug")
    assert ids(fetched) == [str(number) for number in range(1, 131)]
    assert [row["Resolution"] for row in fetched.rows[:4]] == ["Moved", "Duplicate", "", "Completed"]
    assert (fetched.rows[3]["Closed"], fetched.rows[2]["Status"]) == ("2025-01-08T15:00:00Z", "open")
    assert {row["Severity"] for row in fetched.rows} == {"2"}
    assert "missing closing date in 1 report" in fetched.said
    last = server.seen[-1]
    assert (last.headers["PRIVATE-TOKEN"], last.query["milestone"]) == ("made-up-token", "2.0 & more")


def test_jira_cloud(fetch, monkeypatch):
    monkeypatch.setenv("JIRA_EMAIL", "tester@example.org")
    monkeypatch.setenv("JIRA_TOKEN", "made-up-token")
    with service(jira_cloud) as server:
        fetched = fetch("jira", "APP", server.address)
    assert ids(fetched) == JIRA_KEYS
    assert (fetched.rows[0]["Created"], fetched.rows[0]["Component"]) == ("2025-01-06T10:00:00Z", "core; web, ui")
    assert fetched.rows[0]["URL"] == f"{server.address}/browse/APP-1"
    assert "37 of 120" in fetched.said
    scheme, pair = server.seen[-1].headers["Authorization"].split()
    assert (scheme, base64.b64decode(pair)) == ("Basic", b"tester@example.org:made-up-token")


@pytest.mark.parametrize("window", [10_000, 60])
def test_jira_data_center_splits_a_query_at_its_window(fetch, monkeypatch, window):
    monkeypatch.setenv("JIRA_TOKEN", "made-up-token")
    monkeypatch.setattr(jira, "_RESULT_WINDOW", window)
    with service(partial(jira_data_center, window=window)) as server:
        assert ids(fetch("jira", "APP", f"{server.address}/jira/")) == JIRA_KEYS
    assert server.seen[-1].headers["Authorization"] == "Bearer made-up-token"


def test_a_jira_that_stops_short_is_an_error(fetch):
    with service(partial(jira_data_center, window=60)) as server:
        assert "only 50 of 120" in fetch("jira", "APP", f"{server.address}/jira").said


def test_jira_answering_a_wrong_token_as_anonymous_is_an_error(fetch, monkeypatch):
    monkeypatch.setenv("JIRA_TOKEN", "made-up-token")
    with service(
        lambda request: (*jira_cloud(request)[:2], {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"})
    ) as server:
        assert "did not accept the credentials" in fetch("jira", "APP", server.address).said


@pytest.mark.parametrize(
    ("selection", "jql"),
    [
        (Selection("APP"), 'project = "APP" AND issuetype = "Bug"'),
        (
            Selection("APP", ('a"b\\',), "3.1", "Defect"),
            r'project = "APP" AND issuetype = "Defect" AND fixVersion = "3.1" AND labels = "a\"b\\"',
        ),
        (
            Selection("APP", jql='text ~ "order by" OR x = 1 order BY rank'),
            'project = "APP" AND (text ~ "order by" OR x = 1)',
        ),
    ],
)
def test_jql(selection, jql):
    assert jira.query(selection) == jql


def report(number, state="open", labels=(), **more):
    dates = {"created_at": found(number).isoformat(), "closed_at": found(number + 1).isoformat()}
    return {"number": number, "iid": number, "state": state, "labels": list(labels), **dates, **more}


def fetched_from(fetch, tracker, *reports):
    with service(lambda _: (200, list(reports), {})) as server:
        return fetch(tracker, "team/app", server.address)


def column(fetched, heading):
    return [row[heading] for row in fetched.rows]


@pytest.mark.parametrize("tracker", ["github", "gitlab"])
def test_a_reopened_report_is_open_whatever_it_kept(fetch, tracker):
    fetched = fetched_from(
        fetch,
        tracker,
        report(1, labels=["duplicate"], state_reason="reopened", moved_to_id=5),
        report(2, "locked"),
        report(3, "closed", ["duplicate"]),
        report(4, "closed", closed_at="1970-01-01T00:00:00Z", updated_at="2025-03-01T00:00:00Z"),
    )
    assert column(fetched, "Closed") == ["", "", "2025-01-06T15:00:00Z", "2025-03-01T00:00:00Z"]
    assert column(fetched, "Resolution") == ["", "", "Duplicate", "Completed"]


@pytest.mark.parametrize(("tracker", "key"), [("github", "html_url"), ("gitlab", "web_url")])
def test_the_trackers_own_link_is_written_if_it_is_a_web_address(fetch, tracker, key):
    links = ["https://tracker.example/1", "javascript:alert(1)"]
    first, second = column(fetched_from(fetch, tracker, *(report(n, **{key: links[n]}) for n in (0, 1))), "URL")
    assert (first, second[:17], second[-9:]) == (links[0], "http://127.0.0.1:", "/issues/1")


def test_an_incidents_severity_is_that_of_the_label_with_its_number(fetch):
    levels = ["CRITICAL", "UNKNOWN", "LOW"]
    incidents = [report(number, severity=level) for number, level in enumerate(levels)]
    fetched = fetched_from(fetch, "gitlab", *incidents, report(5, labels=["severity::1"]))
    assert column(fetched, "Severity") == ["1; critical", "", "low", "1; critical"]
    assert column(fetched, "Labels") == ["", "", "", "severity::1"]


def test_the_command_says_which_labels_it_took_as_what(fetch):
    fetched = fetched_from(
        fetch, "github", report(1, labels=["P0-critical", "P1", "A-core"]), report(2, labels=["drop everything"])
    )
    assert column(fetched, "Priority") == ["P0; P1", ""]
    assert fetched.said.splitlines()[2:] == [
        "Labels taken as Priority: “P0-critical” as P0, “P1” as P1.",
        "Labels taken as Component: “A-core” as core.",
        "Kept only under Labels: “drop everything”.",
        "Priority is blank in 1 open report.",
    ]


JIRA_FIELDS = [
    {"id": "customfield_1", "name": "Severity", "schema": {"type": "option"}},
    {"id": "customfield_2", "name": "Severity", "schema": {"type": "option"}},
    {"id": "customfield_3", "name": "Status", "schema": {"type": "option-with-child"}},
    {"id": "customfield_4", "name": "Testers", "schema": {"type": "array", "items": "user"}},
    {"id": "customfield_5", "name": "Impact", "schema": {"type": "number"}},
]


def from_jira(fetch, records, *flags, path=""):
    def answer(request):
        if request.path.endswith("/field"):
            return 200, JIRA_FIELDS, {}
        if request.path.endswith("/serverInfo"):
            return 200, {"baseUrl": "https://site.example"}, {}
        wanted, issues = request.query.get("fields", "").split(","), []
        for number, record in enumerate(records, start=1):
            fields = {"created": found(number).isoformat(), "updated": "2025-09-09T00:00:00.000+0000", **record}
            issues.append({"key": f"APP-{number}", "fields": {key: fields[key] for key in wanted if key in fields}})
        return 200, {"total": len(issues), "issues": issues}, {}

    with service(answer) as server:
        return fetch("jira", "APP", server.address + path, *flags)


def status(name, category):
    return {"status": {"name": name, "statusCategory": {"key": category, "name": "Übersetzt"}}}


RESOLVED = {"resolution": {"name": "Duplicate"}, "resolutiondate": "2025-06-01T00:00:00.000+0000"}


@pytest.mark.parametrize(
    ("record", "closed", "category", "resolution", "said"),
    [
        (status("Wieder offen", "new") | RESOLVED, "", "To Do", None, "beside a resolution in 1 report"),
        (status("Resolved", "indeterminate") | RESOLVED, "", "In Progress", None, "1 still open (Resolved 1)"),
        (status("Reopened", "done") | RESOLVED, "", "Done", None, "1 still open"),
        (status("Parked", "undefined") | RESOLVED, "", None, None, "no category for the status of 1 report"),
        (status("Shipped", "done") | RESOLVED, "2025-06-01", "Done", "Duplicate", "0 still open"),
        (status("Shipped", "done"), "2025-09-09", "Done", None, "missing closing date in 1 report"),
        (status("Fertig", "done") | {"statuscategorychangedate": "2025-07-07"}, "2025-07-07", "Done", None, "0 still"),
    ],
)
def test_jiras_status_decides_what_is_open(fetch, record, closed, category, resolution, said):
    fetched = from_jira(fetch, [record])
    (row,) = fetched.rows
    assert (row["Closed"][:10], row.get("Status category"), row.get("Resolution")) == (closed, category, resolution)
    assert (row["Status"], said in fetched.said) == (record["status"]["name"], True)


def test_jiras_custom_fields_by_name_or_id(fetch):
    records = [
        {"customfield_1": {"value": "Sev 1"}, "customfield_3": {"value": "Lab", "child": {"value": "Rig"}}},
        {"customfield_2": [{"value": "Sev 2"}, {"value": "Sev 3"}], "customfield_5": 0.0},
    ]
    fetched = from_jira(fetch, records, "--field", "severity", "--field", "customfield_3", "--field", "Impact")
    assert column(fetched, "Severity") == ["Sev 1", "Sev 2; Sev 3"]
    assert column(fetched, "Custom field (Status)") == ["Lab; Rig", ""]
    assert column(fetched, "Custom field (Impact)") == ["", "0"]
    assert "No report has a value for “Severity”" in from_jira(fetch, [{}], "--field", "Severity").said


@pytest.mark.parametrize(("name", "reason"), [("Severty", "Did you mean “Severity”?"), ("Testers", "holds people")])
def test_a_field_that_is_no_label_is_refused(fetch, name, reason):
    fetched = from_jira(fetch, [{}], "--field", name)
    assert (fetched.status, reason in fetched.said) == (2, True)


def test_links_lead_to_the_site_and_not_to_atlassians_gateway(fetch):
    assert column(from_jira(fetch, [{}], path="/ex/jira/1234"), "URL") == ["https://site.example/browse/APP-1"]


def test_a_label_is_no_formula(fetch):
    item = {"number": 1, "state": "open", "created_at": "2025-01-01T00:00:00Z", "labels": ["=1+1"]}
    with service(lambda _: (200, [item], {})) as server:
        assert fetch("github", "team/app", server.address).rows[0]["Labels"] == "'=1+1"


@pytest.mark.parametrize(
    ("tracker", "project", "answer", "label", "value", "count"),
    [
        ("github", "team/app", github, "Priority", "high", 50),
        ("jira", "APP", jira_cloud, "Component", "web, ui", 60),
    ],
)
def test_the_file_reads_with_no_question(fetch, tracker, project, answer, label, value, count):
    with service(answer) as server:
        fetched = fetch(tracker, project, server.address)
    data = srgm.read(fetched.path)
    assert not data.doubts
    assert data.split(label)[value].n_failures == count
    assert srgm.backlog(data, 1).now == sum(not row["Closed"] for row in fetched.rows)


def open_ids(fetched, **only):
    data = srgm.read(fetched.path)
    assert not data.doubts
    return list(srgm.assess(data, [{"most": 0, "measure": "open", "only": only}]).criteria[0].ids)


def test_the_gate_finds_a_p0_in_any_spelling(fetch):
    spellings = [["P0-critical"], ["P1", "P0"], ["priority: 0"], ["critical priority"], ["P1"]]
    closed = [report(number, "closed", ["P0"]) for number in range(1, 30)]
    fetched = fetched_from(
        fetch, "github", *closed, *(report(30 + at, labels=each) for at, each in enumerate(spellings))
    )
    assert open_ids(fetched, Priority="P0") == ["30", "31", "32", "33"]


def test_the_gate_finds_a_reopened_blocker_among_reports_with_no_resolution(fetch):
    records = [status("Shipped", "done")] * 29 + [status("Again", "new") | RESOLVED]
    fetched = from_jira(fetch, [record | {"priority": {"name": "Blocker"}} for record in records])
    assert open_ids(fetched, Priority="Blocker") == ["APP-30"]
