"""Pack dist/vendace for this system, unpack it somewhere awkward, and run its selftest there."""

import os
import platform
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

ROOT = Path(__file__).resolve().parents[1]
DIST = ROOT / "dist"
VERSION = runpy.run_path(str(ROOT / "core" / "__init__.py"))["__version__"]
NAME = f"vendace-{VERSION}-{platform.system()}-{platform.machine()}".lower()


def make_archive() -> tuple[Path, str]:
    """The archive, and the path of the program in it."""
    folder, program, kind = {
        "win32": ("vendace", "vendace.exe", "zip"),
        "darwin": ("Vendace.app", "Contents/MacOS/vendace", "gztar"),
    }.get(sys.platform, ("vendace", "vendace", "gztar"))
    return Path(shutil.make_archive(str(DIST / NAME), kind, DIST, folder)), f"{folder}/{program}"


def selftest(archive: Path, program: str) -> int:
    with tempfile.TemporaryDirectory(prefix="Puula åäö ", ignore_cleanup_errors=True) as place:
        shutil.unpack_archive(archive, place)
        # Nothing of this Python may help the program along.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        command = [str(Path(place, program)), "selftest", str(DIST / "selftest")]
        return subprocess.call(command, cwd=place, env={**environment, "PATH": os.defpath})


def removals(bundle: Path) -> str:
    """NSIS commands that remove exactly the bundle's paths, the deepest first."""
    lines = []
    for path in sorted(bundle.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(bundle))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def make_installer(bundle: Path, output: Path) -> None:
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if compiler is None:
        sys.exit("The installer needs NSIS: makensis was not found.")
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "removals.nsh")
        listing.write_text(removals(bundle), encoding="utf-8")
        values = {"VERSION": VERSION, "BUNDLE": bundle, "OUTPUT": output, "REMOVALS": listing}
        defines = [f"-D{name}={value}" for name, value in values.items()]
        script = str(ROOT / "packaging" / "installer.nsi")
        subprocess.run([compiler, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, script], check=True)


def main() -> int:
    archive, program = make_archive()
    if failed := selftest(archive, program):
        archive.unlink()
        return failed
    if sys.platform == "win32":
        make_installer(DIST / "vendace", DIST / f"{NAME}-setup.exe")
    print(*sorted(DIST.glob(f"{NAME}*")), sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
