import math
from dataclasses import replace

import numpy as np
import pytest

from core.analysis import Progress, result_json
from core.dataset import Dataset, Selection, table
from core.messages import MissingData
from core.mortality.estimators import z_of_counts
from core.mortality.total import ANALYSIS, MortalityOptions, lake_z
from core.options import Span
from tests.core.mortality.samples import by_age, codes, from_cells, joined, simulated, simulated_cells


def run(data, **options):
    return ANALYSIS.run(data, MortalityOptions(**options))


def all_ages(counts):
    return run(by_age(counts), ages=Span(1, len(counts)))


def shown(result):
    return {method: round(z.value, 4) for method, z in result.fit.by_method.items() if z}


def text(result, code):
    return next(message.text for message in result.caveats if message.code == code)


def test_a_zero_is_named_and_left_out_of_the_regression_but_kept_by_poisson():
    result = all_ages([120, 40, 0, 5, 2])
    assert shown(result).items() >= {"regression": 1.0268, "poisson": 1.2791}.items()
    assert text(result, "zero_counts").endswith(": 3.")


def test_a_negative_weight_becomes_zero():
    result = all_ages([200, 30, 4, 1, 1, 1])
    assert shown(result).items() >= {"regression": 1.0880, "weighted": 1.8143}.items()
    assert "ages 6" in text(result, "zero_weights")


def test_a_blank_is_not_known():
    result = all_ages([160, np.nan, 40, 20])
    assert shown(result).items() >= {"regression": 0.6931, "poisson": 0.6931}.items()
    assert "chapman_robson" not in shown(result)
    assert "blank_counts" in codes(result)


def test_two_ages_give_only_their_ratio():
    result = all_ages([100, 25])
    assert shown(result) == {"regression": 1.3863}
    assert result.fit.label("regression") == "Two-age ratio"
    assert result.fit.leading.se == pytest.approx(math.sqrt(1 / 100 + 1 / 25))


@pytest.mark.parametrize(
    ("counts", "reason"),
    [([100, 0], "too_few_ages"), ([50], "too_few_ages"), ([10, 20, 41, 80], "catch_rises")],
)
def test_no_estimate_comes_with_its_reason(counts, reason):
    for result in (all_ages(counts), run(by_age(counts))):
        assert shown(result) == {}
        assert reason in codes(result)


def test_rates_allow_only_the_methods_that_need_no_counts():
    result = all_ages([0.8, 0.4, 0.2, 0.1])
    assert shown(result) == {"regression": 0.6931, "mean_shares": 0.6931}
    assert "not_counts" in codes(result)


def test_ages_default_to_the_most_numerous_from_one_up_to_the_last_caught():
    result = run(by_age([900, 39, 112, 45, 58, 12, 8, 0], first=0))
    assert result_json(result)["ages_used"] == [2, 3, 4, 5, 6]
    assert (shown(result)["regression"], shown(result)["chapman_robson"]) == (0.66, 0.7018)


def test_decimal_ages_count_as_their_whole_part():
    fish = table("fish", age=[1.1, 1.9, 2.5, 3.99], count=[50, 30, 40, 20])
    assert shown(run(Dataset(fish=fish)))["regression"] == 0.6931


def test_ages_outside_the_range_change_no_number():
    cells = simulated_cells()
    changed = cells.copy()
    changed[:, [0, 5]] += np.arange(10)[:, None, None] * 50
    first, second = (result_json(run(from_cells(one), ages=Span(2, 5))) for one in (cells, changed))
    assert first | {"caveats": None} == second | {"caveats": None}


def test_a_range_past_the_oldest_fish_ends_in_zeros_whatever_lies_beyond():
    short, long = (run(by_age(counts), ages=Span(1, 5)) for counts in ([80, 40, 9], [80, 40, 9, 0, 0, 0, 1]))
    assert shown(short) == shown(long)


def test_a_range_that_starts_too_early_starts_at_the_first_age_caught():
    data = by_age([118, 73, 36, 14, 1, 1], first=6)
    assert shown(run(data, ages=Span(1, 11))) == shown(run(data))


def test_a_plus_group_stays_out():
    result = run(by_age([160, 80, 40, 39], plus_group=[False, False, False, True]))
    assert (result.ages, shown(result)["regression"]) == (Span(1, 3), 0.6931)
    assert {"plus_group", "old_ages_cut"} <= codes(result)


