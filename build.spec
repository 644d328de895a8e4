# The one-folder program for every system: python dev.py build
import re
import runpy
import subprocess
import sys
from pathlib import Path

ROOT = Path(SPECPATH)
VERSION = runpy.run_path(str(ROOT / "core" / "__init__.py"))["__version__"]

# Analyses, tabs and commands are imported by name, so every module of ours is listed.
OUR_MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("core", "vendace_gui")
    for path in (ROOT / package).rglob("*.py")
]
RESOURCES = [
    (str(path), str(path.parent.relative_to(ROOT)))
    for path in (ROOT / "resources").rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc", ".po", ".pot")
]
# Optional imports of our libraries, some of which are in .venv for the tests.
UNUSED_MODULES = """
    _hashlib _pytest babel curses hypothesis jinja2 lxml matplotlib mypy odf openpyxl PIL pkg_resources pydoc_data
    pygments pyqtgraph.examples pyqtgraph.opengl PySide6.QtDBus PySide6.QtNetwork PySide6.QtOpenGL
    PySide6.QtOpenGLWidgets PySide6.QtTest pytest readline rich scipy.cluster scipy.fft scipy.integrate
    scipy.interpolate scipy.io scipy.linalg scipy.ndimage scipy.optimize scipy.signal scipy.sparse scipy.spatial
    scipy.stats setuptools sqlite3 ssl statsmodels tkinter xlwt yaml
""".split()
UNUSED_FILES = re.compile(
    r"""
    Qt6(Network|Qml|Quick|Pdf|VirtualKeyboard|EglF|WlShell) | opengl32sw
    | plugins/(egldeviceintegrations|generic|networkinformation|tls)/
    | platforms/libq(eglfs|linuxfb|minimal|vkkhrdisplay|vnc) | platformthemes/libqgtk3 | virtualkeyboard
    | imageformats/(lib)?q(gif|icns|jpeg|pdf|tga|tiff|wbmp|webp)
    | translations/(?!qtbase_(fi|sv)\.) | pyqtgraph/(colors/maps|icons/peegee)/
    """,
    re.VERBOSE,
)


def used(entries):
    return [entry for entry in entries if not UNUSED_FILES.search(Path(entry[0]).as_posix())]


def without_orphans(binaries):
    """Drop the system libraries that only the unused plugins asked for."""
    from PyInstaller.depend.bindepend import get_imports

    is_system = {entry: entry[1].startswith(("/lib", "/usr/lib")) and ".so." in entry[0] for entry in binaries}
    roots = [source for (_name, source, kind), system in is_system.items() if not system and kind != "SYMLINK"]
    needed = {Path(name).name for source in roots for name, _path in get_imports(source)}
    return [entry for entry in binaries if not is_system[entry] or entry[0] in needed or "libpython" in entry[0]]


def without_second_blas(binaries):
    """SciPy's own OpenBLAS and Fortran libraries take 28 MB, and serve only `scipy.special.ellip_harm`.

    Nothing here calls that, so a library with just the name of its one routine stands in for them.
    """
    wanted = set()
    for name, source, kind in binaries:
        if kind == "EXTENSION" and name.startswith("scipy/"):
            symbols = subprocess.check_output(["nm", "--dynamic", "--undefined-only", source], text=True)
            wanted.update(re.findall(r" (scipy_\w+|_gfortran\w+)", symbols))
    if wanted != {"scipy_dstevr_"}:
        return binaries
    blas = next(name for name, _source, _kind in binaries if name.startswith("scipy.libs/libscipy_openblas"))
    stand_in = Path(workpath) / Path(blas).name
    subprocess.run(["as", "-o", f"{stand_in}.o"], input=b".globl scipy_dstevr_\nscipy_dstevr_: .long 0\n", check=True)
    subprocess.run(["ld", "-shared", "-z", "noexecstack", "-o", stand_in, f"{stand_in}.o"], check=True)
    return [*(entry for entry in binaries if "scipy.libs/" not in entry[1]), (blas, str(stand_in), "BINARY")]


def stripped(entry):
    """Python's own libraries may carry 25 MB of debugging symbols. Stripping those of wheels can break them."""
    name, source, kind = entry
    if kind == "SYMLINK" or not ("libpython" in name or "lib-dynload" in source):
        return entry
    smaller = Path(workpath) / Path(name).name
    subprocess.run(["strip", "--strip-debug", "-o", smaller, source], check=True)
    return name, str(smaller), kind


def windows_version():
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    names = {"ProductName": "Vendace", "FileDescription": "Vendace", "ProductVersion": VERSION}
    strings = info.StringTable("040904B0", [info.StringStruct(*item) for item in names.items()])
    translation = info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([strings]), translation])


found = Analysis(
    [str(ROOT / "main.py")],
    datas=[*RESOURCES, (str(ROOT / "docs" / "manual"), "resources/manual")],
    hiddenimports=OUR_MODULES,
    excludes=UNUSED_MODULES,
    optimize=2,  # docstrings would take disk and memory, and the program shows none
    runtime_hooks=[str(ROOT / "packaging" / name) for name in ("workers_first.py", "without_opengl.py")],
)
binaries = used(found.binaries)
if sys.platform == "linux":
    binaries = [stripped(entry) for entry in without_second_blas(without_orphans(binaries))]

licences = Path(workpath) / "THIRD-PARTY.txt"
gather = runpy.run_path(str(ROOT / "packaging" / "licences.py"))["third_party_text"]
licences.write_text(gather([each[0] for each in found.pure], [each[1] for each in binaries]), encoding="utf-8")
datas = [*used(found.datas), ("resources/licences/THIRD-PARTY.txt", str(licences), "DATA")]

# PyInstaller's other hooks come first, since workers need them too.
LAST_SCRIPTS = ["workers_first", "pyi_rth_pyside6", "pyi_rth_pyqtgraph_multiprocess", "without_opengl", "main"]
scripts = sorted(found.scripts, key=lambda entry: LAST_SCRIPTS.index(entry[0]) if entry[0] in LAST_SCRIPTS else -1)

modules = PYZ(found.pure)
common = {"exclude_binaries": True, "upx": False}
if sys.platform == "win32":
    common |= {"icon": str(ROOT / "packaging" / "vendace.ico"), "version": windows_version()}
programs = [EXE(modules, scripts, name="vendace", console=True, **common)]
if sys.platform != "linux":
    # A windowed program cannot print on Windows, so shortcuts start this twin and terminals the one above.
    programs.append(EXE(modules, scripts, name="vendace-window", console=False, **common))
folder = COLLECT(*programs, binaries, datas, name="vendace", upx=False)

if sys.platform == "darwin":
    project_files = {"CFBundleTypeExtensions": ["vendace"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Vendace.app",
        icon=str(ROOT / "packaging" / "vendace.icns"),
        version=VERSION,
        info_plist={"CFBundleExecutable": "vendace-window", "CFBundleDocumentTypes": [project_files]},
    )
