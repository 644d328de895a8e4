"""The sample planner: how many fish a year, for how many years, to know Z and D to a chosen precision."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import Message, note
from core.mortality.estimators import leading_method, z_of_counts
from core.mortality.total import MortalityOptions, lake_z
from core.options import Options, linked, option, seed_option
from core.samples.counts import FEMALE, MALE
from core.sex_ratio.bias_study import LOWEST_Z
from core.sex_ratio.extra_mortality import SexMortalityOptions, lake_d
from core.sex_ratio.logistic import fit_logistic
from core.sex_ratio.spawners import PUBLISHED_D
from core.sex_ratio.trials import Survey
from core.statistics import CONFIDENCE, Floats

SAMPLE_SIZES = np.array([25, 50, 100, 200, 400, 800, 1600])
DURATIONS = (1, 3, 5, 10, 20)
USUAL_Z = 1.0  # of vendace (Viljanen 1986, as cited by Marjomäki et al. 2023)
_HIGHEST_Z, _LARGEST_D = 4.0, 1.0
_ROUND_UP_TO = 10
_LAKES_A_STEP = 100
_LAKE = N_("The simulated lake")


def _precision_option(default: float, label: str) -> Any:
    return option(default, label, unit=N_("per year"), low=0.01, high=2)


@dataclass(frozen=True, kw_only=True)
class PlanOptions(Options):
    sample_years: int = option(10, N_("Years sampled"), low=1, high=50)
    z_within: float = _precision_option(0.3, N_("Know total mortality within ±"))
    d_within: float = _precision_option(0.1, N_("Know extra male mortality within ±"))
    z: float | None = option(
        None,
        N_("True total mortality"),
        unit=N_("per year"),
        help=N_("By default the estimate from the open data, or else 1."),
        low=LOWEST_Z,
        high=_HIGHEST_Z,
        group=_LAKE,
        advanced=True,
    )
    d: float | None = option(
        None,
        N_("True extra male mortality"),
        unit=N_("per year"),
        help=N_("D = Z(male) − Z(female). By default the lake's own, or else the published 0.37."),
        low=-_LARGEST_D,
        high=_LARGEST_D,
        group=_LAKE,
        advanced=True,
    )
    sigma: float = option(
        1.0,
        N_("Variability of recruitment"),
        help=N_("σ, the standard deviation of ln(year-class strength)."),
        low=0,
        high=2.5,
        group=_LAKE,
        advanced=True,
    )
    runs: int = option(400, N_("Simulated lakes"), low=100, high=5000, group=_LAKE, advanced=True)
    seed: int = seed_option()
    mortality: MortalityOptions = linked("mortality", MortalityOptions)
    sexes: SexMortalityOptions = linked("sex-mortality", SexMortalityOptions)


@dataclass(frozen=True, eq=False)
class Plan:
    """Sampling for this many years. One error for each of `SAMPLE_SIZES`; infinite if estimates fail."""

    years: int
    z_errors: Floats
    d_errors: Floats
    fish_for_z: int | None  # a year; None if no sample size tried is enough
    fish_for_d: int | None


@dataclass(frozen=True, kw_only=True, eq=False)
class PlanResult(Result):
    plans: tuple[Plan, ...]
    z: float
    d: float
    options: PlanOptions

    @property
    def chosen(self) -> Plan:
        return next(plan for plan in self.plans if plan.years == self.options.sample_years)

    def as_json(self) -> dict[str, Any]:
        return {
            "z": self.z,
            "d": self.d,
            "fish_for_z": self.chosen.fish_for_z,
            "fish_for_d": self.chosen.fish_for_d,
            "sample_sizes": SAMPLE_SIZES,
            "plans": self.plans,
        }


def fish_needed(errors: Floats, within: float) -> int | None:
    """The sample size at which the error first falls to `within`, interpolated on log scales."""
    if not (enough := np.flatnonzero(errors <= within)).size:
        return None
    first = enough[0]
    if first == 0 or math.isinf(errors[first - 1]):
        return int(SAMPLE_SIZES[first])
    around = [first, first - 1]
    size = np.exp(np.interp(math.log(within), np.log(errors[around]), np.log(SAMPLE_SIZES[around])))
    return _ROUND_UP_TO * math.ceil(size / _ROUND_UP_TO - 1e-9)


def sample_plan(data: Dataset, options: PlanOptions) -> Iterator[PlanResult | Progress]:
    """Estimate how many fish a year are needed to know Z and D to a chosen precision.

    For each sample size and number of years, lakes are simulated as in `bias_study`, and the leading
    estimators are applied. Their error, bias included, is

        error = the 95th percentile over the lakes of |estimate − truth|

    where a failed estimate counts as infinite. The size needed is interpolated on log scales, and rounded up
    to ten fish. The chosen number of years is yielded first, and then the others.

    Assumes random samples of age 1 and older in consecutive years, all aged and sexed without error, and
    independent log-normal recruitment. The true Z and D are as given, or else the lake's estimates, or else 1
    and 0.37.

    Source: the simulated lake of Marjomäki, Valkeajärvi & Karjalainen (2023), Appendix 2. Its use for
    planning is an addition.
    """
    z, d, notes = _true_rates(data, options)
    durations = [options.sample_years, *(years for years in DURATIONS if years != options.sample_years)]
    plans: list[Plan] = []
    for done, years in enumerate(durations):
        errors: list[Floats] = []
        for size in SAMPLE_SIZES:
            # The same lakes at every size keep the curves smooth.
            batches = []
            for start in range(0, options.runs, _LAKES_A_STEP):
                survey = Survey(z=z, d=d, sigma=options.sigma, years=years, fish=int(size))
                lakes = min(_LAKES_A_STEP, options.runs - start)
                batches.append(_errors(survey, lakes, [options.seed, start]))
                yield Progress((done + len(errors) / SAMPLE_SIZES.size) / len(durations))
            errors.append(np.quantile(np.hstack(batches), CONFIDENCE, axis=1, method="higher"))
        z_errors, d_errors = np.array(errors).T
        needed = fish_needed(z_errors, options.z_within), fish_needed(d_errors, options.d_within)
        plans.append(Plan(years, z_errors, d_errors, *needed))
        yield PlanResult(
            plans=tuple(sorted(plans, key=lambda plan: plan.years)),
            z=z,
            d=d,
            options=options,
            progress=len(plans) / len(durations),
            caveats=tuple(notes),
        )


def _errors(survey: Survey, lakes: int, seed: list[int]) -> Floats:
    """The absolute errors of Z and of D, [rate, lake]. A failed estimate has an infinite error."""
    alike = replace(survey, d=0.0).sample(np.random.default_rng(seed), lakes).sum(-1)
    z = z_of_counts(leading_method(consecutive_years=survey.years), alike)
    # Z is that of the whole stock, so it lies between the sexes' rates.
    female_z = max(survey.z - survey.d / 2, LOWEST_Z, LOWEST_Z - survey.d)
    sexed = replace(survey, z=female_z).sample(np.random.default_rng(seed), lakes)
    d = fit_logistic(sexed[..., FEMALE], sexed[..., MALE]).slope
    return np.nan_to_num(np.abs([z - survey.z, d - survey.d]), nan=np.inf)


def _true_rates(data: Dataset, options: PlanOptions) -> tuple[float, float, list[Message]]:
    z, d = options.z, options.d
    if z is None:
        own_z = lake_z(data, options.mortality)
        z = float(np.clip(own_z.estimate.value, LOWEST_Z, _HIGHEST_Z)) if own_z else USUAL_Z
    if d is None:
        own_d = lake_d(data, options.sexes)
        d = float(np.clip(own_d.value, -_LARGEST_D, _LARGEST_D)) if own_d else PUBLISHED_D
    assumed = note(
        "simulated",
        "From simulated lakes with Z = {z:.2f}, D = {d:.2f} and recruitment variability {sigma}. "
        "The fish are a random sample of age 1 and older, all aged and sexed, in consecutive years.",
        z=z,
        d=d,
        sigma=options.sigma,
    )
    return z, d, [assumed]


ANALYSIS = Analysis(PlanOptions, sample_plan)
