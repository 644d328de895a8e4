from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core.harvest import engine
from core.harvest.criteria import run_criteria
from core.harvest.dynamics import simulate_reference
from core.harvest.engine import simulate
from core.harvest.history import History
from core.harvest.lanes import Lanes, Stock, Timeline
from core.harvest.model import LakeModel
from core.harvest.rule import MAX_INTENSITY
from core.harvest.year_plan import Base
from core.options import Span

SHORT = Timeline(warmup=3, horizon=12)
SERIES = [item.name for item in fields(History) if item.name != "ages"]
EXTENSIONS = [
    {"model": "cushing", "delayed": True},
    {"model": "beverton-holt", "depensation": 80},
    {"autocorrelation": 0.6, "truncation": "redraw", "failed_classes": 2, "failure_year": 3},
    {"closing_stock": 450, "survey_error": 0.3},
    {"effort_cap": 0.45},
    {"hyperstability": 0.5},
    {"escape_mortality": 0.6},
    {"d": 0.6, "male_shortage": 2},
    {"growth_factor": 1.2, "stock_scale": 2, "crowding_factor": 0.7, "mortality_factor": 1.3},
    {"season": Span(1, 12), "m_young": "sum", "price": 0.5, "recruit_weight": 2},
    {"season": Span(2, 3), "selection_length": 12, "growth_exponent": 3},
]


def three_rules(model, runs=4, **more):
    a, b = np.array([[0.6], [5], [45]]), np.array([[0], [0.5], [1]])
    return Lanes.of(model, run=np.arange(runs), a=a, b=b, threshold=40, **more)


def arrays(history):
    return {name: getattr(history, name) for name in SERIES} | (vars(history.ages) if history.ages else {})


def assert_close(history, expected):
    for name, values in arrays(expected).items():
        np.testing.assert_allclose(arrays(history)[name], values, rtol=1e-8, atol=1e-12, err_msg=name)


def any_value(declared):
    spec = declared.spec
    if spec.choices:
        return st.sampled_from(list(spec.choices))
    if declared.kind is bool:
        return st.booleans()
    if declared.kind is Span:
        return st.lists(st.integers(spec.low, spec.high), min_size=2, max_size=2).map(sorted)
    between = (st.integers if declared.kind is int else st.floats)(spec.low, spec.high)
    return st.sampled_from([declared.default, spec.low, spec.high]) | between


any_lake = st.builds(
    LakeModel, **{name: any_value(each) for name, each in LakeModel.declared().items() if name != "fitted_to"}
)


@pytest.mark.parametrize("base", [Base(np.exp, np.log, 1.0), Base(np.exp2, np.log2, 1 / np.log(2).item())])
@pytest.mark.parametrize("changes", [{}, *EXTENSIONS])
def test_double_precision_equals_the_reference_equations(changes, base, monkeypatch):
    monkeypatch.setattr(engine, "fastest_base", lambda: base)
    model = LakeModel(**changes)
    lanes = three_rules(model)
    fast = simulate(model, lanes, SHORT, by_age=True, dtype=np.float64)
    assert_close(fast, simulate_reference(model, lanes, SHORT, by_age=True))


def scores(a, b, threshold, dtype):
    model = LakeModel()
    lanes = Lanes.of(model, run=np.arange(500), a=a, b=b, threshold=threshold)
    return run_criteria(model, lanes, simulate(model, lanes, Timeline(), dtype=dtype))


@pytest.mark.parametrize("rule", [(0.5, 0, 20), (3, 0, 80), (7.4, 0.5, 20), (45, 1, 40)])
def test_single_precision_errs_far_less_than_chance(rule):
    single, double = scores(*rule, np.float32), scores(*rule, np.float64)
    for name in ("revenue", "revenue_cv", "biomass", "recruits"):
        monte_carlo_error = 1.25 * double[name].std() / np.sqrt(500)
        assert abs(np.median(single[name]) - np.median(double[name])) < 0.1 * monte_carlo_error, name


