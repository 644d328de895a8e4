from dataclasses import replace

import numpy as np
import pytest

from core.dataset import Dataset, table
from core.messages import MissingData
from core.samples.indices import IndexOptions, indices, with_logbook_series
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
