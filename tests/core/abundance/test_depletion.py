import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from core.abundance.depletion import ANALYSIS
from core.abundance.leslie import deplete_seasons
from core.abundance.options import DepletionOptions
from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import InputError, MissingData
from core.tables.importing import import_files
from tests.core.mortality.samples import codes

STOCK = 10_000


def season(year=2020, q=0.005, m=0.0, noise=0.0, power=1.0, days=40, start="01-10", seed=0):
    """A stock that is fished every other day."""
    rng = np.random.default_rng(seed)
    effort, stock, catches = rng.integers(2, 6, days), float(STOCK), []
    for hauls in effort:
        catches.append(q * hauls * STOCK * (stock / STOCK) ** power * rng.lognormal(-(noise**2) / 2, noise))
        stock = (stock - catches[-1]) * np.exp(-m * 2 / 365.25)
    dates = pd.date_range(f"{year + (start < '05')}-{start}", periods=days, freq="2D")
    return pd.DataFrame(
        {"year": year, "month": dates.month, "date": dates, "effort": effort, "catch": catches}
    )


def run(*parts, **options):
    logbook = table("logbook", pd.concat(parts, ignore_index=True))
    return ANALYSIS.run(Dataset(logbook=logbook), DepletionOptions(**{"m": 0, **options}))


def first(*parts, **options):
    return result_json(run(*parts, **options))["seasons"][0]


@pytest.mark.parametrize(
    ("name", "leslie", "delury"),
    [
        ("BlueCrab", (329_426, 0.00056319), (319_826, 0.00052525)),
        ("LobsterPEI", (380.23, 0.0025797), (309.62, 0.0033020)),
    ],
)
def test_the_published_examples(shared, name, leslie, delury):
    data = import_files([shared / "data" / f"{name}.csv"], {}).dataset
    (found,) = result_json(ANALYSIS.run(data, DepletionOptions(m=0)))["seasons"]
    assert (found["stock"], found["q"]) == pytest.approx(leslie, rel=3e-5)
    assert (found["delury"]["stock"], found["delury"]["q"]) == pytest.approx(delury, rel=3e-5)


def test_without_noise_the_stock_is_found_and_natural_deaths_are_allowed_for():
    rows = season(m=1.0)
    found = first(rows, m=1.0)
    assert (found["stock"], found["q"]) == pytest.approx((STOCK, 0.005))
    assert found["taken"] == pytest.approx(rows["catch"].sum() / STOCK)
    assert found["delury"]["stock"] == pytest.approx(STOCK, rel=0.02)
    assert first(rows, m=0)["stock"] < 0.85 * STOCK


def test_fiellers_limits_are_where_the_line_differs_from_zero_at_5_percent():
    rows = season(noise=0.0)
    rows["catch"] *= 1 + 0.1 * (-1) ** np.arange(len(rows))  # no runs of good days
    before = sm.add_constant(rows["catch"].cumsum() - rows["catch"])
    fits = [
        sm.OLS(rows["catch"] / rows["effort"], before).fit(cov_type=kind, use_t=True)
        for kind in ("nonrobust", "HC3")
    ]
    fit = max(fits, key=lambda each: each.bse.iloc[1])
    for limit in first(rows)["proportional_ci"]:
        assert fit.t_test([1, limit]).pvalue == pytest.approx(0.05)


def test_a_logbook_of_part_of_the_catch_gives_the_whole_stock():
    half = season().assign(catch=lambda rows: rows["catch"] / 2, effort=lambda rows: rows["effort"] / 2)
    assert first(half)["stock"] == pytest.approx(STOCK / 2)
    whole = first(half, logged_share=0.5)
    assert (whole["stock"], whole["delury"]["stock"]) == pytest.approx((STOCK, STOCK), rel=0.02)


def test_other_gears_and_rows_without_effort_remove_fish_but_give_no_rate():
    rows = season()
    part = rows.assign(catch=rows["catch"] / 3, effort=rows["effort"] / 3, gear="seine")
    others = (
        part.assign(gear="net", effort=np.where(part.index < 10, 500, np.nan)),
        part.assign(effort=np.nan),
    )
    found = first(part, *others)
    assert (found["stock"], found["gear"]) == (pytest.approx(STOCK), "seine")


