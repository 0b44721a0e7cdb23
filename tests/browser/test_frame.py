"""The frame around every view: the views on offer, and the filters in force."""

import pytest

from srgm_core.views.registry import entries
from srgm_core.views.view import TABS

pytestmark = pytest.mark.draws_only()


def test_a_tab_shows_the_views_that_suit_and_a_menu_of_the_rest(page):
    page.open_sample("sys1")
    for tab in TABS:
        assert 1 <= len(page.all(f".views-{tab} > a")) <= 5
        assert len(page.all(f".views-{tab} a")) == len(entries(tab))
    page.go("/models")
    assert "Failure modes" not in page.text(".views-models > a")
    page.click(".views-models .more-views")
    assert "Needs:" in page.find(".views-menu a", "Failure modes").text
    page.click(".views-menu a", "Failure modes")
    page.find("[data-open-view='Failure modes']")
    assert not page.all(".views details[open]")
    page.open_sample("failure-modes")
    page.find(".views-models > a[aria-current]", "Failure modes")


def test_filters_show_in_the_header_of_every_tab_and_are_lifted_there(page):
    page.open_sample("tracker-export")
    whole = page.text("#data-summary > span")
    page.driver.execute_script("srgm.actions.send({ store: 'reading-change', changes: { keep: { C: ['Major'] } } })")
    page.see("only Major", "header")
    page.set(first=5, only={"Planet": ["Mars"]})
    page.go("/models")
    for name in ("Planet: Mars", "subset", "only Major"):
        page.click(f"[aria-label^='Remove the filter {name}']")
    page.until(lambda: page.text("#data-summary > span") == whole)
    assert not page.all(".chip")
