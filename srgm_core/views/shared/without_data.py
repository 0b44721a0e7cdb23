"""Settings as a plan reads them, since a plan needs no data."""

from collections.abc import Mapping
from typing import TypeVar

from srgm_core.analysis.analysis import UNIT
from srgm_core.analysis.settings import Setting

T = TypeVar("T")
Settings = Mapping[str, object]


def value_of(setting: Setting[T], settings: Settings) -> T:
    """A setting's checked value, or its default, which must not depend on the data."""
    if (raw := settings.get(setting.name)) not in (None, ""):
        return setting.parse(raw)
    if (revised := setting.revised_in(settings)) is not None:
        return revised
    assert not callable(setting.default)
    return setting.default


def unit_of(settings: Settings) -> str:
    """The time unit that the settings name, or else hours."""
    return UNIT.parse(settings.get(UNIT.name) or "hours")
