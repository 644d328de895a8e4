"""Noting a meeting's decision, and what came of it."""

from dataclasses import astuple, dataclass

import numpy as np

from core.meeting import Meeting
from core.season.decision import Season
from core.statistics import known_mean, ratio
from core.stock.assessment import Stock


@dataclass(frozen=True)
class Outcome:
    """What the season brought; None where the data do not tell yet."""

    effort_share: float | None = None  # of the meeting's reference years
    spawners: float | None = None
    catch_rate: float | None = None


def meeting_on(season: Season, decided: str, remark: str = "") -> Meeting:
    forecast = season.stock.forecast
    assert season.year is not None
    return Meeting(
        year=season.year,
        decided=decided,
        remark=remark.strip(),
        proposed=season.action,
        proposed_share=season.effort_share,
        reference_years=season.reference_years,
        spawners=astuple(forecast.spawners) if forecast and forecast.spawners else None,
        catch_rate=astuple(forecast.catch_rate) if forecast and forecast.catch_rate else None,
    )


def outcome_of(meeting: Meeting, stock: Stock) -> Outcome:
    record = stock.record
    if meeting.year not in record.years:
        return Outcome()
    place = int(meeting.year - record.years[0])
    is_reference = np.isin(record.years, meeting.reference_years)
    is_comparable = is_reference.any() and (record.period[is_reference] == record.period[place]).all()
    share = np.nan
    if record.logbook and is_comparable:
        share = float(ratio(record.logbook.effort[place], known_mean(record.logbook.effort[is_reference])))
    spawners = stock.years[place].spawners if stock.years else None
    rate = float(record.rate[place]) if is_comparable else np.nan
    return Outcome(
        None if np.isnan(share) else share,
        spawners.value if spawners else None,
        None if np.isnan(rate) else rate,
    )
