"""A saved analysis, as a file and as a link. docs/saved-analyses.md gives the format."""

import json
from dataclasses import dataclass, field, replace
from typing import Any

from srgm_core.analysis.analysis import Analysis
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES
from srgm_core.common.signature import FORMAT

from .data_records import data_from_record, data_record
from .entries import entry, parse_json
from .migrations import migrated
from .packing import pack, unpack

VERSION = 3

# Mail and chat programs cut longer links.
MAX_LINK_CHARACTERS = 8000
MAX_LINK_BYTES = 1024**2

_MAX_SETTINGS_BYTES = 200_000

# The same file comes with every change of its reading.
_unpack_file = cached(unpack)


@dataclass(frozen=True)
class Source:
    """The file that the data came from, with the user's choices for reading it.

    The reports' titles are saved only beside a source that `is_whole`, which holds them anyway.
    """

    name: str
    content: bytes
    reading: dict[str, Any]
    is_whole: bool = field(default=False, compare=False)

    def record(self) -> dict[str, Any]:
        return {"name": self.name, "content": pack(self.content), "reading": self.reading}

    @classmethod
    def from_record(cls, record: object) -> "Source":
        packed = record.get("content") if isinstance(record, dict) else None
        content = _unpack_file(packed if isinstance(packed, str) else None, MAX_FILE_BYTES)
        return cls(entry(record, "name", str), content, entry(record, "reading", dict))


@dataclass(frozen=True)
class Saved:
    """An analysis with the file that it came from.

    The data is saved as it was read, so that its results never depend on how a later reader guesses.
    """

    analysis: Analysis
    source: Source | None = None

    def file(self) -> bytes:
        """The JSON file. The source is left out where it would make the file too large to open again."""
        content = self._json(indent=1)
        if len(content) > MAX_FILE_BYTES:
            content = self._json()
        return replace(self, source=None).file() if len(content) > MAX_FILE_BYTES and self.source else content

    def fragment(self) -> str | None:
        """The analysis for a URL's fragment, with its source if that fits. None if it is too large for a link."""
        content = self._json()
        if len(content) <= MAX_LINK_BYTES and len(packed := pack(content)) <= MAX_LINK_CHARACTERS:
            return packed
        return replace(self, source=None).fragment() if self.source else None

    def _json(self, indent: int | None = None) -> bytes:
        data = self.analysis.loaded
        if data.reports and not (self.source and self.source.is_whole):
            data = replace(data, reports=replace(data.reports, titles=None))
        record = {
            "format": FORMAT,
            "version": VERSION,
            "name": self.analysis.name,
            "settings": dict(self.analysis.settings),
            "data": data_record(data),
            "source": self.source and self.source.record(),
        }
        separators = None if indent else (",", ":")
        return json.dumps(record, indent=indent, separators=separators, ensure_ascii=False, allow_nan=False).encode()


def open_file(content: bytes) -> Saved:
    try:
        if len(content) > MAX_FILE_BYTES:
            raise DataError(f"it is larger than {MAX_FILE_BYTES // 1024**2} MB")
        return _opened(content)
    except DataError as error:
        raise DataError(f"This saved analysis can't be opened: {str(error).rstrip('.')}.") from None


def open_fragment(fragment: object) -> Saved:
    try:
        return _opened(unpack(fragment, MAX_LINK_BYTES))
    except DataError as error:
        raise DataError(f"This link can't be opened: {str(error).rstrip('.')}.") from None


def checked_settings(settings: object) -> dict[str, Any]:
    """Settings by name. Each value is checked by its setting, when a view uses it."""
    try:
        size = len(json.dumps(settings, ensure_ascii=False, allow_nan=False).encode())
    except (ValueError, RecursionError):
        raise DataError("the settings are damaged") from None
    if not isinstance(settings, dict) or size > _MAX_SETTINGS_BYTES:
        raise DataError("the settings are missing or too large")
    return settings


def _opened(content: bytes) -> Saved:
    record = parse_json(content)
    if record.get("format") != FORMAT:
        raise DataError("it is not an SRGM Dashboard analysis")
    version = entry(record, "version", int)
    if version > VERSION:
        raise DataError(
            f"a newer release saved it in format version {version}, and this one reads up to version {VERSION}. "
            "Upgrade SRGM Dashboard to open it"
        )
    if version < 1:
        raise DataError(f"there is no format version {version}")
    record = migrated(record, version)
    data = data_from_record(entry(record, "data", dict))
    analysis = Analysis(data, checked_settings(record.get("settings")), entry(record, "name", str))
    if record.get("source") is None:
        return Saved(analysis)
    has_titles = data.reports is not None and data.reports.titles is not None
    return Saved(analysis, replace(Source.from_record(record["source"]), is_whole=has_titles))
