import json
import math

import numpy as np
from dash import html
from hypothesis import given
from hypothesis import strategies as st

from srgm_dash.pages.shared.changes import Changes

nodes = st.recursive(
    st.sampled_from(["a", "b", None]),
    lambda inner: st.tuples(st.booleans(), st.sampled_from([None, "x", "y"]), st.lists(inner, max_size=3)),
    max_leaves=8,
)


def tree(node, place="root"):
    if not isinstance(node, tuple):
        return node
    has_id, title, children = node
    named = ({"id": f"{place}!"} if has_id else {}) | ({"title": title} if title else {})
    return html.Div([tree(child, f"{place}-{at}") for at, child in enumerate(children)], **named)


def drawn(node, before):
    changes = Changes(before)
    changes.show("page", {"children": tree(node)})
    return json.loads(changes.json())


def apply(shown, identity, props):
    if isinstance(shown, list):
        for child in shown:
            apply(child, identity, props)
    elif isinstance(shown, dict) and shown["props"].get("id") == identity:
        shown["props"] |= props
    elif isinstance(shown, dict):
        apply(shown["props"]["children"], identity, props)


@given(st.lists(nodes, min_size=2, max_size=4))
def test_changes_always_lead_to_the_page_that_a_fresh_draw_gives(sequence):
    page, marks = {"props": {"id": "page", "children": None}}, {}
    for node in sequence:
        answer = drawn(node, marks)
        for change in answer["made"]:
            apply(page, *change)
        marks = answer["marks"]
        assert page["props"]["children"] == drawn(node, {})["made"][0][1]["children"]


def test_only_the_property_that_differs_is_sent():
    marks = drawn((False, None, [(True, "x", ["a"]), (True, "x", ["b"])]), {})["marks"]
    changed = drawn((False, None, [(True, "x", ["a"]), (True, "y", ["b"])]), marks)
    assert changed["made"] == [["root-1!", {"title": "y"}]]


def test_what_json_lacks_still_reaches_the_browser():
    changes = Changes({})
    changes.show("chart", {"range": [-math.inf, np.int64(3)]})
    assert json.loads(changes.json())["made"] == [["chart", {"range": [None, 3]}]]
