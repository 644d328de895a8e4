"""Mortality from the standing sex ratio, under continuous recruitment (Hoenig 1995)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import wrightomega

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import InputError, Message, caveat, note
from core.options import Options, Span, option
from core.samples.counts import ages_option, is_whole
from core.sex_ratio.sexed import sexed_fish, totals_by
from core.statistics import Estimate, ratio

_SAMPLES_FOR_SCATTER = 3


def recruit_ratio_option() -> Any:
    return option(
        1.0,
        N_("Sex ratio of the recruits"),
        unit=N_("females per male"),
        help=N_("R0, the ratio before the sexes begin to die at different rates."),
        low=0.01,
        high=100,
    )


def counted_ages_option() -> Any:
    return ages_option(None, N_("Ages"), N_("By default all sexed fish except age 0."))


def _known_z_option(label: str) -> Any:
    return option(None, label, unit=N_("per year"), low=0.01, high=10, unset=N_("not known"))


@dataclass(frozen=True, kw_only=True)
class StandingOptions(Options):
    ratio: float | None = option(
        None, N_("Sex ratio"), unit=N_("females per male"), low=0.01, high=100, unset=N_("from the data")
    )
    z_female: float | None = _known_z_option(N_("Total mortality of females"))
    z_male: float | None = _known_z_option(N_("Total mortality of males"))
    recruit_ratio: float = recruit_ratio_option()
    delay: float = option(
        0.0,
        N_("From recruitment to first capture"),
        unit=N_("years"),
        help=N_(
            "tc − tr: how long the sexes have died at different rates before the gear first catches them."
        ),
        low=0,
        high=20,
        advanced=True,
    )
    ages: Span | None = counted_ages_option()

    def check(self) -> None:
        if self.z_female is not None and self.z_male is not None:
            raise InputError("both_known", "Give the mortality of one sex only: the ratio gives the other.")


@dataclass(frozen=True, kw_only=True, eq=False)
class StandingResult(Result):
    females_per_male: Estimate
    z_ratio: Estimate | None  # Zm/Zf
    z_female: Estimate | None
    z_male: Estimate | None
    d: Estimate | None
    options: StandingOptions

    def as_json(self) -> dict[str, Any]:
        keys = {"females_per_male": "ratio", "z_ratio": "ratio", "z_female": "z", "z_male": "z", "d": "d"}
        estimates = {name: getattr(self, name) for name in keys}
        return {name: one and {keys[name]: one.value, "ci": one.ci} for name, one in estimates.items()}


def expected_ratio(z_female: Any, z_male: Any, delay: float = 0.0, recruit_ratio: float = 1.0) -> Any:
    return recruit_ratio * z_male / z_female * np.exp((z_male - z_female) * delay)


def other_z(known: float, skew: float, delay: float) -> float:
    """The Z of the other sex, when the known sex outnumbers it `skew` times more than among recruits."""
    if delay == 0:
        return known * skew
    # Z exp(Z delay) is known, and Wright's omega inverts that without overflow.
    return float(wrightomega(math.log(delay * known * skew) + known * delay)) / delay


def standing_ratio(data: Dataset, options: StandingOptions) -> StandingResult:
    """Estimate the ratio Zm / Zf of the sexes' total mortality from the overall sex ratio R.

    With R in females per male, R0 its value at the age of recruitment tr, and tc the age at first capture:

        R = R0 (Zm / Zf) exp((Zm − Zf)(tc − tr))

    If tc = tr, this gives Zm / Zf. Given one sex's Z, it gives the other's. The intervals follow from that of
    ln R, which is binomial or, if wider, from the scatter between lakes and years.

    Assumes steady recruitment all year round, mortality that changes with neither age nor time, and gear that
    catches both sexes equally well from the same age. Vendace recruit once a year, which `seasonal_ratio`
    allows for.

    Source: Hoenig (1995), equations 3 and 4.
    """
    observed, caveats = (
        _observed_ratio(data, options) if options.ratio is None else (Estimate(options.ratio), [])
    )

    def derived(formula: Callable[[float], float]) -> Estimate:
        """Each formula is monotonic, so the ends of the ratio's interval give the ends of its own."""
        value, *ends = (formula(r / options.recruit_ratio) for r in (observed.value, *(observed.ci or ())))
        return Estimate(value, ci=(min(ends), max(ends)) if ends else None)

    def female(skew: float) -> float:
        return options.z_female or other_z(options.z_male or math.nan, 1 / skew, options.delay)

    def male(skew: float) -> float:
        return options.z_male or other_z(options.z_female or math.nan, skew, options.delay)

    z_ratio = z_female = z_male = d = None
    if options.z_female or options.z_male:
        z_female = Estimate(options.z_female) if options.z_female else derived(female)
        z_male = Estimate(options.z_male) if options.z_male else derived(male)
        z_ratio, d = derived(lambda r: male(r) / female(r)), derived(lambda r: male(r) - female(r))
    elif options.delay == 0:
        z_ratio = derived(lambda skew: skew)
    else:
        caveats.insert(
            0,
            caveat(
                "needs_one_z", "With a delay before first capture, the mortality of one sex must be given."
            ),
        )
    assumptions = caveat(
        "strong_assumptions",
        "This assumes steady recruitment all year round, constant mortality, and that the gear catches both "
        "sexes alike, from the same age. Vendace recruit once a year, "
        "so the ratio also shifts with the season.",
    )
    return StandingResult(
        females_per_male=observed,
        z_ratio=z_ratio,
        z_female=z_female,
        z_male=z_male,
        d=d,
        options=options,
        caveats=(*caveats, assumptions),
    )


def _observed_ratio(data: Dataset, options: StandingOptions) -> tuple[Estimate, list[Message]]:
    """All fish pooled. The interval widens with the scatter between lakes and years."""
    fish, notes = sexed_fish(data.fish, options.ages)
    females, males = totals_by(fish, ["lake", "year"])[["female", "male"]].to_numpy().T
    n = females + males
    share, samples = females.sum() / n.sum(), int(np.count_nonzero(n))
    se = math.sqrt(1 / females.sum() + 1 / males.sum()) if is_whole(fish["count"]) else math.nan
    df = math.inf
    if samples >= _SAMPLES_FOR_SCATTER:
        scatter = ratio(np.sqrt(((females - n * share) ** 2).sum()), n.sum() * share * (1 - share))
        if (between := float(scatter) * math.sqrt(samples / (samples - 1))) > se or math.isnan(se):
            se, df = between, samples - 1
    if fish["lake"].nunique() > 1:
        notes.append(note("lakes_pooled", "The fish of all the selected lakes are pooled."))
    log = Estimate.from_se(math.log(share / (1 - share)), se, df)
    ci = log.ci and (math.exp(log.ci[0]), math.exp(log.ci[1]))
    return Estimate(math.exp(log.value), ci=ci), notes


ANALYSIS = Analysis(StandingOptions, standing_ratio)
