"""The fishers of the fast engine: each month's effort, and the year's accounts.

With few lanes a NumPy call costs more than its arithmetic, so like rows share one array and one call.
"""

import numpy as np

from core.harvest.history import History
from core.harvest.lanes import Array, Lanes
from core.harvest.model import LakeModel
from core.harvest.months import MAX_DEPLETION, MIN_CATCH_RATE
from core.harvest.year_plan import Base, aligned


class Fleet:
    """It is given the catchable fish in g/km², of all sizes and the large alone: (2, ages, lanes)."""

    def __init__(self, model: LakeModel, lanes: Lanes, base: Base) -> None:
        self.model, self.lanes, self.base = model, lanes, base
        self.threshold = lanes.threshold
        count, dtype = len(lanes), lanes.a.dtype.type
        self._value_of_gram = np.array([[model.small_price], [model.price - model.small_price]], dtype) / 1000
        self._rate_of_gram = aligned((2, count), dtype, self._value_of_gram * lanes.catchability)
        self._least_rate = aligned((count,), dtype, MIN_CATCH_RATE)
        self._minus_b = aligned((count,), dtype, -lanes.b)
        self._has_cap = bool(np.isfinite(lanes.effort_cap).any())
        self._month, self._year = aligned((2, 5, count), dtype)
        self._grams, (self._all, self._large) = self._month[:2], self._month[:2]
        self._effort, self._is_open, self._catch_rate = self._month[2:]
        self._mortality, self._most_effort = aligned((2, count), dtype)

    def fish(self, catchable: Array) -> Array:
        """Apply the harvest rule on the month's first day. Return q f, the F of fully selected fish."""
        model, lanes, effort, q = self.model, self.lanes, self._effort, self.lanes.catchability
        grams = np.add.reduce(catchable, 1, out=self._grams)
        if model.hyperstability:
            stock = self._all / (1000 * model.usual_stock)
            times = np.maximum(stock, 1 / MAX_DEPLETION) ** -model.hyperstability
            grams *= times
            q = q * times
        grams *= self._rate_of_gram
        np.add(self._all, self._large, self._catch_rate)
        self._is_open[...] = self._catch_rate > self.threshold
        self.base.log(np.maximum(self._catch_rate, self._least_rate, out=effort), effort)
        effort *= self._minus_b
        self.base.exp(effort, effort)
        effort *= lanes.a
        if self._has_cap:
            np.minimum(effort, lanes.effort_cap, out=effort)
        effort *= self._is_open
        return np.multiply(q, effort, self._mortality)

    def land(self, catchable: Array) -> None:
        """Add the month to the year's accounts, from its mean catchable stock."""
        grams = np.add.reduce(catchable, 1, out=self._grams)
        grams *= self._mortality
        self._year += self._month
        np.maximum(self._most_effort, self._effort, out=self._most_effort)

    def record(self, year: History) -> None:
        """Close the year's accounts."""
        grams, (effort, open_months, catch_rates) = self._year[:2], self._year[2:]
        months = len(self.model.season_months)
        np.divide(grams[0], 1000, year.catch)
        grams *= self._value_of_gram
        np.add(grams[0], grams[1], year.revenue)
        year.effort[...], year.effort_max[...] = effort, self._most_effort
        np.subtract(months, open_months, year.closed_months)
        np.divide(catch_rates, months, year.catch_rate)
        self._year[...] = self._most_effort[...] = 0
