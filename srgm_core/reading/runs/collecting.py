"""Finds the JUnit files among files, folders and archives, and condenses them one at a time."""

import gzip
import io
import os
import zipfile
import zlib
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, cast

import numpy as np

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.common.limits import (
    MAX_FILE_BYTES,
    MAX_JUNIT_BYTES,
    MAX_JUNIT_FILE_BYTES,
    MAX_JUNIT_FILES,
    MAX_TEST_RESULTS,
    MAX_TESTS,
    MAX_UNPACKED_BYTES,
)
from srgm_core.reading.formats.archives import GZIP, MOST_MEMBERS, ZIP, is_workbook
from srgm_core.reading.formats.xml_records import MOST_ATTRIBUTES, MOST_TAGS

from .condensed import condensed
from .junit import HEAD_BYTES, Key, is_junit, parse
from .results import LONGEST_NAME, CaseResults, JUnitFiles, NamedTest, shared_folder

# Is told how many files have been read, and of how many that are known so far.
Progress = Callable[[int, int], None]
_Entry = tuple[str, Callable[[], IO[bytes]]]

# Within a folder or an archive, only these are opened.
_ENDINGS = (".xml", ".junit", ".zip", ".xml.gz")
_DEEPEST_ARCHIVE = 2
# Chosen: parsing takes its time by the tag, and real files have fewer than one in so many bytes.
_BYTES_PER_TAG = 40


def from_disk(paths: Sequence[Path], progress: Progress | None = None) -> bytes | None:
    """Condense the JUnit files at and under these paths. None if there is none."""
    files = (each for path in paths for each in _files_at(os.path.abspath(path)))
    entries: list[_Entry] = [(each, partial(_opened, each)) for each in dict.fromkeys(files)]
    return _Collector(MAX_JUNIT_BYTES, MAX_JUNIT_FILES, progress).collect(entries)


def from_memory(files: Sequence[tuple[str, bytes]]) -> bytes | None:
    """Condense the JUnit files among these named contents, within the limits of an upload. None if there is none."""
    entries: list[_Entry] = [(name, partial(io.BytesIO, content)) for name, content in files]
    return _Collector(MAX_UNPACKED_BYTES, MOST_MEMBERS, None).collect(entries)


def without_output(content: bytes, name: str = "") -> bytes:
    """The content condensed if it is JUnit XML or an archive of it, and otherwise as it is."""
    return (from_memory([(name, content)]) if len(content) <= MAX_FILE_BYTES else None) or content


def _files_at(path: str) -> Iterator[str]:
    # A pipe can be read only once, so it is left alone.
    if os.path.isfile(path):
        yield path
    for folder, folders, names in os.walk(path, onerror=_refuse_folder) if os.path.isdir(path) else ():
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files = (os.path.join(folder, name) for name in sorted(names) if _may_hold_results(name))
        yield from filter(os.path.isfile, files)


def _opened(path: str) -> IO[bytes]:
    return open(path, "rb")


def _refuse_folder(error: OSError) -> None:
    raise DataError(f"{error.filename} can't be opened: {error.strerror}.")


def _may_hold_results(path: str) -> bool:
    return path.lower().endswith(_ENDINGS) and not path.rpartition("/")[2].startswith(".")


