"""The analysis of total mortality: six estimators side by side, for all fish and for groups of them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.i18n import N_
from core.lake_facts import LakeFacts
from core.memo import memoised
from core.messages import Message, MissingData, caveat, note
from core.mortality.breakdown import YearClass, YearZ, by_year, by_year_class
from core.mortality.checks import z_caveats
from core.mortality.estimators import Estimates, default_ages, estimate_z
from core.options import ByLake, Options, Span, linked_by_lake, seed_option
from core.samples import length_key
from core.samples.counts import ADULT_AGES, SEXES, Counts, ages_option, count_fish, unit_option
from core.statistics import Estimate, Floats


@dataclass(frozen=True, kw_only=True)
class MortalityOptions(Options):
    ages: Span | None = ages_option(
        None,
        N_("Ages for total mortality"),
        N_(
            "The ages that the gear catches fully. By default from the most numerous age of 1 or more "
            "to the oldest. The range can also be dragged on the catch curve."
        ),
    )
    unit: str | None = unit_option(group=N_("Total mortality in detail"), advanced=True)
    key_width: float | None = length_key.key_width_option(
        None, unset=N_("no key"), group=N_("Total mortality in detail"), advanced=True
    )
    seed: int = seed_option()
    lakes: ByLake[LakeFacts] = linked_by_lake("lake", LakeFacts)

    def ages_in(self, lake: str) -> Span | None:
        """The range that was asked for, or else the lake's own."""
        return self.ages or self.lakes.of(lake).own_ages


@dataclass(frozen=True, kw_only=True, eq=False)
class MortalityResult(Result):
    ages: Span
    unit: str
    counts: Counts  # all ages, for drawing
    fit: Estimates
    one_age_later: Estimate | None  # the leading estimator without the youngest age
    sexes: Mapping[str, Estimates]
    lakes: Mapping[str, Estimates]  # when there are several
    years: tuple[YearZ, ...]  # this and `year_classes` only when there is one lake
    year_classes: tuple[YearClass, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            **_group_json(self.fit),
            "unit": self.unit,
            "one_age_later": _z_json(self.one_age_later),
            "by_sex": [{"sex": sex, **_group_json(fit)} for sex, fit in self.sexes.items()],
            "by_lake": [{"lake": lake, **_group_json(fit)} for lake, fit in self.lakes.items()],
            "by_year": [
                {"year": row.year, "n": row.fish, "curve": _z_json(row.curve), "cohorts": row.to_next_year}
                for row in self.years
            ],
            "by_year_class": [
                {"year_class": row.hatched, **row.z.as_json("z")} for row in self.year_classes if row.z
            ],
        }


def _z_json(estimate: Estimate | None) -> dict[str, Any] | None:
    return estimate.as_json("z") if estimate else None


def _group_json(fit: Estimates) -> dict[str, Any]:
    methods = {method: _z_json(estimate) for method, estimate in fit.by_method.items()}
    return {"leading": fit.method, **methods, "n": fit.counts.total, "ages_used": fit.counts.ages}


def total_mortality(data: Dataset, options: MortalityOptions) -> Iterator[MortalityResult | Progress]:
    """Estimate the instantaneous total mortality Z, per year, from the ages of the catch.

    Six estimators use the same range of ages. Following year classes leads when there are five or more
    consecutive years, and otherwise Chapman–Robson does. With x the years since the first age used:

        Year classes    Z = mean over y of ln(Σ u(a, y) / Σ u(a + 1, y + 1)), where u is fish per
                        unit effort, or without effort the age's share of that year's fish
        Chapman–Robson  Z = −ln S − (n − 1)(n − 2) / (n (T + 1)(n + T − 1)), where
                        S = T / (n + T − 1), n is the number of fish and T = Σ x over them
        Regression      ln(count) = c − Z x by least squares; also weighted by the fitted ln(count)
        Poisson         the same line as a log-linear model, with one intercept for each lake or year
        Mean shares     the regression on age shares averaged over samples, and then over years

    The SE of the year-class estimate comes from simulated lakes (`cohorts.simulate_errors`). With several
    lakes, a partial result without it is yielded first.

    Assumes the same mortality and catchability at every age used. The catch curves also assume steady
    recruitment, and Chapman–Robson that no old fish are cut off. Year classes assume constant catchability
    between years or, on shares, no trend in the stock.

    Sources: the regressions and Chapman & Robson (1960) as in the R packages FSA and fishmethods; mean shares
    from Marjomäki et al. (2024). The year-class estimator is checked by simulation, in
    docs/validation/mortality.md.
    """
    counts, ages, warnings = _prepare(data, options)
    unit = counts.unit_for(options.unit)
    used = counts.over(ages)
    fit = estimate_z(used, unit)
    later = estimate_z(counts.over(Span(used.first_age + 1, ages.last)), unit)
    by_sex = {sex: counts.of_sexes(number).over(ages) for sex, number in SEXES.items()}
    sexes = {sex: estimate_z(fish, unit) for sex, fish in by_sex.items() if fish.total}
    is_one_lake = len(counts.lakes) == 1
    lakes = {} if is_one_lake else _each_lake(counts, data.lakes, options)
    warnings += _later_lakes(lakes, used.first_age)
    result = MortalityResult(
        ages=used.span if used.ages.size else ages,
        unit=unit,
        counts=counts,
        fit=fit,
        one_age_later=later.by_method[fit.method] if fit.method else None,
        sexes=sexes,
        lakes=lakes,
        years=by_year(used) if is_one_lake else (),
        year_classes=by_year_class(used) if is_one_lake else (),
        caveats=(*warnings, *z_caveats(fit, later, counts)),
    )
    if not is_one_lake:
        yield replace(result, progress=0.0)

    groups = [fit, *sexes.values(), *lakes.values()]
    for index, group in enumerate(groups):
        for further in group.with_errors(options.seed):
            groups[index] = further
            yield Progress(index / len(groups))
    fit, *others = groups
    yield replace(
        result,
        fit=fit,
        sexes=dict(zip(sexes, others[: len(sexes)], strict=True)),
        lakes=dict(zip(lakes, others[len(sexes) :], strict=True)),
        caveats=(*warnings, *z_caveats(fit, later, counts)),
    )


