import json
from dataclasses import dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.messages import InputError
from core.options import Options, Span, option


@dataclass(frozen=True, kw_only=True)
class Sample(Options):
    runs: int = option(5, "Runs", low=1, high=10)
    share: float | None = option(None, "Share", low=0, high=1)
    ages: Span = option(Span(1, 3), "Ages", low=0, high=30)
    levels: tuple[float, ...] = option((1.0,), "Levels", low=0, high=9)
    delayed: bool = option(False, "Delayed")


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("share", "0,25", 0.25),
        ("share", "auto", None),
        ("ages", "2–6", (2, 6)),
        ("ages", "4", (4, 4)),
        ("levels", "0,0.5,1", (0, 0.5, 1)),
        ("levels", "0,5; 1", (0.5, 1)),
        ("delayed", "TRUE", True),
    ],
)
def test_typed_values_are_read(name, text, value):
    assert getattr(Sample().with_text({name: text}), name) == value


@pytest.mark.parametrize(
    ("name", "text", "allowed"),
    [
        ("runs", "11", "from 1 to 10"),
        ("runs", "2.5", "whole number"),
        ("share", "nan", "from 0 to 1"),
        ("ages", "6-2", "first-last"),
        ("levels", "", "1 to 24 numbers"),
        ("delayed", "perhaps", "true or false"),
    ],
)
def test_a_refusal_names_the_option_and_what_is_allowed(name, text, allowed):
    with pytest.raises(InputError, match=f"{name}.*{allowed}"):
        Sample().with_text({name: text})


@given(st.sampled_from(list(Sample.declared())), st.text(max_size=12))
def test_any_text_gives_a_value_that_reads_back_or_a_refusal(name, text):
    declared = Sample.declared()[name]
    try:
        value = declared.parse(text)
    except InputError:
        return
    assert declared.parse(declared.typed(value)) == pytest.approx(value)


@pytest.mark.parametrize("name", [*ANALYSES, *SHARED_OPTIONS])
def test_every_set_of_defaults_survives_json_and_the_command_line(name):
    defaults = options_type(name)()
    assert type(defaults).from_json(json.loads(json.dumps(defaults.to_json()))) == defaults
    typed = {key: each.typed(each.default) for key, each in defaults.declared().items()}
    assert defaults.with_text(typed) == defaults