def test_impossible_and_missing_ages_are_named():
    result = run(Dataset(fish=table("fish", age=[1, 2, 3, 2019, np.nan], count=[80, 40, 20, 1, 7])))
    assert result.ages == Span(1, 3)
    assert "2019" in text(result, "impossible_ages")
    assert "7" in text(result, "unaged")


def test_without_ages_the_error_says_what_is_needed():
    data = Dataset(fish=table("fish", length=[120.0]))
    with pytest.raises(MissingData, match="age column"):
        run(data)
    assert lake_z(data) is None


@pytest.mark.parametrize(("years", "method"), [(4, "chapman_robson"), (5, "cohorts")])
def test_cohorts_lead_from_five_consecutive_years(years, method):
    result = run(simulated(years=years))
    assert result.fit.method == method
    assert ("recruitment_varies" in codes(result)) == (method != "cohorts")


def test_a_gap_breaks_the_run_of_years_and_is_never_paired_across():
    fish = simulated(years=7).fish
    result = run(Dataset(fish=fish[fish["year"] != 2004]))
    assert result.fit.method == "chapman_robson"
    assert [row.year for row in result.years if math.isnan(row.to_next_year)] == [2003, 2007]


def test_cohorts_by_hand():
    result = run(from_cells([[60, 30, 10], [140, 40, 20], [50, 40, 10]]))
    assert result.fit.cohorts.value == pytest.approx((math.log(0.9 / 0.3) + math.log(0.9 / 0.5)) / 2)


def test_a_pair_without_survivors_is_named():
    result = run(from_cells([[60, 30, 10], [100, 0, 0], [50, 40, 10]]))
    assert result.fit.cohorts.value == pytest.approx(math.log(2))
    assert "2001–2002" in text(result, "empty_pairs")


def test_with_effort_a_shrinking_stock_no_longer_misleads():
    year, age = np.indices((8, 5))
    effort = 1.0 + year % 3
    cells = np.round(1e6 * np.exp(-0.3 * (year - age) - 1.0 * age) * effort)
    with_effort, on_shares = run(from_cells(cells, effort=effort.ravel())), run(from_cells(cells))
    assert with_effort.fit.cohorts.value == pytest.approx(1.0, abs=1e-3)
    assert on_shares.fit.cohorts.value == pytest.approx(0.7, abs=1e-3)
    assert "cohorts_on_shares" in codes(on_shares) - codes(with_effort)
    assert [one.z.value for one in with_effort.year_classes if one.z] == pytest.approx([1.0] * 8, abs=1e-3)


def test_unaged_fish_take_their_share_of_the_effort():
    aged = from_cells([[80, 40, 20], [40, 20, 10]], effort=1.0)
    unaged = Dataset(fish=table("fish", year=[2002], count=[70], effort=[1.0]))
    assert run(joined(aged, unaged)).fit.cohorts.value == pytest.approx(math.log(2))


def test_intervals_with_effort_cover_the_truth():
    rng = np.random.default_rng(2)
    year, age = np.indices((10, 6))
    covered = 0
    for _ in range(40):
        stock = 150 * rng.lognormal(0, 1, 15)[year - age + 5] * np.exp(-1.0 * age)
        cells = rng.poisson(stock * rng.lognormal(0, 0.4, (10, 1)))
        covered += not lake_z(
            from_cells(cells, effort=1.0), MortalityOptions(ages=Span(1, 6))
        ).estimate.excludes(1)
    assert covered >= 36


def test_a_partly_caught_youngest_age_is_noticed_and_a_fully_caught_one_is_not():
    def warnings(caught, **survey):
        lakes = (simulated(seed, youngest_caught=caught, **survey) for seed in range(12))
        options = MortalityOptions(ages=Span(1, 8))
        return sum("youngest_partly_caught" in codes(lake_z(lake, options)) for lake in lakes)

    for survey in ({"years": 15, "sigma": 0.5}, {"years": 1, "sigma": 0.0, "fish": 1000}):
        assert warnings(0.6, **survey) >= 11
        assert warnings(1.0, **survey) <= 1


def test_scarce_old_fish_bring_a_warning():
    assert "cohorts_run_low" in codes(run(simulated(z=2.6, sigma=1.2, fish=100, years=20)))
    assert "cohorts_run_low" not in codes(run(simulated(z=0.8, years=20)))


def test_disagreement_says_which_method_to_trust():
    result = run(simulated(sigma=1.5, years=60))
    assert "Chapman–Robson" in text(result, "methods_disagree")
    assert "Trust the year classes" in text(result, "methods_disagree")
    assert "methods_disagree" not in codes(run(simulated(sigma=0.0)))


