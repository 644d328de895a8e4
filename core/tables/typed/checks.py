"""Values that can be read but look wrong. All are flagged, and some are impossible for their table."""

from collections.abc import Iterator
from datetime import date
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.tables.model.problems import Why
from core.tables.values.names import loose_key
from core.tables.values.units import thinned, typical

_RARE_NAME = 3  # rows
_MAX_LAKES_COMPARED = 200
_EARLIEST_YEAR = 1850
_SURELY_POSSIBLE_AGE = 14
_FAR_FROM_USUAL_LENGTH = 5.5  # times; a slip between cm and mm is 10
_MIN_OFF_THE_LINE = np.log(1.7)
_SDS_OFF_THE_LINE = 5
_MIN_FOR_A_SLOPE = 30
_IMPOSSIBLY_OLD = 10  # times the usual age
_IMPOSSIBLY_OFF_THE_LINE = np.log(200)  # a slip between g and kg is 1,000
_MIN_OLDER_FISH = 5
_FAR_BEYOND_AGE_1 = 1.25  # times its length
_LONGEST_LIKELY = 500  # mm, in a table of far smaller fish


class Suspects(NamedTuple):
    role: str
    why: Why
    flagged: np.ndarray  # for each record
    impossible: np.ndarray | bool = False  # those of the flagged that no fit should see unconfirmed


def suspects(kind: str, frame: pd.DataFrame) -> Iterator[Suspects]:
    yield Suspects("lake", Why.ODD_NAME, _misspelled(frame["lake"]))
    if "year" in frame:
        years = frame["year"].to_numpy()
        yield Suspects("year", Why.ODD_YEAR, (years < _EARLIEST_YEAR) | (years > date.today().year + 1))
    if kind == "series":
        known = frame["value"].notna() & frame["year"].notna()
        twice = frame.assign(known=known).duplicated(["lake", "name", "year", "known"], keep=False)
        yield Suspects("year", Why.YEAR_TWICE, (twice & known).to_numpy())
    if kind == "fish":
        yield from _odd_fish(frame)


def _odd_fish(fish: pd.DataFrame) -> Iterator[Suspects]:
    species = fish["species"].cat.codes.to_numpy()
    ages, lengths, weights = (fish[name].to_numpy() for name in ("age", "length", "weight"))
    is_caught = fish["count"].to_numpy() != 0
    flags = np.zeros((5, len(fish)), bool)
    for code in np.flatnonzero(np.bincount(species)):
        is_own = (species == code) & is_caught
        own = slice(None) if is_own.all() else np.flatnonzero(is_own)
        flags[:, own] = _odd_ages(ages[own]), *_odd_sizes(lengths[own], weights[own], ages[own])
    too_old, odd_length, impossible_length, odd_weight, impossible_weight = flags
    yield Suspects("age", Why.ODD_AGE, too_old, ages > _IMPOSSIBLY_OLD * max(typical(ages), 1))
    yield Suspects("length", Why.LENGTH_UNIT, odd_length, impossible_length)
    yield Suspects("weight", Why.WEIGHT_OFF, odd_weight, impossible_weight)
    yield Suspects("age", Why.AGE_OFF, _too_long_for_age_0(fish, is_caught & ~odd_length), True)


def _too_long_for_age_0(fish: pd.DataFrame, usable: np.ndarray) -> np.ndarray:
    """Longer than the usual fish of age 2 or more, or well beyond that of age 1.

    Only fish of the same lake, year and month are compared, since size varies greatly between those.
    """
    ages, lengths = fish["age"].to_numpy(), fish["length"].to_numpy()
    usable = usable & (lengths > 0)
    found = np.zeros(len(fish), bool)
    lakes, species = (fish[name].cat.codes.to_numpy().astype(np.int64) for name in ("lake", "species"))
    for old, margin in ((usable & (ages >= 2), 1.0), (usable & (ages // 1 == 1), _FAR_BEYOND_AGE_1)):
        young = usable & (ages == 0) & (lengths > margin * lengths[old].min(initial=np.inf))
        if young.any():
            months = np.nan_to_num(fish["year"].to_numpy()) * 13 + np.nan_to_num(fish["month"].to_numpy())
            sample = (lakes << 40) + (species << 20) + months.astype(np.int64)
            usual = pd.Series(lengths[old]).groupby(sample[old]).agg(["median", "size"])
            limits = usual["median"][usual["size"] >= _MIN_OLDER_FISH].reindex(sample[young]).to_numpy()
            found[young] |= lengths[young] > margin * limits
    return found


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
    known = thinned(ages[~np.isnan(ages)])
    usual = np.quantile(known, 0.9, method="lower") if known.size else 0
    return ages > min(max(_SURELY_POSSIBLE_AGE, 3 * usual), 100)


def _odd_sizes(lengths: np.ndarray, weights: np.ndarray, ages: np.ndarray) -> tuple[np.ndarray, ...]:
    """Odd lengths, the impossible among them, odd weights, and the impossible among those."""
    relative = np.log(lengths / typical(lengths))
    is_far = np.abs(relative) > np.log(_FAR_FROM_USUAL_LENGTH)
    # A very short fish may be a larva, unless it has lived through a winter.
    is_too_long = (relative > 0) & (lengths > _LONGEST_LIKELY)
    is_impossible = is_far & (is_too_long | ((relative < 0) & (ages >= 1)))
    both = ~np.isnan(lengths + weights)
    if both.sum() < 3:
        return is_far, is_impossible, *np.zeros((2, len(lengths)), bool)
    residuals, slope, limit = _off_the_line(np.log(lengths), np.log(weights), both)
    residuals = np.abs(residuals)
    is_off = residuals > limit
    # A weight in kg among grams is as far off as a length in cm among mm; the length's own size tells which.
    is_tenfold = (np.abs(residuals - slope * np.log(10)) < limit) & (np.abs(relative) > np.log(3))
    wrong_length = np.where(both, is_off & (is_far | is_tenfold), is_far)
    wrong_weight = is_off & ~wrong_length
    return (
        wrong_length,
        wrong_length & (is_impossible | is_tenfold),
        wrong_weight,
        wrong_weight & (residuals > _IMPOSSIBLY_OFF_THE_LINE),
    )


def _off_the_line(x: np.ndarray, y: np.ndarray, both: np.ndarray) -> tuple[np.ndarray, float, float]:
    """Residuals from a length-weight line that strays do not bend, its slope, and how far is too far."""
    slope, some = 3.0, thinned(np.flatnonzero(both))
    residuals = y[some] - slope * x[some]
    near = some[np.abs(residuals - np.median(residuals)) < 1]
    if len(near) >= _MIN_FOR_A_SLOPE and x[near].std() > 0.05:
        slope = float(np.cov(x[near], y[near])[0, 1] / x[near].var(ddof=1))
    residuals = y - slope * x
    residuals -= np.median(residuals[some])
    spread = 1.4826 * np.median(np.abs(residuals[some]))
    return residuals, slope, float(np.clip(_SDS_OFF_THE_LINE * spread, _MIN_OFF_THE_LINE, 2))
