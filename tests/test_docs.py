import re
from pathlib import Path

import pytest

from srgm_core.stats.models import MODELS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_has_every_model():
    assert set(re.findall(r"^\| `([\w-]+)`", (ROOT / "docs" / "models.md").read_text(encoding="utf-8"), re.M)) >= set(
        MODELS
    )


def test_the_librarys_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "library.md").read_text(encoding="utf-8"), re.S):
        exec(block, names)
    assert names["fit"].status == "ok"
