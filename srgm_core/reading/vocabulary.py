"""Looks words up in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

_LONGEST = 200
# Japanese, Chinese and Korean, which don't part their words by spaces, or not reliably.
_UNSPACED = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_FOLDED = str.maketrans({"ł": "l", "ø": "o", "ı": "i"})


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Words in lower case with single spaces between them, and without accents: "createdAt" is "created at"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=#)|(?=#)", " ", unicodedata.normalize("NFKD", text[:_LONGEST]))
    bare = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", spaced)).casefold().translate(_FOLDED)
    return " ".join(re.sub(r"[^\w#%°]|_", " ", bare).split())


@lru_cache(maxsize=5000)
def matches(section: str, words: str) -> tuple[tuple[str, str], ...]:
    """Each concept that these plain words hold, with the part of them that says so."""
    marked = f"^ {words} $"
    return tuple((concept, needle.strip("^ $")) for needle, concept in _needles(section) if needle in marked)


def concepts(words: str) -> frozenset[str]:
    """What these plain words of a heading speak of."""
    return frozenset(concept for concept, _ in matches("headings", words))


def meanings(cell: str) -> frozenset[str]:
    """What a cell as a whole may mean."""
    return _cells().get(plain(cell), frozenset())


@cache
def _entries() -> dict[str, list[tuple[str, str]]]:
    sections = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
    return {
        name: [(entry.strip(), concept) for concept, entries in section.items() for entry in entries.split(",")]
        for name, section in sections.items()
    }


@cache
def _needles(section: str) -> list[tuple[str, str]]:
    return [(_needle(entry), concept) for entry, concept in _entries()[section]]


def _needle(entry: str) -> str:
    words = plain(entry)
    if entry.startswith("="):
        return f"^ {words} $"
    if _UNSPACED.search(words):
        return words
    return ("" if entry.startswith("*") else " ") + words + ("" if entry.endswith("*") else " ")


@cache
def _cells() -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for entry, concept in _entries()["cells"]:
        found[plain(entry)] = found.get(plain(entry), frozenset()) | {concept}
    return found
