import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core.dataset import Dataset, table
from core.growth.across_lakes import ANALYSIS, AcrossLakesOptions
from core.growth.life_options import LifeTableOptions
from core.growth.rank_correlation import spearman
from core.messages import MissingData


@pytest.fixture(scope="module")
def district(stock):
    lakes = [
        stock(linf=140 + 20 * n, survival=0.25 + 0.1 * n, years=[2000], each=3000, lake=f"L{n}")
        for n in range(5)
    ]
    unaged = table("fish", lake="Unaged", length=[100.0])
    return Dataset(fish=table("fish", pd.concat([*lakes, unaged], ignore_index=True)))


def test_survival_that_rises_with_size_is_found_and_a_lake_that_fails_is_named(district):
    result = ANALYSIS.run(district)
    assert (result.with_length.r, result.with_length.p, result.with_length.lakes) == pytest.approx(
        (1, 2 / 120, 5)
    )
    assert any("Unaged" in caveat.text for caveat in result.caveats)


def test_one_lakes_typed_values_do_not_spread_to_the_others(district):
    result = ANALYSIS.run(district, AcrossLakesOptions(life_table=LifeTableOptions(survival=0.9)))
    assert result.lakes["L0"].survival.value == pytest.approx(0.25, abs=0.05)
    assert "treated_alike" in {caveat.code for caveat in result.caveats}


def test_too_few_lakes(district):
    assert ANALYSIS.run(district.of_lake("L1")).with_length is None
    with pytest.raises(MissingData):
        ANALYSIS.run(district.of_lake("Unaged"))


def test_spearman_agrees_with_scipy():
    rng = np.random.default_rng(3)
    x = rng.integers(12, size=22).astype(float)
    y = x + rng.normal(0, 8, 22)
    found, expected = spearman(x, y, seed=1), stats.spearmanr(x, y)
    assert found.r == pytest.approx(expected.statistic)
    assert found.p == pytest.approx(expected.pvalue, abs=0.01)


def test_spearman_leaves_out_unknown_pairs_and_needs_variation():
    assert spearman([1, 2, 3, 4, 5], [4, 3, np.nan, 2, 1], seed=1).p == pytest.approx(2 / 24)
    assert spearman([1, 2, 3, 4], [1, 1, 1, 1], seed=1) is None
