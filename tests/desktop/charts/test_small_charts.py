import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QApplication

from hinterland.solving.budget import Progress
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.eliding import shortened
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.heat_map import HeatMap, scaled
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot
from hinterland_desktop.charts.progress import ProgressChart
from tests.support.user import pause

BLUE = "#56B4E9"
PORTS = ["Antwerp Left Bank ↓", "Antwerp Right Bank ↓"]


def show_bars(chart, names):
    chart.show_bars(names, [(np.array([3.0, 4.0]), BLUE)], str)


def show_curve(chart, names):
    chart.show_curves("Stock", [Curve("boxes", [0, 1], [3, 4], BLUE)], names=names)


def show_grid(chart, names):
    chart.show_grid(scaled(names, names, np.eye(2), BLUE))


def on_the_screen(chart):
    """Unlike `grab`, this does not paint the widget anew."""
    for _ in range(5):  # Layout and painting each take a turn of the event loop.
        QApplication.processEvents()
    return chart.screen().grabWindow(chart.winId()).toImage()


@pytest.mark.parametrize(
    ("make", "show"), [(lambda: BarChart("TEU"), show_bars), (Plot, show_curve), (lambda: HeatMap("Stock"), show_grid)]
)
def test_other_names_for_the_same_figures_reach_the_screen(on_screen, make, show):
    """One roundtrip's load stood over another's ports, since only the plot area was painted again."""
    used = on_screen(make())
    show(used, ["Rotterdam", "Genk"])
    before = on_the_screen(used)
    show(used, ["Rotterdam", "Liège"])
    after = on_the_screen(used)
    used.hide()
    fresh = on_screen(make())
    show(fresh, ["Rotterdam", "Liège"])
    assert before != after == on_the_screen(fresh)


def test_an_axis_keeps_no_room_from_earlier_numbers(on_screen):
    used, fresh = on_screen(Plot()), on_screen(Plot())
    for chart, top in ((used, 400), (used, 40), (fresh, 40)):
        chart.show_curves("Stock", [Curve("boxes", [0, 1], [0, top], BLUE)])
        on_the_screen(chart)
    assert used.grab().toImage() == fresh.grab().toImage()


@pytest.mark.parametrize(
    "names", [PORTS, [f"Rotterdam Maasvlakte {quay} container terminal" for quay in ("Euromax", "Delta", "Amazone")]]
)
def test_names_that_are_cut_stay_apart(prepared, names):
    metrics = QFontMetrics(QApplication.font())
    width = metrics.horizontalAdvance("Antwerp …t Bank ↓")
    short = shortened([*names, "Genk"], metrics, width)
    assert (len(set(short.values())), short["Genk"]) == (len(names) + 1, "Genk")
    assert max(map(metrics.horizontalAdvance, short.values())) <= width


def test_narrow_columns_of_a_heat_map_stay_apart(on_screen):
    chart = on_screen(HeatMap("Stock"), 300)
    show_grid(chart, PORTS)
    pause()
    one, other = (chart.model().headerData(column, Qt.Orientation.Horizontal) for column in range(2))
    assert "…" in one
    assert one != other


def test_the_bars_of_a_bar_chart_show_their_flags(on_screen):
    chart = on_screen(BarChart("TEU"))
    images = []
    for flags in ({}, {"locked": [1]}, {"broken": [1]}, {}):
        chart.show_bars(["A", "B"], [(np.array([3.0, 4.0]), BLUE)], str, **flags)
        images.append(on_the_screen(chart))
    plain, locked, broken, plain_again = images
    assert plain != locked != broken != plain_again == plain


def test_a_legend_takes_a_second_line_rather_than_drop_an_entry(prepared):
    legend = Legend()
    legend.show_entries([(BLUE, "loaded"), *FLAG_ENTRIES])
    one_line = legend.sizeHint()
    assert legend.heightForWidth(one_line.width()) == one_line.height()
    assert legend.heightForWidth(one_line.width() - 30) == 2 * one_line.height()


def test_the_progress_chart_has_room_for_its_top_number_and_for_a_solve_that_overruns(on_screen):
    chart = on_screen(ProgressChart(), height=100)
    chart.begin(10)
    chart.add(Progress("", 1, 900))
    chart.add(Progress("", 12, 700))
    pause()
    assert chart.box.sceneBoundingRect().top() >= chart.fontMetrics().height() / 2
    assert chart.box.viewRange()[0][1] > 12
    assert chart.objective.getData()[1].tolist() == [900, 700, 700]
