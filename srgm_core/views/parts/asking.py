"""A view that lacks an input asks for it, and gives no answer on a value that the user did not choose."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...analysis import Analysis
from ...output import Result, StandIn
from ...settings import Setting


def ask(
    analysis: Analysis, build: Callable[[Analysis], Result], question: Result, assumed: Mapping[str, object]
) -> Result:
    """The question, with the figures that `build` gives on the `assumed` settings for the JSON alone."""
    supposed = replace(analysis, settings={**analysis.settings, **assumed})
    return replace(question, asks=True, stand_in=StandIn(assumed, lambda: build(supposed)))


def defaults_in_use(analysis: Analysis, *settings: Setting[Any]) -> dict[str, object]:
    return {each.name: analysis[each] for each in settings if not analysis.is_set(each)}
