"""A failure here means that an upgrade of Dash has changed a private name that the page relies on."""

import re
from pathlib import Path

import dash
import pytest
from dash import Dash, html

from srgm_dash.pages.shared.dash_internals import described

ROOT = Path(__file__).parents[2]
BUNDLES = ("dash-renderer/build/dash_renderer.min.js", "dcc/dash_core_components.js")


def test_a_component_is_described_as_dash_describes_it():
    component = html.Div("text", id="one", **{"aria-label": "A label"})
    assert described(component) == component.to_plotly_json(), "mend pages/shared/dash_internals.py"


@pytest.mark.parametrize("name", re.findall(r'"(_dash[\w-]+)"', (ROOT / "assets/0-dash-internals.js").read_text()))
def test_dash_still_uses_the_names_that_the_scripts_rely_on(name):
    scripts = "".join((Path(dash.__file__).parent / each).read_text(encoding="utf-8") for each in BUNDLES)
    assert name in scripts, f"Dash no longer has {name}: mend assets/0-dash-internals.js"


def test_dash_still_serves_its_scripts_where_the_server_caches_them():
    app = Dash(__name__)
    app.layout = html.Div()
    assert "/_dash-component-suites/" in app.server.test_client().get("/").text, "mend server/delivery.py"
