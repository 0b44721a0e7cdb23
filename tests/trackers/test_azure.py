"""Against a server that answers as Azure DevOps's specification says. The work items are synthetic."""

import base64
import json
import re
from datetime import timedelta

import pytest
from trackers.services import found, service

import srgm_core as srgm
from srgm_core.trackers import azure
from srgm_core.trackers.issues import Selection

COMMON = "Microsoft.VSTS.Common."
STATES = {"New": "Proposed", "Fixed?": "InProgress", "Resolved": "Resolved", "Live": "Completed", "Cut": "Removed"}
OPEN = [str(number) for number in range(1, 451) if number % 5 < 2]


def day(number, later):
    return (found(number) + timedelta(days=later)).strftime("%Y-%m-%dT%H:%M:%S.25Z")


def work_item(number):
    """Each state in turn. All have a resolution, which the open ones kept when they were reopened."""
    return {
        "System.Title": "Confidential title",
        "System.State": list(STATES)[number % 5],
        "System.CreatedDate": day(number, 0),
        "System.ChangedDate": day(number, 9),
        "System.AreaPath": ["My App", "My App\\Web", "My App\\Web\\Cart"][number % 3],
        "System.IterationPath": f"My App\\Sprint {1 + number // 100}",
        f"{COMMON}ResolvedDate": day(number, 1),
        f"{COMMON}StateChangeDate": day(number, 2),
        f"{COMMON}ResolvedReason": "Fixed",
        f"{COMMON}Priority": 1 + number % 4,
        f"{COMMON}Severity": "3 - Medium" if number % 7 else "1 - Critical",
        "Custom.Stage": "Beta" if number % 2 else "Lab",
        **({"System.Tags": "crash; ui"} if number % 2 else {}),
    }


def server_of(count=450, limit=20_000, heeds_top=True, version="7.1", item=work_item, lacks=""):
    def answer(request):
        resource, body = request.path.removeprefix("/org/My%20App/_apis/wit/"), json.loads(request.body or "{}")
        if request.query["api-version"][:3] > version:
            return 400, {"message": f"The latest REST API version this server supports is {version}."}, {}
        if resource == "workitemtypes/Bug/states":
            return 200, {"value": [{"name": name, "category": category} for name, category in STATES.items()]}, {}
        if resource == "fields":
            return 200, {"value": [{"referenceName": "Custom.Stage", "name": "Stage", "type": "string"}]}, {}
        if resource == "wiql":
            after, most = re.search(r"> (\d+)(?: AND \S+ <= (\d+))? ORDER BY", body["query"]).groups(count)
            ids = range(int(after) + 1, min(int(most), count) + 1)[: int(request.query["$top"]) if heeds_top else None]
            if len(ids) > limit:
                return 400, {"message": "VS402337: The number of work items returned exceeds the size limit."}, {}
            return 200, {"workItems": [{"id": number} for number in ids]}, {}
        if resource != "workitemsbatch":
            return 404, {"message": "Does not exist"}, {}
        if len(body["ids"]) > 200 or lacks in body.get("fields", ()):
            return 400, {"message": "TF51535: Cannot find field."}, {}
        items = [(number, item(number)) for number in body["ids"]]
        value = [
            fields
            and {"id": number, "fields": {key: fields[key] for key in body.get("fields", fields) if key in fields}}
            for number, fields in items
        ]
        return 200, {"value": value}, {}

    return answer


@pytest.fixture
def fetch_from(fetch):
    def run(answer, *flags):
        with service(answer) as server:
            fetched = fetch("azure", "My App", f"{server.address}/org/", *flags)
        fetched.server = server
        return fetched

    return run


def test_states_are_told_by_their_category(fetch_from):
    fetched = fetch_from(server_of(), "--field", "stage")
    assert [(row["Status category"], row["Closed"][:10], row["Resolution"]) for row in fetched.rows[:5]] == [
        ("In Progress", "", ""),
        ("Resolved", "2025-01-07", "Fixed"),
        ("Completed", "2025-01-07", "Fixed"),
        ("Removed", "2025-01-08", "Removed"),
        ("Proposed", "", ""),
    ]
    wanted = {
        "Status": "Fixed?",
        "Priority": "4",
        "Severity": "3 - Medium",
        "Component": "Web",
        "Area Path": "My App\\Web\\Cart",
        "Iteration Path": "My App\\Sprint 1",
        "Labels": "crash; ui",
        "Custom field (Stage)": "Beta",
        "URL": f"{fetched.server.address}/org/My%20App/_workitems/edit/11",
    }
    assert {heading: fetched.rows[10][heading] for heading in wanted} == wanted
    assert "Resolved counts as closed, in 90 reports" in fetched.said


