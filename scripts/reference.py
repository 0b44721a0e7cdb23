"""Write docs/reference.md from the docstrings of the public names: `python scripts/reference.py`."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path

import srgm_core as srgm
from srgm_core.common.presentable import Plottable, Presentable

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
TOPICS = {
    "Data": "read FailureData DataError",
    "The verdict": "assess Verdict CriterionVerdict decide Decision standing Standing",
    "Forecasts": "forecast Forecast Forecasts backlog Backlog next_fault NextFault",
    "Plans": "plan_demonstration DemonstrationPlan plan_growth GrowthPlan",
    "Growth models": "fit Fit intervals Intervals evaluate duane PowerLaw crow_amsaa CrowAmsaa FitTest",
    "Trends and changes": "laplace running_average change_point ChangePoint control_chart ControlChart",
    "Effort and fleets": "activities ActivityFit fleet Fleet",
    "Failure modes": "failure_modes ModeEstimates ModeEstimate MixingFit ModeType project_modes ModeProjection "
    "phase_outcomes PhaseOutcomes",
}
OF_EVERY_RESULT = {"result.to_frame": Presentable.to_frame, "result.plot": Plottable.plot}
INTRODUCTION = """# Reference

This page has every public name of `srgm_core`, and [The library](library.md) introduces them. `scripts/reference.py`
makes it from the docstrings. The examples run in a clone, after:

```python
import numpy as np
import pandas as pd

import srgm_core as srgm
```"""

_SECTION = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
_ITEM = re.compile(r"^(\S.*?)(?: : (.*))?\n((?: {4}.*\n?)+)", re.MULTILINE)


def entries(name: str) -> Iterator[tuple[str, object]]:
    """A public name, and then the methods that it defines."""
    yield name, (thing := getattr(srgm, name))
    for member in vars(thing) if inspect.isclass(thing) else ():
        if not member.startswith("_") and inspect.isroutine(method := getattr(thing, member)) and callable(method):
            yield f"{name}.{member}", method


def properties(thing: object) -> dict[str, str]:
    members = vars(thing) if inspect.isclass(thing) else {}
    computed = {name: each for name, each in members.items() if isinstance(each, property | cached_property)}
    return {name: inspect.getdoc(each) or "" for name, each in computed.items() if not name.startswith("_")}


def sections(thing: object) -> dict[str, str]:
    """A numpydoc docstring's sections by heading, and its opening text under ""."""
    parts = ["", *_SECTION.split(inspect.getdoc(thing) or "")]
    return {heading: text.strip() for heading, text in zip(parts[::2], parts[1::2], strict=True)}


def signature(thing: object) -> inspect.Signature:
    """The parameters without their annotations, which the docstring gives in words."""
    given = inspect.signature(thing).parameters.values()
    return inspect.Signature([each.replace(annotation=each.empty) for each in given if each.name != "self"])


def entry(name: str, thing: object, level: int) -> Iterator[str]:
    found = sections(thing)
    yield f"{'#' * level} {name}"
    if "Parameters" in found:
        yield f"`{name}{signature(thing)}`"
    yield found.pop("")
    examples = found.pop("Examples")
    lists = {heading: _ITEM.findall(text) for heading, text in found.items()}
    if computed := properties(thing):
        lists.setdefault("Attributes", []).extend((each, "", text) for each, text in computed.items())
    for heading, items in lists.items():
        yield f"| {heading} | |\n|---|---|\n" + "\n".join(_row(*item) for item in items)
    yield f"```pycon\n{examples}\n```"


def _row(name: str, kind: str, text: str) -> str:
    return f"| `{name}`{f' ({kind})' if kind else ''} | {' '.join(text.split())} |"


def reference() -> str:
    links = {topic: ", ".join(f"`{name}`" for name in names.split()) for topic, names in TOPICS.items()}
    contents = [f"| [{topic}](#{topic.lower().replace(' ', '-')}) | {names} |" for topic, names in links.items()]
    blocks = [INTRODUCTION, "\n".join(["| Topic | Names |", "|---|---|", *contents]), "## Frames and figures"]
    for name, thing in OF_EVERY_RESULT.items():
        blocks += entry(name, thing, 3)
    for topic, names in TOPICS.items():
        blocks.append(f"## {topic}")
        for name, thing in chain.from_iterable(map(entries, names.split())):
            blocks += entry(name, thing, 4 if "." in name else 3)
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
