import numpy as np
import pytest

from core.search import minimise


def test_each_problem_finds_its_own_minimum_or_the_nearer_edge():
    targets = np.array([-9.0, -1.234, 0.0, 2.5, 9.0])
    assert minimise(lambda x: (x - targets) ** 2, -3, 3) == pytest.approx([-3, -1.234, 0, 2.5, 3], abs=1e-7)


def test_the_deeper_of_two_valleys_wins():
    found = minimise(lambda x: np.atleast_1d(np.minimum((x + 2) ** 2 + 0.1, 9 * (x - 2.2) ** 2)), -3, 3)
    assert found == pytest.approx([2.2])
