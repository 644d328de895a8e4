import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lakes.population import Lake
from benchmarks.lakes.traits import draw_traits
from benchmarks.season import follow
from core.analysis import result_json
from core.dataset import Dataset, table
from core.options import Span
from core.project import Project, example_project
from core.season.decision import ANALYSIS, SeasonOptions
from core.season.permits import Permits, in_permits
from core.season.rule import STANCES
from core.tables.importing import import_files
from tests.core.stock.offices import codes, counted, monthly_logbook, series, yearly_logbook

STEADY = [50, 55, 45, 52, 48, 51, 47, 52]
SUMMER = dict.fromkeys(range(6, 11), 1.0)


def decide(data, stance="balanced"):
    result = ANALYSIS.run(data, SeasonOptions(stance=stance))
    json.dumps(result_json(result), allow_nan=False)
    return result


def of_logbook(rates, effort=100.0):
    return decide(Dataset(logbook=yearly_logbook(rates, np.broadcast_to(effort, len(rates)))))


def test_a_steady_lake_is_kept_as_it_is():
    found = of_logbook(STEADY)
    assert (found.state, found.pressure, found.action, found.effort_share) == ("good", "unknown", "keep", 1)
    assert (found.reference_years, found.effort, found.year) == ((2006, 2007, 2008), 100, 2009)
    assert found.proposal.catch_kg.low < 5000 < found.proposal.catch_kg.high


@pytest.mark.parametrize("rate", [40, 45, 50, 60, 70])
def test_one_more_ordinary_year_does_not_flip_the_decision(rate):
    assert of_logbook([*STEADY, rate]).action == "keep"


def test_a_collapse_is_cut_at_once_and_the_change_is_told():
    found = of_logbook([*STEADY, 8])
    assert (found.state, found.action) == ("critical", "reduce")
    assert found.effort_share <= 0.3
    assert codes(found.changes) == ["stock_fell", "state_changed", "action_changed"]
    assert "keep_measuring" in codes(found.reasons)


def test_only_a_surveyed_stock_is_closed():
    found = decide(Dataset(series=series([*STEADY, 2]), logbook=yearly_logbook([*STEADY, 20])))
    assert (found.action, found.effort_share, found.proposal.catch_kg.high) == ("close", 0, 0)


def test_a_cut_is_not_made_twice_and_the_way_back_is_slow():
    assert of_logbook([*STEADY, 8, 8], [100] * 9 + [25]).effort == pytest.approx(25)
    back = of_logbook([*STEADY, 8, 30, 60], [100] * 9 + [25, 25])
    assert (back.action, back.effort) == ("increase", pytest.approx(30))


def test_a_season_that_stopped_early_does_not_become_the_reference():
    rows = monthly_logbook([*STEADY, 28], SUMMER)
    found = decide(Dataset(logbook=rows[(rows["year"] < 2009) | (rows["month"] < 9)]))
    assert found.reference_years == (2006, 2007, 2008)


def test_after_a_closed_season_trial_fishing_is_asked_for():
    found = of_logbook([*STEADY, 8, 0], [100] * 9 + [0])
    assert (found.action, found.proposal.ground) == ("sample", "reopening")
    assert 0 < found.effort < 40


@pytest.mark.parametrize(("z", "pressure", "action"), [(0.7, "light", "increase"), (2.4, "heavy", "reduce")])
def test_mortality_sets_the_level_in_a_steady_lake(z, pressure, action):
    found = decide(counted([3, 3.3, 2.8, 3.1] * 4, z)[0])
    assert (found.state, found.pressure, found.action) == ("good", pressure, action)


def test_weak_year_classes_are_acted_on_before_they_spawn():
    usual, failing = (decide(counted([3] * 15 + [last], 1.5)[0]) for last in (3, 0.1))
    assert (usual.action, failing.action) == ("keep", "reduce")
    assert "weak_class" in codes(failing.reasons)


@given(
    st.lists(st.tuples(st.floats(0, 300), st.sampled_from([0, 20, 80, 100, 130])), min_size=1, max_size=15),
)
def test_whatever_the_logbook_fishing_never_jumps_nor_rises_on_poor_catches(rows):
    rates, efforts = np.array(rows).T
    found = of_logbook(rates.round(1), efforts)
    assert 0 <= found.effort_share <= 1.2
    assert found.reasons
    assert (found.action == "increase") == (found.effort_share > 1)
    if found.action == "increase":
        assert found.state in ("good", "fair")
        assert found.signs.index >= 0.8
        assert found.effort <= 1.22 * efforts[-1]


@pytest.mark.parametrize("last", [50, 30, 20, 8])
def test_a_bolder_stance_allows_no_less(last):
    proposals = list(of_logbook([*STEADY, last]).proposals.values())
    assert sorted(proposals, key=lambda each: (each.effort_share, -each.closing_rate)) == proposals


