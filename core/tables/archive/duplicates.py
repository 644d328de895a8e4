"""Noticing rows that were imported before. Two fish can be alike, so whole samples are compared."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from core.tables.values.names import loose_key, species_key

_OVERLAP = 0.9
_SAMPLE_BY = ("lake", "name", "year")


def repeated_rows(kind: str, new: pd.DataFrame, earlier: Sequence[pd.DataFrame]) -> np.ndarray:
    """The sheet rows of `new` whose records are all in one of the earlier tables."""
    repeated = np.zeros(len(new), bool)
    for old in earlier:
        if len(old) and len(new) and _share_a_sample(new, old):
            repeated |= _repeats(kind, new, old)
    rows = new.index.to_numpy()
    return np.setdiff1d(rows[repeated], rows[~repeated])


def _share_a_sample(new: pd.DataFrame, old: pd.DataFrame) -> bool:
    return "year" not in new or bool(new["year"].drop_duplicates().isin(old["year"].unique()).any())


def _repeats(kind: str, new: pd.DataFrame, old: pd.DataFrame) -> np.ndarray:
    # A date or a gear that only one of the two gives does not make the fish different.
    shared = [
        name for name in new.columns if name in _SAMPLE_BY or (_is_given(new[name]) and _is_given(old[name]))
    ]
    if not set(shared) & {
        "age",
        "sex",
        "length",
        "weight",
        "value",
        "catch",
        "effort",
        "female",
        "lw",
        "turns",
    }:
        return np.zeros(len(new), bool)
    now, before = _fingerprints(new, shared), _fingerprints(old, shared)
    is_found = pd.MultiIndex.from_frame(now).isin(pd.MultiIndex.from_frame(before))
    if kind not in ("fish", "logbook") or not is_found.any():
        return is_found
    by_sample = now.assign(found=is_found).groupby("sample")
    found = by_sample["found"].transform("sum").to_numpy()
    size = by_sample["found"].transform("size").to_numpy()
    earlier_size = now["sample"].map(before["sample"].value_counts()).fillna(0).to_numpy()
    is_same = (found == size) & (size == earlier_size) & ((size > 2) | is_found.all())
    # Samples with only age and sex overlap by chance. Measured fish and counts hardly do.
    is_detailed = (
        bool({"length", "weight"} <= set(shared))
        or by_sample["record"].transform("nunique").to_numpy() > size / 2
    )
    overlaps = is_detailed & (found >= 5) & (found >= _OVERLAP * np.minimum(size, earlier_size))
    return is_found & (is_same | overlaps)


def _is_given(column: pd.Series) -> bool:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return bool((column != "").any())
    return bool(column.notna().any())


def _fingerprints(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Each record's sample, its values, and how many like it came before."""
    plain = frame[names].reset_index(drop=True)
    for name in names:
        if isinstance(plain[name].dtype, pd.CategoricalDtype):
            plain[name] = plain[name].map(species_key if name == "species" else loose_key)
    sample = pd.util.hash_pandas_object(plain[[name for name in names if name in _SAMPLE_BY]], index=False)
    record = pd.util.hash_pandas_object(plain, index=False)
    return pd.DataFrame({"sample": sample, "record": record, "before": record.groupby(record).cumcount()})
