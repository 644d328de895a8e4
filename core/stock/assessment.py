"""The `stock` analysis: the spawning stock and the year classes through the years, and next season."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.groups import only_lake
from core.memo import memoised
from core.messages import Message, MissingData, caveat, note
from core.mortality.total import lake_z
from core.statistics import known_mean
from core.stock.age_model.fit import NotConverged, can_fit, fit_age_model
from core.stock.estimates import Z_80, Estimates, Logs, Method, Range
from core.stock.hindcast import Hindcast, hindcast
from core.stock.index_method import has_rates, main_index, passed_over, read_index
from core.stock.options import StockOptions
from core.stock.record import Record, read_record
from core.stock.sample_summary import SampleSummary, summarise_samples
from core.stock.sources import Source, sources, wishes
from core.stock.surveys import MIN_YEARS, Survey
from core.stock.tonnes import Tonnes, tonnes, whole_catch_factor

RECENT_YEARS = 5
_SHORT_RECORD = 6  # years
_SHARED_Z_SD = 0.12  # the part of Z's error that all years have in common
_ONE_YEAR_Z_SD = 0.6  # strong and weak year classes distort one year's catch curve this much
_LEANS = 0.5  # under this trust, the forecast is more last year's than the model's
_SLUMP_Z, _SLUMP_WEIGHT, _SLUMP_KG_HA = 2.0, 35.0, 1.0


@dataclass(frozen=True)
class StockYear:
    """Relative to the lake's own means."""

    year: int
    spawners: Range | None
    year_class: Range | None
    z: float | None = None


@dataclass(frozen=True)
class Forecast:
    year: int
    spawners: Range | None
    catch_rate: Range | None  # in the logbook's unit, at the mean effort of the last three seasons


@dataclass(frozen=True)
class TotalMortality:
    """Yearly rates of the adults."""

    recent: Range
    usual: float  # over the seasons that were fished
    m: float  # the part taken to be natural


@dataclass(frozen=True, kw_only=True, eq=False)
class Stock(Result):
    lake: str
    method: Method | None  # None if the stock cannot be followed
    years: tuple[StockYear, ...] = ()
    forecast: Forecast | None = None
    hindcast: Hindcast = Hindcast()
    index: Survey | None = None  # the series that is forecast
    mortality: TotalMortality | None = None
    tonnes: Tonnes | None = None
    effort_response: float = 0.0  # d log catch rate / d log effort, next season
    samples: SampleSummary | None
    sources: tuple[Source, ...]
    wishes: tuple[Message, ...]  # what would help most, first
    record: Record

    @property
    def present(self) -> StockYear | None:
        """The latest year with an estimate."""
        return next((year for year in reversed(self.years) if year.spawners), None)

    def as_json(self) -> dict[str, Any]:
        past = self.hindcast
        return {
            "lake": self.lake,
            "method": self.method,
            "years": self.years,
            "forecast": self.forecast or {"year": None, "spawners": None, "catch_rate": None},
            "hindcast": {
                "years": len(past.trials),
                "inside": past.inside,
                "error": past.error,
                "error_as_last_year": past.error_as_last_year,
                "series": self.index and self.index.name,
                "model_weight": past.trust if past.next_season else None,
                "trials": past.trials,
            },
            "mortality": self.mortality,
            "tonnes": self.tonnes,
            "samples": self.samples,
            "sources": [
                {
                    "kind": each.kind,
                    "text": str(each.label),
                    "first": each.span.first,
                    "last": each.span.last,
                    "years": each.years,
                    "missing": each.missing,
                    "used": each.is_used,
                }
                for each in self.sources
            ],
            "would_help": self.wishes,
        }


