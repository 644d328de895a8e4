import math
from dataclasses import replace

import numpy as np
import pytest

from core.analysis import Progress, result_json
from core.dataset import Dataset
from core.messages import InputError
from core.mortality.estimators import default_ages, estimate_z
from core.mortality.total import MortalityOptions, lake_z
from core.options import Span
from core.samples.counts import count_fish
from core.sex_ratio import bias_study, published, sample_plan
from core.sex_ratio.bias_study import BiasOptions
from core.sex_ratio.extra_mortality import SexMortalityOptions, extra_mortality, lake_d
from core.sex_ratio.sample_plan import SAMPLE_SIZES, PlanOptions, fish_needed
from core.sex_ratio.trials import Performance, Survey, d_estimates, z_estimates
from core.statistics import Estimate
from tests.core.mortality.samples import from_cells, simulated, simulated_cells


@pytest.fixture(scope="module")
def trials():
    return bias_study.ANALYSIS.run(Dataset(), BiasOptions(sigma=(0.5, 1.2), runs=120)).trials


def test_the_leading_estimators_are_unbiased_and_their_intervals_cover(trials):
    for trial in trials:
        for one in (trial.z["cohorts"], trial.d["logistic"]):
            assert abs(one.bias) < 0.05
            assert one.coverage >= 0.9
            assert one.width_ratio <= 1.5
        assert trial.d["logistic"].rmse <= 0.7 * min(
            trial.d[name].rmse for name in ("proportions", "catch_curves")
        )


def test_mean_shares_run_lower_as_recruitment_varies_while_d_is_little_affected(trials):
    calm, wild = trials
    assert wild.z["mean_shares"].bias < calm.z["mean_shares"].bias - 0.05 < -0.05
    assert abs(wild.d["catch_curves"].bias) < 0.05


def test_only_the_papers_rounding_makes_the_proportions_overstate_d():
    def bias(last_age, rounded):
        survey = Survey(z=1.4, d=0.3, sigma=0.5, years=100, fish=100, rounded=rounded)
        shares = published.unit_means(survey.sample(np.random.default_rng(1), 100)).female
        return published.proportions_d(shares, Span(1, last_age)).mean() - 0.3

    assert bias(5, rounded=True) > 0.1
    assert abs(bias(5, rounded=False)) < 0.03
    assert abs(bias(3, rounded=True)) < 0.05


def test_the_study_tries_the_same_estimators_as_real_lakes_get():
    cells, ages = simulated_cells(d=0.3), Span(1, 7)
    assert (
        z_estimates(cells, ages, 1)["cohorts"]
        == lake_z(from_cells(cells), MortalityOptions(ages=ages)).estimate
    )
    real = extra_mortality(from_cells(cells), SexMortalityOptions(ages=ages)).by_method
    for method, d in d_estimates(cells, ages, Span(1, 5), Span(1, 3), np.random.default_rng(1)).items():
        assert (d.value, *d.ci) == pytest.approx((real[method].value, *real[method].ci))


def test_performance_by_hand():
    one = Performance.of([Estimate(1.1, ci=(0.9, 1.3)), Estimate(1.3, ci=(1.2, 1.4)), None, None], truth=1.0)
    assert (one.bias, one.rmse, one.coverage, one.width, one.withheld) == pytest.approx(
        (0.2, math.sqrt(0.05), 0.5, 0.3, 0.5)
    )


def test_the_study_fills_in_and_a_partial_result_equals_a_shorter_study():
    options = BiasOptions(sigma=(1.0,), runs=20, sample_years=1)
    _, first, _, last = (
        step for step in bias_study.ANALYSIS.steps(Dataset(), options) if not isinstance(step, Progress)
    )
    assert (first.progress, last.progress) == (0.5, 1)
    assert result_json(first) == result_json(bias_study.ANALYSIS.run(Dataset(), replace(options, runs=10)))
    assert last.trials[0].z["cohorts"].withheld == 1


def test_males_must_die():
    with pytest.raises(InputError, match="Z \\+ D"):
        BiasOptions(z=0.5, d=-0.5)


def first_plan(data, **options):
    steps = sample_plan.ANALYSIS.steps(data, PlanOptions(**options))
    return next(step for step in steps if not isinstance(step, Progress))


def test_following_the_plan_gives_the_precision_promised():
    plan = first_plan(Dataset(), d=0.3, sigma=0.5, z_within=0.15, d_within=0.12).chosen
    d = [lake_d(simulated(seed, z=0.85, d=0.3, sigma=0.5, fish=plan.fish_for_d)).value for seed in range(120)]
    lakes = (count_fish(simulated(seed, sigma=0.5, fish=plan.fish_for_z).fish) for seed in range(240))
    z = [estimate_z(counts.over(default_ages(counts))).leading.value for counts in lakes]
    assert np.quantile(np.abs(np.array(d) - 0.3), 0.95) == pytest.approx(0.12, rel=0.25)
    assert np.quantile(np.abs(np.array(z) - 1.0), 0.95) == pytest.approx(0.15, rel=0.25)


def test_no_number_of_fish_makes_up_for_a_single_year():
    result = sample_plan.ANALYSIS.run(Dataset(), PlanOptions(sample_years=1, runs=100))
    assert result.chosen.fish_for_z is None
    assert result.plans[-1].fish_for_z < 100
    assert result.plans[-1].fish_for_d < result.plans[-3].fish_for_d


def test_the_plan_takes_its_rates_from_the_lake():
    data = simulated(z=0.6, d=0.2)
    result = first_plan(data, runs=100)
    assert (result.z, result.d) == (lake_z(data).estimate.value, lake_d(data).value)


@pytest.mark.parametrize(("within", "fish"), [(0.5, 25), (0.1, 100), (0.08, 160), (0.01, None)])
def test_fish_needed_reads_between_the_sizes(within, fish):
    assert fish_needed(1 / np.sqrt(SAMPLE_SIZES), within) == fish
