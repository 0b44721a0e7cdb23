"""Every use of Dash's private names on the server. assets/0-dash-internals.js has those in the browser.

tests/pages/test_dash_internals.py fails if an upgrade of Dash changes one.
"""

from typing import Any

from dash.development.base_component import Component

_NOT_PROPERTIES = ("_", "available_")


def described(component: object) -> dict[str, Any]:
    """Describe a component as `to_plotly_json` does, without its search through hundreds of possible properties."""
    if not isinstance(component, Component):
        raise TypeError(type(component))
    props = {name: value for name, value in vars(component).items() if not name.startswith(_NOT_PROPERTIES)}
    return {"props": props, "type": component._type, "namespace": component._namespace}
