import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.plots.picture import chart_image, save_chart
from vendace_gui.plots.scale import Scale
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, DragRange, Line, Points, Rule, Shade
from vendace_gui.theme import PAPER

YEARS = Axis("Year", whole=True)


@pytest.fixture
def widget(qtbot):
    widget = ChartWidget()
    qtbot.addWidget(widget)
    widget.resize(500, 320)
    widget.show()
    return widget


def pixel(widget, x, y):
    across, up = widget.canvas.pixels(np.array([x]), np.array([y]))
    return QPoint(round(across[0]), round(up[0]))


def test_years_are_whole_and_ungrouped():
    assert [text for _at, text in Scale(YEARS).ticks(1989.8, 1992.2, 10)] == ["1990", "1991", "1992"]


def test_a_log_axis_is_labelled_with_plain_values():
    ticks = Scale(Axis("", log=True)).ticks(-1.1, 3.1, 5)
    assert ticks == [(-1, "0.1"), (0, "1"), (1, "10"), (2, "100"), (3, "1,000")]


@given(st.lists(st.floats(-1e9, 1e9) | st.just(math.nan), max_size=4), st.booleans())
def test_any_values_get_distinct_ticks_within_their_limits(values, log):
    scale = Scale(Axis("", log=log))
    low, high = scale.limits([scale.positions(values)])
    ticks = scale.ticks(low, high, 6)
    slack = (high - low) * 1e-3
    assert all(low - slack <= at <= high + slack for at, _text in ticks)
    assert len({text for _at, text in ticks}) == len(ticks) > 0


def test_hover_gives_the_values_and_a_click_the_key(qtbot, widget):
    points = Points([1990, 1991], [10, 1000], "Recruits", names=["a", "b"], keys=["first", "second"])
    widget.set_chart(Chart("Series", YEARS, Axis("Index", log=True), [points]))
    assert (
        widget.canvas.hover_text(QPointF(pixel(widget, 1991, 3))) == "Recruits\nb\nYear: 1991\nIndex: 1,000"
    )
    with qtbot.waitSignal(widget.picked) as picked:
        qtbot.mouseClick(widget.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel(widget, 1990, 1))
    assert picked.args == ["first"]


def test_dragging_a_handle_sets_whole_ages(qtbot, widget):
    curve = Points(range(1, 7), [60, 50, 30, 12, 5, 2])
    widget.set_chart(Chart("", Axis("Age", whole=True), Axis("Fish"), [curve], DragRange("ages", 1, 6)))
    viewport = widget.canvas.viewport()
    with qtbot.waitSignal(widget.dragged) as dragged:
        qtbot.wait(20)
        qtbot.mouseMove(viewport, pixel(widget, 0.5, 20))
        qtbot.mousePress(viewport, Qt.MouseButton.LeftButton, pos=pixel(widget, 0.5, 20))
        for age in (1.0, 1.4, 1.6):
            qtbot.wait(20)
            qtbot.mouseMove(viewport, pixel(widget, age, 20))
        qtbot.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=pixel(widget, 1.6, 20))
    assert dragged.args == ["ages", (2, 6)]


def test_layers_with_nothing_to_show_still_make_a_picture(widget):
    nothing = [math.nan, 0]
    layers = [
        Line([1, 2], nothing),
        Points([], []),
        Band([1, 2], nothing, nothing),
        Bars([1], [0]),
        Rule(y=0),
    ]
    widget.set_chart(Chart("Empty", YEARS, Axis("Index", log=True), [*layers, Shade([])]))
    widget.findChild(QAction, "copy-plot").trigger()
    assert QGuiApplication.clipboard().image().width() > 1000
    QGuiApplication.clipboard().clear()


def orange_pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    blue, _green, red, _alpha = np.array(image.constBits()).reshape(image.height(), -1, 4).astype(int).T
    return np.argwhere(red - blue > 120)


def test_the_svg_puts_the_data_where_the_image_does(qtbot, tmp_path):
    layers = [Points([1992], [8], colour="accent", size=2), Line([1990, 2000], [0, 10])]
    chart = Chart("<b>Lake</b> & co", YEARS, Axis("Index"), layers)
    save_chart(chart, tmp_path / "plot.svg")
    expected = chart_image(chart)
    rendered = QImage(expected.size(), QImage.Format.Format_RGB32)
    with QPainter(rendered) as painter:
        QSvgRenderer(str(tmp_path / "plot.svg")).render(painter)
    assert orange_pixels(rendered).mean(0) == pytest.approx(orange_pixels(expected).mean(0), abs=3)
    assert "<image" not in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_lines_keep_their_weight_in_the_large_image(qtbot):
    image = chart_image(Chart("", YEARS, Axis(""), [Line([1990, 2000], [5, 5], colour="accent")]))
    pixels = orange_pixels(image)
    thickness = np.count_nonzero(pixels[:, 0] == image.width() // 2) / image.devicePixelRatio()
    assert thickness == pytest.approx(PAPER.line_width, abs=0.5)


def test_a_clicked_plot_is_copied_by_the_keys(qtbot, widget):
    widget.set_chart(Chart("", YEARS, Axis(""), [Line([1990, 2000], [0, 5])]))
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)
    widget.focusWidget().clearFocus()
    QGuiApplication.clipboard().clear()
    qtbot.mouseClick(widget.canvas.viewport(), Qt.MouseButton.LeftButton)
    assert widget.hasFocus()
    qtbot.keyClick(widget, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert not QGuiApplication.clipboard().image().isNull()


def test_a_crowded_chart_has_few_items_and_still_names_each_line(widget):
    layers = [
        kind([0, 1], [lake, lake], f"Lake {lake}", lake) for lake in range(100) for kind in (Line, Points)
    ]
    widget.set_chart(Chart("", Axis("x"), Axis("y"), layers))
    items = [item for item in widget.canvas.scene().items() if hasattr(item, "getData")]
    assert len(items) < 40
    drawn = np.concatenate([item.getData()[1] for item in items])
    assert np.bincount(drawn[~np.isnan(drawn)].astype(int)).tolist() == [4] * 100
    assert sum(np.isnan(item.getData()[1]).sum() for item in items) == 100  # no line joins the next
    assert widget.canvas.hover_text(QPointF(pixel(widget, 1, 99) - QPoint(0, 2))).startswith("Lake 99")


def test_a_legend_of_a_hundred_lakes_leaves_the_plot_its_room(widget):
    lakes = [Line([0, 1], [number, number], f"Lake {number}", number) for number in range(100)]
    widget.set_chart(Chart("Stock", YEARS, Axis("kg"), [*lakes, Rule(y=5, label="Limit")]))
    assert widget.canvas.height() > 0.8 * widget.height()
