import math

import numpy as np
import pytest

from core.abundance.removal_ratio import ANALYSIS, RemovalOptions
from core.dataset import Dataset
from tests.core.mortality.samples import codes


def run(before=(500, 500), removed=(80, 220), after=(600, 400), m=0, **options):
    counts = {
        f"{sex}_{when}": count
        for when, pair in (("before", before), ("removed", removed), ("after", after))
        for sex, count in zip(("females", "males"), pair, strict=True)
    }
    return ANALYSIS.run(Dataset(), RemovalOptions(**counts, m=m, **options))


def test_the_worked_example_from_either_sex():
    assert run().stock.value == pytest.approx(1000)
    assert run().taken == pytest.approx(0.3)
    assert run(removed=(220, 80), after=(400, 600)).stock.ci == pytest.approx(run().stock.ci)


def test_natural_deaths_raise_the_stock_as_if_the_catch_fell_at_mid_period():
    assert run(m=0.8, months_between=6).stock.value == pytest.approx(1000 * math.exp(0.2))


def test_the_interval_covers_the_true_stock():
    rng = np.random.default_rng(1)
    males = rng.binomial(400, [0.5, 2000 / 6500], (400, 2))
    found = [run((400 - a, a), (500, 3000), (400 - b, b)).stock for a, b in males]
    assert 0.92 < np.mean([each.ci[0] < 10_000 < each.ci[1] for each in found]) < 0.98


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        ({"before": (50, 50), "after": (60, 40)}, "no_change"),
        ({"after": (500, 500)}, "no_change"),
        ({"before": (0, 3), "after": (0, 3)}, "no_change"),
        ({"after": (400, 600)}, "change_unexplained"),
        ({"removed": (165, 135)}, "change_unexplained"),
        ({"removed": (0, 0)}, "no_counts"),
        ({"after": (None, 400)}, "no_counts"),
    ],
)
def test_counts_that_give_no_stock_say_why(counts, code):
    result = run(**counts)
    assert (result.as_json()["stock"], codes(result)) == (None, {code})
