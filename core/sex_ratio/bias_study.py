"""The bias study: every estimator of Z and D on simulated lakes where the truth is known."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import InputError, note
from core.options import MAX_SEED, Options, Span, option, seed_option
from core.samples.counts import OLDEST_AGE
from core.sex_ratio.extra_mortality import curve_ages_option, proportion_ages_option
from core.sex_ratio.trials import Performance, Survey, d_estimates, z_estimates
from core.statistics import Estimate
from core.system.pool import for_each

LOWEST_Z = 0.1
_LAKES_BETWEEN_RESULTS = 5
_LAKES_A_WORKER = 75
_SAMPLING = N_("Sampling")


@dataclass(frozen=True, kw_only=True)
class BiasOptions(Options):
    z: float = option(
        1.0,
        N_("True total mortality"),
        unit=N_("per year"),
        help=N_("Z. When D is estimated, females have Z and males Z + D."),
        low=LOWEST_Z,
        high=4,
    )
    d: float = option(
        0.3,
        N_("True extra male mortality"),
        unit=N_("per year"),
        low=-1,
        high=2,
        help=N_("D is the males' total mortality minus the females'."),
    )
    sigma: tuple[float, ...] = option(
        (0.5, 0.75, 1.0),
        N_("Variability of recruitment"),
        help=N_("σ, the standard deviation of ln(year-class strength). Several may be listed."),
        low=0,
        high=2.5,
    )
    sample_size: int = option(100, N_("Fish aged a year"), low=10, high=10_000, group=_SAMPLING)
    sample_years: int = option(10, N_("Years sampled"), low=1, high=100, group=_SAMPLING)
    ages: Span = option(Span(1, 7), N_("Ages"), low=1, high=OLDEST_AGE, group=_SAMPLING)
    youngest_caught: float = option(
        1.0,
        N_("Catchability of age 1"),
        help=N_("Compared with older fish. Below 100 % the gear misses some of the youngest."),
        low=0.05,
        high=1,
        percent=True,
        advanced=True,
    )
    sampling: str = option(
        "random",
        N_("Samples"),
        help=N_("The 2023 paper rounded the expected counts, which leaves out the luck of sampling."),
        choices={"random": N_("Random"), "rounded": N_("Rounded, as published")},
        advanced=True,
    )
    runs: int = option(100, N_("Simulated lakes"), low=10, high=5000, advanced=True)
    curve_ages: Span = curve_ages_option()
    proportion_ages: Span = proportion_ages_option()
    seed: int = seed_option()

    def check(self) -> None:
        if self.z + self.d < LOWEST_Z:
            raise InputError(
                "immortal_males", "The males' mortality, Z + D, must be at least {z}.", z=LOWEST_Z
            )


@dataclass(frozen=True)
class Trial:
    """The estimators at one variability of recruitment."""

    sigma: float
    z: Mapping[str, Performance]
    d: Mapping[str, Performance]


@dataclass(frozen=True, kw_only=True, eq=False)
class BiasResult(Result):
    trials: tuple[Trial, ...]
    runs: int  # lakes so far, in each trial
    options: BiasOptions

    def as_json(self) -> dict[str, Any]:
        return {"runs": self.runs, "trials": [asdict(trial) for trial in self.trials]}


def bias_study(_data: Dataset, options: BiasOptions) -> Iterator[BiasResult | Progress]:
    """Measure the bias, spread and interval coverage of each estimator of Z and D, by simulation.

    In each simulated lake, the fish of one sex at age a are

        N(a) = exp(σ ε) exp(−Z (a − 1)), with ε standard normal for each year class

    where males have Z + D. The estimators of Z are tried with D = 0. Each year's sample is multinomial or, as
    in the paper, the expected counts rounded. Each lake has its own random numbers, which all values of σ
    share, so more runs only add lakes.

    Assumes independent year classes that are half female at age 1, constant mortality, equal catchability
    from age 2 on, and no error in age or sex.

    Source: Marjomäki, Valkeajärvi & Karjalainen (2023), Appendix 2.
    """
    sigmas = sorted(set(options.sigma))
    found: dict[tuple[float, str], dict[str, list[Estimate | None]]] = defaultdict(lambda: defaultdict(list))

    def performance(sigma: float, rate: str) -> dict[str, Performance]:
        truth = options.z if rate == "z" else options.d
        return {method: Performance.of(estimates, truth) for method, estimates in found[sigma, rate].items()}

    lakes, done = list(product(range(1, options.runs + 1), sigmas)), 0
    with closing(for_each(_one_lake, lakes, lambda lake: (*lake, options), _LAKES_A_WORKER)) as steps:
        for step in steps:
            if isinstance(step, float):
                yield Progress(done / options.runs)
                continue
            (run, sigma), by_rate = step
            if isinstance(by_rate, InputError):
                raise by_rate
            for rate, estimates in by_rate.items():
                for method, estimate in estimates.items():
                    found[sigma, rate][method].append(estimate)
            if sigma == sigmas[-1] and (run % _LAKES_BETWEEN_RESULTS == 0 or run == options.runs):
                done = run
                yield BiasResult(
                    trials=tuple(
                        Trial(each, performance(each, "z"), performance(each, "d")) for each in sigmas
                    ),
                    runs=run,
                    options=options,
                    progress=run / options.runs,
                    caveats=(note("simulated", "These lakes are simulated. The open data play no part."),),
                )


def _one_lake(run: int, sigma: float, options: BiasOptions) -> dict[str, dict[str, Estimate | None]]:
    rng = np.random.default_rng([options.seed, run])
    survey = Survey(
        z=options.z,
        d=options.d,
        sigma=sigma,
        years=options.sample_years,
        fish=options.sample_size,
        youngest_caught=options.youngest_caught,
        rounded=options.sampling == "rounded",
    )
    # Z is estimated with D = 0, since otherwise the stock as a whole has no single true Z.
    alike, differing = (replace(survey, d=d).sample(rng)[0] for d in (0.0, options.d))
    return {
        "z": z_estimates(alike, options.ages, int(rng.integers(MAX_SEED)), sigma),
        "d": d_estimates(differing, options.ages, options.curve_ages, options.proportion_ages, rng),
    }


ANALYSIS = Analysis(BiasOptions, bias_study)
