"""Whether two tables hold the same rows. Two fish can be alike, so the matches are weighed against chance."""

from collections.abc import Collection
from enum import IntEnum

import numpy as np
import pandas as pd

from core.tables.archive.records import NUMBERS, READ_LATER, SAMPLE, VALUES, WHEN, Records, partners

_RUN = 6  # records in a row, taken together to compare the order of two tables
_SHUFFLES = 40
_MAX_SHUFFLED = 20_000
_MIN_RELABELLED = 8
_SIGNIFICANT = 3.0  # standard deviations above what chance gives


class Likeness(IntEnum):
    APART = 0  # no sample is in both
    DIFFERENT = 1  # other fish or hauls of the same samples
    RELABELLED = 2  # the same values under another lake or date
    SIMILAR = 3  # nearly the same, as two samples with few distinct values may well be
    UNSURE = 4
    SAME = 5


def in_both(old: Records, new: Records, fields: Collection[str]) -> tuple[np.ndarray, np.ndarray]:
    """Which records of each table agree with some record of the other in these fields."""
    before, now = pd.Series(old.keys(fields)), pd.Series(new.keys(fields))
    return before.isin(now.unique()).to_numpy(), now.isin(before.unique()).to_numpy()


def likeness(old: Records, new: Records, shared: set[str]) -> Likeness:
    """Judged by the fields in `shared`, within the samples and dates that both tables have."""
    of_old, of_new = in_both(old, new, shared & {*SAMPLE, *WHEN})
    if not of_new.any():
        return Likeness.APART
    if old.is_tally != new.is_tally or not shared & set(VALUES):
        return Likeness.DIFFERENT
    is_all = of_old.all() and of_new.all()
    old, new = old.take(of_old), new.take(of_new)
    found = int((partners(old.keys(shared), new.keys(shared)) >= 0).sum())
    if found == len(old) == len(new) and (found > 2 or is_all or old.is_tally):
        return Likeness.SAME
    if old.is_tally:
        return _of_tallies(old, new, shared)
    verdict = _of_single_records(old, new, shared)
    fewer, more = sorted((len(old), len(new)))
    if verdict == Likeness.DIFFERENT and found >= max(0.9 * fewer, 0.8 * more, 3):
        return Likeness.UNSURE if "date" in shared else Likeness.SIMILAR
    return verdict


def is_relabelled(old: Records, new: Records, shared: set[str]) -> bool:
    """Whether the same measured fish or hauls stand under another lake or date, or under none.

    Any two tables of an archive are compared so, and only what is quick to tell counts.
    """
    values, (fewer, more) = shared & set(VALUES), sorted((len(old), len(new)))
    if old.is_tally or new.is_tally or fewer < max(_MIN_RELABELLED, 0.8 * more):
        return False
    if not values & {"length", "catch"}:
        return False
    before, now = old.keys(values), new.keys(values)
    if np.isin(now, before).mean() < 0.8:
        return False
    is_exact = {"length", "weight"} <= values and _if_distinct(before, now, values) == Likeness.SAME
    return is_exact or _in_same_order(before, now)


def _of_tallies(old: Records, new: Records, shared: set[str]) -> Likeness:
    """Two numbers for one key are a correction or a second sample. Only equal numbers beside them tell."""
    _of_old, has_key = in_both(old, new, shared - NUMBERS)
    if not has_key.any():
        return Likeness.APART
    is_equal = partners(old.keys(shared), new.keys(shared)) >= 0
    if "count" in shared:  # small counts are often equal by chance, and zeros always
        weights = np.log1p(new.frame["count"].fillna(0).to_numpy())
    else:
        weights = np.full(len(new), 2.0)
    agreeing = weights[is_equal].sum()
    is_same = agreeing >= max(4, weights[has_key].sum() / 2)
    return Likeness.SAME if is_same else Likeness.UNSURE


