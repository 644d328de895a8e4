"""The stock read straight from an index, for lakes that cannot support the catch-at-age model."""

from itertools import takewhile

import numpy as np

from core.statistics import Floats, known_mean
from core.stock.estimates import Estimates, Logs
from core.stock.record import Record, log_index
from core.stock.surveys import MIN_YEARS, Measure, Survey

# The SD of the log with which each measure follows the spawning stock, the best first.
_ERRORS: dict[Measure, float] = {
    "spawners": 0.25,
    "biomass": 0.35,
    "catch_rate": 0.42,
    "recruits": 0.5,
    "larvae": 0.6,
    "catch": 0.6,
}
_YEAR_CLASS_ERRORS = {"recruits": 0.35, "larvae": 0.8}
_HYPERSTABLE = 0.2  # the stock moves this much more than its catch rate, on the log scale
_SURVIVAL = 0.35  # by weight: the part of next year's spawning stock that is this year's
_CARRY_OVER, _CARRY_OVER_YEARS = 0.55, 8  # the usual autocorrelation, and the years of data that it is worth
_FORECAST_SD = 0.5
_OF_ADULTS = ("spawners", "biomass", "catch_rate")
_YEARS_BEHIND = 2  # that an index of adults may be, before one of young fish or of catches takes its place
_LASTING_GAP = 0.8  # the part of the difference between two indices that lasts into the next year


def candidates(record: Record) -> list[Survey]:
    """The lake's indices, the best first."""
    rate = [Survey("cpue", "catch_rate", record.current_rate)] if record.logbook else []
    own = [each for each in record.surveys if not (record.logbook and each.measure == "catch_rate")]
    return sorted([*rate, *own], key=lambda each: list(_ERRORS).index(each.measure))


def main_index(record: Record) -> Survey | None:
    """The best index that is long enough and reaches the present, by itself or through another.

    Catches are no index where the effort behind them is known.
    """
    usable = [
        each
        for each in candidates(record)
        if _can_be_followed(each.values) and not (record.logbook and each.measure == "catch")
    ]
    return next((each for each in usable if not _is_outdated(each, usable, record)), None)


def passed_over(record: Record, index: Survey) -> list[Survey]:
    """The indices that would be better than `index`, had they gone on."""
    better = takewhile(lambda each: each.name != index.name, candidates(record))
    return [each for each in better if _can_be_followed(each.values)]


def _can_be_followed(values: Floats) -> bool:
    return bool(np.isfinite(values).sum() >= MIN_YEARS and np.nansum(values) > 0)


def _is_outdated(index: Survey, others: list[Survey], record: Record) -> bool:
    reach = _last_known(_filled(index, record)[0] if index.measure in _OF_ADULTS else index.values)
    return any(
        _last_known(other.values) > reach + (0 if other.measure in _OF_ADULTS else _YEARS_BEHIND)
        for other in others
    )


def _last_known(values: Floats) -> int:
    return int(np.flatnonzero(np.isfinite(values))[-1])


def has_rates(record: Record) -> bool:
    """Whether there are enough catch rates in today's unit to forecast the next."""
    return _can_be_followed(record.current_rate)


def read_index(record: Record) -> Estimates | None:
    if (index := main_index(record)) is None:
        return None
    young = record.survey("recruits") or record.survey("larvae")
    if young and np.isfinite(young.values).sum() < MIN_YEARS:
        young = None
    classes = _relative(young.values) if young else np.full(record.years.size, np.nan)
    if index.measure in _YEAR_CLASS_ERRORS:
        built = _spawners_from_classes(classes)
        logs, errors = built[:-1], np.full(record.years.size, _ERRORS[index.measure])
        ahead = built[-1]
    else:
        logs, errors = _filled(index, record)
        ahead = _forecasts(logs, classes if record.survey("recruits") else None)[-1]
    is_rate = index.measure in ("catch_rate", "catch")
    # The further from the mean, the more it matters how closely the index follows the stock.
    errors = np.hypot(errors, (0.3 if is_rate else 0.1) * logs)
    ahead_sd = np.hypot(_FORECAST_SD, 0.7 * errors[np.isfinite(errors)][-1])

    is_of_rates = has_rates(record)
    target = record.current_rate if is_of_rates else index.values
    observed = log_index(target)
    is_adult = is_of_rates or index.measure not in _YEAR_CLASS_ERRORS
    forecasts = _forecasts(observed, classes if is_adult and record.survey("recruits") else None)
    class_sd = np.full(classes.size + 1, _YEAR_CLASS_ERRORS[young.measure] if young else np.nan)
    return Estimates(
        method="index",
        spawners=Logs(np.append(logs, ahead), np.append(errors, ahead_sd)),
        year_classes=Logs(np.append(classes, np.nan), class_sd),
        forecasts=Logs(forecasts, np.full(forecasts.size, _FORECAST_SD - 0.1 * is_of_rates)),
        observed=observed,
        stretch=_HYPERSTABLE * is_rate,
    )


