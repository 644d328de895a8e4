from dataclasses import replace

import numpy as np
import pytest

from core.analysis import Progress, result_json
from core.dataset import Dataset
from core.harvest import sweep
from core.harvest.futures import ANALYSIS, FuturesOptions, pinned_text
from core.harvest.model import LakeModel
from core.harvest.rule import Strategy, rule_settings
from core.messages import InputError

QUICK = FuturesOptions(runs=100, horizon=20, warmup=20)


def run(**changes):
    return ANALYSIS.run(Dataset(), replace(QUICK, **changes))


def test_the_json_has_the_promised_criteria():
    promised = "revenue revenue_cv yield effort effort_cv effort_max biomass biomass_cv risk risk_mean"
    found = result_json(run())
    assert {*promised.split(), "recruits", "recruits_cv", "objective", "cycles"} <= set(found["criteria"])
    assert (found["a"], found["b"], found["threshold"], found["caveats"]) == (5, 0.5, 20, [])


def test_the_effort_slider_reaches_any_rule():
    assert replace(QUICK, **rule_settings(56.4, 0.7, 40)).strategy == Strategy(56.4, 0.7, 40)


def test_a_pinned_strategy_faces_the_same_noise():
    pins = [Strategy(0.8, 0, 40), Strategy(5, 0.5, 0, 300, 0.6)]
    together = run(pinned=pinned_text(pins)).as_json()
    assert together["criteria"] == run().as_json()["criteria"]
    assert together["pinned"][0]["criteria"] == run(a=0.8, b=0, threshold=40).as_json()["criteria"]
    alone = run(threshold=0, lake=LakeModel(closing_stock=300, effort_cap=0.6))
    assert together["pinned"][1]["criteria"] == alone.as_json()["criteria"]


def test_a_pin_that_closes_on_a_noisy_survey_gets_all_its_runs():
    lake = LakeModel(sigma=0, survey_error=0.5)
    pinned = run(lake=lake, pinned="5/0.5/20/400").as_json()["pinned"][0]
    assert pinned["criteria"] == run(lake=replace(lake, closing_stock=400)).as_json()["criteria"]


def test_the_fans_fill_in_and_batches_change_nothing(monkeypatch):
    whole = run()
    monkeypatch.setattr(sweep, "_FIRST_LANES", 1)
    monkeypatch.setattr(sweep, "_BATCH_LANES", 33)
    steps = list(ANALYSIS.steps(Dataset(), QUICK))
    results = [step for step in steps if not isinstance(step, Progress)]
    assert [result.runs for result in results] == [1, 34, 100]
    assert [step.progress for step in steps] == sorted(step.progress for step in steps)
    assert results[-1].as_json() == whole.as_json()
    np.testing.assert_equal(results[-1].chosen.fans, whole.chosen.fans)
    assert (np.diff(whole.chosen.fans["biomass"], axis=0) > 0).all()


def test_the_fans_keep_only_the_first_runs(monkeypatch):
    monkeypatch.setattr(sweep, "TRACED_RUNS", 40)
    many = run()
    assert many.runs == 100
    np.testing.assert_equal(many.chosen.fans, run(runs=40).chosen.fans)


def test_the_seed_matters():
    assert run(seed=2).criteria.median["revenue"] != run().criteria.median["revenue"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"runs": 10}, "few_runs"),
        ({"runs": 10, "lake": LakeModel(sigma=0, closing_stock=400, survey_error=0.5)}, "few_runs"),
        ({"a": 5, "effort": 2}, "a_typed"),
        ({"warmup": 0}, "short_warmup"),
        ({"lake": LakeModel(male_shortage=1)}, "male_shortage"),
        ({"lake": LakeModel(failed_classes=1, failure_year=21)}, "late_failure"),
    ],
)
def test_caveats(changes, code):
    assert [each.code for each in run(**changes).caveats] == [code]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"b": "1.5"}, "from 0 to 1"),
        ({"a": "-1"}, "from 0 to"),
        ({"runs": "0"}, "from 1 to 50000"),
        ({"pinned": "1/0"}, "a/b/threshold"),
        ({"pinned": "/0/20"}, "a/b/threshold"),
        ({"pinned": "1/7/20"}, "from 0 to 1"),
        ({"pinned": "1/0/20;" * 5}, "At most 4"),
    ],
)
def test_bad_options_are_refused_with_what_is_allowed(settings, words):
    with pytest.raises(InputError, match=words):
        QUICK.with_text(settings)
