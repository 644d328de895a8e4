from dataclasses import replace

import numpy as np
import pytest

from core.advice.fit_options import LakeFitOptions
from core.advice.lake_fit import ANALYSIS as LAKE_FIT
from core.advice.recommendation import ANALYSIS, Advice, AdviceOptions
from core.advice.refusals import implausible_gain
from core.advice.rules import todays_rule
from core.analysis import result_json
from core.dataset import Dataset, table
from core.harvest.model import LakeModel
from core.options import Span
from core.project import example_project
from core.season.decision import SeasonOptions, season
from core.simulated.lake import InventedLake, live
from core.simulated.records import observe


def first_advice(steps):
    return next(step for step in steps if isinstance(step, Advice))


def advised(data, fit, **goals):
    """With the goals that favour more effort most."""
    options = AdviceOptions(fit=fit, penalty=0, max_risk=0.5, cautious=False, **goals)
    return first_advice(ANALYSIS.steps(data, options))


def texts(result):
    return {message["code"]: message["text"] for message in result_json(result)["caveats"]}


def invented(fish_a_year=300, **lake):
    lake = {"a": 3, "model": LakeModel(sigma=0.4), "years": Span(1996, 2025), **lake}
    past = live(InventedLake(name="Lake", area_km2=20, seed=5, **lake))
    options = LakeFitOptions(area_km2=20, catch_kg=past.yearly_catch_kg, runs=20, own_recruitment=False)
    return observe(past, fish_a_year, np.random.default_rng(1)), options


@pytest.fixture(scope="module")
def lightly_fished():
    return invented()


@pytest.fixture(scope="module")
def roomy(lightly_fished):
    return advised(*lightly_fished)


def assert_no_more_effort(advice, reason):
    printed = result_json(advice)
    today, recommended = printed["today"], printed["recommended"]
    assert recommended["effort_share"] <= 1
    assert recommended["criteria"]["effort"] <= today["criteria"]["effort"]
    assert all(rule["effort_share"] <= 1 for rule in printed["equally_good"])
    assert reason in texts(advice)["no_more_effort"]


def test_a_lake_with_measured_room_may_fish_more_but_never_with_a_higher_b(roomy):
    assert roomy.rule.effort > 1
    assert "no_more_effort" not in texts(roomy)
    assert max(rule.b for rule in roomy.trials.outcomes) == roomy.trials.lake.today.b


def test_a_typed_z_gives_no_more_effort(lightly_fished, roomy):
    data, options = lightly_fished
    typed = advised(data, replace(options, z=roomy.fit.seen.z.value), margin=0)
    assert_no_more_effort(typed, "total mortality was typed")


@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_a_typed_m_gives_no_more_effort_and_is_stated(lightly_fished, factor):
    data, options = lightly_fished
    typed = advised(data, replace(options, mortality_factor=factor))
    assert_no_more_effort(typed, "natural mortality was typed")
    # The paper's M at 1+ is 0.042 a month.
    assert f"{12 * 0.042 * factor:.2f} a year at age 1+" in texts(typed)["m_assumed"]
    assert result_json(typed)["fit"]["assumed_m"][0] == {"age": 1, "m": pytest.approx(0.504 * factor)}


def test_an_f_that_cannot_be_told_from_zero_gives_no_more_effort():
    advice = advised(*invented(60, a=0.9, years=Span(2016, 2025)))
    assert advice.fit.fishing_mortality.ci[0] == 0 < advice.fit.fishing_mortality.value
    assert_no_more_effort(advice, "cannot be told from zero")


def test_a_z_below_m_does_not_suggest_lowering_m(lightly_fished):
    data, options = lightly_fished
    refusal = texts(advised(data, replace(options, z=0.4)))["z_below_m"]
    assert "does not show that there is room for more" in refusal
    assert "lower" not in refusal


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"area_km2": 2000}, "the area is 2,000 ha (20 km²)"),
        ({"area_km2": 15_500, "catch_kg": 600_000}, "the area is 15,500 ha (155 km²)"),
        ({"catch_kg": 5}, "in kilograms"),
        ({"area_km2": 0.2}, "too much to believe"),
        ({"z": 0.84}, "times the yearly catch"),
    ],
    ids=["hectares", "a large rich lake in hectares", "tonnes", "km² as hectares", "a vast stock"],
)
def test_an_implausible_lake_is_refused(lightly_fished, facts, words):
    data, options = lightly_fished
    advice = advised(data, replace(options, **facts))
    assert (advice.verdict, advice.rule, advice.refusal.code) == ("no_fit", None, "implausible_lake")
    assert words in texts(advice)["implausible_lake"]
    assert words in texts(advice.fit)["implausible_lake"]


