import pickle
from datetime import date

import pytest

from core.i18n import format_value, format_years, parse_number, plural, speaking
from core.messages import note


@pytest.mark.parametrize(
    ("value", "spec", "english", "finnish"),
    [
        (1990, "", "1990", "1990"),
        (12345.67, ",.1f", "12,345.7", "12\u00a0345,7"),
        (-0.001, ".2f", "0.00", "0,00"),
        (-0.5, ".0%", "−50\u00a0%", "−50\u00a0%"),
        (0.0004, "p", "<\u00a00.001", "<\u00a00,001"),
        (float("nan"), ".2f", "–", "–"),
        ((0.5, 1.0), "", "0.5, 1", "0,5; 1"),
        (date(2021, 10, 4), "", "2021-10-04", "4.10.2021"),
    ],
)
def test_values_are_written_in_the_manner_of_the_language(value, spec, english, finnish):
    with speaking("fi"):
        assert format_value(value, spec) == finnish
    assert format_value(value, spec) == english


def test_what_is_written_in_swedish_reads_back():
    with speaking("sv"):
        assert parse_number(format_value(-12345.5, ",.1f")) == -12345.5


@pytest.mark.parametrize(
    ("count", "expected"), [(1, "1 järvi"), (1.0, "1 järvi"), (0, "0 järveä"), (7, "7 järveä")]
)
def test_a_message_takes_the_form_that_its_number_needs(count, expected):
    message = note("lakes", plural("{count} lake", "{count} lakes"), count=count)
    assert pickle.loads(pickle.dumps(message)) == message
    with speaking("fi"):
        assert message.text == expected


def test_a_stretch_of_years_is_written_as_its_ends():
    assert format_years([2012, 2006, 2007, 2008, 2011, 2020]) == "2006–2008, 2011, 2012, 2020"
