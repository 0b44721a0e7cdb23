import requests
from servers import free_port, nginx
from trackers.services import service


def post(address):
    with requests.Session() as session:
        session.trust_env = False
        return session.post(address, json={}, timeout=60).status_code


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
