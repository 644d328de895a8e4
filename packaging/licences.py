"""Gather the licence texts of all that the frozen program carries."""

import json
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
_NOT_OUR_TERMS = "LicenseRef-Qt-Commercial.txt"  # in Qt's wheels for Windows
_SHARED_TEXTS = ("NOTICE.txt", "LGPL-3.0.txt", "GPL-3.0.txt", "Apache-2.0.txt")


def third_party_text(modules: Iterable[str], binaries: Iterable[str]) -> str:
    """`modules` are the bundled modules' names, and `binaries` the paths that bundled libraries came from."""
    sections = [
        *((path.stem, _read(path)) for path in map(OURS.joinpath, _SHARED_TEXTS)),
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
        yield f"{name} {package.version}", _licence_of(package)
        if crates := "\n".join(_rust_crates(package)):
            yield f"Rust crates in {name}", crates


def _licence_of(package: metadata.Distribution) -> str:
    files = [file for file in package.files or () if _LICENCE_FILE.match(file.name)]
    if texts := dict.fromkeys(
        _read(Path(str(file.locate()))) for file in files if file.name != _NOT_OUR_TERMS
    ):
        return "\n\n".join(texts)
    stated = [*package.metadata.get_all("License-Expression", []), *package.metadata.get_all("License", [])]
    if not stated:
        raise LookupError(f"{package.name} states no licence, so it cannot be bundled.")
    return "Used under LGPL-3.0, given above." if "LGPL-3.0" in stated[0] else "\n".join(stated)


def _rust_crates(package: metadata.Distribution) -> Iterator[str]:
    """What is compiled into a wheel has no licence file, but is listed in the wheel's bill of materials."""
    for file in package.files or ():
        if file.match("sboms/*.cyclonedx.json"):
            for crate in json.loads(file.read_text(encoding="utf-8"))["components"]:
                if crate.get("scope") != "excluded":  # those only help to build it
                    terms = " AND ".join(each["expression"] for each in crate["licenses"])
                    sources = [each["url"] for each in crate["externalReferences"] if each["type"] == "vcs"]
                    authors = crate.get("author") or f"the authors of {crate['name']}"
                    heading = f"{crate['name']} {crate['version']}: {terms}"
                    yield "\n    ".join([heading, f"Copyright {authors}", *sources])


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
