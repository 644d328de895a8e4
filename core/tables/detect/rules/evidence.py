"""What a rule is, and the table as the rules see it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from core.messages import Message
from core.tables.detect.guessing import is_empty, is_unique, mostly, sample_rows
from core.tables.detect.layout import Layout
from core.tables.model.cells import Cells, Sheet, column_letter
from core.tables.model.plan import VALUE_ROLES, Question
from core.tables.model.settings import Choices
from core.tables.values.ages import age_or_nan
from core.tables.values.classes import class_or_nan, is_class_run, is_range
from core.tables.values.headings import Heading
from core.tables.values.hints import hinted_role
from core.tables.values.numbers import is_number
from core.tables.values.vocabulary import role_words, words

KEY_ROLES = ("lake", "species", "gear", "year", "date", "month", "day", "age", "sex", "year_class", "series")
_OF_A_FISH = ("age", "sex", "length", "weight", "year_class")
_FIRST_ROWS = 2_000
Outcome = TypeVar("Outcome")


@dataclass(eq=False)
class Candidate:
    """A column while its role is being worked out."""

    place: int
    heading: Heading
    sample: Cells  # rows from all through the table
    first: Cells  # the first rows, one after another
    role: str
    chosen: bool  # by the user
    empty: bool
    hidden: bool
    tags: dict[str, str] = field(default_factory=dict)
    variant: str = ""
    rank: int = 0  # of two columns with one role, the lower wins
    guessed: bool = False  # from its values, under a header that says nothing
    rule: str = ""  # the last that changed its role

    @property
    def name(self) -> str:
        return self.heading.text or column_letter(self.place)

    @property
    def as_typed(self) -> str:
        """How to name the column on the command line."""
        return self.name if self.name.replace("_", "").isalnum() else column_letter(self.place)

    @property
    def is_open(self) -> bool:
        """Whether a rule may change its role."""
        return not (self.chosen or self.empty)

    @property
    def is_free(self) -> bool:
        """Open, and under a header that means nothing known."""
        return self.is_open and not (self.role or self.heading.is_unused or self.heading.is_total)

    @property
    def is_spare_number(self) -> bool:
        return self.is_free and bool(self.heading.text) and self.holds_numbers

    @cached_property
    def holds_numbers(self) -> bool:
        return mostly(self.sample, is_number, 0.5) or self.has_per_cent_signs

    @cached_property
    def has_per_cent_signs(self) -> bool:
        """Under an age or a year, as a spreadsheet saves cells that are formatted as percentages."""
        is_across = bool(self.heading.tags.keys() & {"age", "year"})
        return is_across and mostly(self.sample, lambda text: text.endswith("%"), 0.5)

    @property
    def reading(self) -> tuple[object, ...]:
        return (self.role, self.variant, self.tags.get("lake")) if self.role else ()

    @property
    def roles_mentioned(self) -> set[str]:
        """Those that any word of the header names, as "gonad weight" does."""
        return {role_words()[word].role for word in words(self.heading.text) if word in role_words()}

    @property
    def hint(self) -> str:
        return hinted_role(self.heading.text)

    @cached_property
    def numbers(self) -> np.ndarray:
        """Of the first rows, with NaN for anything else."""
        if self.has_per_cent_signs:
            return self.first.map(lambda text: class_or_nan(text.rstrip("% \xa0")), float)
        return self.first.map(class_or_nan, float)

    @cached_property
    def ages(self) -> np.ndarray:
        return self.first.map(age_or_nan, float)

    @cached_property
    def blocks(self) -> Cells:
        """The first rows, with each blank taken to repeat the cell above."""
        above = np.maximum.accumulate(np.where(self.first.filled, np.arange(len(self.first)), 0))
        return self.first.take(above)

    @property
    def known(self) -> np.ndarray:
        return self.numbers[~np.isnan(self.numbers)]

    @property
    def is_whole(self) -> bool:
        return bool(self.known.size) and bool(((self.known % 1 == 0) & (self.known >= 0)).all())


class Alternative(NamedTuple):
    """One answer to a dilemma: the choices that it makes, and how they are typed on the command line."""

    typed: str
    options: dict[str, Any]
    roles: dict[int, str]


class Dilemma(NamedTuple):
    """Two readings that give different amounts. The question is worded once those are worked out."""

    code: str
    cause: Message
    alternatives: tuple[Alternative, ...]


def as_role(column: Candidate, role: str) -> Alternative:
    return Alternative(f"column.{role}={column.as_typed}", {}, {column.place: role})


def as_unused(column: Candidate, role: str) -> Alternative:
    return Alternative(f"column.{role}=none", {}, {column.place: ""})


class Evidence:
    """One table's columns, titles and options, and what the rules have decided so far."""

    def __init__(self, sheet: Sheet, layout: Layout, choices: Choices, titles: Sequence[str]) -> None:
        self.options, self.titles = choices.options, titles
        self.has_header = bool(layout.header_rows)
        self.kind = self.kind_rule = ""
        self.confirms_age = False  # no header says "age", so the user must
        self.questions: list[Question] = []
        self.dilemmas: list[Dilemma] = []
        filled = sheet.cells_in_rows()
        body = np.flatnonzero(filled[layout.first_row :]) + layout.first_row
        # In a wide table, a cell alone on its row is a title or a footnote, and no evidence about its column.
        usual = body[filled[body] > 1] if 2 * (filled[body] > 2).sum() > len(body) else body
        self.height, rows = len(body), sample_rows(usual)
        self.columns: list[Candidate] = []
        for place, (cells, heading) in enumerate(zip(sheet.columns, layout.headings, strict=True)):
            role, sample = choices.roles.get(place, heading.role), cells.take(rows)
            column = Candidate(
                place,
                heading,
                sample,
                cells.take(usual[:_FIRST_ROWS]),
                role,
                chosen=place in choices.roles,
                empty=is_empty(sample) and is_empty(cells.take(body)),
                hidden=place in sheet.origin.hidden_columns,
                tags=dict(heading.tags),
                rank=heading.rank,
                variant=heading.variant if role == heading.role else "",
            )
            self.columns.append(column)

    def having(self, *roles: str) -> list[Candidate]:
        return [column for column in self.columns if column.role in roles]

    def filled(self, *roles: str) -> list[Candidate]:
        return [column for column in self.having(*roles) if not column.empty]

    def open(self, *roles: str) -> list[Candidate]:
        return [column for column in self.having(*roles) if column.is_open]

    def free(self) -> list[Candidate]:
        """Columns of no known meaning, apart from those headed by a sex, year, age or length."""
        return [column for column in self.columns if column.is_free and not column.tags.keys() - {"letter"}]

    def hinting(self, role: str) -> list[Candidate]:
        return [column for column in self.free() if column.hint == role]

    def tagged(self, *names: str) -> list[Candidate]:
        """Columns whose headers give one of these to all their values."""
        free = [
            column for column in self.columns if not column.chosen or column.role in ("count", *VALUE_ROLES)
        ]
        tagged = [column for column in free if column.tags.keys() & set(names)]
        numbers = [column for column in tagged if column.heading.unit != "%"]
        return numbers or [column for column in tagged if "age" in column.tags]

    def rename(self, old: str, new: str) -> None:
        for column in self.having(old):
            column.role = new

    def groupings(self) -> list[Candidate]:
        """Columns without a role that part the rows into a few groups, as a net's or a river's name does."""
        return [
            column
            for column in self.columns
            if not (column.role or column.empty or column.tags.keys() - {"letter"})
            and 2 <= len(column.first.tally()) <= len(column.first) / 2
            and column.first.filled.mean() > 0.8
        ]

    def has_unique_rows(self, *more: Candidate) -> bool:
        """Whether no two rows are of the same lake, time, age and sex, and alike in `more` too."""
        keys = [*self.filled(*KEY_ROLES), *more]
        return bool(keys) and is_unique(
            [column.first if column.role in _OF_A_FISH else column.blocks for column in keys]
        )

    def has_length_classes(self) -> bool:
        for column in self.filled("length")[:1]:
            if mostly(column.sample, is_range):
                return True
            lengths = np.unique(column.known)
            step = np.diff(lengths).min() if len(lengths) > 1 else 0
            is_coarse = step >= 5 or (step >= 0.5 and lengths.max() < 60)
            return bool(is_coarse) and is_class_run([f"{length:g}" for length in lengths])
        return False

    def has_one_row_a_year(self) -> bool:
        keys = self.filled("year", "date", "lake", "series", "species")
        return bool(self.filled("year", "date")) and is_unique([column.sample for column in keys])


@dataclass(frozen=True)
class Rule(Generic[Outcome]):
    name: str  # saved in projects, so it never changes
    reason: str  # for the preview; not yet translated
    apply: Callable[[Evidence], Outcome]


def rule(reason: str) -> Callable[[Callable[[Evidence], Outcome]], Rule[Outcome]]:
    return lambda function: Rule(function.__name__, reason, function)
