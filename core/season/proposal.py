"""From the stock's state to an action, an effort, a closing catch rate and the catch to expect."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from core.season.fishing import Fishing, todays_fishing
from core.season.rule import (
    MAX_RISE,
    Pressure,
    Rule,
    Stance,
    State,
    bearable_z,
    pressure_of,
    rate_swing,
    state_of,
)
from core.statistics import known_mean
from core.stock.assessment import Stock, TotalMortality
from core.stock.estimates import Range
from core.stock.options import StockOptions
from core.stock.surveys import OF_SAMPLES
from core.stock.tonnes import whole_catch_factor

Action = Literal["increase", "keep", "reduce", "close", "sample"]
# What decided the action.
Ground = Literal[
    "no_index", "old_index", "last_seen_low", "reopening", "collapse", "low_stock", "high_mortality",
    "room", "recovery", "held_back", "already_cut", "no_evidence",
]  # fmt: skip

_NEXT_SEASON_WEIGHT = 0.75  # against the present stock, in the stock that the rule reads
_REDUCE_UNDER, _INCREASE_OVER = 0.8, 1.1  # times today's effort; between them it is kept
_SAME_LEVEL, _NO_CHANGE = 0.12, 0.07
_DEEPEST_CUT = 0.33  # in one year, unless the stock is critical: the way back is slow
_MAX_WHEN_CRITICAL = 0.7  # times the usual effort, and today's until the floor is reached
_POOR_RATE = 0.8  # of the usual: no more effort is advised under it
_ALARMING_INDEX = 0.35  # of the usual: the state is then no better than the index, whatever the model says
_MAX_YEARS_UNMEASURED = 2
_CATCH_RATE_STRETCH = 1.2  # a stock read from its catch rate alone has moved further than the rate
_MONTHLY_SD, _TRIAL_WEEK = (
    0.3,
    0.25,
)  # of the log rate between months; the part of a closed month that is fished


@dataclass(frozen=True)
class Signs:
    """What the decision reads from the assessment. Stocks and rates are shares of the lake's usual."""

    state: State
    pressure: Pressure
    present: float | None
    level: float | None  # the present and next season's stock together
    index: float | None  # the latest catch rate or survey
    years_unmeasured: int
    fishing: Fishing | None
    is_surveyed: bool = False  # last season, apart from the fishery, so a closed stock can still be followed
    last_known: float | None = None  # the stock when it was last measured, if that is too long ago


@dataclass(frozen=True)
class Proposal:
    action: Action
    ground: Ground
    effort_share: float  # times the mean effort of the reference years
    rule: Rule
    scale: float = 1.0  # from the rule's effort to a share of the reference
    closing_rate: float | None = None
    catch_kg: Range | None = None


def judged_mortality(stock: Stock) -> TotalMortality | None:
    """What a lake bears is known only for fish as short-lived as vendace."""
    return None if stock.samples and stock.samples.is_long_lived else stock.mortality


def read_signs(stock: Stock) -> Signs:
    record, mortality = stock.record, judged_mortality(stock)
    pressure = pressure_of(mortality.recent, mortality.m) if mortality else "unknown"
    fishing = todays_fishing(record.years, record.logbook) if record.logbook else None
    if not (stock.present and stock.present.spawners and stock.index):
        return Signs("unknown", pressure, None, None, None, 0, fishing)
    measured = [
        record.rate,
        *(each.values for each in record.surveys if each.measure != "catch"),
        stock.index.values,
    ]
    unmeasured = max(
        int(np.flip(np.isfinite(measured).any(0)).argmax()), int(record.years[-1]) - stock.present.year
    )
    values = stock.index.values
    is_of_adults = stock.index.measure not in ("recruits", "larvae")
    index = float(values[-1] / known_mean(values)) if is_of_adults and np.isfinite(values[-1]) else None
    if unmeasured > _MAX_YEARS_UNMEASURED:
        then = stock.years[-1 - unmeasured].spawners
        return Signs(
            "unknown",
            pressure,
            None,
            None,
            None,
            unmeasured,
            fishing,
            last_known=then.value if then else None,
        )

    present = stock.present.spawners.value
    ahead = stock.forecast.spawners.value if stock.forecast and stock.forecast.spawners else present
    if stock.method != "index" and index is not None and index < _ALARMING_INDEX:
        present = min(present, max(index, 0.01))
    if stock.method == "index" and not record.survey("recruits"):
        level = present ** _stretch(stock)  # its forecast knows nothing more
    else:
        level = present ** (1 - _NEXT_SEASON_WEIGHT) * ahead**_NEXT_SEASON_WEIGHT
    is_surveyed = any(
        each.measure in ("spawners", "biomass") and each.name != OF_SAMPLES and np.isfinite(each.values[-1])
        for each in record.surveys
    )
    return Signs(state_of(present), pressure, present, level, index, unmeasured, fishing, is_surveyed)


