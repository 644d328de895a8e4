"""The words after the command, sorted into files, `name=value` settings and flags."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.messages import InputError

_SETTING = re.compile(r"([A-Za-z][\w.-]*)=(.*)", re.DOTALL)
_FLAGS = ("--help", "-h", "--version")


@dataclass(frozen=True)
class Arguments:
    words: list[str]
    settings: dict[str, str]
    flags: set[str]

    @classmethod
    def parse(cls, given: Sequence[str]) -> "Arguments":
        arguments = cls([], {}, set())
        for word in given:
            setting = _SETTING.fullmatch(word)
            if word in _FLAGS:
                arguments.flags.add(word)
            elif os.path.isfile(word) or not (setting or word.startswith("--")):  # noqa: PTH113 (never raises)
                arguments.words.append(word)
            elif not setting:
                raise unknown_option(word)
            elif arguments.settings.setdefault(setting[1], setting[2]) != setting[2]:
                raise InputError("repeated_option", "The option {name} is given twice.", name=setting[1])
        return arguments

    def output(self, suffixes: Collection[str]) -> Path:
        """The first word: a file to write."""
        if not self.words or Path(self.words[0]).suffix.lower() not in suffixes:
            raise InputError(
                "no_output",
                "Name the file to write first. It must end in: {suffixes}.",
                suffixes=tuple(suffixes),
            )
        return Path(self.words[0])

    def allow_only(self, *names: str) -> None:
        for name in self.settings:
            if name not in names:
                raise unknown_option(name)


def unknown_option(name: str, known: Collection[str] = ()) -> InputError:
    from difflib import get_close_matches

    if close := get_close_matches(name.lstrip("-"), known, 1, 0.75):
        return InputError(
            "unknown_option",
            "There is no option “{name}” here. Did you mean {close}?",
            name=name,
            close=close[0],
        )
    return InputError("unknown_option", "There is no option “{name}” here. See vendace --help.", name=name)
