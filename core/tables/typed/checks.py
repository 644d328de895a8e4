"""Values that can be read but look wrong. They are flagged, never removed."""

from collections.abc import Iterator
from datetime import date
from difflib import SequenceMatcher

import numpy as np
import pandas as pd

from core.tables.model.problems import Why
from core.tables.values.names import loose_key
from core.tables.values.units import typical

_RARE_NAME = 3  # rows
_MAX_LAKES_COMPARED = 200
_EARLIEST_YEAR = 1850
_SURELY_POSSIBLE_AGE = 14
_FAR_FROM_USUAL_LENGTH = 5.5  # times; a slip between cm and mm is 10
_MIN_OFF_THE_LINE = np.log(1.7)
_SDS_OFF_THE_LINE = 5
_MIN_FOR_A_SLOPE = 30


def suspects(kind: str, frame: pd.DataFrame) -> Iterator[tuple[str, Why, np.ndarray]]:
    """A role, a reason and the records that it flags."""
    yield "lake", Why.ODD_NAME, _misspelled(frame["lake"])
    if "year" in frame:
        years = frame["year"].to_numpy()
        yield "year", Why.ODD_YEAR, (years < _EARLIEST_YEAR) | (years > date.today().year + 1)
    if kind == "series":
        known = frame["value"].notna() & frame["year"].notna()
        twice = frame.assign(known=known).duplicated(["lake", "name", "year", "known"], keep=False)
        yield "year", Why.YEAR_TWICE, (twice & known).to_numpy()
    if kind == "fish":
        species = frame["species"].cat.codes.to_numpy()
        ages, lengths, weights = (frame[name].to_numpy() for name in ("age", "length", "weight"))
        flags = np.zeros((3, len(frame)), bool)
        order = np.argsort(species, kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(species[order])) + 1):
            flags[:, own] = _odd_ages(ages[own]), *_odd_sizes(lengths[own], weights[own])
        yield "age", Why.ODD_AGE, flags[0]
        yield "length", Why.LENGTH_UNIT, flags[1]
        yield "weight", Why.WEIGHT_OFF, flags[2]


def _misspelled(lakes: pd.Series) -> np.ndarray:
    """A rare name much like a common one. As a lake of its own, it would change how the fish are grouped."""
    rows = {str(name): count for name, count in lakes.value_counts()[:_MAX_LAKES_COMPARED].items() if name}
    rare = [
        name
        for name, count in rows.items()
        if 0 < count <= _RARE_NAME
        and any(rows[other] >= 10 * count and _are_alike(name, other) for other in rows)
    ]
    return lakes.isin(rare).to_numpy() if rare else np.zeros(len(lakes), bool)


def _are_alike(rare: str, common: str) -> bool:
    rare, common = loose_key(rare), loose_key(common)
    if rare == common or min(len(rare), len(common)) < 4 or any(map(str.isdigit, common)):
        return False
    return common in rare or SequenceMatcher(None, rare, common).ratio() >= 0.8


def _odd_ages(ages: np.ndarray) -> np.ndarray:
    known = ages[~np.isnan(ages)]
    usual = np.quantile(known, 0.9, method="lower") if known.size else 0
    return ages > min(max(_SURELY_POSSIBLE_AGE, 3 * usual), 100)


def _odd_sizes(lengths: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    relative = np.abs(np.log(lengths / typical(lengths)))
    is_far = relative > np.log(_FAR_FROM_USUAL_LENGTH)
    both = ~np.isnan(lengths + weights)
    if both.sum() < 3:
        return is_far, np.zeros(len(lengths), bool)
    residuals, slope, limit = _off_the_line(np.log(lengths), np.log(weights), both)
    is_off = np.abs(residuals) > limit
    tenfold_length = np.abs(np.abs(residuals) - slope * np.log(10)) < limit
    # A weight in kg among grams is as far off as a length in cm among mm; the length's own size tells which.
    wrong_length = np.where(both, is_off & (is_far | tenfold_length & (relative > np.log(3))), is_far)
    return wrong_length, is_off & ~wrong_length


def _off_the_line(x: np.ndarray, y: np.ndarray, both: np.ndarray) -> tuple[np.ndarray, float, float]:
    """Residuals from a length-weight line that strays do not bend, its slope, and how far is too far."""
    slope = 3.0
    residuals = y - slope * x
    near = both & (np.abs(residuals - np.median(residuals[both])) < 1)
    if near.sum() >= _MIN_FOR_A_SLOPE and x[near].std() > 0.05:
        slope = float(np.cov(x[near], y[near])[0, 1] / x[near].var(ddof=1))
    residuals = y - slope * x
    residuals -= np.median(residuals[both])
    spread = 1.4826 * np.median(np.abs(residuals[both]))
    return residuals, slope, float(np.clip(_SDS_OFF_THE_LINE * spread, _MIN_OFF_THE_LINE, 2))