def propose(stock: Stock, signs: Signs, stance: Stance, options: StockOptions) -> Proposal:
    mortality, fishing = judged_mortality(stock), signs.fishing
    excess = mortality.usual - bearable_z(mortality.m) - stance.z_margin if mortality else 0.0
    if stock.method == "index":  # a few samples may call for less fishing, but are no ground for more
        excess = max(excess, 0.0)
    # The latest rate is left out, or a collapse would lower the very limit that it is judged by.
    rule = Rule.of_lake(stance, excess, rate_swing(stock.record.current_rate[:-1]))
    scale = 1.0
    if fishing:
        # Where mortality is not known, no effort has been shown to be too much for a sound stock.
        scale = (fishing.usual if mortality else max(fishing.typical, fishing.reference)) / fishing.reference
    if signs.level is None:
        return Proposal("sample", *_until_known(signs, rule, scale), rule)
    action, ground, share = _choose(signs, rule, scale)
    book = stock.record.logbook
    closing = (
        float(f"{rule.closing * book.usual_rate:.2g}") if book and book.usual_rate > 0 and share else None
    )
    proposal = Proposal(action, ground, share, rule, scale, closing)
    return replace(proposal, catch_kg=_expected_catch(stock, fishing, proposal, options))


def _stretch(stock: Stock) -> float:
    is_surveyed = any(
        each.measure in ("spawners", "biomass", "recruits", "larvae") for each in stock.record.surveys
    )
    return _CATCH_RATE_STRETCH if stock.method == "index" and not is_surveyed else 1.0


def _until_known(signs: Signs, rule: Rule, scale: float) -> tuple[Ground, float]:
    """Losing sight of a low stock does not lift the cut that it called for."""
    if signs.last_known is None:
        return "old_index" if signs.years_unmeasured else "no_index", 1.0
    if state_of(signs.last_known) in ("good", "fair"):
        return "old_index", 1.0
    if signs.fishing and signs.fishing.latest is None:
        return "reopening", _rounded(min(scale * rule.floor, 1.0))
    return "last_seen_low", _rounded(min(scale * float(rule.effort(signs.last_known)), 1.0))


def _choose(signs: Signs, rule: Rule, scale: float) -> tuple[Action, Ground, float]:
    assert signs.level is not None
    fishing = signs.fishing
    wanted = scale * float(rule.effort(signs.level))
    is_low = signs.level < rule.corners[1] or signs.state == "critical"
    # Today's level is the reference, unless seasons that were cut short show that it has changed since.
    latest = fishing.latest / fishing.reference if fishing and fishing.latest else 1.0
    today = 1.0 if abs(latest - 1) < _SAME_LEVEL else latest
    if signs.state == "critical":  # a strong year class that is only forecast does not excuse it
        wanted = min(wanted, _MAX_WHEN_CRITICAL * scale, max(_MAX_WHEN_CRITICAL * today, scale * rule.floor))
    if signs.is_surveyed and signs.state == "critical" and signs.level < rule.closed_under:
        return "close", "collapse", 0.0
    if fishing and fishing.latest is None and signs.years_unmeasured and signs.state in ("weak", "critical"):
        return "sample", "reopening", _rounded(min(wanted, scale * rule.floor, 1.0))

    is_poor = signs.state in ("weak", "critical") or (signs.index or 1.0) < _POOR_RATE or signs.index == 0
    may_rise = not (is_poor or signs.pressure == "heavy" or signs.years_unmeasured)
    if wanted < _REDUCE_UNDER * today:
        deepest = 0.0 if signs.state == "critical" or not fishing else _DEEPEST_CUT * today
        share = max(wanted, deepest)
        ground: Ground = "low_stock" if is_low else "high_mortality"
    elif wanted >= _INCREASE_OVER * today and may_rise:
        share, ground = min(wanted, MAX_RISE * min(latest, today)), "room" if wanted > scale else "recovery"
    else:
        was_cut = is_low and scale > MAX_RISE * today
        share = min(today, 1.0)
        ground = (
            "already_cut" if was_cut else "held_back" if wanted >= _INCREASE_OVER * today else "no_evidence"
        )
    share = min(share, MAX_RISE if may_rise else 1.0)
    if abs(share - 1) < _NO_CHANGE:
        return "keep", ground if ground in ("already_cut", "held_back") else "no_evidence", 1.0
    if share > 1:
        return "increase", ground if ground in ("room", "recovery") else "room", _rounded(share)
    return (
        "reduce",
        ground if ground in ("low_stock", "high_mortality", "already_cut") else "recovery",
        _rounded(share),
    )


def _rounded(share: float) -> float:
    """Mostly down, to a twentieth, which is as fine as the data can bear."""
    return max(float(np.floor(share * 20 + 0.3)) / 20, 0.05)


def _expected_catch(
    stock: Stock, fishing: Fishing | None, proposal: Proposal, options: StockOptions
) -> Range | None:
    forecast, share = stock.forecast, proposal.effort_share
    if forecast is None:
        return None
    if fishing is None or forecast.catch_rate is None:
        return (
            forecast.spawners.times(share * options.catch_kg)
            if forecast.spawners and options.catch_kg and fishing is None
            else None
        )
    if not share:
        return Range(0.0, 0.0, 0.0)
    rate = forecast.catch_rate.times(share**stock.effort_response)
    rates = np.array([rate.value, rate.low, rate.high])
    open_months = special.ndtr(np.log(rates / (proposal.closing_rate or 1e-300)) / _MONTHLY_SD)
    effort = share * fishing.reference * (_TRIAL_WEEK + (1 - _TRIAL_WEEK) * open_months)
    whole = (whole_catch_factor(stock.record, options) or 1.0) / (stock.record.coverage or 1.0)
    return Range(*(rates * effort * whole / fishing.catch_share).tolist())
