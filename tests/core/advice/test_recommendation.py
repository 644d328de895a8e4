from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.closed_loop import close_the_loop
from core.advice.fit_options import LakeFitOptions
from core.advice.outlook import latest_sample, starting_stock
from core.advice.recommendation import ANALYSIS, Advice, AdviceOptions
from core.advice.rules import NO_FISHING, Rule, todays_rule
from core.analysis import result_json
from core.dataset import Dataset
from core.harvest.dynamics import gear_selectivity
from core.harvest.model import LakeModel
from core.messages import MissingData
from core.samples.indices import IndexOptions


@pytest.fixture(scope="module")
def steps(data, options):
    return list(ANALYSIS.steps(data, AdviceOptions(fit=options, cautious=False)))


@pytest.fixture(scope="module")
def advice(steps):
    return steps[-1]


def wanting(advice, **goals):
    return replace(advice, options=replace(advice.options, **goals))


def test_the_json_keeps_its_contract(advice, options):
    printed = result_json(advice)
    assert set(printed["fit"]["observed"]) == set(printed["fit"]["simulated"]) == {"weight", "z", "yield"}
    for name in ("today", "recommended"):
        assert {"a", "b", "threshold", "criteria"} <= set(printed[name])
    assert (printed["today"]["b"], printed["today"]["threshold"]) == (0.5, 20)
    assert printed["today"]["catch_kg"] == options.catch_kg
    assert printed["today"]["criteria"]["yield"] == pytest.approx(options.catch_kg / 20, rel=0.03)
    assert len(printed["outlook"]["recommended"]["risk"]) == 10


def test_progress_rises_and_the_advice_comes_before_its_test_against_m(steps):
    assert all(first.progress <= second.progress + 1e-9 for first, second in pairwise(steps))
    early = next(step for step in steps if isinstance(step, Advice))
    assert (early.rule, early.other_m) == (steps[-1].rule, {})
    assert early.progress < steps[-1].progress == 1


@pytest.mark.parametrize("max_risk", [0.03, 0.1, 0.3])
@pytest.mark.parametrize("penalty", [0, 0.5])
def test_no_rule_within_the_limit_does_clearly_better(advice, max_risk, penalty):
    chosen = wanting(advice, max_risk=max_risk, penalty=penalty, most_effort=1)
    scored = {rule: outcome.criteria(penalty) for rule, outcome in advice.trials.outcomes.items()}
    safe = [each for rule, each in scored.items() if rule.effort <= 1 and each.risk_mean <= max_risk]
    lost = max(each.median["objective"] for each in safe) - scored[chosen.rule].median["objective"]
    assert scored[chosen.rule].risk_mean <= max_risk
    assert 0 <= lost / (1 - penalty) <= 0.05 * scored[todays_rule(advice.trials.lake)].median["revenue"]


def test_the_goals_steer_the_choice(advice):
    trials = advice.trials
    bold, steady = (wanting(advice, penalty=penalty).rule for penalty in (0, 0.8))
    assert trials.median(steady, "revenue_cv") < trials.median(bold, "revenue_cv")
    assert trials.median(steady, "revenue") < trials.median(bold, "revenue")
    assert wanting(advice, most_effort=0.5).rule.effort <= 0.5


def test_the_safety_margin_sets_aside_rules_that_fail_at_a_higher_z(advice):
    advice = wanting(advice, max_risk=0.02)
    fitted, harsher = advice.trials.lake, advice.harsher.lake
    extra = advice.options.margin * advice.fit.seen.z.se
    assert harsher.fishing_mortality - fitted.fishing_mortality == pytest.approx(extra, abs=0.015)
    assert harsher.model.low_stock == fitted.model.low_stock
    assert set(advice.allowed) < set(replace(advice, harsher=advice.trials).allowed)
    added = [rule for rule in advice.allowed if rule.effort > 1]
    assert max(advice.harsher.risk(rule) for rule in added) <= advice.options.max_risk
    assert min(rule.closing or 0 for rule in added) == 0.6


def test_no_more_effort_is_advised_if_a_higher_z_fits_no_lake(advice):
    assert max(rule.effort for rule in replace(advice, harsher=None).allowed) == 1


def test_the_safety_margin_never_deepens_a_cut(advice):
    strict = wanting(advice, max_risk=0.01)
    guarded, plain = (
        {rule for rule in each.allowed if rule.effort <= 1}
        for each in (strict, replace(strict, harsher=strict.trials))
    )
    assert guarded == plain
    assert any(advice.harsher.risk(rule) > 0.01 for rule in guarded)


