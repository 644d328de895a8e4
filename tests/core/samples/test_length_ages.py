import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.length_samples import length_lake
from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import InputError, MissingData
from core.samples.length_ages import ANALYSIS
from core.samples.length_options import LengthAgeOptions
from core.samples.length_split import split_by_length
from core.tables.importing import import_files
from tests.core.mortality.samples import codes


def sample(year, *groups, cv=0.06, seed=0, **columns):
    """Each group is a mean length and a number of fish."""
    rng = np.random.default_rng([seed, year])
    lengths = np.concatenate([rng.normal(mean, cv * mean, fish) for mean, fish in groups])
    return pd.DataFrame({"year": year, "length": lengths.round(), **columns})


def usual_years(young=95, older=145):
    return [sample(2000 + i, (young, 60 + 20 * i), (older, 140 - 20 * i)) for i in range(5)]


def fish_of(*samples, **columns):
    return table("fish", pd.concat(samples, ignore_index=True), **columns)


def run(*samples, **options):
    return ANALYSIS.run(Dataset(fish=fish_of(*samples)), LengthAgeOptions(**options))


def by_year(result):
    return {year["year"]: year for year in result_json(result)["years"]}


def test_groups_that_stand_apart_are_counted_and_get_wilsons_interval():
    year = by_year(run(sample(2020, (90, 81), (150, 182), cv=0.04)))[2020]
    assert year["young_share"] == pytest.approx(81 / 263, abs=1e-4)
    assert year["ci"] == pytest.approx((0.2553, 0.3662), abs=1e-3)  # Newcombe (1998), 81 of 263
    assert 100 < year["dividing_length"] < 135
    assert (year["young_length"], year["older_length"]) == pytest.approx((90, 150), abs=1.5)


def test_overlapping_groups_widen_the_interval():
    apart, close = (run(*usual_years(young=young)).split for young in (90, 116))
    assert close.young_share == pytest.approx([0.3, 0.4, 0.5, 0.6, 0.7], abs=0.04)
    assert (close.se > 1.03 * apart.se).all()


def test_the_shares_hold_in_hard_lakes_that_are_not_the_model():
    errors = []
    for seed in range(500, 512):
        fish = length_lake(seed, years=8).fish
        truth = (fish["age"] == 0).groupby(fish["year"]).mean()
        errors += list(split_by_length(fish.assign(age=np.nan)).young_share - truth)
    assert np.mean(np.abs(errors) < 0.05) > 0.9


@pytest.mark.parametrize(("length", "share"), [(98, 1.0), (141, 0.0)])
def test_the_other_years_tell_which_group_a_lone_one_is(length, share):
    assert by_year(run(*usual_years(), sample(2010, (length, 200))))[2010]["young_share"] == pytest.approx(
        share, abs=0.02
    )


def test_the_same_length_is_young_in_one_lake_and_older_in_another():
    lone = sample(2010, (115, 200))
    shares = [run(*usual_years(*sizes), lone).split.young_share[-1] for sizes in ((118, 175), (76, 113))]
    assert shares == pytest.approx([1, 0], abs=0.02)


@pytest.mark.parametrize("length", [113, 118, 123])
def test_a_lone_group_midway_between_the_usual_ones_is_withheld(length):
    result = run(*usual_years(), sample(2010, (length, 200)))
    assert result.split.withheld == (None,) * 5 + ("one_group",)


@pytest.mark.parametrize("length", [80, 120, 150, 190])
@pytest.mark.parametrize("years", [1, 8])
def test_a_lake_with_one_length_group_is_withheld(length, years):
    result = run(*(sample(2000 + year, (length, 300), cv=0.08) for year in range(years)))
    assert {(year["young_share"], year["ci"]) for year in by_year(result).values()} == {(None, None)}
    assert codes(result) == {"one_group"}


@pytest.mark.parametrize(("age", "share"), [(0, 1.0), (1, 0.0)])
def test_a_few_aged_fish_name_a_lone_group(age, share):
    first = sample(2000, (120, 300))
    first["age"] = np.where(first.index < 10, age, np.nan)
    assert run(first, sample(2001, (121, 300))).split.young_share == pytest.approx([share] * 2, abs=0.03)


def test_a_gear_that_misses_the_young_gives_none():
    result = run(*(sample(2000 + year, (160, 200), (188, 100), cv=0.035) for year in range(6)))
    assert result.split.young_share == pytest.approx([0] * 6, abs=0.01)
    assert result.split.yearling_share == pytest.approx([2 / 3] * 6, abs=0.04)
    assert codes(result) == {"no_young"}


def test_small_fish_that_could_be_yearlings_are_doubted_until_some_are_aged():
    years = [sample(2000 + year, (140, 200), (173, 100), cv=0.04) for year in range(6)]
    assert "doubtful_young" in codes(run(*years))
    for age, share in ((0, 2 / 3), (1, 0)):
        result = run(years[0].assign(age=np.where(years[0].index < 10, age, np.nan)), *years[1:])
        assert result.split.young_share == pytest.approx([share] * 6, abs=0.04)
        assert "doubtful_young" not in codes(result)


