from dataclasses import replace

import numpy as np
import pytest

from core.analysis import result_json
from core.dataset import Dataset
from core.harvest.engine import simulate
from core.harvest.model import LakeModel
from core.harvest.rule import rule_settings, strategy_lanes
from core.harvest.watch import ANALYSIS, FIXED_RULES, Watch, WatchOptions

SHORT = WatchOptions(horizon=4)


def exercise(**changes):
    return ANALYSIS.run(Dataset(), WatchOptions(exercise=True, **changes))


def test_a_watched_lake_is_a_run_of_the_simulator():
    options = replace(SHORT, lake_number=7, seed=3)
    lanes = strategy_lanes(options.lake, [options.strategy], [6])
    expected = simulate(options.lake, lanes, options.timeline, dtype=np.float64)
    years = result_json(ANALYSIS.run(Dataset(), options))["years"]
    assert [year["year"] for year in years] == [1, 2, 3, 4]
    assert [year["revenue"] for year in years] == pytest.approx(expected.revenue[:, 0])


def test_a_new_rule_acts_from_the_next_month_and_leaves_the_past_alone():
    watch = Watch(replace(SHORT, b=0))
    watch.advance(7)
    before = watch.result()
    watch.change_rule(replace(SHORT, b=0, effort=0.2))
    watch.advance(1000)
    result = watch.result()
    assert [month.fishing.effort[0] for month in result.months[5:10]] == [0.5, 0.5, 0.2, 0.2, 0.2]
    assert (len(before.months), len(result.months), result.rule_changes) == (7, 48, (7,))


@pytest.mark.parametrize(("months", "year"), [(0, 1), (6, 1), (7, 2), (12, 2)])
def test_a_forced_failure_hits_the_next_july_once(months, year):
    usual = ANALYSIS.run(Dataset(), SHORT).history.recruits[:year, 0]
    watch = Watch(SHORT)
    watch.advance(months)
    watch.fail_next_year_class()
    watch.fail_next_year_class()
    watch.advance(48)
    assert watch.result().failed_years == (year,)
    assert watch.result().history.recruits[:year, 0] / usual == pytest.approx([1] * (year - 1) + [0.05])
    assert not watch.can_fail


def test_only_the_rule_can_change_within_a_run():
    assert SHORT.same_lake(replace(SHORT, b=1, lake=LakeModel(closing_stock=100, effort_cap=1, low_stock=50)))
    others = [
        {"seed": 2},
        {"lake_number": 2},
        {"exercise": True},
        {"horizon": 5},
        {"lake": LakeModel(sigma=0)},
    ]
    assert not any(SHORT.same_lake(replace(SHORT, **changes)) for changes in others)


def test_the_whole_class_gets_the_same_lake_whatever_their_settings():
    def compared(result):
        return [standing for standing in result.standings if standing.rule]

    one, other = exercise(), exercise(effort=2, horizon=5, lake=LakeModel(sigma=0, model="cushing"))
    assert len(other.months) == 240
    assert compared(one) == compared(other) != compared(exercise(lake_number=2))
    np.testing.assert_array_equal(one.months[0].numbers, other.months[0].numbers)


def test_playing_a_fixed_rule_ties_with_it():
    result = exercise(**rule_settings(*FIXED_RULES["Constant revenue"][:3]))
    scores = {standing.rule: standing.score for standing in result.standings}
    revenue = result.history.revenue[:, 0]
    assert scores[None] == pytest.approx(scores["Constant revenue"])
    assert scores[None] == pytest.approx((revenue.mean() - revenue.std(ddof=1)) / 2)
    assert list(scores.values()) == pytest.approx(sorted(scores.values(), reverse=True))


def test_the_exercise_shows_no_score_and_allows_no_forced_failure_before_its_end():
    watch = Watch(WatchOptions(exercise=True))
    assert not watch.can_fail
    watch.advance(239)
    assert watch.result().standings == ()
