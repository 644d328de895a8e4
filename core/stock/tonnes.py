"""The stock in tonnes, where something anchors it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from core.abundance.leslie import deplete_seasons
from core.statistics import Floats, known_mean, log_positive, ratio
from core.stock.estimates import Estimates, Range
from core.stock.options import StockOptions
from core.stock.record import Record

_SURVEY_SD = 0.25  # of the log: an acoustic survey's calibration, which more years do not mend
_DEPLETION_SD = 0.4  # a hyperstable catch rate makes every season's estimate too large alike


@dataclass(frozen=True)
class Tonnes:
    """The lake's mean spawning stock. Times a relative value, it gives that year's."""

    mean: Range
    basis: Literal["survey", "depletion", "natural_mortality"]
    is_whole_lake: bool  # otherwise it is the share that the logbook's fishers have of the whole catch


def whole_catch_factor(record: Record, options: StockOptions) -> float | None:
    """From the catches on file to those of the whole lake; None if it is not known who else fishes."""
    if record.survey("catch") and (record.coverage or not record.logbook):
        return 1.0
    mean = float(known_mean(record.catch))
    if options.catch_kg and mean > 0:
        return options.catch_kg / mean
    return 1 / options.logged_share if options.logged_share < 1 else None


def tonnes(
    logbook: pd.DataFrame, record: Record, estimates: Estimates, options: StockOptions
) -> Tonnes | None:
    survey = record.survey("spawners") or record.survey("biomass")
    area_ha = 100 * options.area_km2 if options.area_km2 else None
    kg_per_unit = {"t": 1000.0, "kg": 1.0, "kg/ha": area_ha}.get(options.survey_unit or "")
    if survey and kg_per_unit and (mean := _anchored(survey.values * kg_per_unit, estimates, _SURVEY_SD)):
        return Tonnes(mean, "survey", is_whole_lake=True)
    factor = whole_catch_factor(record, options)
    if mean := _anchored(_spawners_by_depletion(logbook, record, options), estimates, _DEPLETION_SD):
        return Tonnes(mean.times((factor or 1.0) / (record.coverage or 1.0)), "depletion", factor is not None)
    if estimates.mean_spawners_kg and record.logbook:  # a series of catches alone may be in any unit
        mean = estimates.mean_spawners_kg.times((factor or 1.0) / 1000)
        return Tonnes(mean, "natural_mortality", factor is not None)
    return None


def _spawners_by_depletion(logbook: pd.DataFrame, record: Record, options: StockOptions) -> Floats:
    """kg by year: the credible Leslie estimates, less the young of the year where samples show them."""
    kilograms = np.full(record.years.size, np.nan)
    for season in deplete_seasons(logbook, (options.m_low + options.m_high) / 2) if record.logbook else ():
        if season.is_credible and season.leslie:
            kilograms[record.years == season.year] = season.leslie.stock
    if samples := record.samples:
        mass = samples.fish * samples.weights
        young = ratio(np.nan_to_num(mass[:, 0]), np.nansum(mass, 1))
        kilograms *= 1 - np.where(np.isnan(young), np.nan_to_num(known_mean(young)), young)
    return kilograms


def _anchored(kilograms: Floats, estimates: Estimates, common_sd: float) -> Range | None:
    logs = log_positive(kilograms / 1000) - estimates.spawners.mean[:-1]
    if not (years := int(np.isfinite(logs).sum())):
        return None
    yearly_sd = float(known_mean(estimates.spawners.sd[:-1]))
    return Range.of_log(float(known_mean(logs)), float(np.hypot(common_sd, yearly_sd / np.sqrt(years))))
