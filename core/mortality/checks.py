"""Checks of the assumptions behind an estimate of Z. Each that fails gives a caveat."""

import math
from collections.abc import Iterator

import numpy as np

from core.i18n import N_
from core.messages import Message, caveat, note, phrase
from core.mortality import catch_curves
from core.mortality.estimators import METHODS, YEARS_FOR_COHORTS, Estimates
from core.samples.counts import Counts, few_fish_caveats, table_caveats, undated_note
from core.statistics import normal_quantile

_NOTABLE_BIAS = 0.05
_FEW_SURVIVORS = 10  # fish beyond the youngest age in one year's sample
_NOTABLE_TAIL = 0.02  # the share of fish beyond the range that raises Chapman-Robson's Z by about a tenth


def z_caveats(fit: Estimates, later: Estimates, everything: Counts) -> Iterator[Message]:
    """`later` starts one age later than `fit`; `everything` holds all ages."""
    yield from fit.withheld
    yield from few_fish_caveats(fit.counts)
    yield from _youngest_age(fit, later)
    yield from _disagreement(fit)
    yield from _cohort_caveats(fit)
    yield from _curve_caveats(fit, everything)
    yield from table_caveats(fit.counts)
    yield from _unexplained_gaps(fit)


def _youngest_age(fit: Estimates, later: Estimates) -> Iterator[Message]:
    if fit.method is None or fit.leading is None or (other := later.by_method[fit.method]) is None:
        return
    expected, se = _expected_shift(fit, later)
    shift = other.value - fit.leading.value - expected
    if not abs(shift) > max(normal_quantile() * se, _NOTABLE_BIAS):
        return
    values = {"z": other.value, "age": fit.counts.first_age, "next": later.counts.first_age}
    if shift > 0:
        yield caveat(
            "youngest_partly_caught",
            "From age {next} on, Z is {z:.2f}: higher than chance explains. If the gear catches only part "
            "of age {age}, the estimate is too low, and the range should start at {next}.",
            **values,
        )
    else:
        yield caveat(
            "youngest_in_excess",
            "From age {next} on, Z is {z:.2f}: lower than chance explains. Age {age} may be over-represented "
            "in the samples, or die faster than older fish.",
            **values,
        )


def _expected_shift(fit: Estimates, later: Estimates) -> tuple[float, float]:
    """The mean and SE of the change in Z on starting one age later, when all ages are caught alike."""
    if fit.method == "cohorts":
        # A lake too short to simulate has too few pairs to matter here.
        known = [lake.errors for lake in fit.followed]
        if not any(known):
            return 0.0, math.nan
        shifts = [np.nan_to_num(errors.shift) if errors else 0.0 for errors in known]
        variances = [errors.shift_se**2 if errors else 0.0 for errors in known]
        return fit.over_lakes(shifts), math.sqrt(fit.over_lakes(variances, power=2))
    if fit.method == "chapman_robson":
        # The later fit uses a subset of the same fish, so the variance of the difference is the difference
        # of the variances, as in Hausman's test. The dispersion leaves out the first age, which is tested.
        whole, older = (catch_curves.chapman_robson(one.counts.by_age) for one in (fit, later))
        return 0.0, float(whole.sampling_se * np.sqrt(older.dispersion * (1 / whole.survival - 1)))
    other = later.by_method[fit.method or ""]
    return 0.0, other.se if other else math.nan


def _disagreement(fit: Estimates) -> Iterator[Message]:
    if fit.method is None or (leading := fit.leading) is None:
        return
    others = [method for method, other in fit.by_method.items() if other and other.disagrees_with(leading)]
    if not others:
        return
    names = tuple(phrase(METHODS[method]) for method in others)
    if fit.method == "cohorts":
        yield caveat(
            "methods_disagree",
            "Some methods disagree beyond their intervals ({methods}). Trust the year classes: "
            "catch curves mistake strong and weak year classes for mortality.",
            methods=names,
        )
    else:
        yield caveat(
            "methods_disagree",
            "Some methods disagree beyond their intervals ({methods}). Trust the leading one ({leading}) "
            "most, and check the range of ages.",
            methods=names,
            leading=phrase(METHODS[fit.method]),
        )


