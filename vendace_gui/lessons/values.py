"""The {placeholders} by which a lesson names live values, and the conditions made of them."""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from core.i18n import format_value, parse_number
from core.messages import InputError
from core.options import Span

Values = Mapping[str, Any]  # by path

_BRACES = re.compile(r"\{\{|\}\}|\{[^{}]*\}|[{}]")
_PLACEHOLDER = re.compile(r"\{([^{}:]+)(?::(,?\.\d[fg%]))?\}")
_CONDITION = re.compile(r"\s*(\{[^{}]*\})\s*(?:(<=|>=|!=|<|>|=)(?![<>=])(.*))?")
_COMPARISONS: Mapping[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


@dataclass(frozen=True)
class Placeholder:
    path: str  # `lake`, `years`, SET.OPTION, or ANALYSIS/KEY/KEY into a result's JSON
    format: str = ""

    @classmethod
    def parse(cls, text: str) -> Self:
        if not (match := _PLACEHOLDER.fullmatch(text.strip())):
            raise miswritten(text, "{mortality/cohorts/z:.2f}")
        return cls(match[1].strip(), match[2] or "")

    def text(self, values: Values) -> str:
        if self.path not in values:
            return "…"
        value = values[self.path]
        return format_value(str(value) if isinstance(value, Span) else value, self.format)


def placeholders(template: str) -> list[Placeholder]:
    return [Placeholder.parse(found) for found in _BRACES.findall(template) if found not in ("{{", "}}")]


def fill(template: str, values: Values) -> str:
    """Not `str.format`, which would let a lesson reach into Python objects."""

    def replace(match: re.Match[str]) -> str:
        return match[0][0] if match[0] in ("{{", "}}") else Placeholder.parse(match[0]).text(values)

    return _BRACES.sub(replace, template)


@dataclass(frozen=True)
class Condition:
    """A live value against another, a word or a limit. Alone, it must be neither empty nor false."""

    left: Placeholder
    sign: str = ""
    right: Placeholder | str = ""

    @classmethod
    def parse(cls, text: str) -> Self:
        if not (match := _CONDITION.fullmatch(text)):
            raise miswritten(text, "{harvest/criteria/risk_mean} <= 0.2")
        sign, right = match[2] or "", (match[3] or "").strip()
        if "{" in right:
            return cls(Placeholder.parse(match[1]), sign, Placeholder.parse(right))
        if sign not in ("", "=", "!=") and _number(right) is None:
            raise miswritten(text, "{harvest/criteria/risk_mean} <= 0.2")
        return cls(Placeholder.parse(match[1]), sign, right)

    @property
    def paths(self) -> list[str]:
        return [side.path for side in (self.left, self.right) if isinstance(side, Placeholder)]

    def holds(self, values: Values) -> bool:
        left = values[self.left.path]
        if not self.sign:
            return bool(left.strip() if isinstance(left, str) else left)
        right = values[self.right.path] if isinstance(self.right, Placeholder) else self.right
        if None not in (numbers := (_number(left), _number(right))):
            return _COMPARISONS[self.sign](*numbers)
        return self.sign in ("=", "!=") and _COMPARISONS[self.sign](_word(left), _word(right))


def look_up(found: Any, keys: list[str]) -> Any:
    """Walk into JSON. A list is entered by position, or by KEY=VALUE. An unknown key raises LookupError."""
    for key in keys:
        if found is None:
            break
        if isinstance(found, dict):
            found = found[key]
        elif isinstance(found, list) and re.fullmatch(r"-?[0-9]{1,9}", key):
            found = found[int(key)]
        elif isinstance(found, list) and "=" in key:
            name, _sign, wanted = key.partition("=")
            rows = (row for row in found if isinstance(row, dict) and _word(row[name]) == _word(wanted))
            found = next(rows, None)
        else:
            raise LookupError(key)
    return found


def miswritten(text: object, example: str) -> InputError:
    return InputError(
        "bad_lesson", "“{text}” should be written like {example}.", text=str(text)[:80], example=example
    )


def _number(value: Any) -> float | None:
    try:
        return parse_number(str(value))
    except ValueError:
        return None


def _word(value: Any) -> str:
    return "" if value is None else str(value).strip().casefold()
