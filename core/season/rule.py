"""The harvest rule. It needs no absolute stock size: stock and effort are shares of the lake's usual.

    effort
      │            ┌────────────  what the lake bears, by its total mortality
      │          ╱
      │  ───────┘                 a floor, so that the logbook goes on measuring the stock
      └─────────┴──┴────────────  stock

The constants were chosen on the tuning lakes of benchmarks/season.py.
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
_STOCK_PER_Z = 0.6  # a hard-fished lake's usual stock is already low, so its limits lie higher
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
        N_("Careful"), z_margin=-0.2, full_from=0.7, floor_under=0.25, floor=0.18, closing=0.56
    ),
    "balanced": Stance(
        N_("Balanced"), z_margin=0.0, full_from=0.56, floor_under=0.2, floor=0.22, closing=0.52
    ),
    "bold": Stance(N_("Bold"), z_margin=0.25, full_from=0.48, floor_under=0.15, floor=0.35, closing=0.42),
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


@dataclass(frozen=True)
class Rule:
    """A stance as it stands in one lake."""

    stance: Stance
    full_effort: float = 1.0  # times the usual
    limits: float = 1.0  # multiplies the stance's limits of stock and catch rate

    @classmethod
    def for_mortality(cls, stance: Stance, z: float, m: float) -> "Rule":
        """`z` is the total mortality at the usual effort."""
        excess = z - bearable_z(m) - stance.z_margin
        excess = math.copysign(max(abs(excess) - _Z_TOLERANCE, 0.0), excess)
        return cls(
            stance,
            float(np.clip(math.exp(-_EFFORT_PER_Z * excess), *_EFFORT_LIMITS)),
            math.exp(_STOCK_PER_Z * float(np.clip(excess, -_MAX_Z_EXCESS, _MAX_Z_EXCESS))),
        )

    @property
    def corners(self) -> tuple[float, float]:
        return self.limits * self.stance.floor_under, self.limits * self.stance.full_from

    @property
    def closed_under(self) -> float:
        """The stock under which a fishery closes, if a survey can show when to open it again."""
        return self.corners[0] / 2

    @property
    def floor(self) -> float:
        return self.stance.floor * max(self.full_effort, 0.7)

    @property
    def closing(self) -> float:
        return self.limits * self.stance.closing

    def effort(self, stock: ArrayLike) -> Floats:
        return np.interp(np.asarray(stock, float), self.corners, [self.floor, self.full_effort])
