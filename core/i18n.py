"""The current language: translated text, and numbers and dates written its way."""

import gettext
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import cache
from itertools import groupby
from numbers import Real
from string import Formatter
from typing import Any

from resources import resource_path

LANGUAGES = {"en": "English", "fi": "Suomi", "sv": "Svenska"}
NO_VALUE = "–"
_NO_BREAK_SPACE = "\u00a0"
_BETWEEN_FORMS = "\0"  # as in a compiled catalogue
# A parenthesis in a message that tells the command line's user which option answers it: "(lake=NAME)",
# "(key_width)", or "({hint})" where that is worked out. An equation has spaces round its sign, so it is none.
_OPTION_HINT = re.compile(r" \((?:[^()]*[\w}]=[^()]*|[a-z]+(?:_[a-z0-9]+)+|\{hint\}[^()]*)\)")

_program_language = "en"
_shows_option_hints = True
_override: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    return _override.get() or _program_language


def set_language(code: str) -> None:
    global _program_language
    _program_language = code


def set_option_hints(*, shown: bool) -> None:
    """Whether messages name the command line's options. The window turns this off."""
    global _shows_option_hints
    _shows_option_hints = shown


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Word a report, on this thread alone: in its own language, and with no hints for the command line."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("vendace", resource_path("locale"), [code], fallback=True)


def N_(text: str) -> str:
    """Mark text that is translated later, when it is shown."""
    return text


def plural(one: str, many: str) -> str:
    """Mark a message's template that has two forms. The value of its first placeholder chooses one."""
    return one + _BETWEEN_FORMS + many


def _(template: str, /, **values: object) -> str:
    """Translate `template` and fill its {placeholders} in the manner of the language."""
    text = _translated(template, values)
    return _FORMATTER.format(text, **values) if values else text


def message_text(template: str, /, **values: object) -> str:
    """Like `_`, less the option hints in the window and in reports. The values are never touched."""
    text = _translated(template, values)
    if not _shows_option_hints or _override.get():
        text = _OPTION_HINT.sub("", text)
    return _FORMATTER.format(text, **values) if values else text


def _translated(template: str, values: Mapping[str, Any]) -> str:
    one, _mark, many = template.partition(_BETWEEN_FORMS)
    if not many:
        return _catalogue(language()).gettext(template) if template else ""
    counted = next(name for _text, name, _spec, _conversion in _FORMATTER.parse(many) if name)
    return _catalogue(language()).ngettext(one, many, round(values[counted]))


def ngettext(one: str, many: str, count: int, /, **values: object) -> str:
    """Like `_`, choosing the form by `count`, which also fills {count}."""
    return _FORMATTER.format(_catalogue(language()).ngettext(one, many, count), count=count, **values)


def format_value(value: object, spec: str = "") -> str:
    """Write a value for a reader, by a Python format spec such as `.2f`, `.0%` or `,.0f`.

    Thousands are grouped only on request, so a year stays a year. The spec `p` writes a p-value.
    """
    if value is None:
        return NO_VALUE
    if isinstance(value, tuple | list):
        is_decimal = language() != "en" and any(isinstance(item, float) and item % 1 for item in value)
        return ("; " if is_decimal else ", ").join(format_value(item, spec) for item in value)
    if isinstance(value, date):
        return f"{value.day}.{value.month}.{value.year}" if language() == "fi" else f"{value:%Y-%m-%d}"
    if isinstance(value, Real):
        return _format_number(float(value), spec)
    return str(value)


def format_years(years: Iterable[int]) -> str:
    """Write years in order, with a stretch of three or more as its ends: "2006–2009, 2011, 2012"."""
    stretches = (
        [year for _place, year in stretch]
        for _gap, stretch in groupby(enumerate(sorted(years)), lambda each: each[1] - each[0])
    )
    return ", ".join(f"{each[0]}–{each[-1]}" if len(each) > 2 else format_value(each) for each in stretches)


def _format_number(number: float, spec: str) -> str:
    if not math.isfinite(number):
        return NO_VALUE if math.isnan(number) else ("∞" if number > 0 else "−∞")
    if spec == "p":
        return (
            f"<{_NO_BREAK_SPACE}{_format_number(0.001, '')}"
            if number < 0.001
            else _format_number(number, ".3f")
        )
    if spec in ("", ",", "d", ",d"):
        spec = spec.rstrip("d") + (".0f" if number.is_integer() and abs(number) < 1e15 else ".6g")
    text = format(number, spec)
    if spec.endswith("g") and "e+" in text and abs(number) < 1e12:
        text = format(float(text.replace(",", "")), ",.0f")
    if text.startswith("-") and not any(digit in text for digit in "123456789"):
        text = text[1:]
    if language() != "en":
        text = text.replace(",", _NO_BREAK_SPACE).replace(".", ",")
    return text.replace("-", "−").replace("%", _NO_BREAK_SPACE + "%")


def parse_number(text: str) -> float:
    """Read a typed number, with a decimal comma or point. Raises ValueError."""
    number = float("".join(text.split()).replace(",", ".").replace("−", "-"))
    if not math.isfinite(number):
        raise ValueError(text)
    return number


class _LocalFormatter(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        return format_value(value, format_spec)


_FORMATTER = _LocalFormatter()
