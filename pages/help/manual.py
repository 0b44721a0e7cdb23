"""The manual's Markdown pages as HTML."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

FOLDER = Path(__file__).parents[2] / "docs"
FIRST_PAGE = "start.md"


@dataclass(frozen=True)
class ManualPage:
    """A page of the manual. `name` is its path under docs/, and `anchors` are the ids of its headings."""

    name: str
    title: str
    html: str
    anchors: tuple[str, ...]


@cache
def files() -> dict[str, Path]:
    """Every page and image, by its path under docs/. An address is looked up here, and never opened as a path."""
    found = (path for path in sorted(FOLDER.rglob("*")) if path.suffix in (".md", ".png"))
    return {path.relative_to(FOLDER).as_posix(): path for path in found}


@cache
def pages() -> dict[str, ManualPage]:
    """Every page by its name: the first page, and then the others by their titles."""
    found = (rendered(name, path.read_text(encoding="utf-8")) for name, path in files().items() if path.suffix == ".md")
    ordered = sorted(found, key=lambda page: (page.name != FIRST_PAGE, page.title.removeprefix("The ").casefold()))
    return {page.name: page for page in ordered}


def rendered(name: str, text: str) -> ManualPage:
    """Render a page as GitHub would, but with any raw HTML as text.

    A page's address ends in its file's name, so the links between the files work unchanged.
    """
    markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    tokens = markdown.parse(text)
    headings = dict(_anchor_headings(tokens))
    for token in tokens:
        if token.type == "table_open":
            # A wide table scrolls, which the keyboard must be able to do too.
            token.attrSet("tabindex", "0")
        for child in token.children or ():
            if child.type == "link_open" and _leaves_the_manual(name, str(child.attrGet("href"))):
                del child.attrs["href"]
    html = markdown.renderer.render(tokens, markdown.options, {}).replace("<pre>", '<pre tabindex="0">')
    return ManualPage(name, next(iter(headings.values()), name), html, tuple(headings))


def _anchor_headings(tokens: list[Token]) -> Iterator[tuple[str, str]]:
    """Give each heading the id that GitHub gives it, and yield that with the heading's text."""
    seen: Counter[str] = Counter()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(child.content for child in inline.children or ())
            slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
            opening.attrSet("id", anchor)
            yield anchor, text


def _leaves_the_manual(name: str, link: str) -> bool:
    """Whether a link leads to a file of the project that is outside docs/, which is not served."""
    parts = urlsplit(link)
    return not parts.scheme and posixpath.normpath(posixpath.join(name, "..", unquote(parts.path))).startswith("..")
