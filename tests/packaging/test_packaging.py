import runpy
import shutil
import subprocess
import sys
import zipfile

import pytest

import dev


@pytest.fixture
def package(pytestconfig):
    return runpy.run_path(str(pytestconfig.rootpath / "packaging" / "package.py"))


@pytest.fixture
def bundle(tmp_path):
    (tmp_path / "bundle" / "_internal").mkdir(parents=True)
    for name in ("vendace-window.exe", "_internal/å$.dll"):
        (tmp_path / "bundle" / name).write_text("stand-in")
    return tmp_path / "bundle"


def test_the_uninstaller_names_each_path_and_never_removes_a_whole_tree(package, bundle):
    assert package["removals"](bundle).splitlines() == [
        r'Delete "$INSTDIR\vendace-window.exe"',
        r'Delete "$INSTDIR\_internal\å$$.dll"',
        r'RMDir "$INSTDIR\_internal"',
    ]


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_compiles_without_warnings(package, bundle, tmp_path):
    package["make_installer"](bundle, tmp_path / "vendace-setup.exe")
    assert (tmp_path / "vendace-setup.exe").read_bytes().startswith(b"MZ")


@pytest.fixture
def notices(pytestconfig):
    gather = runpy.run_path(str(pytestconfig.rootpath / "packaging" / "licences.py"))["third_party_text"]
    return lambda *modules: gather(modules, [])


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    """Install a library named `invented`, with these lines of metadata and these licence files."""

    def install(metadata, files):
        folder = tmp_path / "invented-1.0.dist-info"
        folder.mkdir()
        files = {
            "METADATA": f"Name: invented\nVersion: 1.0\n{metadata}",
            "top_level.txt": "invented",
            **files,
        }
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        (folder / "RECORD").write_text(
            "".join(f"{folder.name}/{name},,\n" for name in files), encoding="utf-8"
        )
        monkeypatch.syspath_prepend(tmp_path)

    return install


def test_the_notices_cover_what_is_bundled_down_to_rust_crates_and_nothing_else(notices):
    text = notices("python_calamine.reader", "numpy", "json")
    for carried in ("\nnumpy ", "\npython-calamine ", "\npyinstaller ", "\nquick-xml ", "\nPython 3."):
        assert carried in text
    for left_out in ("\npandas 3", "\npytest ", "\npyo3-build-config "):
        assert left_out not in text


def test_the_notices_give_the_lgpl_for_qt_and_not_its_commercial_terms(notices, wheel):
    wheel(
        "License-Expression: LGPL-3.0-only OR GPL-2.0-only", {"LicenseRef-Qt-Commercial.txt": "For licensees"}
    )
    text = notices("invented")
    assert "For licensees" not in text
    assert "Used under LGPL-3.0" in text.partition("invented 1.0")[2]


def test_a_library_with_no_licence_stops_the_build(notices, wheel):
    wheel("", {})
    with pytest.raises(LookupError, match="invented states no licence"):
        notices("invented")


def test_plots_are_drawn_without_the_opengl_modules_that_the_bundle_leaves_out(pytestconfig, tmp_path):
    script = (
        "import runpy, sys; runpy.run_path('packaging/without_opengl.py')\n"
        "import PySide6.QtWidgets, pyqtgraph\n"
        "assert not hasattr(sys.modules['PySide6.QtOpenGL'], '__file__')\n"
        "application = pyqtgraph.mkQApp(); plot = pyqtgraph.PlotWidget(); plot.plot([1, 3, 2])\n"
        "plot.grab().save(sys.argv[1])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "plot.png"], cwd=pytestconfig.rootpath, capture_output=True
    )
    assert b"Traceback" not in done.stderr
    assert (tmp_path / "plot.png").stat().st_size > 2000


def test_the_wheel_runs_outside_the_checkout_with_its_resources(pytestconfig, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=pytestconfig.rootpath, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    command = [sys.executable, "-c", "from vendace_gui.cli import main; raise SystemExit(main())"]
    subprocess.run(
        [*command, "run", "cycles", "example=district"],
        cwd=tmp_path / "site",
        check=True,
        capture_output=True,
    )
    for name in ("manual/sv/cycles.md", "locale/fi/LC_MESSAGES/vendace.mo", "icons/vendace.png"):
        assert (tmp_path / "site" / "resources" / name).is_file()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
@pytest.mark.parametrize("user", [0, 1000])
def test_a_missing_library_is_installed_by_root_and_named_to_others(monkeypatch, user):
    ran = []
    monkeypatch.setattr(dev, "can_load", lambda name: name != "libxcb-cursor.so.0")
    monkeypatch.setattr(dev.shutil, "which", lambda name: name == "dnf")
    monkeypatch.setattr(dev.os, "geteuid", lambda: user)
    monkeypatch.setattr(dev.subprocess, "call", lambda command, **_: ran.append(command) or 0)
    if user:
        with pytest.raises(SystemExit, match="sudo dnf install -y xcb-util-cursor"):
            dev.prepare_linux(building=False)
    else:
        dev.prepare_linux(building=False)
    assert ran == ([] if user else [["dnf", "install", "-y", "xcb-util-cursor"]])
