"""What the samples say by themselves: the ages and sizes of the fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.statistics import Floats
from core.stock.catch_samples import OLDEST_GROUP

_OLD_AGE, _MAX_OLD_SHARE = 8, 0.08


@dataclass(frozen=True, eq=False)
class SampleSummary:
    """Of the latest year's fish, or of all the fish if they have no years."""

    year: int | None
    fish: float
    age_shares: Floats | None  # the last includes all older fish
    mean_length: float | None  # mm, of all ages
    yearling_weight: float | None  # g at 1+, over all years
    is_long_lived: bool  # far more so than vendace


def summarise_samples(fish: pd.DataFrame) -> SampleSummary | None:
    count, year, age, length, weight = (
        fish[name].to_numpy() for name in ("count", "year", "age", "length", "weight")
    )
    counted = count > 0
    if not counted.any():
        return None
    latest = None if np.isnan(year[counted]).all() else int(np.nanmax(year[counted]))
    shown = counted & ((year == latest) if latest is not None else True)

    def mean(values: Floats, kept: np.ndarray) -> float | None:
        kept = kept & (values > 0)
        return float(np.average(values[kept], weights=count[kept])) if kept.any() else None

    aged = shown & (age >= 0)
    by_age = np.bincount(np.minimum(age[aged], OLDEST_GROUP).astype(int), count[aged], OLDEST_GROUP + 1)
    return SampleSummary(
        year=latest,
        fish=float(count[shown].sum()),
        age_shares=by_age / by_age.sum() if aged.any() else None,
        mean_length=mean(length, shown),
        yearling_weight=mean(weight, counted & (np.floor(age) == 1)),
        is_long_lived=bool(
            count[counted & (age >= _OLD_AGE)].sum() > _MAX_OLD_SHARE * count[counted & (age >= 1)].sum()
        ),
    )
