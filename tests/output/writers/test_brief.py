import html
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from srgm_core.output import Column, Fact, Notice, Offer, Result, Table
from srgm_core.output.brief import brief_text
from srgm_core.output.markdown import brief_markdown
from srgm_core.output.report import Report, Section

RENDER = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render


def report(text, criteria=1, notes=1, offers=()):
    checklist = Table(
        "checklist",
        "Criteria",
        (
            Column(key="name", title="Criterion", values=[text] * (criteria - 1) + ["The last"]),
            Column(key="state", title="Now", values=[text] * criteria),
        ),
        marked=(criteria - 1,),
    )
    fact = Fact(key="k", label=text, value=1, text="1")
    result = Result(text, text, "warning", (Notice(text),) * notes, (fact,), offers=offers, asks=bool(offers))
    sections = (Section("decision", "Decision", "", result),)
    return Report("log.csv", text, "1", sections, doubts=(Notice("Unanswered."),), lead=(checklist,))


@pytest.mark.parametrize(("criteria", "notes", "words"), [(1, 1, 3), (5, 4, 60), (50, 2, 3), (50, 40, 60)])
def test_the_brief_keeps_to_25_lines_and_to_what_matters(criteria, notes, words):
    text = brief_text(report("word\n" * words, criteria, notes))
    assert len(text.splitlines()) <= 25
    assert "Unanswered." in text
    assert "The last" in text


def test_an_offer_is_given_as_flags():
    offer = Offer("Use these", {"mttf": 700.0, "unit": "CPU s", "band": False, "first": None, "only": {"A": ["b"]}})
    assert "Use these: --mttf 700 --unit 'CPU s' --no-band --only A=b" in brief_text(report("x", offers=(offer,)))


@given(st.text("ab1 \\`*_[]()<>|~&#!-+=.:/;@$", min_size=1, max_size=14).filter(str.strip))
@example("<img src=x onerror=alert(1)>")
@example("1. [link](https://example.org) &amp; ![a](b)")
@example("---")
@example("1.")
@example("+ a")
def test_markdown_shows_users_text_as_typed(text):
    page = RENDER(brief_markdown(report(text)))
    assert re.findall(r"<(\w+)", page) == re.findall(r"<(\w+)", RENDER(brief_markdown(report("plain"))))
    assert html.unescape(page).replace("\u2060", "").count(text.strip()) >= 6


def test_markdown_mentions_nobody_and_links_nowhere():
    shown = html.unescape(RENDER(brief_markdown(report("@team #12 !3 https://example.org www.example.org :tada:"))))
    assert not re.search(r"@team|#12|!3|://|www\.|:tada:", shown)
