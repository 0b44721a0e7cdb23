"""Data flows one way, and the imports must too."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = [ROOT / "app.py", ROOT / "cli.py"]
SOURCES += [path for top in ("srgm_core", "pages", "server") for path in sorted((ROOT / top).rglob("*.py"))]

ABOVE_THE_STATISTICS = {"reading", "trackers", "saving", "output", "views", "command"}
WEB = {"dash", "dash_ag_grid", "dash_mantine_components", "flask", "plotly", "werkzeug", "waitress"}
# Which of those above the statistics each part of srgm_core may use.
MAY_USE = {
    "__init__": {"reading"},
    "views": {"output"},
    "saving": {"reading"},
    "trackers": {"reading"},
    "command": ABOVE_THE_STATISTICS,
}


def imports(path):
    """Every module that a file imports when it runs, as a list of names from the top."""
    package = list(path.relative_to(ROOT).parent.parts)
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for_types = [
        node for node in ast.walk(tree) if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    ]
    skipped = {id(inner) for node in for_types for statement in node.body for inner in ast.walk(statement)}
    for node in ast.walk(tree):
        if id(node) in skipped:
            continue
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            yield from ([*base, *(node.module.split(".") if node.module else []), alias.name] for alias in node.names)


def is_allowed(home, target):
    top, part = target[0], target[1] if len(target) > 1 else ""
    if top in ("app", "cli"):
        return False
    if home[0] in ("app", "cli"):
        return True
    if top in ("pages", "server"):
        return top == home[0]
    if home[0] != "srgm_core":
        return target[:2] != ["srgm_core", "trackers"]
    if top != "srgm_core":
        return top not in WEB
    return part not in ABOVE_THE_STATISTICS or part == home[1] or part in MAY_USE.get(home[1], ())


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_file_imports_only_from_its_own_layer_and_below(path):
    home = list(path.relative_to(ROOT).with_suffix("").parts)
    assert [".".join(target) for target in imports(path) if not is_allowed(home, target)] == []


@pytest.mark.parametrize(
    ("home", "target"),
    [
        ("srgm_core.fitting.single", "srgm_core.views.registry"),
        ("srgm_core.views.view", "dash.html"),
        ("srgm_core.output.text", "srgm_core.views.view"),
        ("pages.shell", "srgm_core.trackers.github"),
        ("server.guard", "pages.shell"),
        ("cli", "app.create_app"),
    ],
)
def test_the_rules_forbid_something(home, target):
    assert not is_allowed(home.split("."), target.split("."))