def test_where_the_lake_is_chaotic_single_precision_acts_like_a_seventh_digit_of_effort():
    """Overfishing with b > 0 magnifies any difference, so each run goes its own way in either precision."""
    exact = scores(90, 1, 40, np.float64)["revenue"]
    rounded = scores(90, 1, 40, np.float32)["revenue"] - exact
    nudged = scores(90.00001, 1, 40, np.float64)["revenue"] - exact
    assert np.mean(abs(nudged) > 0.001 * exact) > 0.5
    assert rounded.std() < 1.3 * nudged.std()
    assert abs(rounded.mean()) < 3 * rounded.std() / np.sqrt(500)


@pytest.mark.parametrize("block", [1, 5, 17])
def test_the_size_of_a_block_changes_no_digit(block, monkeypatch):
    model = LakeModel(d=0.4, male_shortage=1, closing_stock=300, survey_error=0.2, hyperstability=0.2)
    lanes = three_rules(model, runs=7, growth_factor=[1, 1, 1, 1, 1, 1, 1.1])
    whole = simulate(model, lanes, SHORT, by_age=True)
    monkeypatch.setattr(engine, "BLOCK", block)
    np.testing.assert_equal(arrays(simulate(model, lanes, SHORT, by_age=True)), arrays(whole))


@settings(max_examples=150)
@given(
    any_lake,
    st.sampled_from([0, 0.5, 50, MAX_INTENSITY]),
    st.sampled_from([0, 0.5, 1]),
    st.sampled_from([0, 20]),
)
@example(LakeModel(), 3, 0, 0)
@example(LakeModel(model="cushing"), MAX_INTENSITY, 1, 0)
@example(LakeModel(escape_mortality=1, stock_scale=100, growth_factor=2.5), MAX_INTENSITY, 0, 20)
def test_nothing_is_negative_or_infinite_for_any_valid_options(model, a, b, threshold):
    lanes = Lanes.of(model, run=[0, 1], a=a, b=b, threshold=threshold)
    history = simulate(model, lanes, Timeline(warmup=0, horizon=25), by_age=True)
    for name, values in (arrays(history) | run_criteria(model, lanes, history)).items():
        assert np.isfinite(values.astype(np.float32)).all(), name
        assert name == "profit" or (values >= 0).all(), name


@given(any_lake, st.sampled_from([0, 5, MAX_INTENSITY]), st.sampled_from([0, 1]))
def test_the_reference_equations_stay_finite_too(model, a, b):
    history = simulate_reference(model, Lanes.of(model, run=0, a=a, b=b, threshold=0), SHORT)
    assert all(np.isfinite(values).all() and (values >= 0).all() for values in arrays(history).values())


def test_a_value_by_lane_acts_like_the_option():
    changes = {"growth_factor": 1.1, "stock_scale": 0.5, "mortality_factor": 0.7, "sigma": 0.6}
    changes |= {"autocorrelation": 0.4, "catchability": 0.1, "crowding_factor": 2}
    usual, changed = LakeModel(), LakeModel(ricker_a=300, **changes)
    by_lane = {name: [getattr(usual, name), value] for name, value in changes.items()}
    rule = {"run": 3, "a": 5, "b": 0.5, "threshold": 20}
    both = simulate(usual, Lanes.of(usual, curve_a=[390, 300], **rule, **by_lane), SHORT)
    for lane, model in enumerate((usual, changed)):
        alone = simulate(model, Lanes.of(model, **rule), SHORT)
        np.testing.assert_array_equal(both.revenue[:, lane], alone.revenue[:, 0])


def test_a_run_goes_on_from_a_given_autumn():
    model = LakeModel(sigma=0)
    lanes = three_rules(model, runs=1)
    whole = simulate(model, lanes, Timeline(warmup=0, horizon=8), by_age=True)
    start = Stock(whole.ages.numbers[2], whole.ages.weights[2])
    rest = simulate(model, lanes, Timeline(warmup=0, horizon=5, start=start))
    np.testing.assert_allclose(rest.revenue, whole.revenue[3:], rtol=1e-10)


def test_the_warm_up_forgets_the_start():
    model = LakeModel()
    lanes = Lanes.of(model, run=range(20), a=0.5, b=0, threshold=20)
    sparse = replace(Timeline(), start=Stock(np.full(7, 50.0), np.full(7, 20.0)))
    usual, other = (simulate(model, lanes, each).revenue.mean(axis=0) for each in (Timeline(), sparse))
    assert np.median(other) == pytest.approx(np.median(usual), rel=0.002)