def _cohort_caveats(fit: Estimates) -> Iterator[Message]:
    if fit.method not in (None, "cohorts"):
        yield caveat(
            "recruitment_varies",
            "A catch curve mistakes strong and weak year classes for mortality, so Z can be further off than "
            "its interval shows. Following year classes is safer, and needs {years} years in a row to lead.",
            years=YEARS_FOR_COHORTS,
        )
    if fit.cohorts is None:
        return
    if any(lake.effort is None for lake in fit.followed):
        yield note(
            "cohorts_on_shares",
            "Following year classes assumes no trend in the stock, and runs low when old fish are scarce.",
        )
    unfollowed = set(fit.counts.lakes) - {lake.lake for lake in fit.followed}
    if fit.method == "cohorts" and unfollowed:
        yield note(
            "lakes_not_followed",
            "These lakes have no consecutive years to follow, and are not in the overall Z: {lakes}.",
            lakes=tuple(sorted(unfollowed)),
        )
    if fit.method == "cohorts" and fit.counts.undated:
        yield undated_note(fit.counts.undated)
    if fit.method == "cohorts" and _runs_low(fit):
        yield caveat("cohorts_run_low", "Old fish are so scarce in the samples that Z is probably too low.")
    for lake in fit.followed:
        if (empty := lake.empty_pairs).any():
            pairs = tuple(f"{year:.0f}–{year + 1:.0f}" for year in lake.years[:-1][empty])
            yield note(
                "empty_pairs",
                "These pairs of years lack the fish to follow, and are left out: {pairs}.",
                pairs=f"{lake.lake} {', '.join(pairs)}" if len(fit.followed) > 1 else pairs,
            )


def _runs_low(fit: Estimates) -> bool:
    """Whether Z is biased low: pairs of years with no survivors have the highest Z, and are left out."""
    survivors = np.concatenate([np.nansum(lake.counts[:, 1:], -1) for lake in fit.followed])
    bias = fit.over_lakes([lake.errors.bias if lake.errors else 0.0 for lake in fit.followed])
    is_biased = bias < -_NOTABLE_BIAS or any(lake.empty_pairs.any() for lake in fit.followed)
    return is_biased and bool(np.quantile(survivors, 0.25) < _FEW_SURVIVORS)


def _curve_caveats(fit: Estimates, everything: Counts) -> Iterator[Message]:
    counts = fit.counts
    if "regression" in fit.curves and (zero := counts.by_age == 0).any():
        yield note(
            "zero_counts",
            "The regressions leave out the ages with no fish: {ages}.",
            ages=tuple(counts.ages[zero].tolist()),
        )
    if "weighted" in fit.curves:
        weightless = (catch_curves.curve_weights(counts.by_age) == 0) & (counts.by_age > 0)
        if weightless.any():
            yield note(
                "zero_weights",
                "The weighted regression gives no weight to ages {ages}.",
                ages=tuple(counts.ages[weightless].tolist()),
            )
    if "chapman_robson" in fit.curves and (line := fit.curves.get("poisson")):
        is_cut = everything.ages_caught[-1] > counts.span.last
        if is_cut and math.exp(-line.value * counts.ages.size) > _NOTABLE_TAIL:
            message = caveat if fit.method == "chapman_robson" else note
            yield message(
                "old_ages_cut",
                N_(
                    "Chapman–Robson runs high when the range cuts off older fish. The Poisson curve does not."
                ),
            )


def _unexplained_gaps(fit: Estimates) -> Iterator[Message]:
    """Explain each missing estimate that no other caveat explains."""
    if fit.curves and not fit.withheld:
        missing = [method for method in METHODS if method != "cohorts" and method not in fit.curves]
        if missing:
            yield note(
                "withheld",
                "Withheld, because the counts are too sparse or partly blank: {methods}.",
                methods=tuple(phrase(METHODS[method]) for method in missing),
            )
    if fit.followed and fit.cohorts is None:
        yield caveat(
            "cohorts_rise",
            "The year classes do not thin out from year to year, so that estimate is withheld.",
        )
