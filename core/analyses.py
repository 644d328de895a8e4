"""The one list of analyses. Each module holds an `ANALYSIS`, imported on first use to keep start-up quick."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from core.i18n import N_
from core.messages import InputError

if TYPE_CHECKING:
    from core.analysis import Analysis
    from core.options import Options


class Entry(NamedTuple):
    module: str
    title: str
    reads_data: bool = True


ANALYSES = {
    "mortality": Entry("core.mortality.total", N_("Total mortality")),
    "age-key": Entry("core.mortality.age_key", N_("Age-length key")),
    "indices": Entry("core.samples.indices", N_("Indices from logbooks")),
    "length-ages": Entry("core.samples.length_ages", N_("Age groups from lengths")),
    "depletion": Entry("core.abundance.depletion", N_("Stock from a falling catch rate")),
    "removal-ratio": Entry("core.abundance.removal_ratio", N_("Stock from the sex ratio")),
    "natural-mortality": Entry("core.growth.natural_mortality", N_("Natural mortality")),
    "sex-mortality": Entry("core.sex_ratio.extra_mortality", N_("Extra male mortality")),
    "spawner-ratio": Entry("core.sex_ratio.spawners", N_("Spawners through the years")),
    "change-in-ratio": Entry("core.sex_ratio.change_in_ratio", N_("Change in the sex ratio")),
    "standing-ratio": Entry("core.sex_ratio.standing_ratio", N_("Standing sex ratio")),
    "seasonal-ratio": Entry("core.sex_ratio.seasonal_ratio", N_("Seasonal sex ratio")),
    "bias-study": Entry("core.sex_ratio.bias_study", N_("Bias study"), reads_data=False),
    "sample-plan": Entry("core.sex_ratio.sample_plan", N_("Sample planner")),
    "growth": Entry("core.growth.curves", N_("Growth")),
    "life-table": Entry("core.growth.life_table", N_("Life table")),
    "across-lakes": Entry("core.growth.across_lakes", N_("Life histories across lakes")),
    "first-year": Entry("core.growth.first_year", N_("First-year mortality")),
    "cycles": Entry("core.cycles.saw_blade", N_("Two-year cycles")),
    "recruitment": Entry("core.cycles.recruitment", N_("Stock and recruitment")),
    "watch": Entry("core.harvest.watch", N_("Watch a lake"), reads_data=False),
    "harvest": Entry("core.harvest.futures", N_("One rule, many futures"), reads_data=False),
    "strategies": Entry("core.harvest.strategies", N_("Compare rules"), reads_data=False),
    "stock": Entry("core.stock.assessment", N_("The stock through the years")),
    "season": Entry("core.season.decision", N_("Next season")),
    "lake-fit": Entry("core.advice.lake_fit", N_("The simulator fitted to a lake")),
    "status": Entry("core.advice.status", N_("State of the lakes")),
    "advice": Entry("core.advice.recommendation", N_("Long-run advice")),
}

# Sets of options that belong to no single analysis. Each module holds an `OPTIONS` class.
SHARED_OPTIONS = {
    "lake": Entry("core.lake_facts", N_("This lake")),
    "model": Entry("core.harvest.model", N_("The simulated lake")),
    "report": Entry("core.report_options", N_("Report")),
}


def options_type(name: str) -> "type[Options]":
    if name in SHARED_OPTIONS:
        return import_module(SHARED_OPTIONS[name].module).OPTIONS
    return find_analysis(name).options


def linked_levels(analysis: str) -> list[list[str]]:
    """The analysis's own set of options, then the sets it links, then theirs."""
    levels, seen = [[analysis]], {analysis}
    while links := [
        link
        for link in dict.fromkeys(each for name in levels[-1] for each in options_type(name).links().values())
        if link not in seen
    ]:
        levels.append(links)
        seen.update(links)
    return levels


def find_analysis(name: str) -> "Analysis[Any, Any]":
    if name not in ANALYSES:
        raise InputError(
            "unknown_analysis",
            "There is no analysis “{name}”. Choose one of: {names}.",
            name=name,
            names=("import", *ANALYSES),
        )
    return import_module(ANALYSES[name].module).ANALYSIS