def test_thin_data_ask_for_more_and_say_what_they_can():
    two = of_logbook([60, 20])
    assert (two.state, two.action, two.effort_share, two.proposal.catch_kg) == ("unknown", "sample", 1, None)
    assert codes(two.reasons)[:2] == ["two_rates", "needs_index_years"]
    alone = decide(Dataset(fish=counted([3] * 12, 2.4)[0].fish))
    assert (alone.state, alone.pressure, alone.action) == ("unknown", "heavy", "sample")


def test_an_old_index_is_not_the_present():
    found = decide(Dataset(series=series(STEADY), fish=table("fish", year=[2015], length=[120])))
    assert (found.state, found.proposal.ground) == ("unknown", "old_index")


def test_long_lived_fish_are_not_judged_as_vendace():
    fish = table("fish", year=2008, age=range(1, 16), count=(200 * np.exp(-0.25 * np.arange(15))).round())
    found = decide(Dataset(fish=fish, logbook=yearly_logbook(STEADY)))
    assert (found.pressure, found.action, found.caveats[0].code) == ("unknown", "keep", "long_lived")


def test_the_answer_depends_on_neither_the_seed_nor_the_order_of_rows():
    project = example_project("district").select(lake="Kiirevesi (sim.)")
    first, data = result_json(project.run("season")), project.data("season")
    assert result_json(replace(project, seed=7).run("season")) == first
    shuffled = Dataset(**{kind: frame.sample(frac=1, random_state=1) for kind, frame in data.tables.items()})
    again = result_json(ANALYSIS.run(shuffled, project.options("season")))
    assert all(again[key] == first[key] for key in ("state", "action", "effort_share", "closing_rate"))


def test_following_it_protects_overfished_lakes_without_losing_catch():
    outcomes = []
    for seed in (600, 601, 602):
        lake = Lake(
            replace(draw_traits(seed), f=1.0, m=0.7, hyperstability=0.8, years=10, slump_chance=0.0)
        ).run()
        alone = lake.fork().run(20).seasons[-20:]
        low = np.mean([each.spawners_kg < 0.15 * lake.unfished_kg for each in alone])
        outcomes.append(
            follow(lake, "aged", "balanced")
            | {"alone": sum(each.catch_kg for each in alone), "low_alone": low}
        )
    lakes = pd.DataFrame(outcomes)
    assert lakes["low"].sum() < 0.7 * lakes["low_alone"].sum()
    assert (lakes["catch"] / lakes["alone"]).median() > 1


@pytest.mark.parametrize(
    ("last", "states"),
    [(1987, ("good", "fair")), *((year, ("weak", "critical")) for year in (1991, 1992, 1993))],
)
def test_the_collapse_of_puulavesi_is_seen(shared, last, states):
    project = Project(archive=import_files([shared / "data" / "VendaceLP.csv"], {})).select(
        years=Span(1982, last)
    )
    assert project.run("season").state in states
    assert project.run("status").lakes[0].flags["stock"] == (last > 1987)
    assert (project.run("status").lakes[0].verdict == "flagged") == (last > 1987)


@pytest.mark.parametrize(
    ("share", "today", "expected"),
    [
        (0.75, 12, (9, 1)),
        (1.2, 5, (6, 1)),
        (1, 1, (1, 1)),
        (0, 4, (0, 1)),
        (1.2, 2, (2, 1.2)),
        (0.75, 2, (2, 0.75)),
        (0.25, 1, (1, 0.25)),
    ],
)
def test_a_share_becomes_whole_permits_or_fewer_days(share, today, expected):
    assert in_permits(share, today) == Permits(today, *expected)


def test_a_critical_stock_is_cut_even_with_a_strong_class_coming():
    found = decide(counted([3] * 12 + [0.1, 0.1, 0.1, 15], 1.2)[0])
    assert (found.state, found.action) == ("critical", "reduce")


def test_the_lakes_total_catches_raise_the_expected_catch_unless_their_unit_is_wrong():
    logged = Dataset(logbook=yearly_logbook(STEADY))
    alone = decide(logged).proposal.catch_kg.value
    in_kg, in_tonnes = (
        decide(replace(logged, series=series(np.array(STEADY) * unit, "catch"))) for unit in (400, 0.4)
    )
    assert (in_kg.proposal.catch_kg.value, in_kg.is_whole_catch) == (pytest.approx(4 * alone), True)
    assert (in_tonnes.proposal.catch_kg.value, in_tonnes.is_whole_catch) == (alone, False)
    assert "total_under_logbook" in codes(in_tonnes.caveats)


def test_a_smaller_fall_stops_the_fishing_in_a_steady_lake():
    steady, wild = (
        of_logbook(rates).proposal.closing_rate for rates in (STEADY, [90, 20, 80, 25, 70, 15, 50, 50])
    )
    assert wild == pytest.approx(STANCES["balanced"].closing * 50)
    assert wild < steady < min(STEADY)


