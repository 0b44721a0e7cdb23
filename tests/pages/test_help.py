"""The manual, as the app serves it."""

import re
from argparse import ArgumentParser
from html import unescape
from urllib.parse import unquote, urldefrag, urljoin

import pytest

from srgm_core.views.registry import VIEWS
from srgm_dash.app import create_app
from srgm_dash.pages.help import manual
from srgm_dash.server import Config, add_arguments, user_line


@pytest.fixture(scope="module")
def client():
    return create_app(Config(prefix="/tools/srgm/")).server.test_client()


@pytest.mark.parametrize("view", VIEWS)
def test_each_views_help_exists(view):
    name, anchor = urldefrag(VIEWS[view].help_page)
    assert anchor in ("", *manual.pages()[name].anchors)


def test_every_link_image_and_anchor_leads_somewhere_under_the_prefix(client):
    targets = set()
    for name in manual.pages():
        address = f"/tools/srgm/help/{name}"
        html = client.get(address).text
        assert not re.search(r'(src|<link[^>]* href)="(\w+:|//)', html), "a page asks nothing of another host"
        links = map(unescape, re.findall(r'(?:href|src)="([^"]*)"', html))
        targets |= {urljoin(address, link) for link in links if not link.startswith(("https://", "http://"))}
    for target in targets:
        path, anchor = urldefrag(target)
        with client.get(path) as response:
            assert (path.startswith("/tools/srgm/"), response.status_code) == (True, 200), target
            assert not anchor or f'id="{unquote(anchor)}"' in response.text, target


def test_the_manual_has_the_apps_headers_and_serves_only_its_own_files(client):
    first = client.get("/tools/srgm/help", follow_redirects=True)
    assert first.request.path == "/tools/srgm/help/start.md"
    assert first.headers["Content-Security-Policy"] == client.get("/tools/srgm/").headers["Content-Security-Policy"]
    with client.get("/tools/srgm/help/screenshot.png") as image:
        assert image.mimetype == "image/png"
    for name in ("nothing.md", "../README.md", "%2e%2e/README.md", "routes.py", "methods"):
        assert client.get(f"/tools/srgm/help/{name}").status_code == 404


def test_the_manual_needs_the_sign_in(tmp_path):
    (users := tmp_path / "users").write_text(user_line("tester", "a long password"))
    add_arguments(parser := ArgumentParser())
    guarded = create_app(Config.from_arguments(parser.parse_args(["--users", str(users)]))).server.test_client()
    assert guarded.get("/help/guide.md").status_code == 401
    assert guarded.get("/help/guide.md", auth=("tester", "a long password")).status_code == 200


def test_markdown_is_rendered_without_raw_html_and_with_githubs_anchors():
    text = '# 1. A `b`, "c"\n\n## Limits\n\n## Limits\n\n<b>bold</b> [out](../../README.md) [in](../guide.md)'
    page = manual.rendered("methods/some.md", text)
    assert page.anchors == ("1-a-b-c", "limits", "limits-1")
    assert '&lt;b&gt;bold&lt;/b&gt; <a>out</a> <a href="../guide.md">in</a>' in page.html
