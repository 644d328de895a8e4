from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.dataset import Dataset, table
from core.messages import MissingData
from core.project_file import load_project
from core.samples.indices import IndexOptions, indices, with_logbook_series
from core.samples.length_options import LengthAgeOptions
from core.samples.logbook_series import with_logbook_indices
from tests.core.mortality.samples import codes

LOGBOOK = table(
    "logbook",
    year=[2001, 2001, 2001, 2001, 2002, 2002],
    month=[7, 10, 2, 8, 9, 9],
    gear=["seine", "seine", "seine", "trawl", "seine", "seine"],
    effort=[1, 9, 5, 1, 4, np.nan],
    catch=[100, 100, 500, 999, 40, 7],
)
FISH = table(
    "fish",
    year=[2001, 2001, 2002, 2002, 2002],
    age=[0, 1, 0, 1, 2],
    count=[50, 25, 20, 10, 5],
    weight=[5, 30, 5, 20, 40],
)
DATA = Dataset(logbook=LOGBOOK, fish=FISH)


def lake(data=DATA, **options):
    return indices(data, IndexOptions(**options)).lakes[0]


def series(data, name):
    rows = data.series[data.series["name"] == name]
    return dict(zip(rows["year"], rows["value"], strict=True))


def test_cpue_is_total_catch_over_total_effort_of_one_gear():
    assert lake().cpue == pytest.approx([20, 10])
    assert lake(gear="Trawl").cpue == pytest.approx([999])
    assert {"one_gear", "incomplete_rows"} <= codes(indices(DATA, IndexOptions()))


def test_the_months_may_run_over_the_new_year():
    assert lake(first_month=11, last_month=4).cpue == pytest.approx([100])


def test_samples_split_the_catch_and_the_stock_carries_its_lag():
    data = with_logbook_series(DATA)
    assert series(data, "stock") == pytest.approx({2001: 15, 2002: 8})
    assert series(data, "recruits") == pytest.approx({2001: 1000, 2002: 400})
    assert set(data.series["lag"][data.series["name"] == "stock"]) == {1}


def test_where_the_gear_misses_the_young_age_one_stands_for_the_year_before():
    data = with_logbook_series(replace(DATA, fish=FISH[FISH["age"] > 0]))
    assert series(data, "recruits") == pytest.approx({2000: 20_000 / 30, 2001: 250})


def test_a_missing_weight_comes_from_the_length_or_else_the_age():
    lengths = FISH.assign(length=50 * FISH["weight"] ** (1 / 3), weight=[5, np.nan, 5, 20, 40])
    assert lake(replace(DATA, fish=lengths)).stock == pytest.approx([15, 8])
    assert lake(replace(DATA, fish=lengths.assign(length=np.nan))).stock[0] == pytest.approx(20 * 500 / 750)


def test_samples_of_other_months_are_used_only_as_a_last_resort():
    data = replace(DATA, fish=FISH.assign(month=[6.0, 6, 6, 9, 9]))
    assert lake(data).stock == pytest.approx([15, 10])
    assert "other_samples" in codes(indices(data, IndexOptions()))


def test_a_lakes_own_series_is_kept():
    own = table("series", name=["recruits"], year=[2001], value=[7.0])
    data = with_logbook_series(replace(DATA, series=own))
    assert (series(data, "recruits"), len(series(data, "stock"))) == ({2001: 7}, 2)


def test_without_samples_the_whole_cpue_is_the_series():
    data = Dataset(logbook=LOGBOOK)
    assert series(with_logbook_series(data), "cpue") == {2001: 20, 2002: 10}
    assert "no_split" in codes(indices(data, IndexOptions()))


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (Dataset(fish=FISH), IndexOptions(), "needs a logbook"),
        (DATA, IndexOptions(gear="net"), "seine, trawl"),
        (DATA, IndexOptions(first_month=5, last_month=5), "other months"),
    ],
)
def test_missing_logbook_rows_are_explained_and_add_no_series(data, options, cause):
    with pytest.raises(MissingData, match=cause):
        indices(data, options)
    assert with_logbook_series(data, options) is data


