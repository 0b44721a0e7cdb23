"""The docstrings' examples, the reference that is made of them, and the notebook."""

import doctest
import inspect
import json
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm

ROOT = Path(__file__).parents[2]
script = SimpleNamespace(**runpy.run_path(str(ROOT / "scripts" / "reference.py")))
NAMES = [name for name in srgm.__all__ if name != "__version__"]
ENTRIES = dict(each for name in NAMES for each in script.entries(name)) | script.OF_EVERY_RESULT


@pytest.mark.parametrize("name", ENTRIES)
def test_a_name_documents_its_parameters_and_its_example_holds(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    thing = ENTRIES[name]
    sections = script.sections(thing)
    if "Parameters" in sections or not inspect.isclass(thing):
        heads = [line.split(" : ")[0] for line in sections.get("Parameters", "").splitlines() if line[0] != " "]
        documented = [each.lstrip("*") for head in heads for each in head.split(", ")]
        assert documented == list(script.signature(thing).parameters)
    assert all(script.properties(thing).values())
    example = doctest.DocTestParser().get_doctest(sections["Examples"], {"srgm": srgm, "np": np, "pd": pd}, name, "", 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(example)
    assert (failed, bool(tried)) == (0, True)


def test_the_reference_has_every_name_and_is_current():
    assert sorted(" ".join(script.TOPICS.values()).split()) == sorted(NAMES)
    assert script.PAGE.read_text(encoding="utf-8") == script.reference(), "run python scripts/reference.py"


def test_the_notebook_goes_from_a_frame_to_a_verdict(monkeypatch):
    monkeypatch.chdir(ROOT / "docs")
    cells = json.loads(Path("release.ipynb").read_text(encoding="utf-8"))["cells"]
    names = {}
    for *lines, last in (cell["source"] for cell in cells if cell["cell_type"] == "code"):
        exec("".join(lines), names)
        assert eval(last, names)._repr_html_()
    assert names["verdict"].outcome == "not-yet"
    assert names["verdict"].criteria[0].outcome == "met"
