from dataclasses import replace

import numpy as np
import pytest

from core.dataset import Dataset
from core.harvest import futures, strategies
from core.harvest.model import LakeModel
from core.harvest.rule import Strategy
from core.harvest.watch import Watch, WatchOptions
from vendace_gui.presenters.charts import Chart, Points
from vendace_gui.presenters.harvest.curves import rule_line
from vendace_gui.presenters.harvest.futures import present_futures
from vendace_gui.presenters.harvest.strategies import present_strategies
from vendace_gui.presenters.harvest.watch import present_watch

QUICK = {"runs": 20, "horizon": 20, "warmup": 20}
DEAD_LAKE = LakeModel(failed_classes=50, failure_year=1, failure_share=0, depensation=10_000)


def block(view, title):
    return next(each for each in view.blocks if each.title == title)


def layer(chart, label):
    return next(each for each in chart.layers if each.label == label)


def one_strategy(**options):
    return futures.ANALYSIS.run(Dataset(), futures.FuturesOptions(**QUICK, **options))


def comparison(**options):
    return strategies.ANALYSIS.run(Dataset(), strategies.StrategiesOptions(levels=4, **QUICK, **options))


def test_the_rule_is_drawn_as_in_figure_1():
    line = rule_line(LakeModel(), Strategy(40, 1, 20, effort_cap=1.5), 200)
    assert np.interp([10, 21, 100, 200], line.x, line.y) == pytest.approx([0, 1.5, 0.4, 0.2], rel=0.001)


def test_the_futures_view_shows_the_results_numbers():
    result = one_strategy(pinned="0.8/0/20")
    view, revenue = present_futures(result), result.criteria.median["revenue"]
    assert f"earns {revenue:.0f} revenue units" in view.finding
    assert block(view, "All figures").rows[0][2:] == [revenue, result.criteria.spread["revenue"]]
    assert block(view, "Criteria").rows[0][-1] == f"{result.pinned[0].outcome.summary.median['revenue']:.0f}"
    assert layer(block(view, "Spawning stock"), "Median").y == pytest.approx(result.chosen.fans["biomass"][2])
    assert layer(block(view, "Harvest rule"), "Pin 1: a = 0.8, b = 0, T = 20").y[-1] == 0.8


def test_the_criteria_of_an_extension_appear_with_it():
    def names(lake):
        return {row[0] for row in block(present_futures(one_strategy(lake=lake)), "Criteria").rows}

    added = names(LakeModel(cost=10, d=0.3)) - names(LakeModel())
    assert added == {"Profit (units/km² a year)", "Females per male"}


def test_a_typed_intensity_explains_the_idle_slider():
    assert "a_typed" in [each.code for each in present_futures(one_strategy(a=3, effort=1)).caveats]


def test_the_comparison_marks_the_best_and_today_on_every_chart():
    result = comparison(today_a=3)
    view = present_strategies(result)
    charts = [each for each in view.blocks if isinstance(each, Chart)]
    assert len(charts) == 10
    share = result.best.criteria.median["effort"] / result.today.criteria.median["effort"]
    assert f"{100 * share:.0f}\u00a0% of today's effort" in view.finding
    for chart in charts:
        assert layer(chart, "Best").keys == [result.best.strategy]
        assert layer(chart, "Today").keys == [result.today.strategy]
        assert sum(len(each.keys) for each in chart.layers if isinstance(each, Points)) == 36 + 2
    assert layer(block(view, "Two-year cycles"), "Best").x == [result.best.criteria.median["biomass"]]
    assert layer(block(view, "Risk of a low stock"), "Best").y == [result.best.criteria.risk_mean]
    leaders = block(view, "The best of each curve, within the risk limit")
    assert (leaders.keys[0], leaders.rows[-1][0]) == (result.best.strategy, "Today")
    assert len(block(view, "All rules").rows) == 36


def test_a_fitted_lake_is_named_until_its_values_are_reset():
    fitted = LakeModel(stock_scale=2, fitted_to="Puulavesi")
    assert "fitted to Puulavesi" in present_strategies(comparison(lake=fitted)).caveats[-1].text
    reset = replace(fitted, stock_scale=1)
    assert present_futures(one_strategy(lake=reset)).caveats[-1].code == "published_lake"


@pytest.mark.parametrize("cost", [0, 200])
def test_with_a_cost_the_comparison_says_that_the_best_ignores_it(cost):
    codes = [each.code for each in present_strategies(comparison(lake=LakeModel(cost=cost))).caveats]
    assert ("cost_not_weighed" in codes) == bool(cost)


def test_a_dead_lake_is_shown_as_one():
    assert present_strategies(comparison(lake=DEAD_LAKE)).finding.startswith("No rule keeps")
    assert "earns 0 revenue units" in present_futures(one_strategy(lake=DEAD_LAKE, threshold=0)).finding
    watch = Watch(WatchOptions(lake=DEAD_LAKE, threshold=0))
    watch.advance(12 * 10 + 6)
    assert present_watch(watch.result()).finding == "Year 11, June: 0 kg of fish per km². Fishing is closed."


def test_the_watched_lake_stacks_its_ages_and_shades_closures():
    options = WatchOptions()
    watch = Watch(options)
    watch.advance(6)
    watch.change_rule(replace(options, threshold=1000))
    watch.advance(2)
    view, august = present_watch(watch.result()), watch.result().months[-1]
    young, biomass = layer(block(view, "Biomass by age"), "0+"), august.numbers * august.weights / 1000
    assert (young.low[-1], young.high[-1]) == pytest.approx((biomass[1:].sum(), biomass.sum()))
    closed = layer(block(view, "Effort in a month"), "Closed").stretches
    assert np.ravel(closed) == pytest.approx(1 + np.array([6, 7, 7, 8]) / 12)
    assert block(view, "Revenue").layers[-1].y == [watch.result().months[5].fishing.revenue[0]]
