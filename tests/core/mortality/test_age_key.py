import numpy as np
import pandas as pd
import pytest

from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import MissingData
from core.mortality.age_key import ANALYSIS, AgeKeyOptions
from core.mortality.total import MortalityOptions, lake_z
from core.options import Span
from tests.core.mortality.samples import codes, measured_fish, reference_cases

NAN = np.nan


def run(fish, **options):
    return ANALYSIS.run(Dataset(fish=fish), AgeKeyOptions(**options))


def shares(result):
    return [row.share for row in result.ages]


def test_snapper_matches_quinn_and_deriso(shared):
    (case,) = reference_cases(shared, "age_length_key")
    snapper = pd.read_csv(shared / "data" / case["file"])
    result = run(table("fish", age=snapper["age"], length=10 * snapper["len"]))
    assert shares(result) == pytest.approx(case["expected"]["prop"], rel=1e-8)
    assert [row.se for row in result.ages] == pytest.approx(case["expected"]["prop_se"], rel=1e-8)
    assert [row.mean_length / 10 for row in result.ages] == pytest.approx(
        case["expected"]["mean_length"], rel=1e-8
    )


def test_by_hand_with_an_unassigned_class():
    fish = table(
        "fish",
        length=[101, 105, 109, 111, 115, 150],
        age=[1, 2, NAN, 2, NAN, NAN],
        count=[3, 1, 76, 2, 18, 5],
    )
    result = run(fish)
    assert shares(result) == pytest.approx([0.6, 0.4])
    variance = 0.8**2 * 0.75 * 0.25 / 3 + (0.8 * 0.15**2 + 0.2 * 0.6**2) / 100
    assert result.ages[0].se == pytest.approx(np.sqrt(variance))
    assert result.ages[1].mean_length == pytest.approx(108)
    assert result_json(result)["unassigned_classes"] == [{"length": 150, "n": 5}]
    assert "unassigned" in codes(result)


@pytest.mark.parametrize(
    "column", [{"year": [2001, 2001, 2002, 2002]}, {"sex": ["male"] * 2 + ["female"] * 2}]
)
def test_years_and_sexes_have_their_own_keys_where_numbers_allow(column):
    def fish(aged):
        return table(
            "fish",
            length=[100.0] * 4,
            age=[1, NAN, 2, NAN],
            count=[aged, 300 - aged, aged, 100 - aged],
            **column,
        )

    assert shares(run(fish(30))) == pytest.approx([0.75, 0.25])
    assert shares(run(fish(10))) == pytest.approx([0.5, 0.5])
    assert shares(run(fish(30), unit="none")) == pytest.approx([0.5, 0.5])


def test_a_year_without_aged_fish_borrows_the_lakes_key_and_says_so():
    fish = table("fish", year=[2001, 2002], length=[100.0, 100.0], age=[1, NAN], count=[40, 60])
    assert "key_borrowed" in codes(run(fish))


def test_a_key_needs_lengths():
    with pytest.raises(MissingData, match="length"):
        run(table("fish", age=[1.0, 2.0]))


def test_the_key_mends_the_z_of_fish_chosen_by_length():
    data = Dataset(fish=measured_fish(np.random.default_rng(1))[0])
    plain, keyed = (lake_z(data, MortalityOptions(ages=Span(1, 15), key_width=w)) for w in (None, 10))
    assert "aged_by_length" in codes(plain) - codes(keyed)
    assert plain.estimate.excludes(0.8)
    assert keyed.estimate.value == pytest.approx(0.8, abs=0.06)


def test_fish_aged_at_random_bring_no_warning():
    fish, age = measured_fish(np.random.default_rng(1))
    at_random = fish.assign(age=np.where(np.arange(age.size) < 300, age, NAN))
    assert "aged_by_length" not in codes(lake_z(Dataset(fish=at_random)))


def test_measuring_more_fish_does_not_narrow_the_interval():
    def se(n):
        fish = measured_fish(np.random.default_rng(1), n)[0]
        return lake_z(Dataset(fish=fish), MortalityOptions(key_width=10)).estimate.se

    assert se(30_000) > 0.7 * se(1000)


def test_intervals_through_a_key_cover_the_truth():
    rng, options = np.random.default_rng(3), MortalityOptions(key_width=10)
    fits = [lake_z(Dataset(fish=measured_fish(rng)[0]), options).estimate for _ in range(20)]
    assert sum(fit.excludes(0.8) for fit in fits) <= 2
