from itertools import permutations

import numpy as np
import pytest

from core.harvest.criteria import Criteria, cycle_count, cycles_by_chance, quantiles, run_criteria
from core.harvest.history import History
from core.harvest.lanes import Lanes
from core.harvest.model import LakeModel


def test_a_small_history_worked_by_hand():
    years = {
        "revenue": [0, 100, 200],
        "catch": [0, 120, 210],
        "effort": [0, 0, 0],
        "effort_max": [0, 2, 1],
        "closed_months": [5, 1, 0],
        "catch_rate": [10, 50, 90],
        "biomass": [199, 200, 801],
        "recruits": [1, 2, 3],
        "females_per_male": [1, 1, 4],
    }
    history = History(**{name: np.array(values, float)[:, None] for name, values in years.items()})
    model = LakeModel()
    runs = run_criteria(model, Lanes.of(model, run=0, a=1, b=0, threshold=0), history)
    expected = {"revenue": 100, "revenue_cv": 1, "yield": 110, "effort_cv": 0, "effort_max": 2, "closed": 0.4}
    expected |= {"risk": 1 / 3, "recruits_cv": 0.5, "log_revenue": np.log(101 * 201) / 3, "objective": 60}
    found = Criteria.of(runs, penalty=0.2).median
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_the_mean_risk_shows_the_collapses_that_the_median_hides():
    runs = {"revenue": np.ones(5), "revenue_cv": np.zeros(5), "risk": np.array([0, 0, 0, 1, 1.0])}
    criteria = Criteria.of(runs)
    assert (criteria.median["risk"], criteria.risk_mean, criteria.spread["risk"]) == (0, 0.4, (0, 1))


@pytest.mark.parametrize(
    ("recruits", "count"),
    [([9, 1, 9, 1, 9, 1], 1), ([1, 9, 1, 9, 1, 9], 0), ([9, 1] * 5, 3), ([9, 1, 9, 9, 9, 1], 0), ([9, 1], 0)],
)
def test_cycles_are_windows_that_begin_downwards(recruits, count):
    assert cycle_count(np.array(recruits, float)[:, None]) == count


def test_the_count_expected_by_chance():
    every_order = np.array(list(permutations(range(1, 7))), float).T
    assert cycles_by_chance(6) == pytest.approx(cycle_count(every_order).mean())
    assert cycles_by_chance(100) == pytest.approx(8.05, abs=0.005)


@pytest.mark.parametrize("runs", [1, 2, 37])
def test_quantiles_equal_numpys(runs):
    values, shares = np.random.default_rng(1).normal(size=(3, runs)), (0.05, 0.5, 0.95)
    assert quantiles(values, shares) == pytest.approx(np.quantile(values, shares, axis=-1))
