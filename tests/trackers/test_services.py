import base64
from functools import partial

import pytest
from trackers.services import github, gitlab, jira_cloud, jira_data_center, service

import srgm_core as srgm
from srgm_core.trackers import jira
from srgm_core.trackers.issues import Selection, label_fields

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
    }
    assert (fetched.rows[0]["Resolution"], fetched.rows[2]["Closed"]) == ("Not planned", "")
    assert "confidential" not in fetched.path.read_text(encoding="utf-8").lower()
    assert [each.headers["Authorization"] for each in server.seen] == ["Bearer made-up-token"] * 3
    assert "Issues fetched: 90" in fetched.said
    assert "Wrote 225 issues" in fetched.said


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
        ("team/app", ["--milestone", "7"], "No issue matches"),
        ("team/app", ["--jql", "x"], "Only Jira"),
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
    assert "missing closing date in 1 issue" in fetched.said
    last = server.seen[-1]
    assert (last.headers["PRIVATE-TOKEN"], last.query["milestone"]) == ("made-up-token", "2.0 & more")


def test_jira_cloud(fetch, monkeypatch):
    monkeypatch.setenv("JIRA_EMAIL", "tester@example.org")
    monkeypatch.setenv("JIRA_TOKEN", "made-up-token")
    with service(jira_cloud) as server:
        fetched = fetch("jira", "APP", server.address)
    assert ids(fetched) == JIRA_KEYS
    assert (fetched.rows[0]["Created"], fetched.rows[0]["Component"]) == ("2025-01-06T10:00:00Z", "core; web, ui")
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


def test_scoped_labels_become_fields():
    fields = label_fields(["P1", "Severity::S2", "area-gc", "areas", "prioritise", "component: a/b"])
    assert (fields["Priority"], fields["Severity"], fields["Component"]) == (["P1"], ["S2"], ["gc", "a/b"])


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
