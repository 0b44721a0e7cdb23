"""Prints what a terminal or a log can show, whatever its encoding."""

import io
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import TextIO, cast

_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-0123456789")
_EXPONENT_OR_SIGN = re.compile(f"[{_RAISED}]+|[^\0-\x7f]")
_SPELLINGS = {
    **dict.fromkeys("–—−·", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **{"×": "x", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "→": "->", "∞": "infinity", "…": "...", "λ": "lambda"},
}


def tell(text: str) -> None:
    """Say something that is not the command's result, and so must stay out of a pipe."""
    from srgm_core.output.text import printable  # it imports NumPy, which the help must not wait for

    print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def legible_output() -> Iterator[None]:
    """Spell out what the streams can't encode, as on Windows: 10⁻⁵ becomes 10^-5, and β becomes beta."""
    with (
        redirect_stdout(cast(TextIO, _Transliterating(sys.stdout))),
        redirect_stderr(cast(TextIO, _Transliterating(sys.stderr))),
    ):
        yield


class _Transliterating:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if isinstance(self._stream, io.TextIOWrapper) and not _fits(text, encoding := self._stream.encoding):
            text = _EXPONENT_OR_SIGN.sub(lambda each: each[0] if _fits(each[0], encoding) else _spelled(each[0]), text)
        return self._stream.write(text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True


def _spelled(sign: str) -> str:
    if sign[0] in _RAISED:
        return "^" + sign.translate(_LOWERED)
    if sign in _SPELLINGS:
        return _SPELLINGS[sign]
    if (name := unicodedata.name(sign, "")).startswith("GREEK SMALL LETTER"):
        return name.split()[3].lower()
    bare = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return bare or sign.encode("ascii", "backslashreplace").decode()
