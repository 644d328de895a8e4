"""The analysis of extra male mortality, D = Z(male) − Z(female): a logistic fit and two published methods."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.i18n import N_, plural
from core.messages import Message, MissingData, caveat, note, phrase
from core.options import Options, Span, option, seed_option
from core.samples.counts import (
    ADULT_AGES,
    FEMALE,
    MALE,
    OLDEST_AGE,
    UNSEXED,
    Counts,
    ages_option,
    count_fish,
    few_fish_caveats,
    has_age,
    table_caveats,
    unit_option,
)
from core.sex_ratio import published
from core.sex_ratio.logistic import LogisticFit, fit_logistic
from core.sex_ratio.proportions import Proportions, proportions_of_table, proportions_of_units
from core.sex_ratio.sex_curves import SexCurves, curve_notes, fit_sex_curves
from core.statistics import Estimate, Floats, percentile_interval

METHODS = {
    "logistic": N_("Logistic fit"),
    "proportions": N_("Proportions (2023)"),
    "catch_curves": N_("Catch curves (2023)"),
}
_PUBLISHED = N_("Published methods")


def curve_ages_option() -> Any:
    return option(
        Span(1, 5), N_("Ages for the catch curves"), low=1, high=OLDEST_AGE, group=_PUBLISHED, advanced=True
    )


def proportion_ages_option() -> Any:
    return option(
        Span(1, 3), N_("Ages for the proportions"), low=1, high=OLDEST_AGE, group=_PUBLISHED, advanced=True
    )


@dataclass(frozen=True, kw_only=True)
class SexMortalityOptions(Options):
    ages: Span | None = ages_option(
        None,
        N_("Ages for comparing the sexes"),
        N_("The ages in the logistic fit. By default all ages from 1."),
    )
    unit: str | None = unit_option(group=N_("Sexes in detail"), advanced=True)
    start_female: float | None = option(
        None,
        N_("Females at the first age"),
        help=N_("The true female share s that the proportions method assumes at its first age."),
        low=0.01,
        high=0.99,
        percent=True,
        unset=N_("as observed"),
        group=_PUBLISHED,
        advanced=True,
    )
    curve_ages: Span = curve_ages_option()
    proportion_ages: Span = proportion_ages_option()
    min_fish: int = option(
        published.MIN_IN_UNIT,
        N_("Fewest fish in a lake or year"),
        help=N_("The published methods leave out units with fewer sexed fish of age 1 and older."),
        low=1,
        high=100_000,
        group=_PUBLISHED,
        advanced=True,
    )
    seed: int = seed_option()


@dataclass(frozen=True, kw_only=True, eq=False)
class SexMortalityResult(Result):
    logistic: Estimate | None = None
    catch_curves: SexCurves | None = None
    proportions: Proportions | None = None
    unit: str = "none"
    ages: Span | None = None  # of the logistic fit
    counts: Counts | None = None  # the sexed fish of all ages
    fitted: Floats | None = None  # the logistic fit's female share at `ages`
    lakes: Mapping[str, Estimate | None] = field(default_factory=dict)  # when there are several

    @property
    def by_method(self) -> dict[str, Estimate | None]:
        return {
            "logistic": self.logistic,
            "proportions": self.proportions.d if self.proportions else None,
            "catch_curves": self.catch_curves.d if self.catch_curves else None,
        }

    @property
    def method(self) -> str | None:
        """The leading method: the logistic fit, or a published method if the data are not counts."""
        if self.counts is not None and self.counts.is_counted:
            return "logistic" if self.logistic else None
        return next((method for method, d in self.by_method.items() if d), None)

    def as_json(self) -> dict[str, Any]:
        curves = self.catch_curves
        return {
            "leading": self.method,
            "logistic": self.logistic.as_json("d") if self.logistic else None,
            "catch_curves": curves
            and {
                "d": curves.d.value,
                "z_male": curves.z_male,
                "z_female": curves.z_female,
                "ci": curves.d.ci,
            },
            "proportions": self.proportions.as_json() if self.proportions else None,
            "ages_used": list(range(self.ages.first, self.ages.last + 1)) if self.ages else [],
            "unit": self.unit,
            "by_lake": [
                {"lake": lake, "logistic": d.as_json("d") if d else None} for lake, d in self.lakes.items()
            ],
        }


def count_sexed(fish: pd.DataFrame) -> Counts:
    """Tally the fish that have both an age and a sex."""
    if not (has_age(fish) & (fish["sex"] != "")).any():
        raise MissingData(
            "no_sexes",
            "Comparing the sexes needs fish with both an age and a sex, or a table of female shares by age.",
        )
    counts = count_fish(fish)
    notes = counts.caveats
    if unsexed := counts.of_sexes(UNSEXED).within(ADULT_AGES).total:
        notes += (
            note(
                "unsexed",
                plural(
                    "{fish:,.0f} adult fish has no sex, and is left out.",
                    "{fish:,.0f} adult fish have no sex, and are left out.",
                ),
                fish=unsexed,
            ),
        )
    return replace(counts.of_sexes(FEMALE, MALE), caveats=notes)


def logistic_d(counts: Counts, unit: str | None = None) -> LogisticFit:
    """The leading estimator, on counts that are already cut to the ages in use."""
    cells = counts.by_unit(counts.unit_for(unit))
    return fit_logistic(cells[..., FEMALE], cells[..., MALE])


def lake_d(data: Dataset, options: SexMortalityOptions | None = None) -> Estimate | None:
    """The same logistic D as the analysis gives; None if the data give none."""
    options = options or SexMortalityOptions()
    try:
        counts = count_sexed(data.fish).within(options.ages or ADULT_AGES)
    except MissingData:
        return None
    return logistic_d(counts, options.unit).estimate if counts.is_counted else None


def extra_mortality(data: Dataset, options: SexMortalityOptions) -> SexMortalityResult:
    """Estimate the extra mortality of males, D = Z(male) − Z(female), per year, from sex by age.

    If males die faster by D, the odds that a fish of age a is female are

        odds(a) = odds(1) exp(D (a − 1))

    - Logistic fit, which leads: a binomial regression of the female share on age, with one intercept for each
      unit (lake or year). The slope is D. Its SE is widened for overdispersion.
    - Proportions: least squares on the female shares averaged over units, with the first age's share fixed.
    - Catch curves: each sex's Z from the log of its mean age distribution, and D as their difference.

    The last two get bootstrap intervals. A ready table of female shares allows only the proportions.

    Assumes that D is the same at all ages used, that every year class starts with the same sex ratio, and
    that the ratio of the sexes' catchabilities does not change with age. The catch curves also assume steady
    recruitment and the same Z at every age.

    Source: Marjomäki, Valkeajärvi & Karjalainen (2023), methods 1 (catch curves) and 2 (proportions). The
    logistic fit and the intervals are additions, checked in docs/validation/mortality.md.
    """
    rng = np.random.default_rng(options.seed)
    try:
        counts = count_sexed(data.fish)
    except MissingData:
        if data.female_shares.empty:
            raise
        table, notes = proportions_of_table(
            data.female_shares, options.proportion_ages, options.start_female, rng
        )
        return SexMortalityResult(proportions=table, caveats=(*_withheld(table, options), *notes))
    if not all(counts.of_sexes(sex).total for sex in (FEMALE, MALE)):
        reason = caveat("one_sex", "All the sexed fish are of one sex, so the sexes cannot be compared.")
        return SexMortalityResult(counts=counts, caveats=(reason,))

    result = _fit_logistic(counts, data.lakes, options)
    units, unit_notes = _published_units(counts, result.unit, options.min_fish)
    if units is None:
        return result
    curves = fit_sex_curves(units, options.curve_ages)
    proportions = proportions_of_units(units, options.proportion_ages, options.start_female)
    notes = [*unit_notes, *curve_notes(curves, options.curve_ages), *_withheld(proportions, options)]
    result = replace(result, catch_curves=curves, proportions=proportions, caveats=(*result.caveats, *notes))
    if not counts.is_counted and len(units) < published.UNITS_TO_RESAMPLE:
        return result
    drawn = published.bootstrap_means(units, rng)
    curve_ci = percentile_interval(published.curve_d(drawn.ages, options.curve_ages))
    result = replace(
        result,
        catch_curves=curves and replace(curves, d=replace(curves.d, ci=curve_ci)),
        proportions=proportions.with_intervals(drawn.female),
    )
    return replace(result, caveats=(*_disagreement(result), *result.caveats))


def _fit_logistic(counts: Counts, lakes: tuple[str, ...], options: SexMortalityOptions) -> SexMortalityResult:
    used = counts.within(options.ages) if options.ages else counts.within(ADULT_AGES).trimmed()
    unit = counts.unit_for(options.unit)
    result = SexMortalityResult(unit=unit, ages=used.span if used.ages.size else None, counts=counts)
    if not counts.is_counted:
        reason = note("not_counts", "These are rates, not counts of fish, so the logistic fit is withheld.")
        return replace(result, caveats=(reason, *table_caveats(used)))
    fit = logistic_d(used, unit)
    several = [lake for lake in lakes if lake in counts.lakes] if len(counts.lakes) > 1 else []
    return replace(
        result,
        logistic=fit.estimate,
        fitted=_typical_shares(fit, used.by_unit(unit).sum(-1)) if fit.estimate else None,
        lakes={lake: logistic_d(used.of_lake(lake), options.unit).estimate for lake in several},
        caveats=(*_logistic_caveats(fit, used), *table_caveats(used)),
    )


def _typical_shares(fit: LogisticFit, fish: Floats) -> Floats:
    """One curve to draw for all the units: their fitted log odds, weighted by their fish."""
    weights = np.where(np.isnan(fit.log_odds[:, 0]), 0.0, np.nansum(fish, -1))
    return expit(weights @ np.nan_to_num(fit.log_odds) / weights.sum())


def _logistic_caveats(fit: LogisticFit, used: Counts) -> Iterator[Message]:
    if fit.separation:
        yield caveat(
            "separation",
            "The sexes separate completely by age ({older} are the older), so the size of D cannot be told.",
            older=phrase("females") if fit.separation > 0 else phrase("males"),
        )
    elif fit.estimate is None:
        yield caveat(
            "too_few_ages", "The logistic fit needs both sexes, and two ages or more, in one lake or year."
        )
    else:
        yield from few_fish_caveats(used)


def _published_units(counts: Counts, unit: str, least: int) -> tuple[Floats | None, list[Message]]:
    """The units that the published methods use, as [unit, age from 1, sex]."""
    adults = counts.within(ADULT_AGES).trimmed()
    if not adults.total:
        return None, []
    cells = np.pad(adults.by_unit(unit)[..., :UNSEXED], ((0, 0), (adults.first_age - 1, 0), (0, 0)))
    cells = cells[np.nansum(cells, (1, 2)) > 0]
    large = published.large_units(cells, least) if counts.is_counted else cells
    if large is None:
        pooled = note(
            "units_pooled",
            "No lake or year has {least} sexed adults, so the published methods pool them all.",
            least=least,
        )
        return published.large_units(cells.sum(0, keepdims=True), 1), [pooled]
    if len(large) == len(cells):
        return large, []
    left_out = note(
        "small_units",
        "The published methods leave out {left} of the {all} lakes or years, for having under "
        "{least} sexed adults.",
        least=least,
        left=len(cells) - len(large),
        all=len(cells),
    )
    return large, [left_out]


def _withheld(proportions: Proportions, options: SexMortalityOptions) -> Iterator[Message]:
    if proportions.d is None:
        yield note(
            "no_proportions",
            "The proportions method needs both sexes at age {first}, and again at some age up to {last}.",
            **options.proportion_ages._asdict(),
        )


def _disagreement(result: SexMortalityResult) -> Iterator[Message]:
    if (leading := result.logistic) is None:
        return
    if others := [name for name, d in result.by_method.items() if d and d.disagrees_with(leading)]:
        yield caveat(
            "methods_disagree",
            "Some methods disagree beyond their intervals ({methods}). Trust the logistic fit: "
            "it weighs every age by its number of fish.",
            methods=tuple(phrase(METHODS[name]) for name in others),
        )


ANALYSIS = Analysis(SexMortalityOptions, extra_mortality)
