"""The names that the harvest views share."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from core.harvest.criteria import Criteria
from core.harvest.model import LakeModel
from core.harvest.rule import Strategy
from core.i18n import N_, _, language
from core.messages import Message, note
from vendace_gui.presenters.charts import Axis
from vendace_gui.presenters.tabulating import lake_name
from vendace_gui.presenters.view import interval_text


class Criterion(NamedTuple):
    title: str
    format: str

    def axis(self, low: float | None = 0) -> Axis:
        return Axis(_(self.title), percent=self.format.endswith("%"), low=low)


CRITERIA = {
    "revenue": Criterion(N_("Revenue (units/km² a year)"), ",.0f"),
    "revenue_cv": Criterion(N_("Variation of revenue (CV)"), ".0%"),
    "objective": Criterion(N_("Objective"), ",.1f"),
    "profit": Criterion(N_("Profit (units/km² a year)"), ",.0f"),
    "yield": Criterion(N_("Yield (kg/km² a year)"), ",.0f"),
    "effort": Criterion(N_("Effort (h/km² a year)"), ",.2f"),
    "effort_cv": Criterion(N_("Variation of effort (CV)"), ".0%"),
    "effort_max": Criterion(N_("Busiest month (h/km²)"), ",.2f"),
    "catch_rate": Criterion(N_("Revenue per trawl hour"), ",.0f"),
    "closed": Criterion(N_("Fishing months closed"), ".0%"),
    "biomass": Criterion(N_("Spawning stock (kg/km²)"), ",.0f"),
    "biomass_cv": Criterion(N_("Variation of spawning stock (CV)"), ".0%"),
    "risk_mean": Criterion(N_("Low-stock years, mean"), ".1%"),
    "risk": Criterion(N_("Low-stock years, median"), ".0%"),
    "recruits": Criterion(N_("Recruits (fish/km²)"), ",.0f"),
    "recruits_cv": Criterion(N_("Variation of recruits (CV)"), ".0%"),
    "females_per_male": Criterion(N_("Females per male"), ".2f"),
    "cycles": Criterion(N_("Two-year cycle count"), ".0f"),
    "log_revenue": Criterion(N_("Mean ln(revenue + 1)"), ".2f"),
}


def shown_criteria(lake: LakeModel) -> dict[str, Criterion]:
    """The criteria to show. Those of a model extension appear only while it is on."""
    is_on = {"profit": lake.cost > 0, "females_per_male": lake.has_two_sexes}
    return {name: criterion for name, criterion in CRITERIA.items() if is_on.get(name, True)}


def value_of(criteria: Criteria, name: str) -> float:
    return criteria.risk_mean if name == "risk_mean" else criteria.median[name]


def strategy_name(strategy: Strategy) -> str:
    return _strategy_name(strategy, language())


@lru_cache(maxsize=4096)  # each chart of a comparison names hundreds
def _strategy_name(strategy: Strategy, _language: str) -> str:
    parts = [_("a = {a:.4g}, b = {b}, T = {threshold}", **strategy._asdict())]
    if strategy.closing_stock:
        parts.append(_("closed under {stock} kg/km²", stock=strategy.closing_stock))
    if strategy.effort_cap is not None:
        parts.append(_("at most {hours} h/km²", hours=strategy.effort_cap))
    return ", ".join(parts)


def earnings(criteria: Criteria) -> str:
    return _(
        "This rule earns {revenue:,.0f} revenue units per km² a year (90 % range {spread}), varying"
        " by {cv:.0%} between years. The spawning stock is low in {risk:.0%} of years.",
        revenue=criteria.median["revenue"],
        spread=interval_text(criteria.spread["revenue"], ",.0f"),
        cv=criteria.median["revenue_cv"],
        risk=criteria.risk_mean,
    )


def lake_notes(lake: LakeModel) -> list[Message]:
    if replace(lake, fitted_to=None) == LakeModel():
        return [note("published_lake", "Simulated: the lake of Marjomäki (2005), not your own data.")]
    if lake.fitted_to is not None:
        fitted = note(
            "fitted_lake",
            "Simulated: the model as fitted to {lake}. Its trawl hours are only nominal, and unlike the "
            "advice it has no safety margin.",
            lake=lake_name(lake.fitted_to),
        )
        return [fitted]
    return [note("changed_lake", "Simulated: the model of Marjomäki (2005), with changed values.")]
