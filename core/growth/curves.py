"""The `growth` analysis: von Bertalanffy curves by lake, sex or period, weight on length, and size at 1+."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.groups import of_group
from core.growth.fitting import GrowthFit, WeightFit, fit_growth, fit_weight, weighed_fish
from core.growth.lengths import Basis, YearlySize, comparable_lengths, measured_fish, size_by_year
from core.growth.periods import shift_year
from core.i18n import N_, plural
from core.messages import Message, MissingData, caveat, note, phrase
from core.options import Options, Span, option, seed_option

BASES = {"fish": N_("Single fish"), "means": N_("Grand means")}
BASIS_HELP = N_(
    "L(t) = L∞ (1 − exp(−K (t − t0))) by least squares. A grand mean averages an age's yearly means, "
    "so that every year and age counts alike."
)
SEXES = {"female": N_("Females"), "male": N_("Males")}
SHOWN_FISH = 1500
Grouping = Literal["none", "lake", "sex", "period"]


@dataclass(frozen=True, kw_only=True)
class GrowthOptions(Options):
    fit: Basis = option("fish", N_("Fit the curve to"), choices=BASES, help=BASIS_HELP, advanced=True)
    by: Grouping | None = option(
        None,
        N_("Compare"),
        choices={"none": N_("Nothing"), "lake": N_("Lakes"), "sex": N_("Sexes"), "period": N_("Two periods")},
        unset=N_("lakes, if there are several"),
    )
    split_year: int | None = option(
        None,
        N_("Second period begins in"),
        help=N_("By default, where the length at 1+ shifts most."),
        low=1000,
        high=3000,
        per_lake=True,
        advanced=True,
    )
    ages: Span | None = option(None, N_("Ages used"), low=0, high=100, unset=N_("all"), advanced=True)
    seed: int = seed_option()


@dataclass(frozen=True, eq=False)
class Group:
    """The fits for one group of fish. Each is None where the data do not allow it."""

    key: str  # a lake, "female", "male", years as "1990-1999", or "" for all
    label: Message | str
    growth: GrowthFit | None
    weight: WeightFit | None
    yearlings: YearlySize | None  # length at 1+

    def as_json(self) -> dict[str, Any]:
        growth, yearlings = self.growth, self.yearlings
        parameters = (growth and growth.parameters) or (None, None, None)
        keys: dict[str, Any] = {}
        for name, parameter in zip(("linf", "k", "t0"), parameters, strict=True):
            keys |= {name: parameter and parameter.value, f"{name}_ci": parameter and parameter.ci}
        ages = zip(growth.data.ages, growth.data.means[0], growth.data.fish, strict=True) if growth else ()
        years = zip(yearlings.years, yearlings.means, yearlings.fish, strict=True) if yearlings else ()
        return keys | {
            "weight": self.weight and self.weight.as_json(),
            "ages": [{"age": age, "mean_length": mean, "fish": fish} for age, mean, fish in ages],
            "yearlings": [{"year": int(year), "mean_length": mean, "fish": n} for year, mean, n in years],
        }


@dataclass(frozen=True, kw_only=True, eq=False)
class Growth(Result):
    whole: Group
    groups: tuple[Group, ...]
    by: Grouping
    options: GrowthOptions
    age_span: Span | None  # of all the fish measured, whichever ages are used
    aged_sample: pd.DataFrame  # at most SHOWN_FISH rows each, to draw
    weighed_sample: pd.DataFrame

    def as_json(self) -> dict[str, Any]:
        groups = [{"name": group.key, **group.as_json()} for group in self.groups]
        return {**self.whole.as_json(), "by": self.by, "groups": groups}


def analyse_growth(data: Dataset, options: GrowthOptions) -> Iterator[Growth | Progress]:
    """Fit length on age and weight on length, for all fish and by lake, sex or period.

        L(t) = L∞ (1 − exp(−K (t − t0)))    von Bertalanffy; L in mm, t in completed winters
        W = a L^b                           W in g

    Length is fitted by least squares, to single fish or to grand means (each age's yearly means, averaged
    over the years). Its intervals come from a bootstrap over years, or over fish with under five years. Where
    no curve fits, the mean lengths are used. Weight is fitted by least squares on the logs. The mean length
    at 1+ is also given for each year.

    Assumes that the gear does not select by size within an age, that the ages are read correctly and, where
    they are whole numbers, that the fish were caught at the same time of year.

    Source: Marjomäki et al. (2024) for the grand means. The fit is checked against R's `nls`, in
    docs/validation/growth.md.
    """
    fish, caveats = comparable_lengths(data.fish)
    aged, weighed = measured_fish(fish), weighed_fish(fish)
    if aged.empty and weighed.empty:
        raise MissingData("no_lengths", "Growth needs fish with a length, and an age or a weight.")
    yield Progress(0.0)
    whole = _describe("", phrase("All fish"), fish, options)
    caveats += whole.growth.caveats if whole.growth else [_no_ages(options)]

    lakes = list(Dataset(fish=fish).lakes)
    by = options.by or ("lake" if len(lakes) > 1 else "none")
    if len(lakes) > 1:
        caveats.append(note("lakes_pooled", "Figures that name no lake pool the fish of all selected lakes."))
    parts = _split(fish, by, lakes, options, whole)
    if by != "none" and len(parts) < 2:
        caveats.append(
            caveat("nothing_to_compare", "The fish do not divide into two such groups to compare.")
        )
        by, parts = "none", []
    if parts and (outside := fish["count"].sum() - sum(fish["count"][part[2]].sum() for part in parts)) > 0.5:
        caveats.append(
            note(
                "ungrouped",
                plural(
                    "{fish:,.0f} fish has no known sex or year, and counts only among all fish.",
                    "{fish:,.0f} fish have no known sex or year, and count only among all fish.",
                ),
                fish=outside,
            )
        )
    groups = []
    for done, (key, label, rows) in enumerate(parts):
        yield Progress(done / len(parts))
        groups.append(group := _describe(key, label, fish[rows], options))
        reasons = group.growth.caveats if group.growth else [_no_ages(options)] * bool(whole.growth)
        caveats += [of_group(label, reason) for reason in reasons if reason.severity != "note"]
        if whole.weight and not group.weight:
            few = caveat(
                "no_weights", "A weight curve needs at least three weighed fish of different lengths."
            )
            caveats.append(of_group(label, few))
    yield Growth(
        whole=whole,
        groups=tuple(groups),
        by=by,
        options=options,
        age_span=None if aged.empty else Span(int(aged["age"].min()), int(aged["age"].max())),
        aged_sample=_subsample(aged, options.seed),
        weighed_sample=_subsample(weighed, options.seed),
        caveats=tuple(caveats),
    )


def _describe(key: str, label: Message | str, fish: pd.DataFrame, options: GrowthOptions) -> Group:
    aged = measured_fish(fish)
    used = aged[np.floor(aged["age"]).between(*options.ages)] if options.ages else aged
    growth = None if used.empty else fit_growth(used, options.fit, options.seed)
    return Group(key, label, growth, fit_weight(weighed_fish(fish)), size_by_year(aged, "length"))


def _no_ages(options: GrowthOptions) -> Message:
    if options.ages:
        return caveat("no_ages", "No measured fish fall in the ages {ages}.", ages=str(options.ages))
    return caveat("no_ages", "A growth curve needs fish with both an age and a length.")


def _split(
    fish: pd.DataFrame, by: Grouping, lakes: list[str], options: GrowthOptions, whole: Group
) -> list[tuple[str, Message | str, pd.Series]]:
    """The key, label and rows of each group that has fish."""
    parts: list[tuple[str, Message | str, pd.Series]] = []
    if by == "lake":
        parts = [(lake, lake or phrase("Unnamed lake"), fish["lake"] == lake) for lake in lakes]
    elif by == "sex":
        parts = [(sex, phrase(label), fish["sex"] == sex) for sex, label in SEXES.items()]
    elif by == "period" and (year := fish["year"]).notna().any():
        first, last = int(year.min()), int(year.max())
        split = options.split_year or shift_year(whole.yearlings) or (first + last + 1) // 2
        spans = Span(first, split - 1), Span(split, last)
        parts = [(str(span), f"{span.first}–{span.last}", year.between(*span)) for span in spans]
    return [part for part in parts if part[2].any()]


def _subsample(fish: pd.DataFrame, seed: int) -> pd.DataFrame:
    rows = np.random.default_rng(seed).choice(len(fish), min(len(fish), SHOWN_FISH), replace=False)
    return fish.iloc[rows]


ANALYSIS = Analysis(GrowthOptions, analyse_growth)
