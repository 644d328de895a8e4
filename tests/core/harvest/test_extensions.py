"""Each extension, on the reference equations, against a figure worked out from its definition."""

import numpy as np
import pytest
from scipy import stats

from core.harvest.criteria import run_criteria
from core.harvest.dynamics import Lake, gear_selectivity, length_cm, simulate_reference
from core.harvest.engine import simulate
from core.harvest.lanes import Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import month_rates
from core.harvest.noise import recruitment_deviates, survey_errors

SHORT = Timeline(warmup=5, horizon=15)


def lanes_of(model, runs=1, a=0.5, b=0, threshold=20):
    return Lanes.of(model, run=np.arange(runs), a=a, b=b, threshold=threshold)


def steady(**changes):
    model = LakeModel(sigma=0, **changes)
    return simulate_reference(model, lanes_of(model), SHORT, by_age=True)


def first_july(**changes):
    model = LakeModel(sigma=0, season=(7, 7), **changes)
    lake = Lake(model, lanes_of(model), Timeline(warmup=0))
    return [lake.step() for _ in range(7)][-1], lake


def noise(runs=400, **changes):
    model = LakeModel(**changes)
    return np.log(recruitment_deviates(model, lanes_of(model, runs), Timeline()))


@pytest.mark.parametrize(
    "idle",
    [
        {"delay_gain": 2, "delay_strength": 1e-4},
        {"failure_year": 2, "failure_share": 0},
        {"survey_error": 0.8},
        {"effort_cap": 1000},
        {"cost": 30},
        {"usual_stock": 50},
        {"beverton_holt_a": 10, "cushing_b": 0.9},
        {"d": 0.8, "start_female": 0.6, "harmless_ratio": 0.5},
        {"male_shortage": 3},
    ],
)
def test_an_extension_that_is_off_changes_nothing(idle):
    usual, other = (
        simulate(model, lanes_of(model, 8, a=5, b=0.5), SHORT) for model in (LakeModel(), LakeModel(**idle))
    )
    for name in ("revenue", "catch", "effort", "biomass", "recruits"):
        np.testing.assert_array_equal(getattr(other, name), getattr(usual, name))


def test_the_gear_and_mortality_match_the_papers_figures():
    model = LakeModel()
    assert length_cm(model, np.array(10.0)) == pytest.approx(11.5, abs=0.05)
    weights = np.array([9.44, 10.0, 10.56]) ** (1 / 0.305) / 303
    assert gear_selectivity(model, weights) == pytest.approx([0.25, 0.5, 0.75], abs=0.005)
    year = sum(month_rates(model, month).mortality[1:, 0] for month in range(1, 13))
    assert year == pytest.approx([0.504, 0.696, 0.9, 1.104, 1.296, 1.5])
    for reading, total in (("months", 0.616), ("sum", 0.936)):
        young = [month_rates(LakeModel(m_young=reading), month).mortality[0, 0] for month in range(7, 13)]
        assert sum(young) == pytest.approx(total)


def test_a_runs_noise_depends_only_on_the_seed_and_its_number():
    model = LakeModel(autocorrelation=0.5)
    some = Lanes.of(model, run=[70, 3, 70], a=[1, 2, 3], b=0, threshold=0)
    everyone = recruitment_deviates(model, lanes_of(model, 100), Timeline())
    np.testing.assert_array_equal(
        recruitment_deviates(model, some, SHORT), everyone[: SHORT.years, [70, 3, 70]]
    )
    assert len(np.unique(everyone, axis=1).T) == 100
    assert not np.allclose(recruitment_deviates(model, some, Timeline(seed=2)), everyone[:, [70, 3, 70]])


def test_clipped_noise_piles_up_at_the_limit_and_redrawn_noise_does_not():
    clipped, redrawn = noise(), noise(truncation="redraw")
    assert np.isclose(abs(clipped), 1.7).mean() == pytest.approx(2 * stats.norm.sf(1.7 / 1.2), abs=0.005)
    assert stats.kstest(redrawn.ravel(), stats.truncnorm(-1.7 / 1.2, 1.7 / 1.2, scale=1.2).cdf).pvalue > 0.01


@pytest.mark.parametrize("rho", [-0.5, 0.7])
def test_autocorrelated_noise_keeps_its_sd(rho):
    errors = noise(sigma=0.5, noise_limit=6, autocorrelation=rho)
    assert errors.std() == pytest.approx(0.5, rel=0.02)
    assert np.corrcoef(errors[1:].ravel(), errors[:-1].ravel())[0, 1] == pytest.approx(rho, abs=0.02)


