import json
import os
import subprocess
import sys

import pytest

from core.analyses import ANALYSES
from core.project_file import load_project
from vendace_gui.cli import main

COUNTS = """lake,age,count
Simulated A,1,160
Simulated A,2,80
Simulated A,3,40
Simulated B,1,90
Simulated B,2,9
"""


@pytest.fixture
def counts(tmp_path):
    (tmp_path / "ikä=1 åäö.csv").write_text(COUNTS, encoding="utf-8")
    return str(tmp_path / "ikä=1 åäö.csv")


@pytest.fixture
def program(pytestconfig, tmp_path):
    def start(*words, python=()):
        bare = {
            name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")
        }
        command = [sys.executable, *python, pytestconfig.rootpath / "main.py", *words]
        return subprocess.run(
            command, cwd=tmp_path, env=bare, capture_output=True, encoding="utf-8", check=False
        )

    return start


def test_real_data_give_the_reference_figures(run, shared):
    trout = run("mortality", shared / "data/BrookTroutTH.csv", "ages=2-6")
    assert [trout[name]["z"] for name in ("regression", "chapman_robson")] == pytest.approx(
        [0.6600, 0.7018], abs=5e-5
    )
    whitefish = run(
        "sex-mortality", shared / "data/PygmyWFBC.csv", "column.age=oto_age", "ages=2-7", "unit=none"
    )
    assert whitefish["logistic"]["d"] == pytest.approx(0.5429, abs=5e-5)
    puulavesi = run("cycles", shared / "data/VendaceLP.csv")["series"]
    assert {each["name"] for each in puulavesi} >= {"recruits", "stock"}


def test_the_simulator_needs_no_file_and_takes_the_models_constants_by_name(run):
    criteria = run("harvest", "a=30", "b=1", "threshold=20", "model=cushing", "sigma=0")["criteria"]
    assert criteria["revenue"] == pytest.approx(149.7394, rel=1e-5)


@pytest.mark.parametrize("analysis", ["import", *ANALYSES])
def test_every_analysis_has_help_and_strict_json_with_caveats(run, capsys, analysis):
    assert main(["run", analysis, "--help"]) == 0
    assert "lake=NAME" in capsys.readouterr().out
    quickly = ["runs=10", "levels=4"] if analysis == "strategies" else []
    caveats = run(analysis, "example=district", *quickly)["caveats"]
    assert all(set(each) == {"code", "text"} for each in caveats)
    assert "simulated" in [each["code"] for each in caveats]


def test_a_saved_project_is_a_file_like_any_other(run, counts, tmp_path):
    direct = run("mortality", counts, "lake=simulated a", "ages=2-3")
    assert main(["save", str(tmp_path / "a.vendace"), counts, "lake=simulated a", "ages=2-3"]) == 0
    assert run("mortality", tmp_path / "a.vendace") == direct
    assert run("mortality", tmp_path / "a.vendace", "ages=1-3")["ages_used"] == [1, 2, 3]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("harvest runs=2 ages=2-6", ["ages"]),
        ("harvest runs=2 seed=3 FILE sex=female", ["sex", "data files"]),
        ("mortality FILE harvest.b=1 mortality.ages=1-3 seed=3", ["harvest.b"]),
        ("import FILE seed=3 sex=male", ["seed", "sex"]),
        ("status FILE lake=SimulatedA", ["lake"]),
        ("mortality FILE lake=SimulatedA", []),
    ],
)
def test_whatever_has_no_effect_is_named(run, counts, words, named):
    caveats = run(*(counts if word == "FILE" else word for word in words.split()))["caveats"]
    texts = [each["text"] for each in caveats if each["code"].endswith("_without_effect")]
    assert all(name in text for name, text in zip(named, texts, strict=True))


