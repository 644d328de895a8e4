"""How a table writes its numbers, units, dates, ages and sexes, each decided for the whole column."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.messages import InputError
from core.tables.detect.guessing import sample_rows
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import NUMBER_ROLES, Plan, Question
from core.tables.model.settings import ImportOptions
from core.tables.values.ages import Notation, is_age, read_age
from core.tables.values.dates import possible_orders, read_date, read_month
from core.tables.values.numbers import Marks, number_or_nan
from core.tables.values.sexes import codes_in, listed_codes, settle
from core.tables.values.units import SIZES, guess_units, weighs_whole_rows
from core.tables.values.vocabulary import word_set, words

LAST_MONTH_UNDER_ICE = 4
_OTHER_MARK = {",": ".", ".": ","}


class Conventions:
    """Completes `plan` on being made, and notes in `questions` what only the user can say."""

    def __init__(self, sheet: Sheet, plan: Plan, used: np.ndarray, options: ImportOptions) -> None:
        self._sheet, self._used, self._options = sheet, used, options
        self.plan = plan
        self.questions: list[Question] = []
        self._decide_marks()
        self._decide_units()
        self._decide_date_order()
        self._decide_ages()
        self._decide_sexes()
        self._decide_blanks()

    def _cells(self, place: int) -> Cells:
        return self._sheet.columns[place].take(self._used)

    def _change(self, place: int, **changes: Any) -> None:
        columns = list(self.plan.columns)
        columns[place] = replace(columns[place], **changes)
        self.plan = replace(self.plan, columns=tuple(columns))

    def _decide_marks(self) -> None:
        found = {place: Marks(self._cells(place).tally()) for place in self.plan.places(*NUMBER_ROLES)}
        for place, marks in found.items():
            # A workbook's own numbers arrive with a point, whatever the screen showed.
            for mark in ",." if self._sheet.origin.delimiter else ",":
                if example := marks.doubtful(mark):
                    groups = self._groups_thousands(mark, marks, list(found.values()))
                    if groups:
                        self._change(place, thousands=mark)
                    elif groups is None:
                        error = _decimal_or_thousands(self.plan.columns[place].header, example)
                        self.questions.append(Question(error, "decimal", (place,)))

    def _groups_thousands(self, mark: str, own: Marks, every: list[Marks]) -> bool | None:
        other, delimiter = _OTHER_MARK[mark], self._sheet.origin.delimiter
        if self._options.decimal:
            return mark != {"comma": ",", "point": "."}[self._options.decimal]
        decimal = own.is_decimal(mark) or own.is_grouping(other)
        grouping = own.is_grouping(mark)
        if decimal != grouping:
            return grouping
        if own.is_decimal(other):
            return bool(delimiter)  # in a workbook, it is text typed among real numbers
        if own.has_ungrouped_thousands:
            return False
        is_other_decimal = any(each.is_decimal(other) for each in every)
        is_decimal = any(each.is_decimal(mark) for each in every)
        is_customary = is_decimal or (delimiter, mark) in ((";", ","), (",", "."))
        if is_customary and not is_other_decimal and not own.whole_numbers_stand_out(mark):
            return False
        return True if delimiter and is_other_decimal and not is_decimal else None

    def _sample(self, role: str) -> np.ndarray:
        rows = np.flatnonzero(self._used)
        for place in self.plan.places("weight")[:1]:  # often only some of the fish are weighed
            weighed = rows[self._sheet.columns[place].map(lambda text: text[:1].isdigit())[rows]]
            rows = weighed if len(weighed) >= 5 else rows
        rows = sample_rows(rows)
        for place in self.plan.places(role)[:1]:
            read = partial(number_or_nan, thousands=self.plan.columns[place].thousands)
            return self._sheet.columns[place].take(rows).map(read, float)
        return np.full(len(rows), np.nan)

    def _decide_units(self) -> None:
        options = self._options
        told = {"length": options.length_unit, "weight": options.weight_unit, "catch": options.catch_unit}
        known = {}
        for place, column in enumerate(self.plan.columns):
            sizes = {} if self.plan.kind == "series" else SIZES.get(column.role, {})
            unit = (sizes and told.get(column.role)) or (column.unit if column.unit in sizes else "")
            known[column.role] = unit
            self._change(place, unit=unit, unit_from=unit and ("user" if told.get(column.role) else "header"))
        guessed = {"catch": "kg"} if self.plan.kind == "logbook" else {}
        if self.plan.gives("length", "weight"):
            lengths, weights = self._sample("length"), self._weights_of_one(known.get("weight", ""))
            guessed["length"], guessed["weight"] = guess_units(
                lengths, weights, known.get("length", ""), known.get("weight", "")
            )
        for place in self.plan.places(*guessed):
            if not self.plan.columns[place].unit:
                self._change(place, unit=guessed[self.plan.columns[place].role], unit_from="values")
        for place in self.plan.places("female", "se"):
            # Cells formatted as percentages hold fractions, whatever the header says.
            unit = "%" if (self._sample("female") > 1).mean() > 0.25 else "fraction"
            self._change(place, unit=unit, unit_from="values")
        for place in self.plan.places("length") if options.length_type else ():
            self._change(place, variant="" if options.length_type == "total" else options.length_type)

    def _weights_of_one(self, unit: str) -> np.ndarray:
        """A sample of single fish's weights, once it is decided whether the column gives those."""
        weights = self._sample("weight")
        if len(self.plan.places("count")) != 1 or not self.plan.places("weight"):
            return weights
        counts, told = self._sample("count"), self._options.weight_of
        grams = weights * SIZES["weight"][unit or "g"]
        if told == "row" or (not told and weighs_whole_rows(self._sample("length"), grams, counts)):
            self._change(self.plan.places("weight")[0], variant="row")
            return weights / np.where(counts > 0, counts, np.nan)
        return weights

    def _decide_date_order(self) -> None:
        dates = Counter(label.text for label in self.plan.labels if label.role == "date")
        dates.update(column.tags["date"] for column in self.plan.columns if "date" in column.tags)
        for place in self.plan.places("date"):
            dates.update(self._cells(place).tally())
        orders = {text: found for text in dates if (found := possible_orders(text))}
        if not orders:
            return
        readings = {
            order: {text: parts for text in orders if (parts := _date_or_none(text, order))}
            for order in max(orders.values(), key=len)
        }
        order = self._options.date_order or self._evident_order(readings)
        self.plan = replace(self.plan, date_order=order or "dmy")
        if order:
            return
        day_first, *others = readings.values()
        differing = [
            (text, parts, other.get(text))
            for other in others
            for text, parts in day_first.items()
            if other.get(text, parts)[:2] != parts[:2]
        ]
        is_mixed = any(other.keys() - day_first.keys() for other in others)
        if not differing and not is_mixed:
            return
        keeps_season = all(
            two and one[0] == two[0] and min(one[1], two[1]) > LAST_MONTH_UNDER_ICE
            for _, one, two in differing
        )
        if self.plan.kind != "logbook" and keeps_season and not is_mixed:
            self.plan = replace(self.plan, date_order_assumed=True)
        else:
            example = differing[0][0] if differing else next(iter(orders))
            self.questions.append(Question(_which_date_order(example), "date_order"))

    def _evident_order(self, readings: dict[str, dict[str, tuple[float, ...]]]) -> str | None:
        """The order that reads the dates which the others cannot, give or take a typing error."""
        alone = {
            order: min(len(dates.keys() - other.keys()) for name, other in readings.items() if name != order)
            for order, dates in readings.items()
        }
        best = max(alone, key=alone.__getitem__)
        if alone[best] > 4 * (sum(alone.values()) - alone[best]):
            is_dotted = all("." in text for text in readings[best])
            if best == "dmy" or not is_dotted or alone[best] > 0.2 * len(readings[best]):
                return best
        if all("." in text for dates in readings.values() for text in dates):
            return "dmy"  # nobody writes the month first with full stops
        for date_place in self.plan.places("date"):
            for month_place in self.plan.places("month"):
                months = self._cells(month_place).map(_month_or_nan, float)
                for order, dates in readings.items():
                    cells = self._cells(date_place)
                    read = np.array([dates.get(text, (0, 0))[1] for text in cells.texts])[cells.codes]
                    if (read == months).mean() > 0.95:
                        return order
        return None

    def _decide_ages(self) -> None:
        column = self.plan.column("age")
        in_seasons = column is not None and column.variant == "seasons"
        written = [column.tags["age"] for column in self.plan.columns if "age" in column.tags]
        for place in self.plan.places("age"):
            written += self._cells(place).tally()
        ages = [read_age(text) for text in written if is_age(text)]
        bare = {age for age, notation in ages if notation == Notation.BARE}
        plus = {age for age, notation in ages if notation == Notation.PLUS and age > 0}
        closes = self.plan.gives("count") and bool(bare and plus) and min(plus) > min(bare)
        options = self._options
        self.plan = replace(
            self.plan,
            bare_ages=options.bare_ages or ("seasons" if in_seasons else "winters"),
            plus_group=closes if options.plus_group is None else options.plus_group,
            winter_to_previous=options.winter_to_previous is not False,
        )

    def _decide_sexes(self) -> None:
        told = dict.fromkeys(listed_codes(self._options.unsexed), "")
        told.update(dict.fromkeys(listed_codes(self._options.female), "female"))
        told.update(dict.fromkeys(listed_codes(self._options.male), "male"))
        for place in self.plan.places("sex")[:1]:
            header = self.plan.columns[place].header
            codes = codes_in(self._cells(place).tally())
            rest = {code: rows for code, rows in codes.items() if code not in told}
            is_told = len(rest) < len(codes)
            meanings = settle(rest, finnish=bool(set(words(header)) & word_set("sex", "finnish_headers")))
            if is_told and {"female", "male"} <= set(told.values()):
                # Beside the user's own pair, other numbers and letters stand for fish that were not sexed.
                others = {code: "" for code in rest if re.fullmatch(r"\w|-?\d+", code)}
                meanings = {**others, **(meanings or {})}
            if meanings is None:
                self.questions.append(Question(_which_sex(header, codes), "female", (place,)))
            self.plan = replace(self.plan, sex_codes={**(meanings or {}), **(told if is_told else {})})

    def _decide_blanks(self) -> None:
        blanks = self._options.blanks
        places = self.plan.places("count")
        if not blanks and len(places) == 1 and self.plan.gives("length", "weight"):
            # Among measured fish, a number is often written only where a row stands for several.
            is_seldom = self._cells(places[0]).map(lambda text: text[:1].isdigit()).mean() < 0.7
            blanks = "one" if is_seldom and not self.plan.columns[places[0]].tags else None
        elif not blanks and places and all(self._cells(place).tally().keys() <= {"1"} for place in places):
            blanks = "zero" if self.plan.gives("length", "weight") else None  # a 1 under the fish's own sex
        self.plan = replace(self.plan, blanks=blanks or "unknown")


def _date_or_none(text: str, order: str) -> tuple[float, ...] | None:
    try:
        return tuple(0 if np.isnan(part) else part for part in read_date(text, order))
    except ValueError:
        return None


def _month_or_nan(text: str) -> float:
    try:
        return read_month(text)
    except ValueError:
        return np.nan


def _decimal_or_thousands(header: str, example: str) -> InputError:
    return InputError(
        "decimal_mark",
        "In the column {header}, {example} could have decimals or thousands. "
        "Say which mark is the decimal one (decimal=comma or decimal=point).",
        header=header,
        example=example,
    )


def _which_date_order(example: str) -> InputError:
    return InputError(
        "date_order",
        "The dates, such as {example}, do not show whether the day or the month comes first. "
        "Say which (date_order=dmy or date_order=mdy).",
        example=example,
    )


def _which_sex(header: str, codes: Counter[str]) -> InputError:
    return InputError(
        "sex_codes",
        "The codes in the column {header} ({codes}) are not used the same way everywhere. "
        "Say which is female and which is male (female=CODE male=CODE).",
        header=header,
        codes=tuple(sorted(code.upper() for code, _ in codes.most_common(8))),
    )
