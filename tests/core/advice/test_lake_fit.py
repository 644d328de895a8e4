from dataclasses import replace

import numpy as np
import pytest

from core.advice.fit_options import LakeFitOptions
from core.advice.lake_fit import ANALYSIS
from core.advice.newton import solve
from core.advice.own_curve import own_curve, sigma_before_clipping
from core.advice.steps import finish
from core.analysis import result_json
from core.dataset import Dataset, table
from core.harvest.lanes import Lanes
from core.harvest.model import LakeModel
from core.harvest.spawning import recruitment_curve
from core.messages import InputError, MissingData
from core.mortality.total import MortalityOptions
from core.options import Span
from core.project import example_project, simulated_truth


def codes(result):
    return [message.code for message in result.caveats]


def sources(fit):
    return {parameter.name: parameter.source for parameter in fit.parameters}


def assert_matches(fit):
    printed = result_json(fit)
    assert printed["fitted"]
    for name, observed in printed["observed"].items():
        assert observed is None or printed["simulated"][name] == pytest.approx(observed, rel=0.02)


def with_fish(data, fish):
    return Dataset(fish=table("fish", fish))


@pytest.fixture(scope="module")
def fit(data, options):
    return ANALYSIS.run(data, options)


def test_the_fit_finds_a_known_lake(fit, past):
    assert_matches(fit)
    assert fit.fishing_mortality.value == pytest.approx(past.fishing_mortality, rel=0.15)
    assert fit.fishing_mortality.ci[0] < past.fishing_mortality < fit.fishing_mortality.ci[1]
    assert fit.lake.model.growth_factor == pytest.approx(1.2, abs=0.1)
    assert fit.lake.criteria.median["biomass"] == pytest.approx(past.parents.mean(), rel=0.2)
    assert fit.lake.model.sigma == pytest.approx(0.7, abs=0.15)
    assert sources(fit)["ricker_b"] == "fitted"
    assert len(set(fit.lake.by_run["curve_b"])) == fit.options.runs


def test_the_total_effort_gives_the_catchability(fit, past):
    hours = past.effort.sum(axis=1).mean() * past.lake.area_km2
    assert fit.catchability is None
    known = replace(fit, options=replace(fit.options, total_effort=hours))
    assert known.catchability == pytest.approx(past.lake.model.catchability, rel=0.15)


def test_without_noise_the_papers_lake_is_recovered():
    # The reference lake at a = 0.5, b = 0 yields 302.6083 kg/km², and its Z and weight are the simulator's.
    options = LakeFitOptions(area_km2=1, catch_kg=302.6083, z=1.232, weight=18.21, b=0, sigma=0, runs=20)
    fit = ANALYSIS.run(Dataset(), options)
    found = {parameter.name: parameter.value for parameter in fit.parameters}
    assert (found["a"], found["growth_factor"], found["stock_scale"]) == pytest.approx((0.5, 1, 1), rel=0.015)
    assert found["low_stock"] == pytest.approx(200, rel=0.015)
    assert {sources(fit)[name] for name in ("b", "sigma")} == {"typed"}
    assert {sources(fit)[name] for name in ("ricker_a", "d")} == {"published"}
    assert {sources(fit)[name] for name in ("threshold", "mortality_factor", "low_stock")} == {"assumed"}


def test_the_low_stock_limit_follows_the_stock_unless_it_is_typed(data, options):
    options = replace(options, own_recruitment=False)
    small, large = (ANALYSIS.run(data, replace(options, area_km2=area)).lake.model for area in (20, 10))
    assert large.low_stock == pytest.approx(2 * small.low_stock, rel=0.05)
    typed = ANALYSIS.run(data, replace(options, low_stock=123))
    assert (typed.lake.model.low_stock, sources(typed)["low_stock"]) == (123, "typed")


def test_a_poor_lake_is_not_kept_closed(data, options):
    fit = ANALYSIS.run(data, replace(options, catch_kg=400, own_recruitment=False))
    assert_matches(fit)
    assert fit.lake.criteria.median["closed"] < 0.1


def test_the_chosen_ages_are_used_in_both_lakes(data, options, fit):
    older = ANALYSIS.run(data, replace(options, mortality=MortalityOptions(ages=Span(2, 9))))
    assert_matches(older)
    assert older.seen.z.value > fit.seen.z.value + 0.1
    assert older.fishing_mortality.value == pytest.approx(fit.fishing_mortality.value, abs=0.12)


@pytest.mark.parametrize(
    "change",
    [
        lambda fish: fish[fish["year"] == 2020],
        lambda fish: fish.assign(year=np.nan),
        lambda fish: fish[fish["year"] % 7 != 0],
        lambda fish: fish.assign(year=fish["year"].where(fish["year"] > 2000, fish["year"] - 60)),
        lambda fish: fish.assign(effort=1.0),
        lambda fish: fish.assign(count=0.003),
    ],
    ids=["one year", "no years", "gaps", "a century", "with effort", "rates"],
)
def test_any_survey_can_be_copied(data, options, change):
    assert_matches(ANALYSIS.run(with_fish(data, change(data.fish)), options))


def test_length_stands_in_for_weight_and_summer_fish_do_not_count(data, options, fit):
    measured = ANALYSIS.run(with_fish(data, data.fish.assign(weight=np.nan)), options)
    assert measured.seen.weight.value == pytest.approx(fit.seen.weight.value, rel=0.03)
    assert "weight_from_length" in codes(measured)
    summer = ANALYSIS.run(with_fish(data, data.fish.assign(month=6.0)), options)
    assert summer.lake.model.growth_factor == pytest.approx(1)
    assert sources(summer)["growth_factor"] == "published"
    assert {"published_growth", "published_recruitment"} <= set(codes(summer))


