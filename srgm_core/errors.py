"""Errors whose messages are written for the user."""

import traceback


class DataError(ValueError):
    """The data can't be read or used. The message names the place, the cause and the mend."""


class SettingError(ValueError):
    """A setting has an impossible value. `setting` is its name, so that a page can show the message beside it."""

    def __init__(self, setting: str, message: str) -> None:
        super().__init__(message)
        self.setting = setting


def without_message(error: BaseException) -> str:
    """The traceback and the error's type. Its message is left out, as it may quote the user's data."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
