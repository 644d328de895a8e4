import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

from core.analysis import result_json
from core.dataset import Dataset, table
from core.growth.bertalanffy import fit_curves
from core.growth.curves import ANALYSIS, GrowthOptions
from core.growth.fitting import fit_growth
from core.growth.lengths import size_by_year
from core.messages import MissingData


def run(*fish, **options):
    rows = table("fish", pd.concat(fish, ignore_index=True))
    return result_json(ANALYSIS.run(Dataset(fish=rows), GrowthOptions(**options)))


def codes(printed):
    return {caveat["code"] for caveat in printed["caveats"]}


def parameters(printed):
    return printed["linf"], printed["k"], printed["t0"]


def reference(shared, name):
    cases = json.loads((shared / "data/reference.json").read_text(encoding="utf-8"))
    case = next(case for case in cases if case["id"] == name)
    return pd.read_csv(shared / "data" / case["file"]), case["selection"], case["expected"]


def scipys_bootstrap_width(fish, start):
    def curve(age, linf, k, t0):
        return linf * (1 - np.exp(-k * (age - t0)))

    draws = np.random.default_rng(1).integers(0, len(fish), (500, len(fish)))
    ks = [curve_fit(curve, *fish[draw].T, p0=start, maxfev=20_000)[0][1] for draw in draws]
    return np.diff(np.percentile(ks, [2.5, 97.5]))[0]


@pytest.mark.parametrize("name", ["vb_pygmy_all", "vb_troutperch_f", "vb_perch_female", "vb_pinfish_all"])
def test_growth_agrees_with_r(shared, name):
    rows, chosen, expected = reference(shared, name)
    rows = rows[rows["sex"] == chosen["sex"]] if chosen["sex"] else rows
    printed = run(table("fish", age=rows[chosen["age_col"]], length=rows[chosen["length_col"]]))
    assert sum(age["fish"] for age in printed["ages"]) == expected["n"]
    assert parameters(printed) == pytest.approx((expected["Linf"], expected["K"], expected["t0"]), rel=1e-5)
    if expected["n"] > 200:
        fish = rows[[chosen["age_col"], chosen["length_col"]]].dropna().to_numpy()
        width = np.diff(printed["k_ci"])[0]
        assert width == pytest.approx(scipys_bootstrap_width(fish, parameters(printed)), rel=0.2)
        if name == "vb_pinfish_all":  # R's asymptotic SE is 0.055 here, and a full bootstrap's 0.077
            assert width / 3.92 > expected["K_se"]
        else:
            assert width / 3.92 == pytest.approx(expected["K_se"], rel=0.4)


@pytest.mark.parametrize("name", ["wl_cisco", "wl_pygmy"])
def test_weight_agrees_with_r(shared, name):
    rows, chosen, expected = reference(shared, name)
    weight = run(table("fish", length=rows[chosen["length_col"]], weight=rows[chosen["weight_col"]]))[
        "weight"
    ]
    assert [weight[key] for key in ("fish", "a", "b", "sigma")] == pytest.approx(
        [expected[key] for key in ("n", "a", "b", "sigma")], rel=1e-8
    )
    assert weight["b_ci"] == pytest.approx(expected["b_ci95"], rel=1e-8)


@given(st.floats(50, 900), st.floats(0.03, 2.5), st.floats(-3, -0.1))
def test_any_exact_curve_is_recovered_without_starting_values(linf, k, t0):
    ages = np.arange(7.0)
    found = fit_curves(ages, linf * -np.expm1(-k * (ages - t0))[None], np.ones((1, 7)))
    assert (found.linf[0], found.k[0], found.t0[0]) == pytest.approx((linf, k, t0), rel=1e-4)