def test_each_sex_gets_what_it_would_get_alone():
    data = simulated(d=0.5, years=20, fish=1000, sigma=0.3)
    result = run(data)
    assert result.sexes["male"].leading.value - result.sexes["female"].leading.value == pytest.approx(
        0.5, abs=0.1
    )
    assert (
        result.sexes["male"].leading == run(data.select(Selection(sex="male")), ages=result.ages).fit.leading
    )


def test_lakes_are_followed_apart_and_averaged():
    lakes = simulated(1, "Gentle", z=0.6), simulated(2, "Harsh", z=1.4)
    first, *_, result = (
        step
        for step in ANALYSIS.steps(joined(*lakes), MortalityOptions(ages=Span(1, 7)))
        if not isinstance(step, Progress)
    )
    alone = [run(lake, ages=result.ages).fit.leading for lake in lakes]
    assert result.unit == "lake"
    assert [fit.leading for fit in result.lakes.values()] == alone
    assert result.fit.leading.value == pytest.approx((alone[0].value + alone[1].value) / 2)
    assert result.fit.leading.se == pytest.approx(math.hypot(alone[0].se, alone[1].se) / 2)
    assert first.progress < 1
    assert first.fit.leading.value == result.fit.leading.value


def test_fish_that_cannot_be_followed_are_named():
    result = run(joined(simulated(1, "Long"), simulated(2, "Short", years=1), by_age([9, 3], lake="Long")))
    assert "Short" in text(result, "lakes_not_followed")
    assert "12" in text(result, "undated")


def test_the_seed_repeats_the_interval_and_leaves_the_estimate_alone():
    first, again, other = (run(simulated(), seed=seed).fit.leading for seed in (1, 1, 2))
    assert first == again
    assert other.value == first.value
    assert other.se != first.se
    assert other.se == pytest.approx(first.se, rel=0.25)


@pytest.mark.parametrize("years", [1, 10])
def test_the_lakes_estimator_can_be_applied_to_other_counts(years):
    data = simulated(years=years)
    lake = lake_z(data)
    assert lake.estimate == run(data).fit.leading
    stacked = np.stack([lake.counts] * 3)
    assert z_of_counts(lake.method, stacked, lake.years) == pytest.approx([lake.estimate.value] * 3)


def test_single_fish_equal_their_counts():
    counted = simulated(years=6)
    single = counted.fish.loc[counted.fish.index.repeat(counted.fish["count"])].assign(count=1.0)
    assert shown(run(replace(counted, fish=single))) == shown(run(counted))


def test_a_lake_whose_gear_misses_the_young_keeps_its_own_range_and_does_not_drag_the_mean_down():
    missed, partly = simulated_cells(2), simulated_cells(3, youngest_caught=0.1)
    missed[:, 0] = 0
    lakes = (
        simulated(1, "All", fish=2000),
        from_cells(missed, lake="Missed"),
        from_cells(partly, lake="Partly"),
    )
    result = run(joined(*lakes))
    assert [fit.leading for fit in result.lakes.values()] == [run(lake).fit.leading for lake in lakes]
    assert [lake["ages_used"][0] for lake in result_json(result)["by_lake"]] == [1, 2, 2]
    assert text(result, "lakes_start_later").endswith("Missed, Partly.")
    assert run(joined(*lakes[:2])).fit.leading.value == pytest.approx(1.0, abs=0.15)


def test_a_year_left_wholly_blank_does_not_blank_the_others():
    result = run(from_cells([[80, 40, 20], [np.nan] * 3, [80, 40, 20]]))
    assert shown(result) == shown(run(from_cells([[160, 80, 40]])))
    assert "blank_counts" in codes(result)


def test_a_plus_group_at_the_second_age_is_not_called_a_rising_catch():
    result = run(by_age([100, 40], plus_group=[False, True]))
    assert codes(result) == {"too_few_ages", "plus_group"}


@pytest.mark.parametrize("fish", [60, 5000])
def test_the_interval_on_rates_covers_z_whatever_the_sample_behind_them(fish):
    lakes = (from_cells(simulated_cells(seed, sigma=0.5, fish=fish) / 7.3) for seed in range(60))
    estimates = [lake_z(lake).estimate for lake in lakes]
    assert np.mean([not z.excludes(1.0) for z in estimates]) >= 0.9
    assert np.mean([z.se for z in estimates]) < 2 * np.std([z.value for z in estimates])
