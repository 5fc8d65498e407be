import numpy as np
from PySide6.QtCore import Qt

from hinterland_desktop.charts.gantt import Bars, Gantt


def bars_named(*rows):
    one = np.zeros(1, dtype=np.int64)
    return Bars(rows, row=one, start=one + 60, end=one + 600, item=one, colour=one, colours=["#56B4E9"])


def shown(qtbot, bars):
    chart = Gantt()
    chart.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    chart.resize(500, 200)
    chart.show_bars(bars)
    with qtbot.waitExposed(chart):
        chart.show()
    return chart


def test_the_names_of_the_rows_follow_the_bars(qtbot):
    """They were part of a cached background, so one truck's day stood beside another truck's name."""
    chart = shown(qtbot, bars_named("Truck 1", "Truck 2"))
    before = chart.grab().toImage()
    chart.show_bars(bars_named("Truck 2", "Truck 3"))
    after = chart.grab().toImage()
    fresh = shown(qtbot, bars_named("Truck 2", "Truck 3"))
    assert after != before
    assert after == fresh.grab().toImage()
    chart.deleteLater()
    fresh.deleteLater()
