"""Bytes as text, in whatever encoding."""

import codecs
import re
import unicodedata

from srgm_core.common import words
from srgm_core.common.errors import DataError

NOT_A_TABLE = "This is not a table of text or a workbook. Give a CSV, text, XLSX, XLS, ODS, JSON, XML or HTML file."

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949"]
# These are codecs, but no encodings of files, and some take a time that grows with the square of the length.
_NO_ENCODINGS = {"punycode", "idna", "unicode-escape", "raw-unicode-escape"}
_DECLARED = re.compile(rb"""\s*<.{0,1500}?(?:encoding|charset)=["']?([\w-]{3,20})""", re.DOTALL | re.IGNORECASE)
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 26), *range(27, 32))]
# Pictures and programs are about a tenth control characters, or more.
_BINARY_SHARE, _FEW_CONTROLS = 0.02, 3
_SAMPLE_BYTES = 200_000
# Chosen: text is UTF-8 if it has more than so many of its letters beyond ASCII for each byte that doesn't fit.
_LETTERS_PER_STRAY = 3
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


def decode(content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and notes on how it was read."""
    try:
        if encoding and codecs.lookup(encoding).name in _NO_ENCODINGS:
            raise LookupError(f"unknown encoding: {encoding}")
        text, notes = (content.decode(encoding), []) if encoding else _guessed(content)
        if not text.isascii():
            text.encode()
            text = unicodedata.normalize("NFC", text)
    except (LookupError, ValueError) as error:
        raise DataError(f"The file can't be read as text in that encoding ({error}). Choose another.") from None
    # MS-DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x00").replace("\x1a", "").replace("\r\n", "\n").replace("\r", "\n")
    strays = {control: text.count(control) for control in _CONTROLS if control in text}
    # A pasted log may be full of the escapes that colour it.
    is_binary = sum(strays.values()) - strays.get("\x1b", 0) > _FEW_CONTROLS + _BINARY_SHARE * len(text)
    if is_binary or text.startswith("%PDF"):
        raise DataError(NOT_A_TABLE)
    if strays:
        line = text.count("\n", 0, min(map(text.index, strays))) + 1
        notes.append(f"Passed over: {words.count(sum(strays.values()), 'control character')}, from line {line:,} on.")
    for control in strays:
        # Not nothing: that would join the figures on either side into one.
        text = text.replace(control, " ")
    return text, tuple(notes)


def _guessed(content: bytes) -> tuple[str, list[str]]:
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return content.decode(marked), []
    head = content[:2000]
    # In UTF-16, every other byte of Latin, Greek and Cyrillic text is small.
    even, odd = (sum(byte < 5 for byte in head[start::2]) for start in (0, 1))
    if max(even, odd) > len(head) / 4:
        try:
            return content.decode("utf-16-le" if odd > even else "utf-16-be"), []
        except UnicodeDecodeError:
            raise DataError(NOT_A_TABLE) from None
    try:
        return content.decode(), []
    except UnicodeDecodeError as error:
        start = content.rfind(b"\n", max(error.start - 2000, 0), error.start) + 1 or error.start
    if _is_mostly_utf8(content):
        text = _ESCAPED_BYTE.sub(_as_western, content.decode(errors="surrogateescape"))
        line = content.count(b"\n", 0, start) + 1
        return text, [f"Some letters, from line {line:,} on, are not UTF-8 like the others. They were read as cp1252."]
    name = _declared(head) or _code_page(content[start : start + _SAMPLE_BYTES])
    note = f"The text is not Unicode, and was read as {name}. Numbers read the same in any code page."
    return content.decode(name, errors="replace"), [note]


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether only a few bytes don't fit, as where a row from another program was pasted in."""
    fitting = content.decode(errors="ignore")
    letters = len(fitting) - len(fitting.encode("ascii", "ignore"))
    return letters > _LETTERS_PER_STRAY * (len(content) - len(fitting.encode()))


def _as_western(escaped: re.Match[str]) -> str:
    return escaped[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _declared(head: bytes) -> str | None:
    """What an XML or HTML file says of itself."""
    name = match[1].decode().lower() if (match := _DECLARED.match(head)) else ""
    return (
        name if re.fullmatch(r"windows-125\d|iso-8859-([1-9]|15)|shift_jis|euc-(jp|kr)|gbk|gb2312|big5", name) else None
    )


def _code_page(sample: bytes) -> str:
    # Lone accented letters are Western European; other scripts come in runs.
    if re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        whole_lines = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE_BYTES else sample
        if best := from_bytes(whole_lines or sample, cp_isolation=_LEGACY).best():
            return best.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", sample) else "cp1252"
