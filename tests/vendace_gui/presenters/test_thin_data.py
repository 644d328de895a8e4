import numpy as np
import pytest

from core.abundance import depletion, removal_ratio
from core.dataset import Dataset, table
from core.growth import natural_mortality
from core.samples import length_ages
from vendace_gui.presenters.registry import PRESENTERS

MODULES = {
    "length-ages": length_ages,
    "depletion": depletion,
    "removal-ratio": removal_ratio,
    "natural-mortality": natural_mortality,
}
DATA = {
    "nothing": Dataset(),
    "one fish": Dataset(fish=table("fish", length=[100], age=[0])),
    "one length": Dataset(fish=table("fish", length=[100], count=[500], year=[2020])),
    "centimetres": Dataset(fish=table("fish", length=np.linspace(8, 18, 50), year=2020)),
    "no year on some": Dataset(fish=table("fish", length=[90, 150, 95], count=50, year=[2020, 2020, np.nan])),
    "ages rise": Dataset(fish=table("fish", age=[1, 2, 3], count=[5, 20, 80], length=[150, 120, 100])),
    "one haul": Dataset(logbook=table("logbook", year=[2020], effort=[1], catch=[0])),
    "no effort": Dataset(logbook=table("logbook", catch=np.arange(9.0))),
    "undated fall": Dataset(logbook=table("logbook", effort=1.0, catch=100 * 0.8 ** np.arange(9))),
}


@pytest.mark.parametrize("name", MODULES)
@pytest.mark.parametrize("data", DATA)
def test_thin_data_give_a_view_or_a_message(assert_view_or_message, name, data):
    assert_view_or_message(MODULES[name], [PRESENTERS[name]], DATA[data])
