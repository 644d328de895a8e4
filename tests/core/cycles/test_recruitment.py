import numpy as np
import pandas as pd
import pytest

from core.analysis import result_json
from core.cycles.recruitment import ANALYSIS, Recruitment, RecruitmentOptions, fit_lake
from core.dataset import Dataset, table
from core.messages import InputError, MissingData


def series(stock, recruits, lake="", lag=np.nan, dated=True):
    order = {"year" if dated else "position": np.tile(2000 + np.arange(len(stock)), 2)}
    names = np.repeat(["stock", "recruits"], len(stock))
    return table("series", lake=lake, name=names, value=np.r_[stock, recruits], lag=lag, **order)


def ricker(years=40, c=0.0, seed=1):
    rng = np.random.default_rng(seed)
    stock, recruits = rng.lognormal(6, 0.8, years), [5e4]
    for spawners in stock:
        recruits.append(390 * spawners * np.exp(-0.0018 * spawners - c * recruits[-1] + rng.normal(0, 0.25)))
    return stock, np.array(recruits[1:])


def run(rows, **options):
    return ANALYSIS.run(Dataset(series=rows), RecruitmentOptions(**options))


def codes(result):
    return {caveat.code for caveat in result.caveats}


@pytest.mark.parametrize(("c", "delayed"), [(0.0, False), (2e-5, True)])
def test_aicc_finds_the_curve_and_whether_the_previous_year_matters(c, delayed):
    curves = fit_lake(series(*ricker(c=c)))
    assert (curves.compared[0].model, curves.compared[0].delayed) == ("ricker", delayed)
    assert (curves.delayed_lead > 2) == delayed
    assert curves.weights.sum() == pytest.approx(1)


def test_curves_are_compared_on_identical_rows_but_reported_on_all():
    result = run(series(*ricker()))
    assert {len(fit.pairs) for fit in result.opened.compared} == {39}
    assert result_json(result)["pairs"] == 40
    assert {"compared_on_fewer", "paired_as_given"} <= codes(result)


def test_a_lag_comes_from_the_option_or_else_from_the_series():
    stock, recruits = ricker()
    expected = fit_lake(series(stock, recruits)).plain["ricker"].b
    by_spawning_year = np.r_[stock, np.nan], np.r_[np.nan, recruits]
    assert fit_lake(series(*by_spawning_year), lag=1).plain["ricker"].b == pytest.approx(expected)
    assert fit_lake(series(*by_spawning_year, lag=1)).plain["ricker"].b == pytest.approx(expected)
    assert fit_lake(series(*by_spawning_year, lag=1), lag=0).plain["ricker"].b != pytest.approx(expected)


def test_zeros_are_named_and_left_out_yet_count_as_a_previous_year():
    stock, recruits = ricker(12)
    recruits[4] = stock[7] = 0
    result = run(series(stock, recruits))
    assert len(result.opened.paired.pairs) == 10
    assert any("2004, 2007" in caveat.text for caveat in result.caveats)
    assert 0 in result.delayed.fit.pairs.previous


@pytest.mark.parametrize("dated", [True, False])
def test_no_density_dependence_is_reported_and_nothing_offered_to_the_simulator(dated):
    result = run(series([10, 20, 30, 40, 50], [15, 42, 80, 130, 200], dated=dated))
    assert "no_density_dependence" in codes(result)
    assert result.opened.usable == []
    printed = result_json(result)
    assert printed["beverton_holt"] is None
    assert not printed["ricker"]["compensates"]


def test_a_lake_that_fails_does_not_block_the_others():
    rows = table(
        "series",
        pd.concat([series([1, 2], [3, 4], "A"), series(*ricker(), "B"), series(*ricker(seed=2), "C")]),
    )
    result = run(rows, open_lake="c")
    assert ([lake.lake for lake in result.lakes], result.opened.lake) == (["B", "C"], "C")
    assert {"few_pairs", "one_lake_shown"} <= codes(result)


def test_among_many_lakes_the_opened_one_is_shown_first():
    rows = table("series", pd.concat([series(*ricker(8, seed=n), f"L{n:02}") for n in range(21)]))
    steps = ANALYSIS.steps(Dataset(series=rows), RecruitmentOptions(open_lake="L20"))
    early, final = (step for step in steps if isinstance(step, Recruitment))
    assert (early.opened.lake, early.progress, len(final.lakes), final.lakes[-1].lake) == (
        "L20",
        0,
        21,
        "L20",
    )


def test_intervals_repeat_with_the_seed():
    first, again, other = (result_json(run(series(*ricker()), seed=seed))["ricker"] for seed in (1, 1, 2))
    assert first == again != other
    assert first["b_ci"][0] < 0.0018 < first["b_ci"][1]


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (series([5] * 6, [1, 2, 3, 4, 5, 6]), {}, "constant"),
        (series([1, 2, 3, 0], [1, 2, 3, 4]), {}, "there are 3"),
        (series(*ricker(8), dated=False), {"lag": 1}, "year column"),
        (table("series", pd.concat([series(*ricker(8))] * 2)), {}, "more than once"),
    ],
)
def test_bad_input_names_its_cause(rows, options, words):
    with pytest.raises(InputError, match=words):
        run(rows, **options)


def test_recruits_alone_are_not_enough():
    with pytest.raises(MissingData, match="spawning stock"):
        run(series(*ricker()).query("name == 'recruits'"))


@pytest.mark.parametrize(
    ("file", "stock", "recruits", "ricker_b", "pairs"),
    [
        ("VendaceLP.csv", "stock", "recruits", 0.214695624509, 14),
        ("PSalmonAK.csv", "escapement", "return", 5.51667309924e-05, 30),
    ],
)
def test_the_whole_analysis_gives_rs_figures(shared, file, stock, recruits, ricker_b, pairs):
    rows = pd.read_csv(shared / "data" / file)
    printed = result_json(run(series(rows[stock], rows[recruits])))
    assert (printed["pairs"], printed["ricker"]["b"]) == (pairs, pytest.approx(ricker_b))


@pytest.mark.parametrize("seed", range(6))
def test_recruits_in_exact_proportion_to_the_stock_are_never_usable(seed):
    stock = ricker(seed=seed)[0]
    assert not fit_lake(series(stock, 10 * stock)).usable