def test_a_promise_of_many_times_the_catch_is_refused(roomy):
    trials, today = roomy.trials, todays_rule(roomy.trials.lake)
    assert implausible_gain(trials) is None
    emptied = replace(
        trials, outcomes={**trials.outcomes, today: trials.outcomes[today._replace(effort=0.1)]}
    )
    assert "speaks for fishing less" in implausible_gain(emptied).text


@pytest.mark.parametrize("z", [1.5, 2.0, 2.5])
def test_fish_as_large_as_pyhajarvis_are_fitted(z):
    fit = LAKE_FIT.run(Dataset(), LakeFitOptions(area_km2=155, catch_kg=230_000, z=z, weight=55, runs=20))
    printed = result_json(fit)
    assert printed["fitted"]
    assert printed["simulated"] == pytest.approx(printed["observed"], rel=0.02)
    assert np.all(np.diff(fit.lake.history.ages.weights[:, :4].mean(axis=(0, 2))) > 2)  # they still grow
    assert {"name": "recruit_weight", "value": pytest.approx(55 / 30), "source": "fitted"} in printed[
        "parameters"
    ]


def test_fish_that_the_simulator_cannot_grow_are_not_blamed_on_the_data():
    fit = LAKE_FIT.run(Dataset(), LakeFitOptions(area_km2=10, catch_kg=9000, z=1.5, weight=480, runs=20))
    assert "The simulator cannot grow fish to 480.0 g" in texts(fit)["growth_not_fitted"]


def todays_b(data, options):
    return next(
        parameter[1:] for parameter in LAKE_FIT.run(data, options).parameters if parameter.name == "b"
    )


@pytest.mark.parametrize(("b", "a"), [(0.0, 0.5), (0.4, 3.5), (0.8, 22)])
def test_b_is_taken_from_the_logbook(b, a):
    found, source = todays_b(*invented(a=a, b=b, model=LakeModel(sigma=1.0)))
    assert (found, source) == (pytest.approx(b, abs=0.11), "fitted")


def test_fishers_who_stay_ashore_in_poor_years_get_no_rule_that_fishes_harder(lightly_fished):
    data, options = lightly_fished
    rate = np.array([40, 90, 55, 120, 30, 75, 100, 60.0])
    logbook = table("logbook", lake="Lake", year=range(2018, 2026), effort=2 * rate, catch=2 * rate**2)
    advice = advised(replace(data, logbook=logbook), options)
    assert result_json(advice)["fit"]["logbook_b"]["b"] == pytest.approx(-1)
    assert {rule.b for rule in advice.trials.outcomes} == {0}


def test_b_is_marked_as_assumed_unless_the_logbook_tells_or_it_is_typed(lightly_fished):
    data, options = lightly_fished
    short = data.logbook[data.logbook["year"] > 2021]
    steady = data.logbook.assign(catch=50 * data.logbook["effort"])
    for logbook in (short, steady, table("logbook")):
        assert todays_b(replace(data, logbook=logbook), options) == (0.5, "assumed")
    assert todays_b(data, replace(options, b=0.2)) == (0.2, "typed")


def test_the_real_variation_stands_beside_the_simulated(lightly_fished, roomy):
    data, options = lightly_fished
    stock = data.series["value"][data.series["name"] == "stock"]
    shown = {row["name"]: row for row in result_json(roomy)["fit"]["variability"]}
    assert (shown["stock"]["years"], shown["stock"]["observed"]) == (
        30,
        pytest.approx(stock.std() / stock.mean()),
    )
    assert "varies_more" not in texts(roomy)
    assert "varies_more" in texts(LAKE_FIT.run(data, replace(options, sigma=0.1)))


