"""Females and males counted by any grouping, for the methods that need no ages."""

import numpy as np
import pandas as pd

from core.i18n import plural
from core.messages import Message, MissingData, note
from core.options import Span
from core.samples.counts import SEXES, blanks_note, group_numbers, is_whole


def sexed_fish(fish: pd.DataFrame, ages: Span | None) -> tuple[pd.DataFrame, list[Message]]:
    """The rows with a sex, and their counts in the columns `female` and `male`.

    Without a range, age 0 is left out, since it is too young to sex; with one, so are unaged fish.
    """
    fish = fish[fish["sex"] != ""]
    age = np.floor(fish["age"].to_numpy())
    kept = age != 0 if ages is None else (age >= ages.first) & (age <= ages.last)
    notes = []
    if young := fish["count"][~kept].sum() if ages is None else 0:
        notes.append(
            note(
                "age_0",
                plural("{fish:,.0f} fish of age 0 is left out.", "{fish:,.0f} fish of age 0 are left out."),
                fish=young,
            )
        )
    fish = fish[kept]
    if (is_blank := fish["count"].isna()).any():
        # Drop the other sex's count as well, or the blank would count as a zero in the ratio.
        cell = group_numbers(fish, ["lake", "year", "month", "date", "gear", "age"])
        fish = fish[np.bincount(cell, is_blank)[cell] == 0]
        notes.append(blanks_note())
    if not all((fish["count"][fish["sex"] == sex] > 0).any() for sex in SEXES):
        raise MissingData(
            "no_sexes", "This needs a sex column, or counts by sex, with both females and males."
        )
    if not is_whole(fish["count"]):
        notes.append(
            note("not_counts", "These are rates, not counts of fish, so sampling errors are withheld.")
        )
    return fish.assign(**{sex: fish["count"].where(fish["sex"] == sex, 0.0) for sex in SEXES}), notes


def totals_by(fish: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """The females and males of each group."""
    return fish.groupby(columns, dropna=False, observed=True)[list(SEXES)].sum().reset_index()