def test_an_imprecise_z_under_m_is_not_blamed_on_m(data, options):
    few = with_fish(data, data.fish[data.fish["year"] > 2020])
    z = ANALYSIS.run(few, options).seen.z
    # The model's natural mortality is about 0.7, so this puts it inside the upper half of the interval.
    fit = ANALYSIS.run(few, replace(options, mortality_factor=(z.value + z.ci[1]) / 2 / 0.7))
    assert (codes(fit)[0], "only be imprecise" in fit.caveats[0].text) == ("z_below_m", True)


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ({"z": 0.4}, "z_below_m"),
        ({"z": 5.5, "model": "ricker"}, "z_not_fitted"),
        ({"weight": 480}, "growth_not_fitted"),
        ({"catch_kg": 1e9}, "catch_not_fitted"),
        ({"catch_kg": 1}, "catch_not_fitted"),
    ],
)
def test_a_fit_is_never_forced(data, options, typed, code):
    fit = ANALYSIS.run(data, replace(options, **typed))
    assert (fit.lake, codes(fit)[0]) == (None, code)
    assert result_json(fit)["fishing_mortality"] is None


def test_a_stock_that_outlives_ricker_gets_the_other_published_curve(options):
    fit = ANALYSIS.run(Dataset(), replace(options, z=2.0, weight=20))
    assert_matches(fit)
    assert fit.lake.model.model == "cushing"
    assert "cushing_instead" in codes(fit)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_lake_on_the_brink_fits_alike_on_any_seed(seed):
    project = replace(example_project("district"), seed=seed).select(lake="Kiirevesi (sim.)")
    lake, truth = project.run("lake-fit").lake, simulated_truth()[project.lake]
    assert lake.fishing_mortality == pytest.approx(truth["f"], rel=0.3)
    assert lake.model.low_stock == pytest.approx(truth["model"]["low_stock"], rel=0.35)


def test_only_what_is_missing_is_asked_for(data, past):
    with pytest.raises(MissingData, match=r"area \(area_km2\) and yearly catch"):
        ANALYSIS.run(Dataset(fish=data.fish))
    with pytest.raises(MissingData, match=r"area \(area_km2\)\.$"):
        ANALYSIS.run(data)
    with pytest.raises(MissingData, match="no total mortality"):
        ANALYSIS.run(Dataset(logbook=data.logbook))
    fit = ANALYSIS.run(data, LakeFitOptions(area_km2=20, runs=20, own_recruitment=False))
    assert fit.seen.catch_kg == pytest.approx(past.yearly_catch_kg, rel=0.03)
    assert "catch_from_logbook" in codes(fit)


def test_lakes_are_never_pooled(options):
    with pytest.raises(InputError, match="one lake at a time"):
        ANALYSIS.run(Dataset(fish=table("fish", lake=["A", "B"], age=[1, 2])), options)


@pytest.mark.parametrize("model", ["ricker", "cushing", "beverton-holt"])
def test_the_own_curve_keeps_its_shape_in_any_units(data, options, model):
    series = data.series.assign(
        value=data.series["value"] * np.where(data.series["name"] == "stock", 1e3, 0.1)
    )
    curve = own_curve(series, replace(options, model=model), [])
    a, b = curve.parameters(stock=400, recruits=70_000)
    lake = LakeModel(model=model)
    lanes = Lanes.of(lake, run=0, a=0, b=0, threshold=0, curve_a=a, curve_b=b)
    assert recruitment_curve(lake, lanes, np.full(len(a), 400.0)) == pytest.approx(70_000)
    mean = curve.fit.pairs.stock.mean()
    halved = recruitment_curve(lake, lanes, np.full(len(a), 200.0))[0] / 70_000
    assert halved == pytest.approx(curve.fit.at(mean / 2) / curve.fit.at(mean))


def test_nine_pairs_or_no_density_dependence_leave_the_published_curve(data, options):
    stock = np.arange(10.0, 130, 10)
    rising = table(
        "series", name=["stock"] * 12 + ["recruits"] * 12, year=[*range(12)] * 2, value=[*stock, *stock**1.5]
    )
    for series, words in ((data.series[data.series["year"] > 2016], "needs 10 years"), (rising, "density")):
        caveats = []
        assert own_curve(series, options, caveats) is None
        assert words in caveats[-1].text


@pytest.mark.parametrize("sd", [0.3, 0.9, 1.1])
def test_clipped_noise_has_the_fitted_sd(sd):
    noise = sigma_before_clipping(sd, 1.7) * np.random.default_rng(1).standard_normal(400_000)
    assert noise.clip(-1.7, 1.7).std() == pytest.approx(sd, rel=0.005)


def test_the_solver_meets_the_other_equations_when_one_unknown_is_at_its_bound():
    def residuals(x):
        return np.column_stack([np.exp(x[:, 0]) - 2 + 0.1 * x[:, 1], x[:, 1] - 5])

    solution = finish(
        solve(residuals, np.zeros(2), np.full(2, -1.0), np.full(2, 1.0), np.array([0.05, -0.05]))
    )
    assert solution.x == pytest.approx([np.log(1.9), 1], abs=0.005)
    assert solution.unmet.tolist() == [False, True]
