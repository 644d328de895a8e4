from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from core.cycles import significance
from core.cycles.shuffles import random_orders
from core.cycles.turns import count_indicators, count_many, find_turns


def indicators(values):
    """LW and N straight from their definitions, apart from the code under test."""
    run = longest = total = 0
    for before, year, after in zip(values, values[1:], values[2:], strict=False):
        run = run + 1 if before < year > after or before > year < after else 0
        longest, total = max(longest, run), total + (run > 0)
    return longest + 2, total


@pytest.mark.parametrize("years", range(3, 9))
def test_exact_p_equals_full_enumeration(years):
    lws, turns = np.array([indicators(order) for order in permutations(range(years))]).T
    for value in range(years + 2):
        assert significance.p_lw(value, (years,)) == pytest.approx(np.mean(lws >= value), abs=1e-13)
        assert significance.p_turns(value, (years,)) == pytest.approx(np.mean(turns >= value), abs=1e-13)


def test_exact_p_of_a_broken_series_equals_full_enumeration():
    orders = [(*order[:3], np.nan, *order[3:]) for order in permutations(range(8))]
    lws, turns = np.array([indicators(order) for order in orders]).T
    for value in range(8):
        assert significance.p_lw(value, (3, 5)) == pytest.approx(np.mean(lws >= value), abs=1e-13)
        assert significance.p_turns(value, (3, 5)) == pytest.approx(np.mean(turns >= value), abs=1e-13)


@pytest.mark.parametrize(
    ("years", "lw", "turns", "p_lw", "p_turns"),
    [
        pytest.param(25, 20, 22, 0.000857658, 0.000495145, id="Puulavesi"),
        pytest.param(26, 18, 22, 0.002935151, 0.002523618, id="Onkamo"),
        pytest.param(49, 16, 38, 0.023979566, 0.015005875, id="SW Pyhäjärvi"),
    ],
)
def test_exact_p_of_the_published_cycles(years, lw, turns, p_lw, p_turns):
    assert significance.p_lw(lw, (years,)) == pytest.approx(p_lw, abs=1e-9)
    assert significance.p_turns(turns, (years,)) == pytest.approx(p_turns, abs=1e-9)


def test_a_perfect_saw_blade_keeps_its_tiny_p():
    # Alternating permutations make up 4 (2/π)^(n+1) of all (André 1881), to many digits at this length.
    expected = 4 * (2 / np.pi) ** 201
    assert significance.p_lw(200, (200,)) == pytest.approx(expected, rel=1e-9, abs=0)
    assert significance.p_turns(198, (200,)) == pytest.approx(expected, rel=1e-9, abs=0)


def test_noise_continues_a_saw_blade_about_64_times_in_100():
    assert significance.p_continues(3) == pytest.approx(5 / 8)
    assert significance.p_continues(14) == pytest.approx(2 / np.pi, abs=1e-5)


@pytest.mark.parametrize("values", [(1, 3, 1, 2, 1, 3, 2), (2, 5, 2, np.nan, 5, 1, 5, 5), (0, 1, 0, 1, 0, 1)])
def test_shuffled_p_agrees_with_enumeration_of_tied_values(values):
    known = [value for value in values if not np.isnan(value)]
    orders = [iter(order) for order in permutations(known)]
    every = np.array([indicators([v if np.isnan(v) else next(order) for v in values]) for order in orders])
    expected = (every >= indicators(values)).mean(axis=0)
    assert significance.p_by_shuffling(np.array(values, float), seed=1) == pytest.approx(expected, abs=0.007)


def test_shuffling_repeats_with_its_seed_and_never_gives_zero():
    values = np.array([1.0, 2.0] * 20)
    assert significance.p_by_shuffling(values, 1)[0] == 1 / (significance.SHUFFLES + 1)
    values = np.array([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5.0])
    first = significance.p_by_shuffling(values, 7)
    significance.clear_caches()
    assert significance.p_by_shuffling(values, 7) == first != significance.p_by_shuffling(values, 8)


@pytest.mark.parametrize("years", [255, 256, 300])
def test_one_tie_barely_moves_p_in_a_long_series(years):
    values = np.random.default_rng(years).random(years)
    values[5] = values[50]
    lw, turns = indicators(values)
    exact = significance.p_lw(lw, (years,)), significance.p_turns(turns, (years,))
    assert significance.p_by_shuffling(values, seed=1) == pytest.approx(exact, abs=0.008)


@pytest.mark.parametrize("years", [4, 20, 23])
def test_the_random_orders_are_orders_and_none_is_favoured(years):
    orders = random_orders(years, 3).numbers.astype(int)
    assert orders.shape == (years, significance.SHUFFLES)
    assert (np.sort(orders, axis=0) == np.arange(years)[:, None]).all()
    first_and_last = np.bincount(orders[0] * years + orders[-1], minlength=years**2)
    assert stats.chisquare(first_and_last[~np.eye(years, dtype=bool).ravel()]).pvalue > 0.001


@pytest.mark.parametrize(("years", "levels"), [(9, 3), (41, 12), (41, 2), (300, 40), (300, 400)])
def test_the_quick_count_of_shuffles_equals_a_plain_one(years, levels):
    values = np.random.default_rng(years).integers(levels, size=years).astype(float)
    values[4] = np.nan
    known = ~np.isnan(values)
    shuffles = np.full((years, significance.SHUFFLES), np.nan, np.float32)
    shuffles[known] = np.sort(values[known])[random_orders(years - 1, 5).numbers]
    counted = count_many(find_turns(shuffles), significance.SHUFFLES)
    expected = [
        (np.count_nonzero(each >= seen) + 1) / (significance.SHUFFLES + 1)
        for each, seen in zip(counted, count_indicators(values)[:2], strict=True)
    ]
    assert list(significance.p_by_shuffling(values, 5)) == expected
