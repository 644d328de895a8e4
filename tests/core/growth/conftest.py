import numpy as np
import pytest

from core.dataset import table


@pytest.fixture(scope="session")
def stock():
    """Makes samples of a simulated steady stock. `t0` is in completed winters."""

    def make(
        linf=152,
        k=0.72,
        t0=-1.3,
        survival=0.4,
        years=range(2000, 2010),
        each=200,
        year_sd=0.0,
        seed=1,
        **more,
    ):
        rng = np.random.default_rng(seed)
        year = np.repeat(list(years), each)
        age = rng.geometric(1 - survival, len(year)) - 1
        of_year = np.repeat(rng.normal(1, year_sd, len(years)), each)
        length = linf * -np.expm1(-k * (age - t0)) * of_year + rng.normal(0, 5, len(year))
        weight = 5e-6 * length**3.05 * rng.lognormal(0, 0.05, len(year))
        return table("fish", year=year, age=age, length=length, weight=weight, **more)

    return make
