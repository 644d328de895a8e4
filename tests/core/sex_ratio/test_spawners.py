import math

import pytest

from core.dataset import Dataset, table
from core.messages import MissingData
from core.sex_ratio.extra_mortality import lake_d
from core.sex_ratio.spawners import SpawnerOptions, spawner_ratio
from tests.core.mortality.samples import by_age, codes, from_cells, joined, simulated


def run(data, **options):
    return spawner_ratio(data, SpawnerOptions(**options))


def test_by_hand():
    young_of_the_year = Dataset(fish=table("fish", year=[2001], age=[0], count=[500]))
    (year,) = run(joined(from_cells([[60, 30, 10]]), young_of_the_year), d=math.log(2)).years
    females = 60 / 2 + 30 * 2 / 3 + 10 * 4 / 5
    assert (year.mean_age, year.females_per_male) == pytest.approx((1.5, females / (100 - females)))


def test_an_aged_stock_is_flagged_with_the_published_d_and_the_harm_is_called_a_hypothesis():
    data = from_cells([[100, 0, 0, 0, 0], [0, 0, 0, 0, 100]])
    result = run(data)
    assert [year.females_per_male for year in result.years] == pytest.approx([1.00, 4.39], abs=0.005)
    assert [year.flagged for year in result.years] == [False, True]
    assert {"published_d", "allee_hypothesis"} <= codes(result)
    assert not any(year.flagged for year in run(data, limit=5).years)


def test_each_lake_uses_its_own_d():
    sexed, unsexed = simulated(1, "A", d=0.6, fish=3000), from_cells([[60, 30, 10]], lake="B")
    result = run(joined(sexed, unsexed))
    assert (result.d["A"], result.d["B"].value) == (lake_d(sexed), 0.37)
    for year in result.years[:-1]:
        assert year.ci[0] < year.females_per_male < year.ci[1]
        assert year.females_per_male == pytest.approx(year.observed, rel=0.15)


def test_years_are_needed():
    with pytest.raises(MissingData, match="date or a year"):
        run(by_age([50, 20]))


def test_ages_of_one_sex_are_warned_of():
    assert "one_sex" in codes(run(from_cells([[60, 30, 10]], sex="female")))
    assert "one_sex" not in codes(run(simulated()))
