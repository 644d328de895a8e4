"""What makes one test lake, each trait drawn from a wide range."""

from dataclasses import dataclass

import numpy as np

TRAWLING = (6, 7, 8, 9, 10)
SEINING = (1, 2, 3, 4)


@dataclass(frozen=True)
class Traits:
    seed: int
    years: int  # on file when advice begins
    area_ha: float
    # Life
    m: float  # natural mortality at age 1, a year
    m_rise: float  # relative rise with each further year of age
    m_sd: float  # of the log, between years
    weight: float  # g at 1+ in autumn, at the usual density
    young_length: float  # autumn length at 0+, as a share of that at 1+
    crowding: float  # length goes with density to the power of minus this
    length_cv: float  # among the fish of one age
    # Recruitment
    curve: str  # "ricker" or "beverton-holt"
    compensation: float  # recruits per spawner in a tiny stock, times that in an unfished one
    sigma: float
    autocorrelation: float
    slump_chance: float  # that a slump of 5-12 years begins in a given year
    slump_depth: float  # recruitment in a slump, as a share
    # Fishing
    months: tuple[int, ...]
    f: float  # at the usual effort and the usual stock
    hyperstability: float  # the catch rate goes with the stock to this power
    creep: float  # yearly gain in the gear's power
    effort_drift: float  # yearly SD of the log of unadvised effort
    half_selected: float  # the length at which half are caught, as a share of that at 1+
    catchability_sd: float  # of the log, between years
    # Records
    reported: float  # the share of the fishing that is in the logbook
    day_sd: float  # of the log of one day's catch
    sample_size: int
    shoals: int  # that a year's sample comes from
    shoal_sd: float  # of the log of an age's share in one shoal
    ageing_error: float  # the chance that an adult is aged a year wrong
    missing: float  # the chance that a year has no sample; a third of it, that its logbook is lost

    @property
    def gear(self) -> str:
        return "trawl" if self.months == TRAWLING else "seine"


def draw_traits(seed: int) -> Traits:
    rng = np.random.default_rng([seed, 0])

    def log_uniform(low: float, high: float) -> float:
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    curve = str(rng.choice(["ricker", "beverton-holt"]))
    return Traits(
        seed=seed,
        years=int(rng.integers(8, 26)),
        area_ha=log_uniform(500, 20_000),
        m=rng.uniform(0.35, 1.3),
        m_rise=float(rng.choice([0.0, rng.uniform(0.05, 0.25)])),
        m_sd=rng.uniform(0.05, 0.25),
        weight=log_uniform(6, 55),
        young_length=rng.uniform(0.62, 0.8),
        crowding=rng.uniform(0.02, 0.12),
        length_cv=rng.uniform(0.045, 0.08),
        curve=curve,
        compensation=log_uniform(5, 12) if curve == "ricker" else log_uniform(7, 25),
        sigma=rng.uniform(0.5, 1.1),
        autocorrelation=rng.uniform(-0.4, 0.6),
        slump_chance=float(rng.choice([0.0, 0.03])),
        slump_depth=rng.uniform(0.25, 0.55),
        months=TRAWLING if rng.random() < 0.5 else SEINING,
        f=log_uniform(0.2, 0.9),
        hyperstability=rng.uniform(0.4, 1.0),
        creep=rng.uniform(0.0, 0.02),
        effort_drift=rng.uniform(0.03, 0.12),
        half_selected=rng.uniform(0.7, 0.92),
        catchability_sd=rng.uniform(0.08, 0.25),
        reported=rng.uniform(0.4, 1.0),
        day_sd=rng.uniform(0.25, 0.6),
        sample_size=int(rng.integers(100, 401)),
        shoals=int(rng.integers(2, 7)),
        shoal_sd=rng.uniform(0.3, 0.8),
        ageing_error=rng.uniform(0.0, 0.15),
        missing=rng.uniform(0.0, 0.2),
    )
