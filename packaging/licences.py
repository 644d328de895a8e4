"""Gather the licence texts of all that the frozen program carries."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

OURS = Path(__file__).resolve().parents[1] / "resources" / "licences"
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)[^/]*(?<!\.py)(?<!\.pyc)$", re.IGNORECASE)


def third_party_text(modules: Iterable[str], binaries: Iterable[str]) -> str:
    """`modules` are the bundled modules' names, and `binaries` the paths that bundled libraries came from."""
    sections = [
        *(
            (path.stem, _read(path))
            for path in map(OURS.joinpath, ("NOTICE.txt", "LGPL-3.0.txt", "GPL-3.0.txt"))
        ),
        (f"Python {sys.version.split()[0]}", _python_licence()),
        *_of_distributions(modules),
        *_of_system_libraries(binaries),
    ]
    return "\n\n".join(f"{'=' * 72}\n{title}\n{'=' * 72}\n\n{text.strip()}" for title, text in sections)


def _python_licence() -> str:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return _read(next(path for folder in folders if (path := Path(folder, "LICENSE.txt")).is_file()))


def _of_distributions(modules: Iterable[str]) -> Iterator[tuple[str, str]]:
    providers = metadata.packages_distributions()
    names = {name for module in modules for name in providers.get(module.partition(".")[0], ())}
    for name in sorted(names | {"pyinstaller"}, key=str.lower):
        package = metadata.distribution(name)
        files = [Path(str(file.locate())) for file in package.files or () if _LICENCE_FILE.match(file.name)]
        stated = [
            *package.metadata.get_all("License-Expression", []),
            *package.metadata.get_all("License", []),
        ]
        yield f"{name} {package.version}", "\n\n".join(dict.fromkeys(map(_read, files))) or "\n".join(stated)


def _of_system_libraries(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    """On Debian and its relatives, where the bundle is built, each package has a copyright file."""
    names = {f"*/{Path(path).name}" for path in binaries if path.startswith(("/lib", "/usr/lib"))}
    if names and shutil.which("dpkg"):
        owners = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True, check=False).stdout
        for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (path := Path("/usr/share/doc", package, "copyright")).is_file():
                yield package, _read(path)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
