"""Set up, run, test and build Vendace with nothing but Python 3.11 or newer.

python dev.py run [ARGUMENT ...]    start the program
python dev.py test [ARGUMENT ...]   ruff, mypy, import-linter and pytest (which gets the arguments)
python dev.py build                 make the one-folder program in dist/vendace
python dev.py package               build, self-test, and make this system's archive or installer
python dev.py translate             bring the translation catalogues up to date and compile them
python dev.py pin                   choose the newest versions and rewrite packaging/requirements*.txt
"""

import ctypes
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
TO_RUN = ROOT / "packaging" / "requirements.txt"
TO_DEVELOP = ROOT / "packaging" / "requirements-dev.txt"

INSTALLERS = {
    "apt-get": ("apt-get", "install", "-y", "--no-install-recommends"),
    "dnf": ("dnf", "install", "-y"),
    "pacman": ("pacman", "-S", "--needed", "--noconfirm"),
}
# What Qt needs of a Linux system, with the package for each of the installers above.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}
FONTS = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")
BINUTILS = ("binutils",) * 3  # the build reads, strips and links libraries
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def python(*arguments: object, cwd: Path | None = ROOT) -> int:
    return subprocess.call([str(PYTHON), *map(str, arguments)], cwd=cwd)


def prepare_environment(requirements: Path) -> None:
    """Make .venv hold the pinned versions. A copy of what was installed tells when they have changed."""
    stamp = ENVIRONMENT / requirements.name
    if not PYTHON.exists() or python("-c", "import pip") != 0:
        say("Creating .venv")
        try:
            # A copy of Python, unlike a link, may miss the libraries that came with it.
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=sys.platform != "win32")
        except subprocess.CalledProcessError:
            sys.exit("Python could not make .venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    if stamp.exists() and stamp.read_bytes() == requirements.read_bytes():
        return
    say("Installing the libraries into .venv. This takes a minute or two, once.")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements]
    if subprocess.call([str(word) for word in pip], stdout=sys.stderr) != 0:
        sys.exit("The libraries could not be installed. Check the network connection and try again.")
    shutil.copyfile(requirements, stamp)


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_on_linux(*, building: bool) -> dict[str, tuple[str, ...]]:
    missing: dict[str, tuple[str, ...]] = {
        name: each for name, each in LIBRARIES.items() if not can_load(name)
    }
    if not any(next(Path(folder).expanduser().rglob("*.[ot]t[fc]"), None) for folder in FONT_FOLDERS):
        missing["a font"] = FONTS
    if building and not shutil.which("objdump"):
        missing["objdump"] = BINUTILS
    return missing


def prepare_linux(*, building: bool) -> None:
    if not (missing := missing_on_linux(building=building)):
        return
    say(f"This system lacks: {', '.join(missing)}")
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if installer is None:
        sys.exit("Install them with the system's package manager, and try again.")
    column = list(INSTALLERS).index(installer)
    command = [*INSTALLERS[installer], *sorted({packages[column] for packages in missing.values()})]
    if sys.platform == "linux" and os.geteuid() != 0:
        sys.exit(f"Install them with this command, and try again:\n\n    sudo {' '.join(command)}\n")
    quietly = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    if installer == "apt-get":
        subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
    if subprocess.call(command, env=quietly, stdout=sys.stderr) != 0:
        sys.exit(f"This failed: {' '.join(command)}")


def test(arguments: list[str]) -> int:
    checks = {
        "ruff": ("-m", "ruff", "check", "."),
        "ruff format": ("-m", "ruff", "format", "--check", "."),
        "mypy": ("-m", "mypy"),
        "mypy for Windows": ("-m", "mypy", "--platform", "win32", "--cache-dir", ".mypy_cache/win32"),
        "import-linter": (
            "-c",
            "from importlinter.cli import lint_imports; raise SystemExit(lint_imports())",
        ),
        "pytest": ("-m", "pytest", "-q", *(arguments or ("-n", "auto", "--maxprocesses", "4"))),
    }
    failed = []
    for name, command in checks.items():
        say(f"== {name}")
        if python(*command) != 0:
            failed.append(name)
    say(f"Failed: {', '.join(failed)}" if failed else "All checks passed.")
    return 1 if failed else 0


def build() -> int:
    return python("-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "build.spec")


def pin() -> int:
    compile_ = ("-m", "uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version", "3.11")
    plainly = ("--quiet", "--no-header", "--no-annotate")
    return python(*compile_, *plainly, "--group", "dev", "--upgrade", "-o", TO_DEVELOP) or python(
        *compile_, *plainly, "--constraint", TO_DEVELOP, "--upgrade", "-o", TO_RUN
    )


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the first that an old Python meets)
        sys.exit("Vendace needs Python 3.11 or newer.")
    command, arguments = "".join(sys.argv[1:2]), sys.argv[2:]
    commands = {
        "run": lambda: python(ROOT / "main.py", *arguments, cwd=None),
        "test": lambda: test(arguments),
        "build": build,
        "package": lambda: build() or python(ROOT / "packaging" / "package.py"),
        "translate": lambda: python(ROOT / "packaging" / "translate.py"),
        "pin": pin,
    }
    if command not in commands:
        say(__doc__)
        return 0 if command in ("-h", "--help") else 2
    if sys.platform == "linux":
        prepare_linux(building=command in ("build", "package"))
    prepare_environment(TO_RUN if command == "run" else TO_DEVELOP)
    return commands[command]()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
