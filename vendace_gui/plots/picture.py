"""A chart painted anywhere but on the screen: a page, an SVG file or a large image."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

from PySide6.QtCore import QBuffer, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from core.system.files import PICTURE_MARK, replacing
from vendace_gui.jobs import run_aside
from vendace_gui.plots.canvas import Canvas
from vendace_gui.plots.heading import Heading
from vendace_gui.presenters.charts import Chart
from vendace_gui.theme import PAPER, Look

_PICTURE_SIZE = QSize(760, 460)
_MARGIN = 12
_IMAGE_ZOOM = 2.5
_QUICK_PNG = 80  # Qt's "quality"; for PNG, a high value only means light compression


def paper_font(pixels: int, *, bold: bool = False) -> QFont:
    """Sized in pixels, so that it measures the same on every device."""
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # with an fi ligature, a search for "fish" finds nothing
    return font


class PaperPainter(QPainter):
    """A painter that also draws charts, all on one canvas, since making a canvas takes long. Use `with`."""

    _canvas: Canvas | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._drop_canvas()
        self.end()

    def draw_chart(self, chart: Chart, box: QRect, font: QFont, beside: Sequence[Chart] = ()) -> None:
        """The plot lines up with those of the charts `beside` it, among which it is itself."""
        look = replace(PAPER, pixel_ratio=self.device().devicePixelRatioF())
        top = max(Heading(each, font, PAPER).height(box.width()) for each in beside or (chart,))
        self.save()
        self.translate(box.topLeft())
        Heading(chart, font, look).paint(self, box.width())
        canvas = self._canvas_for(font, look)
        canvas.resize(box.width(), box.height() - top)
        canvas.show()
        canvas.set_chart(chart)
        canvas.paint_vectors(self, QRectF(QPointF(0, top), canvas.size().toSizeF()))
        self.restore()

    def _canvas_for(self, font: QFont, look: Look) -> Canvas:
        if self._canvas is None or self._canvas.text_font != font:
            self._drop_canvas()
            self._canvas = Canvas(font, look)
            self._canvas.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        return self._canvas

    def _drop_canvas(self) -> None:
        if self._canvas is not None:
            self._canvas.hide()  # pyqtgraph's close() crashes under PySide6
            self._canvas.deleteLater()
            self._canvas = None


def chart_image(chart: Chart, caption: str = "") -> QImage:
    image = QImage(_PICTURE_SIZE * _IMAGE_ZOOM, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_IMAGE_ZOOM)
    image.setText(*PICTURE_MARK)
    _paint_whole(image, chart, caption)
    return image


def save_chart(chart: Chart, path: Path, caption: str = "") -> None:
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default version cannot clip
        svg.setOutputDevice(content)
        svg.setSize(_PICTURE_SIZE)
        svg.setViewBox(QRect(0, 0, _PICTURE_SIZE.width(), _PICTURE_SIZE.height()))
        svg.setTitle(chart.title)
        _paint_whole(svg, chart, caption)
    else:
        image = chart_image(chart, caption)
        run_aside(lambda: image.save(content, "PNG", _QUICK_PNG))  # type: ignore[call-overload]
    with replacing(path) as draft:
        draft.write_bytes(content.data().data())


def _paint_whole(device: QImage | QSvgGenerator, chart: Chart, caption: str) -> None:
    whole = QRect(0, 0, _PICTURE_SIZE.width(), _PICTURE_SIZE.height())
    box = whole.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    with PaperPainter(device) as painter:
        painter.fillRect(whole, PAPER.colour("paper"))
        painter.setFont(paper_font(11))
        painter.setPen(PAPER.colour("muted"))
        metrics = QFontMetrics(painter.font())
        text = metrics.elidedText(caption, Qt.TextElideMode.ElideMiddle, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignBottom, text)
        painter.draw_chart(chart, box.adjusted(0, 0, 0, -metrics.height() * bool(text)), paper_font(14))
