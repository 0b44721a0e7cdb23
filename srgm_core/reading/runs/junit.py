"""Parses one file of JUnit XML. Messages and output are never looked at."""

import math
import re
from dataclasses import dataclass, field
from xml.parsers import expat

from srgm_core.common.errors import DataError
from srgm_core.reading.cells.values import number
from srgm_core.reading.formats.decoding import decode
from srgm_core.reading.formats.xml_records import guarded_parser

from .results import FAILED, FLAKY, PASSED

# A test's class and name.
Key = tuple[str, str]

HEAD_BYTES = 8192

_SKIPPED = -1
_PROLOG = rb"(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)\s*+)*+"
_ROOT = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*+" + _PROLOG + rb"<testsuites?[\s/>]", re.DOTALL)
_CHILDREN = {
    **dict.fromkeys(("failure", "error", "rerunFailure", "rerunError"), FAILED),
    **dict.fromkeys(("flakyFailure", "flakyError", "rerun"), FLAKY),
    "skipped": _SKIPPED,
}
# CTest and GoogleTest say it in an attribute.
_STATUSES = {
    **dict.fromkeys(("fail", "failed", "failure", "error"), FAILED),
    **dict.fromkeys(("notrun", "disabled", "skip", "skipped", "ignored"), _SKIPPED),
}
# Test output is full of characters that XML forbids, such as the escapes that colour it.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[0-9a-fA-F]|0*(?:[12]?\d|3[01]));")
_DEEPEST = 100
_LONGEST_SECONDS = 1e9


def is_junit(head: bytes) -> bool:
    """Whether a file that starts so has `testsuite` or `testsuites` as its root, in UTF-8 or UTF-16."""
    return _ROOT.match(head[:HEAD_BYTES].replace(b"\0", b"")) is not None


@dataclass
class ParsedFile:
    """A file's earliest timestamp, its duration, the outcome of each test that ran, and the suites of those that
    failed.
    """

    timestamp: str = ""
    seconds: float = 0.0
    outcomes: dict[Key, int] = field(default_factory=dict)
    suites: dict[Key, str] = field(default_factory=dict)


def parse(content: bytes) -> ParsedFile:
    try:
        return _Walker().walk(content, None)
    except DataError:
        raise
    # The parser knows few encodings.
    except (expat.ExpatError, LookupError, ValueError):
        cleaned = _FORBIDDEN.sub(" ", decode(content, None)[0]).lstrip().encode()
    try:
        return _Walker().walk(cleaned, "utf-8")
    except expat.ExpatError as error:
        raise DataError(f"This XML is damaged or cut short ({error}). Mend it, or leave the file out.") from None


@dataclass
class _Suite:
    """A suite that is being read. `within` adds up the durations of its parts, for want of a stated one."""

    name: str
    stated_seconds: float = 0.0
    states_failures: bool = False
    within: float = 0.0
    has_failed: bool = False
    is_empty: bool = True
    outcomes: dict[Key, int] = field(default_factory=dict)


class _Walker:
    """Follows the parser through the elements. Its handlers run millions of times, so they do little."""

    def __init__(self) -> None:
        self.file = ParsedFile()
        self.suites = [_Suite("")]
        self.depth = 0
        self.case: Key | None = None
        self.outcome = PASSED

    def walk(self, content: bytes, encoding: str | None) -> ParsedFile:
        parser = guarded_parser(encoding)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.Parse(content, True)
        self.file.seconds = self.suites[0].within
        return self.file

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise DataError(f"Its elements are nested more than {_DEEPEST} deep, which is the limit.")
        if tag == "testcase":
            suite = self.suites[-1]
            self.case = attributes.get("classname") or "", attributes.get("name", "")
            self.outcome = _STATUSES.get(attributes["status"].lower(), PASSED) if "status" in attributes else PASSED
            if not suite.stated_seconds:
                suite.within += _seconds(attributes)
        elif tag in _CHILDREN:
            said = _CHILDREN[tag]
            if self.case is None:
                self.suites[-1].has_failed |= said == FAILED
            elif said > self.outcome or self.outcome == PASSED:
                self.outcome = said
        elif tag in ("testsuite", "testsuites"):
            self._start_suite(attributes)

    def _end(self, tag: str) -> None:
        self.depth -= 1
        if tag == "testcase" and self.case:
            suite = self.suites[-1]
            suite.is_empty = False
            if self.outcome != _SKIPPED:
                is_pass_on_retry = self.outcome == PASSED and suite.outcomes.get(self.case)
                suite.outcomes[self.case] = FLAKY if is_pass_on_retry else self.outcome
            self.case = None
        elif tag in ("testsuite", "testsuites"):
            self._end_suite()

    def _start_suite(self, attributes: dict[str, str]) -> None:
        states_failures = any(attributes.get(name, "").strip("0 ") for name in ("failures", "errors"))
        name = attributes.get("name") or self.suites[-1].name
        self.suites.append(_Suite(name, _seconds(attributes), states_failures))
        # Jest dates a suite that could not start in 1970.
        if (timestamp := attributes.get("timestamp", "").strip()[:40]) and not timestamp.startswith("1970-"):
            self.file.timestamp = min(self.file.timestamp or timestamp, timestamp)

    def _end_suite(self) -> None:
        suite, file = self.suites.pop(), self.file
        self.suites[-1].within += suite.stated_seconds or suite.within
        self.suites[-1].is_empty = False
        # A suite that fails outside its tests, as when it can't be loaded, stands for a test.
        if suite.has_failed or (suite.is_empty and suite.states_failures):
            suite.outcomes[suite.name, ""] = FAILED
        for key, outcome in suite.outcomes.items():
            if outcome == PASSED:
                # A pass in another suite, such as on another board, is no retry.
                file.outcomes.setdefault(key, PASSED)
            else:
                file.outcomes[key] = max(outcome, file.outcomes.get(key, PASSED))
                # pytest has one suite for everything.
                file.suites.setdefault(key, key[0] if suite.name in ("", "pytest") else suite.name)


def _seconds(attributes: dict[str, str]) -> float:
    """An element's duration, or 0. Surefire has written 1,234.5, and in some countries 0,5."""
    written = attributes.get("time", "0").strip()
    try:
        seconds = float(written)
    except ValueError:
        seconds = number(written, ".")
        seconds = number(written, ",") if math.isnan(seconds) else seconds
    return seconds if 0 < seconds < _LONGEST_SECONDS else 0.0