def test_a_relative_rule_means_what_it_says(advice):
    lake = advice.trials.lake
    assert todays_rule(lake).strategy(lake) == lake.today
    a, b, threshold = Rule(0.7, 1.0, 0.4).strategy(lake)[:3]
    usual = lake.usual_rate
    assert a * usual**-b == pytest.approx(0.7 * lake.today.a * usual**-lake.today.b)
    assert threshold == pytest.approx(0.4 * usual)


def test_a_weak_stock_gets_no_more_effort_and_an_early_closure(advice):
    weak = replace(wanting(advice, cautious=True), status=replace(advice.status, recruitment=0.1))
    assert weak.rule.effort <= 1
    assert weak.rule.b <= 0.5
    assert weak.rule.closing >= 0.4
    assert max(rule.effort for rule in wanting(weak, cautious=False).allowed) == 1
    assert max(rule.effort for rule in advice.allowed) > 1


def test_with_lower_natural_mortality_more_of_z_is_fishing(advice):
    lower, higher = (trials.lake for trials in advice.other_m.values())
    assert (lower.model.mortality_factor, higher.model.mortality_factor) == pytest.approx((2 / 3, 4 / 3))
    # Adult M is about 0.65, so a third of it moves F by about 0.2.
    assumed = advice.trials.lake.fishing_mortality
    assert (lower.fishing_mortality - assumed, assumed - higher.fishing_mortality) == pytest.approx(
        (0.21, 0.21), abs=0.05
    )


def test_the_outlook_starts_from_the_latest_sample(advice, data, past):
    outlook, lake = advice.outlook, advice.trials.lake
    assert outlook.years.tolist() == list(range(2026, 2036))
    start = starting_stock(lake, outlook.sample)
    catch = (start.numbers * gear_selectivity(LakeModel(), start.weights))[1:]
    sampled = np.bincount(data.fish["age"][data.fish["year"] == 2025].astype(int), minlength=7)[1:]
    assert catch / catch.sum(axis=0) == pytest.approx(np.tile(sampled / sampled.sum(), (lake.runs, 1)).T)
    spawners = past.numbers[-1, 1:] @ past.weights[-1, 1:] / 1000
    assert outlook.start_biomass[0] < spawners < outlook.start_biomass[2]
    spared, fished = outlook.futures[NO_FISHING], outlook.futures[todays_rule(lake)]
    assert (spared.biomass[1, :2] > fished.biomass[1, :2]).all()
    assert not spared.catch.any()


def test_a_handful_of_fish_does_not_start_the_outlook(data):
    fish = data.fish[(data.fish["year"] < 2025) | (np.arange(len(data.fish)) % 40 == 0)]
    assert latest_sample(Dataset(fish=fish), None, IndexOptions()).year == 2024
    assert latest_sample(Dataset(), None, IndexOptions()) is None


def test_it_says_when_no_strategy_is_safe(options):
    fit = replace(options, z=1.2, weight=20, low_stock=5000, runs=20)
    steps = ANALYSIS.steps(Dataset(), AdviceOptions(fit=fit))
    printed = result_json(next(step for step in steps if isinstance(step, Advice)))
    assert (printed["verdict"], printed["recommended"], printed["outlook"]) == (
        "no_safe_strategy",
        None,
        None,
    )
    assert printed["unfished_risk"] > 0.9
    assert "no_safe_strategy" in [message["code"] for message in printed["caveats"]]


def test_weak_data_and_a_failed_fit_give_no_advice(data, options):
    scant = Dataset(fish=data.fish[data.fish["year"] > 2022])
    for fit in (options, LakeFitOptions()):
        printed = result_json(ANALYSIS.run(scant, AdviceOptions(fit=fit)))
        assert (printed["verdict"], printed["recommended"]) == ("too_little_data", None)
        assert printed["caveats"][0]["code"] == "too_little_data"
    unfitted = ANALYSIS.run(data, AdviceOptions(fit=replace(options, mortality_factor=3)))
    assert (unfitted.verdict, unfitted.rule, unfitted.caveats[0].code) == ("no_fit", None, "z_below_m")
    with pytest.raises(MissingData):
        ANALYSIS.run(Dataset())


def test_the_closed_loop_holds_for_one_lake():
    score = close_the_loop(1002, 1.0, [0.75])[AdviceOptions(penalty=0, margin=0.75)]
    assert abs(score.f_error) < 0.25
    assert score.revenue > 0.8
    assert score.excess_risk < 0.05