def test_the_fit_to_fish_agrees_with_scipy_and_a_count_stands_for_its_fish(stock):
    fish = stock().assign(length=lambda rows: rows["length"].round())
    expected = curve_fit(
        lambda t, linf, k, t0: linf * -np.expm1(-k * (t - t0)), fish["age"], fish["length"], (150, 1, -1)
    )[0]
    tallied = fish.groupby(["year", "age", "length"]).size().rename("count").reset_index()
    single, counted = run(fish), run(table("fish", tallied))
    assert parameters(single) == pytest.approx(expected, rel=1e-5)
    assert [*parameters(counted), *counted["k_ci"]] == pytest.approx(
        [*parameters(single), *single["k_ci"]], rel=1e-3
    )
    assert (single["weight"]["a"], single["weight"]["b"]) == pytest.approx((5e-6, 3.05), rel=0.1)


def test_a_grand_mean_counts_each_year_alike():
    fish = table("fish", year=[2000] * 3 + [2001], age=1, length=[100, 100, 100, 140])
    assert run(fish, fit="means")["ages"][0]["mean_length"] == pytest.approx(120)
    assert run(fish, fit="fish")["ages"][0]["mean_length"] == pytest.approx(110)


def test_an_old_age_seen_in_few_years_stays_out_of_the_grand_means_of_a_long_series(stock):
    fish = stock().query("age < 5")
    odd = table("fish", year=[2000, 2001], age=5, length=100)
    assert parameters(run(fish, odd, fit="means")) == pytest.approx(parameters(run(fish, fit="means")))
    assert "old_ages_left_out" in codes(run(fish, odd, fit="means"))
    assert "old_ages_left_out" not in codes(run(fish.query("year < 2003"), odd, fit="means"))