def test_no_risk_is_zero_and_all_are_called_a_what_if(roomy):
    printed = result_json(roomy)
    assert roomy.trials.outcomes[todays_rule(roomy.trials.lake)].summary.median["risk"] == 0
    risks = [printed["unfished_risk"], printed["guarded_risk"]]
    for name in ("today", "recommended"):
        criteria = printed[name]["criteria"]
        risks += [criteria["risk"], criteria["risk_mean"], *printed["outlook"][name]["risk"]]
    assert min(risks) > 0
    assert "not a forecast" in texts(roomy)["what_if"]


def test_a_tiny_gain_changes_nothing():
    advice = first_advice(example_project("district").change_options("lake-fit", runs=40).steps("advice"))
    today = todays_rule(advice.trials.lake)
    scores = {rule: advice.trials.outcomes[rule].criteria(0.5).median["objective"] for rule in advice.allowed}
    assert scores[today] < max(scores.values()) < 1.1 * scores[today]
    assert advice.rule == today


def test_rules_that_the_seed_decides_between_are_called_equally_good():
    project = example_project("district").select(lake="Kiirevesi (sim.)").change_options("advice", margin=0)
    by_seed = [first_advice(replace(project, seed=seed).steps("advice")) for seed in (1, 2, 3)]
    for advice in by_seed:
        assert advice.fit.calibration.has_own_curve
        assert {other.rule for other in by_seed} <= {advice.rule, *advice.equally_good}
        assert "equally good" in texts(advice)["equally_good"]


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_a_lake_near_collapse_is_fitted_to_its_own_mortality(seed):
    fit = replace(example_project("district"), seed=seed).select(lake="Kiirevesi (sim.)").run("lake-fit")
    assert fit.calibration.has_own_curve
    assert fit.calibration.simulated.z == pytest.approx(fit.seen.z.value, abs=fit.seen.z.se / 3)


def with_falling_catches(data):
    """The last three years' catch rates and surveys fall to a fifth, which the simulator's averages hide."""

    def fallen(rows, column):
        factor = rows["year"].map({2023: 0.5, 2024: 0.3, 2025: 0.2}).fillna(1)
        return rows.assign(**{column: rows[column] * factor})

    return replace(data, logbook=fallen(data.logbook, "catch"), series=fallen(data.series, "value"))


@pytest.mark.parametrize("mortality_factor", [1, 0.5])
def test_a_stock_in_collapse_gets_no_more_effort_and_is_sent_to_the_decision(
    lightly_fished, mortality_factor
):
    data, options = lightly_fished
    advice = advised(
        with_falling_catches(data), replace(options, mortality_factor=mortality_factor, low_stock=1)
    )
    decision = result_json(advice)["season"]
    assert decision["state"] in ("weak", "critical")
    assert decision["effort_share"] < advice.rule.effort
    assert_no_more_effort(advice, "the stock shows signs of weakness")
    assert "follows the stock as it is now" in texts(advice)["differs_from_season"]


def test_the_decision_alone_forbids_more_effort(lightly_fished, roomy):
    weak = season(with_falling_catches(lightly_fished[0]), SeasonOptions())
    assert_no_more_effort(
        replace(roomy, status=replace(roomy.status, season=weak)), "the stock shows signs of weakness"
    )
    cutting = replace(weak, signs=roomy.status.season.signs)
    assert_no_more_effort(replace(roomy, status=replace(roomy.status, season=cutting)), "is to fish less")


def test_a_difference_from_the_decision_is_explained_as_the_goals_change(roomy):
    def explained(most_effort):
        return texts(replace(roomy, options=replace(roomy.options, most_effort=most_effort))).get(
            "differs_from_season"
        )

    decided = roomy.status.season.effort_share
    assert decided == 1.2 < roomy.rule.effort
    assert "only in small steps" in explained(2)
    assert explained(1.25) is None
    assert "no clear gain within your limits" in explained(1)
    assert "consider the careful stance" in explained(0.5)


def test_without_an_index_the_advice_says_that_the_present_state_is_not_known(lightly_fished):
    data, options = lightly_fished
    assert (
        "to measure the stock first"
        in texts(advised(Dataset(fish=data.fish), options))["differs_from_season"]
    )
