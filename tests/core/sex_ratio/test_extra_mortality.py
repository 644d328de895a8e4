import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import MissingData
from core.options import Span
from core.sex_ratio import published
from core.sex_ratio.extra_mortality import ANALYSIS, SexMortalityOptions, lake_d
from tests.core.mortality.samples import by_age, codes, from_cells, joined, simulated, simulated_cells

# Marjomäki, Valkeajärvi & Karjalainen (2023), Table 1
JARVI = Dataset(
    female_shares=table(
        "female_shares",
        age=range(1, 8),
        female=[0.418, 0.512, 0.633, 0.737, 0.737, 0.755, 1],
        se=[0.039, 0.047, 0.051, 0.064, 0.065, 0.025, np.nan],
        n=[24, 24, 25, 19, 11, 3, 1],
    )
)


def run(data, **options):
    return ANALYSIS.run(data, SexMortalityOptions(**options))


@pytest.mark.parametrize(("start", "d"), [(None, 0.4249), (0.5, 0.3731), (0.6, 0.3251)])
def test_jarvis_table_gives_the_published_d(start, d):
    printed = result_json(run(JARVI, start_female=start))
    assert printed["proportions"]["d"] == pytest.approx(d, abs=5e-5)
    assert printed["proportions"]["ci"][0] < d < printed["proportions"]["ci"][1]
    assert (printed["leading"], printed["logistic"], printed["catch_curves"]) == ("proportions", None, None)


def test_jarvis_table_gives_the_published_tests_and_predictions():
    fit = run(JARVI).proportions
    assert fit.p[:6] == pytest.approx([0.048, 0.794, 0.015, 0.002, 0.005, 0.009], rel=0.03, abs=6e-4)
    odds = fit.predicted(0.5) / (1 - fit.predicted(0.5))
    assert odds == pytest.approx([1.00, 1.45, 2.10, 3.03, 4.39, 6.36, 9.21], rel=0.02)


def test_shares_without_errors_get_no_interval():
    result = run(Dataset(female_shares=JARVI.female_shares.assign(se=np.nan)))
    assert result.proportions.d.ci is None
    assert "no_share_errors" in codes(result)


def test_pygmy_whitefish(shared):
    rows = pd.read_csv(shared / "data" / "PygmyWFBC.csv")
    sex = rows["sex"].map({"F": "female", "M": "male"}).fillna("")
    data = Dataset(fish=table("fish", year=rows["year"], age=rows["oto_age"], sex=sex))
    result = run(data, ages=Span(2, 7), curve_ages=Span(2, 7), unit="none")
    assert result.logistic.value == pytest.approx(0.5429, abs=5e-5)
    assert result.catch_curves.d.value == pytest.approx(-0.0671, abs=5e-5)


def test_the_published_curves_give_their_difference():
    result = run(from_cells([np.round(1e7 * np.exp(-np.arange(7)[:, None] * [0.85, 1.09]))]))
    curves = result.catch_curves
    assert (curves.z_female, curves.z_male) == pytest.approx((0.85, 1.09), abs=1e-4)
    assert [d.value for d in result.by_method.values()] == pytest.approx([0.24] * 3, abs=1e-4)


def test_proportions_are_plain_means_over_the_large_units():
    cells = [
        [[30, 30], [12, 8], [3, 1]],
        [[400, 600], [70, 30], [0, 0]],
        [[45, 55], [5, 5], [1, 1]],
        [[1, 9]] * 3,
    ]
    result = run(from_cells(cells))
    expected = stats.ttest_1samp([0.6, 0.7, 0.5], 0.5)
    rows = result_json(result)["proportions"]["by_age"]
    assert rows[1] == pytest.approx(
        {"age": 2, "female": 0.6, "se": 0.1 / 3**0.5, "n": 3, "p": expected.pvalue}
    )
    assert rows[2]["n"] == 2
    assert "small_units" in codes(result)


def test_units_that_are_all_small_are_pooled():
    data = simulated(d=0.3, fish=30)
    assert "units_pooled" in codes(run(data))
    assert run(data).proportions.d.value == run(data, unit="none").proportions.d.value


def test_least_squares_matches_scipy():
    for shares in np.random.default_rng(1).uniform(0.2, 0.9, (20, 4)):
        best = optimize.brute(
            lambda d, s=shares: ((published.predicted_shares(s[0], d, np.arange(4)) - s) ** 2).sum(),
            [(-3, 3)],
            Ns=60,
        )
        assert published.proportions_d(shares, Span(1, 4)) == pytest.approx(best[0], abs=1e-3)


@pytest.mark.parametrize("years", [2, 12])
def test_bootstrap_intervals_are_as_wide_as_the_real_scatter(years):
    lakes = [simulated_cells(seed, d=0.3, years=years, sigma=0.3, fish=400) for seed in range(150)]
    values = published.proportions_d(published.unit_means(np.array(lakes)).female, Span(1, 3))
    widths = [np.diff(run(from_cells(cells)).proportions.d.ci) for cells in lakes[:8]]
    assert np.mean(widths) == pytest.approx(2 * 1.96 * values.std(), rel=0.25)


def test_the_seed_repeats_the_bootstrap():
    first, again, other = (run(simulated(d=0.3), seed=seed).catch_curves.d for seed in (1, 1, 2))
    assert first.ci == again.ci != other.ci


def test_several_lakes_are_the_units_and_each_has_its_own_d():
    lakes = simulated(1, "A", d=0.0), simulated(2, "B", d=0.6)
    result = run(joined(*lakes))
    assert result.unit == "lake"
    assert list(result.lakes.values()) == [lake_d(lake) for lake in lakes]
    assert result.lakes["A"].value < result.logistic.value < result.lakes["B"].value


def test_age_zero_and_unsexed_fish_play_no_part():
    data = simulated(d=0.3)
    extra = Dataset(fish=table("fish", year=2001, age=[0, 2], sex=["male", ""], count=[500, 40]))
    result = run(joined(data, extra))
    assert result.logistic.value == pytest.approx(run(data).logistic.value)
    assert "unsexed" in codes(result)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (by_age([50, 20, 5], sex="female"), "one_sex"),
        (from_cells([[[30, 30]]]), "too_few_ages"),
        (from_cells([[[0, 60], [30, 0], [10, 0]]]), "separation"),
    ],
)
def test_no_d_comes_with_its_reason(data, reason):
    result = run(data)
    assert result.method is None
    assert reason in codes(result)


def test_without_sexes_the_error_says_what_is_needed():
    with pytest.raises(MissingData, match="age and a sex"):
        run(by_age([50, 20, 5]))


def test_disagreement_says_to_trust_the_logistic_fit():
    cells = [[[5000, 5000], [3000, 3000], [1000, 1000], [900, 100], [800, 20]]]
    assert "methods_disagree" in codes(run(from_cells(cells)))
