"""One lake's measured fish, tallied by sample and length class for the mixture of age groups."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.statistics import Floats

Ints = NDArray[np.intp]

NOT_AGED, AGED_YOUNG, AGED_OLDER = 0, 1, 2
_LOG_CLASS_WIDTH = 0.025
# The share of a season's growth in length that is still to come in each month. An unknown month comes first.
_GROWTH_LEFT = np.array([0, 0, 0, 0, 0, 0.95, 0.75, 0.48, 0.25, 0.08, 0, 0, 0])
_CLASS_WIDTHS = (20.0, 10.0, 5.0, 2.0)  # mm


@dataclass(frozen=True, eq=False)
class MeasuredFish:
    """The rows of a fish table that have a length and stand for some fish."""

    rows: Ints  # positions in the table
    year: Floats  # 0 throughout if the table has no years
    month: Floats
    length: Floats
    count: Floats
    reading: Ints  # NOT_AGED, AGED_YOUNG or AGED_OLDER

    @classmethod
    def of(cls, fish: pd.DataFrame) -> Self:
        year, month, length, count, age = (
            fish[name].to_numpy() for name in ("year", "month", "length", "count", "age")
        )
        reading = np.select([age >= 1, (age >= 0) & ~fish["plus_group"].to_numpy()], [AGED_OLDER, AGED_YOUNG])
        measured = cls(np.arange(len(fish)), year, month, length, count, reading).where(
            (length > 0) & (count > 0)
        )
        if np.isnan(measured.year).all():
            return replace(measured, year=np.zeros(len(measured.year)))
        return measured

    def where(self, kept: NDArray[np.bool_]) -> Self:
        return type(self)(*(values[kept] for values in vars(self).values()))

    def divided_at(self, lengths: Floats) -> Self:
        """With each fish read by its dividing length, as if it were aged. NaN leaves a fish as it is."""
        by_length = np.where(self.length < lengths, AGED_YOUNG, AGED_OLDER)
        return replace(self, reading=np.where(np.isnan(lengths), self.reading, by_length))


@dataclass(frozen=True, eq=False)
class LengthClasses:
    """A sample is a year's fish from one month of the growing season, or from the months without growth."""

    counts: Floats  # [sample, reading, class]; only the reading NOT_AGED if no fish is aged
    log_lengths: Floats  # by class
    years: Floats  # by sample
    growth_left: Floats
    widths: Floats  # mm, to which the sample's lengths were rounded
    fish: Floats
    sample_of_row: Ints

    def at_most(self, fish: float) -> Self:
        """With the larger samples scaled down to this many fish."""
        scale = np.minimum(1.0, fish / self.fish)
        return replace(self, counts=self.counts * scale[:, None, None], fish=self.fish * scale)


def length_classes(fish: MeasuredFish) -> LengthClasses:
    growth_left = _GROWTH_LEFT[np.nan_to_num(fish.month).astype(int).clip(0, 12)]
    _, first_row, sample = np.unique(fish.year + growth_left, return_index=True, return_inverse=True)
    log_length = np.log(fish.length)
    steps = ((log_length - log_length.min()) / _LOG_CLASS_WIDTH).astype(int)
    place = (np.cumsum(np.bincount(steps) > 0) - 1)[steps]
    shape = (len(first_row), 3 if fish.reading.any() else 1, place.max() + 1)
    cells = np.ravel_multi_index((sample, fish.reading, place), shape)
    counts = np.bincount(cells, fish.count, int(np.prod(shape))).reshape(shape)
    return LengthClasses(
        counts=counts,
        log_lengths=np.bincount(place, fish.count * log_length) / np.bincount(place, fish.count),
        years=fish.year[first_row],
        growth_left=growth_left[first_row],
        widths=_class_widths(fish.length, sample, first_row),
        fish=counts.sum((1, 2)),
        sample_of_row=sample,
    )


def _class_widths(lengths: Floats, sample: Ints, first_row: Ints) -> Floats:
    """The widest usual class width that all of a sample's lengths are apart by, else 1 mm."""
    apart = np.rint(10 * (lengths - lengths[first_row][sample])).astype(int)
    fits = [np.bincount(sample, apart % int(10 * width)) == 0 for width in _CLASS_WIDTHS]
    varies = np.bincount(sample, apart != 0) > 0
    return np.where(varies, np.select(fits, _CLASS_WIDTHS, 1.0), 1.0)
