from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from PySide6.QtCore import QDate, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.charts.gantt import BarFilter, Bars, Gantt, GanttTools, RowFilter
from hinterland_desktop.charts.gantt.labels import label_of, runs_in_view
from hinterland_desktop.charts.time_axis import DAY, HOUR, DayNumberAxis
from hinterland_desktop.theme import theme
from tests.support.user import CTRL, LEFT, NO_KEYS, SHIFT

WEDNESDAY = (datetime(2026, 12, 23) - datetime(1970, 1, 1)) // timedelta(minutes=1)
ROWS = ("North 1", "North 2", "South 1")


def bars_at(*places, origin=WEDNESDAY, **more):
    """Each place is a row and two hours, and is an item of its own."""
    row, start, end = np.array(places).T
    items = np.arange(len(places))
    minutes = (origin + HOUR * start, origin + HOUR * end)
    return Bars(ROWS, row.astype(int), *minutes, items, np.zeros_like(items), ["#56B4E9"], **more)


def six_trains(**more):
    """Items 0 and 1 are in the first row, 2 and 3 in the second, and 4 and 5 in the third."""
    return bars_at(*((row, start, start + 10) for row in range(3) for start in (6, 30)), **more)


@pytest.fixture
def gantt(on_screen):
    """A chart that selects what the user chooses, as a page would have it do."""

    def make(bars, **options):
        chart = on_screen(Gantt(**options))
        chart.chosen.connect(chart.select)
        chart.show_bars(bars)
        return chart

    return make


def click(chart, bar, keys=NO_KEYS, button=LEFT):
    QTest.mouseClick(chart.viewport(), button, keys, chart.rectangle_of(bar).center().toPoint())
    return chart.selected.tolist()


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def axis_labels(chart):
    """Each text with the minute over which it is centred."""
    axis = chart.time_axis
    return {text: chart.to_data(axis.mapToScene(place.center())).x() for text, place in axis.labels()}


def test_the_names_of_the_rows_follow_the_bars(gantt):
    """They were part of a cached background, so one truck's day stood beside another truck's name."""
    chart = gantt(six_trains())
    before = chart.grab().toImage()
    renamed = replace(six_trains(), rows=ROWS[::-1])
    chart.show_bars(renamed)
    assert before != chart.grab().toImage() == gantt(renamed).grab().toImage()


def test_a_day_is_named_over_its_noon_and_midnight_has_the_darker_line(gantt):
    """The names stood on midnight, so an evening train seemed to run on the next day."""
    chart = gantt(six_trains())
    chart.box.setXRange(WEDNESDAY, WEDNESDAY + 2 * DAY, padding=0)
    labels = axis_labels(chart)
    assert labels["Wed 23 Dec"] == pytest.approx(WEDNESDAY + 12 * HOUR, abs=10)
    assert labels["Thu 24 Dec"] == pytest.approx(WEDNESDAY + 36 * HOUR, abs=10)

    image = chart.grab().toImage()

    def darkest_near(hour):
        x = round(chart.to_pixel(WEDNESDAY + hour * HOUR, 0).x())
        return min(image.pixelColor(x + aside, 150).lightness() for aside in (-1, 0, 1))

    assert darkest_near(24) < darkest_near(18) - 50


def test_a_day_keeps_its_name_while_only_its_afternoon_is_in_view(gantt):
    chart = gantt(six_trains())
    chart.box.setXRange(WEDNESDAY + 13 * HOUR, WEDNESDAY + 17 * HOUR, padding=0)
    assert {"Wed 23 Dec", "14:00"} <= axis_labels(chart).keys()


def test_from_afar_the_axis_has_months_over_days(gantt):
    chart = gantt(six_trains())
    chart.box.setXRange(WEDNESDAY, WEDNESDAY + 18 * DAY, padding=0)
    assert [text for text, _ in chart.time_axis.labels()][:4] == ["December 2026", "January 2027", "23", "24"]


def test_without_dates_days_count_from_one_and_are_picked_by_number(gantt):
    chart = gantt(bars_at((0, 0, 10), (0, 200, 230), origin=0), axis=DayNumberAxis)
    tools = GanttTools(chart)
    picker = tools.day_picker
    chart.box.setXRange(0, 2 * DAY, padding=0)
    assert axis_labels(chart)["Day 1"] == pytest.approx(12 * HOUR, abs=10)
    assert (picker.text(), picker.maximum()) == ("Day 1", 10)
    picker.setValue(4)
    assert chart.view == pytest.approx((3 * DAY, 5 * DAY))


