"""One file of JUnit XML as each tool writes it, and files that must be refused."""

import gzip
import io
import json
import zlib

import pytest
from junit import nightly, suite, written, zipped

import srgm_core as srgm
from srgm_core.reading import content_of
from srgm_core.reading.runs import collecting
from srgm_core.reading.runs.condensed import SIGNATURE


def read(content, **choices):
    return srgm.read(io.BytesIO(content if isinstance(content, bytes) else content.encode()), **choices)


def failures(data):
    suites = data.reports.labels["Suite"]
    return {
        name: (*suites.sets[code], status)
        for name, code, status in zip(data.reports.ids, suites.codes, data.reports.statuses, strict=True)
    }


DIALECTS = {
    "pytest, with an error in a failed test's teardown": (
        """<?xml version="1.0" encoding="utf-8"?><testsuites name="pytest tests"><testsuite name="pytest" errors="1"
        failures="1" time="7.2" timestamp="2026-02-03T10:00:00.123456+01:00">
        <testcase classname="tests.test_a" name="test_x[1-ü]"><failure/></testcase>
        <testcase classname="tests.test_a" name="test_x[1-ü]"><error message="teardown"/></testcase>
        <testcase classname="tests.test_a" name="test_y"><skipped type="pytest.xfail"/></testcase>
        <testcase classname="" name="tests.test_b"><error message="collection failure"/></testcase>
        </testsuite></testsuites>""",
        {"tests.test_a.test_x[1-ü]": ("tests.test_a", "Failing"), "tests.test_b": ("Failing",)},
        7.2,
    ),
    "Surefire with retries": (
        """<testsuite name="a.BTest" time="1,234.5" failures="1"><properties><property name="error" value="x"/>
        </properties><testcase name="one" classname="a.BTest"><failure/><rerunFailure/><rerunError/></testcase>
        <testcase name="two" classname="a.BTest"><flakyError/><flakyFailure/></testcase>
        <testcase name="three" classname="a.BTest"><system-out><![CDATA[<failure/>]]></system-out></testcase>
        </testsuite>""",
        {"a.BTest.one": ("a.BTest", "Failing"), "a.BTest.two": ("a.BTest", "Flaky")},
        1234.5,
    ),
    "Gradle, which repeats a retried case": (
        """<!-- CI --><testsuite name="G" time="0,5"><testcase name="a()" classname="G"><failure/></testcase>
        <testcase name="a()" classname="G"/><testcase name="b()" classname="G"/><system-err/></testsuite>""",
        {"G.a()": ("G", "Flaky")},
        0.5,
    ),
    "Jest, with a suite that can't start": (
        """<testsuites name="jest tests" time="3"><testsuite name="Cart" time="2">
        <testcase classname="Cart adds" name="Cart adds"><failure>a</failure><failure>b</failure></testcase></testsuite>
        <testsuite name="pay.test.js" errors="1" tests="0" timestamp="1970-01-01T00:00:00"/></testsuites>""",
        {"Cart adds": ("Cart", "Failing"), "pay.test.js": ("pay.test.js", "Failing")},
        3,
    ),
    "Zephyr on two boards": (
        """<testsuites><testsuite name="board1"><testcase classname="k.sem"
        name="k.sem.give" time="2"><error/></testcase>
        </testsuite><testsuite name="board2"><testcase classname="k.sem" name="k.sem.give" time="3"/></testsuite>
        </testsuites>""",
        {"k.sem.give": ("board1", "Failing")},
        5,
    ),
    "PHPUnit's nested suites": (
        """<testsuites><testsuite name="all" time="9" failures="1"><testsuite name="Unit" time="4" failures="1">
        <testcase name="x" classname="U"><failure/></testcase></testsuite></testsuite></testsuites>""",
        {"U.x": ("Unit", "Failing")},
        9,
    ),
    "CTest's attributes": (
        """<testsuite name="Linux" time="nan"><testcase name="a" classname="a" status="fail" time="1"/>
        <testcase name="b" status="disabled"/><testcase name="c" classname="c" status="run"/></testsuite>""",
        {"a": ("Linux", "Failing")},
        1,
    ),
    "colours in the output": (
        '<testsuite name="S" time="1"><testcase name="a"><failure message="&#27;[31m">\x1b[0m</failure>'
        "</testcase></testsuite>",
        {"a": ("S", "Failing")},
        1,
    ),
}


