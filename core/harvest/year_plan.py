"""The steps of a year in the fast engine, with their constants laid out for vector instructions."""

from dataclasses import dataclass
from functools import cache
from math import log
from typing import NamedTuple

import numpy as np
from numpy.lib.introspect import opt_func_info

from core.harvest.lanes import Array, Lanes
from core.harvest.model import LakeModel
from core.harvest.months import AGES, GROWING_MONTHS, RECRUITING_MONTH, SPAWNING_MONTH, month_rates

_CACHE_LINE = 64  # bytes
_EVENT_MONTHS = (1, RECRUITING_MONTH, SPAWNING_MONTH)


class Base(NamedTuple):
    """The base of the engine's logarithms."""

    exp: np.ufunc
    log: np.ufunc
    unit: float  # the logarithm of e


@cache
def fastest_base() -> Base:
    """Base 2 is twice as fast as base e where NumPy has vector code for it, and far slower elsewhere."""
    loops = opt_func_info("^exp2$", "float32").get("exp2", {}).values()
    if any(not loop["current"].startswith("baseline") for loop in loops):
        return Base(np.exp2, np.log2, 1 / log(2))
    return Base(np.exp, np.log, 1.0)


@dataclass(frozen=True, eq=False)
class Step:
    """One month, or several in which nothing depends on the stock.

    Arrays are (ages, lanes), or (ages, 1) where the lanes agree, which leaves the cache to the stock.
    """

    month: int
    ages: slice
    fished: bool
    growing: bool
    alpha: Array
    beta: Array
    shrinkage: Array  # −log GR, outside the growing season
    log_survival: Array  # from natural deaths
    survival: Array


def aligned(shape: tuple[int, ...], dtype: type, fill: Array | float = 0.0) -> Array:
    """An array that starts on a cache line."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.empty(size + _CACHE_LINE, np.uint8)
    offset = -raw.ctypes.data % _CACHE_LINE
    array: Array = raw[offset : offset + size].view(dtype).reshape(shape)
    array[...] = fill
    return array


def padded(columns: Array) -> Array:
    """Repeat the last column until each row fills whole cache lines.

    This also avoids a single column, which NumPy sums in a different order, changing the last digit.
    """
    return np.pad(columns, (0, -len(columns) % (_CACHE_LINE // 4)), mode="edge")


def plan_year(model: LakeModel, lanes: Lanes, dtype: type, base: Base) -> list[Step]:
    def is_inactive(month: int) -> bool:
        return month not in GROWING_MONTHS and month not in model.season_months

    stretches: list[list[int]] = []
    for month in range(1, 13):
        if month not in _EVENT_MONTHS and is_inactive(month) and is_inactive(month - 1):
            stretches[-1].append(month)
        else:
            stretches.append([month])
    summer = month_rates(model, RECRUITING_MONTH)
    factor = lanes.mortality_factor if np.ptp(lanes.mortality_factor) else lanes.mortality_factor[:1]
    steps = []
    for months in stretches:
        month, rates = months[0], [month_rates(model, month) for month in months]
        ages = slice(0 if month >= RECRUITING_MONTH else 1, AGES)
        mortality = sum(each.mortality for each in rates) * factor
        shrinkage = -model.growth_exponent * sum(base.log(each.beta) for each in rates)
        tables = (summer.alpha, summer.beta, shrinkage, -base.unit * mortality, np.exp(-mortality))
        is_fished, is_growing = month in model.season_months, month in GROWING_MONTHS
        steps.append(
            Step(month, ages, is_fished, is_growing, *(np.asarray(table, dtype)[ages] for table in tables))
        )
    return steps
