"""Taking a lake's estimated natural mortality to every option in which M is an input."""

from dataclasses import replace

from core.analyses import options_type
from core.growth.natural_mortality import NaturalMortality
from core.messages import InputError, Message, note
from core.project import Project


def with_natural_mortality(project: Project, found: NaturalMortality) -> tuple[Project, Message]:
    """The project with the range, or its middle, set for the result's lake, and a note that says so."""
    if found.range is None or found.middle is None or found.paper_factor is None:
        raise InputError("no_range", "There is no range of M to use.")
    low, high = found.range
    wanted = {
        "stock": {"m_low": low, "m_high": high},
        "depletion": {"m": found.middle},
        "removal-ratio": {"m": found.middle},
        "lake-fit": {"mortality_factor": found.paper_factor},
    }
    changed = project.select(lake=found.lake)
    for analysis, values in wanted.items():
        allowed = {name: _within_limits(analysis, name, value) for name, value in values.items()}
        changed = changed.change_options(analysis, **allowed)
    said = note(
        "m_used",
        "This lake's stock is now estimated with an M of {low:.2f} to {high:.2f}. The methods that take one "
        "value, and the long-run advice, use {middle:.2f}.",
        low=low,
        high=high,
        middle=found.middle,
    )
    return replace(changed, selection=project.selection), said


def _within_limits(analysis: str, name: str, value: float) -> float:
    spec = options_type(analysis).declared()[name].spec
    return min(max(round(value, 2), spec.low or 0.0), spec.high or value)
