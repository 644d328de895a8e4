"""Where a lake's years divide into a period of small fish and one of large fish."""

import numpy as np

from core.growth.lengths import YearlySize

MIN_PERIOD = 4  # years with fish of age 1+


def shift_year(size: YearlySize | None) -> int | None:
    """The first year of the later period, where two level means fit the yearly sizes best.

    None if there are too few years for two periods.
    """
    if size is None or len(size.years) < 2 * MIN_PERIOD:
        return None
    cuts = range(MIN_PERIOD, len(size.years) - MIN_PERIOD + 1)
    best = min(cuts, key=lambda cut: sum(len(part) * part.var() for part in np.split(size.means, [cut])))
    return int(size.years[best])
