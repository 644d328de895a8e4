"""A chart's title and legend. They stand above the plot and wrap, so they never cover the data."""

from dataclasses import dataclass

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter

from core.i18n import _
from vendace_gui.plots.marks import SHADE_OPACITY, SYMBOLS, line_pen, outline_and_fill, point_size
from vendace_gui.presenters.charts import Band, Bars, Chart, DragLine, Layer, Line, Points, Rule, Shade
from vendace_gui.theme import Look, scaled_font

_GAP = 5
_MAX_ENTRIES = 30


def _is_one_of_many(kinds: dict[type, Layer]) -> bool:
    """A series that is coloured by its number in turn, as lakes are."""
    return all(isinstance(layer.colour, int) for layer in kinds.values())


@dataclass(frozen=True)
class Heading:
    chart: Chart
    font: QFont
    look: Look

    def height(self, width: int) -> int:
        places = self._places(width)
        return (places[-1][0].bottom() if places else self._title_box(width).bottom()) + _GAP

    def paint(self, painter: QPainter, width: int) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(self.look.colour("ink"))
        painter.setFont(scaled_font(self.font, bold=True))
        painter.drawText(self._title_box(width), Qt.TextFlag.TextWordWrap, self.chart.title)
        painter.setFont(self._small)
        for box, label, layers in self._places(width):
            swatch = QRectF(box.left(), box.top() + box.height() * 0.2, self._swatch, box.height() * 0.6)
            for layer in layers:
                painter.save()
                self._paint_swatch(painter, swatch, layer)
                painter.restore()
            painter.drawText(box.adjusted(self._swatch + _GAP, 0, 0, 0), Qt.TextFlag.TextDontClip, label)

    @property
    def _small(self) -> QFont:
        return scaled_font(self.font, 0.92)

    @property
    def _swatch(self) -> int:
        return round(18 * self.look.scale)

    def _title_box(self, width: int) -> QRect:
        metrics = QFontMetrics(scaled_font(self.font, bold=True))
        needed = metrics.boundingRect(0, 0, width - 4, 0, Qt.TextFlag.TextWordWrap, self.chart.title)
        return QRect(0, 0, width, needed.height())

    def _entries(self) -> dict[str, list[Layer]]:
        layers = [*self.chart.layers, *(Bars((), (), name, hue) for name, hue in self.chart.legend.items())]
        if isinstance(drag := self.chart.drag, DragLine):
            layers.append(Rule(label=drag.label, colour="ink", dash="solid"))
        elif drag:
            layers.append(Shade((), drag.label, "muted"))
        entries: dict[str, dict[type, Layer]] = {}
        for layer in layers:
            if layer.label:
                entries.setdefault(layer.label, {}).setdefault(type(layer), layer)
        if len(entries) > _MAX_ENTRIES:  # their colours repeat, and the list would leave the plot no room
            entries = {label: kinds for label, kinds in entries.items() if not _is_one_of_many(kinds)}
            entries[_("Point at a line to see its name.")] = {}
        return {label: list(kinds.values()) for label, kinds in entries.items()}

    def _places(self, width: int) -> list[tuple[QRect, str, list[Layer]]]:
        metrics = QFontMetrics(self._small)
        left, top = 0, self._title_box(width).height() + 2
        places = []
        for label, layers in self._entries().items():
            text = metrics.elidedText(label, Qt.TextElideMode.ElideRight, width - self._swatch - _GAP)
            needed = self._swatch + _GAP + metrics.horizontalAdvance(text)
            if left and left + needed > width:
                left, top = 0, top + metrics.height() + 1
            places.append((QRect(left, top, needed, metrics.height()), text, layers))
            left += needed + 3 * _GAP
        return places

    def _paint_swatch(self, painter: QPainter, box: QRectF, layer: Layer) -> None:
        look = self.look
        match layer:
            case Line() | Rule():
                painter.setPen(line_pen(layer, look))
                painter.drawLine(
                    QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y())
                )
            case Points():
                size = min(max(point_size(layer, look), 6), box.height() * 1.4)
                painter.translate(box.center())
                drawSymbol(painter, SYMBOLS[layer.symbol], size, *outline_and_fill(layer, look))
            case Bars():
                pen, brush = outline_and_fill(layer, look)
                painter.setPen(pen)
                painter.setBrush(brush)
                painter.drawRect(box.adjusted(3, 0, -3, 0))
            case Band():
                painter.fillRect(box, look.colour(layer.colour, layer.opacity))
            case Shade():
                painter.fillRect(box, look.colour(layer.colour, SHADE_OPACITY * 1.5))