def test_failed_year_classes_come_in_the_years_asked_for():
    failed, usual = steady(failed_classes=2, failure_year=4), steady()
    assert (failed.recruits / usual.recruits)[:5, 0] == pytest.approx([1, 1, 1, 0.05, 0.05], rel=0.05)
    assert failed.recruits[5] > 0.3 * usual.recruits[5]


def test_a_low_survey_closes_the_next_year():
    model = LakeModel(closing_stock=400)
    history = simulate_reference(model, lanes_of(model, 10, threshold=0), SHORT)
    is_low = history.biomass[:-1] < 400
    assert 0 < is_low.mean() < 1
    np.testing.assert_array_equal(history.closed_months[1:], 5 * is_low)
    np.testing.assert_array_equal(history.effort[1:], 2.5 * ~is_low)


def test_survey_error_closes_some_years_wrongly_and_is_unrelated_to_recruitment():
    model = LakeModel(closing_stock=400, survey_error=0.5)
    lanes = lanes_of(model, 400, threshold=0)
    errors = np.log(survey_errors(model, lanes, Timeline()))
    assert errors.std() == pytest.approx(0.5, rel=0.02)
    assert abs(np.corrcoef(errors.ravel(), noise().ravel())[0, 1]) < 0.02
    history = simulate(model, lanes, SHORT)
    assert 0.05 < ((history.effort[1:] == 0) != (history.biomass[:-1] < 400)).mean() < 0.4


def test_the_cap_limits_effort_and_the_cost_gives_profit():
    model = LakeModel(sigma=0, effort_cap=0.3, cost=40)
    lanes = lanes_of(model)
    found = run_criteria(model, lanes, simulate_reference(model, lanes, SHORT))
    assert found["effort_max"] == 0.3
    assert found["profit"] == pytest.approx(found["revenue"] - 40 * 5 * 0.3)


def test_catchability_doubles_at_a_quarter_of_the_usual_stock():
    usual, lake = first_july()
    catchable = (gear_selectivity(lake.model, usual.weights) * usual.numbers * usual.weights).sum() / 1000
    schooling = first_july(hyperstability=0.5, usual_stock=4 * catchable)[0].fishing
    assert schooling.catch_rate == pytest.approx(2 * usual.fishing.catch_rate)
    assert schooling.mortality == pytest.approx(2 * usual.fishing.mortality)


def test_fish_that_pass_the_gear_die_without_being_landed():
    (usual, spared), (harmed, hit) = first_july(), first_july(escape_mortality=0.4)
    assert hit.numbers[0] / spared.numbers[0] == pytest.approx(np.exp(-0.4 * 0.2 * 0.5), rel=1e-3)
    assert harmed.fishing.revenue < usual.fishing.revenue


@pytest.mark.parametrize(
    ("changes", "curve"),
    [
        ({"model": "beverton-holt"}, lambda stock: 390 * stock / (1 + 0.0047 * stock)),
        ({"model": "cushing", "depensation": 100}, lambda stock: 9748 * stock**1.27 / (stock + 100)),
        ({"stock_scale": 2}, lambda stock: 390 * stock * np.exp(-0.0009 * stock)),
    ],
)
def test_recruits_follow_last_novembers_spawners(changes, curve):
    history = steady(**changes)
    assert history.recruits[1:] == pytest.approx(curve(history.biomass[:-1]))


def test_a_shortage_of_males_follows_from_the_ages_and_cuts_recruitment():
    history = steady(d=0.9, male_shortage=2, harmless_ratio=1.1, model="cushing")
    odds = np.exp(0.9 * np.arange(6))
    spawners, female = history.ages.numbers[:, 1:, 0], odds / (1 + odds)
    ratio, stock = spawners @ female / (spawners @ (1 - female)), history.biomass[:-1, 0]
    assert history.females_per_male[:, 0] == pytest.approx(ratio)
    assert history.recruits[1:, 0] == pytest.approx(9748 * stock**0.27 * (1.1 / ratio[:-1]) ** 2)


def test_the_growth_factor_acts_in_summer_only():
    def log_growth(factor):
        model = LakeModel(growth_factor=factor)
        lake = Lake(model, lanes_of(model), Timeline(warmup=0))
        return np.diff(np.log([lake.step().weights[2, 0] for _ in range(6)]))

    assert log_growth(1.5) / log_growth(1) == pytest.approx([1, 1, 1, 1, 1.5])


def test_scaled_crowding_makes_an_exact_copy_of_the_lake():
    larger = steady(stock_scale=4, crowding_factor=1 / 4, delayed=True)
    assert larger.catch == pytest.approx(4 * steady(delayed=True).catch)
