"""One look for the whole program: light or dark, ordinary or for a projector."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

Scheme = Literal["system", "light", "dark"]

# (light, dark). The hues are those of Okabe and Ito, which stay apart for colour-blind readers.
_COLOURS = {
    "main": ("#0072b2", "#56b4e9"),
    "accent": ("#d98200", "#f0b030"),
    "female": ("#d55e00", "#f5834a"),
    "male": ("#0072b2", "#56b4e9"),
    "good": ("#007f5c", "#3ccfa3"),
    "bad": ("#b8321a", "#ff8570"),
    "warning": ("#8f5a00", "#f0b030"),
    "muted": ("#66717c", "#9ba6b1"),
    "ink": ("#1c2630", "#e6eaee"),
    "paper": ("#ffffff", "#1b2026"),
    "window": ("#f1f4f6", "#262c33"),
    "stripe": ("#f6f8fa", "#21272e"),
    "button": ("#f8fafb", "#353d46"),
    "line": ("#d5dbe1", "#414a54"),
    "selected": ("#0b69a3", "#2f7fb5"),
}
_SERIES = (
    _COLOURS["main"],
    _COLOURS["accent"],
    ("#009e73", "#3ccfa3"),
    ("#c2609a", "#e39ac4"),
    ("#4aa8dd", "#b5e0f7"),
    _COLOURS["female"],
    ("#6b5bb0", "#a99be8"),
    ("#7d7a1e", "#f0e442"),
)
_PROJECTOR_SCALE = 1.4


@dataclass(frozen=True)
class Look:
    dark: bool = False
    projector: bool = False
    pixel_ratio: float = 1.0  # device pixels to one of the layout's

    @property
    def scale(self) -> float:
        return _PROJECTOR_SCALE if self.projector else 1.0

    @property
    def line_width(self) -> float:
        return 4.0 if self.projector else 1.8

    def colour(self, name: str | int, opacity: float = 1.0) -> QColor:
        pair = _SERIES[name % len(_SERIES)] if isinstance(name, int) else _COLOURS[name]
        colour = QColor(pair[self.dark])
        colour.setAlphaF(opacity)
        return colour


PAPER = Look()
_look = Look()
_system_font: QFont | None = None


def look() -> Look:
    return _look


def apply_theme(scheme: Scheme = "system", *, projector: bool = False) -> None:
    """Widgets take the look when they are built, so build them after this."""
    global _look, _system_font
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = scheme == "dark" or (scheme == "system" and system_is_dark)
    _look = Look(dark=is_dark, projector=projector, pixel_ratio=app.devicePixelRatio())
    if _system_font is None:
        _system_font = app.font()
        app.setStyle("Fusion")
    app.setFont(scaled_font(_system_font, _look.scale))
    app.setPalette(_palette(_look))
    # Fusion outlines these in a darker shade of the window's colour, which is lost in the dark.
    outlined = _palette(_look)
    outlined.setColor(QPalette.ColorRole.Window, _look.colour("muted" if _look.dark else "window"))
    for widget_class in ("QCheckBox", "QLineEdit", "QRadioButton"):
        app.setPalette(outlined, widget_class)  # type: ignore[arg-type]


def scaled_font(base: QFont, factor: float = 1.0, *, bold: bool = False) -> QFont:
    font = QFont(base)
    if base.pixelSize() > 0:
        font.setPixelSize(round(base.pixelSize() * factor))
    else:
        font.setPointSizeF(base.pointSizeF() * factor)
    font.setBold(bold)
    return font


def _palette(look: Look) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(look.colour("button"), look.colour("window"))
    for name, roles in {
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "paper": (role.Base, role.ToolTipBase),
        "stripe": (role.AlternateBase,),
        "muted": (role.PlaceholderText,),
        "selected": (role.Highlight, role.Accent),
        "main": (role.Link,),
        "line": (role.Mid,),
    }.items():
        for each in roles:
            palette.setColor(each, look.colour(name))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, look.colour("muted", 0.7))
    return palette
