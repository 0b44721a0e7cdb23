"""Shows why a file is read as it is: the candidates, and the rules that held for each."""

from collections.abc import Iterator
from dataclasses import replace

from srgm_core.common import words

from .attempt import profile_of
from .cells.values import text
from .choices import Reading
from .detect import candidates
from .detect.candidate import Candidate
from .detect.exclusions import remaining
from .detect.rules import MARGIN, SURE
from .findings import Findings
from .open_file import open_content
from .outcome import interpret


def explanation(content: bytes, reading: Reading) -> Iterator[str]:
    """Yield the lines that `--explain-reading` prints. A file that raises a question is explained too."""
    result = interpret(content, reading)
    yield from filter(None, [result.problem, *(result.data.notes if result.data else ())])
    for group in result.groups:
        name = " · ".join(filter(None, [group.status, group.marker])) or "other rows"
        state = "" if group.state is None else f", {group.state.name.lower()}"
        yield f"   {group.rows:7,}  {name}: {'failure' if group.is_failure else 'left out'}{state}"
    if result.is_junit and result.table:
        for row in (1, *result.table.rows):
            name, *others = map(text, result.table.grid[row - 1])
            yield f"{row:6}  {name[-40:]:40}" + "".join(f"{cell:>18}" for cell in others)
    if not result.table or not result.table.rows or result.has_runs:
        return
    opened = open_content(content, reading.encoding, reading.decimal, reading.separator)
    whole = opened.whole(replace(reading, sheet=result.sheet))
    ranked = candidates(profile_of(whole.part(remaining(whole.columns, reading, Findings())), reading))
    yield ""
    if reading.columns:
        yield "You gave the columns' roles, so none of these candidates is used."
    found = words.count(len(ranked), "candidate")
    yield f"{found}. One is read without a question if it scores at least {SURE} and leads by {MARGIN}."
    for place, candidate in enumerate(ranked, 1):
        yield from _described(place, candidate)


def _described(place: int, candidate: Candidate) -> Iterator[str]:
    yield ""
    yield f"{place}. {candidate.kind} from {candidate.measure.name}: score {candidate.score}"
    roles = sorted(candidate.roles.items(), key=lambda pair: pair[0].index)
    yield "   " + "; ".join(f"{column.name}: {role}" for column, role in roles)
    for rule, _ in candidate.evidence:
        yield f"   {rule.weight:+3}  {rule.name.lower().replace('_', '-')}: {rule.text}"
