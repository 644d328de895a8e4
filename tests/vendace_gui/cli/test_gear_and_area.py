import pytest

from core.project_file import load_project
from vendace_gui.cli import main

SAMPLES = """year,gear,age,weight,count
2020,seine,1,10,160
2020,seine,2,20,80
2020,seine,3,30,40
2020,net,1,10,10
2020,net,2,20,30
2020,net,3,30,25
"""
LOGBOOK = """date,gear,effort,catch
2020-08-01,trawl,2,100
2020-08-02,seine,1,30
2020-08-03,seine,1,50
2021-08-03,seine,1,20
"""


@pytest.fixture
def files(tmp_path):
    (tmp_path / "samples.csv").write_text(SAMPLES)
    (tmp_path / "logbook.csv").write_text(LOGBOOK)
    return [str(tmp_path / "samples.csv"), str(tmp_path / "logbook.csv")]


def test_a_gear_gives_what_its_rows_give_alone(run, files, tmp_path):
    (tmp_path / "seine.csv").write_text("\n".join(SAMPLES.splitlines()[:4]))
    alone = run("mortality", tmp_path / "seine.csv")["chapman_robson"]
    assert run("mortality", *files, "gear=Seine")["chapman_robson"] == alone
    assert run("mortality", *files)["chapman_robson"] != alone


@pytest.mark.parametrize("option", ["gear", "indices.gear"])
def test_the_logbooks_gear_is_split_by_samples_of_another_gear(run, files, option):
    (lake,) = run("indices", *files, f"{option}=trawl")["lakes"]
    assert (lake["gear"], lake["years"][0]["stock"]) == ("trawl", 50)


@pytest.mark.parametrize(
    ("gear", "selected", "choices"), [("seine", "seine", {}), ("trawl", None, {"indices": {"gear": "trawl"}})]
)
def test_a_saved_gear_selects_unless_only_the_logbook_has_it(files, tmp_path, gear, selected, choices):
    assert main(["save", str(tmp_path / "a.vendace"), *files, f"gear={gear}"]) == 0
    project = load_project(tmp_path / "a.vendace")
    assert (project.selection.gear, project.choices) == (selected, choices)


def test_an_unknown_gear_is_refused_with_the_known_ones(refusal, files):
    assert "net, seine, trawl" in refusal("run", "mortality", *files, "gear=fyke")


@pytest.mark.parametrize("option", ["area_ha", "lake-fit.area_ha"])
def test_hectares_become_square_kilometres(files, tmp_path, option):
    assert main(["save", str(tmp_path / "a.vendace"), *files, f"{option}=3150"]) == 0
    assert load_project(tmp_path / "a.vendace").options("lake-fit").area_km2 == 31.5


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("advice area_ha=300 area_km2=3", "area once"),
        ("advice area_ha=0", "option area_ha"),
        ("mortality area_ha=300", "no option “area_ha”"),
    ],
)
def test_a_bad_area_is_refused_by_the_name_that_was_typed(refusal, files, words, cause):
    assert cause in refusal("run", *words.split(), *files)


def test_the_help_offers_hectares(capsys):
    assert main(["run", "advice", "--help"]) == 0
    assert "area_ha=  " in capsys.readouterr().out
