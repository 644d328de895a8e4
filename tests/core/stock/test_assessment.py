import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.lakes.population import Lake
from benchmarks.lakes.records import records
from benchmarks.stock import rms, score
from core.analysis import result_json
from core.dataset import Dataset, Selection, table
from core.messages import InputError, MissingData
from core.options import Span
from core.stock.assessment import ANALYSIS
from core.stock.estimates import Logs
from core.stock.hindcast import hindcast
from core.stock.options import StockOptions
from tests.core.stock.offices import codes, counted, series, yearly_logbook

CLASSES = [3, 2, 4, 3, 6, 1, 5, 2, 8, 3, 1, 4, 6, 2, 1, 0.5]
INDEX = [4.0, 6, 9, 3, 5, 7, 2, 4]


def assess(data, **options):
    result = ANALYSIS.run(data, StockOptions(**options))
    json.dumps(result_json(result), allow_nan=False)
    return result


def spawners(result):
    return np.array([year.spawners.value if year.spawners else np.nan for year in result.years])


def test_an_exact_lake_gives_back_its_spawners_year_classes_and_mortality():
    data, truth = counted(CLASSES, z=1.3)
    found = assess(data, beta_low=1, beta_high=1)
    assert found.method == "catch_at_age"
    assert spawners(found) == pytest.approx(truth / truth.mean(), rel=0.15)
    assert np.corrcoef([year.year_class.value for year in found.years], CLASSES[4:])[0, 1] > 0.98
    assert found.mortality.usual == pytest.approx(1.3, abs=0.12)
    assert found.forecast.spawners.value < 0.5  # two weak classes are coming


def test_two_age_groups_make_a_catch_survey_analysis_and_give_no_z():
    data, truth = counted(CLASSES, z=1.3)
    lumped = data.fish.assign(age=np.minimum(data.fish["age"], 1), plus_group=data.fish["age"] >= 1)
    found = assess(replace(data, fish=lumped))
    assert (found.method, found.mortality) == ("catch_survey", None)
    assert np.corrcoef(spawners(found), truth)[0, 1] > 0.95


@pytest.mark.parametrize(("samples", "most"), [("aged", 0.7), ("measured", 0.85)])
def test_it_beats_the_catch_rate_on_lakes_that_are_not_its_model(samples, most):
    scores = pd.DataFrame([score(Lake.on_file(seed), samples) for seed in range(500, 525)])
    assert rms(scores["present"]) < most * rms(scores["plain_present"])
    assert rms(scores["rate"]) < rms(scores["plain_rate"])
    assert 0.65 < scores[["present_holds", "rate_holds", "next_holds"]].mean(axis=None) < 0.95


@pytest.mark.parametrize(
    "data",
    [
        Dataset(series=series(INDEX)),
        Dataset(series=series(INDEX, "Kaikuluotaus")),
        Dataset(logbook=yearly_logbook(INDEX)),
    ],
    ids=["spawners", "acoustic", "logbook"],
)
def test_a_single_index_stands_for_the_stock(data):
    found = assess(data)
    assert spawners(found) == pytest.approx(np.array(INDEX) / 5)
    assert all(year.spawners.low < year.spawners.value < year.spawners.high for year in found.years)
    assert (found.forecast.year, len(found.hindcast.trials)) == (2009, 5)
    assert (found.forecast.catch_rate is None) == data.logbook.empty


@pytest.mark.parametrize("name", ["recruits", "larvae"])
def test_young_fish_alone_give_the_spawners_a_year_later(name):
    found = assess(Dataset(series=series([5, 5, 5, 5, 0.5, 0.5], name)))
    assert np.isnan(spawners(found)[0])
    assert spawners(found)[4] > 1 > spawners(found)[5] > found.forecast.spawners.value
    assert "young_only" in codes(found.caveats)


def test_a_series_that_may_be_anything_is_used_only_when_chosen():
    data = Dataset(
        series=table("series", pd.concat([series(INDEX, "temperature"), series(INDEX[::-1], "mine")]))
    )
    assert (assess(data).method, "series_not_used" in codes(assess(data).caveats)) == (None, True)
    assert spawners(assess(data, survey="Mine"))[1] == pytest.approx(2 / 5)
    with pytest.raises(InputError, match="temperature"):
        assess(data, survey="other")


def test_a_lone_series_of_unknown_meaning_is_a_last_resort_and_is_named():
    lone = Dataset(series=series(INDEX, "N1"))
    assert "only_series" in codes(assess(lone).caveats)
    assert spawners(assess(replace(lone, logbook=yearly_logbook(INDEX[::-1]))))[1] == pytest.approx(2 / 5)
    assert assess(Dataset(series=series(INDEX, "Veden lämpötila"))).method is None


def test_the_catch_rate_fills_the_gaps_of_a_survey():
    data = Dataset(
        series=series([*INDEX[:5], np.nan, np.nan, np.nan]), logbook=yearly_logbook(10 * np.array(INDEX))
    )
    assert spawners(assess(data)) == pytest.approx(np.array(INDEX) / 5, rel=0.2)


