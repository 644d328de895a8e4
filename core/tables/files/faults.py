"""Why a file, or one sheet of it, cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from core.messages import InputError


class Damage(Exception):
    """The bytes break the rules of their format. Any other exception is the program's own fault."""


class UnreadSheet(NamedTuple):
    """A sheet that cannot be read. The other sheets of its workbook still are."""

    name: str
    error: InputError


@contextmanager
def as_damage(*kinds: type[Exception]) -> Iterator[None]:
    """Put this around a library's call alone, naming the exceptions by which it reports bad bytes."""
    try:
        yield
    except kinds as error:
        raise Damage from error


def damaged(name: str) -> InputError:
    return InputError(
        "damaged_file",
        "{file} is damaged, or is not a workbook. Open it in a spreadsheet program and save it again.",
        file=name,
    )


def has_password(name: str) -> InputError:
    return InputError("password", "{file} is protected by a password. Save a copy without one.", file=name)


def not_a_table(name: str) -> InputError:
    return InputError(
        "not_a_table", "{file} is not a table. Vendace reads CSV, text, xlsx, xls and ods files.", file=name
    )
