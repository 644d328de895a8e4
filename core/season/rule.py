"""The harvest rule. It needs no absolute stock size: stock and effort are shares of the lake's usual.

    effort
      │            ┌────────────  what the lake bears, by its total mortality
      │          ╱
      │  ───────┘                 a floor, so that the logbook goes on measuring the stock
      └─────────┴──┴────────────  stock

The constants were chosen on the tuning lakes of benchmarks/season.py and the class game's lakes.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.i18n import N_
from core.statistics import Floats
from core.stock.estimates import Range

State = Literal["good", "fair", "weak", "critical", "unknown"]
Pressure = Literal["light", "moderate", "heavy", "unknown"]

STATE_LIMITS: dict[State, float] = {
    "good": 0.9,
    "fair": 0.6,
    "weak": 0.3,
    "critical": 0.0,
}  # of the usual stock
MAX_RISE = 1.2
_BEARABLE_Z, _BEARABLE_Z_PER_M = 0.9, 0.7  # short-lived stocks bear more
_PRESSURE_MARGIN = 0.15  # in Z
_WIDEST_Z_INTERVAL = 0.9
_Z_TOLERANCE = 0.08  # a smaller difference changes nothing
_EFFORT_PER_Z = 2.5  # the log of effort falls by this for each unit of Z above the bearable
_EFFORT_LIMITS = (0.4, 1.85)
_STOCK_PER_Z = 0.6
_CLOSED_UNDER = 0.7  # times the stock at which the floor is reached
_COMMON_RATE_SD = 0.42  # of the log, between seasons
_SWING_YEARS = 2  # of data that the common SD is worth
_MIN_SWING = 0.5
_MAX_Z_EXCESS = 0.8


@dataclass(frozen=True)
class Stance:
    label: str
    z_margin: float  # added to the bearable Z
    full_from: float  # the stock from which fishing is not cut
    floor_under: float  # the stock under which only the floor is left
    floor: float  # as a share of the full effort
    closing: float  # as a share of the usual catch rate


STANCES = {
    "careful": Stance(
        N_("Careful"), z_margin=-0.2, full_from=0.85, floor_under=0.25, floor=0.22, closing=0.58
    ),
    "balanced": Stance(
        N_("Balanced"), z_margin=0.0, full_from=0.72, floor_under=0.16, floor=0.28, closing=0.54
    ),
    "bold": Stance(N_("Bold"), z_margin=0.2, full_from=0.55, floor_under=0.12, floor=0.38, closing=0.4),
}


def bearable_z(m: float) -> float:
    return _BEARABLE_Z + _BEARABLE_Z_PER_M * m


def state_of(stock: float) -> State:
    """Judged on the percentage as it is shown."""
    return next(state for state, limit in STATE_LIMITS.items() if round(stock, 2) >= limit)


def pressure_of(z: Range, m: float) -> Pressure:
    """Light or heavy only where the whole interval says so."""
    bearable = bearable_z(m)
    if z.low > bearable and z.value > bearable + _PRESSURE_MARGIN:
        return "heavy"
    if z.high - z.low > _WIDEST_Z_INTERVAL:
        return "unknown"
    return "light" if z.high < bearable else "moderate"


def rate_swing(rates: Floats) -> float:
    """How widely the catch rate has varied, as a share of what is common in vendace, and at most 1.

    A fall to half the usual is an ordinary year in a wild lake, and an alarm in a steady one. The closing
    limit is raised to this power, which brings it nearer the usual where the lake has been steady.
    """
    logs = np.log(rates[rates > 0])
    squares = float(((logs - logs.mean()) ** 2).sum()) if logs.size else 0.0
    variance = (squares + _SWING_YEARS * _COMMON_RATE_SD**2) / (max(logs.size - 1, 0) + _SWING_YEARS)
    return float(np.clip(math.sqrt(variance) / _COMMON_RATE_SD, _MIN_SWING, 1.0))


@dataclass(frozen=True)
class Rule:
    """A stance as it stands in one lake. Stocks, efforts and the catch rate are shares of the usual."""

    full_effort: float
    floor: float
    corners: tuple[float, float]  # the stocks at which the floor ends and the full effort begins
    closing: float

    @classmethod
    def of_lake(cls, stance: Stance, excess: float, swing: float) -> "Rule":
        """`excess` is the total mortality at the usual effort, less the bearable."""
        excess = math.copysign(max(abs(excess) - _Z_TOLERANCE, 0.0), excess)
        full = float(np.clip(math.exp(-_EFFORT_PER_Z * excess), *_EFFORT_LIMITS))
        # A hard-fished lake's usual stock is already low, so its limits lie higher.
        raised = math.exp(_STOCK_PER_Z * float(np.clip(excess, 0, _MAX_Z_EXCESS)))
        return cls(
            full_effort=full,
            floor=stance.floor * max(full, 0.7),
            corners=(raised * stance.floor_under, raised * stance.full_from),
            closing=raised * stance.closing**swing,
        )

    @property
    def closed_under(self) -> float:
        """The stock under which a fishery closes, if a survey can show when to open it again."""
        return _CLOSED_UNDER * self.corners[0]

    def effort(self, stock: ArrayLike) -> Floats:
        return np.interp(np.asarray(stock, float), self.corners, [self.floor, self.full_effort])