@memoised
def stock(data: Dataset, options: StockOptions) -> Stock:
    """Estimate the spawning stock and year classes relative to the lake's means, and forecast next season.

    With three years of samples and of a catch rate or survey, a state-space catch-at-age model is fitted:
    N(a + 1, t + 1) = (N(a, t) − C(a, t)) exp(−M), with the catch rate U = q B^β. Samples of only two age
    groups make it a catch-survey analysis. With less, or if it fails, the index itself stands for the stock.
    The forecast is a geometric mean of the model's and the last observation, weighted by a hindcast.
    Intervals are 80 %, and include the stated ranges of M and β.

    Assumes a closed stock that spawns from age 1, samples that show the catch's ages, and a logbook that
    covers a steady share of the fishing. A record made wholly in a slump looks normal.

    Sources: Collie & Sissenwine (1983) for the two-group model; `age_model.equations` has the model in
    full, and docs/validation/stock.md its tests.
    """
    lake = only_lake(data)
    if data.fish.empty and data.logbook.empty and data.series.empty:
        raise MissingData(
            "no_stock_data", "This needs a logbook, a yearly index of the stock, or fish samples."
        )
    record = read_record(data, options)
    estimates, caveats = _estimate(record, options, lake)
    method = estimates.method if estimates else None
    result = Stock(
        lake=lake,
        method=method,
        mortality=_mortality(data, record, estimates, options),
        samples=summarise_samples(data.fish),
        sources=sources(record, method),
        wishes=tuple(wishes(data, record, method)),
        record=record,
        caveats=(*caveats, *record.caveats),
    )
    if result.samples and result.samples.is_long_lived:
        result = replace(result, caveats=(_LONG_LIVED, *result.caveats))
    if estimates is None:
        return replace(result, caveats=(replace(result.wishes[0], severity="warning"), *result.caveats))
    result = replace(
        _with_estimates(result, estimates), tonnes=tonnes(data.logbook, record, estimates, options)
    )
    return replace(result, caveats=(*result.caveats, *_caveats(result, options)))


def _estimate(record: Record, options: StockOptions, lake: str) -> tuple[Estimates | None, list[Message]]:
    if not (record.years.size and can_fit(record)):
        return read_index(record) if record.years.size else None, []
    with suppress(NotConverged):
        return fit_age_model(record, options, lake), []
    failed = caveat(
        "not_converged",
        "The samples and the catch rate or survey could not be fitted together, so the stock is read from "
        "the index alone.",
    )
    return read_index(record), [failed]


def _with_estimates(result: Stock, estimates: Estimates) -> Stock:
    record, spawners = result.record, estimates.spawners
    past = hindcast(int(record.years[0]), estimates.forecasts, estimates.observed)

    def at(logs: Logs, place: int, stretch: float = 0.0) -> Range | None:
        return Range.of_log(logs.mean[place], logs.sd[place], stretch * logs.mean[place])

    z = estimates.mortality.z if estimates.mortality and _has_ages(record) else None
    years = tuple(
        StockYear(
            year,
            at(spawners, place, estimates.stretch),
            at(estimates.year_classes, place),
            None if z is None else float(z[place]),
        )
        for place, year in enumerate(record.years.tolist())
    )
    # The stock's forecast leans on the present, and widens, when that of the index has had to.
    lean = max(0.0, 1 - past.trust / _LEANS) / 2 if np.isfinite(spawners.mean[-2]) else 0.0
    ahead = spawners.mean[-1] + (lean and lean * (spawners.mean[-2] - spawners.mean[-1]))
    is_rate = has_rates(record)
    return replace(
        result,
        years=years,
        forecast=Forecast(
            year=years[-1].year + 1,
            spawners=Range.of_log(
                ahead, spawners.sd[-1] * max(0.92, past.widening), estimates.stretch * ahead
            ),
            catch_rate=past.next_season if is_rate else None,
        ),
        hindcast=past,
        index=Survey("cpue", "catch_rate", record.current_rate) if is_rate else main_index(record),
        effort_response=estimates.effort_response,
    )


def _has_ages(record: Record) -> bool:
    """Lengths, or two age groups, do not tell mortality well enough to state it."""
    samples = record.samples
    return samples is not None and int((samples.is_sampled & (samples.oldest > 1)).sum()) >= MIN_YEARS


def _mortality(
    data: Dataset, record: Record, estimates: Estimates | None, options: StockOptions
) -> TotalMortality | None:
    if estimates and (rates := estimates.mortality) and _has_ages(record):
        was_fished = ~(record.catch == 0)
        z, sds = rates.z[was_fished], rates.z_sd[was_fished][-RECENT_YEARS:]
        sd = float(np.hypot(_SHARED_Z_SD, sds.mean() / np.sqrt(sds.size)))
        return TotalMortality(_around(float(z[-RECENT_YEARS:].mean()), sd), float(z.mean()), rates.m)
    sampled = lake_z(data, replace(options.mortality, seed=1)) if data.fish["age"].notna().any() else None
    if sampled is None or not sampled.estimate.value > 0:
        return None
    value = sampled.estimate.value
    sd = float(
        np.hypot(_SHARED_Z_SD, np.fmax(sampled.estimate.se, _ONE_YEAR_Z_SD / np.sqrt(sampled.years.size)))
    )
    return TotalMortality(_around(value, sd), value, min(value, (options.m_low + options.m_high) / 2))


