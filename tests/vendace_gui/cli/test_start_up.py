import ctypes
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

from vendace_gui.cli import main


@pytest.fixture
def python(pytestconfig):
    def run(*words, **environment):
        bare = {name: value for name, value in os.environ.items() if not name.startswith("QT_")}
        return subprocess.check_output(
            [sys.executable, *words], cwd=pytestconfig.rootpath, env=bare | environment, text=True
        )

    return run


@pytest.fixture
def boxes(monkeypatch):
    """Make this a windowed program on Windows, and give the texts of its message boxes."""
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda _owner, text, _title, _style: shown.append(text))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
    windowed = SimpleNamespace(platform="win32", __stderr__=None, stdout=None, stderr=None)
    monkeypatch.setattr("vendace_gui.cli.console.sys", windowed)
    yield shown
    windowed.stdout.close()
    windowed.stderr.close()


def test_a_windowed_program_that_cannot_load_qt_says_so_and_names_the_log(boxes, monkeypatch):
    monkeypatch.setitem(sys.modules, "vendace_gui.cli.window", SimpleNamespace(open_window=_fail_to_load))
    assert main([]) == 1
    (text,) = boxes
    assert "ImportError" in text
    assert "errors.log" in text


def _fail_to_load(_arguments):
    raise ImportError("DLL load failed while importing QtCore")


def test_a_windowed_program_names_a_file_that_is_gone(boxes, tmp_path):
    assert main([str(tmp_path / "gone.vendace")]) == 2
    assert ["gone.vendace" in text for text in boxes] == [True]


def test_a_command_waits_for_no_box(boxes):
    assert main(["run", "no-such-analysis"]) == 2
    assert boxes == []


def test_pythons_own_expat_is_loaded_before_qt(python):
    script = "import sys, vendace_gui.shell.application; print(*sys.modules)"
    loaded = python("-c", script).split()
    assert loaded.index("pyexpat") < loaded.index("PySide6")


def test_threads_on_windows_wait_a_whole_millisecond(python):
    script = (
        "import sys; from vendace_gui.shell.application import start_application\n"
        "sys.platform = 'win32'; start_application(); print(sys.getswitchinterval())"
    )
    assert float(python("-c", script, QT_QPA_PLATFORM="offscreen")) == pytest.approx(0.001, abs=1e-7)


@pytest.fixture
def fish(tmp_path):
    rows = "lake,age,count\nSimulated,1,160\nSimulated,2,80\nSimulated,3,40\n"
    (tmp_path / "fish.csv").write_text(rows, encoding="utf-8")
    return tmp_path / "fish.csv"


@pytest.mark.parametrize("environment", [{}, {"QT_QPA_PLATFORM": "offscreen"}], ids=["usual", "offscreen"])
def test_a_pdf_from_the_command_line_has_text(python, fish, tmp_path, environment):
    python("main.py", "report", tmp_path / "out.pdf", fish, **environment)
    assert "Simulated" in "".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)


@pytest.mark.skipif(sys.platform == "darwin", reason="its fonts cannot be hidden")
def test_with_no_fonts_a_pdf_is_refused_and_not_left_blank(python, fish, tmp_path, capfd):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    no_fonts = {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "QT_QPA_FONTDIR": str(tmp_path)}
    with pytest.raises(subprocess.CalledProcessError):
        python("main.py", "report", tmp_path / "out.pdf", fish, QT_QPA_PLATFORM="offscreen", **no_fonts)
    assert "No fonts were found" in capfd.readouterr().err
    assert not (tmp_path / "out.pdf").exists()
