"""Errors whose messages are written for the user."""

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any


class DataError(ValueError):
    """The data can't be read or used. The message names the place, the cause and the mend.

    Where it asks how a file is to be read, `readings` holds the answers, the best first, as keywords for `read`.
    """

    readings: Sequence[dict[str, Any]] = ()


class OpenQuestion(DataError):
    """A file can be read in more than one way. Each of `answers` is a sentence, and the choices that give it."""

    def __init__(self, question: str, answers: Sequence[tuple[str, Mapping[str, Any]]]) -> None:
        super().__init__(question, answers)
        self.question, self.answers = question, answers
        self.readings = [dict(choices) for _, choices in answers]

    def __str__(self) -> str:
        return self.worded(lambda choices: ", ".join(f"{name}={value!r}" for name, value in choices.items()))

    def worded(self, spelled: Callable[[Mapping[str, Any]], str]) -> str:
        lines = (f"  {sentence}:\n    {spelled(choices)}" for sentence, choices in self.answers)
        how = " Answer with one of these, the likeliest first:" if self.answers else ""
        return "\n".join([self.question + how, *lines])


class SettingError(ValueError):
    """A setting has an impossible value. `setting` is its name, so that a page can show the message beside it."""

    def __init__(self, setting: str, message: str) -> None:
        super().__init__(message)
        self.setting = setting


def without_message(error: BaseException) -> str:
    """The traceback and the error's type. Its message is left out, as it may quote the user's data."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
