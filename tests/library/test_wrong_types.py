"""The slips that are usual in a notebook get an error that says what to do."""

import inspect

import pandas as pd
import pytest

import srgm_core as srgm

FUNCTIONS = {name: getattr(srgm, name) for name in srgm.__all__ if inspect.isfunction(getattr(srgm, name))}
DATA = srgm.FailureData.from_times([1, 3, 7, 15, 31])


@pytest.mark.parametrize(
    "name", [name for name in FUNCTIONS if "data" in inspect.signature(FUNCTIONS[name]).parameters]
)
@pytest.mark.parametrize(
    "wrong", [pd.DataFrame({"IF": [1, 2, 4]}), "log.csv", [1, 3, 7]], ids=["frame", "path", "list"]
)
def test_data_that_was_not_read_is_sent_to_read(name, wrong):
    required = [each for each in inspect.signature(FUNCTIONS[name]).parameters.values() if each.default is each.empty]
    others = [1 for each in required[1:] if each.kind is each.POSITIONAL_OR_KEYWORD]
    with pytest.raises(TypeError, match=f"not {type(wrong).__name__}. Make it with srgm.read"):
        FUNCTIONS[name](wrong, *others)


def test_intervals_are_of_a_fit():
    with pytest.raises(TypeError, match=r"not FailureData\. Make it with srgm\.fit"):
        srgm.intervals(DATA)


@pytest.mark.parametrize("criteria", [{"most": 0}, ["No open Blocker"], 3, pd.DataFrame([{"most": 0}])])
def test_criteria_are_a_list_of_dicts(criteria):
    with pytest.raises(TypeError, match="a path or a list of dicts"):
        srgm.assess(DATA, criteria)


def test_a_row_of_a_frame_serves_as_a_dict():
    row = {"measure": "new-per-unit", "most": 100}
    assert srgm.assess(DATA, [pd.Series(row)]).outcome == srgm.assess(DATA, [row]).outcome == "met"