def test_a_past_trial_is_the_forecast_that_was_made_then():
    data = Dataset(logbook=yearly_logbook(INDEX))
    then = assess(data.select(Selection(years=Span(2001, 2007)))).forecast.catch_rate
    trial = assess(data).hindcast.trials[-1]
    assert (trial.forecast, trial.last_year, trial.observed) == (then, pytest.approx(2), pytest.approx(4))


def test_a_forecast_that_keeps_missing_leans_on_last_year_and_widens():
    observed = np.log(np.linspace(10, 12, 12))
    poor = Logs(np.append(observed, observed[-1]) + np.resize([0.8, -0.8], 13), np.full(13, 0.05))
    good = Logs(np.append(observed, observed[-1]), np.full(13, 0.05))
    assert hindcast(2001, poor, observed).trust < 0.05 < 0.7 < hindcast(2001, good, observed).trust
    assert hindcast(2001, poor, observed).widening > 1 > hindcast(2001, good, observed).widening


def test_a_model_that_cannot_fit_falls_back_on_the_index_and_says_so():
    data, _truth = counted([3] * 16, z=1.3)
    wild = [1, 150, 2, 300, 1, 200, 3, 100, 1, 250, 2, 90]
    found = assess(Dataset(fish=data.fish, series=series(wild)))
    assert (found.method, codes(found.caveats)[0]) == ("index", "not_converged")
    assert spawners(found) == pytest.approx(np.array(wild) / np.mean(wild))


def test_the_model_carries_the_stock_over_gaps_and_a_change_of_gear():
    data, truth = counted(CLASSES, z=1.3)
    late = data.logbook["year"] > 2006
    book = data.logbook.assign(gear=np.where(late, "trawl", "seine"), effort=np.where(late, 20, 100))
    found = assess(Dataset(fish=data.fish[data.fish["year"] != 2004], logbook=table("logbook", book.drop(8))))
    assert np.corrcoef(spawners(found), truth)[0, 1] > 0.85
    assert [source.missing for source in found.sources] == [(2009,), (2004,)]


def test_zero_catches_are_a_very_small_stock():
    found = assess(Dataset(logbook=yearly_logbook([5, 6, 4, 0])))
    assert spawners(found)[-1] < 0.05
    assert "zero_catch" in codes(found.caveats)


@pytest.mark.parametrize(
    ("data", "missing"),
    [
        (Dataset(logbook=yearly_logbook([5, 6])), "needs_index_years"),
        (Dataset(logbook=yearly_logbook([0, 0, 0])), "no_catch"),
        (Dataset(fish=counted(CLASSES, 1.3)[0].fish), "needs_index"),
        (Dataset(fish=table("fish", age=[1, 2, 3], count=[90, 30, 10])), "needs_years"),
    ],
)
def test_thin_data_name_what_is_missing(data, missing):
    found = assess(data)
    assert (found.method, found.years, found.caveats[0].code) == (None, (), missing)
    assert (found.mortality is None) == data.fish.empty


def test_tonnes_come_from_a_survey_in_a_stated_unit():
    data = Dataset(series=series(INDEX, "acoustic"))
    assert assess(data).tonnes is None
    assert assess(data, survey_unit="kg/ha", area_km2=20).tonnes.mean.value == pytest.approx(5 * 2000 / 1000)
    assert "no_survey_tonnes" in codes(assess(data, survey_unit="kg/ha").caveats)


def test_depletion_anchors_the_tonnes_of_a_seined_lake():
    lakes = (Lake.on_file(seed) for seed in range(500, 560))
    lake, found = next((each, result) for each in lakes if (result := assess(records(each, "none"))).tonnes)
    whole = assess(records(lake, "none"), logged_share=lake.traits.reported).tonnes
    assert (found.tonnes.basis, found.tonnes.is_whole_lake, whole.is_whole_lake) == ("depletion", False, True)
    truth = np.mean([season.spawners_kg for season in lake.seasons]) / 1000
    assert whole.mean.value == pytest.approx(truth, rel=1.0)
    assert whole.mean.value == pytest.approx(found.tonnes.mean.value / lake.traits.reported)


def test_a_record_that_may_all_be_a_slump_is_named():
    data = counted(CLASSES, z=1.3)[0]
    assert "possible_slump" not in codes(assess(data).caveats)
    assert "possible_slump" in codes(assess(data, area_km2=100, catch_kg=2000).caveats)
    assert "possible_slump" in codes(assess(counted(CLASSES, z=2.6)[0]).caveats)


def test_bad_input_is_refused_with_its_cause():
    with pytest.raises(MissingData):
        assess(Dataset())
    with pytest.raises(InputError, match="one lake"):
        assess(Dataset(logbook=yearly_logbook([1, 2], lake=["A", "B"])))
    with pytest.raises(InputError, match="low to high"):
        StockOptions(m_low=1.5)


def test_a_few_aged_fish_among_the_measured_do_not_stand_for_their_year():
    data = records(Lake.on_file(500))
    is_picked = data.fish.groupby("year")["length"].rank(method="first") <= 22
    found = assess(replace(data, fish=data.fish.assign(age=data.fish["age"].where(is_picked))))
    assert (found.method, found.sources[1].kind) == ("catch_survey", "lengths")
