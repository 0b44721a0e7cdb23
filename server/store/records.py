"""What the library holds, as plain data, and the rules for its names."""

import re
import secrets
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from .errors import LibraryError
from .summary import Summary

MAX_NAME_LENGTH = 120

# No vowels, so that an address spells no word, and nothing that is read as something else.
_ID_SIGNS = "23456789bcdfghjkmnpqrstvwxz"
_ID_LENGTH = 8
ID = re.compile(r"[a-z0-9]{1,16}")
KEY = re.compile(r"[\w-]{16,64}", re.ASCII)
# Controls, halves of surrogate pairs, and the signs that turn the text after them around.
_UNFIT = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True, kw_only=True)
class Version:
    """One saved version of an analysis.

    `based_on` is the version that its author started from. A save that is repeated has the same `key`.
    One that `is_thinned` has lost its file, and keeps all else.
    """

    number: int
    based_on: int | None
    author: str
    saved_at: datetime
    key: str
    summary: Summary
    is_thinned: bool = False

    @property
    def missed(self) -> range:
        """The versions that others saved while this one was being worked on."""
        return range((self.based_on or self.number) + 1, self.number)

    def record(self) -> dict[str, Any]:
        return {
            "number": self.number,
            "based_on": self.based_on,
            "missed": list(self.missed),
            "author": self.author,
            "saved_at": self.saved_at.isoformat(),
            "summary": self.summary.record(),
            "thinned": self.is_thinned,
        }


@dataclass(frozen=True, kw_only=True)
class Entry:
    """An analysis with one of its versions: the latest, unless another was asked for or has just been saved."""

    id: str
    name: str
    archived: bool
    latest: int
    version: Version

    def record(self) -> dict[str, Any]:
        described = {"id": self.id, "name": self.name, "archived": self.archived, "latest": self.latest}
        return {**described, "version": self.version.record()}


def new_id() -> str:
    return "".join(secrets.choice(_ID_SIGNS) for _ in range(_ID_LENGTH))


def checked_name(name: str) -> str:
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if not name or _UNFIT.search(name):
        raise LibraryError("Give the analysis a name, without control characters.")
    if max(len(name), len(folded(name)) / 3) > MAX_NAME_LENGTH:
        raise LibraryError(f"A name may have at most {MAX_NAME_LENGTH} characters.")
    return name


def folded(text: str) -> str:
    """Fold a name, as those that differ only in case or spacing are the same."""
    return " ".join(unicodedata.normalize("NFKC", _UNFIT.sub(" ", text)).casefold().split())
