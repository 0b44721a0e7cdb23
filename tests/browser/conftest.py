import logging
import os
import shutil
import socket

import pytest
from browser.driver import Page, chromium
from dash.testing.application_runners import ThreadedRunner

from srgm_dash.app import create_app
from srgm_dash.pages.shared import result


@pytest.fixture(scope="session")
def dashboard():
    """The address of a dashboard on loopback."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]  # The runner's own choice would be the same in every worker.
    with ThreadedRunner(keep_open=True) as runner:
        runner.host = "127.0.0.1"
        runner.start(create_app(), start_timeout=60, host=runner.host, port=port)
        yield runner.url


@pytest.fixture(scope="session")
def browser():
    if not shutil.which("chromedriver"):
        reason = "The browser tests need Chromium and chromedriver on PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as driver:
        yield driver


@pytest.fixture(autouse=True)
def _only_the_blocks_asked_for(request, monkeypatch):
    """Charts and tables take half of the browser's time, and each view's own tests draw them all.

    So a test about something else names those that it looks at, if any, with the mark `draws_only`.
    """
    if mark := request.node.get_closest_marker("draws_only"):
        draw = result._blocks

        def draw_named(view, blocks, display):
            return draw(view, [each for each in blocks if each.name in mark.args], display)

        monkeypatch.setattr(result, "_blocks", draw_named)


@pytest.fixture
def page(browser, dashboard, tmp_path):
    """The dashboard on its start page. The test fails if the page logs an error."""
    page = Page(browser, dashboard, tmp_path)
    page.begin()
    yield page
    errors = page.errors()
    page.end()
    assert not errors
