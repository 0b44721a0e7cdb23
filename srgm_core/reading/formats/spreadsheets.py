"""XLSX, XLSB, XLS and ODS workbooks.

Their native reader lays out every cell up to the last one used, and aborts where memory runs out. So it runs in a child
process, whose memory and time are limited in proportion to the file.
"""

import marshal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS, MAX_ROWS, MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_SECONDS

from .book import Book
from .grid import MAX_LINES, Grid, Rows, Span

DAMAGED = (
    "This is not a workbook that can be opened: it is damaged, has a password, or is another kind of file. "
    "Save it again as XLSX or CSV."
)
_STRAY = "If a stray cell lies far from the table, delete it: Ctrl+End goes there. Or save the table as CSV."
_TOO_COSTLY = f"The workbook needs more memory or time to open than a table of its size should. {_STRAY}"

# What any workbook may take, and what each byte of its unpacked size adds.
_LEAST_MEMORY, _MEMORY_PER_BYTE = 160 * 1024**2, 12
_LEAST_SECONDS, _SECONDS_PER_BYTE = 2, 1e-6
_LEAST_CELLS, _CELLS_PER_BYTE = 1_000_000, 0.5
# A busy machine gives the child only a share of a processor.
_PATIENCE = 10
# Further sheets are refused once this many children have failed on one workbook.
_MOST_FAILURES = 2

_START = "import runpy, sys; sys.path[:] = sys.argv[1:]; runpy.run_module('isolated', run_name='__main__')"


@dataclass
class _Loader:
    content: bytes
    unpacked: int
    failures: int = 0

    def __call__(self, sheet: str) -> dict[str, Grid | str]:
        grids = self.load(sheet)[1] if self.failures < _MOST_FAILURES else {}
        return {sheet: _TOO_COSTLY} | grids

    def load(self, first: str | None) -> tuple[dict[str, Any], dict[str, Grid | str]]:
        """The sheets' names, and the grid or the problem of each sheet that the child came to."""
        names: dict[str, Any] = {}
        grids: dict[str, Grid | str] = {}
        current = None
        rows: Rows = []
        for message in list(self._messages(first)):
            if "sheets" in message:
                names = message
            elif "starting" in message:
                grids[current := message["starting"]] = _TOO_COSTLY
                rows = []
            elif "rows" in message:
                rows += message["rows"]
            elif current is None:
                raise DataError(_problem(message))
            else:
                grids[current] = _grid(rows, message) if "merged" in message else _problem(message)
        if not names:
            raise DataError(_TOO_COSTLY)
        self.failures += current is not None and grids[current] in (_TOO_COSTLY, DAMAGED)
        return names, grids

    def _messages(self, first: str | None) -> Iterator[dict[str, Any]]:
        seconds = min(round(_LEAST_SECONDS + _SECONDS_PER_BYTE * self.unpacked), MAX_WORKBOOK_SECONDS)
        request = {
            "sheet": first,
            "bytes": min(_LEAST_MEMORY + _MEMORY_PER_BYTE * self.unpacked, MAX_WORKBOOK_MEMORY),
            "seconds": seconds,
            "rows": MAX_LINES,
            "cells": min(round(_LEAST_CELLS + _CELLS_PER_BYTE * self.unpacked), MAX_CELLS),
        }
        command = [sys.executable, "-S", "-P", "-c", _START, *sys.path, str(Path(__file__).parent)]
        try:
            child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        except OSError as error:
            raise DataError(f"The workbook's reader can't be started: {error.strerror}. Try again.") from None
        deadline = threading.Timer(_PATIENCE * seconds, child.kill)
        deadline.start()
        # The messages end, whole or cut short, when the child does.
        with suppress(OSError, EOFError, ValueError), child:
            assert child.stdin
            assert child.stdout
            try:
                child.stdin.writelines([marshal.dumps(request), self.content])
                child.stdin.close()
                while True:
                    yield marshal.loads(child.stdout.read(int.from_bytes(child.stdout.read(8))))
            finally:
                deadline.cancel()
                child.kill()


def workbook(content: bytes, unpacked: int) -> Book:
    loader = _Loader(content, unpacked)
    names, grids = loader.load(None)
    if not names["sheets"]:
        raise DataError("The workbook has no sheet of cells.")
    return Book(dict(grids.items()), tuple(names["sheets"]), frozenset(names["hidden"]), loader)


def _grid(rows: Rows, message: dict[str, Any]) -> Grid:
    return Grid(
        rows,
        hidden_rows=frozenset(message["hidden_rows"]),
        filtered=message["filtered"],
        merged=tuple(Span(*span) for span in message["merged"]),
    )


def _problem(message: dict[str, Any]) -> str:
    if "reach" not in message:
        return DAMAGED
    rows, columns = message["reach"]
    is_past_limit = rows > MAX_LINES or rows * columns > MAX_CELLS
    why = f"past the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells" if is_past_limit else "and is almost all empty"
    return f"A sheet reaches to row {rows:,} and column {columns:,}, {why}. {_STRAY}"
