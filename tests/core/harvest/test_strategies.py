from dataclasses import replace

import numpy as np
import pytest

from core.analysis import Progress, result_json
from core.dataset import Dataset
from core.harvest import futures
from core.harvest.model import LakeModel
from core.harvest.strategies import ANALYSIS, StrategiesOptions
from core.messages import InputError

SMALL = StrategiesOptions(runs=30, horizon=40, warmup=20, levels=8, workers=1)


def run(**changes):
    return ANALYSIS.run(Dataset(), replace(SMALL, **changes))


def reread(result, **changes):
    return replace(result, options=replace(result.options, **changes))


@pytest.fixture(scope="module")
def steps():
    options = StrategiesOptions(runs=40, workers=1)
    return [step for step in ANALYSIS.steps(Dataset(), options) if not isinstance(step, Progress)]


@pytest.fixture
def comparison(steps):
    return steps[-1]


def test_every_curve_is_in_the_first_picture(steps):
    assert [step.runs for step in steps] == [4, 16, 40]
    assert [len(curve.points) for curve in steps[0].curves] == [30] * 9
    assert [step.progress < 1 for step in steps] == [True, True, False]


def test_the_json_lists_the_papers_nine_curves(comparison):
    curves = result_json(comparison)["curves"]
    assert [(each["b"], each["threshold"]) for each in curves] == [
        (b, threshold) for b in (0, 0.5, 1) for threshold in (20, 40, 80)
    ]
    point = comparison.curves[4].points[7]
    assert curves[4]["points"][7]["a"] == point.strategy.a
    assert curves[4]["points"][7]["criteria"]["revenue"] == pytest.approx(point.criteria.median["revenue"])


def test_the_published_ranking_of_best_revenues(comparison):
    best = {(curve.b, curve.threshold): max(curve.medians("revenue")) for curve in comparison.curves}
    assert [best[b, 20] for b in (0, 0.5, 1)] == pytest.approx([321, 291, 241], rel=0.03)
    assert [best[b, 80] for b in (0, 0.5, 1)] == pytest.approx([335, 335, 334], rel=0.03)


def test_lambda_moves_the_choice_from_constant_effort_to_constant_revenue(comparison):
    def best_b(penalty):
        weighed = reread(comparison, penalty=penalty, max_risk=1)
        return weighed.best_of(*(curve for curve in weighed.curves if curve.threshold == 20)).strategy.b

    assert [best_b(penalty) for penalty in (0.3, 0.52, 0.7)] == [0, 0.5, 1]


def test_cycles_rise_as_the_stock_falls_and_then_fade(comparison):
    cycles = comparison.curves[0].medians("cycles")
    assert cycles[0] < 8.05 < cycles[-1] < max(cycles)


def test_the_risk_limit_is_held_against_the_mean(comparison):
    points = [point for curve in comparison.curves for point in curve.points]
    best = reread(comparison, max_risk=0.02).best
    better = [
        each for each in points if each.criteria.median["objective"] > best.criteria.median["objective"]
    ]
    assert best.criteria.risk_mean <= 0.02 < min(each.criteria.risk_mean for each in better)


def test_rereading_with_another_lambda_equals_running_again():
    assert reread(run(), penalty=0.2).as_json() == run(penalty=0.2).as_json()


def test_no_strategy_may_meet_the_limit():
    assert result_json(run(lake=LakeModel(low_stock=5000)))["best"] is None


@pytest.mark.parametrize(
    "lake",
    [
        {},
        {"model": "cushing"},
        {"sigma": 0},
        {"catchability": 0.002, "stock_scale": 100, "crowding_factor": 0.01},
    ],
)
def test_the_intensities_reach_past_each_peak(lake):
    result = run(lake=LakeModel(**lake))
    assert all(0 < np.argmax(curve.medians("revenue")) < 7 for curve in result.curves)
    assert "no_peak" not in [each.code for each in result.caveats]


def test_typed_intensities_that_stop_short_are_pointed_out():
    result = run(a=(0.2, 0.1), b=(0,), threshold=(20,))
    assert [point.strategy.a for point in result.curves[0].points] == [0.1, 0.2]
    assert "no_peak" in [each.code for each in result.caveats]


def test_a_lake_that_cannot_be_fished_still_gives_curves():
    result = run(lake=LakeModel(depensation=10_000), levels=2)
    assert [curve.medians("revenue") for curve in result.curves] == [[0, 0]] * 9


def test_a_point_and_today_equal_the_same_strategy_run_alone():
    result = run(today_a=4, today_b=0.3, today_threshold=25)
    assert result.today.strategy[:3] == (4, 0.3, 25)
    for point in (result.today, result.curves[5].points[3]):
        a, b, threshold = point.strategy[:3]
        alone = futures.FuturesOptions(a=a, b=b, threshold=threshold, runs=30, horizon=40, warmup=20)
        assert futures.ANALYSIS.run(Dataset(), alone).criteria == point.criteria


@pytest.mark.parametrize("changes", [{"runs": 50_000}, {"b": np.linspace(0, 1, 13)}])
def test_too_large_an_experiment_is_refused_at_once(changes):
    with pytest.raises(InputError, match=r"too many|At most 36"):
        StrategiesOptions(**changes)
