import pytest

from core.messages import InputError
from vendace_gui.lessons.lesson_file import read_lesson
from vendace_gui.lessons.marking import Mark, mark

STEP = '[[step]]\npage = "cycles"\ntext.en = "x"\n'


@pytest.mark.parametrize(
    ("keys", "typed", "expected"),
    [
        ('answer = "{truth/z:.2f}"', "0,68", Mark.RIGHT),
        ('answer = "{truth/z:.2f}"', "0.67", Mark.RIGHT),
        ('answer = "{truth/z:.2f}"', "0.69", Mark.WRONG),
        ('answer = "{truth/z:.2f}"\nwithin = 0.05', "0.7", Mark.RIGHT),
        ('answer = "{truth/z:.0%}"', "68 %", Mark.RIGHT),
        ('answer = "{truth/z:.0%}"', "0.68", Mark.WRONG),
        ('answer = "{truth/year}"', "2022", Mark.RIGHT),
        ('answer = "{truth/year}"', "2023", Mark.WRONG),
        ('answer = "{truth/year:,.2g}"', "2 100", Mark.RIGHT),
        ('answer = "{truth/year:,.3g}"', "2 100", Mark.WRONG),
        ('answer = "{truth/z}"', "nan", Mark.NO_NUMBER),
        ('answer = "{truth/z}"', "", Mark.NO_NUMBER),
        ('answer = "{truth/year}"\ngoal = ["{truth/z} > 1"]', "2022", Mark.UNDONE),
        ('[[step.choice]]\ntext.en = "a"\nwhen = true', "", Mark.NO_CHOICE),
    ],
)
def test_replies(write_lesson, keys, typed, expected):
    (step,) = read_lesson(write_lesson(STEP + keys)).steps
    assert mark(step, {"truth/z": 0.676, "truth/year": 2022}, typed, None) is expected


@pytest.mark.parametrize("values", [{}, {"truth/z": None}, {"truth/z": "text"}])
def test_a_missing_number_is_not_blamed_on_the_learner(write_lesson, values):
    (step,) = read_lesson(write_lesson(STEP + 'answer = "{truth/z}"')).steps
    with pytest.raises(InputError, match="no value for “truth/z”"):
        mark(step, values, "1", None)
