import math

import numpy as np
import pytest

from srgm_core.common import words


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (4844.878, "4,845"),
        (88682, "88,682"),
        (6.88091, "6.881"),
        (0.5, "0.5"),
        (100.0, "100"),
        (-9.1066, "-9.107"),
        (3.420378e-5, "3.42×10⁻⁵"),
        (2e12, "2×10¹²"),
        (math.nan, "–"),
    ],
)
def test_numbers_have_about_four_digits(value, text):
    assert words.number(value) == text


def test_a_chance_is_never_rounded_to_a_certainty():
    assert [words.percent(share, 2) for share in (0.9, 0.997, 0.999999, 1e-9, 1)] == [
        "90%",
        "99.7%",
        "over 99.99%",
        "under 0.01%",
        "100%",
    ]


def test_units_and_dates():
    assert [words.duration(1, "hours"), words.duration(2, ""), words.singular("ms")] == ["1 hour", "2 time units", "ms"]
    assert words.date(np.datetime64("2027-02-03T10:00")) == "3 Feb 2027"