def test_the_order_of_dated_rows_does_not_matter_and_summer_is_left_out():
    summer = season(start="07-01", days=10)
    result = run(season()[::-1], summer)
    assert result.seasons[0].leslie.stock == pytest.approx(STOCK)
    assert "summer_left_out" in codes(result)
    assert first(season(), summer, from_month=7, to_month=8)["days"] == 10


def test_an_empty_haul_counts_as_a_rate_of_zero():
    rows = season()
    rows.loc[39, "catch"] = 0.0
    found = first(rows)
    assert found["days"] == 40
    assert found["stock"] < 0.99 * STOCK
    assert found["delury"]["stock"] == pytest.approx(STOCK, rel=0.02)


@pytest.mark.parametrize("power", [1.0, 0.5])
def test_the_interval_covers_even_if_the_fish_keep_shoaling(power):
    parts = [season(1800 + seed, q=0.006, m=0.7, noise=0.2, power=power, seed=seed) for seed in range(150)]
    found = [each.leslie for each in deplete_seasons(table("logbook", pd.concat(parts)), 0.7) if each.leslie]
    assert len(found) > 100
    assert np.mean([each.ci[0] < STOCK < each.ci[1] for each in found]) > 0.93
    plain = np.mean([each.proportional_ci[0] < STOCK < each.proportional_ci[1] for each in found])
    assert plain > 0.9 if power == 1 else plain < 0.7


def test_seasons_with_no_real_fall_seldom_get_an_estimate():
    parts = [season(1800 + seed, noise=0.4, power=0.0, seed=seed) for seed in range(150)]
    assert np.mean([each.leslie is not None for each in run(*parts).seasons]) < 0.05


@pytest.mark.parametrize(
    ("bad", "code"),
    [
        (season(2021, power=0.0), "no_fall"),
        (season(2021, power=-1.0), "no_fall"),
        (season(2021).assign(catch=0.0), "no_fall"),
        (
            season(2021, power=0.0).assign(catch=lambda rows: rows["catch"] * np.r_[100, np.ones(39)]),
            "no_fall",
        ),
        (season(2021, days=4), "too_few_days"),
        (season(2021, noise=0.3, q=0.003, start="06-01", seed=3), "growing"),
    ],
)
def test_a_bad_season_is_withheld_with_its_reason_and_the_others_still_show(bad, code):
    result = run(season(), bad)
    good, withheld = result_json(result)["seasons"]
    assert good["stock"] == pytest.approx(STOCK)
    assert [withheld[key] for key in ("stock", "ci", "q", "taken", "withheld")] == [None] * 4 + [code]
    assert any(each.code == code and "2021" in each.text for each in result.caveats)


def test_a_summer_estimate_has_only_an_upper_limit_and_anchors_nothing():
    result = run(season(start="06-01"), season(2021, noise=0.05))
    assert [each.is_credible for each in result.seasons] == [False, True]
    assert result.seasons[0].leslie.ci[0] == 0
    assert {"growing_season", "closed_stock"} <= codes(result)


def test_rows_without_dates_are_one_season_in_their_order():
    result = run(season()[["effort", "catch"]], m=2)
    assert (result.seasons[0].year, result.seasons[0].leslie.stock) == (None, pytest.approx(STOCK))
    assert "no_dates" in codes(result)


def test_of_several_lakes_one_with_an_estimate_is_shown():
    result = run(season(power=0.0).assign(lake="A"), season().assign(lake="B"))
    assert (result.lake, "one_lake_shown" in codes(result)) == ("B", True)


def test_what_is_missing_is_named():
    with pytest.raises(MissingData, match="needs a logbook"):
        ANALYSIS.run(Dataset())
    with pytest.raises(MissingData, match="other months"):
        run(season(), from_month=6, to_month=7)
    with pytest.raises(InputError, match="May to April"):
        DepletionOptions(from_month=3, to_month=6)
    assert "incomplete_rows" in codes(run(season(), season(days=2).assign(catch=np.nan)))


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 10**6)), min_size=1, max_size=15))
def test_any_rows_give_a_stock_inside_its_interval_or_a_reason(rows):
    found = first(pd.DataFrame(rows, columns=["effort", "catch"]))
    assert found["withheld"] or (found["ci"][0] <= found["stock"] <= found["ci"][1] and found["taken"] <= 1)
