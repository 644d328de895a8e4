import numpy as np
import pytest

from core.stock.age_model.equations import FISH, Model, State, Year


def test_two_groups_follow_collie_and_sissenwine():
    model = Model(2, np.array([[0.6]]), np.array([[1.0]]), (), 0.5, 0.5)
    state = np.zeros((1, 1, model.size))
    state[..., FISH:], state[..., State.FISHING] = np.log([700, 300]), np.log(0.4)
    in_numbers = Year(0.0, np.ones(2), 0.0)
    catch = np.exp(model.observations(state, in_numbers)[0, 0, 0])
    older = np.exp(model.next_state(state, in_numbers)[0, 0, FISH + 1])
    assert 0 < catch < 1000
    assert older == pytest.approx((700 + 300 - catch) * np.exp(-0.6))


def test_lumping_and_misreading_lose_no_fish():
    model = Model(5, np.ones((1, 1)), np.ones((1, 1)), (), 0.5, 0.5)
    assert model.grouping(np.arange(5), 4, is_aged=True).sum(1) == pytest.approx(1)
    assert model.grouping(np.arange(2), 1, is_aged=False).T.tolist() == [[1, 0, 0, 0, 0], [0, 1, 1, 1, 1]]
