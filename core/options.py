"""Options declared once: the same fields give the checks, the command line, the form and the saved file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from numbers import Real
from types import NoneType, UnionType
from typing import Any, Generic, NamedTuple, Self, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from core.i18n import N_, format_value, parse_number
from core.messages import InputError, Message, phrase

T = TypeVar("T")

MAX_SEED = 2**31 - 1
_MAX_LIST_LENGTH = 24
_TRUTH = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
_SPAN = re.compile(r"\s*(\d+)\s*(?:[-–:]\s*(\d+)\s*)?")


class Span(NamedTuple):
    """Whole numbers from `first` to `last`, both included."""

    first: int
    last: int

    def __str__(self) -> str:
        return f"{self.first}-{self.last}"


@dataclass(frozen=True, kw_only=True)
class OptionSpec:
    """How an option is checked and shown. Texts are marked with `N_`."""

    label: str
    unit: str = ""
    help: str = ""  # the tooltip: symbol, equation, source
    low: float | None = None
    high: float | None = None
    choices: Mapping[str, str] | None = None  # saved name -> label
    group: str = ""  # heading in the form
    advanced: bool = False  # its group starts folded
    slider: tuple[float, float] | None = None  # the stretch a slider covers; typing reaches the whole range
    percent: bool = False  # a fraction that the form shows as a percentage
    shown_in: tuple[str, float] | None = None  # the form's own unit, and how many of it make one `unit`
    unset: str = N_("automatic")  # what None means
    hidden: bool = False  # set by the program or the command line, not in the form
    per_lake: bool = False  # the project keeps a value for each lake
    kept_in: str = ""  # for a per-lake option: another set with the same option, which keeps the one value
    instant: bool = False  # only changes how a result is read, so the result's `options` are just replaced


def option(default: Any, label: str, **spec: Any) -> Any:
    """Declare a field of an `Options` class. The keywords are those of `OptionSpec`."""
    return field(default=default, metadata={"spec": OptionSpec(label=label, **spec)})


def seed_option() -> Any:
    """The field `seed`, which the project fills with its one seed."""
    return option(1, N_("Random seed"), low=0, high=MAX_SEED, hidden=True)


def linked(name: str, kind: "type[Options]") -> Any:
    """A field that holds another set of options, named as in `core.analyses`. The project fills it."""
    return field(default_factory=kind, metadata={"link": name})


@dataclass(frozen=True)
class ByLake(Generic[T]):
    """A set of options as each lake has it."""

    usual: T
    own: tuple[tuple[str, T], ...] = ()

    def of(self, lake: str) -> T:
        return next((options for name, options in self.own if name == lake), self.usual)


def linked_by_lake(name: str, kind: "type[Options]") -> Any:
    """As `linked`, for an analysis of all the lakes: the field holds a `ByLake`."""
    return field(default_factory=lambda: ByLake(kind()), metadata={"link": name, "by_lake": True})


@dataclass(frozen=True)
class OptionField:
    name: str
    kind: type  # bool, int, float, str, Span, or tuple for a list of floats
    optional: bool
    default: Any
    spec: OptionSpec

    def parse(self, text: str) -> Any:
        """Read the value as typed after `name=`."""
        words_for_unset = ("",) if self.kind is str else ("", "auto", "none")
        if self.optional and text.strip().lower() in words_for_unset:
            return None
        try:
            return self.checked(self._read(text))
        except (ValueError, KeyError):
            raise self._refusal(text) from None

    def typed(self, value: Any) -> str:
        """The text that `parse` reads back as this value."""
        if value is None:
            return ""
        if self.kind is tuple:
            return ",".join(f"{number:.12g}" for number in value)
        return (
            f"{value:.12g}" if self.kind is float else str(value).lower() if self.kind is bool else str(value)
        )

    def checked(self, value: Any) -> Any:
        """The value in its declared type, or an error that states what is allowed."""
        if value is None and self.optional:
            return None
        try:
            return self._convert(value)
        except (ValueError, TypeError, OverflowError):
            raise self._refusal(value) from None

    @property
    def allowed(self) -> Message:
        if self.spec.choices:
            return phrase("one of {choices}", choices=tuple(self.spec.choices))
        limits = {"low": self.spec.low, "high": self.spec.high}
        return {
            bool: phrase("true or false"),
            str: phrase("text"),
            int: phrase("a whole number from {low} to {high}", **limits),
            float: phrase("a number from {low} to {high}", **limits),
            Span: phrase("a range written first-last, within {low} to {high}", **limits),
            tuple: phrase("1 to {most} numbers, each from {low} to {high}", most=_MAX_LIST_LENGTH, **limits),
        }[self.kind]

    def _read(self, text: str) -> Any:
        if self.kind is bool:
            return _TRUTH[text.strip().lower()]
        if self.kind is str:
            return text.strip().lower() if self.spec.choices else text
        if self.kind is Span:
            if not (match := _SPAN.fullmatch(text)):
                raise ValueError(text)
            return Span(int(match[1]), int(match[2] or match[1]))
        if self.kind is tuple:
            # With semicolons between the numbers, commas are decimal commas.
            return [parse_number(part) for part in text.split(";" if ";" in text else ",") if part.strip()]
        return parse_number(text)

    def _convert(self, value: Any) -> Any:
        if self.kind in (bool, str):
            if not isinstance(value, self.kind) or (self.spec.choices and value not in self.spec.choices):
                raise ValueError(value)
            return value
        if self.kind is Span:
            span = Span(*(int(self._number(end, whole=True)) for end in value))
            if span.first > span.last:
                raise ValueError(value)
            return span
        if self.kind is tuple:
            if not 1 <= len(value) <= _MAX_LIST_LENGTH:
                raise ValueError(value)
            return tuple(self._number(item) for item in value)
        return self.kind(self._number(value, whole=self.kind is int))

    def _number(self, value: Any, *, whole: bool = False) -> float:
        if isinstance(value, bool) or not isinstance(value, Real):
            raise TypeError(value)
        number = float(value)
        low, high = cast(float, self.spec.low), cast(float, self.spec.high)
        if not low <= number <= high or (whole and number % 1):
            raise ValueError(value)
        return number

    def _refusal(self, value: Any) -> InputError:
        return InputError(
            "bad_option",
            "The option {name} ({label}) must be {allowed}, not “{value}”.",
            name=self.name,
            label=phrase(self.spec.label),
            allowed=self.allowed,
            value=str(value) if isinstance(value, Span) else format_value(value),
        )


@dataclass(frozen=True, kw_only=True)
class Options:
    """Base of every options class. An instance is always valid.

    Fields are bool, int, float, str, `Span` or tuple[float, ...], each possibly `| None`. Numbers state
    their range. Checks that span several fields go in `check`.
    """

    def __post_init__(self) -> None:
        for name, declared in self.declared().items():
            object.__setattr__(self, name, declared.checked(getattr(self, name)))
        self.check()

    def check(self) -> None:
        """Raise `InputError` if the fields contradict each other."""

    @classmethod
    def declared(cls) -> Mapping[str, OptionField]:
        return _declared_fields(cast(type, cls))

    @classmethod
    def links(cls) -> dict[str, str]:
        """The linked fields, each with the name of the set that fills it."""
        return {item.name: item.metadata["link"] for item in fields(cls) if "link" in item.metadata}

    @classmethod
    def links_by_lake(cls) -> set[str]:
        return {item.name for item in fields(cls) if "by_lake" in item.metadata}

    def without_instant(self) -> Self:
        """The options that decide what is computed."""
        instant = {name: each.default for name, each in self.declared().items() if each.spec.instant}
        return replace(self, **instant) if instant else self

    def with_text(self, settings: Mapping[str, str]) -> Self:
        """A copy changed by `name=value` pairs."""
        self._refuse_unknown(settings)
        return replace(self, **{name: self.declared()[name].parse(text) for name, text in settings.items()})

    def to_json(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in self.declared()}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        cls._refuse_unknown(saved)
        return cls(**saved)

    @classmethod
    def _refuse_unknown(cls, names: Mapping[str, Any]) -> None:
        for name in names:
            if name not in cls.declared():
                raise InputError("unknown_option", "There is no option “{name}” here.", name=name)


@cache
def _declared_fields(cls: type[Options]) -> dict[str, OptionField]:
    hints = get_type_hints(cls)
    declared = {}
    for item in fields(cls):
        if "link" in item.metadata:
            continue
        hint = hints[item.name]
        members = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
        kind = next(get_origin(member) or member for member in members if member is not NoneType)
        spec = item.metadata["spec"]
        if spec.choices:
            kind = str  # also covers fields typed as Literal
        if kind not in (bool, str) and (spec.low is None or spec.high is None):
            raise TypeError(f"{cls.__name__}.{item.name} needs a range")
        declared[item.name] = OptionField(item.name, kind, NoneType in members, item.default, spec)
    return declared
