"""Looks words up in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

_LONGEST = 200
_KEY_LENGTH = 3
# Japanese, Chinese and Korean, which don't part their words by spaces, or not reliably.
_UNSPACED = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=#)|(?=#)")
_ACCENTS = re.compile("[\u0300-\u036f]")
_PUNCTUATION = re.compile(r"[^\w#%°]|_")
_AFTERTHOUGHT = re.compile(r" ?[(（].*| [-–—] .*")
_FOLDED = str.maketrans({"ł": "l", "ø": "o", "ı": "i"})


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Words in lower case with single spaces between them, and without accents: "createdAt" is "created at"."""
    spaced = _JOINTS.sub(" ", unicodedata.normalize("NFKD", text[:_LONGEST]))
    bare = unicodedata.normalize("NFC", _ACCENTS.sub("", spaced)).casefold().translate(_FOLDED)
    return " ".join(_PUNCTUATION.sub(" ", bare).split())


@lru_cache(maxsize=5000)
def matches(section: str, words: str) -> tuple[tuple[str, str], ...]:
    """Each concept that these plain words hold, with the part of them that says so."""
    marked = f"^ {words} $"
    starts = {marked[at : at + size] for at in range(len(marked)) for size in range(1, _KEY_LENGTH + 1)}
    by_start = _needles(section)
    found = sorted(each for start in starts & by_start.keys() for each in by_start[start] if each[1] in marked)
    return tuple((concept, needle.strip("^ $")) for _, needle, concept in found)


def concepts(words: str) -> frozenset[str]:
    """What these plain words of a heading speak of."""
    return frozenset(concept for concept, _ in matches("headings", words))


def meanings(cell: str) -> frozenset[str]:
    """What a cell as a whole may mean, whatever it adds in brackets or after a dash: "Failed (timeout)"."""
    return _meanings(cell[:_LONGEST])


@lru_cache(maxsize=20_000)
def _meanings(cell: str) -> frozenset[str]:
    return _cells().get(_key(cell)) or _cells().get(_key(_AFTERTHOUGHT.sub("", cell)), frozenset())


def _key(cell: str) -> str:
    """The key under which a cell is looked up.

    A tick or a cross has no words.
    """
    return plain(cell) or cell[:1]


@cache
def _entries() -> dict[str, list[tuple[str, str]]]:
    sections = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
    return {
        name: [(entry.strip(), concept) for concept, entries in section.items() for entry in entries.split(",")]
        for name, section in sections.items()
    }


@cache
def _needles(section: str) -> dict[str, list[tuple[int, str, str]]]:
    """What to look for, with its place in the file and its concept, by its first characters."""
    by_start: dict[str, list[tuple[int, str, str]]] = {}
    for place, (entry, concept) in enumerate(_entries()[section]):
        by_start.setdefault((needle := _needle(entry))[:_KEY_LENGTH], []).append((place, needle, concept))
    return by_start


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
        found[_key(entry)] = found.get(_key(entry), frozenset()) | {concept}
    return found
