"""Which files are a run, and in which order the runs stand."""

import io

import pytest
from junit import night, suite, zipped

import srgm_core as srgm

# Three runs of two suites. The first failures are 2, 1 and 0.
RESULTS = {1: {"api": "F....", "ui": "..F.."}, 2: {"api": "FF...", "ui": "....."}, 10: {"api": ".....", "ui": "..F.."}}
HASHES = {1: "f3a", 2: "0b7", 10: "9cd"}


def read(files, **choices):
    return srgm.read(io.BytesIO(zipped(files)), **choices)


def laid_out(pattern, is_dated):
    return {
        pattern.format(run=run, hash=HASHES[run], part=part): suite(results, part, night(run, minute) * is_dated)
        for run, parts in RESULTS.items()
        for minute, (part, results) in enumerate(parts.items())
    }


def asked(files):
    with pytest.raises(srgm.DataError) as refusal:
        read(files)
    return [read(files, **choices).counts.tolist() for choices in refusal.value.readings]


@pytest.mark.parametrize(
    ("pattern", "is_dated"),
    [
        ("build-{run}/TEST-{part}.xml", False),
        ("ci/{run}/{part}/target/surefire-reports/TEST-{part}.xml", False),
        ("2026/03/{run:02}/{part}.xml", False),
        ("2026-03-{run:02}_17-{run}/{part}.xml", False),
        ("{hash}/{part}.xml", True),
        ("{part}-{hash}.xml", True),
        ("{part}/{hash}.xml", True),
        ("{part}/{hash}/junit.xml", True),
    ],
)
def test_a_layout_that_needs_no_question(pattern, is_dated):
    assert read(laid_out(pattern, is_dated)).counts.tolist() == [2, 1, 0]


@pytest.mark.parametrize("pattern", ["{part}-run{run}.xml", "{part}/{run}.xml", "{part}/{run}/junit.xml"])
def test_parts_without_times_are_asked_about(pattern):
    assert asked(laid_out(pattern, False))[0] == [2, 1, 0]


def test_an_unknown_order_is_asked_about():
    assert asked({"new.xml": suite("FFF"), "old.xml": suite("F..")}) == [[3, 0], [1, 2]]


def test_one_time_for_all_is_no_order():
    assert len(asked({"new.xml": suite("FFF", at=night(1)), "old.xml": suite("F..", at=night(1))})) == 2


def test_the_order_of_passes_is_not_asked_about():
    assert read({"new.xml": suite(".."), "old.xml": suite("..")}).end == 2


def test_the_classes_of_one_run_are_one_run():
    assert read({f"m{at % 2}/TEST-C{at}.xml": suite(".F", f"C{at}") for at in range(5)}).counts.tolist() == [5]


def test_other_tests_on_another_day_are_asked_about():
    assert asked({"a.xml": suite("F", "a", night(1)), "b.xml": suite("F", "b", night(9))}) == [[2], [1, 1]]


@pytest.mark.parametrize("is_dated", [False, True])
def test_a_matrix_of_systems_is_asked_about(is_dated):
    files = {
        f"build-{run}/{system}.xml": suite("F." if system == "mac" else "..", at=night(run, minute) * is_dated)
        for run in (1, 2, 3)
        for minute, system in enumerate(("linux", "mac"))
    }
    assert list(map(len, asked(files))) == [3, 6]


def test_other_tests_under_the_name_of_a_run_are_asked_about():
    assert asked({"run-1/a.xml": suite("F", "a"), "run-2/b.xml": suite("F", "b")}) == [[2], [1, 1]]


def test_a_rerun_of_the_failed_tests_stays_in_its_run():
    files = {f"{run}/all.xml": suite("F" + "." * 9) for run in (1, 2)} | {"1/again.xml": suite(".")}
    assert read(files, repeated_ids="all").counts.tolist() == [1, 1]


def test_times_in_other_zones_are_compared_as_moments():
    files = {"a.xml": suite("FF", at="2026-03-01T09:00:00-08:00"), "b.xml": suite("F.", at="2026-03-01T12:00:00Z")}
    assert read(files).counts.tolist() == [1, 1]


def test_the_user_has_the_last_word():
    files = laid_out("build-{run}/{part}.xml", True)
    assert [read(files, runs=way).end for way in ("one", "folder", "subfolder", "time", "number", "file")] == [
        1,
        3,
        3,
        3,
        3,
        6,
    ]
    assert read(files, run_order="reverse").counts.tolist() == [1, 2, 0]
    assert read(files, skip_rows=[2]).counts.tolist() == [2, 1]
    assert read(files, end_date="2026-03-05").counts.tolist() == [2, 1]
