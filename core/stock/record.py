"""All that a lake has on file about its stock, on one axis of years."""

from dataclasses import dataclass, replace

import numpy as np

from core.dataset import Dataset
from core.messages import Message, caveat, note
from core.statistics import Floats, log_positive
from core.stock.catch_samples import CatchSamples, read_samples
from core.stock.logbook import Logbook, read_logbook
from core.stock.options import StockOptions
from core.stock.surveys import OF_SAMPLES, Measure, Survey, read_surveys

_MAX_YEARS = 60
_MAX_GAP = 15  # years; a longer one is a slip in a year, or another era
_MAX_COVERAGE = 1.3
_SMALLEST_INDEX = 0.02  # of the mean; stands for a zero, which has no logarithm


@dataclass(frozen=True, eq=False)
class Record:
    years: np.ndarray  # consecutive seasons
    logbook: Logbook | None = None
    samples: CatchSamples | None = None
    surveys: tuple[Survey, ...] = ()
    caveats: tuple[Message, ...] = ()

    def survey(self, measure: Measure) -> Survey | None:
        return next((survey for survey in self.surveys if survey.measure == measure), None)

    @property
    def rate(self) -> Floats:
        """The logbook's catch rate, or failing that a series of catch rates."""
        if self.logbook:
            return self.logbook.rate
        survey = self.survey("catch_rate")
        return survey.values if survey else np.full(self.years.size, np.nan)

    @property
    def period(self) -> np.ndarray:
        """Catch rates compare only between seasons with the same number here."""
        return self.logbook.period if self.logbook else np.zeros(self.years.size, int)

    @property
    def current_rate(self) -> Floats:
        return np.where(self.period == self.period[-1:], self.rate, np.nan)

    @property
    def coverage(self) -> float | None:
        """The logbook's share of the lake's whole catch in the last years that have both."""
        if not (self.logbook and (total := self.survey("catch"))):
            return None
        both = np.flatnonzero((self.logbook.catch > 0) & (total.values > 0))[-3:]
        return float(self.logbook.catch[both].sum() / total.values[both].sum()) if both.size else None

    @property
    def catch(self) -> Floats:
        """kg a season: the lake's whole catch where it is known, else the logbook's, raised to match."""
        total, unknown = self.survey("catch"), np.full(self.years.size, np.nan)
        logged = self.logbook.catch if self.logbook else unknown
        if total is None or (self.logbook and self.coverage is None):
            return logged
        return np.where(np.isnan(total.values), logged / (self.coverage or 1.0), total.values)


def log_index(values: Floats) -> Floats:
    """The log of an index. A zero counts as a very small value."""
    if np.isnan(values).all():
        return values
    return log_positive(np.maximum(values, _SMALLEST_INDEX * np.nanmean(values) * (values == 0) + 1e-300))


def read_record(data: Dataset, options: StockOptions) -> Record:
    """`data` holds one lake."""
    caveats: list[Message] = []
    years = _years(data, caveats)
    if not years.size:
        return Record(years, caveats=tuple(caveats))
    logbook = read_logbook(data.logbook, years, caveats) if len(data.logbook) else None
    gear = logbook.gear if logbook else ""
    samples = read_samples(data.fish, years, gear, options.lengths, caveats) if len(data.fish) else None
    surveys = read_surveys(data.series, years, options.survey, caveats, has_logbook=logbook is not None)
    if (
        samples
        and np.isfinite(samples.per_effort).any()
        and all(each.measure != "biomass" for each in surveys)
    ):
        surveys.append(Survey(OF_SAMPLES, "biomass", samples.per_effort))
    record = Record(years, logbook, samples, tuple(surveys), tuple(caveats))
    if (record.coverage or 0) <= _MAX_COVERAGE:
        return record
    too_small = caveat(
        "total_under_logbook",
        "The yearly total catches are smaller than the logbook's, so they are not used. Check that they are "
        "in kilograms.",
    )
    return replace(
        record,
        surveys=tuple(each for each in surveys if each.measure != "catch"),
        caveats=(*caveats, too_small),
    )


def _years(data: Dataset, caveats: list[Message]) -> np.ndarray:
    """The latest stretch of years that have anything. One year far from the rest is taken for a slip."""
    series = data.series["year"].to_numpy()[np.isfinite(data.series["value"].to_numpy())]
    given = np.concatenate([data.fish["year"].to_numpy(), data.logbook["year"].to_numpy(), series])
    known = np.unique(given[np.isfinite(given)].astype(int))
    if not known.size:
        return known
    stretches = np.split(known, np.flatnonzero(np.diff(known) > _MAX_GAP) + 1)
    kept = max(reversed(stretches), key=lambda stretch: min(stretch.size, 2))
    if (apart := np.setdiff1d(known, kept)).size:
        caveats.append(
            caveat(
                "years_apart",
                "These years lie far from the others, and are left out: {years}.",
                years=tuple(apart[-10:].tolist()),
            )
        )
    first = kept[kept > kept[-1] - _MAX_YEARS][0]
    if first > kept[0]:
        caveats.append(note("old_years", "The years before {year} are left out.", year=int(first)))
    return np.arange(first, kept[-1] + 1)
