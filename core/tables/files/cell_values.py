"""A workbook's typed values as text, in one spelling whichever format they came from."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from core.tables.files.decoding import INVISIBLE

_INVISIBLE = dict.fromkeys(map(ord, INVISIBLE))
_NUMBER = r"(\d{1,9}(?:\.\d+)?)"
_ISO_DURATION = re.compile(rf"(-?)P(?:{_NUMBER}D)?T?(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?")


def cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"  # all the digits that a spreadsheet keeps
    if isinstance(cell, str):
        return cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, date):
        return cell.isoformat().replace("T", " ").removesuffix(" 00:00:00")
    if isinstance(cell, time):
        return _hours_and_minutes(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        return _hours_and_minutes(cell.total_seconds())
    return str(cell)


@lru_cache(maxsize=2**14)
def number_text(written: str) -> str:
    try:
        return cell_text(float(written))
    except ValueError:
        return written


@lru_cache(maxsize=2**14)
def date_text(iso: str) -> str:
    try:
        return cell_text(datetime.fromisoformat(iso).replace(tzinfo=None))
    except ValueError:
        return iso


def duration_text(iso: str) -> str:
    """PT36H00M00S becomes 36:00."""
    if not (parts := _ISO_DURATION.fullmatch(iso)):
        return iso
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return parts[1] + _hours_and_minutes(((days * 24 + hours) * 60 + minutes) * 60 + seconds)


def clock_text(moment: date, day_zero: datetime) -> str:
    """A time of 24 hours or more in a clock format arrives as a date just after the calendar's start."""
    elapsed = datetime.fromisoformat(moment.isoformat()) - day_zero
    return cell_text(elapsed if timedelta(0) <= elapsed < timedelta(days=59) else moment)


def _hours_and_minutes(seconds: float) -> str:
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return f"{'-' if seconds < 0 else ''}{hours}:{minutes:02}"