def _each_lake(counts: Counts, order: tuple[str, ...], options: MortalityOptions) -> dict[str, Estimates]:
    """Unless a range is given, each lake takes its own, as it does when it is opened alone."""
    sampled = set(counts.lakes)
    lakes = {lake: counts.of_lake(lake) for lake in order if lake in sampled}
    return {
        lake: estimate_z(own.over(options.ages_in(lake) or default_ages(own)), options.unit or "year")
        for lake, own in lakes.items()
    }


def _later_lakes(lakes: Mapping[str, Estimates], first_age: int) -> Iterator[Message]:
    if later := tuple(
        lake for lake, fit in lakes.items() if fit.leading and fit.counts.first_age > first_age
    ):
        yield caveat(
            "lakes_start_later",
            "The overall Z may be too low, since these lakes catch fewer fish of age {age} than of an older "
            "age: {lakes}.",
            age=first_age,
            lakes=later,
        )


def _prepare(data: Dataset, options: MortalityOptions) -> tuple[Counts, Span, list[Message]]:
    if options.key_width is None:
        counts = count_fish(data.fish)
    else:
        key = length_key.build_key(data.fish, options.key_width, pooled=options.unit == "none")
        counts = length_key.count_through_key(key)
    chosen = options.ages_in(counts.lakes[0]) if len(counts.lakes) == 1 else options.ages
    ages, warnings = chosen or default_ages(counts), []
    if chosen and options.ages is None:
        warnings.append(
            note(
                "own_ages",
                "The ages used are this lake's own, {first}–{last}, from its page.",
                first=ages.first,
                last=ages.last,
            )
        )
    if chosen is None and ages.first == ages.last and counts.within(ADULT_AGES).ages_caught.size > 1:
        warnings.append(
            caveat("catch_rises", "The oldest age is the most numerous: the catch does not fall with age.")
        )
    if options.key_width is None and length_key.looks_chosen_by_length(data.fish, ages):
        warnings.append(
            caveat(
                "aged_by_length",
                "The aged fish seem to have been chosen by length, which distorts Z. "
                "Set a length class to use an age-length key (key_width).",
            )
        )
    return counts, ages, warnings


@dataclass(frozen=True, eq=False)
class LakeZ:
    """One lake's leading Z, with what it takes to estimate it the same way in a simulated lake."""

    method: str  # for `estimators.z_of_counts`
    label: str  # the method's name, not yet translated
    estimate: Estimate
    ages: Span
    years: Floats  # NaN alone if the fish have no years
    counts: Floats  # [year, age] over `ages`
    effort: Floats | None  # by year, if the estimate is on fish per unit effort
    mean_shares: Estimate | None
    caveats: tuple[Message, ...]


@memoised
def lake_z(data: Dataset, options: MortalityOptions | None = None) -> LakeZ | None:
    """The same Z as the analysis gives, without the groups; None if the data give none."""
    options = options or MortalityOptions()
    try:
        counts, ages, warnings = _prepare(data, options)
    except MissingData:
        return None
    unit, used = counts.unit_for(options.unit), counts.over(ages)
    fit = estimate_z(used, unit).completed(options.seed)
    if fit.method is None or fit.leading is None:
        return None
    later = estimate_z(
        counts.over(Span(used.first_age + 1, ages.last)), unit, with_curves=fit.method != "cohorts"
    )
    yearly = next(used.yearly(), None)
    return LakeZ(
        method=fit.method,
        label=fit.label(fit.method),
        estimate=fit.leading,
        ages=used.span,
        years=yearly.years if yearly else np.array([math.nan]),
        counts=yearly.n.sum(-1) if yearly else used.by_age[None],
        effort=yearly.effort if yearly else None,
        mean_shares=fit.curves.get("mean_shares"),
        caveats=(*warnings, *z_caveats(fit, later, counts)),
    )


ANALYSIS = Analysis(MortalityOptions, total_mortality)
