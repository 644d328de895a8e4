import numpy as np
import pytest

from core.advice.fit_options import LakeFitOptions
from core.harvest.model import LakeModel
from core.options import Span
from core.simulated.lake import InventedLake, live
from core.simulated.records import observe


@pytest.fixture(scope="package")
def past():
    model = LakeModel(growth_factor=1.2, stock_scale=2, crowding_factor=0.5, sigma=0.7, d=0.3)
    return live(InventedLake(name="Lake", area_km2=20, years=Span(1986, 2025), a=8, model=model, seed=3))


@pytest.fixture(scope="package")
def data(past):
    return observe(past, 300, np.random.default_rng(1))


@pytest.fixture(scope="package")
def options(past):
    return LakeFitOptions(area_km2=20, catch_kg=past.yearly_catch_kg, runs=32)
