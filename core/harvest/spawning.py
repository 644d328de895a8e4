"""From the spawners of one November to the recruits of the next July."""

from functools import lru_cache

import numpy as np

from core.harvest.lanes import Array, Lanes
from core.harvest.model import LakeModel
from core.harvest.months import AGES, RECRUITING_MONTH, SPAWNING_MONTH, month_rates

EXTINCT = 1e-20  # kg/km²; without it, the Cushing curve revives a stock from rounding error
MAX_RECRUITS = 1e8  # fish/km²; keeps absurd but valid options finite


def recruitment_curve(model: LakeModel, lanes: Lanes, biomass: Array) -> Array:
    """Recruits per km² from a spawning stock in kg/km², before noise and the other year classes act."""
    stock = biomass / lanes.stock_scale
    if model.model == "ricker":
        recruits = lanes.curve_a * stock * np.exp(-lanes.curve_b * stock)
    elif model.model == "cushing":
        recruits = lanes.curve_a * np.exp(lanes.curve_b * np.log(np.maximum(stock, EXTINCT)))
    else:
        recruits = lanes.curve_a * stock / (1 + lanes.curve_b * stock)
    recruits *= lanes.stock_scale * (biomass > EXTINCT)
    if model.depensation:
        recruits *= biomass / np.maximum(biomass + model.depensation, EXTINCT)
    return recruits


def next_recruits(
    model: LakeModel, lanes: Lanes, biomass: Array, ratio: Array, last_recruits: Array, deviates: Array
) -> Array:
    """Recruits per km², from the spawning stock and its females per male."""
    recruits = recruitment_curve(model, lanes, biomass)
    if model.delayed:
        recruits *= model.delay_gain * np.exp(-model.delay_strength * last_recruits / lanes.stock_scale)
    if model.male_shortage:
        recruits *= np.minimum(1, model.harmless_ratio / ratio) ** model.male_shortage
    return np.minimum(recruits * deviates, MAX_RECRUITS)


def females_per_male(model: LakeModel, numbers: Array) -> Array:
    """Among the spawners, from the numbers of all ages: (ages, lanes)."""
    if not model.has_two_sexes:
        return np.ones(numbers.shape[1])
    shares = _shares_of_sexes(model.start_female, model.d)
    females, males = np.add.reduce(shares * (numbers[1:] + np.float64(EXTINCT)), 1)
    return females / males


@lru_cache(maxsize=8)
def _shares_of_sexes(start_female: float, d: float) -> Array:
    """Of the females and of the males at each adult age: (2, ages, 1)."""
    odds = start_female / (1 - start_female) * np.exp(d * np.arange(AGES - 1))[:, None]
    return np.stack([odds, np.ones_like(odds)]) / (1 + odds)


def recruits_from_autumn(model: LakeModel, lanes: Lanes, young: Array) -> Array:
    """The July recruits that would leave `young` fish of age 0+ in November, had none been caught."""
    months = range(RECRUITING_MONTH, SPAWNING_MONTH)
    return young * np.exp(lanes.mortality_factor * sum(month_rates(model, m).mortality[0] for m in months))
