"""Which kind of table this is, and what each of its columns holds."""

import re
from collections.abc import Sequence

from core.messages import InputError
from core.tables.detect.candidates import Candidate, find_candidates
from core.tables.detect.guessing import is_unique, is_year, mostly
from core.tables.detect.labels import lake_named, role_of_name
from core.tables.detect.layout import Layout
from core.tables.detect.role_conflicts import keep_one_column_a_role
from core.tables.model.cells import Sheet
from core.tables.model.plan import VALUE_ROLES, Question
from core.tables.model.settings import ROLES_OF_KIND, Choices
from core.tables.values.headings import STAGES, read_heading
from core.tables.values.numbers import is_number
from core.tables.values.sexes import settle
from core.tables.values.vocabulary import is_vendace, key, role_words, word_set, words

_PER = re.compile(r"(?:/|\bper\b) ?([^\W\d]+)", re.IGNORECASE)
_IN_PER_CENT = re.compile(r"(?<![\d\s])\s*%|pro[sc]ent|per ?cent|prozent", re.IGNORECASE)


class Roles:
    """Finds `kind`, `columns` and `questions` on being made."""

    def __init__(self, sheet: Sheet, layout: Layout, choices: Choices, titles: Sequence[str]) -> None:
        self._options = choices.options
        self._titles = titles
        self.questions: list[Question] = []
        self.columns = find_candidates(sheet, layout, choices)
        self._resolve_sex_letters()
        self.kind = self._options.table or self._find_kind()
        if self.kind:
            getattr(self, f"_arrange_{self.kind}")()
            self.questions += keep_one_column_a_role(self.kind, self.columns)

    def _having(self, *roles: str) -> list[Candidate]:
        return [column for column in self.columns if column.role in roles]

    def _filled(self, *roles: str) -> list[Candidate]:
        return [column for column in self._having(*roles) if not column.empty]

    def _tagged(self, *names: str) -> list[Candidate]:
        free = [
            column for column in self.columns if not column.chosen or column.role in ("count", *VALUE_ROLES)
        ]
        tagged = [column for column in free if column.tags.keys() & set(names)]
        numbers = [column for column in tagged if column.heading.unit != "%"]
        return numbers or [column for column in tagged if "age" in column.tags]

    def _rename(self, old: str, new: str) -> None:
        for column in self._having(old):
            column.role = new

    def _resolve_sex_letters(self) -> None:
        """Headers M and F, or K and N, are sexes only as a pair."""
        lettered = [
            column for column in self._tagged("letter") if not column.chosen or column.role == "count"
        ]
        letters = {column.tags["letter"]: 1 for column in self.columns if "letter" in column.tags}
        if len(letters) < 2 or self._having("sex", "recruits", "stock", "lw"):
            return
        meanings = settle(letters) or {}
        if {"female", "male"} <= {meanings.get(letter) for letter in letters}:
            for column in lettered:
                sex = meanings.get(column.tags["letter"])
                if sex or (sex == "" and column.role != "count"):  # N beside M and F is their sum
                    column.role, column.tags["sex"] = "count" if column.chosen else "", sex

    def _find_kind(self) -> str:
        has = self._filled
        if has("lw") or (has("turns") and has("years")):
            return "cycle_summaries"
        sexes = [column.tags["sex"] if column.role != "count" else "" for column in self._tagged("sex")]
        if has("age") and len(sexes) < 2 and (has("female") or (sexes == ["female"] and has("se", "count"))):
            return "female_shares"
        is_stage = has("recruits", "stock", "larvae")
        if has("age", "sex") or (has("length") and not is_stage):
            return "fish"
        if not is_stage and (len(self._tagged("age")) > 1 or self._tagged("sex")):
            return "fish"
        if not is_stage and has("year_class") and (has("year", "date") or len(self._tagged("year")) > 1):
            return "fish"
        is_dated = has("date", "month", "day", "gear") or self._repeats_years()
        if not is_stage and is_dated and (has("catch", "effort") or self._vendace_columns()):
            return "logbook"
        if has("weight") and not is_stage and (is_dated or not has("year")):
            return "fish"
        if has("year", "year_class", "date") or is_stage or len(self._tagged("year")) > 1:
            return "series"
        return "fish" if self._having("age", "sex", "length", "weight") else ""

    def _repeats_years(self) -> bool:
        keys = self._filled("year", "date", "lake", "series", "species")
        return bool(self._filled("year", "date")) and not is_unique([column.sample for column in keys])

    def _vendace_columns(self) -> list[Candidate]:
        return [
            column
            for column in self.columns
            if not column.chosen and is_vendace(key(column.heading.text).removesuffix("kg"))
        ]

    def _arrange_fish(self) -> None:
        is_measured = bool(self._filled("length", "weight"))
        by_age = [column for column in self._tagged("age") if not column.chosen]
        if by_age and (self._filled("weight") or (len(by_age) < 3 and is_measured)):
            for column in by_age:  # Age1 and Age2 beside measurements are two readings
                column.role, column.tags = read_heading(column.name.rstrip("0123456789+._ ")).role, {}
        counts = self._tagged("sex", "age", "year")
        if not any(
            column.role == "count" and column.chosen and column not in counts for column in self.columns
        ):
            counts = [column for column in counts if column.empty or mostly(column.sample, is_number, 0.5)]
        else:
            counts = []
        if not (counts or is_measured or self._having("count")):
            counts = self._unnamed_counts()
        elif not (counts or self._having("count", "weight")):
            counts = self._catch_at_length()
        if counts:
            self._take_as_counts(counts, is_measured)
        else:
            for column in self._filled("lake"):
                if column.heading.is_site and not column.chosen and mostly(column.sample, is_number):
                    column.role = ""  # stations or grid squares

    def _take_as_counts(self, counts: list[Candidate], is_measured: bool) -> None:
        self._rename("count", "")
        in_per_cent = len(counts) > 1 and any(map(_IN_PER_CENT.search, self._titles))
        for column in counts:
            column.role = "count"
            column.variant = "share" if in_per_cent or column.heading.unit == "%" else ""
            if column.heading.rest and not self._having(role := role_of_name(column.heading.rest)):
                column.tags[role] = column.heading.rest
        side = self.columns[0]
        is_across = side.heading.role == "age" and not side.role and not side.chosen
        row_labels = [read_heading(text) for text in side.sample.tally()] if is_across else []
        has_sizes = any(label.role in ("length", "weight") or label.unit == "%" for label in row_labels)
        if (has_sizes or any(map(_names_mean_sizes, self._titles))) and not (
            is_measured or self._options.table
        ):
            self.questions.append(Question(_counts_or_sizes(), "table"))
        if is_across and not any(label.role for label in row_labels):
            self._name_row_labels("lake")

    def _has_unique_rows(self, *more: str) -> bool:
        keys = self._filled("lake", "species", "gear", "year", "date", "month", "age", "sex", *more)
        return bool(keys) and is_unique([column.sample for column in keys])

    def _catch_at_length(self) -> list[Candidate]:
        """Beside lengths that never repeat, a catch without a unit is a number of fish."""
        catches = [
            column
            for column in self._filled("catch")
            if not column.heading.unit
            and mostly(column.sample, str.isdigit)
            and len(column.sample.tally()) > 1
        ]
        if len(catches) != 1 or not self._has_unique_rows("length"):
            return []
        catches[0].guessed = True
        return catches

    def _unnamed_counts(self) -> list[Candidate]:
        """Beside ages that never repeat, any numbers are counts: a column an area when there are several."""
        catches = [column for column in self._having("catch") if column.heading.unit not in ("kg", "t")]
        if len(catches) == 1:
            return catches
        if not self._has_unique_rows():
            return []
        spare = catches + [column for column in self.columns if column.is_spare_number]
        spare = [column for column in spare if not _is_size(column)]
        spare = [column for column in spare if column.heading.unit != "%"] or spare
        if len(spare) > 1:
            names = [column.heading.rest or _without_role_word(column.heading.text) for column in spare]
            roles = set(map(role_of_name, names))
            role = roles.pop() if len(roles) == 1 else "species" if "species" in roles else "lake"
            for column, name in zip(spare, names, strict=True):
                column.tags = {role: name}
        return spare

    def _arrange_logbook(self) -> None:
        if any(column.chosen for column in self._having("catch")):
            return
        for column in self._having("catch", "weight"):
            if _is_per_effort(column.name):
                column.role = ""
        if vendace := self._vendace_columns():  # among a column a species
            self._rename("catch", "")
        for column in vendace or ([] if self._having("catch") else self._having("weight")):
            column.role = "catch"

    def _arrange_female_shares(self) -> None:
        for column in self._tagged("sex") if not self._having("female") else ():
            column.role = "female" if column.tags["sex"] == "female" else ""

    def _arrange_cycle_summaries(self) -> None:
        self._rename("count", "years" if self._having("turns") else "turns")
        self._name_row_labels("lake")

    def _arrange_series(self) -> None:
        if not self._having("year", "date"):
            self._rename("year_class", "year")
        for column in self.columns:
            if not column.chosen and column.role not in (
                *ROLES_OF_KIND["series"],
                "year_class",
                "month",
                "day",
            ):
                column.role = ""
        years = self._tagged("year")
        if len(years) > 1 and not (self._having("year") and mostly(self._having("year")[0].sample, is_year)):
            self._rename("year", "")
            for column in years:
                column.role = column.role if column.role in STAGES else "index"
                column.tags = {"year": column.tags["year"]}
            for corner in self._having(*STAGES):  # it names the series, and stands over the lakes
                if corner not in years and not corner.chosen and not mostly(corner.sample, is_number):
                    for column in years:
                        column.role = corner.role
                    corner.role = ""
            self._name_row_labels("")
            return
        by_age = self._tagged("age")
        if (
            len(by_age) == 1
            and self._having("stock")
            and not self._having("recruits")
            and not by_age[0].chosen
        ):
            by_age[0].role = "recruits"
        for column in self.columns:
            column.role = "index" if column.is_spare_number else column.role
            column.tags = {}
        self._name_value_columns()

    def _name_row_labels(self, role: str) -> None:
        """Text down the side of a table names lakes, or life stages."""
        for column in self.columns:
            is_free = not (column.role or column.chosen or column.empty or column.heading.is_unused)
            if is_free and not column.tags and not mostly(column.sample, is_number, 0.5):
                is_stage = mostly(column.sample, lambda text: read_heading(text).role in STAGES, 0.3)
                named = "series" if is_stage or self._options.across == "series" else role or "lake"
                column.role = "" if self._having(named) else named

    def _name_value_columns(self) -> None:
        values = self._having(*VALUE_ROLES)
        own = [column for column in values if column.role == "index"]
        if self._having("series") and len(values) == 1:
            return
        staged = [column for column in values if column.role != "index"]
        has_lakes = bool(self._having("lake")) or self._options.across == "series"
        repeats_stage = len({column.role for column in staged}) < len(staged)
        if not has_lakes and repeats_stage and all(column.heading.rest for column in staged):
            for column in staged:
                column.tags["lake"] = column.heading.rest
        are_lakes = not has_lakes and (
            self._options.across == "lake" or (not staged and self._are_lakes(own))
        )
        for column in own:
            if are_lakes:
                column.tags["lake"] = column.name
            elif column.heading.role != "index" and (column.heading.text or len(values) > 1):
                column.tags["series"] = column.name

    def _are_lakes(self, columns: list[Candidate]) -> bool:
        names = [column.heading.text for column in columns]
        if not all(names) or any(column.heading.role or column.heading.unit == "%" for column in columns):
            return False
        if any(map(lake_named, names)) or self._having("series"):
            return True
        if any(role_of_name(name) != "lake" for name in names):
            return False
        return len(names) > 1 and not any(map(_is_index, columns))


