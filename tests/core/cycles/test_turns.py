from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.cycles.turns import count_indicators, count_many, find_turns, indicator_ranges, piece_lengths

GAP = np.nan


@pytest.mark.parametrize(
    ("values", "lw", "turns", "start"),
    [
        ([1, 2, 3, 4], 2, 0, None),
        ([1, 3, 2, 4, 5], 4, 2, 0),
        ([1, 2, 2, 1], 2, 0, None),  # a tie is no turn
        ([1, 3, 1, GAP, 1, 3, 1, 3], 4, 3, 4),
        ([1, 3, 2, 1, 0, 5], 3, 2, 3),  # of two equally long, the later
    ],
)
def test_indicators(values, lw, turns, start):
    assert count_indicators(np.array(values, float)) == (lw, turns, start)


def test_pieces_too_short_for_a_turn_are_not_counted():
    assert piece_lengths(np.array([1, 1, 1, 1, 0, 1, 1, 0, 0, 1, 1, 1], bool)) == (3, 4)


@given(st.lists(st.sampled_from([1, 2, 3, 4, GAP]), min_size=3, max_size=30))
def test_many_series_are_counted_as_one_is(values):
    values = np.array(values, float)
    lws, turns = count_many(find_turns(values[:, None]), 1)
    assert (lws[0], turns[0]) == count_indicators(values)[:2]


@given(st.lists(st.integers(1, 4), min_size=2, max_size=8), st.lists(st.integers(0, 99), max_size=3))
def test_ranges_equal_those_of_every_way_to_fill_the_gaps(known, places):
    values = [float(value) for value in known]
    for place in places:
        values.insert(1 + place % (len(values) - 1), GAP)
    values = np.array(values)
    gaps = np.isnan(values)
    # Three candidates between each two whole numbers give every order that three gaps can take.
    candidates = [whole + part for whole in range(5) for part in (0.25, 0.5, 0.75)]
    fills = [fill for fill in product(candidates, repeat=len(places)) if len(set(fill)) == len(fill)]
    filled = np.repeat(values[:, None], len(fills), axis=1)
    filled[gaps] = np.array(fills).T
    lws, turns = count_many(find_turns(filled), len(fills))
    assert indicator_ranges(values) == ((lws.min(), lws.max()), (turns.min(), turns.max()))
