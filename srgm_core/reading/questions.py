"""Turns a reading's doubts into one question, whose answers are whole readings with their results."""

from dataclasses import dataclass

from srgm_core.common.cache import fingerprint
from srgm_core.common.errors import DataError

from .attempt import Attempt, attempt
from .building.built import Built
from .choices import Reading
from .findings import ReadingOption
from .open_file import OpenFile

_MOST_READINGS = 6
# An answer may raise a doubt that the guess did not.
_MOST_ROUNDS = 4


@dataclass(frozen=True)
class ReadingQuestion:
    """A question with its answers.

    `guess` is the reading in use until it is answered.
    """

    text: str
    readings: tuple[ReadingOption, ...]
    guess: Attempt


def question_of(opened: OpenFile, reading: Reading, first: Attempt) -> ReadingQuestion | None:
    """Turn the doubts into one question.

    None if every doubt is idle: its options can't be read, or give the same data.
    """
    asked: list[str] = []
    found: dict[str, tuple[ReadingOption, Attempt]] = {}
    for doubt in first.findings.doubts:
        answers: dict[str, tuple[ReadingOption, Attempt]] = {}
        for option in doubt.options:
            if answer := _settled(opened, reading, option):
                answers.setdefault(_key(answer[1]), answer)
        if len(answers) > 1 or (doubt.needs_answer and first.built) or (answers and first.error):
            asked.append(doubt.question)
            found = found | {key: answer for key, answer in answers.items() if key not in found}
    if not asked:
        return None
    offered = list(found.values())[:_MOST_READINGS]
    if first.error and first.is_recognised:
        asked = [f"{first.error} Or is it to be read in another way?"]
    guess = first if first.built else offered[0][1]
    return ReadingQuestion(" ".join(asked), tuple(option for option, _ in offered), guess)


def _settled(opened: OpenFile, reading: Reading, option: ReadingOption) -> tuple[ReadingOption, Attempt] | None:
    """The reading with this option and the guess at every doubt that is left, if it can be read."""
    record = reading.record() | dict(option.choices)
    for _ in range(_MOST_ROUNDS):
        try:
            made = attempt(opened, Reading.from_record(record))
        except DataError:
            return None
        if not made.findings.doubts:
            return (ReadingOption(_sentence(option.text, made.built), record), made) if made.built else None
        record |= made.findings.doubts[0].options[0].choices
    return None


def _sentence(label: str, built: Built) -> str:
    return f"{label}: {built.result}" if label else f"{built.result}, as {built.how}"


def _key(made: Attempt) -> str:
    """A key that is equal for readings that give the same failures at the same times."""
    assert made.built
    data = made.built.data
    origin = data.calendar and data.calendar.origin.isoformat()
    return fingerprint({"times": data.times, "counts": data.counts, "end": data.end, "origin": origin})
