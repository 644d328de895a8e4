import pytest

from core.i18n import set_language
from core.messages import InputError
from core.options import Span
from vendace_gui.lessons.values import Condition, fill, look_up

VALUES = {"a/z": 1.234, "a/big": 2, "a/none": None, "a/flag": False, "lake": "Å (sim.)", "ages": Span(0, 6)}


def test_placeholders_are_filled_in_the_manner_of_the_language():
    set_language("fi")
    assert fill("{a/z:.1f} {{x}} {ages} {a/z:.0%} {a/late}", VALUES) == "1,2 {x} 0-6 123\u00a0% …"


def test_a_value_is_never_read_as_a_template():
    assert fill("{lake}", {"lake": "{a/z}", "a/z": 1}) == "{a/z}"


@pytest.mark.parametrize("template", ["{", "a } b", "{}", "{a/z:>999999}", "{a/z:.2x}"])
def test_a_miswritten_placeholder_is_refused(template):
    with pytest.raises(InputError, match="should be written like"):
        fill(template, VALUES)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("{a/z} < 1,3", True),
        ("{a/z} >= {a/big}", False),
        ("{a/big} = 2.0", True),
        ("{a/big} != 2", False),
        ("{lake} = å (SIM.)", True),
        ("{ages} = 0-6", True),
        ("{a/none} =", True),
        ("{a/none} < 1", False),
        ("{a/none} >= 1", False),
        ("{a/flag} = false", True),
        ("{a/flag}", False),
        ("{lake}", True),
    ],
)
def test_conditions(text, holds):
    assert Condition.parse(text).holds(VALUES) is holds


@pytest.mark.parametrize("text", ["1 < 2", "{a/z} == 1", "{a/z} < many", "{a/z} + 1", "{a/z} < {a/z} + 1"])
def test_a_miswritten_condition_is_refused(text):
    with pytest.raises(InputError, match="should be written like"):
        Condition.parse(text)


def test_lists_are_entered_by_position_or_by_a_key():
    result = {"rows": [{"name": "a", "n": 1}, {"name": "b", "n": 2}]}
    found = [look_up(result, ["rows", key, "n"]) for key in ("0", "-1", "name=B", "name=c")]
    assert found == [1, 2, 2, None]
    for keys in (["cols"], ["rows", "2"], ["rows", "n"], ["rows", "nme=a"], ["rows", "0", "n", "real"]):
        with pytest.raises(LookupError):
            look_up(result, keys)
