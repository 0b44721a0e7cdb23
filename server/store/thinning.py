"""Frees the space of old versions. They lose their files, and stay in the history with what they said."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from . import queries
from .database import Database
from .records import Entry, Version

# The format that gives two times of the same period the same text. Weeks are those of ISO 8601, in UTC.
_PERIODS = {"week": "%G-%V", "month": "%Y-%m"}


@dataclass(frozen=True)
class Surplus:
    """The versions of one analysis that can lose their files, and the bytes that those take."""

    entry: Entry
    numbers: list[int]
    size: int


def surplus(database: Database, entry: Entry, before: datetime, period: str) -> Surplus:
    with database.transaction() as connection:
        versions, sizes = queries.history(connection, entry.id)[::-1], queries.sizes(connection, entry.id)
    numbers = dispensable(versions, before, period)
    return Surplus(entry, numbers, sum(sizes.get(number, 0) for number in numbers))


def dispensable(versions: Sequence[Version], before: datetime, period: str) -> list[int]:
    """Choose among versions, which come oldest first, those that were saved `before` and need not be kept.

    Kept are the first, the last of each week or month, and each with which the verdict changed.
    """
    last = {f"{each.saved_at:{_PERIODS[period]}}": each.number for each in versions}
    kept = set(last.values())
    return [
        each.number
        for earlier, each in pairwise(versions)
        if each.saved_at < before
        and each.summary.outcome == earlier.summary.outcome
        and not (each.number in kept or each.is_thinned)
    ]


def thin(database: Database, found: Sequence[Surplus]) -> None:
    for each in found:
        for number in each.numbers:
            # One short transaction for each file, so that no save is held up.
            with database.transaction(writes=True) as connection:
                queries.set_file(connection, queries.locked(connection, each.entry.id).id, number, None)
    database.shrink()
