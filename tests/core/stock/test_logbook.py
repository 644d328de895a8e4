import numpy as np
import pandas as pd
import pytest

from core.dataset import Dataset, table
from core.stock.options import StockOptions
from core.stock.record import read_record
from tests.core.stock.offices import codes, monthly_logbook, yearly_logbook

RATES = [50, 80, 40, 60, 70, 45, 55, 65]
SUMMER = {6: 0.5, 7: 0.8, 8: 1.0, 9: 1.2, 10: 1.5}


def read(*frames):
    return read_record(
        Dataset(logbook=table("logbook", pd.concat(frames, ignore_index=True))), StockOptions()
    )


@pytest.mark.parametrize("months", [SUMMER, {1: 1.2, 2: 1.1, 3: 0.9, 4: 0.8}], ids=["trawl", "winter seine"])
def test_any_months_give_catch_over_effort(months):
    record = read(monthly_logbook(RATES, months))
    assert record.rate == pytest.approx(RATES)
    assert record.caveats == ()


def test_a_season_fished_only_in_its_poor_months_is_not_a_poor_season():
    rows = monthly_logbook(RATES, SUMMER)
    assert read(rows[(rows["year"] < 2008) | (rows["month"] < 8)]).rate[-1] == pytest.approx(65, rel=0.08)


def test_hauls_without_a_catch_count_as_effort():
    assert read(yearly_logbook(RATES), yearly_logbook([0] * 8)).rate == pytest.approx(np.array(RATES) / 2)


@pytest.mark.parametrize("column", ["catch", "effort"])
@pytest.mark.parametrize(
    "rows", [monthly_logbook(RATES, SUMMER), yearly_logbook(RATES)], ids=["monthly", "yearly"]
)
def test_one_absurd_row_is_left_out_and_named(rows, column):
    rows = rows.copy()
    rows.loc[len(rows) - 2, column] *= 100
    record = read(rows)
    assert codes(record.caveats) == ["absurd_row"]
    assert np.nanmax(np.abs(np.log(record.rate / RATES))) < 0.05


def test_a_collapse_and_a_boom_are_not_absurd():
    record = read(monthly_logbook([50, 60, 400, 55, 45, 2], SUMMER))
    assert (record.caveats, record.rate[-1]) == ((), pytest.approx(2))


def test_gears_that_overlap_are_scaled_to_todays():
    old, new = (
        yearly_logbook(RATES[:5], gear="seine"),
        yearly_logbook(3 * np.array(RATES[3:]), first=2004, gear="trawl"),
    )
    record = read(old, new)
    assert (record.logbook.gear, codes(record.caveats)) == ("trawl", ["gears_linked"])
    assert record.current_rate == pytest.approx(3 * np.array(RATES))


def test_gears_that_never_overlap_are_not_compared():
    record = read(
        yearly_logbook(RATES[:4], gear="seine"), yearly_logbook(RATES[4:], first=2005, gear="trawl")
    )
    assert codes(record.caveats) == ["gear_changed"]
    assert np.isnan(record.current_rate).tolist() == [True] * 4 + [False] * 4


@pytest.mark.parametrize(("column", "factor"), [("effort", 60), ("effort", 1 / 8), ("catch", 1000)])
def test_a_change_of_unit_is_noticed(column, factor):
    rows = monthly_logbook(RATES, SUMMER)
    rows.loc[rows["year"] > 2004, column] *= factor
    record = read(rows)
    assert codes(record.caveats) == ["unit_changed"]
    assert np.isfinite(record.current_rate).sum() == 4


def test_a_deep_cut_and_the_recovery_are_no_change_of_unit():
    assert read(monthly_logbook([60, 50, 15, 14, 13, 50, 60], SUMMER, [10] * 5 + [2, 2])).caveats == ()


def test_a_closed_season_has_no_rate_and_a_missing_one_no_effort():
    record = read(
        yearly_logbook(RATES[:3]), yearly_logbook([0], 0.0, 2004), yearly_logbook(RATES[:2], first=2006)
    )
    assert record.logbook.effort[3:5].tolist() == [0, pytest.approx(np.nan, nan_ok=True)]
    assert np.isnan(record.rate[3:5]).all()


def test_a_mistyped_year_does_not_become_the_present():
    record = read(yearly_logbook(RATES), yearly_logbook([50], first=2208))
    assert (record.years[-1], codes(record.caveats)) == (2008, ["years_apart"])


def test_a_stated_change_of_unit_is_not_compared_across():
    hours, hauls = (
        yearly_logbook(RATES[:4], effort_unit="hour"),
        yearly_logbook(RATES[4:], first=2005, effort_unit="haul"),
    )
    record = read(hours, hauls)
    assert (codes(record.caveats), record.logbook.effort_unit) == (["unit_changed"], "haul")


@pytest.mark.parametrize("column", ["catch", "effort"])
@pytest.mark.parametrize("rate", [12, 55, 110])
@pytest.mark.parametrize("months", [SUMMER, None], ids=["monthly", "yearly"])
def test_a_digit_too_many_is_named(months, rate, column):
    rows = (monthly_logbook([*RATES, rate], months) if months else yearly_logbook([*RATES, rate])).copy()
    rows.loc[len(rows) - 1, column] *= 10
    is_like_a_good_year = (months, rate, column) == (None, 12, "catch")
    assert bool({"absurd_row", "doubtful_row"} & {*codes(read(rows).caveats)}) != is_like_a_good_year


def test_two_new_seasons_after_a_long_gap_are_the_present():
    record = read(yearly_logbook(RATES, first=1981), yearly_logbook([50, 20], first=2024))
    assert (record.years.tolist(), codes(record.caveats)) == ([2024, 2025], ["years_apart"])
