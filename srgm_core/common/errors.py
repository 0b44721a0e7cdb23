"""Errors whose messages are written for the user."""

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any


class DataError(ValueError):
    """The data can't be read or used. The message names the place, the cause and the mend.

    It is a `ValueError`.

    Attributes
    ----------
    readings : sequence of dict
        Where the error asks how a file is to be read: the answers, the best first, as keywords for `read`.

    Examples
    --------
    >>> issubclass(srgm.DataError, ValueError)
    True
    """

    readings: Sequence[dict[str, Any]] = ()


def _as_keywords(choices: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in choices.items())


class OpenQuestion(DataError):
    """A file can be read in more than one way. Each of `answers` is a sentence, and the choices that give it."""

    def __init__(self, question: str, answers: Sequence[tuple[str, Mapping[str, Any]]]) -> None:
        super().__init__(question, answers)
        self.question, self.answers = question, answers
        self.readings = [dict(choices) for _, choices in answers]
        self.spelled: Callable[[Mapping[str, Any]], str] = _as_keywords

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        how = " Answer with one of these, the likeliest first:" if self.answers else ""
        pairs = ((f"  {sentence}:", f"    {self.spelled(choices)}") for sentence, choices in self.answers)
        return [self.question + how, *(line for pair in pairs for line in pair)]


class SettingError(ValueError):
    """A setting has an impossible value. `setting` is its name, so that a page can show the message beside it."""

    def __init__(self, setting: str, message: str) -> None:
        super().__init__(message)
        self.setting = setting


def without_message(error: BaseException) -> str:
    """The traceback and the error's type. Its message is left out, as it may quote the user's data."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
