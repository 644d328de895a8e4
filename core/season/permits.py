"""A share of today's fishing as whole permits or gear units."""

import math
from dataclasses import dataclass

_CLOSE_ENOUGH = 0.1  # of today's fishing


@dataclass(frozen=True)
class Permits:
    today: int
    proposed: int
    season_share: float = 1.0  # of the usual fishing days, where whole permits are too coarse


def in_permits(share: float, today: int) -> Permits:
    """Rounded mostly down. With few permits, the fishing days make up the difference."""
    wanted = share * today
    whole = math.floor(wanted + 1e-9) if share > 1 else math.floor(wanted + 0.35)
    if share == 0 or (
        whole and abs(whole - wanted) <= _CLOSE_ENOUGH * today and (whole != today or share == 1)
    ):
        return Permits(today, whole)
    whole = today if share > 1 else math.ceil(wanted)
    return Permits(today, whole, round(wanted / whole * 20) / 20)
