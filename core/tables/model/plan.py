"""Every decision about one table, resolved. With its cells, a plan gives the typed table without guessing."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from core.i18n import N_
from core.messages import InputError, Message

Runs = tuple[tuple[int, int], ...]  # first and last row of each stretch

VALUE_ROLES = ("recruits", "stock", "larvae", "catch", "index")  # in a series
NUMBER_ROLES = (
    *VALUE_ROLES,
    "length",
    "weight",
    "count",
    "effort",
    "lag",
    "female",
    "se",
    "years",
    "lw",
    "turns",
    "sample_size",
    "nights",
)
NAME_ROLES = ("lake", "species", "gear", "series")
RUNNING = ("running", "running_by_group")  # variants
SET_ASIDE = {
    "header": N_("The header again"),
    "total": N_("A total or a mean"),
    "note": N_("A note, or a row without values"),
    "overlong": N_("More cells than the header has"),
    "duplicate": N_("Imported before"),
    "excluded": N_("Excluded by you"),
    "struck": N_("Struck through in the sheet"),
    "hidden": N_("Hidden in the sheet"),
    "prefilled": N_("Filled in beforehand, with no fish"),
    "same_fish": N_("Another row of the same fish"),
    "updated": N_("Replaced by a later table"),
}


@dataclass(frozen=True)
class ColumnPlan:
    header: str
    role: str = ""  # none: kept, but not read
    # A "fork" or "standard" length, an age in "seasons", a year that is a "season", the weight of a whole
    # "row" of fish, a count that is a "share" in per cent or a "fraction", or a catch or effort that is a
    # "running" total down the table, or "running_by_group": within each lake, species and gear.
    # Also a count that is a "tick" under the fish's sex, a catch that is one "part" of it or a "rate" per
    # unit of effort, hours as on a "clock" (1.30), or the numbers of hauls that each are an "effort" of one.
    variant: str = ""
    guessed: bool = False  # the role comes from the values
    unit: str = ""
    unit_from: str = ""  # "header", "values" or "user"
    thousands: str = ""  # the mark that makes 1,234 or 1.234 a whole number
    fill_down: bool = False
    tags: dict[str, str] = field(default_factory=dict)  # by role: the sex, year or the like of every value
    rule: str = ""  # the rule that gave the role or took it away; none when the header or the user did
    classes: bool = False  # a range such as 140-149 is read as its middle
    from_dates: bool = False  # a number that the spreadsheet turned into a date is turned back
    larger_unit_below: float = 0.0  # smaller values are in cm among mm, or in kg among g
    blank_name: str = ""  # the species of the rows that name none
    in_words: bool = False  # "no catch" is 0, and "1 h 30 min" is 1.5 hours


@dataclass(frozen=True)
class Label:
    """A lake, year or the like that no column gives. It holds from `row` until the next of its role."""

    role: str
    text: str
    source: str  # "title", "sheet", "file" or "user"
    row: int = 0


@dataclass(frozen=True)
class Plan:
    """Plans are saved in projects, so a new field's default must read a table as it was read without it."""

    kind: str  # none while no role is known
    header_rows: tuple[int, ...]
    first_row: int
    columns: tuple[ColumnPlan, ...]
    set_aside: dict[str, Runs] = field(default_factory=dict)
    labels: tuple[Label, ...] = ()
    sex_codes: dict[str, str] = field(default_factory=dict)
    date_order: str = ""  # none when no date leaves it open
    date_order_assumed: bool = False
    bare_ages: str = "winters"
    plus_group: bool = False
    winter_to_previous: bool = True
    blanks: str = "unknown"
    kind_rule: str = ""  # the rule that told the kind
    serials_from_1904: bool = False
    holds_back_impossible: bool = False  # an impossible value is left out until the user confirms it
    adds_empty_hauls: bool = False  # a haul that lists only other species caught none of this one
    other_catches: tuple[int, ...] = ()  # columns of other species; beside a number there, a blank catch is 0

    @property
    def counts_hauls(self) -> bool:
        """Whether each numbered haul is one unit of effort."""
        return any((column.role, column.variant) == ("haul", "effort") for column in self.columns)

    def places(self, *roles: str) -> list[int]:
        return [place for place, column in enumerate(self.columns) if column.role in roles]

    def column(self, role: str) -> ColumnPlan | None:
        return next((column for column in self.columns if column.role == role), None)

    def gives(self, *roles: str) -> bool:
        """Whether a column, a header or a label gives any of these."""
        return any(column.role in roles or column.tags.keys() & set(roles) for column in self.columns) or any(
            label.role in roles for label in self.labels
        )


@dataclass(frozen=True)
class Corrections:
    """What the user changed. The cells themselves stay as they were in the file."""

    cells: tuple[tuple[int, int, str], ...] = ()  # row, column, new text
    excluded: Runs = ()
    restored: Runs = ()  # rows that the plan sets aside, used after all
    confirmed: Runs = ()  # rows whose impossible values are used after all


class Answer(NamedTuple):
    """One way to answer a question, worded by its consequence."""

    label: Message
    options: Mapping[str, Any] = MappingProxyType({})  # import options
    roles: Mapping[int, str] = MappingProxyType({})  # by column


class Question(NamedTuple):
    """Something that is asked, never guessed."""

    error: InputError
    option: str = ""  # the import option that answers it; none when the roles of columns do
    columns: tuple[int, ...] = ()
    answers: tuple[Answer, ...] = ()


def runs(chosen: np.ndarray) -> Runs:
    edges = np.flatnonzero(np.diff(chosen.astype(np.int8), prepend=0, append=0))
    return tuple(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def rows_in(stretches: Iterable[tuple[int, int]], height: int) -> np.ndarray:
    chosen = np.zeros(height, bool)
    for first, last in stretches:
        chosen[first : last + 1] = True
    return chosen
