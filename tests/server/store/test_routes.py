import subprocess
import sys
from ipaddress import ip_network

import pytest
from team_examples import body

from srgm_core.analysis.saving import open_file
from srgm_dash import server
from srgm_dash.app import create_app
from srgm_dash.cli import main
from srgm_dash.server.store import routes

ROUTE = "/api/analyses"
USERS = {"tester": "a hash"}


@pytest.fixture
def client_of(tmp_path):
    return lambda **settings: create_app(
        server.Config(library=str(tmp_path / "team.db"), **settings)
    ).server.test_client()


def test_the_routes_under_a_prefix(client_of):
    client, route = client_of(prefix="/team/"), f"/team{ROUTE}"
    made = client.post(route, json=body(name="Release 2"))
    id = made.json["id"]
    assert (made.status_code, len(id)) == (201, 8)
    assert client.post(f"{route}/{id}/versions", json=body(4, based_on=1)).json["overtaken"] is None
    assert client.post(f"{route}/{id}/versions", json=body(based_on=1)).json["overtaken"]["number"] == 2
    assert [each["missed"] for each in client.get(f"{route}/{id}").json["versions"]] == [[2], [], []]
    assert open_file(client.get(f"{route}/{id}/versions/2").data).analysis.loaded.n_failures == 4
    assert client.get(f"/team/a/{id}/2").location == f"/team/query#team={id}/2"
    assert client.patch(f"{route}/{id}", json={"archived": True}).json["archived"]
    queries = ("", "archived=true", "name=release+2", "archived=true&skip=1")
    assert [len(client.get(f"{route}?{query}").json["analyses"]) for query in queries] == [0, 1, 1, 0]


def test_an_analysis_is_renamed_and_found_by_either_name(client_of):
    client = client_of()
    id = client.post(ROUTE, json=body(name="One")).json["id"]
    assert client.patch(f"{ROUTE}/{id}", json={"name": "Two"}).json["name"] == "Two"
    assert [client.get(f"{ROUTE}?name={name}").json["analyses"][0]["id"] for name in ("One", "Two")] == [id, id]
    assert client.patch(f"{ROUTE}/{id}", json={}).status_code == 400
    assert client.patch(f"{ROUTE}/{id}", json={"name": "Two", "archived": True}).json["archived"]


def test_a_long_list_comes_in_pages(client_of, monkeypatch):
    monkeypatch.setattr(routes, "_PAGE_SIZE", 2)
    client = client_of()
    for name in "ABC":
        client.post(ROUTE, json=body(name=name))
    pages = [client.get(f"{ROUTE}?skip={skip}").json for skip in range(3)]
    listed = [("".join(each["name"] for each in page["analyses"]), page["more"]) for page in pages]
    assert listed == [("CB", True), ("BA", False), ("A", False)]


def test_a_wrong_request_says_why(client_of):
    client = client_of(max_upload_bytes=2000)
    id = client.post(ROUTE, json=body(name="One")).json["id"]
    for route, sent, status, reason in [
        ("", body(), 400, "“name” is missing"),
        ("", body(name="one"), 409, "already has"),
        ("", body(name="Two", key="short"), 400, "“key”"),
        ("", {"name": "Two", "analysis": {"format": "srgm-analysis", "version": 99}}, 400, "newer release"),
        ("", [], 400, "JSON object"),
        (f"/{id}/versions", body(based_on=2**70), 404, "no such version"),
        ("/no%00ne/versions", body(), 404, "no such analysis"),
    ]:
        answer = client.post(ROUTE + route, json=sent)
        assert (answer.status_code, reason in answer.json["error"]) == (status, True)
    assert client.post(ROUTE, json=body(name="Two", padding="x" * 4000)).status_code == 413


def test_another_site_cannot_write(client_of):
    client = client_of()
    for route in (ROUTE, "/_dash-update-component"):
        for headers in ({"Sec-Fetch-Site": "same-site"}, {"Origin": "https://other.example"}, {"Origin": "null"}):
            assert client.post(route, json=body(name="One"), headers=headers).status_code == 403
        assert client.post(route, data="{}", content_type="text/plain").status_code == 415
    assert "Access-Control-Allow-Origin" not in client.options(ROUTE, headers={"Origin": "null"}).headers
    assert client.get(ROUTE).json["analyses"] == []
    assert client.post(ROUTE, json=body(name="One"), headers={"Origin": "http://localhost:8050"}).status_code == 201


def test_only_a_trusted_proxy_names_the_user_who_may_be_read_only(client_of):
    client = client_of(
        user_header="X-Email", trusted_proxies=(ip_network("10.1.0.0/24"),), read_only={"reader@a.example"}
    )

    def ask(user, peer="10.1.0.9", method="POST", route=ROUTE):
        sent = {"json": body(name="One", archived=True), "headers": {"X-Email": user.encode().decode("latin-1")}}
        return client.open(route, method=method, environ_base={"REMOTE_ADDR": peer}, **sent)

    assert [each.status_code for each in (ask("me", "10.2.0.9"), ask(""), ask("Reader@a.example"))] == [403] * 3
    made = ask("prüfer@a.example").json
    assert made["version"]["author"] == "prüfer@a.example"
    tried = [ask("reader@a.example", method=method, route=f"{ROUTE}/{made['id']}") for method in ("GET", "PATCH")]
    assert [each.status_code for each in tried] == [200, 403]


def test_with_writers_named_all_others_only_read(client_of):
    client = client_of(user_header="X-User", writers={"lead"})
    tried = [client.post(ROUTE, json=body(name="One"), headers={"X-User": user}) for user in ("other", "lead")]
    assert [each.status_code for each in tried] == [403, 201]


def test_without_sign_in_only_this_machine_is_served(client_of):
    assert client_of().get(ROUTE, environ_base={"REMOTE_ADDR": "10.1.0.9"}).status_code == 403


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"host": "0.0.0.0"}, "needs sign-in"),
        ({"allowed_hosts": ("srgm.example",)}, "needs sign-in"),
        ({"host": "0.0.0.0", "user_header": "X-User"}, "--trusted-proxies"),
        ({"users": USERS, "user_header": "X-User"}, "one way"),
        ({"read_only": {"tester"}}, "need sign-in"),
        ({"users": USERS, "read_only": {"testre"}, "writers": set()}, "“testre”, who is not in the file"),
    ],
)
def test_a_library_refuses_to_start_unguarded(settings, reason):
    with pytest.raises(ValueError, match=reason):
        server.Config(library="team.db", **settings)


@pytest.mark.parametrize(
    "address", ["mysql://me:hunter22@127.0.0.1/x", "host=127.0.0.1 password=hunter22", "notes.txt"]
)
def test_a_wrong_library_is_refused_and_left_alone(tmp_path, monkeypatch, capsys, address):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("These are my notes, and no database.")
    assert main(["serve", "--no-browser", "--port", "0", "--library", address]) == 2
    assert "hunter22" not in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["These are my notes, and no database."]


def test_without_the_flag_no_database_is_imported_and_the_page_says_so(client_of):
    script = (
        "import sys, srgm_dash.cli, srgm_dash.app; page = srgm_dash.app.create_app().server.test_client();"
        "print('sqlalchemy' in sys.modules, 'to the team' in page.get('/_dash-layout').text)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "False"]
    assert "stores only what someone saves to the team" in client_of().get("/_dash-layout").text