def test_the_date_picker_and_the_scroll_bar_move_the_view_and_follow_it(gantt):
    chart = gantt(bars_at((0, 0, 10), (0, 470, 480)))
    tools = GanttTools(chart)
    chart.box.setXRange(WEDNESDAY, WEDNESDAY + 2 * DAY, padding=0)
    tools.day_picker.setDate(QDate(2026, 12, 28))
    assert (chart.view[0], chart.time_bar.value()) == (WEDNESDAY + 5 * DAY, WEDNESDAY + 5 * DAY)
    QTest.keyClick(chart.time_bar, Qt.Key.Key_End)
    assert chart.view == (WEDNESDAY + 18 * DAY, WEDNESDAY + 20 * DAY)
    assert tools.day_picker.date() == QDate(2027, 1, 10)


@pytest.mark.parametrize(
    ("end", "next_start", "text", "is_on_bar"),
    [(30, 31, "41700/13.01  Basel", True), (1, 40, "41700/13.01", False), (4.5, 4.6, "417", True), (1, 1.1, "", None)],
)
def test_a_label_stands_on_its_bar_or_beside_it_or_is_cut(gantt, end, next_start, text, is_on_bar):
    chart = gantt(bars_at((0, 0, end), (0, next_start, 48)))
    run = next((run for run in runs_in_view(chart.frame()) if run.item == 0), None)
    label = run and label_of(run, "41700/13.01  Basel", chart.fontMetrics())
    if not text:
        assert label is None
        return
    assert label.text.startswith(text)
    assert (label.bar == 0) == is_on_bar
    assert label.place.right() <= chart.rectangle_of(1).left()


@pytest.mark.parametrize("look", ["Light", "Dark"])
def test_a_bar_of_minutes_shows_its_lock_and_its_broken_rule(gantt, look):
    theme.apply(look)
    chart = gantt(bars_at((0, 9, 9.1), (1, 9, 9.1), (2, 0, 48), locked=[0], broken=[1]))
    assert [run.flags for run in runs_in_view(chart.frame())] == [[Flag.LOCKED], [Flag.BROKEN], []]
    image = chart.grab().toImage()

    def colours_at(bar):
        place = chart.rectangle_of(bar).toRect()
        return [image.pixelColor(place.left() + x, place.top() + y) for x in range(14) for y in range(16)]

    assert colours_at(0).count(QColor(theme.colours.text)) > 30
    assert colours_at(1).count(QColor(theme.colours.error)) > 30


def test_the_touching_bars_of_an_item_share_one_outline(gantt):
    steps = bars_at((0, 0, 5), (0, 5, 10), (0, 10, 20), (0, 30, 40))
    chart = gantt(replace(steps, item=np.array([0, 0, 1, 0])))
    first, second, _, last = map(chart.rectangle_of, range(4))
    assert chart.frame().outlines([0]) == [first.united(second), last]
    assert chart.frame().outlines([7]) == []


def test_filters_hide_rows_and_bars_but_keep_their_numbers(gantt):
    families = RowFilter("All families", ["North", "North", "South"])
    terminals = BarFilter("All terminals", list("ABABCD"), list("BCBCDC"))
    chart = gantt(six_trains(filters=[families, terminals]))
    tools = GanttTools(chart)
    top_row = chart.rectangle_of(0).center()
    choose(tools.filters["All families"], "South")
    assert (chart.row_at(top_row), chart.item_at(top_row)) == (2, 4)
    choose(tools.filters["All families"], "All families")
    choose(tools.filters["All terminals"], "A")
    assert (chart.shown.rows.tolist(), chart.shown.bars.tolist()) == ([0, 1], [0, 2])
    QTest.keyClick(chart, Qt.Key.Key_A, CTRL)
    assert chart.selected.tolist() == [0, 2]
    chart.reveal(5)
    assert (len(chart.shown.bars), tools.filters["All terminals"].currentText()) == (6, "All terminals")


def test_a_row_may_have_several_names_or_none_and_a_choice_that_is_gone_is_dropped(gantt):
    chart = gantt(six_trains(filters=[RowFilter("All terminals", [{"A", "B"}, {"B"}, ""])]))
    chart.set_filter("All terminals", "A")
    assert chart.shown.rows.tolist() == [0, 2]
    chart.show_bars(six_trains(filters=[RowFilter("All terminals", "BBC")]))
    assert chart.shown.rows.tolist() == [0, 1, 2]


