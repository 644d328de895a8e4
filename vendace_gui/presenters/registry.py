"""The one list that pairs each analysis with its presenter. Reports use it, and so do pages by default."""

from collections.abc import Callable, Mapping
from typing import Any

from vendace_gui.presenters.abundance.depletion import present_depletion
from vendace_gui.presenters.abundance.removal_ratio import present_removal_ratio
from vendace_gui.presenters.advice.lake_fit import present_lake_fit
from vendace_gui.presenters.advice.recommendation import present_advice
from vendace_gui.presenters.advice.status import present_status
from vendace_gui.presenters.cycles.overview import present_cycles
from vendace_gui.presenters.cycles.recruitment import present_recruitment
from vendace_gui.presenters.growth.across_lakes import present_across_lakes
from vendace_gui.presenters.growth.curves import present_growth
from vendace_gui.presenters.growth.first_year import present_first_year
from vendace_gui.presenters.growth.length_ages import present_length_ages
from vendace_gui.presenters.growth.life_table import present_life_table
from vendace_gui.presenters.harvest.futures import present_futures
from vendace_gui.presenters.harvest.strategies import present_strategies
from vendace_gui.presenters.harvest.watch import present_watch
from vendace_gui.presenters.mortality.age_key import present_age_key
from vendace_gui.presenters.mortality.natural import present_natural_mortality
from vendace_gui.presenters.mortality.planning import present_bias_study, present_sample_plan
from vendace_gui.presenters.mortality.ratios import (
    present_change_in_ratio,
    present_seasonal_ratio,
    present_standing_ratio,
)
from vendace_gui.presenters.mortality.sexes import present_sex_mortality
from vendace_gui.presenters.mortality.stock import present_indices, present_spawners
from vendace_gui.presenters.mortality.total import present_mortality
from vendace_gui.presenters.season.decision import present_season
from vendace_gui.presenters.season.stock import present_stock
from vendace_gui.presenters.view import View

Presenter = Callable[[Any], View]

PRESENTERS: Mapping[str, Presenter] = {
    "mortality": present_mortality,
    "age-key": present_age_key,
    "indices": present_indices,
    "length-ages": present_length_ages,
    "depletion": present_depletion,
    "removal-ratio": present_removal_ratio,
    "natural-mortality": present_natural_mortality,
    "sex-mortality": present_sex_mortality,
    "spawner-ratio": present_spawners,
    "change-in-ratio": present_change_in_ratio,
    "standing-ratio": present_standing_ratio,
    "seasonal-ratio": present_seasonal_ratio,
    "bias-study": present_bias_study,
    "sample-plan": present_sample_plan,
    "growth": present_growth,
    "life-table": present_life_table,
    "across-lakes": present_across_lakes,
    "first-year": present_first_year,
    "cycles": present_cycles,
    "recruitment": present_recruitment,
    "watch": present_watch,
    "harvest": present_futures,
    "strategies": present_strategies,
    "stock": present_stock,
    "season": present_season,
    "lake-fit": present_lake_fit,
    "status": present_status,
    "advice": present_advice,
}
