import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import InputError, MissingData
from core.sex_ratio.change_in_ratio import ChangeOptions, change_in_ratio
from core.sex_ratio.seasonal_ratio import SeasonalOptions, seasonal_ratio
from core.sex_ratio.standing_ratio import StandingOptions, standing_ratio
from tests.core.mortality.samples import by_age, codes, from_cells, joined, simulated

# Hoenig (1995), Table 1
YEARS = [*range(1979, 1984), *range(1985, 1995)]
MALES = [171, 441, 27, 4, 101, 1519, 1036, 3521, 731, 1072, 2612, 2157, 1097, 996, 825]
FEMALES = [1255, 617, 182, 6, 464, 3121, 3399, 5112, 1175, 2292, 2485, 3131, 1484, 847, 1311]
# For 1991-92 the paper prints 0.93, the inverse of what its own counts give.
SURVIVAL_RATIOS = [5.24, 0.21, 4.49, 0.33, 0.62, 2.26, 0.90, 0.75, 2.25, 0.66, 1.07, 1.59, 0.53]
RATES = st.floats(0.3, 2.0)


def by_sex(females, males, **columns):
    sexes = (("female", females), ("male", males))
    return joined(*(Dataset(fish=table("fish", count=count, sex=sex, **columns)) for sex, count in sexes))


LUMPFISH = by_sex(FEMALES, MALES, year=YEARS)


def change(data):
    return change_in_ratio(data, ChangeOptions())


def test_lumpfish_match_the_paper():
    result = change(LUMPFISH)
    printed = result_json(result)
    assert printed["median_males_per_female"] == pytest.approx(0.6293, abs=5e-5)
    assert printed["median_survival_ratio"] == pytest.approx(0.90, abs=0.005)
    assert [pair["survival_ratio"] for pair in printed["pairs"]] == pytest.approx(SURVIVAL_RATIOS, abs=0.007)
    assert 1983 not in [pair["year"] for pair in printed["pairs"]]
    assert {pair["d"] for pair in printed["pairs"]} == {printed["cohorts"]} == {None}
    assert "recruits_not_removed" in codes(result)
    # Of 13 values, the third from each end bound the median.
    assert printed["median_survival_ratio_ci"] == pytest.approx([0.53, 2.26], abs=0.007)


def test_lumpfish_trend_matches_scipy():
    expected = stats.linregress(YEARS, np.log(np.divide(MALES, FEMALES)))
    trend = change(LUMPFISH).trend
    assert (trend.value, trend.se) == pytest.approx((expected.slope, expected.stderr))
    assert trend.excludes(0)


def test_with_ages_the_new_recruits_are_left_out():
    (pair,) = change(from_cells([[[100, 100], [50, 40], [7, 3]], [[900, 100], [40, 25], [20, 10]]])).pairs
    assert pair.d == pytest.approx(math.log(60 / 35 / (150 / 140)))
    assert pair.se == pytest.approx(math.sqrt(1 / 150 + 1 / 140 + 1 / 60 + 1 / 35))
    assert pair.survival_ratio == pytest.approx(math.exp(-pair.d))


def test_in_a_steady_stock_only_ages_reveal_d():
    result = change(simulated(d=0.4, sigma=0.0, fish=10**7, rounded=True))
    assert result.cohorts.value == pytest.approx(0.4, abs=1e-3)
    assert [pair.d for pair in result.pairs] == pytest.approx([0.4] * 9, abs=1e-3)
    assert [pair.with_recruits for pair in result.pairs] == pytest.approx([1.0] * 9)


def test_lakes_are_never_paired_with_each_other():
    first = by_sex([50, 50, 50], [50, 50, 50], year=[2001, 2002, 2003], lake="A")
    second = by_sex([50, 50, 50], [10, 10, 10], year=[2004, 2005, 2006], lake="B")
    result = change(joined(first, second))
    assert [pair.survival_ratio for pair in result.pairs] == [1, 1, 1, 1]
    assert result.trend.value == pytest.approx(0)


def test_a_year_of_one_sex_is_named():
    result = change(by_sex([50, 50, 50], [40, 0, 30], year=[2001, 2002, 2003]))
    assert {"empty_pairs", "one_sex"} <= codes(result)
    assert result_json(result)["median_survival_ratio"] is None


@pytest.mark.parametrize(("data", "cause"), [(by_age([5, 2]), "sex column"), (by_sex([5], [3]), "two years")])
def test_change_says_what_is_missing(data, cause):
    with pytest.raises(MissingData, match=cause):
        change(data)


