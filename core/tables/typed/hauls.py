"""Each haul counts once as effort for each species, whether it has no row for it or several."""

import numpy as np
import pandas as pd

from core.dataset import table
from core.tables.values.names import species_key
from core.tables.values.vocabulary import is_vendace

_OF_A_HAUL = ["lake", "gear", "year", "month", "date"]
_MAX_ADDED = 2_000_000


def with_empty_hauls(kind: str, frame: pd.DataFrame, haul_codes: np.ndarray) -> pd.DataFrame:
    """A record with no catch for each haul and species that the table leaves out.

    The rows of one haul have the same lake, gear, day, haul number and effort; the effort may stand on the
    first of them only. A species gets no records for a gear that never caught it in that lake.
    """
    keys = pd.factorize(pd.Index([name and species_key(name) for name in frame["species"].cat.categories]))[0]
    rows = frame[[*_OF_A_HAUL, "effort"]].assign(
        haul=haul_codes, species=keys[frame["species"].cat.codes], record=np.arange(len(frame))
    )
    is_haul = (frame["species"] != "") & (frame["date"].notna() | (haul_codes > 0))
    rows = rows[is_haul.to_numpy()].reset_index(drop=True)
    if rows["species"].nunique() < 2:
        return frame
    rows["day"] = _numbered(rows, [*_OF_A_HAUL, "haul"])
    if kind == "logbook":
        _share_efforts(rows)
        efforts = frame["effort"].to_numpy(copy=True)
        efforts[rows["record"]] = rows["effort"]
        frame = frame.assign(effort=efforts)
    rows = rows[rows["effort"].notna()].copy()
    # In a logbook, a species that stands twice on one day with the same effort was caught in two hauls.
    rows["again"] = rows.groupby(["day", "effort", "species"]).cumcount() if kind == "logbook" else 0
    rows["haul"] = _numbered(rows, ["day", "effort", "again"])
    hauls = rows.drop_duplicates("haul")[["lake", "gear", "haul", "record"]]
    caught = rows.drop_duplicates(["lake", "gear", "species"])[["lake", "gear", "species", "record"]]
    if len(hauls) * rows["species"].nunique() > _MAX_ADDED + len(rows):
        caught = caught[[is_vendace(name) for name in frame["species"].iloc[caught["record"]]]]
    wanted = hauls.merge(caught, on=["lake", "gear"], suffixes=("", "_of_species"))
    pairs = ["haul", "species"]
    absent = wanted[~pd.MultiIndex.from_frame(wanted[pairs]).isin(pd.MultiIndex.from_frame(rows[pairs]))]
    empty = (
        frame.iloc[absent["record"]]
        .filter([*_OF_A_HAUL, "effort", "effort_unit"])
        .assign(
            species=frame["species"].array.take(absent["record_of_species"].to_numpy()),
            **{"catch" if kind == "logbook" else "count": 0.0},
        )
    )
    added = table(kind, empty.reset_index(drop=True)).astype(frame.dtypes).set_axis(empty.index)
    return pd.concat([frame, added]).sort_index(kind="stable")


def with_grades_added_up(
    logbook: pd.DataFrame, haul_codes: np.ndarray, grade_codes: np.ndarray
) -> pd.DataFrame:
    """One record for the size grades of one haul. A grade's second row is another haul's."""
    rows = logbook[[*_OF_A_HAUL, "species", "effort"]].assign(haul=haul_codes, grade=grade_codes)
    rows["day"] = _numbered(rows, [*_OF_A_HAUL, "species", "haul"])
    rows["effort"] = rows.groupby("day")["effort"].ffill()
    rows["again"] = rows.groupby(["day", "effort", "grade"], dropna=False).cumcount()
    hauls = _numbered(rows, ["day", "effort", "again"])
    catches = logbook["catch"].groupby(hauls).transform("sum", min_count=1)
    return logbook.assign(catch=catches)[~hauls.duplicated()]


def _share_efforts(rows: pd.DataFrame) -> None:
    """A row without an effort takes it from another species' row of the same haul, above it."""
    above = rows.groupby("day")["effort"].ffill()
    haul = rows["effort"].notna().groupby(rows["day"]).cumsum()
    is_first_of_species = ~rows.assign(haul=haul).duplicated(["day", "haul", "species"])
    rows["effort"] = rows["effort"].fillna(above.where(is_first_of_species))


def _numbered(rows: pd.DataFrame, columns: list[str]) -> pd.Series:
    return rows.groupby(columns, dropna=False, observed=True, sort=False).ngroup()
