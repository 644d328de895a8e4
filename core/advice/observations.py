"""What the other analyses know of one lake, gathered for the fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from core.advice.effort_response import effort_response, todays_b
from core.advice.fit_options import LakeFitOptions
from core.advice.own_curve import OwnCurve, own_curve
from core.advice.variability import observed_series
from core.dataset import Dataset
from core.growth.lengths import FORK_TO_TOTAL, comparable_lengths, size_by_year
from core.harvest.model import LakeModel
from core.messages import Message, MissingData, caveat, note
from core.mortality.total import LakeZ, lake_z
from core.samples.indices import IndexOptions, with_logbook_series
from core.samples.series import YearlySeries
from core.sex_ratio.extra_mortality import lake_d
from core.statistics import Estimate

_CANCELLED_BIAS = (
    "cohorts_run_low"  # the simulated lake's Z has the same bias, so this warning is not passed on
)
_GROWING_MONTHS = (5, 6, 7, 8)  # fish caught then have not reached their autumn size


@dataclass(frozen=True, eq=False)
class Observations:
    area_km2: float
    catch_kg: float
    z: Estimate
    sampled: LakeZ | None  # how Z was estimated; None if it was typed
    weight: Estimate | None  # g at 1+ in autumn
    d: Estimate | None
    curve: OwnCurve | None
    b: float  # of today's fishing
    logged_b: Estimate | None  # None if b was typed or assumed
    series: Mapping[str, YearlySeries]
    caveats: tuple[Message, ...]

    @property
    def yield_(self) -> float:
        """kg/km² a year."""
        return self.catch_kg / self.area_km2


def observe_lake(data: Dataset, options: LakeFitOptions) -> Observations:
    """Raises `MissingData`, asking only for what neither the data nor the options give."""
    caveats: list[Message] = []
    sampled = None
    if options.z is not None:
        z = Estimate(options.z)
    elif sampled := lake_z(data, options.mortality):
        z = sampled.estimate
        warnings = (message for message in sampled.caveats if message.severity != "note")
        caveats += [message for message in warnings if message.code != _CANCELLED_BIAS]
    else:
        raise MissingData(
            "no_z", "The data give no total mortality. Add samples of aged fish, or type it in (z=)."
        )
    catch = options.catch_kg or _logbook_catch(data.logbook, caveats)
    if options.area_km2 is None or catch is None:
        raise _missing_facts(area=options.area_km2 is None, catch=catch is None)
    weight = Estimate(options.weight) if options.weight else _autumn_weight(data.fish, caveats)
    series = _series(data, options.recruitment.indices)
    curve = own_curve(series, options, caveats) if options.own_recruitment else None
    logged_b = effort_response(data.logbook) if options.b is None else None
    b = todays_b(logged_b, caveats) if options.b is None else options.b
    return Observations(
        area_km2=options.area_km2,
        catch_kg=catch,
        z=z,
        sampled=sampled,
        weight=weight,
        d=lake_d(data, options.sex_mortality),
        curve=curve,
        b=b,
        logged_b=logged_b,
        series=observed_series(series, data.logbook),
        caveats=tuple(caveats),
    )


def in_autumn(fish: pd.DataFrame) -> pd.DataFrame:
    """The fish that had finished the year's growth, and those without a month."""
    return fish[~fish["month"].isin(_GROWING_MONTHS)]


def _series(data: Dataset, options: IndexOptions) -> pd.DataFrame:
    """Unless the user says otherwise, a logbook's recruits are counted at 1+.

    Strong year classes grow slowly and pass the gear at 0+, which would hide much of their variation.
    """
    return with_logbook_series(data, replace(options, recruit_age=options.recruit_age or "1")).series


def _missing_facts(*, area: bool, catch: bool) -> MissingData:
    if area and catch:
        return MissingData("no_area", "Type in the lake's area (area_km2) and yearly catch (catch_kg).")
    if area:
        return MissingData("no_area", "Type in the lake's area (area_km2).")
    return MissingData("no_catch", "Type in the lake's yearly catch (catch_kg).")


def _logbook_catch(logbook: pd.DataFrame, caveats: list[Message]) -> float | None:
    catch = float(logbook[logbook["catch"] >= 0].groupby("year")["catch"].sum().mean())
    if not catch > 0:
        return None
    caveats.append(
        caveat(
            "catch_from_logbook",
            "The yearly catch is the logbook's mean, {catch:,.0f} kg. If others fish too, type in the total.",
            catch=catch,
        )
    )
    return catch


def _autumn_weight(fish: pd.DataFrame, caveats: list[Message]) -> Estimate | None:
    autumn = in_autumn(fish)
    if weighed := size_by_year(autumn, "weight"):
        return weighed.overall
    if measured := size_by_year(comparable_lengths(autumn, FORK_TO_TOTAL)[0], "length"):
        length = measured.overall
        caveats.append(
            note(
                "weight_from_length",
                "The weight at 1+ is worked out from its length, {length:.0f} mm.",
                length=length.value,
            )
        )
        interval = length.ci and (_weight_at(length.ci[0]), _weight_at(length.ci[1]))
        return Estimate(_weight_at(length.value), ci=interval)
    caveats.append(
        caveat("published_growth", "No fish of age 1+ was measured in autumn: growth is as published.")
    )
    return None


def _weight_at(length_mm: float) -> float:
    model = LakeModel()
    return (max(length_mm, 0.0) / 10) ** (1 / model.length_exponent) / model.length_factor