def test_the_standing_ratio_is_the_ratio_of_mortalities():
    result = standing_ratio(by_sex([300], [100]), StandingOptions(recruit_ratio=1.5))
    margin = math.exp(1.959964 * math.sqrt(1 / 300 + 1 / 100))
    assert (result.z_ratio.value, *result.z_ratio.ci) == pytest.approx((2, 2 / margin, 2 * margin))
    assert "strong_assumptions" in codes(result)


def test_scatter_between_years_widens_the_standing_interval():
    scattered = standing_ratio(LUMPFISH, StandingOptions()).females_per_male
    pooled = standing_ratio(by_sex([sum(FEMALES)], [sum(MALES)]), StandingOptions()).females_per_male
    assert scattered.value == pytest.approx(pooled.value)
    assert np.diff(scattered.ci) > 5 * np.diff(pooled.ci)


@given(z_female=RATES, z_male=RATES, delay=st.sampled_from([0.0, 0.5, 1.0]))
def test_one_known_z_gives_the_other(z_female, z_male, delay):
    ages = np.linspace(delay, 120, 60_001)
    ratio = np.trapezoid(np.exp(-z_female * ages)) / np.trapezoid(np.exp(-z_male * ages))
    known = {"ratio": ratio, "delay": delay}
    male = standing_ratio(Dataset(), StandingOptions(z_female=z_female, **known)).z_male
    female = standing_ratio(Dataset(), StandingOptions(z_male=z_male, **known)).z_female
    assert (female.value, male.value) == pytest.approx((z_female, z_male), rel=1e-4)


def test_a_delay_needs_one_z_and_two_are_refused():
    result = standing_ratio(Dataset(), StandingOptions(ratio=2, delay=1))
    assert result.z_ratio is None
    assert "needs_one_z" in codes(result)
    with pytest.raises(InputError, match="one sex only"):
        StandingOptions(z_female=1, z_male=1)


def standing_stock(z, times, delay=0, size=1e6):
    """Fish of every year class in the catch, added up one class at a time."""
    return tuple(size * np.exp(-z * (np.arange(delay, 200) + time)).sum() for time in times)


def seasonal(times, females, males, **options):
    return seasonal_ratio(Dataset(), SeasonalOptions(times=times, females=females, males=males, **options))


@pytest.mark.parametrize(("z_female", "z_male", "delay"), [(0.85, 1.09, 0), (0.5, 1.2, 2), (1.4, 0.6, 1)])
def test_seasonal_counts_give_both_mortalities(z_female, z_male, delay):
    times = (0.1, 0.5, 0.9)
    females, males = standing_stock(z_female, times, delay, 2e6), standing_stock(z_male, times, delay)
    result = seasonal(times, females, males, delay=delay, recruit_ratio=2)
    assert (result.z_female.value, result.z_male.value) == pytest.approx((z_female, z_male))
    assert result.z_male.ci[0] < z_male < result.z_male.ci[1]
    assert "fragile" in codes(result)


def test_seasonal_counts_come_from_the_months():
    times = np.array([1.5, 5.5, 9.5]) / 12
    data = by_sex(standing_stock(0.8, times), standing_stock(1.2, times), month=[6, 10, 2])
    assert seasonal_ratio(data, SeasonalOptions()).z_male.value == pytest.approx(1.2)


def test_a_ratio_that_starts_below_one_and_rises_has_no_solution():
    result = seasonal((0.1, 0.9), (400, 600), (600, 400))
    assert result.d.value > 0
    assert result.z_female is None
    assert "no_solution" in codes(result)


def test_small_samples_set_no_upper_limit_and_often_fail():
    result = seasonal((0.1, 0.5, 0.9), (108, 113, 117), (92, 87, 83))
    assert 0.15 < result.unsolvable < 0.5
    assert result_json(result)["female"]["ci"] == [0, None]


def test_one_season_is_not_enough_and_lists_must_match():
    assert "no_seasons" in codes(seasonal_ratio(by_sex([50], [40], month=[10]), SeasonalOptions()))
    with pytest.raises(InputError, match="as many"):
        seasonal((0.1, 0.9), (5,), (5, 5))


def test_a_blank_count_of_one_sex_is_not_a_zero():
    data = by_sex([100, 100, 900], [50, 50, np.nan], year=[2001, 2002, 2003])
    assert [year.year for year in change(data).years] == [2001, 2002]
    assert "blank_counts" in codes(change(data))
    assert standing_ratio(data, StandingOptions()).females_per_male.value == pytest.approx(2)


def test_one_age_and_a_plus_group_are_too_few_to_follow():
    columns = {"year": [2001, 2001, 2002, 2002], "age": [1, 2] * 2, "plus_group": [False, True] * 2}
    result = change(by_sex([50, 50, 50, 50], [50, 30, 30, 10], **columns))
    assert result.pairs[0].survival_ratio == pytest.approx(0.5)
    assert "recruits_not_removed" in codes(result)