def _is_size(column: Candidate) -> bool:
    named = column.roles_mentioned & {"length", "weight"} and len(column.name) > 1
    return bool(named) or column.heading.unit in ("mm", "cm", "g", "kg", "t")


def _is_per_effort(header: str) -> bool:
    return any(key(unit) in word_set("headers", "effort_units") for unit in _PER.findall(header))


def _is_index(column: Candidate) -> bool:
    long_words = {word for word in words(column.name) if len(word) > 1}
    roles = {role_words()[word].role for word in long_words if word in role_words()}
    return bool(roles - {"lake"} or long_words & word_set("headers", "indices"))


def _names_mean_sizes(title: str) -> bool:
    roles = {role_words()[word].role for word in words(title) if word in role_words() and len(word) > 2}
    is_mean = bool(set(words(title)) & word_set("headers", "means"))
    return is_mean and bool(roles & {"length", "weight"}) and "count" not in roles


def _counts_or_sizes() -> InputError:
    return InputError(
        "counts_or_sizes",
        "The title speaks of sizes, but a table laid out like this is read as numbers of fish. "
        "Sizes need a column of their own. If these are numbers of fish, say so (table=fish).",
    )


def _without_role_word(header: str) -> str:
    """The area IE of "area.IE"."""
    for separator in "._":
        before, _, after = header.partition(separator)
        if after and key(before) in role_words():
            return after
    return header