def test_a_third_group_is_given_only_where_it_stands_apart():
    result = run(
        sample(2000, (90, 100), (135, 100), (165, 100), cv=0.035),
        sample(2001, (90, 100), (135, 200), cv=0.035),
    )
    assert [year["yearling_share"] for year in by_year(result).values()] == [
        pytest.approx(1 / 3, abs=0.02),
        None,
    ]


def test_young_of_july_and_of_october_are_one_group():
    years = [
        sample(year, (young, 50), (older, 50), month=month)
        for year in (2000, 2001, 2002)
        for month, young, older in ((7, 62, 112), (10, 100, 135))
    ]
    assert run(*years).split.young_share == pytest.approx([0.5] * 3, abs=0.02)


@pytest.mark.parametrize("width", [5, 10])
def test_classes_with_counts_give_the_shares_of_single_fish(width):
    single = pd.concat(usual_years())
    classes = single.assign(length=(single["length"] // width + 0.5) * width).value_counts().reset_index()
    assert run(classes).split.young_share == pytest.approx(run(single).split.young_share, abs=0.01)


def test_percentages_are_split_with_a_warning():
    classes = pd.concat(usual_years()).value_counts().reset_index()
    result = run(classes.assign(count=classes["count"] / 200))
    assert result.split.young_share == pytest.approx([0.3, 0.4, 0.5, 0.6, 0.7], abs=0.01)
    assert "not_counts" in codes(result)


@pytest.mark.parametrize(
    ("lengths", "code"),
    [
        (sample(2010, (95, 6), (145, 6))["length"], "too_few_fish"),
        (sample(2010, (95, 100), (145, 100))["length"] / np.tile([1, 10], 100), "two_units"),
        (sample(2010, (95, 100), (145, 100))["length"] / 10, "two_units"),
        (sample(2010, (95, 100), (145, 100))["length"] * 10, "two_units"),
    ],
)
def test_a_bad_year_is_withheld_with_its_reason_and_the_others_still_show(lengths, code):
    result = run(*usual_years(), pd.DataFrame({"year": 2010, "length": lengths}))
    assert by_year(result)[2010]["young_share"] is None
    assert [(each.code, "2010" in each.text) for each in result.caveats] == [(code, True)]
    assert result.split.young_share[:-1] == pytest.approx([0.3, 0.4, 0.5, 0.6, 0.7], abs=0.01)


def test_a_stray_length_and_a_fish_without_a_year_are_left_out_and_counted():
    result = run(*usual_years(), pd.DataFrame({"year": [2000, np.nan], "length": [14.5, 100]}))
    assert result.split.fish[0] == 200
    assert codes(result) == {"odd_lengths", "undated"}


def test_a_table_without_years_is_one_sample():
    assert by_year(run(sample(2000, (95, 50), (145, 150)).drop(columns="year")))[None][
        "young_share"
    ] == pytest.approx(0.25, abs=0.01)


def test_no_lengths_is_explained():
    with pytest.raises(MissingData, match="measured fish"):
        ANALYSIS.run(Dataset(fish=table("fish", age=[1, 2])))
    assert split_by_length(table("fish")).years.size == 0


def test_a_dividing_length_decides_its_own_lake_and_year_only():
    fish = fish_of(*usual_years(), lake="A; 50%: b")
    options = LengthAgeOptions().with_dividing("A; 50%: b", 2001, 95).with_dividing("Other", 2002, 60)
    fitted, moved = split_by_length(fish), split_by_length(fish, options)
    assert moved.young_share[1] == (fish["length"][fish["year"] == 2001] < 95).mean()
    assert np.delete(moved.young_share, 1) == pytest.approx(np.delete(fitted.young_share, 1))
    assert options.with_dividing("A; 50%: b", 2001, None).dividing_lengths == "Other:2002:60"


def test_a_dividing_length_in_one_year_names_the_lone_group_of_all():
    years = [sample(2000 + year, (120, 300)) for year in range(3)]
    assert run(*years, dividing_lengths="2000:160").split.young_share == pytest.approx([1] * 3, abs=0.02)


@pytest.mark.parametrize("text", ["115", "2020:11", "2020:abc", "2020:115,2021:118"])
def test_a_dividing_length_that_cannot_be_read_is_refused(text):
    with pytest.raises(InputError, match="such as 2021:115"):
        LengthAgeOptions(dividing_lengths=text)


@given(st.lists(st.tuples(st.integers(2000, 2002), st.floats(0.1, 5000), st.integers(0, 500)), min_size=1))
def test_any_lengths_give_shares_inside_their_intervals_or_a_reason(rows):
    data = Dataset(
        fish=table("fish", pd.DataFrame([(2000, 100.0, 1), *rows], columns=["year", "length", "count"]))
    )
    for year in by_year(ANALYSIS.run(data)).values():
        assert year["withheld"] or 0 <= year["ci"][0] <= year["young_share"] <= year["ci"][1] <= 1


def test_the_gill_nets_of_trout_lake_catch_few_young_cisco(shared):
    data = import_files([shared / "data" / "CiscoTL.csv"], {}).dataset
    split = ANALYSIS.run(data).split
    # In every year's histogram the 0+ lie under 115 mm, and a gap parts them from the 1+.
    counted = (data.fish["length"] < 115).groupby(data.fish["year"]).mean().to_numpy()
    assert np.nanmax(np.abs(split.young_share - counted)) < 0.03
    assert split.years[np.isnan(split.young_share)].tolist() == [2000]