@pytest.mark.parametrize(
    ("lengths", "code"),
    [
        ([99, 101, 119, 121, 139, 141, 159, 161], "no_levelling_off"),
        ([99, 101, 109, 111, 139, 141, 199, 201], "no_levelling_off"),
        ([99, 101, 119, 121], "few_ages"),
        ([160, 161, 140, 141, 130, 131, 128, 129], "no_growth"),
        ([120] * 8, "no_growth"),
        ([80, 82, 140, 142, 139, 141, 138, 140], "no_growth"),
    ],
)
def test_without_a_curve_the_mean_lengths_are_used(lengths, code):
    printed = run(table("fish", age=np.repeat(np.arange(1, len(lengths) // 2 + 1), 2), length=lengths))
    assert parameters(printed) == (None, None, None)
    assert code in codes(printed)
    assert printed["ages"][0]["mean_length"] == np.mean(lengths[:2])


def test_a_lake_without_a_curve_says_why_and_does_not_block_the_others(stock):
    printed = run(stock(lake="Good"), stock(lake="Young").query("age < 2"))
    good, young = printed["groups"]
    assert parameters(good) == pytest.approx((152, 0.72, -1.3), rel=0.05)
    assert young["linf"] is None
    assert any(caveat["text"].startswith("Young: A growth curve needs") for caveat in printed["caveats"])


def test_sexes_are_compared(stock):
    female, male = run(stock(linf=170, sex="female"), stock(linf=150, sex="male"), by="sex")["groups"]
    assert (female["name"], male["name"]) == ("female", "male")
    assert (female["linf"], male["linf"]) == pytest.approx((170, 150), rel=0.02)
    unweighed = stock(sex="male").assign(weight=np.nan)
    assert {"ungrouped", "no_weights"} <= codes(run(stock(sex="female"), unweighed, stock(sex=""), by="sex"))
    assert "nothing_to_compare" in codes(run(stock(), by="sex"))


def test_periods_divide_where_the_length_shifts_unless_the_year_is_given(stock):
    fish = stock(years=range(2000, 2005)), stock(linf=200, years=range(2005, 2016))
    assert [group["name"] for group in run(*fish, by="period")["groups"]] == ["2000-2004", "2005-2015"]
    assert run(*fish, by="period", split_year=2010)["groups"][1]["name"] == "2010-2015"


def test_plus_groups_and_ages_outside_the_range_have_no_effect(stock):
    fish = stock().query("age <= 4")
    expected = pytest.approx(parameters(run(fish)))
    assert parameters(run(fish, table("fish", age=[5], length=[90], plus_group=True))) == expected
    assert parameters(run(fish, table("fish", age=[9], length=[90]), ages=(0, 4))) == expected


def test_fork_lengths_are_converted_only_among_total_lengths(stock):
    total = stock()
    fork = total.assign(length=total["length"] / 1.1, fork_length=True)
    assert run(fork)["linf"] == pytest.approx(run(total)["linf"] / 1.1)
    assert run(fork, total)["linf"] == pytest.approx(run(total)["linf"])


def test_a_table_of_mean_lengths_gets_no_false_interval():
    printed = run(table("fish", age=[0, 1, 2, 3], length=[90, 125, 141, 147], count=[80, 60, 20, 9]))
    assert printed["linf"] == pytest.approx(153, abs=2)
    assert printed["linf_ci"] is None


def test_barely_curved_growth_has_no_upper_limit(stock):
    printed = run(stock(linf=600, k=0.05, t0=-3, years=[2000], each=60).query("age < 4"))
    assert printed["linf_ci"][1] is None
    assert "linf_extrapolated" in codes(printed)


@pytest.mark.parametrize(("years", "year_sd"), [(1, 0.0), (6, 0.05)], ids=["fish", "years"])
def test_the_interval_of_length_at_one_covers_the_truth(stock, years, year_sd):
    truth = 152 * -np.expm1(-0.72 * 2.3)
    fits = (
        fit_growth(stock(years=range(years), each=100, year_sd=year_sd, seed=seed), "fish", 1)
        for seed in range(150)
    )
    assert np.mean([not fit.length_at(1).excludes(truth) for fit in fits]) == pytest.approx(0.95, abs=0.045)


def test_size_at_one_by_year():
    fish = table(
        "fish", year=[2000, 2000, 2002, 2002], age=[1, 1.5, 1, 2], weight=[10, 14, 20, 99], count=[1, 1, 3, 1]
    )
    size = size_by_year(fish, "weight")
    assert (*size.means, *size.fish, size.se[0], size.overall.value) == pytest.approx((12, 20, 2, 3, 2, 16))
    assert np.isnan(size.unbroken()[1]).tolist() == [False, True, False]
    assert size_by_year(fish, "length") is None


def test_ages_alone_are_not_enough():
    with pytest.raises(MissingData, match="length"):
        run(table("fish", age=[1, 2, 3]))


@pytest.mark.parametrize("length", [97.0, 120.0, 133.3])
def test_lengths_that_never_change_give_no_curve(stock, length):
    printed = run(stock().assign(length=length))
    assert parameters(printed) == (None, None, None)
    assert "no_growth" in codes(printed)


def test_the_length_at_1_plus_is_that_of_such_fish_and_never_extrapolated(stock):
    fish = stock()
    whole, in_autumn, old = (
        fit_growth(rows, "fish", 1).yearling_length
        for rows in (fish, fish.assign(age=fish["age"] + 0.45), fish[fish["age"] > 1])
    )
    assert in_autumn.value == pytest.approx(whole.value)
    assert old is None


@pytest.mark.parametrize("years", [2, 8], ids=["fish resampled", "years resampled"])
def test_the_order_of_the_rows_moves_no_interval(years):
    rng = np.random.default_rng(1)
    age = rng.integers(0, 5, 400)
    length = 170 * (1 - np.exp(-0.7 * (age + 1))) + rng.normal(0, 6, 400)
    fish = pd.DataFrame({"year": rng.integers(2000, 2000 + years, 400), "age": age, "length": length})
    assert run(fish[::-1])["linf_ci"] == pytest.approx(run(fish)["linf_ci"], rel=1e-9)
