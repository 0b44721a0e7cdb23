import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.stats.few_failures import next_fault
from srgm_core.stats.few_failures.past_predictions import track_record

FOUND, PRIORS = (1, 2, 3, 4, 5, 10), (1, 5, 10, 15, 20)
# Tables 1 to 3, a row for each number found. At 4 found, 0.803 is printed as 0.83 and 1.106 as 1.16.
RATIOS = {
    "mean": """inf inf inf inf inf / 1.60 1.13 .86 .78 .76 / .74 .52 .36 .31 .3 / .46 .34 .22 .18 .17 /
        .33 .25 .16 .12 .11 / .13 .11 .08 .05 .04""",
    0.5: """1.82 1.32 1.13 1.08 1.06 / .65 .45 .35 .32 .31 / .37 .26 .18 .16 .15 / .26 .18 .12 .10 .09 /
        .20 .14 .09 .07 .06 / .09 .07 .05 .03 .02""",
    0.9: """16.48 11.97 10.17 9.7 9.5 / 3.46 2.44 1.86 1.7 1.64 / 1.7 1.22 .84 .73 .69 / 1.09 .803 .52 .42 .39 /
        .79 .6 .38 .29 .25 / .32 .27 .2 .13 .09""",
    0.95: """34.83 25.31 21.49 20.48 20.06 / 5.58 3.96 3 2.73 2.64 / 2.54 1.85 1.27 1.09 1.03 /
        1.57 1.18 .77 .61 .56 / 1.11 .87 .56 .41 .36 / .43 .37 .28 .18 .12""",
    0.99: """181.61 132.03 112.14 106.73 104.54 / 14.53 10.42 7.83 7.15 6.9 / 5.45 4.04 2.76 2.35 2.22 /
        3.07 2.38 1.56 1.21 1.106 / 2.07 1.67 1.10 .78 .68 / .72 .65 .52 .36 .22""",
}


@pytest.fixture(scope="module")
def record(sample):
    return track_record(sample("electronics-9"), 15, latest=9)


def survival(ratio, found, prior):
    """The full product for every number of faults, mixed by the prior."""
    n, i = np.arange(found + 1, found + 3 * prior + 100)[:, None], np.arange(1, found + 1)
    products = np.exp(-np.log1p(ratio * (n - found) * (found - i + 1) / (n - i + 1)).sum(axis=1))
    logs = stats.poisson.logpmf(n[:, 0], prior)
    return np.average(products, weights=np.exp(logs - logs.max()))


@pytest.mark.parametrize("measure", RATIOS)
def test_tables_1_to_3(measure):
    faults = [[next_fault(FailureData.from_times([1 / found] * found), prior) for prior in PRIORS] for found in FOUND]
    ratios = [[each.mean if measure == "mean" else each.quantile(measure) for each in row] for row in faults]
    printed = np.array([row.split() for row in RATIOS[measure].split("/")], dtype=float)
    assert np.array(ratios) == pytest.approx(printed, abs=0.01, rel=0.002)


def test_table_4_corrected(record):
    assert record.limits(0.95) == pytest.approx([17186, 5558, 5409, 5542, 6495, 6606, 10396, 11293], abs=0.5)
    assert record.medians == pytest.approx([1662, 1442, 2243, 2703, 3603, 3680, 6783, 7058], abs=0.5)
    assert record.means == pytest.approx([math.inf, 2234, 2771, 3151, 4047, 4125, 7333, 7706], abs=0.5)


def test_tables_5_and_6(record):
    rates, remaining, all_found = np.transpose([(s.rate, s.remaining, s.p_all_found) for s in record.states])
    assert 1e6 * rates == pytest.approx([83.1, 148, 125, 135, 127, 147, 108, 116, 112], abs=0.5)
    assert remaining == pytest.approx([14.0, 13.1, 12.1, 11.2, 10.2, 9.6, 7.8, 7.3, 6.3], abs=0.05)
    assert all_found[:2] == pytest.approx([4.58854e-6, 3.44142e-5], rel=1e-5)
    assert all_found[2:] == pytest.approx([0.0002, 0.0006, 0.0019, 0.0049, 0.0105, 0.0198, 0.0337], abs=5e-5)


def test_table_7_and_the_corrected_uniformity_check(record):
    assert record.percentiles == pytest.approx([0.1, 0.61, 0.44, 0.64, 0.06, 0.93, 0.13, 0.68], abs=0.005)
    assert record.uniformity()[0] == pytest.approx((0.449 - 0.5) / 0.102, abs=0.01)


def test_the_record_can_be_cut_to_the_latest_faults(sample, record):
    assert track_record(sample("electronics-9"), 15, latest=3).medians == pytest.approx(record.medians[-2:])


@pytest.mark.parametrize(("found", "prior"), [(30, 5), (300, 310), (300, 900), (800, 700)])
def test_hundreds_of_failures_lose_no_precision(found, prior):
    fault = next_fault(FailureData.from_times([1 / found] * found), prior)
    for p in (0.01, 0.5, 0.99):
        assert survival(fault.quantile(p), found, prior) == pytest.approx(1 - p, rel=1e-5)


def test_a_quiet_end_of_testing_matches_a_simulation():
    random, quiet = np.random.default_rng(0), 0.3
    faults = random.poisson(6, 200_000)
    left = faults[faults >= 4][:, None] - np.arange(5)
    with np.errstate(divide="ignore"):
        gaps = random.standard_exponential(left.shape) / left
    waits = gaps[:, 4] / gaps[:, :4].cumsum(axis=1).sum(axis=1) - quiet
    waits = waits[waits > 0]
    fault = next_fault(FailureData.from_times([0.1, 0.2, 0.3, 0.4], end=0.4 + quiet), 6)
    assert fault.p_all_found == pytest.approx(np.isinf(waits).mean(), rel=0.02)
    waits = waits[np.isfinite(waits)]
    assert (fault.median, fault.quantile(0.9)) == pytest.approx(np.quantile(waits, [0.5, 0.9]), rel=0.02)
    assert fault.mean == pytest.approx(waits.mean(), rel=0.02)


@pytest.mark.parametrize(("prior", "roots", "faster"), [(8, 1, True), (25, 3, True), (400, 3, False)])
def test_of_several_roots_the_most_likely_is_taken(prior, roots, faster):
    data, rates = FailureData.from_times([1, 2, 3, 4, 5], end=600), np.geomspace(1e-6, 10, 400_000)
    logliks = 5 * np.log(rates) - 15 * rates + prior * np.exp(-600 * rates)
    rate = next_fault(data, prior).rate
    assert np.count_nonzero(np.diff(np.diff(logliks) > 0)) == roots
    assert rate == pytest.approx(rates[logliks.argmax()], rel=1e-4)
    assert (rate > 0.1) == faster


@given(st.lists(st.floats(0.001, 1000), min_size=1, max_size=40), st.floats(0.01, 3000), st.floats(1, 100))
def test_the_rate_solves_its_equation_and_quantiles_invert_the_cdf(gaps, prior, longer):
    data = FailureData.from_gaps(gaps)
    data = data.ending_at(longer * data.end)
    fault = next_fault(data, prior)
    assert fault.rate * (fault.remaining * data.end + data.times.sum()) == pytest.approx(len(gaps))
    assert [fault.cdf(fault.quantile(p)) for p in (0.001, 0.5, 0.999)] == pytest.approx([0.001, 0.5, 0.999])


def test_bad_input_is_named(sample):
    with pytest.raises(DataError, match="holds counts"):
        next_fault(sample("s-band"), 200)
    for prior in (0, math.nan, 1e7):
        with pytest.raises(ValueError, match="expected_faults"):
            next_fault(sample("electronics-9"), prior)
    with pytest.raises(ValueError, match="probability"):
        next_fault(sample("electronics-9"), 15).quantile(1.5)