def _relative(values: Floats) -> Floats:
    return log_index(values / np.nanmean(values))


def _filled(index: Survey, record: Record) -> tuple[Floats, Floats]:
    """The index's log relative to its mean, and its SD. Poorer indices that overlap it fill its gaps."""
    logs, errors = log_index(index.values), np.full(index.values.size, _ERRORS[index.measure])
    for other in candidates(record):
        if other.measure in _OF_ADULTS and other.name != index.name:
            values = log_index(other.values) * (1 + _HYPERSTABLE * (other.measure == "catch_rate"))
            if np.isfinite(logs - values).sum() >= 2:
                gaps = np.isnan(logs)
                logs = np.where(gaps, values + _offsets(logs - values), logs)
                errors[gaps] = _ERRORS[other.measure] + 0.05
    return logs - np.log(known_mean(np.exp(logs))), errors


def _offsets(differences: Floats) -> Floats:
    """The difference between two indices in every year: the last one known, fading toward their mean.

    A catch rate that stayed good while a survey fell must not bring the stock back when the survey is missed.
    """
    mean, places = float(known_mean(differences)), np.arange(differences.size)
    last = np.maximum.accumulate(np.where(np.isfinite(differences), places, 0))
    return mean + np.nan_to_num(differences[last] - mean) * _LASTING_GAP ** (places - last)


def _spawners_from_classes(classes: Floats) -> Floats:
    """S(t + 1) = a S(t) + (1 − a) R(t), in relative terms. An unknown year class counts as the one before."""
    stock, recruits = np.full(classes.size + 1, np.nan), np.nan
    for place, strength in enumerate(np.exp(classes)):
        recruits = recruits if np.isnan(strength) else strength
        before = recruits if np.isnan(stock[place]) else stock[place]
        stock[place + 1] = _SURVIVAL * before + (1 - _SURVIVAL) * recruits
    stock[1:][np.isnan(classes) & np.isnan(np.append(np.nan, classes[:-1]))] = np.nan
    return np.log(stock / known_mean(stock[:-1]))


def _forecasts(logs: Floats, classes: Floats | None) -> Floats:
    """Each year's log and next season's, from the years before: a drift to the mean, and the young fish."""
    forecasts = np.full(logs.size + 1, np.nan)
    for place in range(MIN_YEARS, logs.size + 1):
        known = np.flatnonzero(np.isfinite(logs[:place]))
        if known.size < MIN_YEARS:
            continue
        mean = logs[known].mean()
        past = logs[:place] - mean
        pairs = np.isfinite(past[1:] + past[:-1])
        prior = _CARRY_OVER_YEARS * (np.nanmean(past**2) + 1e-9)
        slope = ((past[1:] * past[:-1])[pairs].sum() + prior * _CARRY_OVER) / (
            (past[:-1][pairs] ** 2).sum() + prior
        )
        expected = np.clip(slope, -0.5, 1.0) ** (place - known[-1]) * past[known[-1]]
        if classes is not None and np.isfinite(classes[place - 1] + past[-1]):
            young = classes[place - 1] - known_mean(classes[:place])
            expected = (expected + np.log(_SURVIVAL * np.exp(past[-1]) + (1 - _SURVIVAL) * np.exp(young))) / 2
        forecasts[place] = mean + expected
    return forecasts
