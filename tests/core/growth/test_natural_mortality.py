import numpy as np
import pandas as pd
import pytest

from core.analysis import result_json
from core.dataset import Dataset, table
from core.growth.natural_mortality import ANALYSIS, PAPER_M, NaturalMortalityOptions, paper_m
from core.harvest.model import LakeModel
from core.messages import InputError
from core.project import example_project
from core.workflows.natural_mortality import with_natural_mortality
from tests.core.mortality.samples import codes

AGES = np.arange(1, 7)


def run(data=None, **options):
    return ANALYSIS.run(data or Dataset(), NaturalMortalityOptions(**options))


def steady(z, **columns):
    counts = np.round(1e5 * np.exp(-z * AGES))
    return Dataset(
        fish=table("fish", age=AGES, count=counts, length=200 * -np.expm1(-0.5 * (AGES + 1)), **columns)
    )


def fished(efforts, m=0.6, q=0.001):
    """Year classes of varying strength, with an exact catch rate and sample at each season's middle."""
    rng, numbers, fish, days = np.random.default_rng(1), 1e5 * np.exp(-AGES), [], []
    for year, effort in enumerate(efforts, 2000):
        numbers = numbers * np.exp(-(m + q * effort) / 2)
        sample = np.round(1e5 * numbers / numbers.sum())
        fish.append(pd.DataFrame({"year": year, "age": AGES, "count": sample, "weight": 10.0 * AGES}))
        days.append((year, effort, q * effort * numbers @ (0.01 * AGES)))
        numbers = np.append(4e4 * rng.lognormal(0, 0.4), numbers[:-1] * np.exp(-(m + q * effort) / 2))
    logbook = table("logbook", pd.DataFrame(days, columns=["year", "effort", "catch"]))
    return Dataset(fish=table("fish", pd.concat(fish, ignore_index=True)), logbook=logbook)


def test_the_published_rules_worked_by_hand():
    found = result_json(run(oldest_age=10, growth_k=0.5, growth_linf=200))
    expected = {"then_age": 0.5944, "hamel_cope": 0.54, "then_growth": 0.9238, "jensen": 0.75}
    assert {name: found[name]["m"] for name in expected} == pytest.approx(expected, abs=1e-4)
    assert found["range"] == pytest.approx([0.504, 0.9238], abs=1e-4)


def test_the_papers_values_are_the_simulators():
    assert PAPER_M.tolist() == pytest.approx([12 * getattr(LakeModel(), f"m{age}") for age in AGES])


def test_the_oldest_age_and_the_growth_come_from_the_fish():
    result = run(steady(1.5))
    assert (result.oldest_age, result.linf, result.k) == pytest.approx((6, 200, 0.5), rel=1e-3)
    assert "fished_oldest_age" in codes(result)
    assert "oldest_is_plus_group" in codes(run(steady(1.5, plus_group=AGES == 6)))


def test_the_range_ends_at_z_and_is_withheld_if_all_of_it_is_above():
    result = run(steady(0.8))
    assert result.range[1] == result.z.value < result.rules["then_age"].m.value
    assert result.is_above_z("then_age")
    low = run(fished([0.001] * 8, m=0.3))
    assert (low.range, "all_above_z" in codes(low)) == (None, True)
    with pytest.raises(InputError, match="no range"):
        with_natural_mortality(example_project("jarvi"), low)


def test_z_on_effort_finds_m_only_where_the_effort_has_varied():
    assert run(fished([200, 300, 900, 1200, 1000, 400, 200, 700])).effort.m.value == pytest.approx(
        0.6, abs=0.01
    )
    assert "varied too little" in run(fished([500, 550, 600] * 3)).effort.reason.text
    assert "6 pairs" in run(fished([200, 900, 300])).effort.reason.text


def test_without_aged_fish_only_the_papers_values_are_left():
    result = run(Dataset(fish=table("fish", length=[100, 150])))
    assert (result.range, codes(result)) == (pytest.approx((0.504, 0.9)), {"paper_only"})


def test_the_range_goes_to_the_lakes_own_options_only():
    district = example_project("district")
    found = district.run("natural-mortality")
    project, _said = with_natural_mortality(district.select(lake=None), found)
    assert project.lake is None
    own, other = (project.select(lake=lake) for lake in district.archive.dataset.lakes[:2])
    assert own.options("depletion").m == own.options("removal-ratio").m == round(found.middle, 2)
    factor = own.options("lake-fit").mortality_factor
    assert factor * paper_m(found.z) == pytest.approx(found.middle, abs=0.01)
    assert (own.options("stock").m_low, own.options("stock").m_high) == pytest.approx(found.range, abs=0.005)
    assert (other.options("depletion").m, other.options("lake-fit").mortality_factor) == (0.7, 1)
