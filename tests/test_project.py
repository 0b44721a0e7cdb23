"""What holds for the project as a whole."""

import ast
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import hypothesis_internals

ROOT = Path(__file__).parents[1]
SOURCES = [path for top in ("srgm_core", "pages", "server") for path in (ROOT / top).rglob("*.py")]


def test_no_two_classes_share_a_name():
    nodes = (node for path in SOURCES for node in ast.parse(path.read_bytes()).body)
    names = Counter(node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, times in names.items() if times > 1] == []


def test_every_package_is_in_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {".".join(path.parent.relative_to(ROOT).parts) for path in SOURCES if path.name == "__init__.py"}
    assert found == {name.removeprefix("srgm_dash.") for name in listed} - {"srgm_dash"}


def test_the_words_for_time_are_those_of_the_unicode_data():
    made = subprocess.run([sys.executable, ROOT / "scripts/languages.py"], capture_output=True, check=True).stdout
    assert made.splitlines() == (ROOT / "srgm_core/reading/cells/languages.json").read_bytes().splitlines()


def test_hypothesis_still_has_the_private_names_that_keep_its_examples_the_same():
    assert hypothesis_internals.MISSING == [], "an upgrade removed these: mend tests/hypothesis_internals.py"
