"""What travels between the page and its servers, and what happens when one fails."""

import itertools
import threading

import numpy as np
import pytest
from browser.driver import Page
from servers import serving
from werkzeug import Request, Response

from srgm_dash.app import create_app

pytestmark = pytest.mark.draws_only()


@pytest.fixture
def balanced(browser, tmp_path):
    """A page before two replicas that take turns, with its requests' sizes and a switch that makes them fatal."""
    replicas, sizes, fatal = itertools.cycle([create_app().server, create_app().server]), [], threading.Event()

    def balancer(environ, start_response):
        request = Request(environ)
        if request.method != "POST":
            return first(environ, start_response)
        sizes.append(request.content_length)
        return (Response(status=502) if fatal.is_set() else next(replicas))(environ, start_response)

    first = next(replicas)
    with serving(balancer) as address:
        page = Page(browser, address, tmp_path)
        page.new_tab()
        yield page, sizes, fatal
        page.errors()
        page.close_tabs()


def test_data_travels_as_a_digest_and_a_fatal_request_is_sent_only_twice(balanced):
    page, sizes, fatal = balanced
    gaps = np.random.default_rng(1).exponential(10, 3000)
    (page.folder / "log.csv").write_text("IF\n" + "\n".join(map(str, gaps)))
    page.upload(page.folder / "log.csv")
    for last in range(2990, 2996):
        page.set(last=last)
        page.see(f"{last:,} failures", "header")
    assert max(sizes) > 30_000 > 5000 > max(sizes[-3:])

    sizes.clear()
    fatal.set()
    page.set(last=2000)
    page.see("stopped twice", ".banner")
    assert len(sizes) == 2
    fatal.clear()
    page.set(last=1000)
    page.see("1,000 failures", "header")
    assert not page.all(".banner")
