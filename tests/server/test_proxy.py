import re
from pathlib import Path

import requests
from servers import SITE, free_port, nginx
from trackers.services import service


def post(address, **headers):
    with requests.Session() as session:
        session.trust_env = False
        return session.post(address, json={}, headers=headers, timeout=60).status_code


def test_a_request_that_kills_a_replica_is_not_passed_on(tmp_path):
    with (
        service(lambda _: None) as one,
        service(lambda _: None) as other,
        nginx(tmp_path, [one.address, other.address]) as address,
    ):
        assert (post(address), len(one.seen + other.seen)) == (502, 1)


def test_a_replica_that_is_down_is_passed_over(tmp_path):
    with (
        service(lambda _: (200, {}, {})) as alive,
        nginx(tmp_path, [f"http://127.0.0.1:{free_port()}", alive.address]) as address,
    ):
        assert [post(address), post(address)] == [200, 200]


def test_the_manuals_single_sign_on_names_the_user_whatever_the_visitor_claims(tmp_path):
    def sign_on(request):
        if request.path != "/oauth2/auth":
            return 200, b"Sign in", {}
        return (202, b"", {"X-Auth-Request-Email": "me@a.example"}) if request.headers["Cookie"] else (401, b"", {})

    manual = (Path(__file__).parents[2] / "docs" / "hosting.md").read_text(encoding="utf-8")
    beside, within = re.findall(r"```nginx\n(.*?)```", manual, re.S)
    with service(sign_on) as proxy, service(lambda _: (200, {}, {})) as replica:
        site = SITE.read_text().replace("location / {", f"{beside} location / {{ {within}")
        with nginx(tmp_path, [replica.address], site.replace("http://127.0.0.1:4180", proxy.address)) as address:
            claim = {"X-Email": "boss@a.example"}
            assert [post(address, **claim), post(address, Cookie="session", **claim)] == [403, 200]
    assert [each.headers.get_all("X-Email") for each in replica.seen] == [["me@a.example"]]
