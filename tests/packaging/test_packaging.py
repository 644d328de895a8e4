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
