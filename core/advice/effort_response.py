"""How a lake's fishers answer a change in the catch rate: the b of the harvest rule, from their logbook."""

import numpy as np
import pandas as pd

from core.messages import Message, note
from core.statistics import Estimate, fit_line

ASSUMED_B = 0.5  # midway between constant effort and constant catch
_MIN_YEARS = 6
_MAX_ERROR = 0.25  # a larger standard error cannot tell 0, 0.5 and 1 apart


def main_gear_totals(logbook: pd.DataFrame) -> pd.DataFrame:
    """Catch and effort of the most used gear, by year and month. A logbook without months has month 0."""
    rows = logbook[logbook["year"].notna() & (logbook["effort"] > 0) & (logbook["catch"] >= 0)]
    if not rows.empty:
        rows = rows[rows["gear"] == rows["gear"].value_counts().idxmax()]
    return rows.fillna({"month": 0}).groupby(["year", "month"])[["catch", "effort"]].sum()


def effort_response(logbook: pd.DataFrame) -> Estimate | None:
    """Estimate b in effort = a U^(−b), as minus the slope of ln(effort) on ln(catch rate U).

    Each month is measured from that calendar month's mean, which removes the seasons, and the months of a
    year are averaged into one point, since they share one stock. Assumes that the logbook covers the same
    share of the fishing in every year. None if the logbook is too short or too scattered to tell.
    """
    totals = main_gear_totals(logbook)
    totals = totals[totals["catch"] > 0]
    logs = pd.DataFrame({"effort": totals["effort"], "rate": totals["catch"] / totals["effort"]}).map(np.log)
    yearly = (logs - logs.groupby("month").transform("mean")).groupby("year").mean()
    line = fit_line(yearly["rate"], yearly["effort"]) if len(yearly) >= _MIN_YEARS else None
    if line is None or not line.slope_se <= _MAX_ERROR:
        return None
    return Estimate.from_se(-line.slope, line.slope_se, line.df)


def todays_b(logged: Estimate | None, caveats: list[Message]) -> float:
    """The b to simulate, within the rule's range of 0 to 1. Where it came from is added to `caveats`."""
    if logged is None:
        caveats.append(
            note(
                "b_assumed",
                "How effort follows the catch rate is assumed (b = {b}). A logbook of {least} years or more, "
                "with clearly good and poor ones, would tell.",
                b=ASSUMED_B,
                least=_MIN_YEARS,
            )
        )
        return ASSUMED_B
    b = round(max(0.0, min(logged.value, 1.0)), 1)
    caveats.append(
        note(
            "b_from_logbook",
            "How effort follows the catch rate is taken from the logbook: b = {found:.2f}, simulated as {b}.",
            found=logged.value,
            b=b,
        )
    )
    return b