def test_a_split_by_samples_of_one_sex_is_warned_of():
    females = replace(DATA, fish=table("fish", FISH, sex="female"))
    assert "one_sex" in codes(indices(females, IndexOptions())) - codes(indices(DATA, IndexOptions()))


WINTER = table(
    "logbook",
    year=[2001] * 5 + [2002] * 2,
    month=[10, 1, 2, 3, 4, 2, 3],
    effort=[1, 2, 2, 2, 4, 1, 1],
    catch=[999, 100, 0, 60, 40, 30, 0],
)


def test_winter_seining_needs_no_options_and_an_empty_haul_counts_as_effort():
    result = indices(Dataset(logbook=WINTER), IndexOptions())
    assert result.lakes[0].cpue == pytest.approx([20, 15])
    assert "months_chosen" in codes(result)


def test_each_lake_gets_its_own_months_unless_they_are_given():
    both = pd.concat([LOGBOOK.assign(lake="Summer"), WINTER.assign(lake="Winter")], ignore_index=True)
    data = Dataset(logbook=table("logbook", both))
    assert [each.months for each in indices(data, IndexOptions()).lakes] == [(7, 10), (11, 4)]
    assert indices(data, IndexOptions(first_month=8)).lakes[0].months == (8, 10)


def measured(year, young, older):
    spread = np.linspace(0.93, 1.07, 10)
    lengths, counts = np.r_[90 * spread, 150 * spread], np.repeat([young / 10, older / 10], 10)
    return pd.DataFrame({"year": year, "length": lengths, "count": counts})


def test_years_without_ages_are_split_by_length_as_the_ages_would():
    fish = pd.concat([measured(2001, 100, 50), measured(2002, 30, 90)], ignore_index=True)
    fish = fish.assign(weight=1e-5 * fish["length"] ** 3, age=(fish["length"] > 120).astype(float))
    aged = lake(replace(DATA, fish=table("fish", fish)))
    partly = replace(DATA, fish=table("fish", fish.assign(age=fish["age"].where(fish["year"] == 2001))))
    found = lake(partly)
    assert (*found.stock, *found.young) == pytest.approx((*aged.stock, *aged.young), rel=1e-3)
    assert (aged.years_from_lengths, found.years_from_lengths) == ((), (2002,))
    assert np.isnan(lake(partly, recruit_age="1").young[1])


def test_a_split_by_length_is_marked_in_the_cycle_test_and_follows_the_dividing_length():
    data = replace(DATA, fish=table("fish", pd.concat([measured(2001, 100, 50), measured(2002, 30, 90)])))
    assert {"from_lengths", "usual_weights"} <= codes(indices(data, IndexOptions()))
    assert "from_lengths" in {each.code for each in with_logbook_indices(data, IndexOptions())[1]}
    assert lake(data, lengths=LengthAgeOptions(dividing_lengths="2002:50")).stock[1] == pytest.approx(10)


def test_a_few_aged_fish_do_not_stand_for_a_year_of_measured_ones():
    fish = pd.concat([measured(2001, 100, 50), measured(2002, 30, 90)], ignore_index=True)
    smallest_aged = fish.assign(age=np.where(fish.index == 0, 0, np.nan))
    without, with_ten = (lake(replace(DATA, fish=table("fish", each))) for each in (fish, smallest_aged))
    assert with_ten.stock == pytest.approx(without.stock, rel=1e-3)


def test_a_project_of_format_1_keeps_july_to_october():
    saved = load_project(Path(__file__).parents[1] / "projects" / "format-1.vendace").options("indices")
    assert indices(Dataset(logbook=WINTER), saved).lakes[0].cpue == pytest.approx([999])
