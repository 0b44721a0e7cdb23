import gzip
import mimetypes
import re

import pytest

from srgm_dash.app import create_app

GZIP = {"Accept-Encoding": "gzip, br"}


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def named_files(client):
    return re.findall(r'(?:src|href)="([^"]+\.(?:js|css)[^"]*)"', client.get("/").text)


def test_the_pages_files_are_kept_for_a_year_but_the_page_is_not(client):
    files = named_files(client)
    assert len(files) > 10
    assert {client.get(each).headers["Cache-Control"] for each in files} == {"private, max-age=31536000, immutable"}
    for path in ("/", "/_dash-layout", "/assets/missing.js?m=1"):
        assert client.get(path).headers["Cache-Control"] == "no-store"


def test_a_file_without_a_version_is_asked_about_again(client):
    first = client.get("/assets/frame.css", headers=GZIP)
    assert first.headers["Cache-Control"] == "private, no-cache"
    assert client.get("/assets/frame.css", headers={"If-None-Match": first.headers["ETag"]}).status_code == 304


@pytest.mark.parametrize("path", ["/_dash-layout", "/assets/frame.css"])
def test_answers_are_compressed_for_those_who_ask(client, path):
    plain, packed = client.get(path, headers={"Accept-Encoding": "gzip;q=0"}), client.get(path, headers=GZIP)
    assert (plain.content_encoding, packed.content_encoding, "Accept-Encoding" in packed.vary) == (None, "gzip", True)
    assert gzip.decompress(packed.data) == plain.data
    assert packed.content_length == len(packed.data) < len(plain.data) / 2


def test_scripts_and_styles_keep_their_types_whatever_the_system_says(client, monkeypatch):
    for extension in (".js", ".css"):
        monkeypatch.setitem(mimetypes.types_map, extension, "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    assert {client.get(each).mimetype for each in named_files(client)} == {"text/javascript", "text/css"}
