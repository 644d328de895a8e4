import numpy as np
import pytest

from core.harvest.model import LakeModel
from core.mortality.total import lake_z
from core.options import Span
from core.sex_ratio.extra_mortality import lake_d
from core.simulated.lake import InventedLake, live
from core.simulated.records import observe


@pytest.fixture(scope="module")
def steady():
    model = LakeModel(sigma=0, d=0.4)
    return live(InventedLake(name="L", area_km2=10, years=Span(2000, 2009), a=0.5, b=0, model=model))


def test_a_steady_lake_gives_the_reference_values(steady):
    # From a separate implementation of the 2005 model, at a = 0.5, b = 0 and no noise.
    assert steady.yearly_catch_kg == pytest.approx(10 * 302.6083, rel=1e-4)
    assert steady.parents == pytest.approx(467.7719, rel=1e-4)
    assert steady.recruits == pytest.approx(78600.87, rel=1e-4)
    assert steady.fishing_mortality == pytest.approx(0.2 * 2.5)


def test_large_samples_give_back_the_truth(steady):
    data = observe(steady, 5000, np.random.default_rng(1))
    assert len(data.fish) == 50_000
    assert lake_z(data).estimate.value == pytest.approx(steady.total_mortality(Span(1, 6)), abs=0.03)
    assert lake_d(data).value == pytest.approx(0.4, abs=0.04)
    assert data.fish["weight"][data.fish["age"] == 1].mean() == pytest.approx(steady.weights[0, 1], rel=0.01)
    assert data.logbook["catch"].sum() / 10 == pytest.approx(steady.yearly_catch_kg, rel=0.06)
    assert set(data.fish["sex"][data.fish["age"] == 0]) == {""}
