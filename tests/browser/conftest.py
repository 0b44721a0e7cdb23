import os
import shutil

import pytest
from browser.driver import Page, chromium, serving

from srgm_dash.app import create_app


@pytest.fixture(scope="session")
def dashboard():
    """The address of a dashboard on loopback."""
    with serving(create_app().server) as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    if not shutil.which("chromedriver"):
        reason = "The browser tests need Chromium and chromedriver on PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    driver = chromium()
    yield driver
    driver.quit()


@pytest.fixture
def page(browser, dashboard, tmp_path):
    """The dashboard on its start page. The test fails if the page logs an error."""
    page = Page(browser, dashboard, tmp_path)
    page.begin()
    yield page
    errors = page.errors()
    page.end()
    assert not errors
