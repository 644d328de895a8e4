import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analysis import result_json
from core.dataset import Dataset, table
from core.growth.fitting import fit_growth
from core.growth.life_options import LifeTableOptions
from core.growth.life_table import ANALYSIS
from core.growth.published import published_lakes
from core.growth.steady_state import Breeding
from core.messages import InputError, MissingData
from core.mortality.total import MortalityOptions, lake_z

PUULA = {"linf": 152, "k": 0.72, "t0": -0.30, "survival": 0.27}


def analyse(*fish, **options):
    data = Dataset(fish=table("fish", pd.concat(fish, ignore_index=True))) if fish else Dataset()
    return ANALYSIS.run(data, LifeTableOptions(**options))


def run(*fish, **options):
    return result_json(analyse(*fish, **options))


def codes(printed):
    return {caveat["code"] for caveat in printed["caveats"]}


def test_the_published_lakes_give_the_papers_sizes_and_eggs():
    lakes = published_lakes()
    lengths = dict(zip(lakes.names, lakes.curves.length([2])[:, 0], strict=True))
    assert len(lengths) == 22
    assert np.mean(list(lengths.values())) == pytest.approx(140.7, abs=0.05)
    assert Breeding().female_eggs([lengths["Yli-Kitka"], lengths["SW Pyhäjärvi"]]) == pytest.approx(
        [375, 3234], abs=0.5
    )


def test_puula_from_typed_values():
    printed = run(**PUULA)
    assert printed["prem_s"] == pytest.approx(0.00088, abs=5e-6)
    assert printed["first_s"] == pytest.approx(printed["prem_s"] / 0.27)
    assert printed["length_at_maturity"] == pytest.approx(152 * (1 - np.exp(-0.72 * 2.3)))
    assert printed["prem_s_ci"] is None


@given(st.floats(0.05, 2), st.floats(0.001, 0.99), st.integers(1, 5), st.floats(0.1, 1))
def test_each_female_egg_leaves_exactly_one(k, survival, maturity, share):
    printed = run(
        linf=200, k=k, t0=-0.5, survival=survival, maturity=maturity, female_share=share, egg_power=2.9
    )
    ages = np.arange(maturity, 6000)
    eggs = share * 0.000583 * (200 * (1 - np.exp(-k * (ages + 0.5)))) ** 2.9
    assert (printed["first_s"] * survival ** (ages - 1.0) * eggs).sum() == pytest.approx(1, rel=1e-9)


def test_the_lakes_own_fish_give_its_life_table(stock):
    printed, truth = run(stock(each=1000)), run(**PUULA | {"survival": 0.4})
    in_winters = fit_growth(stock(each=1000), "means", seed=1).parameters[2]
    assert printed["t0"] == pytest.approx(in_winters.value + 1)
    for key in ("length_at_maturity", "female_eggs", "survival", "prem_s", "first_s"):
        assert printed[key] == pytest.approx(truth[key], rel=0.05)
        assert printed[f"{key}_ci"][0] < printed[key] < printed[f"{key}_ci"][1]
    assert sum(age["egg_share"] for age in printed["ages"]) > 0.995


def test_survival_is_that_of_the_mortality_analysis_under_its_ages(stock):
    fish, mortality = stock(), MortalityOptions(ages=(2, 4))
    z = lake_z(Dataset(fish=fish), mortality)
    assert run(fish, mortality=mortality)["survival"] == pytest.approx(np.exp(-z.mean_shares.value))
    assert run(fish, mortality=mortality, survival_from="leading")["survival"] == pytest.approx(
        np.exp(-z.estimate.value)
    )


def test_fork_lengths_become_total_lengths(stock):
    total = stock()
    fork = total.assign(length=total["length"] / 1.1, fork_length=True)
    assert run(fork)["prem_s"] == pytest.approx(run(total)["prem_s"])


def test_lengths_that_do_not_level_off_are_used_as_they_are():
    fish = table("fish", age=np.repeat([1, 2, 3, 4], 2), length=[99, 101, 119, 121, 139, 141, 159, 161])
    printed = run(fish, survival=0.5)
    eggs = Breeding().female_eggs([100, 120, 140, 160])
    assert printed["prem_s"] == pytest.approx(
        1 / (eggs @ [1, 0.5, 0.25, 0.25])
    )  # the last is 1/8 + 1/16 + ...
    assert printed["linf"] is None
    assert "no_levelling_off" in codes(printed)


def test_typed_values_replace_only_their_own_part(stock):
    own, typed = run(stock()), run(stock(), survival=0.2, linf=300)
    assert (typed["survival"], typed["linf"]) == (0.2, own["linf"])
    assert "partly_typed" in codes(typed)
    assert run(stock(), linf=300, k=0.5, t0=0)["survival"] == own["survival"]


@pytest.fixture(scope="module")
def shifting(stock):
    return stock(linf=220, survival=0.55, years=range(2000, 2006)), stock(
        survival=0.3, years=range(2006, 2014)
    )


def test_regimes_are_found_from_the_length_at_one(shifting):
    regimes = analyse(*shifting).regimes
    assert [(one.name, one.years[0], one.years[-1]) for one in regimes.found] == [
        ("abundant", 2006, 2013),
        ("sparse", 2000, 2005),
    ]
    truth = (
        run(**PUULA | {"survival": 0.3})["prem_s"] / run(**PUULA | {"linf": 220, "survival": 0.55})["prem_s"]
    )
    assert not regimes.prem_s_ratio.excludes(truth)
    assert regimes.prem_s_ratio.excludes(1)


def test_regimes_as_the_user_gives_them(shifting):
    abundant, sparse = run(*shifting, sparse_years=(2002, 2011))["regimes"]
    assert (abundant["years"], len(sparse["years"])) == ([2000, 2001, 2012, 2013], 10)
    assert "regimes_overlap" in codes(run(*shifting, sparse_years=(2000, 2006), abundant_years=(2006, 2013)))
    outside = run(*shifting, sparse_years=(1950, 1960))
    assert [regime["name"] for regime in outside["regimes"]] == ["abundant"]
    assert "empty_regime" in codes(outside)


def test_of_several_lakes_the_first_that_works_is_shown_and_named(stock):
    printed = run(stock(lake="A").query("age == 0"), stock(lake="B"))
    assert printed["lake"] == "B"
    assert {"one_lake_shown", "no_length_at_maturity"} <= codes(printed)


def test_a_stock_that_cannot_replace_itself_is_flagged():
    assert "no_steady_state" in codes(run(linf=30, k=0.1, t0=0, survival=0.1))


def test_what_is_missing_is_named():
    with pytest.raises(MissingData, match="linf= k= t0="):
        run(linf=150, survival=0.3)
    with pytest.raises(MissingData, match="survival"):
        run(linf=150, k=0.5, t0=0)
    with pytest.raises(InputError, match="no length"):
        run(**PUULA | {"t0": 2})
    with pytest.raises(InputError, match="survival"):
        run(**PUULA | {"survival": 1})


def test_no_interval_lets_more_than_all_survive():
    printed = run(table("fish", age=[1, 2, 3], count=[80, 8, 7]), **{**PUULA, "survival": None})
    assert printed["first_s"] < printed["first_s_ci"][1] == 1
