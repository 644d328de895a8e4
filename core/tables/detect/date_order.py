"""Whether the day or the month comes first, decided for the whole column."""

from collections import Counter
from dataclasses import replace

import numpy as np

from core.messages import InputError
from core.tables.detect.drafting import Drafting
from core.tables.model.plan import Question
from core.tables.values.dates import (
    LAST_MONTH_UNDER_ICE,
    possible_orders,
    read_date,
    read_month,
)


def decide_date_order(table: Drafting) -> None:
    dates = Counter(label.text for label in table.plan.labels if label.role == "date")
    dates.update(column.tags["date"] for column in table.plan.columns if "date" in column.tags)
    for place in table.plan.places("date"):
        dates.update(table.cells(place).tally())
    orders = {text: found for text in dates if (found := possible_orders(text))}
    if not orders:
        return
    readings = {
        order: {text: parts for text in orders if (parts := _date_or_none(text, order))}
        for order in max(orders.values(), key=len)
    }
    order = table.options.date_order or _evident_order(table, readings)
    table.plan = replace(table.plan, date_order=order or "dmy")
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
        two and one[0] == two[0] and min(one[1], two[1]) > LAST_MONTH_UNDER_ICE for _, one, two in differing
    )
    if table.plan.kind != "logbook" and keeps_season and not is_mixed:
        table.plan = replace(table.plan, date_order_assumed=True)
    else:
        example = differing[0][0] if differing else next(iter(orders))
        table.questions.append(Question(_which_date_order(example), "date_order"))


def _evident_order(table: Drafting, readings: dict[str, dict[str, tuple[float, ...]]]) -> str | None:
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
    for date_place in table.plan.places("date"):
        for month_place in table.plan.places("month"):
            months = table.cells(month_place).map(_month_or_nan, float)
            for order, dates in readings.items():
                cells = table.cells(date_place)
                read = np.array([dates.get(text, (0, 0))[1] for text in cells.texts])[cells.codes]
                if (read == months).mean() > 0.95:
                    return order
    return None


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


def _which_date_order(example: str) -> InputError:
    return InputError(
        "date_order",
        "The dates, such as {example}, do not show whether the day or the month comes first. "
        "Say which (date_order=dmy or date_order=mdy).",
        example=example,
    )
