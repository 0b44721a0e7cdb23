"""A change of settings that a result proposes."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Offer:
    """A next step that the user can take with a click.

    The page makes it a button that sets these settings, by name, and then opens `view`. None clears a setting.
    """

    label: str
    settings: Mapping[str, object]
    view: str = ""
