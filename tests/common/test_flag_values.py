"""A value that is printed as a flag reads back as itself."""

import shlex
from argparse import ArgumentParser

from hypothesis import given
from hypothesis import strategies as st

from srgm_core.analysis.analysis import ONLY
from srgm_core.command.flags import add_arguments, given_settings
from srgm_core.command.reading_flags import reading_choices
from srgm_core.common.flag_values import as_flag

PARSER = ArgumentParser()
add_arguments(PARSER)
texts = st.text("aB1 ,|=-'", min_size=1, max_size=5).map(str.strip).filter(bool)
values = st.lists(texts, min_size=1, max_size=3)


def parsed(name, value):
    return PARSER.parse_args(["file", *shlex.split(as_flag(name, value))])


@given(st.dictionaries(texts, values, min_size=1, max_size=3))
def test_a_filter_by_label(only):
    assert given_settings(parsed("only", only))["only"] == {label: tuple(each) for label, each in only.items()}


@given(st.dictionaries(st.sampled_from("ABC"), values, min_size=1))
def test_a_filter_by_column(keep):
    assert reading_choices(parsed("keep", keep)) == {"keep": keep}


def test_a_value_may_hold_a_comma():
    assert ONLY.parse("Area=Input, output|UI,Fix version=2") == {"Area": ("Input, output", "UI"), "Fix version": ("2",)}
