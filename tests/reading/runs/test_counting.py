"""What counts as a failure in test runs, what is open, and what becomes of it."""

import io
import json
import math
import sys
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from junit import night, nightly, suite, written, zipped

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, open_file
from srgm_core.analysis.trimming import trimmed
from srgm_core.analysis.updating import updated
from srgm_core.data.tracker import most_failures, row_noun
from srgm_core.reading import read_content
from srgm_core.reading.runs.condensed import SIGNATURE
from srgm_core.views.registry import VIEWS
from srgm_dash.cli import main

ROOT = Path(__file__).parents[3]
NONE_OPEN = [{"most": 0, "measure": "open"}]
WORDS = {".": ["passed"], "F": ["FAILED"], "E": ["Error"], "s": ["skipped"], "r": ["failed", "passed"], " ": []}


def read(*runs, **choices):
    return read_content(zipped(nightly(*runs)), choices)


def as_table(runs):
    rows = [
        f"{night(at + 1)},build {len(runs) - at},shop,t{test},{word},SECRET"
        for at, run in enumerate(runs)
        for test, result in enumerate(run)
        for word in WORDS[result]
    ]
    return "\n".join(["Started,Build,Suite,Test name,Status,Message", *rows]).encode()


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.text("...FEsr ", min_size=4, max_size=4).map("......".__add__), min_size=2, max_size=8))
def test_against_a_plain_count(runs):
    failed = [{f"shop.t{test}" for test, result in enumerate(run) if result in "FEr"} for run in runs]
    new = [each.difference(*failed[:at]) for at, each in enumerate(failed)]
    for content in (zipped(nightly(*runs)), as_table(runs)):
        for repeats, counted in (("first", new), ("all", failed)):
            data = read_content(content, {"repeated_ids": repeats})
            assert data.counts.tolist() == list(map(len, counted))
            assert sorted(data.reports.ids[data.reports.is_open]) == sorted(failed[-1])
            once = read_content(content, {"repeated_ids": repeats, "once_per_run": True})
            assert once.counts.tolist() == list(map(bool, counted))
            assert once.reports.is_open.any() == bool(failed[-1])
        history = data.reports.runs
        for at, name in enumerate(history.tests):
            own = "".join(run[int(name[-1])] for run in runs).replace(" ", "").replace("s", "")
            before = own.rstrip(".")
            found = [each[at] for each in (history.failures, history.flaky, history.tries, history.passes_since)]
            assert found == [len(own) - own.count("."), own.count("r"), len(before), len(own) - len(before)]
        assert open_file(Saved(Analysis(once)).file()).analysis.loaded.digest == once.digest


def test_the_three_clocks():
    files = {
        f"{day}.xml": suite(run, at=night(day), seconds=900 * day) for day, run in ((2, "F."), (3, ".."), (6, "FF"))
    }
    runs, hours, days = (read_content(zipped(files), {"clock": clock}) for clock in ("runs", "hours", "calendar"))
    assert (runs.times.tolist(), hours.times.tolist(), hours.unit) == ([1, 2, 3], [0.5, 1.25, 2.75], "hours")
    assert (days.counts.tolist(), str(days.calendar.origin.date())) == ([1, 0, 0, 0, 1], "2026-03-02")


@pytest.mark.parametrize(("clock", "cause"), [("hours", "how long"), ("calendar", "a date for every run")])
def test_a_clock_that_the_files_lack(clock, cause):
    with pytest.raises(srgm.DataError, match=cause):
        read_content(suite("F").encode(), {"clock": clock})


def test_the_gate_names_the_failing_tests():
    data = read("FF..", ".F..", ".F.r")
    verdict = srgm.assess(data, NONE_OPEN)
    assert (verdict.outcome, verdict.criteria[0].ids, row_noun(data)) == ("not-yet", ("shop.t1", "shop.t3"), "failure")
    assert srgm.assess(data, [NONE_OPEN[0] | {"only": {"Result": "Failed"}}]).criteria[0].ids == ("shop.t1",)
    assert srgm.assess(read("FF..", "...."), NONE_OPEN).outcome == "met"


def test_only_every_failure_tells_the_past():
    runs = ("FF.", "...", "F..", "...")
    every = read(*runs, repeated_ids="all")
    assert [int(every.until(run).reports.is_open.sum()) for run in (1, 2, 3, 4)] == [2, 0, 1, 0]
    assert srgm.assess(read(*runs).until(3), NONE_OPEN).outcome == "cannot-tell"


def test_a_run_that_broke_off_closes_nothing():
    assert srgm.assess(read(".....", "....F", "."), NONE_OPEN).outcome == "cannot-tell"


def test_a_failing_test_that_is_skipped_is_pointed_out():
    data = read(".....", "....F", "....s")
    assert not data.reports.is_open.any()
    assert "1 test that failed and never ran again" in str(data.notes)


def test_many_first_failures_in_one_run():
    runs = ("F........", ".........", ".FFFFFFF.", "....F....")
    assert "7 tests first failed in one run, “x”" in str(read(*runs).notes)
    assert "first failed in one run" not in str(read("F..", ".F.").notes)
    assert list(read(*runs, once_per_run=True).reports.ids) == ["shop.t0", "shop.t4 and 6 more"]


