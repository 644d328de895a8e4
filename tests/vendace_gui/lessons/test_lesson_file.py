import re
from pathlib import Path

import pytest

from core.i18n import set_language
from core.messages import InputError
from vendace_gui.lessons.lesson_file import read_lesson, read_library
from vendace_gui.tabs.registry import TABS, tab_type

STEP = '[[step]]\npage = "mortality/total"\ntext.fi = "Teksti"\n'
GUIDE = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text(encoding="utf-8")


def test_one_language_is_enough_and_lines_are_joined(write_lesson):
    lesson = read_lesson(write_lesson(STEP + 'task.sv = """\nen\n  rad\n\nny"""\ntask.en = "line"'))
    set_language("sv")
    assert (lesson.title.worded(), lesson.steps[0].task.worded()) == ("Oma", "en rad\n\nny")
    set_language("fi")
    assert lesson.steps[0].task.worded() == "line"


def test_the_view_stays_in_force_until_the_data_change(write_lesson):
    later = '[[step]]\ntext.fi = "x"\n'
    steps = STEP + 'set = ["lake=A", "years="]\n' + later + 'set = ["lake=B"]\n' + later + 'data = "jarvi"'
    _first, second, third = read_lesson(write_lesson(steps)).steps
    assert (second.data, second.page, second.settings) == ("district", "total", {"lake": "B", "years": ""})
    assert (third.data, third.page, third.settings) == ("jarvi", "total", {})


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("anwser = 1", "“anwser” is not one of: data, add, page"),
        ('add = "district"', 'like add = "samples.xlsx"'),
        ('add = "missing.xlsx"', "“missing.xlsx” is neither a file beside the lesson"),
        ("answer = 1.2", "“answer” should be written like"),
        ('hint = "no language"', 'like hint.en = "…"'),
        ('hint.de = "x"', "“de” is not one of: en, fi, sv"),
        ("hint.en = 3", "“hint.en” should be written like"),
        ('hint.en = "a { b"', "“{” should be written like"),
        ('hint.en = "{lake.__class__}"', "“__class__” is not one of"),
        ('answer = "{mortaliti/z}"', "“mortaliti” is not one of"),
        ('goal = ["{mortality.age} = 1"]', "“age” is not one of: ages"),
        ("goal = [3]", "“3” should be written like"),
        ('set = ["mortality.ages=old"]', "must be a range"),
        ('set = ["mortality.ages"]', "like mortality.ages=1-4"),
        ('data = "../settings.ini"', "neither a file beside the lesson"),
        ("within = nan", "like within = 0.05"),
        ('[[step.choice]]\ntext.en = "a"', "“when” is missing"),
        ("[[step.choice]]\nwhen = true", "“text” is missing"),
        ('choice = ["a"]', "[[step.choice]]"),
        ('answer = "{lake}"\n[[step.choice]]\ntext.en = "a"', "not both"),
        ('page = "cycles/total"', "“total” is not one of: overview"),
        ('page = "cycle"', "“cycle” is not one of: lakes, data"),
        ('page = "data/preview"', "“data” should be written like"),
    ],
)
def test_a_faulty_step_is_named_with_its_cause(write_lesson, keys, cause):
    with pytest.raises(InputError, match=rf"^own\.toml, step 2: .*{re.escape(cause)}"):
        read_lesson(write_lesson(f'{STEP}[[step]]\ntext.en = "x"\n{keys}'))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "“format” is missing"),
        (b"format = 2\nnovelty = 1", "newer version"),
        (b'format = 0\ntitle.en = "x"\n[[step]]', "“0” is not one of: 1"),
        (b'format = 1\ntitle.en = "x"', "“step” is missing"),
        (b"format = 1\ntitle.en = x", "line 2"),
        ('title.fi = "Järvi"'.encode("cp1252"), "UTF-8"),
        (b"#" * 600_000, "too large"),
    ],
    ids=range(7),
)
def test_a_faulty_file_is_listed_and_harms_no_other(write_lesson, content, cause):
    write_lesson(STEP, "bad").write_bytes(content)
    write_lesson(STEP, "good", head='\ufeffformat = 1\ntitle.fi = "Notepad"\n')
    library = read_library()
    assert len(library.lessons) == 8
    assert re.match(rf"bad\.toml: .*{cause}", "".join(fault.text for fault in library.faults))


def test_the_guide_names_every_page_and_each_can_be_asked_for(write_lesson, open_tab):
    for tab in TABS:
        listed = re.findall(r"`([\w-]+)`", re.findall(rf"^\| `{tab}` \|(.*)", GUIDE, re.MULTILINE)[-1])
        assert [page for page in listed if page != "preview"] == list(open_tab(tab_type(tab)).page_names)
        steps = "".join(
            f'[[step]]\ndata = "simulated-messy.csv"\npage = "{tab}/{page}"\ntext.en = "x"\n'
            for page in listed
        )
        assert [step.page for step in read_lesson(write_lesson(steps)).steps] == listed