@pytest.mark.parametrize("name", DIALECTS)
def test_a_dialect(name):
    content, expected, seconds = DIALECTS[name]
    data = read(content)
    assert (failures(data), data.end, data.unit) == (expected, 1, "runs")
    assert read(content, clock="hours").end == pytest.approx(seconds / 3600)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding(encoding):
    assert list(read(("\r\n" + suite(".F", "café")).encode(encoding)).reports.ids) == ["café.t1"]


def test_every_container_gives_the_same(tmp_path):
    files = nightly("F..", ".F.", "..F", "...")
    folder = written(tmp_path / "plain", files | {"notes.txt": "x", ".git/old.xml": suite("FFF")})
    nested = {f"{name}.zip": zipped({"junit.xml": content}) for name, content in files.items()}
    packed = {f"{name}.gz": gzip.compress(content.encode()) for name, content in files.items()}
    written(tmp_path, {"all.zip": zipped(files | {"__MACOSX/._z.xml": "x"}), "nested.zip": zipped(nested)})
    sources = [folder, sorted(folder.glob("*.xml")), tmp_path / "all.zip", tmp_path / "nested.zip"]
    sources += [written(tmp_path / "artifacts", nested), written(tmp_path / "gz", packed), io.BytesIO(zipped(files))]
    assert [srgm.read(each).counts.tolist() for each in sources] == [[1, 1, 1, 0]] * len(sources)


def test_other_files_are_named():
    data = read(zipped(nightly("F.", "ss", ".F") | {"coverage.xml": "<coverage/>"}))
    assert data.end == 2
    assert "no test was run: 1 file, such as y.xml" in str(data.notes)
    assert "not JUnit XML: 1 file, such as coverage.xml" in str(data.notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE x [<!ENTITY a "aa">]><testsuite><testcase name="&a;"/></testsuite>', "entities"),
        (
            '<!DOCTYPE x [<!ENTITY a SYSTEM "a.txt">]><testsuite><testcase name="x">&a;</testcase></testsuite>',
            "entities",
        ),
        (zipped(nightly("F.") | {"cut.xml": suite("F.")[:-20]}), "cut.xml: This XML is damaged"),
        (zipped(nightly("F.") | {"more.zip": zipped(nightly(".."))[:-30]}), "more.zip is damaged"),
        ("<testsuite>" + "<a>" * 200, "nested"),
        (suite("ss"), "no test in it was run"),
        (SIGNATURE + b"nonsense", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(srgm.DataError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value"),
    [
        *(("MAX_TESTS", 2), ("MAX_TEST_RESULTS", 5), ("MAX_JUNIT_FILES", 1), ("MOST_TAGS", 3)),
        *(("MAX_JUNIT_BYTES", 300), ("MAX_JUNIT_FILE_BYTES", 100)),
    ],
)
def test_each_limit_is_refused(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(collecting, limit, value)
    with pytest.raises(srgm.DataError, match=r"(more|larger) than"):
        srgm.read(written(tmp_path, nightly("F..", "...")))


@pytest.mark.parametrize(
    "change",
    [
        {"sizes": [3, 4]},
        {"sizes": [-1, 7]},
        {"failed": [2]},
        {"seconds": [1]},
        {"paths": [1, 2]},
        {"names": ["\ud800"]},
    ],
    ids=ascii,
)
def test_altered_results_are_refused(tmp_path, change):
    content = content_of(written(tmp_path, nightly("F..", "...")))
    header, _, numbers = zlib.decompress(content[len(SIGNATURE) :]).partition(b"\n")
    with pytest.raises(srgm.DataError, match="damaged"):
        read(SIGNATURE + zlib.compress(json.dumps(json.loads(header) | change).encode() + b"\n" + numbers))