def test_only_failed_runs_are_limited_by_the_runs():
    log = srgm.read(io.StringIO("Run,Result\n1,fail\n2,fail\n3,pass\n4,fail\n"))
    limits = [most_failures(each, 10) for each in (log, read("FF", "F.", once_per_run=True), read("F.", ".F"))]
    assert limits == [10, 10, math.inf]


@pytest.mark.parametrize("mark", ["|", "; ", ", "])
def test_a_row_for_each_run(mark):
    rows = ['12,2026-01-03,"a[1, 2]"', f'11,2026-01-02,"a[1, 2]{mark}b{mark}c"', "10,2026-01-02,", "9,2026-01-01,b"]
    data = read_content("\n".join(["Build,Date,Failed tests", *rows]).encode(), {})
    assert (data.counts.tolist(), list(data.reports.ids[data.reports.is_open])) == ([1, 0, 2, 0], ["a[1, 2]"])


def test_counts_of_failed_tests_are_no_names():
    assert read_content(b"Run,Failed\n1,5\n2,3\n3,0\n4,1\n", {}).counts.tolist() == [5, 3, 0, 1]


def test_a_table_whose_roles_the_user_gives():
    content = b"Kierros,Testi,Tulos,Kesto\n1,a,fail,1800\n1,b,pass,1800\n2,a,fail,900\n2,b,fail,900\n"
    data = read_content(
        content, {"columns": {"A": "run", "B": "test", "C": "indicator", "D": "length"}, "clock": "hours"}
    )
    assert (data.counts.tolist(), data.times.tolist()) == ([1, 1], [1, 1.5])


def test_an_unknown_result_is_refused():
    with pytest.raises(srgm.DataError, match=r"Row 5.*“maybe” is not a pass"):
        read_content(as_table(["...F..", "......"]).replace(b"FAILED", b"maybe"), {})
    with pytest.raises(srgm.DataError, match="“fine” is not a pass"):
        read_content(as_table(["...F..", "......"]).replace(b"passed", b"fine").replace(b"Status", b"Result"), {})


def test_the_table_of_failed_tests():
    result = VIEWS["failed-tests"].build(Analysis(read("F..", "...", ".Fs", "r.F", ".sF", "..F")))
    assert result.answer == "1 test failed in the latest run."
    # With chances of 3/6, 2/5 and 1/4, the least n with (1 - p)^n ≤ 0.05.
    assert [column.cells() for column in result.table("failed-tests").columns] == [
        *(["shop.t2", "shop.t0", "shop.t1"], [3, 2, 1], [0, 1, 0], ["u", "w", "x"]),
        ["2026-03-06", "2026-03-04", "2026-03-03"],
        *([0, 2, 3], [0, 2, 2], [5, 6, 11]),
    ]
    assert not VIEWS["failed-tests"].suits(Analysis(srgm.FailureData.from_times([1, 2])))


def test_no_message_or_output_is_saved(tmp_path):
    runs, target = ("F..", ".rE"), tmp_path / "saved.json"
    assert main(["analyze", str(written(tmp_path / "runs", nightly(*runs))), "--brief", "--save", str(target)]) == 0
    source = open_file(target.read_bytes()).source
    for content in (source.content, trimmed(zipped(nightly(*runs)), {}).content):
        held = zlib.decompress(content.removeprefix(SIGNATURE)) + target.read_bytes()
        assert b"shop.t1" in held
        assert b"SECRET" not in held
        assert tmp_path.name.encode() not in held
    assert b"SECRET" not in trimmed(as_table(runs), {}).content


@pytest.mark.parametrize("content_of", [lambda runs: zipped(nightly(*runs)), as_table], ids=["JUnit", "table"])
def test_an_update_keeps_the_reading(content_of):
    cut = trimmed(content_of(["F..", "F.."]), {"repeated_ids": "all"})
    assert updated(cut.content, cut.reading, content_of(["F..", "F..", "FF."])).data.counts.tolist() == [1, 1, 2]


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_shows_on_a_terminal_only(tmp_path, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    main(["analyze", str(written(tmp_path, nightly(*["F."] * 21))), "--json"])
    printed = capsys.readouterr()
    assert ("Reading file 1 of 21" in printed.err, json.loads(printed.out)["data"]["end"]) == (is_terminal, 21)


def test_the_sample_holds_its_gate_shut(capsys):
    sample = ROOT / "sample_data" / "test-runs"
    assert main(["analyze", f"{sample}.zip", "--criteria", f"{sample}.toml", "--brief"]) == 3
    assert "billing.test_export_invoice" in capsys.readouterr().out


@pytest.mark.parametrize("runs", [("..", ".."), ("F.", "r.")])
def test_the_samples_gate_lets_passes_and_retries_through(runs):
    assert srgm.assess(read(*runs), ROOT / "sample_data" / "test-runs.toml").outcome == "met"


def test_a_forecast_of_failed_runs_never_exceeds_the_runs():
    log = srgm.read(
        io.StringIO("Run,Result\n" + "".join(f"{run},{'fail' if run % 9 else 'pass'}\n" for run in range(1, 60)))
    )
    for data in (log, read(*["F."] * 20, repeated_ids="all", once_per_run=True)):
        assert srgm.forecast(data, [1, 10, 100]).high.tolist() == [1, 10, 100]
        table = VIEWS["forecast"].build(Analysis(data, {"horizon": 20})).table("forecast")
        assert table["high"].cells() == table["further"].cells()
