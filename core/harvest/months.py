"""The calendar of the model: each month's growth parameters and natural mortality, by age."""

from dataclasses import dataclass

import numpy as np

from core.harvest.lanes import Array
from core.harvest.model import LakeModel

AGES = 7
RECRUITING_MONTH = 7
SPAWNING_MONTH = 11
GROWING_MONTHS = range(5, 10)
_PRINTED_SUM_RATIO = 0.936 / 0.616

# Guards that keep absurd but valid options finite. No plausible lake comes near them.
MAX_CROWDING = 3.0
MIN_CATCH_RATE = 1e-6  # effort stops rising below this
MAX_DEPLETION = 1000.0  # catchability stops rising when the stock is this many times below the usual


@dataclass(frozen=True, eq=False)
class MonthRates:
    """A row of the paper's Appendices 1 and 2. Arrays have the shape (ages, 1)."""

    alpha: Array
    beta: Array
    kappa: float
    tau: float
    mortality: Array


def month_rates(model: LakeModel, month: int) -> MonthRates:
    def by_age(young: float, older: float) -> Array:
        return np.array([young] + [older] * (AGES - 1))[:, None]

    young = {7: model.m_july, 8: model.m_august, 9: model.m_september}.get(month, model.m_autumn)
    if model.m_young == "sum":
        young *= _PRINTED_SUM_RATIO
    mortality = np.array([young, model.m1, model.m2, model.m3, model.m4, model.m5, model.m6])[:, None]
    if month in GROWING_MONTHS:
        alpha, beta = by_age(model.young_alpha, model.older_alpha), by_age(model.young_beta, model.older_beta)
        return MonthRates(alpha, beta, model.kappa, model.tau, mortality)
    winter = by_age(model.winter_beta, model.winter_beta)
    beta = {10: by_age(1.0, 1.0), 11: by_age(model.winter_beta, model.spawning_beta)}.get(month, winter)
    return MonthRates(by_age(0.0, 0.0), beta, 0.0, 0.0, mortality)
