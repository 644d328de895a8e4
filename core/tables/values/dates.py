"""Dates, years and months. A part that a cell does not give is NaN."""

import math
import re
from datetime import date, timedelta
from functools import lru_cache

from core.tables.values.numbers import is_missing, is_number, read_number, unwrapped
from core.tables.values.vocabulary import fold, key, numbered

DateParts = tuple[float, float, float]  # year, month, day
NAN = math.nan
LAST_MONTH_UNDER_ICE = 4

_TIME = re.compile(
    r"(?:t|,? (?:klo |kl\.? )?)\d{1,2}[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)? ?(?:[ap]m|z|utc|[+-][\d:]+)?$"
)
_WEEKDAY = re.compile(r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|ma|ti|ke|to|pe|la|su)\.?,? ")
_FIRST_DAY = re.compile(r"^\d\d?\.(\d\d?\.)? ?[-–] ?(?=\d\d?\.\d\d?\.)")  # nets set 14.-15.10.2021
_THREE = re.compile(r"(\d{1,4}) ?([./ -]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?", re.ASCII)
_TWO = re.compile(r"(\d{1,4})([./-])(\d{1,4})(\.?)", re.ASCII)
_SPLIT_YEAR = re.compile(r"(\d{4}) ?[/–-] ?(\d\d|\d{4})", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30)
_SERIAL_ZERO_1904 = date(1904, 1, 1)
_REMEMBERED = 8192  # several steps of an import read the same dates
_SERIALS = (10_000, 80_000)  # 1927 to 2119


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 50 else 1900)


def is_winter(text: str) -> bool:
    """Such as 2021/22."""
    years = _SPLIT_YEAR.fullmatch(text)
    return years is not None and (int(years[1]) + 1) % 100 == int(years[2]) % 100


def read_year(text: str) -> float:
    if is_winter(text):
        return int(text[:4])
    try:
        year = read_number(text, "," if "," in text else ".")
    except ValueError:
        if math.isnan(year := read_date(text)[0]):
            raise
    if math.isnan(year):
        return NAN
    if year % 1 or not 0 <= year < 10_000:
        raise ValueError(text)
    return full_year(int(year))


def read_month(text: str) -> float:
    return _month_named(text) or _whole(text, 12)


def read_day(text: str) -> float:
    return _whole(text, 31)


def _whole(text: str, highest: int) -> float:
    number = read_number(text)
    if not math.isnan(number) and number not in range(1, highest + 1):
        raise ValueError(text)
    return number


def _month_named(text: str) -> int | None:
    months = numbered("dates", "months")
    return months.get(key(text)) or months.get(key(text).removesuffix("ta"))


@lru_cache(maxsize=_REMEMBERED)
def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _FIRST_DAY.sub("", _TIME.sub("", " ".join(fold(unwrapped(text)).split()))))


def possible_orders(text: str) -> tuple[str, ...]:
    """The orders worth trying, the customary one first. Empty when the text has only one reading."""
    parts = _THREE.fullmatch(_bare(text))
    if parts and len(parts[1]) <= 2:
        return ("dmy", "mdy", "ymd") if parts[2] == "-" and len(parts[4]) <= 2 else ("dmy", "mdy")
    parts = _TWO.fullmatch(_bare(text))
    return ("dmy", "mdy") if parts and max(len(parts[1]), len(parts[3])) <= 2 else ()


@lru_cache(maxsize=_REMEMBERED)
def read_date(text: str, order: str = "dmy", *, from_1904: bool = False) -> DateParts:
    """`order` applies where the text itself leaves it open. Raises ValueError."""
    if is_missing(text):
        return NAN, NAN, NAN
    year, month, day = _parts(_bare(text), order, _SERIAL_ZERO_1904 if from_1904 else _SERIAL_ZERO)
    date(2000 if year is None else year, 1 if month is None else month, 1 if day is None else day)
    return NAN if year is None else year, month or NAN, day or NAN


def _parts(text: str, order: str, serial_zero: date) -> tuple[int | None, int | None, int | None]:
    if parts := _THREE.fullmatch(text):
        order = "ymd" if len(parts[1]) > 2 else "dmy" if order == "ymd" and len(parts[4]) > 2 else order
        named = dict(zip(order, map(int, parts.group(1, 3, 4)), strict=True))
        return full_year(named["y"]), named["m"], named["d"]
    if is_serial(text):
        day = serial_zero + timedelta(int(text[:5]))
        return day.year, day.month, day.day
    if re.fullmatch(r"(19|20)?\d{6}", text, re.ASCII):
        return full_year(int(text[:-4])), int(text[-4:-2]), int(text[-2:])
    if re.fullmatch(r"\d{4}", text, re.ASCII):
        return int(text), None, None
    if parts := _TWO.fullmatch(text):
        first, second = int(parts[1]), int(parts[3])
        if max(first, second) > 999:
            return max(first, second), min(first, second), None
        return (None, first, second) if order == "mdy" else (None, second, first)
    return _parts_with_name(text)


def _parts_with_name(text: str) -> tuple[int | None, int | None, int | None]:
    names = re.findall(r"[a-z]{3,}", text)
    numbers = [int(digits) for digits in re.findall(r"[0-9]{1,5}", text)]
    month = _month_named(names[0]) if len(names) == 1 else None
    if month is None or len(numbers) > 2:
        raise ValueError(text)
    if len(numbers) == 2:
        day, year = sorted(numbers) if numbers[0] > 31 else numbers
        return full_year(year), month, day
    if not numbers:
        return None, month, None
    if numbers[0] > 31:
        return full_year(numbers[0]), month, None
    if text[0].isdigit():
        return None, month, numbers[0]
    raise ValueError(text)  # Oct-21 is a day or a year


def is_serial(text: str) -> bool:
    """Whether this could be a spreadsheet's number for a date."""
    return (
        bool(re.fullmatch(r"\d{5}([.,]\d+)?", text, re.ASCII)) and _SERIALS[0] <= int(text[:5]) <= _SERIALS[1]
    )


def year_or_zero(text: str) -> int:
    """The year of a date, where it is written in full."""
    year = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", text)
    return int(year[0]) if year else 0


def is_date(text: str) -> bool:
    """Whether this is a whole date, and could not be a plain number."""
    for order in possible_orders(text) or ("dmy",):
        try:
            return not math.isnan(sum(read_date(text, order))) and not text.replace(".", "", 1).isdigit()
        except ValueError:
            continue
    return False


def number_behind_date(text: str) -> str | None:
    """The number that a spreadsheet took for a date: 12.7 typed with a point becomes 12 July."""
    if len(text) < 5 or is_number(text) or not re.search(r"\d[./-]\d+[./-]\d|\d[ .-]{1,2}[^\W\d]{3}", text):
        return None
    try:
        _year, month, day = read_date(text)
    except ValueError:
        return None
    return None if math.isnan(month + day) else f"{day:.0f}.{month:.0f}"