def _around(value: float, sd: float) -> Range:
    return Range(value, max(value - Z_80 * sd, 0.0), value + Z_80 * sd)


def _caveats(result: Stock, options: StockOptions) -> Iterator[Message]:
    record, index = result.record, main_index(result.record)
    known = [year.year for year in result.years if year.spawners]
    if len(known) < _SHORT_RECORD:
        yield caveat(
            "short_record",
            "Only {years} years are on file, so “usual” may be far from the lake's true usual.",
            years=len(known),
        )
    if hints := tuple(_slump_hints(result, options)):
        yield caveat(
            "possible_slump",
            "The stock is compared only with these years, and they may all have been poor ones: {hints}.",
            hints=hints,
        )
    if result.method == "index" and index and index.measure in _INDEX_CAVEATS:
        yield _INDEX_CAVEATS[index.measure]
    if result.method == "index" and index and (ended := passed_over(record, index)):
        yield caveat(
            "index_ended",
            "These end too early to tell of the present, and are not used: {names}. The stock is compared "
            "only with the years from {year}.",
            names=tuple(each.label for each in ended),
            year=known[0],
        )
    if result.hindcast.next_season and result.hindcast.trust < _LEANS:
        yield note(
            "leans_on_last_year",
            "In this lake “the same as last year” has been hard to beat, so the forecast leans on it.",
        )
    if record.logbook and (empty := record.years[record.logbook.rate == 0]).size:
        yield caveat(
            "zero_catch",
            "Fishing caught nothing in {years}. That counts as a very small stock.",
            years=tuple(empty.tolist()),
        )
    if record.logbook and (closed := record.years[record.logbook.effort == 0]).size:
        yield note("closed_years", "There was no fishing in {years}.", years=tuple(closed.tolist()))
    if options.survey_unit and not (result.tonnes and result.tonnes.basis == "survey"):
        yield caveat(
            "no_survey_tonnes",
            "The survey gives no tonnes: that needs a survey series, and for kg/ha the lake's area.",
        )
    if result.samples and result.method != "index" and record.samples and record.samples.from_lengths.any():
        yield note(
            "from_lengths",
            "Where fish were not aged, the young of the year are told from older fish by length.",
        )


def _slump_hints(result: Stock, options: StockOptions) -> Iterator[Message]:
    if result.mortality and result.mortality.usual > _SLUMP_Z:
        yield note("high_mortality", "mortality has been high throughout")
    if result.samples and (weight := result.samples.yearling_weight or 0) > _SLUMP_WEIGHT:
        yield note(
            "large_fish",
            "the fish are large, as in a sparse stock ({weight:.0f} g in their second autumn)",
            weight=weight,
        )
    factor = whole_catch_factor(result.record, options)
    if factor and options.area_km2 and (result.record.logbook or options.catch_kg):
        per_hectare = factor * float(known_mean(result.record.catch)) / (100 * options.area_km2)
        if per_hectare < _SLUMP_KG_HA:
            yield note("small_catch", "the catch is only {catch:.1f} kg/ha", catch=per_hectare)


_LONG_LIVED = caveat(
    "long_lived",
    "These fish live far longer than vendace, for which the method is made. How much fishing they bear is "
    "not judged.",
)
_INDEX_CAVEATS = {
    "catch_rate": caveat(
        "catch_rate_only",
        "The stock is read from the catch rate alone. Shoaling fish are caught well even when few, so a fall "
        "may be deeper than it looks.",
    ),
    "catch": caveat(
        "catches_only",
        "The stock is read from catches alone, which also rise and fall with the amount of fishing.",
    ),
    **dict.fromkeys(
        ("recruits", "larvae"),
        caveat("young_only", "Only young fish were surveyed, so the spawning stock is worked out from them."),
    ),
}

ANALYSIS = Analysis(StockOptions, stock)
