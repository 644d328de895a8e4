import numpy as np
import pytest

from core.dataset import Dataset, table
from core.samples.blanks import with_blanks_estimated
from core.sex_ratio.published import age_distributions
from core.sex_ratio.spawners import ANALYSIS as SPAWNERS

TRUE = np.outer([1.0, 3.0, 0.5], [160, 80, 40, 20])


def with_blanks(*cells):
    counts = TRUE.copy()
    counts[tuple(zip(*cells, strict=True))] = np.nan
    return counts


def test_blanks_are_estimated_from_the_other_samples():
    assert with_blanks_estimated(with_blanks((0, 1), (1, 0), (2, 3))) == pytest.approx(TRUE, rel=1e-4)


def test_an_age_or_a_sample_that_is_never_known_gets_zeros():
    counts = with_blanks((0, 3), (1, 3), (2, 3), (2, 0), (2, 1), (2, 2), (0, 1))
    assert with_blanks_estimated(counts) == pytest.approx(np.pad(TRUE[:2, :3], ((0, 1), (0, 1))), rel=1e-4)


def test_a_blank_does_not_shift_the_age_distribution_of_a_sex():
    counts = np.stack([with_blanks((0, 0)), TRUE], axis=-1)
    assert age_distributions(counts)[0, 1:, 0] == pytest.approx(TRUE[0, 1:] / 300, rel=1e-4)


def test_a_blank_does_not_make_the_spawners_older():
    years, ages = np.meshgrid([2019, 2020, 2021], [1, 2, 3, 4], indexing="ij")
    fish = table("fish", year=years.ravel(), age=ages.ravel(), count=with_blanks((0, 0)).ravel())
    result = SPAWNERS.run(Dataset(fish=fish), SPAWNERS.options(d=0.3))
    assert [year.mean_age for year in result.years] == pytest.approx([520 / 300] * 3, rel=1e-4)
