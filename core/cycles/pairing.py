"""Pairing each spawning stock of a lake with the recruits that it gave."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.cycles.stock_recruit import Pairs
from core.messages import InputError, Message, MissingData, caveat, note
from core.samples.series import yearly_series

MIN_PAIRS = 4


@dataclass(frozen=True, eq=False)
class Paired:
    pairs: Pairs
    lag: int
    caveats: tuple[Message, ...]


def pair_series(series: pd.DataFrame, lag: int | None = None) -> Paired:
    """From one lake's rows of the series table. Without `lag`, the stock's own lag is used, else none."""
    stock, recruits = (
        series[(series["name"] == name) & series["value"].notna()] for name in ("stock", "recruits")
    )
    if stock.empty or recruits.empty:
        raise no_stock_and_recruits()
    own_lags = stock["lag"].dropna()
    if lag is None:
        lag = int(own_lags.iloc[0]) if len(own_lags) else 0
    dated = bool(stock["year"].notna().any() or recruits["year"].notna().any())
    pairs = _by_year(stock, recruits, lag) if dated else _by_row(stock, recruits, lag)
    caveats = [
        note("lag", "The recruits of year y + {lag} are paired with the spawning stock of year y.", lag=lag)
        if lag
        else note(
            "paired_as_given",
            "Stock and recruits on the same row are taken as already paired. If the stock stands in its "
            "spawning year, set the lag to 1.",
        )
    ]
    if not (positive := (pairs.stock > 0) & (pairs.recruits > 0)).all():
        caveats.append(_zeros_left_out(pairs, ~positive))
    pairs = take(pairs, positive)
    if len(pairs) < MIN_PAIRS:
        raise InputError(
            "few_pairs",
            "A stock-recruit curve needs at least {least} years with both stock and recruits above zero, "
            "and there are {pairs}.",
            least=MIN_PAIRS,
            pairs=len(pairs),
        )
    if np.ptp(pairs.stock) == 0:
        raise InputError("constant_stock", "The spawning stock is constant, so its effect cannot be seen.")
    return Paired(pairs, lag, tuple(caveats))


def no_stock_and_recruits() -> MissingData:
    return MissingData(
        "no_stock_and_recruits",
        "Stock-recruit curves need a series of spawning stock and one of recruits, "
        "or logbooks with aged and weighed samples.",
    )


def take(pairs: Pairs, rows: np.ndarray) -> Pairs:
    years, previous = (None if values is None else values[rows] for values in (pairs.years, pairs.previous))
    return Pairs(pairs.stock[rows], pairs.recruits[rows], years, previous)


def _by_year(stock: pd.DataFrame, recruits: pd.DataFrame, lag: int) -> Pairs:
    spawners, young = (yearly_series(rows["year"], rows["value"]) for rows in (stock, recruits))
    years = young.years
    pairs = Pairs(spawners.at(years - lag), young.values, years.astype(float), young.at(years - 1))
    return take(pairs, ~np.isnan(pairs.stock + pairs.recruits))


def _by_row(stock: pd.DataFrame, recruits: pd.DataFrame, lag: int) -> Pairs:
    if lag:
        raise InputError("lag_without_years", "A lag needs a year column, and this table has none.")
    spawners, young = (rows.set_index("position")["value"] for rows in (stock, recruits))
    if spawners.index.has_duplicates or young.index.has_duplicates:
        raise InputError("unpaired_rows", "Stock and recruits cannot be paired. Add a year column.")
    rows = spawners.index.intersection(young.index)
    return Pairs(spawners[rows].to_numpy(), young[rows].to_numpy())


def _zeros_left_out(pairs: Pairs, rows: np.ndarray) -> Message:
    if pairs.years is None:
        return caveat(
            "zeros_left_out",
            "Values of zero or less have no logarithm, so pairs with these stocks are left out: {stocks}.",
            stocks=tuple(pairs.stock[rows].tolist()),
        )
    return caveat(
        "zeros_left_out",
        "Values of zero or less have no logarithm, so these years are left out: {years}.",
        years=tuple(pairs.years[rows].astype(int).tolist()),
    )
