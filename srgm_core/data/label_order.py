"""The order of a label's values: severities by rank, versions by number, and the rest by size."""

import re
from collections.abc import Collection

from .reports import Label

# Each tracker's usual scale, the worst first.
_SCALES = (
    "blocker critical major normal minor trivial enhancement",
    "highest high medium low lowest",
    "critical high medium low",
    "immediate urgent high normal low",
    "p0 p1 p2 p3 p4 p5",
    "s0 s1 s2 s3 s4",
)
# The words of those scales and of others, with their German, French, Spanish and Japanese forms, by rank.
_RANKS = (
    "blocker blocking showstopper catastrophic fatal immediate highest sofort blockierend bloquant bloquante "
    "bloqueante inmediata immédiat 致命的 今すぐ 最高",
    "critical urgent crash severe kritisch dringend critique crítica crítico urgente 緊急 急いで 重大",
    "major high serious hoch schwer majeur majeure haute haut élevée alta alto mayor 高 高め",
    "normal medium moderate average mittel moyen moyenne normale media medio 中 通常",
    "minor low niedrig gering mineur mineure basse bas faible baja bajo menor 低 低め 軽微",
    "trivial lowest cosmetic unwesentlich 最低",
    "enhancement",
)
_RANK_OF = {word: rank for rank, names in enumerate(_RANKS) for word in names.split()}
_WORD, _NUMBER = re.compile(r"[^\W\d_]+"), re.compile(r"\d{1,9}")
_UNSET = {"-", "--", "---", "n/a", "none", "undefined", "unknown", "unspecified"}
_UNRANKED = (2, 0.0)
_VERY = {"very", "sehr", "très", "muy"}


def in_order(label: Label) -> list[str]:
    """Sort a label's values.

    Values without a rank or a number come last among severities, and first among versions.
    """
    if label.subject == "severity":
        return sorted(label.tally, key=_rank)
    return sorted(label.tally, key=version_number) if label.subject == "version" else list(label.tally)


def severities(label: Label) -> list[str]:
    """List the values that have a rank, the worst first."""
    return [value for value in in_order(label) if _rank(value) != _UNRANKED]


def version_number(value: str) -> tuple[int, ...]:
    return tuple(map(int, _NUMBER.findall(value)))


def is_on_scale(value: str, values: Collection[str]) -> bool:
    """Whether one of the usual scales holds this severity together with all those in use, which are at least two."""
    used = {each.casefold() for each in values if each.casefold() not in _UNSET}
    return len(used) >= 2 and any(used | {value.casefold()} <= set(scale.split()) for scale in _SCALES)


def _rank(value: str) -> tuple[int, float]:
    """Rank a severity.

    A number decides where there is one, as in "P1" or "2 - High".
    """
    if numbers := version_number(value):
        return 0, numbers[0]
    found = _WORD.findall(value.casefold())
    rank = next((_RANK_OF[word] for word in found if word in _RANK_OF), None)
    if rank is None:
        return _UNRANKED
    return 1, rank if _VERY.isdisjoint(found) else rank + (0.5 if rank > _RANK_OF["normal"] else -0.5)
