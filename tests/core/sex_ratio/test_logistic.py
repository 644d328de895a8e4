import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from core.mortality.catch_curves import chapman_robson, poisson, regression
from core.sex_ratio.logistic import fit_logistic
from tests.core.mortality.samples import reference_cases, simulated_cells


def sexes(case):
    return (np.array([case["selection"][sex]], float) for sex in ("females", "males"))


def test_slope_and_dispersion_match_r(shared):
    for case in reference_cases(shared, "sex_ratio_binomial_glm"):
        fit, expected = fit_logistic(*sexes(case), case["selection"]["ages"]), case["expected"]
        wanted = (expected["slope"], expected["slope_se"], max(1, expected["pearson_dispersion"]))
        assert (fit.slope, fit.sampling_se, fit.dispersion) == pytest.approx(wanted, rel=1e-6), case["id"]


def test_mortality_of_each_sex_matches_r(shared):
    for case in reference_cases(shared, "sex_specific_mortality"):
        expected = case["expected"]
        assert fit_logistic(*sexes(case)).slope == pytest.approx(expected["binomial"]["dZ"], rel=1e-6)
        for sex, counts in zip(("female", "male"), sexes(case), strict=True):
            assert poisson(counts).value == pytest.approx(expected["poisson"][f"Z_{sex}"], rel=1e-6)
            assert regression(counts[0]).value == pytest.approx(expected["log_linear"][f"Z_{sex}"])
            assert chapman_robson(counts[0]).z == pytest.approx(expected[f"chapman_robson_{sex}"]["Z"])


def test_one_intercept_a_unit_matches_statsmodels():
    cells = simulated_cells(d=0.3, years=5)
    cells[2, 1, 1] *= 3
    unit, age = np.nonzero(cells.sum(-1))
    design = np.column_stack([age, np.eye(5)[unit]])
    expected = sm.GLM(cells[unit, age], design, family=sm.families.Binomial()).fit(tol=1e-12)
    fit = fit_logistic(cells[..., 0], cells[..., 1])
    assert fit.dispersion > 1
    assert (fit.slope, fit.sampling_se, fit.dispersion) == pytest.approx(
        (expected.params[0], expected.bse[0], expected.pearson_chi2 / expected.df_resid), rel=1e-6
    )


def test_catchability_and_units_of_one_sex_do_not_move_the_slope():
    females = 1000 * np.exp(-np.arange(5.0))[None]
    males = 0.4 * females * np.exp(-0.3 * np.arange(5))
    assert fit_logistic(females, males).slope == pytest.approx(0.3)
    assert fit_logistic(
        np.vstack([females, [0, 0, 9, 9, 9]]), np.vstack([males, [0] * 5])
    ).slope == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("females", "males", "separation"),
    [
        ([0, 0, 9], [9, 9, 0], 1),
        ([5, 9, 9], [9, 0, 0], 1),
        ([9, 0, 0], [0, 4, 2], -1),
        ([9, 0, 0], [9, 0, 0], 0),
    ],
)
def test_separation_gives_no_slope(females, males, separation):
    fit = fit_logistic(np.array([females], float), np.array([males], float))
    assert (fit.estimate, fit.separation) == (None, separation)


@given(arrays(float, (2, 4, 3, 5), elements=st.sampled_from([0.0, 0.0, 1.0, 3.0, 40.0, 5000.0])))
def test_many_fits_equal_single_fits_and_swapping_the_sexes_turns_the_sign(cells):
    females, males = cells
    single = [-fit_logistic(m, f).slope for f, m in zip(females, males, strict=True)]
    assert fit_logistic(females, males).slope == pytest.approx(single, abs=1e-6, nan_ok=True)