def _of_single_records(old: Records, new: Records, shared: set[str]) -> Likeness:
    measured = shared - set(READ_LATER)
    verdict = Likeness.DIFFERENT
    for fields in (shared, measured) if measured != shared and measured & set(VALUES) else (shared,):
        before, now = old.keys(fields), new.keys(fields)
        if _in_same_order(before, now):
            return Likeness.SAME
        verdict = max(verdict, _if_distinct(before, now, fields), _against_chance(before, now))
        if verdict < Likeness.SAME:
            verdict = max(verdict, _against_chance(_varied_runs(before), _varied_runs(now)))
        if verdict == Likeness.SAME:
            return verdict
    for name in ("length", "weight") if {"length", "weight"} <= shared else ():  # a whole column redone
        before, now = old.keys(shared - {name}), new.keys(shared - {name})
        if _against_chance(_varied_runs(before), _varied_runs(now)) == Likeness.SAME:
            return Likeness.UNSURE
    return verdict


def _in_same_order(old: np.ndarray, new: np.ndarray) -> bool:
    """Row for row, in lists that are not sorted: sorting would put any two samples in much the same order."""
    old, new = old[: len(new)], new[: len(old)]
    return len(old) >= 12 and (old == new).mean() >= 0.85 and (old[1:] != old[:-1]).mean() >= 0.6


def _if_distinct(old: np.ndarray, new: np.ndarray, fields: set[str]) -> Likeness:
    """Where hardly any record has a twin in its own table, chance gives few in the other, however small."""
    if any(len(np.unique(keys)) < 0.85 * len(keys) for keys in (old, new)):
        return Likeness.DIFFERENT
    found = int((partners(old, new) >= 0).sum())
    share = found / min(len(old), len(new))
    if {"length", "weight"} <= fields or {"date", "catch"} <= fields:
        is_same, is_unsure = share >= 0.6 and found >= 2 + ("catch" in fields), share >= 0.35 and found >= 3
    else:
        is_same, is_unsure = share >= 0.85 and found >= 6, share >= 0.7 and found >= 4
    return Likeness.SAME if is_same else Likeness.UNSURE if is_unsure else Likeness.DIFFERENT


def _against_chance(old: np.ndarray, new: np.ndarray) -> Likeness:
    """A permutation test: the matches, against those of the same records dealt at random to two tables."""
    step = np.uint64(1 + 2 * ((len(old) + len(new)) // (2 * _MAX_SHUFFLED)))
    old, new = old[old % step == 0], new[new % step == 0]
    if not (most := min(len(old), len(new))):
        return Likeness.DIFFERENT
    codes, distinct = pd.factorize(np.concatenate([old, new]))
    totals = np.bincount(codes)

    def matches(dealt: np.ndarray) -> int:
        first = np.bincount(dealt[: len(old)], minlength=len(distinct))
        return int(np.minimum(first, totals - first).sum())

    rng = np.random.default_rng(0)
    by_chance = np.array([matches(rng.permutation(codes)) for _ in range(_SHUFFLES)])
    excess = matches(codes) - by_chance.mean()
    if excess < max(_SIGNIFICANT * by_chance.std(), 3, 0.2 * (most - by_chance.mean())):
        return Likeness.DIFFERENT
    return Likeness.SAME if excess >= 0.55 * (most - by_chance.mean()) else Likeness.UNSURE


def _varied_runs(keys: np.ndarray) -> np.ndarray:
    """A key for each few records in a row. Runs of mostly equal ones are left out: sorting makes those."""
    if len(keys) < _RUN:
        return keys[:0]
    windows = np.lib.stride_tricks.sliding_window_view(keys, _RUN)
    is_varied = (windows[:, 1:] != windows[:, :-1]).sum(axis=1) >= _RUN // 2
    weights = pd.util.hash_array(np.arange(1, _RUN + 1)) | np.uint64(1)
    return (windows * weights).sum(axis=1, dtype=np.uint64)[is_varied]
