import pytest

from srgm_core import FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choices, Lines, Number, Parts, Rows, Text, Whole
from srgm_core.common.errors import SettingError

SHARE = Number("share", "Share", "", default=0.5, above=0, below=1, percent=True)
COUNT = Whole("count", "Count", "", default=1, least=1, most=10)
NAME = Text("name", "Name", "", default="")
PICK = Choices("pick", "Pick", "", default=(), options=dict.fromkeys("abc", ""), presets={"most": ("c", "a")})
LIST = Rows("list", "List", "", default=(), fields=(NAME, SHARE), item="concern")
LOG = Lines("log", "Log", "", default="")


@pytest.mark.parametrize(
    ("setting", "raw", "message"),
    [
        (SHARE, 1.5, "Share must be above 0% and below 100%, not 150%."),
        (SHARE, "1,000", "must be a number, not “1,000”"),
        (SHARE, True, "must be a number"),
        (SHARE, "nan", "must be a number"),
        (COUNT, 2.5, "whole number"),
        (COUNT, 10**400, "must be a number"),
        (NAME, "two\nlines", "one line"),
        (LOG, "a\x00b", "must be text"),
        (LOG, ["a"], "must be text"),
        (PICK, "a,z", "no “z”"),
        (LIST, [{}, {"share": 2}], "Concern 2: Share must be"),
        (LIST, [{"other": 2}], "no field “other”"),
    ],
)
def test_an_impossible_value_is_refused_by_name(setting, raw, message):
    with pytest.raises(SettingError, match=message) as caught:
        setting.parse(raw)
    assert caught.value.setting == setting.name


def test_presets_expand_in_the_options_order():
    assert PICK.parse("most, b") == ("a", "b", "c")


def test_empty_fields_take_their_defaults():
    assert LIST.parse([{"name": "seal", "share": None}]) == ({"name": "seal", "share": 0.5},)


def test_pasted_lines_and_labels_in_rows_are_stated_in_one_line():
    assert LOG.describe(LOG.parse("Week\tHours\r\n1\t40\n\n")) == "Week Hours; 1 40"
    rules = Rows("rules", "Rules", "", default=(), fields=(SHARE, Parts("only", "", "", default={})), item="rule")
    assert (
        rules.describe(rules.parse([{"only": {"Area": ["UI", "API"]}}, {}]))
        == "share 0.5, only Area: UI or API; share 0.5"
    )


def test_a_subset_needs_five_failures(sample):
    assert Analysis(sample("sys1"), {"first": 20, "last": 24}).data.n_failures == 5
    with pytest.raises(SettingError, match="holds 4 failures"):
        Analysis(sample("sys1"), {"first": 20, "last": 23}).summary()


def test_the_end_of_testing_is_counted_from_its_start_and_follows_the_last_row():
    counts = FailureData.from_counts([1, 2, 3], [9, 6, 3])
    assert Analysis(counts, {"end": 8, "first": 2}).data.times.tolist() == [1, 2, 7]
    assert Analysis(counts, {"end": 8, "last": 2}).data.end == 2


def test_sfrats_treatment_of_counts_ends_at_the_last_spread_failure():
    data = Analysis(FailureData.from_counts([4, 8, 12], [2, 1, 0]), {"sfrat-counts": True}).data
    assert (data.kind, data.times.tolist(), data.end) == ("times", [1, 3, 6], 6)