class _Collector:
    """Gathers results. It holds one file at a time, and a number for each result."""

    def __init__(self, most_bytes: int, most_files: int, progress: Progress | None) -> None:
        self.most_bytes, self.most_files, self.progress = most_bytes, most_files, progress
        self.bytes = self.tags = self.seen = self.known = 0
        self.numbers: dict[Key, int] = {}
        self.named: dict[int, NamedTest] = {}
        self.files: list[tuple[str, str, float, int]] = []
        self.tests, self.outcomes = array("i"), array("b")
        self.others: list[str] = []
        self.idle: list[str] = []
        self.unreadable: list[str] = []

    def collect(self, entries: Sequence[_Entry]) -> bytes | None:
        self._visit_all(entries, 0)
        if not (self.files or self.idle):
            return None
        # Among other files, a damaged one is left to the reader of tables. Among runs, it may be the one that failed.
        if self.unreadable:
            raise DataError(f"{self.unreadable[0]} is damaged, locked or packed in an unusual way. Mend or remove it.")
        if not self.files:
            raise DataError("This is JUnit XML, but no test in it was run. Give the results of a run.")
        paths, timestamps, seconds, sizes = zip(*self.files, strict=True)
        batch = np.repeat(np.arange(len(sizes)), sizes)
        results = CaseResults(batch, np.asarray(self.tests, np.int64), np.asarray(self.outcomes, np.int64), self.named)
        notes = [
            f"Passed over, as {why}: {words.count(len(names), 'file')}, such as {_last_part(names[0])}."
            for why, names in (("no test was run", self.idle), ("not JUnit XML", self.others))
            if names
        ]
        return condensed(JUnitFiles(_relative(paths), timestamps, np.array(seconds), results, notes))

    def _visit_all(self, entries: Sequence[_Entry], depth: int) -> None:
        self.known += len(entries)
        if self.known > self.most_files:
            raise DataError(f"There are more than {self.most_files:,} files, which is the limit. {self._mend}")
        for path, opening in entries:
            with self._noting_damage(path), opening() as file:
                self._visit(path.encode(errors="replace").decode().replace("\\", "/"), file, depth)
            self.seen += 1
            if self.progress:
                self.progress(self.seen, self.known)

    @contextmanager
    def _noting_damage(self, path: str) -> Iterator[None]:
        try:
            yield
        except DataError:
            raise
        except (OSError, EOFError, ValueError, RuntimeError, OverflowError, zipfile.BadZipFile, zlib.error):
            self.unreadable.append(path.encode(errors="replace").decode())

    def _visit(self, path: str, file: IO[bytes], depth: int) -> None:
        head = file.read(HEAD_BYTES)
        if head.startswith(GZIP):
            file.seek(0)
            file = cast(IO[bytes], gzip.GzipFile(fileobj=file))
            head = file.read(HEAD_BYTES)
        elif head.startswith(ZIP) and depth < _DEEPEST_ARCHIVE:
            # Seeking within a packed archive would unpack it again and again.
            return self._visit_archive(path, io.BytesIO(self._whole(path, head, file)) if depth else file, depth)
        if is_junit(head):
            return self._add(path, self._whole(path, head, file))
        return self.others.append(path)

    def _visit_archive(self, path: str, file: IO[bytes], depth: int) -> None:
        if isinstance(file, io.BytesIO) and file.getvalue().count(b"PK\x01\x02") > self.most_files:
            raise DataError(f"The archive has more than {self.most_files:,} files, which is the limit. {self._mend}")
        with zipfile.ZipFile(file) as archive:
            if is_workbook(archive):
                self.others.append(path)
                return
            members = [each for each in archive.infolist() if _may_hold_results(each.filename.replace("\\", "/"))]
            # Other methods unpack a whole block at once, whatever size was declared.
            if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
                raise zipfile.BadZipFile
            self._visit_all([(f"{path}/{each.filename}", partial(archive.open, each)) for each in members], depth + 1)

    def _whole(self, path: str, head: bytes, file: IO[bytes]) -> bytes:
        # To ask for all at once would take that much memory for each file, however small.
        chunks, size = [head], len(head)
        while size <= MAX_JUNIT_FILE_BYTES and (chunk := file.read(min(8 * size, 1024**2))):
            chunks.append(chunk)
            size += len(chunk)
        if size > MAX_JUNIT_FILE_BYTES:
            limit = MAX_JUNIT_FILE_BYTES // 1024**2
            raise DataError(f"{path} is larger than {limit} MB, which is the limit. Leave the tests' output out of it.")
        self.bytes += size
        if self.bytes > self.most_bytes:
            limit = self.most_bytes // 1024**2
            raise DataError(f"The files unpack to more than {limit:,} MB, which is the limit. {self._mend}")
        return b"".join(chunks)

    def _add(self, path: str, content: bytes) -> None:
        self.tags += (tags := content.count(b"<"))
        if tags > MOST_TAGS or content.count(b'"') + content.count(b"'") > 2 * MOST_ATTRIBUTES:
            raise DataError(f"{path} has more than {MOST_TAGS:,} tags or {MOST_ATTRIBUTES:,} attributes. Split it.")
        if self.tags > (most := self.most_bytes // _BYTES_PER_TAG):
            raise DataError(f"The files have more than {most:,} tags, which is the limit. {self._mend}")
        try:
            parsed = parse(content)
        except DataError as error:
            raise DataError(f"{path}: {error}" if path else str(error)) from None
        if not parsed.outcomes:
            self.idle.append(path)
            return
        numbers = self.numbers
        self.tests.extend([numbers.setdefault(key, len(numbers)) for key in parsed.outcomes])
        self.outcomes.extend(parsed.outcomes.values())
        self.files.append((path, parsed.timestamp, parsed.seconds, len(parsed.outcomes)))
        self.named |= {numbers[key]: NamedTest.of(*key, suite) for key, suite in parsed.suites.items()}
        if len(numbers) > MAX_TESTS:
            raise DataError(
                f"There are more than {MAX_TESTS:,} different tests, which is the limit. Give fewer suites."
            )
        if len(self.tests) > MAX_TEST_RESULTS:
            raise DataError(f"There are more than {MAX_TEST_RESULTS:,} results, which is the limit. Give fewer runs.")

    @property
    def _mend(self) -> str:
        return "Give fewer runs." if self.most_bytes == MAX_JUNIT_BYTES else "The command srgm analyze reads more."


def _last_part(path: str) -> str:
    return path.rpartition("/")[2][-LONGEST_NAME:]


def _relative(paths: Sequence[str]) -> list[str]:
    """The paths without the folders that they share, which say nothing of the runs and may name a person."""
    shared = len(shared_folder(paths))
    return [path[shared:][: 4 * LONGEST_NAME] for path in paths]
