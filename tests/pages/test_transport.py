import json

import pytest
from werkzeug import Request, Response
from werkzeug.test import Client

from srgm_dash.pages.transport import DIGESTS, MISSING, NEW, ByDigest, Held

FILE, OTHER = "e" + "A" * 9000, "e" + "B" * 9000


@Request.application
def echo(request):
    return Response(json.dumps({"got": request.get_json(), "other": OTHER}))


def post(client, body):
    return client.post("/", data=body, content_type="application/json", headers={DIGESTS: "1"})


@pytest.fixture
def client():
    return Client(ByDigest(echo, most_bytes=40_000))


def test_a_text_travels_once_each_way(client):
    first = post(client, json.dumps([FILE]))
    file, other = first.headers[DIGESTS].split(",")
    assert NEW in first.headers
    assert first.text == f'{{"got": [\x01{file}], "other": "{OTHER}"}}'
    second = post(client, f"[\x01{file}, \x01{other}]")
    assert second.text == f'{{"got": [\x01{file}, \x01{other}], "other": \x01{other}}}'
    assert NEW not in post(client, json.dumps([FILE])).headers


def test_another_replica_says_that_it_lacks_the_text(client):
    digest = post(client, json.dumps([FILE])).headers[DIGESTS][:64]
    assert MISSING in post(Client(ByDigest(echo, most_bytes=40_000)), f"[\x01{digest}]").headers


def test_a_users_text_is_never_taken_for_a_reference(client):
    digest = post(client, json.dumps([FILE])).headers[DIGESTS][:64]
    assert post(client, json.dumps([f"\x01{digest}"])).get_json(force=True)["got"] == [f"\x01{digest}"]


def test_references_cannot_grow_a_request_past_its_limit(client):
    digest = post(client, json.dumps([FILE])).headers[DIGESTS][:64]
    assert post(client, "[" + ",".join([f"\x01{digest}"] * 5) + "]").status_code == 413


def test_a_client_that_knows_no_digests_is_answered_in_full(client):
    assert client.post("/", json=[FILE]).get_json(force=True) == {"got": [FILE], "other": OTHER}


def test_the_least_recently_used_text_makes_room():
    held = Held(most_bytes=8)
    (first, _), (second, _) = held.keep(b"1111"), held.keep(b"2222")
    held.get(first)
    held.keep(b"3333")
    assert (held.get(first), held.get(second)) == (b"1111", None)
