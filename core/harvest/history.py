"""What a simulation leaves behind: a value for each kept year and lane."""

from dataclasses import dataclass

from core.harvest.lanes import Array


@dataclass(frozen=True, eq=False)
class AgeDetail:
    """Arrays have the shape (years, ages, lanes)."""

    numbers: Array  # fish/km² on 1 November
    weights: Array  # g on 1 November
    fishing_mortality: Array  # the year's F


@dataclass(frozen=True, eq=False)
class History:
    """Arrays have the shape (years, lanes), and amounts are per km²."""

    revenue: Array
    catch: Array  # kg
    effort: Array  # hours
    effort_max: Array  # hours in the busiest month
    closed_months: Array
    catch_rate: Array  # revenue per hour on the first days of the fishing months, open or closed: their mean
    biomass: Array  # kg of spawners on 1 November
    recruits: Array
    females_per_male: Array
    ages: AgeDetail | None = None
