import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit

from core.cycles.stock_recruit import MODELS, Pairs, draw_curves, expected_log, fit_curve
from core.statistics import percentile_interval

TRUTH = {
    "ricker": (390, 0.0018),
    "cushing": (9748, 0.27),
    "beverton_holt": (600, 0.008),
    "constant": (5e4, 0),
}


def simulate(model, years, sigma, rng, c=0.0):
    stock, recruits = rng.lognormal(6, 0.8, years), [5e4]
    for spawners in stock:
        recruits.append(
            np.exp(expected_log(model, *TRUTH[model], c, spawners, recruits[-1]) + rng.normal(0, sigma))
        )
    return Pairs(stock, np.array(recruits[1:]), np.arange(years, dtype=float), np.array(recruits[:-1]))


@pytest.mark.parametrize(
    "name",
    [
        "ricker_puulavesi",
        "bh_puulavesi",
        "ricker_pyhajarvi",
        "bh_pyhajarvi",
        "bh_bloater",
        "ricker_pink",
        "bh_pink",
    ],
)
def test_agrees_with_r(shared, name):
    cases = json.loads((shared / "data/reference.json").read_text(encoding="utf-8"))
    case = next(case for case in cases if case["id"] == name)
    columns, expected = [case["selection"][key] for key in ("stock_col", "recruit_col")], case["expected"]
    rows = pd.read_csv(shared / "data" / case["file"])[columns]
    pairs = Pairs(*rows[(rows > 0).all(axis=1)].to_numpy(float).T)
    fit = fit_curve("ricker" if name.startswith("ricker") else "beverton_holt", pairs)
    assert len(pairs) == expected["n"]
    assert (fit.a, fit.b) == pytest.approx((expected["a"], expected["b"]), rel=1e-4)
    assert fit.sigma == pytest.approx(expected["sigma"], rel=1e-9)
    assert fit.aicc == pytest.approx(expected["aic"] + 24 / (len(pairs) - 4), rel=1e-9)
    if "rss_constant_recruitment" in expected:
        assert (fit_curve("constant", pairs).residuals ** 2).sum() == pytest.approx(
            expected["rss_constant_recruitment"]
        )


@pytest.mark.parametrize("model", MODELS)
def test_recovers_the_curve_and_the_previous_years_effect(model):
    fit = fit_curve(model, simulate(model, 4000, 0.1, np.random.default_rng(1), c=2e-5), delayed=True)
    assert (fit.a, fit.b, fit.c, fit.sigma) == pytest.approx((*TRUTH[model], 2e-5, 0.1), rel=0.1)


def test_delayed_fits_agree_with_statsmodels_and_scipy():
    pairs = simulate("beverton_holt", 30, 0.4, np.random.default_rng(2), c=4e-6)
    log_recruits = np.log(pairs.recruits)
    other = sm.OLS(log_recruits, sm.add_constant(np.c_[np.log(pairs.stock), -pairs.previous])).fit()
    fit = fit_curve("cushing", pairs, delayed=True)
    assert (np.log(fit.a), fit.b, fit.c) == pytest.approx(other.params)
    assert fit.aicc == pytest.approx(other.aic + 2 + 2 * 4 * 5 / 25)  # statsmodels does not count sigma

    def curve(_, a, b, c):
        return np.log(a * pairs.stock / (1 + b * pairs.stock)) - c * pairs.previous

    fit = fit_curve("beverton_holt", pairs, delayed=True)
    assert (fit.a, fit.b, fit.c) == pytest.approx(
        curve_fit(curve, None, log_recruits, (600, 0.008, 4e-6))[0], rel=1e-3
    )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("per_stock", "per_recruit"), [(1e9, 1e-6), (1e-7, 1e8)])
def test_results_do_not_depend_on_the_units(model, per_stock, per_recruit):
    pairs = simulate("beverton_holt", 25, 0.4, np.random.default_rng(3), c=4e-6)
    scaled = Pairs(
        pairs.stock * per_stock, pairs.recruits * per_recruit, pairs.years, pairs.previous * per_recruit
    )
    one, other = (fit_curve(model, given, delayed=True) for given in (pairs, scaled))
    assert other.fitted == pytest.approx(one.fitted * per_recruit, rel=1e-5, abs=0)
    assert (other.aicc, other.autocorrelation) == pytest.approx((one.aicc, one.autocorrelation), abs=1e-5)


def test_recruits_that_outgrow_the_stock_give_no_curve_for_the_simulator():
    pairs = Pairs(np.array([10.0, 20, 30, 40, 50]), np.array([15.0, 42, 80, 130, 200]))
    assert not fit_curve("ricker", pairs).compensates
    assert not fit_curve("cushing", pairs).compensates
    assert fit_curve("beverton_holt", pairs) is None


def test_pairs_that_cannot_fix_a_curve():
    falling = Pairs(np.arange(1.0, 7), np.arange(6.0, 0, -1), np.arange(6.0), np.full(6, 3.0))
    assert fit_curve("beverton_holt", falling) is None
    assert fit_curve("ricker", falling, delayed=True) is None
    assert fit_curve("ricker", Pairs(np.array([1.0, 2]), np.array([1.0, 3]))) is None


@pytest.mark.parametrize("model", ["ricker", "cushing"])
def test_bootstrap_intervals_cover_the_truth_in_short_series(model):
    rng = np.random.default_rng(4)
    covered = []
    for _ in range(300):
        draws = draw_curves(fit_curve(model, simulate(model, 12, 1.2, rng)), 400, rng)
        intervals = percentile_interval(draws.b), percentile_interval(draws.sigma)
        covered.append(
            [low <= true <= high for (low, high), true in zip(intervals, (TRUTH[model][1], 1.2), strict=True)]
        )
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.04)
