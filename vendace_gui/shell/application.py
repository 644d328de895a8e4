"""Starting Qt, and the habits that keep its thread responsive and safe beside the workers."""

import ctypes
import gc
import os
import sys
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QTimer, QTranslator, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from core import __version__
from core.i18n import LANGUAGES, set_language
from resources import resource_path

_COLLECT_EVERY_MS = 500
_FRAME_KNOWN_MS = 400  # on X11 the window manager adds the frame a moment later
_SWITCH_INTERVAL_S = 0.0002
_WINDOWS_SWITCH_INTERVAL_S = 0.001  # waits there are whole milliseconds, and with 0 the waiting threads spin
# The codes of glibc's M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX, with their values.
_MALLOC_SETTINGS = {-1: 16_000_000, -3: 2_000_000, -8: 1}


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def start_application() -> QApplication:
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    _give_freed_memory_back()
    qInstallMessageHandler(_print_unless_idle)
    if windows := os.environ.get("WINDIR"):  # the offscreen platform finds no fonts there by itself
        os.environ.setdefault("QT_QPA_FONTDIR", str(Path(windows, "Fonts")))
    application = QApplication(["vendace", *(() if has_display() else ("-platform", "offscreen"))])
    application.setApplicationName("Vendace")
    application.setApplicationVersion(__version__)
    application.setWindowIcon(QIcon(str(resource_path("icons", "vendace.png"))))
    # Qt calls Python many times in one repaint, and each call waits this long for a busy worker.
    sys.setswitchinterval(_WINDOWS_SWITCH_INTERVAL_S if sys.platform == "win32" else _SWITCH_INTERVAL_S)
    # Left to itself, the collector may run on a worker and destroy widgets there, which crashes Qt.
    gc.disable()
    collector = QTimer(application, interval=_COLLECT_EVERY_MS)
    collector.timeout.connect(collect_garbage)
    collector.start()
    return application


def show_within_screen(window: QWidget) -> None:
    """A window's size leaves out its frame, which is known only once the window shows."""
    window.show()
    _fit_to_screen(window)
    QTimer.singleShot(_FRAME_KNOWN_MS, window, lambda: _fit_to_screen(window))


def _fit_to_screen(window: QWidget) -> None:
    room, frame = window.screen().availableGeometry(), window.frameGeometry()
    if window.isMaximized() or window.isFullScreen() or room.contains(frame):
        return
    size = frame.size().boundedTo(room.size())
    window.resize(size - (frame.size() - window.size()))
    window.move(
        max(room.x(), min(frame.x(), room.x() + room.width() - size.width())),
        max(room.y(), min(frame.y(), room.y() + room.height() - size.height())),
    )


def system_language() -> str:
    codes = (name.split("-")[0] for name in QLocale.system().uiLanguages())
    return next((code for code in codes if code in LANGUAGES), "en")


def speak(code: str) -> None:
    """Set the language of the program, and of Qt's own dialogs and menus."""
    set_language(code)
    QLocale.setDefault(QLocale(code))
    application = start_application()
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    if translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        application.installTranslator(translator)


def _give_freed_memory_back() -> None:
    """By default glibc keeps a heap for each thread, and holds on to freed pictures and arrays."""
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        for code, value in _MALLOC_SETTINGS.items():
            set_option(code, value)


def _print_unless_idle(_kind: object, _context: object, text: str) -> None:
    if not text.startswith("This plugin does not support"):  # as Qt says of every window with no display
        print(text, file=sys.stderr)


def collect_garbage() -> None:
    due = [count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if due[0]:
        gc.collect(2 if due[2] else 1 if due[1] else 0)