def test_ctrl_and_shift_select_as_in_a_spreadsheet(gantt):
    chart = gantt(six_trains())
    modifiers = []
    chart.picked.connect(lambda _, keys: modifiers.append(keys))
    assert click(chart, 0) == [0]
    assert click(chart, 4, SHIFT) == [0, 2, 4]
    assert click(chart, 3, SHIFT) == [0, 1, 2, 3]
    assert click(chart, 1, CTRL) == [0, 2, 3]
    assert click(chart, 2) == [2]
    QTest.keyClick(chart, Qt.Key.Key_Right, SHIFT)
    assert chart.selected.tolist() == [2, 3]
    assert modifiers == [NO_KEYS, SHIFT, SHIFT, CTRL, NO_KEYS, SHIFT]


def test_a_click_on_the_name_of_a_row_takes_all_of_it(gantt, qtbot):
    chart = gantt(six_trains())
    with qtbot.waitSignal(chart.row_picked) as told:
        QTest.mouseClick(chart.viewport(), LEFT, NO_KEYS, QPointF(10, chart.rectangle_of(2).center().y()).toPoint())
    assert (told.args[0], chart.selected.tolist()) == (1, [2, 3])


def test_a_right_click_selects_unless_it_is_on_the_selection(gantt):
    chart = gantt(six_trains())
    chart.select([0, 1])
    assert click(chart, 0, button=Qt.MouseButton.RightButton) == [0, 1]
    assert click(chart, 3, button=Qt.MouseButton.RightButton) == [3]


def test_a_double_click_activates_a_bar_but_not_the_blank(gantt):
    chart = gantt(six_trains())
    activated = []
    chart.activated.connect(lambda: activated.append(chart.selected.tolist()))
    for point in (chart.rectangle_of(3).center(), QPointF(300, 170)):
        QTest.mouseDClick(chart.viewport(), LEFT, NO_KEYS, point.toPoint())
        QTest.mouseRelease(chart.viewport(), LEFT, NO_KEYS, point.toPoint())
    assert activated == [[3]]


def test_the_chart_with_the_focus_has_a_frame(gantt, qtbot):
    chart = gantt(six_trains())
    assert chart.grab().toImage().pixelColor(300, 0) != QColor(theme.colours.accent)
    chart.activateWindow()
    chart.setFocus()
    qtbot.waitUntil(chart.hasFocus)
    assert chart.grab().toImage().pixelColor(300, 0) == QColor(theme.colours.accent)


def test_a_name_that_nearly_fits_is_squeezed(gantt):
    chart = gantt(six_trains())
    run = next(runs_in_view(chart.frame()))
    run.place.setWidth(chart.fontMetrics().horizontalAdvance("J12"))
    label = label_of(replace(run, free_until=run.place.right(), widest_place=run.place), "J12", chart.fontMetrics())
    assert (label.text, label.place) == ("J12", run.place)
    assert label.squeeze < 1


def test_neither_other_bars_nor_a_bracket_show_through_a_label(gantt):
    steps = bars_at((0, 0, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5), (1, 0, 48), text=lambda _: "Job 21")
    plain = replace(steps, item=np.array([0, 0, 0, 0, 1]), colours=["#56B4E9", "#000000"])
    chart = gantt(plain)
    label = label_of(next(runs_in_view(chart.frame())), "Job 21", chart.fontMetrics())
    letters = label.place.toRect().adjusted(2, 3, -2, -3)
    before = chart.grab(letters).toImage()
    chart.brackets = np.array([[0, WEDNESDAY + 2.5 * HOUR, WEDNESDAY + DAY]])
    chart.show_bars(replace(plain, colour=np.array([0, 1, 0, 1, 0])))
    assert chart.grab(letters).toImage() == before


def test_an_item_of_several_bars_makes_one_notch(gantt):
    steps = bars_at((0, 0, 5), (0, 5, 10), (0, 10, 20), (0, 30, 40), broken=[0, 1])
    chart = gantt(replace(steps, item=np.array([0, 0, 0, 1])))
    chart.box.setXRange(WEDNESDAY, WEDNESDAY + DAY, padding=0)
    image = chart.time_bar.grab().toImage()
    is_red = [image.pixelColor(x, image.height() // 2) == QColor(theme.colours.error) for x in range(image.width())]
    assert np.count_nonzero(np.diff(is_red, prepend=False) & is_red) == 2
