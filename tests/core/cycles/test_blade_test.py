import math

import numpy as np
import pytest
from scipy import stats

from core.cycles.blade_test import LEVEL, blade_test, combine, summary_test
from core.cycles.power import power
from core.messages import InputError
from core.samples.series import yearly_series


def series(values, first=2000):
    return yearly_series(first + np.arange(len(values)), values)


def test_the_saw_blade_is_dated_and_says_which_way_next_year_would_go():
    test = blade_test(series([1, 2, 3, 9, 4, 8, 5, 7, 6]))
    assert (test.lw, test.turns, test.blade) == (7, 5, (2002, 2008))
    assert test.next_year_rises is True
    assert blade_test(series([1, 2, 3, 9, 4, 8, 5, 7])).next_year_rises is False
    assert blade_test(series([1, 2, 3, 9, 4, 8, 5, 6, 7])).next_year_rises is None


def test_blank_and_absent_years_are_the_same_and_order_does_not_matter():
    blank = blade_test(series([np.nan, 1, 5, 2, np.nan, 6, 3, 7, 4, np.nan]))
    absent = blade_test(yearly_series([2008, 2001, 2002, 2003, 2005, 2006, 2007], [4, 1, 5, 2, 6, 3, 7]))
    for test in (blank, absent):
        assert (test.years, test.lw, test.turns, test.series.missing_years) == (8, 4, 3, (2004,))
        assert test.p_lw == pytest.approx(10 / 24)  # only the four-year piece can hold it
        assert test.p_turns == pytest.approx(4 / 6 * 10 / 24)


def test_ties_take_p_from_shuffling():
    test = blade_test(series([0, 1, 0, 1, 0, 1]))
    assert test.shuffled
    assert test.p_lw == pytest.approx(2 / 20, abs=0.005)


@pytest.mark.parametrize(
    ("years", "values", "code", "words"),
    [
        (range(2000, 2010), [5] * 10, "constant_series", "constant"),
        ([2000, 2001, 2002], [1, 3, 2], "short_series", "at least 4 years, and it has 3"),
        ([2000, 2001, 2001, 2002, 2003], [1, 3, 2, 4, 1], "duplicate_years", "more than once: 2001"),
        ([2000, 2002, 2004, 2006], [1, 3, 2, 4], "no_consecutive_years", "three years in a row"),
        ([np.nan] * 4, [1, 3, 2, 4], "no_years", "have no year"),
        ([200, 2001, 2002, 2003], [1, 3, 2, 4], "series_too_long", "from 200 to 2003"),
        ([2000, 2001], [np.nan, np.nan], "empty_series", "no values"),
    ],
)
def test_a_series_that_cannot_be_tested_says_why(years, values, code, words):
    with pytest.raises(InputError, match=words) as refusal:
        blade_test(yearly_series(list(years), values))
    assert refusal.value.message.code == code


@pytest.mark.parametrize(
    "row",
    [
        (10, 11, 8),
        (10, 5, 9),
        (10, 6, 3),
        (10, 2, 1),
        (10, 1, 0),
        (10.5, 4, 4),
        (10**9, 4, 4),
        (math.nan, 4, 4),
    ],
)
def test_an_impossible_summary_is_refused(row):
    with pytest.raises(InputError):
        summary_test(*row, max_years=500)


def test_a_summary_may_leave_one_indicator_blank():
    test = summary_test(21, 6, math.nan, max_years=500)
    assert test.p_lw == pytest.approx(0.788, abs=0.005)
    assert test.turns is None
    assert combine([test.p_turns]) is None


@pytest.mark.parametrize("levels", [None, 4, 30], ids=["no ties", "many ties", "few ties"])
def test_random_series_with_gaps_and_ties_are_rejected_at_most_one_time_in_twenty(levels):
    rng = np.random.default_rng(5)
    trials, rejected = 500, np.zeros(2)
    for _ in range(trials):
        values = rng.lognormal(size=26) if levels is None else rng.integers(levels, size=26).astype(float)
        values[rng.choice(26, 2, replace=False)] = np.nan
        test = blade_test(series(values))
        rejected += (test.has_cycle, test.turns_often)
    assert (rejected <= stats.binom.ppf(0.995, trials, LEVEL)).all()
    assert (rejected > 3).all()


def test_fisher_agrees_with_scipy():
    p_values = [0.2, 0.013, 0.6, 1.0]
    combined, expected = combine(p_values), stats.combine_pvalues(p_values)
    assert (combined.x, combined.df, combined.p) == pytest.approx((expected.statistic, 8, expected.pvalue))


def test_power_grows_with_length_and_shrinks_with_gaps():
    short, long = (power(np.ones(years, bool), -0.5, seed=1) for years in (12, 50))
    broken = power(np.arange(50) % 5 != 2, -0.5, seed=1)
    # Steps of such a series correlate by -0.75, so a year turns with chance arccos(-0.75)/π; N has SD 2.8.
    expected_turns = 48 * math.acos(-0.75) / math.pi
    assert long.turns == pytest.approx(stats.norm.sf(long.turns_needed - 0.5, expected_turns, 2.8), abs=0.03)
    assert short.turns < long.turns / 2
    assert broken.turns < long.turns
    assert broken.lw_needed is None


def test_power_against_no_cycle_is_the_size_of_the_test():
    found = power(np.ones(25, bool), 0.0, seed=1)
    at, below = (summary_test(25, lw, math.nan, 500).p_lw for lw in (found.lw_needed, found.lw_needed - 1))
    assert at <= LEVEL < below
    assert found.lw == pytest.approx(at, abs=0.01)


def test_six_years_can_detect_nothing():
    found = power(np.ones(6, bool), -0.9, seed=1)
    assert (found.lw, found.turns, found.lw_needed, found.turns_needed) == (0, 0, None, None)
