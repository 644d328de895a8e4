"""A first role for each column: from the user, else from its header, else from its values."""

from dataclasses import dataclass, field

import numpy as np

from core.tables.detect.guessing import (
    holds_sexes,
    is_empty,
    is_running_number,
    is_sample_size,
    is_year,
    mostly,
    roles_from_values,
    sample_rows,
)
from core.tables.detect.labels import lake_named
from core.tables.detect.layout import Layout
from core.tables.model.cells import Cells, Sheet, column_letter
from core.tables.model.settings import Choices
from core.tables.values.ages import is_age
from core.tables.values.dates import is_date
from core.tables.values.headings import Heading, is_label_run
from core.tables.values.numbers import is_number, number_or_nan
from core.tables.values.sexes import codes_in, settle
from core.tables.values.vocabulary import key, role_words, word_set, words

_FIRST_ROWS = 2_000


@dataclass(eq=False)
class Candidate:
    """A column while its role is being worked out."""

    place: int
    heading: Heading
    sample: Cells
    role: str
    chosen: bool  # by the user
    empty: bool
    tags: dict[str, str] = field(default_factory=dict)
    variant: str = ""
    guessed: bool = False  # from its values, under a header that says nothing

    @property
    def name(self) -> str:
        return self.heading.text or column_letter(self.place)

    @property
    def is_spare_number(self) -> bool:
        """Numbers under a header that means nothing known."""
        taken = self.role or self.chosen or self.heading.is_unused or self.heading.is_total
        return not taken and bool(self.heading.text) and mostly(self.sample, is_number, 0.5)

    @property
    def roles_mentioned(self) -> set[str]:
        """Those that any word of the header names, as "gonad weight" does."""
        return {role_words()[word].role for word in words(self.heading.text) if word in role_words()}


def find_candidates(sheet: Sheet, layout: Layout, choices: Choices) -> list[Candidate]:
    body = np.flatnonzero(sheet.cells_in_rows()[layout.first_row :]) + layout.first_row
    rows = sample_rows(body)
    samples = [cells.take(rows) for cells in sheet.columns]
    found = [heading.role for heading in layout.headings]
    if not layout.header_rows and len(rows):
        found = roles_from_values(samples)
    columns = [
        Candidate(
            place,
            heading,
            samples[place],
            choices.roles.get(place, found[place]),
            chosen=place in choices.roles,
            empty=is_empty(samples[place]) and is_empty(sheet.columns[place].take(body)),
            tags=dict(heading.tags),
            variant=heading.variant if choices.roles.get(place, heading.role) == heading.role else "",
        )
        for place, heading in enumerate(layout.headings)
    ]
    open_columns = [column for column in columns if not (column.chosen or column.empty)]
    for column in open_columns:
        column.role = _plain_meaning(column)
        if column.role == "count" and _numbers_the_rows(
            sheet.columns[column.place].take(body[:_FIRST_ROWS]), found
        ):
            column.role = ""
        is_corner = column.role == "age" and sum("age" in other.tags for other in columns) > 1
        if is_corner and not mostly(column.sample, lambda text: is_age(text) and not is_year(text), 0.3):
            column.role = ""  # it names the ages beside it, not the cells under it
    for column in open_columns if layout.header_rows else ():
        if role := _evident_role(column, columns):
            column.role, column.tags, column.guessed = role, {}, True
    return columns


def _plain_meaning(column: Candidate) -> str:
    """Some headers mean two things, and the values tell which."""
    word, sample = key(column.heading.text), column.sample
    if word == "sp" and not holds_sexes(sample):
        return "species"
    if word == "v" and not mostly(sample, is_year):
        return "age"
    if column.role == "day" and not mostly(sample, lambda text: number_or_nan(text) in range(1, 32)):
        return "date"
    if column.role == "years" and mostly(sample, is_year):
        return "year"
    if column.variant == "season" and not mostly(sample, lambda text: text[0].isdigit()):
        return ""  # spring, autumn
    if len(word) == 1 and not mostly(sample, is_number, 0.5):
        return ""
    return column.role


def _numbers_the_rows(cells: Cells, roles: list[str]) -> bool:
    """Whether a column headed "n" or "Antal" is anything but the number of fish on its row."""
    if not {"age", "sex", "length", "weight"} & set(roles) or "female" in roles:
        return False
    values = cells.map(number_or_nan, float)
    return is_running_number(values) or (bool({"length", "weight"} & set(roles)) and is_sample_size(values))


def _evident_role(column: Candidate, columns: list[Candidate]) -> str:
    """A role that no other column has, and that this one's values leave little doubt about."""
    heading, sample = column.heading, column.sample
    if column.role or heading.is_unused or set(words(heading.text)) & word_set("names", "printed"):
        return ""
    taken = {other.role for other in columns}
    is_first = all(other.empty for other in columns[: column.place])
    across = sum(bool(other.tags.keys() & {"year", "sex"}) for other in columns)
    if not taken & {"year", "date"}:
        if mostly(sample, is_date):
            return "date"
        is_year_like = (is_first and "year_class" not in taken) or "year" in column.roles_mentioned
        if is_year_like and not column.tags and mostly(sample, is_year):
            return "year"
    if (
        is_first
        and across > 1
        and "age" not in taken
        and not column.tags
        and is_label_run([*sample.tally()][:3])
    ):
        return "age"  # under a corner such as "Age/Year"
    if "sex" not in taken:
        codes = codes_in(sample.tally())
        if {"female", "male"} <= {(settle(codes) or {}).get(code) for code in codes}:
            return "sex"
        is_indicator = "sex" in column.tags and across == 1 and codes.keys() == {"0", "1"}
        if is_indicator:
            return "sex"
    if "lake" not in taken and sample.filled.mean() > 0.9 and mostly(sample, _is_lake, 0.4):
        return "lake"
    return ""


def _is_lake(text: str) -> bool:
    return text[0].isalpha() and len(text.split()) <= 3 and lake_named(text) is not None