def test_a_survey_that_ended_does_not_hide_a_collapse_in_the_logbook():
    found = decide(Dataset(series=series(STEADY, first=1993), logbook=yearly_logbook([*STEADY, 8])))
    assert (found.state, found.action, found.stock.present.year) == ("critical", "reduce", 2009)
    assert "index_ended" in codes(found.caveats)


def test_two_seasons_of_logbook_do_not_make_an_old_survey_the_present():
    found = decide(Dataset(series=series(STEADY, first=1993), logbook=yearly_logbook([50, 8], first=2008)))
    assert (found.state, found.action) == ("unknown", "sample")


def test_a_missed_survey_does_not_bring_the_stock_back():
    found = decide(Dataset(series=series([*STEADY, 6, 5]), logbook=yearly_logbook([*STEADY, 38, 36, 37])))
    assert found.state == "critical"


@pytest.mark.parametrize("closed", [1, 2, 3, 6])
def test_closed_years_keep_the_last_known_state(closed):
    low, sound = (of_logbook([*STEADY, last] + [0] * closed, [100] * 9 + [0] * closed) for last in (8, 50))
    assert (low.proposal.ground, sound.effort) == ("reopening", 100)
    assert low.effort < 40


def test_a_collapse_that_is_no_longer_measured_keeps_its_cut():
    found = decide(Dataset(series=series([*STEADY, 8]), fish=table("fish", year=[2015], length=[120])))
    assert (found.state, found.action, found.proposal.ground) == ("unknown", "sample", "last_seen_low")
    assert found.effort_share <= 0.3


@pytest.mark.parametrize("seasons", [1, 2, 5])
@pytest.mark.parametrize("change", [{"gear": "trawl"}, {"effort_unit": "hour"}])
def test_a_new_gear_or_unit_does_not_end_a_collapse(change, seasons):
    def with_new(rates):
        old = yearly_logbook([*STEADY, 10, 8], gear="seine", effort_unit="haul")
        new = yearly_logbook(rates, 25.0, 2011, **{"gear": "seine", "effort_unit": "haul", **change})
        return decide(Dataset(logbook=table("logbook", pd.concat([old, new], ignore_index=True))))

    found = with_new([32] * seasons)
    assert found.state in ("weak", "critical")
    assert found.action == "reduce"
    is_a_first_try = "gear" in change and seasons == 1  # the seine's last season may yet be handed in
    told = {"one_gear", "gear_changed", "unit_changed", "collapse_carried"} & {*codes(found.caveats)}
    assert told == {"one_gear" if is_a_first_try else "collapse_carried"}
    assert with_new([32] * seasons + [170]).state == "good"


def test_three_times_the_effort_for_the_same_catch_is_a_collapse_with_a_doubt():
    found = of_logbook([*STEADY, 13], [100] * 8 + [330])
    assert (found.state, found.action) == ("critical", "reduce")
    assert "unit_doubted" in codes(found.caveats)


def test_half_the_effort_for_the_same_catch_is_no_ground_for_more():
    found = of_logbook([*STEADY, 100, 104, 98], [100] * 8 + [50] * 3)
    assert (found.action, codes(found.caveats)[0]) == ("keep", "unit_changed")


def test_a_critical_stock_is_cut_though_fishers_have_already_eased_off():
    data = counted([3] * 12 + [0.1, 0.1, 0.1, 15], 1.2)[0]
    share = np.where(data.logbook["year"] > 2009, 0.75, 1)
    eased = data.logbook.assign(effort=data.logbook["effort"] * share, catch=data.logbook["catch"] * share)
    found = decide(replace(data, logbook=eased))
    assert (found.state, found.action) == ("critical", "reduce")
    assert "failed_classes" in codes(found.reasons)


@pytest.mark.parametrize("months", [1, 2, 3, 4])
def test_a_season_that_is_not_over_changes_nothing_and_is_named(months):
    rows = monthly_logbook([*STEADY, 50], SUMMER)
    busier = rows["month"] - 5.0
    rows = rows.assign(effort=rows["effort"] * busier, catch=rows["catch"] * busier)
    found = decide(Dataset(logbook=rows[(rows["year"] < 2009) | (rows["month"] < 6 + months)]))
    assert (found.action, found.effort) == ("keep", 150)
    assert "unfinished_season" in codes(found.caveats)


def test_a_row_that_is_left_out_does_not_change_the_decision():
    rows = monthly_logbook(STEADY, SUMMER).copy()
    rows.loc[len(rows) - 2, "catch"] *= 100
    assert decide(Dataset(logbook=rows)).action == "keep"


@pytest.mark.parametrize(("last", "is_told"), [(50, False), (5, True)])
def test_a_limit_above_the_expected_catch_rate_is_explained(last, is_told):
    assert ("often_stopped" in codes(of_logbook([*STEADY, last]).reasons)) == is_told
