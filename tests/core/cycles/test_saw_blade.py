from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.analysis import result_json
from core.cycles import saw_blade, significance
from core.cycles.saw_blade import ANALYSIS, Cycles, CyclesOptions
from core.dataset import Dataset, table
from core.messages import InputError, MissingData
from core.project import example_project
from core.samples.indices import IndexOptions

SAW = [5, 50, 4, 60, 3, 70, 6, 80, 2, 90, 7, 55, 1, 65]
HUMP = [1, 2, 3, 4, 5, 6, 7, 14, 13, 12, 11, 10, 9, 8]


def lakes(**series):
    rows = [
        (*key.split("_"), 1996 + year, value)
        for key, values in series.items()
        for year, value in enumerate(values)
    ]
    return Dataset(series=table("series", pd.DataFrame(rows, columns=["lake", "name", "year", "value"])))


def codes(result):
    return [caveat.code for caveat in result.caveats]


@pytest.fixture(scope="module")
def table_3():
    return result_json(example_project("finnish-cycles").run("cycles"))


def test_48_of_the_49_published_series_agree_with_their_printed_p(table_3):
    printed = pd.read_csv(
        Path(__file__).with_name("printed-p-2021.csv"), comment="#", index_col=["lake", "name"]
    )
    exact = pd.DataFrame(table_3["series"]).set_index(["lake", "name"])[["p_lw", "p_turns"]]
    errors = (exact - printed).abs().max(axis=1, skipna=False)
    assert len(errors) == 49
    assert list(errors.index[~(errors <= 0.012)]) == [("Pyhäjärvi SW Finland", "stock")]
    assert exact.loc[("Pyhäjärvi SW Finland", "stock"), "p_turns"] == pytest.approx(0.183, abs=5e-4)


def test_fishers_test_of_the_published_series(table_3):
    recruits, stock, larvae = table_3["fisher"]
    assert [stage["name"] for stage in table_3["fisher"]] == ["recruits", "stock", "larvae"]
    assert (recruits["lw"]["x"], recruits["turns"]["x"]) == pytest.approx((71.75, 60.75), abs=0.005)
    assert [stage["lw"]["df"] for stage in table_3["fisher"]] == [42, 36, 20]
    assert max(recruits["lw"]["p"], recruits["turns"]["p"]) < 0.05
    assert min(stage[test]["p"] for stage in (stock, larvae) for test in ("lw", "turns")) > 0.4


def test_each_life_stage_is_combined_apart():
    result = ANALYSIS.run(lakes(A_stock=HUMP, A_recruits=SAW, B_recruits=HUMP))
    assert [(one.lake, one.name) for one in result.series] == [
        ("A", "recruits"),
        ("B", "recruits"),
        ("A", "stock"),
    ]
    (stage,) = result.stages
    assert (stage.name, stage.lakes, stage.with_cycle, stage.lw.df) == ("recruits", 2, 1, 4)
    assert "lakes_not_independent" in codes(result)


def test_a_series_that_cannot_be_tested_does_not_block_the_others():
    result = ANALYSIS.run(lakes(A_recruits=SAW, B_recruits=[3] * 9, C_recruits=[1, 2, 1]))
    assert [one.lake for one in result.series] == ["A"]
    assert codes(result) == ["constant_series", "short_series"]
    assert "B: Recruits" in result.caveats[0].text


def test_with_nothing_to_test_the_cause_is_named():
    with pytest.raises(InputError, match="constant"):
        ANALYSIS.run(lakes(B_recruits=[3] * 9))
    with pytest.raises(MissingData, match="year column"):
        ANALYSIS.run(Dataset())


@pytest.mark.parametrize(
    ("lake", "name", "opened"),
    [
        (None, None, ("B", "recruits")),
        ("a", None, ("A", "recruits")),
        ("A", "stock", ("A", "stock")),
        ("Gone", "stock", ("A", "stock")),
    ],
)
def test_which_series_is_opened(lake, name, opened):
    data = lakes(A_stock=SAW, A_recruits=HUMP, B_recruits=SAW)
    tested = ANALYSIS.run(data, CyclesOptions(open_lake=lake, open_series=name)).opened.tested
    assert (tested.lake, tested.name) == opened


def test_json_of_a_series_with_a_gap():
    printed = result_json(ANALYSIS.run(lakes(A_recruits=[*SAW[:4], np.nan, *SAW[5:]])))
    (series,) = printed["series"]
    assert (
        series.items() >= {"years": 14, "lw": 9, "turns": 9, "missing_years": [2000], "exact": True}.items()
    )
    assert (series["saw_blade"], series["lw_range"], series["turns_range"]) == (
        [2001, 2009],
        [9, 14],
        [10, 12],
    )
    assert printed["opened"]["next_year"] == {"rises": False, "p_noise": pytest.approx(0.637, abs=1e-3)}


def test_slow_shuffling_first_shows_upper_bounds(monkeypatch):
    monkeypatch.setattr(saw_blade, "_PARTIAL_RESULT_AFTER_S", -1)
    significance.clear_caches()
    steps = ANALYSIS.steps(lakes(A_recruits=[1, 2, 1, 2, 2, 1, 2, 1]), CyclesOptions())
    early, final = (step for step in steps if isinstance(step, Cycles))
    assert early.progress < final.progress == 1
    assert early.series[0].test.p_lw > final.series[0].test.p_lw


def test_logbooks_are_tested_under_the_options_of_the_indices():
    years = 1996 + np.arange(len(SAW))
    logbook = table(
        "logbook", year=np.tile(years, 2), month=np.repeat([8, 2], len(SAW)), effort=1.0, catch=SAW + HUMP
    )
    summer = ANALYSIS.run(Dataset(logbook=logbook))
    winter = ANALYSIS.run(
        Dataset(logbook=logbook), CyclesOptions(indices=IndexOptions(first_month=1, last_month=4))
    )
    assert (summer.series[0].test.lw, winter.series[0].test.lw) == (14, 3)
    assert "from_logbooks" in codes(summer)


def test_puulavesi(shared):
    rows = pd.read_csv(shared / "data/VendaceLP.csv")
    data = Dataset(series=table("series", rows.melt("year", var_name="name")))
    recruits = ANALYSIS.run(data).series[0].test
    # Counted from the file: every year turns but 1986, 1989 and 1990.
    assert (recruits.years, recruits.lw, recruits.turns, recruits.blade) == (15, 7, 10, (1990, 1996))
