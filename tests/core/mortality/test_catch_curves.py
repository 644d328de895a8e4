import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from core.mortality import catch_curves
from core.mortality.mean_shares import mean_shares
from tests.core.mortality.samples import reference_cases, simulated_cells

MIRANDA_BETTOLI = np.array([162.0, 110, 55, 41, 20, 14, 7, 5])  # their 2007 boxes 6.3-6.4, as FSA quotes them


def reference_counts(case):
    ages, counts = case["selection"]["ages"], case["selection"]["counts"]
    by_age = np.zeros(max(ages) - min(ages) + 1)
    by_age[np.array(ages) - min(ages)] = counts
    return by_age


def test_published_example():
    line = catch_curves.regression(MIRANDA_BETTOLI)
    assert line.value == pytest.approx(0.51122, abs=5e-6)
    assert line.se == pytest.approx(0.0156, abs=5e-5)
    assert catch_curves.weighted_regression(MIRANDA_BETTOLI).value == pytest.approx(0.51139, abs=5e-6)
    assert catch_curves.chapman_robson(MIRANDA_BETTOLI).survival == pytest.approx(0.580, abs=5e-4)


def test_regressions_match_fsa(shared):
    for case in reference_cases(shared, "catch_curve_regression"):
        for name, method in (("unweighted", "regression"), ("weighted", "weighted_regression")):
            fit, expected = getattr(catch_curves, method)(reference_counts(case)), case["expected"][name]
            wanted = (expected["Z"], expected["Z_se"], *expected["Z_ci95"])
            assert (fit.value, fit.se, *fit.ci) == pytest.approx(wanted, rel=1e-8), case["id"]


def test_chapman_robson_matches_fishmethods_except_that_the_se_never_shrinks(shared):
    for case in reference_cases(shared, "chapman_robson"):
        fit, expected = catch_curves.chapman_robson(reference_counts(case)), case["expected"]
        assert (fit.z, fit.survival) == pytest.approx((expected["smith"]["Z"], expected["S"]), rel=1e-8)
        assert fit.se == pytest.approx(max(expected["fishmethods_crcb"]["Z_se"], fit.sampling_se), rel=1e-8)


def test_poisson_matches_r(shared):
    for case in reference_cases(shared, "catch_curve_poisson_glm"):
        fit, expected = catch_curves.poisson(reference_counts(case)[None]), case["expected"]
        wanted = (expected["Z"], max(expected["Z_se"], expected["Z_se_quasi"]))
        assert (fit.value, fit.se) == pytest.approx(wanted, rel=1e-6)


def test_poisson_with_units_and_blanks_matches_statsmodels():
    counts = simulated_cells(years=4).sum(-1)
    counts[1, 2] = counts[3, 0] = np.nan
    unit, age = np.nonzero(~np.isnan(counts))
    design = np.column_stack([-age, np.eye(4)[unit]])
    expected = sm.GLM(counts[unit, age], design, family=sm.families.Poisson()).fit(scale="X2", tol=1e-12)
    fit = catch_curves.poisson(counts)
    assert (fit.value, fit.se) == pytest.approx((expected.params[0], expected.bse[0]), rel=1e-6)


def test_poisson_is_withheld_when_all_fish_are_of_the_first_age():
    assert catch_curves.poisson(np.array([[100.0, 0, 0]])) is None


def test_mean_shares_average_samples_within_a_season_first():
    counts = np.array([[80.0, 15, 5], [6, 3, 1], [500, 300, 200]])
    shares = [(0.7 + 0.5) / 2, (0.225 + 0.3) / 2, (0.075 + 0.2) / 2]
    fit = mean_shares(counts, np.array([0, 0, 1]))
    assert fit.value == pytest.approx(-np.polyfit([1, 2, 3], np.log(shares), 1)[0])


def test_mean_shares_leave_out_old_ages_under_one_per_cent():
    assert mean_shares(np.array([[800.0, 200, 50, 1, 1]]), np.array([0])).value == pytest.approx(np.log(4))


def test_mean_shares_jackknife_equals_leaving_each_season_out():
    counts = simulated_cells(years=6, z=0.5).sum(-1)[:, :4]
    without = [mean_shares(np.delete(counts, row, 0), np.arange(5)).value for row in range(6)]
    assert mean_shares(counts, np.arange(6)).se == pytest.approx(np.sqrt(5 * np.var(without)))


@given(z=st.floats(0.1, 3), ages=st.integers(3, 8))
def test_an_exact_curve_gives_its_z(z, ages):
    counts = 1e12 * np.exp(-z * np.arange(ages))
    fits = (
        catch_curves.regression(counts),
        catch_curves.weighted_regression(counts),
        catch_curves.poisson(counts[None]),
    )
    assert [fit.value for fit in fits] == pytest.approx([z] * 3)