def test_the_file_reads_with_no_question(fetch_from):
    data = srgm.read(fetch_from(server_of()).path)
    criteria = [{"most": 0, "measure": "open", "only": only} for only in ({}, {"Severity": "1 - Critical"})]
    whole, critical = srgm.assess(data, criteria).criteria
    assert not data.doubts
    assert (list(whole.ids), list(critical.ids)) == (OPEN, [each for each in OPEN if int(each) % 7 == 0])


@pytest.mark.parametrize(
    "server",
    [{"limit": 100}, {"limit": 100, "heeds_top": False}, {"version": "6.0"}, {"lacks": f"{COMMON}ClosedDate"}],
    ids=str,
)
def test_every_report_comes_from_a_large_project_or_an_old_server(fetch_from, monkeypatch, server):
    monkeypatch.setattr(azure, "_QUERY_SIZE", 50)
    fetched = fetch_from(server_of(**server))
    assert [row["ID"] for row in fetched.rows] == [str(number) for number in range(1, 451)]
    assert "Confidential" not in fetched.path.read_text(encoding="utf-8")


def test_an_unknown_state_is_open_and_an_earlier_closing_is_not_the_last(fetch_from):
    changes = {2: {"System.State": "Done"}, 3: {f"{COMMON}ActivatedDate": day(3, 1.5)}}
    fetched = fetch_from(server_of(3, item=lambda number: work_item(number) | changes[number] if number > 1 else None))
    assert [(row["ID"], row["Closed"][:10]) for row in fetched.rows] == [("2", ""), ("3", "2025-01-08")]
    assert "no category for the status of 1 report" in fetched.said
    assert "Left out 1 report" in fetched.said


@pytest.mark.parametrize(
    ("token", "header"),
    [("made-up", "Basic " + base64.b64encode(b":made-up").decode()), ("eyJmade.up.token", "Bearer eyJmade.up.token")],
)
def test_personal_and_entra_tokens(fetch_from, monkeypatch, token, header):
    monkeypatch.setenv("AZURE_DEVOPS_TOKEN", token)
    assert {each.headers["Authorization"] for each in fetch_from(server_of(5)).server.seen} == {header}


@pytest.mark.parametrize(
    ("resource", "reply", "reason"),
    [
        ("states", (203, b"<html>Sign in", {}), "did not accept the credentials. Set AZURE_DEVOPS_TOKEN"),
        ("batch", (203, b"<html>Sign in", {}), "did not accept the credentials"),
        ("states", (302, b"", {"Location": "/_signin?realm=x"}), "did not accept the credentials"),
        ("states", (404, {}, {}), "no type “Bug”, give --type"),
        ("wiql", (200, {"workItems": []}, {}), "No report matches"),
        ("wiql", (400, {"message": "TF51011: No such iteration"}, {}), "No such iteration"),
        ("wiql", (400, {"message": "VS402337"}, {}), "VS402337"),
        ("wiql", (200, {"workItems": [{"id": number} for number in range(1, 10_001)]}, {}), "never end"),
        ("batch", (200, {"value": []}, {}), "only 0 of 200 reports"),
        ("batch", (429, {}, {"Retry-After": 30}), "in each of 5 tries"),
    ],
)
def test_a_failure_says_why_and_writes_nothing(fetch_from, monkeypatch, resource, reply, reason):
    monkeypatch.setenv("AZURE_DEVOPS_TOKEN", "made-up")
    fetched = fetch_from(lambda request: reply if request.path.endswith(resource) else server_of()(request))
    assert (fetched.status, reason in fetched.said, fetched.path.exists()) == (2, True, False)


@pytest.mark.parametrize("iteration", ["Sprint 1", "Team's\\Sprint 1"])
def test_wiql(iteration):
    assert azure.conditions(Selection("Team's", ("a' OR 1",), iteration, "Issue")) == (
        "[System.TeamProject] = 'Team''s' AND [System.WorkItemType] = 'Issue' AND [System.Tags] CONTAINS 'a'' OR 1' "
        "AND [System.IterationPath] UNDER 'Team''s\\Sprint 1'"
    )
