from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core.advice.status import ANALYSIS, StatusOptions
from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import MissingData
from core.mortality import total
from core.project import example_project


def only(data, **rules):
    (lake,) = ANALYSIS.run(data, StatusOptions(**rules)).lakes
    return lake


def test_the_signs_are_those_of_the_other_analyses(data):
    lake, fish = only(data), data.fish
    assert lake.z == total.ANALYSIS.run(data).fit.leading
    recent = fish[(fish["age"] == 1) & (fish["year"] > 2022)]
    assert lake.length == pytest.approx(recent.groupby("year")["length"].mean().mean())
    recruits = data.series["value"][data.series["name"] == "recruits"]
    assert lake.recruitment == pytest.approx(recruits.tail(3).mean() / recruits.mean())
    assert (lake.coverage.years, lake.coverage.last_year) == (40, 2025)


@pytest.mark.parametrize(
    ("rule", "sign"),
    [
        ({"most_z": 1.0}, "mortality"),
        ({"least_length": 200}, "growth"),
        ({"most_females": 1.0}, "sex_ratio"),
        ({"least_recruitment": 2.0}, "recruitment"),
    ],
)
def test_each_rule_can_be_changed(data, rule, sign):
    assert not only(data).flags[sign]
    changed = only(data, **rule)
    assert (changed.flags[sign], changed.verdict) == (True, "flagged")


def test_a_saw_blade_is_flagged_at_the_chosen_level(data):
    series = table(
        "series", lake="Lake", name="recruits", year=range(2014, 2026), value=[9, 2, 8, 1, 7, 3] * 2
    )
    sawing = replace(data, series=series)
    assert only(sawing).flags["cycle"]
    assert not only(sawing, cycle_level=0.001).flags["cycle"]


@pytest.mark.parametrize(
    "change",
    [
        lambda fish: fish[fish["year"] > 2021],
        lambda fish: fish.iloc[::60],
        lambda fish: fish[fish["year"] < 2015],
        lambda fish: fish[fish["age"] < 2],
        lambda fish: fish.assign(age=np.nan),
        lambda fish: fish.iloc[:0],
    ],
    ids=["few years", "few fish", "old samples", "one age", "no ages", "no fish"],
)
def test_a_lake_with_too_little_data_is_never_fine(data, change):
    assert only(replace(data, fish=change(data.fish))).verdict == "too_little_data"


def test_an_unsure_z_is_too_little_data(data):
    lake = only(data, most_z_error=0.01)
    assert lake.verdict == "too_little_data"
    assert "standard error" in lake.shortfall.text


def test_what_is_not_known_is_null_and_other_lakes_still_show(data):
    bare = data.fish.assign(lake="Bare", sex="", length=np.nan)
    both = replace(data, fish=table("fish", pd.concat([data.fish, bare], ignore_index=True)))
    first, second = result_json(ANALYSIS.run(both))["lakes"]
    assert first["flags"] == dict.fromkeys(first["flags"]) | {"mortality": False, "pressure": False}
    assert None not in second["flags"].values()


def test_no_data_asks_for_some():
    with pytest.raises(MissingData):
        ANALYSIS.run(Dataset())


@pytest.mark.parametrize(
    ("rules", "named"),
    [
        ({"least_years": 45}, [True, False]),
        ({"least_fish": 20_000}, [False, True]),
        ({"least_years": 45, "least_fish": 20_000}, [True, True]),
    ],
)
def test_only_what_is_lacking_is_named(data, rules, named):
    text = only(data, **rules).shortfall.text
    assert ["Samples cover" in text, "adult fish are aged" in text] == named


def test_a_collapse_is_flagged_however_few_the_samples(data):
    fallen = table(
        "series", lake="Lake", name="stock", year=range(2018, 2026), value=[9, 8, 10, 9, 7, 4, 2, 1]
    )
    lake = only(Dataset(series=fallen))
    assert (lake.state, lake.verdict) == ("critical", "flagged")


def test_a_stock_that_is_not_known_is_never_fine(data):
    assert only(Dataset(fish=data.fish)).verdict == "too_little_data"


def test_each_lake_is_judged_in_its_own_stance():
    project = (
        example_project("district").select(lake="Kiirevesi (sim.)").change_options("season", stance="bold")
    )
    stances = {
        lake.lake: lake.season.options.stance for lake in project.select(lake=None).run("status").lakes
    }
    assert stances.pop("Kiirevesi (sim.)") == "bold"
    assert set(stances.values()) == {"balanced"}
