"""The `first-year` analysis: mortality from egg to first autumn (Marjomäki et al. 2024, Appendix 1)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.groups import first_with_result, left_out
from core.growth.life_history import life_history
from core.growth.life_options import LifeTableOptions
from core.i18n import N_
from core.messages import InputError, Message, MissingData, caveat, note, phrase
from core.options import Options, linked, option
from core.samples.indices import GRAMS_PER_KG, SPAWNING_LAG, IndexOptions, indices
from core.samples.series import yearly_series
from core.statistics import Estimate, Floats, log_positive


@dataclass(frozen=True, kw_only=True)
class FirstYearOptions(Options):
    female_yield: float = option(
        0.6,
        N_("Females in the adult catch"),
        help=N_("The females' share by weight: pFemale in the 2024 paper."),
        low=0.01,
        high=1,
        percent=True,
    )
    eggs_per_gram: float = option(
        114,
        N_("Eggs per gram of female"),
        help=N_("How many eggs a female lays for each gram of her weight: Fg in the 2024 paper."),
        low=1,
        high=10_000,
    )
    larvae_factor: float | None = option(
        None,
        N_("Larvae per unit of larval index"),
        help=N_(
            "Turns the larval index into larvae per unit of fishing effort, "
            "so that it compares with the eggs. "
            "Mortality is then split at hatching."
        ),
        low=1e-9,
        high=1e12,
        unset=N_("not comparable"),
        per_lake=True,
        advanced=True,
        group=N_("Larvae"),
    )
    indices: IndexOptions = linked("indices", IndexOptions)
    life_table: LifeTableOptions = linked("life-table", LifeTableOptions)


@dataclass(frozen=True, kw_only=True, eq=False)
class FirstYear(Result):
    """Each array has one value for each year class. Numbers are per unit effort."""

    lake: str
    year_classes: Floats
    eggs: Floats  # laid the autumn before
    larvae: Floats  # NaN unless they are in the same units as the eggs
    recruits: Floats
    life_table_z: Estimate | None  # −ln firstS

    @property
    def yearly_z(self) -> Floats:
        return log_positive(self.eggs) - log_positive(self.recruits)

    @property
    def z(self) -> Estimate:
        return Estimate.of_mean(self.yearly_z)

    @property
    def differs_from_life_table(self) -> bool:
        """Whether the two lie further apart than their 95 % margins, added as independent errors."""
        if self.life_table_z is None or self.z.ci is None:
            return False
        lower, higher = sorted((self.z, self.life_table_z), key=lambda z: z.value)
        margins = (
            lower.ci[1] - lower.value if lower.ci else 0,
            higher.value - higher.ci[0] if higher.ci else 0,
        )
        return higher.value - lower.value > math.hypot(*margins)

    @property
    def split(self) -> tuple[Estimate, Estimate] | None:
        """Z before and after hatching, from the year classes that have all three counts."""
        before = log_positive(self.eggs) - log_positive(self.larvae)
        after = self.yearly_z - before
        complete = ~np.isnan(after)
        return (
            (Estimate.of_mean(before[complete]), Estimate.of_mean(after[complete]))
            if complete.any()
            else None
        )

    def as_json(self) -> dict[str, Any]:
        before, after = self.split or (None, None)
        others = {"life_table": self.life_table_z, "before_hatching": before, "after_hatching": after}
        years = zip(self.year_classes.astype(int), self.eggs, self.recruits, self.yearly_z, strict=True)
        return {
            "lake": self.lake,
            **self.z.as_json("z"),
            **{name: found and {"z": found.value, "ci": found.ci} for name, found in others.items()},
            "year_classes": [dict(zip(("year", "eggs", "recruits", "z"), row, strict=True)) for row in years],
        }


def analyse_first_year(data: Dataset, options: FirstYearOptions) -> Iterator[FirstYear | Progress]:
    """Estimate the mortality Z from egg to first autumn directly, from logbooks and catch samples.

    With the yield per unit effort (YPUE) in grams, and the default constants:

        eggs(y) = YPUE(y) × adults' share by weight × 0.6 female × 114 eggs per gram
        recruits(y + 1) = YPUE(y + 1) / mean weight × share of age 0+ by number
        Z = ln(eggs(y) / recruits(y + 1))

    The estimate is the mean over year classes, with a t interval, beside the life table's −ln firstS. A
    larval index in the units of the eggs splits Z at hatching.

    Assumes the same catchability in both years, and for the young of the year as for spawners. If the young
    slip through the gear, Z is too high. Leaving out a year class with no recruits makes it too low.

    Source: Marjomäki et al. (2024), Appendix 1.
    """
    lakes = Dataset(logbook=data.logbook).lakes or ("",)
    _lake, result, choice = yield from first_with_result(
        lakes, lambda lake: _of_lake(data.of_lake(lake), options)
    )
    yield replace(result, caveats=(*choice, *result.caveats))


def _of_lake(data: Dataset, options: FirstYearOptions) -> FirstYear:
    from_logbook = indices(data, replace(options.indices, recruit_age="0"))
    (lake,) = from_logbook.lakes
    following = np.flatnonzero(np.diff(lake.years) == SPAWNING_LAG) + 1
    eggs = lake.stock[following - 1] * GRAMS_PER_KG * options.female_yield * options.eggs_per_gram
    recruits, year_classes = lake.young[following], lake.years[following]
    known = ~np.isnan(eggs + recruits)
    eggs, recruits, year_classes = eggs[known], recruits[known], year_classes[known]
    if not (positive := (eggs > 0) & (recruits > 0)).any():
        raise MissingData(
            "no_first_year",
            "First-year mortality needs logbooks and aged, weighed samples from two years in a row, "
            "with fish of age 0+ in the later one.",
        )
    caveats = list(from_logbook.caveats)
    if not positive.all():
        caveats.append(
            caveat(
                "zeros_left_out",
                "These year classes are left out, since the samples hold none of them or of their parents: "
                "{years}. Leaving out failed year classes makes Z too low.",
                years=tuple(year_classes[~positive].tolist()),
            )
        )
    life_table_z = None
    try:
        life_table_z = life_history(data.fish, options.life_table).first_year_z
    except InputError as error:
        caveats.append(left_out(phrase("Life table"), error))
    larvae, larval_notes = _larvae(data, year_classes, options.larvae_factor)
    assumed = note(
        "young_escape",
        "If the young of the year slip through the gear, the direct Z is too high. Its interval covers the "
        "variation between years, not the error in the egg count.",
    )
    result = FirstYear(
        lake=lake.lake,
        year_classes=year_classes,
        eggs=eggs,
        larvae=larvae,
        recruits=recruits,
        life_table_z=life_table_z,
    )
    return replace(result, caveats=(*caveats, *larval_notes, *_impossible(result), assumed))


def _larvae(data: Dataset, year_classes: Floats, factor: float | None) -> tuple[Floats, list[Message]]:
    rows, unknown = data.series[data.series["name"] == "larvae"], np.full(len(year_classes), np.nan)
    if factor is None:
        hint = note(
            "larvae_not_used", "To split Z at hatching, give the factor that makes larvae compare with eggs."
        )
        return unknown, [hint] if len(rows) else []
    try:
        return factor * yearly_series(rows["year"], rows["value"]).at(year_classes), []
    except InputError as error:
        return unknown, [left_out(phrase("Larvae"), error)]


def _impossible(result: FirstYear) -> Iterator[Message]:
    if any(part.value < 0 for part in (result.z, *(result.split or ()))):
        yield caveat(
            "negative_mortality",
            "A negative Z means that fish appear from nowhere: the units do not compare.",
        )


ANALYSIS = Analysis(FirstYearOptions, analyse_first_year)
