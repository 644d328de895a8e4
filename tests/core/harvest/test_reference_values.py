"""The expected values come from a separate implementation of the paper's equations."""

import pytest

from core.dataset import Dataset
from core.harvest.criteria import run_criteria
from core.harvest.dynamics import simulate_reference
from core.harvest.futures import ANALYSIS, FuturesOptions
from core.harvest.lanes import Lanes, Timeline
from core.harvest.model import LakeModel

WITHOUT_NOISE = [
    (0, 0, {}, (0, 0, 0, 934.428, 67786.0)),
    (0.5, 0, {}, (289.8869, 302.6083, 2.5, 467.7719, 78600.87)),
    (4, 0.5, {}, (232.6696, 241.2555, 1.705576, 599.7366, 79468.14)),
    (30, 1, {"model": "cushing"}, (149.7394, 155.3906, 1.283323, 533.7761, 53125.43)),
    (0.5, 0, {"model": "cushing", "delayed": True}, (191.9324, 196.9419, 2.5, 297.8941, 42173.7)),
]
MEANS = ("revenue", "yield", "effort", "biomass", "recruits")


def criteria(lake, **options):
    return ANALYSIS.run(Dataset(), FuturesOptions(lake=lake, workers=1, **options)).as_json()["criteria"]


@pytest.mark.parametrize(("a", "b", "lake", "expected"), WITHOUT_NOISE)
def test_the_analysis_gives_the_steady_states(a, b, lake, expected):
    found = criteria(LakeModel(sigma=0, **lake), a=a, b=b)
    assert [found[name] for name in MEANS] == pytest.approx(expected, rel=1e-5)
    assert found["revenue_cv"] < 1e-5
    assert found["cycles"] == 0


@pytest.mark.parametrize(("a", "b", "lake", "expected"), WITHOUT_NOISE)
def test_the_reference_equations_give_the_steady_states(a, b, lake, expected):
    model = LakeModel(sigma=0, **lake)
    lanes = Lanes.of(model, run=0, a=a, b=b, threshold=20)
    found = run_criteria(model, lanes, simulate_reference(model, lanes, Timeline()))
    assert [found[name][0] for name in MEANS] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("rule", "model", "revenue", "cv", "biomass", "risk", "objective"),
    [
        ((0.5, 0, 20), "ricker", (266.8, 0.6), (0.310, 0.002), (544, 2), 0.06, (91.9, 0.4)),
        ((5, 0.5, 20), "ricker", (252.3, 0.5), (0.203, 0.002), (565, 2), 0.09, (100.5, 0.5)),
        ((45, 1, 40), "cushing", (208.8, 0.4), (0.186, 0.003), (540, 3), 0.18, (85.0, 0.5)),
    ],
)
def test_noisy_medians(rule, model, revenue, cv, biomass, risk, objective):
    found = criteria(LakeModel(model=model), a=rule[0], b=rule[1], threshold=rule[2], runs=6000)
    expected = {"revenue": revenue, "revenue_cv": cv, "biomass": biomass, "objective": objective}
    for name, (value, se_of_500_runs) in expected.items():
        # Three standard errors of the difference between two medians of 6,000 runs.
        assert found[name] == pytest.approx(value, abs=3 * se_of_500_runs * (2 * 500 / 6000) ** 0.5), name
    assert found["risk"] == pytest.approx(risk, abs=0.0101)  # one year in a hundred


def test_without_noise_high_effort_collapses_the_stock_and_a_threshold_sets_it_swinging():
    assert criteria(LakeModel(sigma=0), a=3, b=0, threshold=0)["biomass"] < 0.01
    assert criteria(LakeModel(sigma=0), a=1.5, b=0, threshold=80)["biomass_cv"] > 0.05
