"""Works out which parts of the page differ from those drawn, so that the browser redraws only those."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any

from dash.development.base_component import Component
from plotly.io.json import to_json_plotly  # type: ignore[import-untyped]

from .dash_internals import described

Identity = str | dict[str, str]
Props = dict[str, Any]


@dataclass
class Changes:
    """The changes that bring a page up to date.

    `drawn` fingerprints what the page shows. `marks` does the same for what it will show once these are `made`.
    """

    drawn: dict[str, object]
    marks: dict[str, str] = field(default_factory=dict)
    made: list[tuple[Identity, Props]] = field(default_factory=list)

    def differs(self, key: str, value: object) -> bool:
        self.marks[key] = fingerprint(value)
        return self.drawn.get(key) != self.marks[key]

    def show(self, identity: Identity, props: Props, *, is_sent: bool = False) -> None:
        """Give a component these properties. A component within them that has an id is compared on its own.

        With `is_sent`, they are on their way already, within a larger part.
        """
        name = identity if isinstance(identity, str) else f"{identity['name']} control"
        changed = {}
        for prop, value in props.items():
            parts: list[tuple[str, Props]] = []
            if self.differs(f"{name}.{prop}", _outline(value, parts) if prop == "children" else value):
                changed[prop] = value
            for part in parts:
                self.show(*part, is_sent=is_sent or prop in changed)
        if changed and not is_sent:
            self.made.append((identity, changed))

    def json(self) -> str:
        answer = {"made": self.made, "marks": self.marks}
        try:
            return json.dumps(answer, default=described, allow_nan=False, separators=(",", ":"))
        except (TypeError, ValueError):
            # Plotly's encoder knows NumPy's types and infinity, but takes several times as long.
            return str(to_json_plotly(answer))


def fingerprint(value: object) -> str:
    text = json.dumps(value, default=lambda part: described(part) if isinstance(part, Component) else repr(part))
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _outline(children: object, parts: list[tuple[str, Props]]) -> object:
    """The children without the content of those that have an id, which is added to `parts`."""
    if isinstance(children, list):
        return [_outline(child, parts) for child in children]
    if not isinstance(children, Component):
        return children
    outer = described(children)
    props = outer["props"]
    if isinstance(identity := props.pop("id", None), str):
        parts.append((identity, props))
        return [outer["type"], identity, sorted(props)]
    return [outer["type"], identity, props | {"children": _outline(props.get("children"), parts)}]
