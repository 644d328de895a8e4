"""The output of a simulation: a value for each lane and each year after the warm-up."""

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
    catch_rate: Array  # mean revenue per hour at the start of each fishing month, open or closed
    biomass: Array  # kg of spawners on 1 November
    recruits: Array
    females_per_male: Array
    ages: AgeDetail | None = None

    def first_lanes(self, count: int) -> "History":
        yearly = {name: values[..., :count].copy() for name, values in vars(self).items() if name != "ages"}
        ages = self.ages and AgeDetail(*(values[..., :count].copy() for values in vars(self.ages).values()))
        return History(**yearly, ages=ages)
