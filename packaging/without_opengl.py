"""Runs first in the frozen program, which leaves out Qt's OpenGL modules (10 MB).

pyqtgraph imports them and subclasses one widget, but uses them only if asked to draw with OpenGL.
"""

import sys
from types import ModuleType

for name in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
    sys.modules[name] = ModuleType(name)
vars(sys.modules["PySide6.QtOpenGLWidgets"])["QOpenGLWidget"] = type("QOpenGLWidget", (), {})
