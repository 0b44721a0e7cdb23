"""JUnit files, condensed to one small content that stands in for them in the page and in a saved analysis.

It is a signature, and then in zlib's format a line of JSON and a 32-bit number for each result. The number is
4 × (the test's number less that of the result before) + the outcome. Saved analyses hold it, so it must not change.
"""

import json
import zlib
from typing import Any

import numpy as np

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES, MAX_JUNIT_FILES, MAX_TEST_RESULTS, MAX_TESTS

from .results import FAILED, LONGEST_NAME, CaseResults, JUnitFiles, NamedTest

SIGNATURE = b"SRGM test results 1\n"

_MOST_HEADER_BYTES = 48 * 1024**2
_MOST_UNPACKED = _MOST_HEADER_BYTES + 4 * MAX_TEST_RESULTS
_MOST_NOTES = 10


def condensed(files: JUnitFiles) -> bytes:
    results = files.results
    header = {
        "paths": files.paths,
        "timestamps": files.timestamps,
        "seconds": files.seconds.round(6).tolist(),
        "sizes": np.bincount(results.batch, minlength=len(files.paths)).tolist(),
        "failed": list(results.named),
        "names": [test.name for test in results.named.values()],
        "suites": [test.suite for test in results.named.values()],
        "notes": files.notes,
    }
    line = json.dumps(header, separators=(",", ":")).encode()
    numbers = (4 * np.diff(results.test, prepend=0) + results.outcome).astype("<i4")
    content = SIGNATURE + zlib.compress(line + b"\n" + numbers.tobytes())
    if len(line) >= _MOST_HEADER_BYTES or len(content) > MAX_FILE_BYTES:
        raise DataError(f"The results alone take more than {MAX_FILE_BYTES // 1024**2} MB. Give fewer runs.")
    return content


def expanded(content: bytes) -> JUnitFiles:
    """What `condensed` was given. It comes back from browsers and files, so all of it is checked."""
    try:
        line, _, numbers = zlib.decompressobj().decompress(content[len(SIGNATURE) :], _MOST_UNPACKED).partition(b"\n")
        # Each list or object costs far more memory than its brackets do.
        _require(
            line.count(b",") < 4 * (MAX_JUNIT_FILES + MAX_TESTS) + 1_000_000 and len(numbers) <= 4 * MAX_TEST_RESULTS
        )
        return _checked(json.loads(line), numbers)
    except (zlib.error, ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise DataError("The saved test results are damaged. Open the JUnit files again.") from None


def _checked(header: dict[str, Any], numbers: bytes) -> JUnitFiles:
    paths, timestamps, names, suites, notes = (
        _texts(header[key]) for key in ("paths", "timestamps", "names", "suites", "notes")
    )
    seconds, sizes = np.array(header["seconds"], dtype=float), np.array(header["sizes"], dtype=np.int64)
    steps, outcome = np.divmod(np.frombuffer(numbers, "<i4").astype(np.int64), 4)
    test = steps.cumsum()
    named = dict(zip(header["failed"], map(NamedTest, names, suites), strict=True))
    _require(seconds.shape == sizes.shape == (len(paths),) and 0 < len(paths) == len(timestamps) <= MAX_JUNIT_FILES)
    _require(bool(((sizes > 0) & (sizes <= MAX_TESTS) & (seconds >= 0) & np.isfinite(seconds)).all()))
    _require(sizes.sum() == len(test) and test.min() >= 0 and test.max() < MAX_TESTS and outcome.max() <= FAILED)
    _require(named.keys() >= set(test[outcome > 0].tolist()) and len(notes) <= _MOST_NOTES)
    results = CaseResults(np.repeat(np.arange(len(paths)), sizes), test, outcome, named)
    return JUnitFiles(paths, timestamps, seconds, results, notes)


def _texts(values: Any) -> list[str]:
    _require(isinstance(values, list) and all(isinstance(each, str) for each in values))
    _require(max(map(len, values), default=0) <= 4 * LONGEST_NAME)
    "".join(values).encode()
    return list(values)


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError
