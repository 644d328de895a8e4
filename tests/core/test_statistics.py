import math

import numpy as np
import pytest
from scipy import stats

from core import statistics as st


def test_quantiles_and_tails_match_printed_tables():
    assert st.normal_quantile() == pytest.approx(1.959964, abs=1e-6)
    assert st.t_quantile(3) == pytest.approx(3.182, abs=5e-4)
    assert st.t_quantile(math.inf) == st.normal_quantile()
    assert math.isnan(st.t_quantile(0))
    assert st.t_p(-2.228, 10) == pytest.approx(0.05, abs=1e-4)
    assert st.chi_square_tail(18.307, 10) == pytest.approx(0.05, abs=1e-4)


def test_line_matches_scipy_and_leaves_out_missing_points():
    x, y = [1, 2, 3, 4, 5, 6], [2.1, 3.9, np.nan, 8.4, 9.7, 12.5]
    expected = stats.linregress(np.delete(x, 2), np.delete(y, 2))
    line = st.fit_line(x, y)
    assert (line.slope, line.intercept, line.slope_se, line.p, line.df) == pytest.approx(
        (expected.slope, expected.intercept, expected.stderr, expected.pvalue, 3)
    )


def test_line_needs_two_distinct_x_and_a_third_point_for_an_interval():
    assert st.fit_line([], []) is None
    assert st.fit_line([0.1, 0.1, 0.1], [1, 2, 3]) is None
    line = st.fit_line([1, 2], [1, 3])
    assert (line.slope, line.slope_ci) == (2, None)


def test_many_lines_at_once_equal_single_lines():
    y = np.random.default_rng(1).normal(size=(4, 6))
    slopes = [st.fit_line(range(6), row).slope for row in y]
    assert st.fit_lines(range(6), y).slope == pytest.approx(slopes)


def test_slopes_by_step_are_those_of_the_lines():
    y = np.random.default_rng(1).normal(size=(200, 5))
    y[y > 0.5] = np.nan
    expected = st.fit_lines(np.arange(5), y).slope
    assert 0 < np.isnan(expected).sum() < 100
    assert st.slopes_by_step(y) == pytest.approx(expected, nan_ok=True)


def test_mean_has_a_t_interval():
    values = [1.0, 2.5, 4.0, 3.0]
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert st.Estimate.of_mean([*values, np.nan]).ci == pytest.approx(tuple(expected))
    assert st.Estimate.of_mean([1.0]).ci is None


def test_percentile_interval_is_withheld_when_most_draws_failed():
    assert st.percentile_interval(np.arange(1001)) == pytest.approx((25, 975))
    assert st.percentile_interval([1, 2, np.nan, np.nan, np.inf]) is None


@pytest.mark.parametrize("size", [2, 3, 41, 1000])
def test_the_percentile_interval_is_numpys(size):
    draws = np.random.default_rng(size).lognormal(size=size)
    assert st.percentile_interval(draws) == pytest.approx(np.quantile(draws, [0.025, 0.975]), rel=1e-14)