@pytest.mark.parametrize(
    ("setting", "reached"),
    [
        ("ages=2-3", "mortality sex-mortality change-in-ratio standing-ratio seasonal-ratio"),
        ("b=1", "watch harvest"),
        ("threshold=40", "watch harvest"),
        ("d=2.5", "spawner-ratio"),
        ("runs=1000", "harvest strategies"),
        ("sigma=0.3", "model"),
        ("lag=2", "recruitment"),
        ("max_risk=0.1", "strategies advice"),
        ("start_female=0.4", "sex-mortality"),
        ("sample_size=77", "bias-study"),
        ("growth.ages=2-3", "growth"),
    ],
)
def test_a_saved_name_reaches_only_the_sets_where_it_means_the_same(counts, tmp_path, setting, reached):
    assert main(["save", str(tmp_path / "a.vendace"), counts, setting]) == 0
    assert set(load_project(tmp_path / "a.vendace").choices) == set(reached.split())


@pytest.mark.parametrize("order", [1, -1])
def test_a_full_name_wins_over_a_bare_one(run, counts, order):
    assert run("mortality", counts, *["mortality.ages=2-3", "ages=1-3"][::order])["ages_used"] == [2, 3]


def test_the_help_of_report_lists_its_options(capsys):
    assert main(["report", "--help"]) == 0
    assert "with_details=false" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("run", "Name an analysis"),
        ("run mortalty", "no analysis “mortalty”"),
        ("run mortality FILE agse=1-3", "Did you mean ages"),
        ("run mortality FILE runs=3", "no option “runs”"),
        ("run mortality FILE --fast", "no option “--fast”"),
        ("run mortality FILE ages=1-2 ages=1-3", "given twice"),
        ("run mortality FILE lake=Saimaa", "Simulated A, Simulated B"),
        ("run mortality missing.csv", "missing.csv"),
        ("run mortality FILE language=de", "en, fi, sv"),
        ("run harvest runs=0", "from 1 to 50000"),
        ("run harvest seed=-1", "from 0 to"),
        ("run harvest sheet=2020", "none is given"),
        ("run advice FILE area_km2=4", "lake=NAME"),
        ("run import", "Name a data file"),
        ("save FILE FILE", ".vendace"),
        ("report out.doc FILE", ".pdf, .xlsx"),
        ("report out.pdf FILE b=1", "full name: lake-fit.b"),
        ("report out.pdf FILE levels=5", "no option “levels”"),
        ("run advice lake=Puula", "Name a data file"),
        ("selftest size=big", "800x500"),
        ("rnu", "neither a file nor a command"),
    ],
)
def test_bad_input_gets_one_plain_message_and_status_2(capsys, counts, words, cause):
    assert main([counts if word == "FILE" else word for word in words.split()]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)


@pytest.mark.parametrize("words", [("run", "mortality"), ("save", "out.vendace")])
def test_run_and_save_load_no_qt(program, counts, words):
    finished = program(*words, counts, python=["-X", "importtime"])
    assert finished.returncode == 0
    assert "pandas" in finished.stderr
    assert "PySide6" not in finished.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_with_no_display_the_example_is_reported_and_the_place_named(program, tmp_path):
    finished = program()
    assert finished.returncode == 0
    assert "no display" in finished.stderr
    assert str(tmp_path / "vendace-results") in finished.stderr
    assert {"report.pdf", "report.xlsx", "mortality.png"} <= {
        path.name for path in (tmp_path / "vendace-results").iterdir()
    }


def test_the_selftest_passes_and_leaves_the_users_settings_alone(program, tmp_path):
    finished = program("selftest", "shots", "language=fi", "size=1093x614")
    assert finished.returncode == 0, finished.stderr
    assert {"first_window_s", "longest_stall_ms", "peak_memory_mb"} <= set(json.loads(finished.stdout))
    assert {"data", "mortality", "growth", "cycles", "harvest", "lakes"} <= {
        path.stem for path in (tmp_path / "shots").iterdir()
    }
    assert not os.listdir(os.environ["VENDACE_HOME"])  # noqa: PTH208
