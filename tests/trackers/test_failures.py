import threading
from email.utils import formatdate
from time import time

import pytest
from trackers.services import github, service

from srgm_core.trackers import client

TOKEN = "made-up-token"


@pytest.fixture
def fetch_from(fetch, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", TOKEN)

    def run(answer, *flags):
        with service(answer) as server:
            fetched = fetch("github", "team/app", server.address, *flags)
        fetched.requests = len(server.seen)
        assert TOKEN not in fetched.said
        return fetched

    return run


def after(*replies):
    """These replies to the requests for the second page, and then GitHub's own."""
    left = list(replies)
    return lambda request: left.pop(0) if left and "after" in request.query else github(request)


@pytest.mark.parametrize(
    ("replies", "waits"),
    [
        ([(429, {}, {"Retry-After": 7})], [7]),
        ([(403, {}, {"Retry-After": 3, "X-RateLimit-Remaining": 0, "X-RateLimit-Reset": 2**33})], [3]),
        ([(403, {"message": "a secondary rate limit"}, {})] * 2, [60, 120]),
        ([(502, b"<html>", {}), None, (200, b"[{", {"Content-Length": 99})], [1, 2, 4]),
    ],
)
def test_limits_and_passing_faults_are_waited_out(fetch_from, replies, waits):
    fetched = fetch_from(after(*replies))
    assert (len(fetched.rows), fetched.waits) == (225, waits)
    assert fetched.said.count("Trying again") == len(waits)


@pytest.mark.parametrize("header", ["X-RateLimit-Reset", "Retry-After"])
def test_a_wait_may_be_given_as_a_moment(fetch_from, header):
    reset = int(time()) + 500
    given = reset if header == "X-RateLimit-Reset" else formatdate(reset, usegmt=True)
    (wait,) = fetch_from(after((403, {}, {"X-RateLimit-Remaining": 0, header: given}))).waits
    assert 400 < wait <= 501


@pytest.mark.parametrize(
    ("reply", "requests", "reason"),
    [
        ((503, {}, {}), 6, "status 503, in each of 5 tries"),
        (None, 6, "broke off"),
        ((429, {}, {"Retry-After": 3600}), 2, "3,600 s is too long"),
        ((403, {"message": f"{TOKEN} may not\x1b[2J"}, {}), 2, "(hidden) may not [2J"),
        ((401, {}, {}), 2, "Set GITHUB_TOKEN"),
        ((200, b"<html>Sign in", {}), 2, "did not answer in JSON"),
        ((200, {"items": 1}, {}), 2, "not a list of reports"),
        ((302, {}, {"Location": "?after=100"}), 7, "redirects without end"),
    ],
)
def test_a_failure_says_why_and_leaves_the_old_file(fetch_from, tmp_path, reply, requests, reason):
    (tmp_path / "issues.csv").write_text("the old file")
    fetched = fetch_from(after(*[reply] * 20))
    assert (fetched.status, fetched.requests) == (2, requests)
    assert reason in fetched.said
    assert "issues.csv was left as it was" in fetched.said
    assert [path.read_text() for path in tmp_path.iterdir()] == ["the old file"]


@pytest.mark.parametrize("way", ["redirect", "link", "scheme"])
def test_nothing_goes_to_another_host(fetch_from, way):
    with service(github) as other:
        there = f"{other.address}/repos/team/app/issues"
        answers = {
            "redirect": lambda _: (301, {}, {"Location": there}),
            "link": lambda request: (*github(request)[:2], {"Link": f'<{there}>; rel="next"'}),
            "scheme": lambda request: (301, {}, {"Location": request.address.replace("http", "https")}),
        }
        fetched = fetch_from(answers[way])
    assert (fetched.status, other.seen, "was not followed" in fetched.said) == (2, [], True)


def test_a_moved_project_is_followed_on_its_own_host(fetch):
    def moved(request):
        return (301, {}, {"Location": "/repos/team/app/issues?state=all"}) if "old" in request.path else github(request)

    with service(moved) as server:
        assert len(fetch("github", "team/old", server.address).rows) == 225


def test_a_pause_that_a_good_answer_asks_for_comes_before_the_next_request(fetch_from):
    def slowing(request):
        status, items, headers = github(request)
        return status, items, headers | {"Retry-After": 4}

    fetched = fetch_from(slowing)
    assert (len(fetched.rows), fetched.requests, fetched.waits) == (225, 3, [4, 4])


def test_pages_that_go_round_end(fetch_from):
    assert "never end" in fetch_from(lambda request: (*github(request)[:2], {"Link": '<?after=1>; rel="next"'})).said


def test_a_silent_service_is_given_up_on(fetch_from, monkeypatch):
    monkeypatch.setattr(client, "_ANSWER_SECONDS", 0.02)
    done = threading.Event()
    fetched = fetch_from(lambda _: done.wait(60) and None)
    done.set()
    assert "did not answer in time" in fetched.said


def test_a_wrong_address_or_token_is_refused_unseen(fetch, monkeypatch):
    with service(github) as server:
        said = fetch("github", "team/app", server.address.replace("//", f"//me:{TOKEN}@")).said
        monkeypatch.setenv("GITHUB_TOKEN", f"{TOKEN}\nmore")
        said += fetch("github", "team/app", server.address).said
    assert (server.seen, TOKEN in said) == ([], False)
    assert "no name, password or query" in said
    assert "GITHUB_TOKEN holds a character" in said
