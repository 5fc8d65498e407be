"""What Dispatch shows, and what its commands act on."""

import re

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QListWidget

from hinterland.solving.budget import Progress
from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.shell.progress_panel import ProgressPanel
from hinterland_desktop.theme import theme
from tests.support.cases import edited
from tests.support.drayage import APART, BEST, at, road, routes, two_ends
from tests.support.user import CTRL, SHIFT, press_button

BOX, IN, OUT = range(3)


def dispatch(opened, plan, case=None):
    user = opened(case or road(), routes(plan))
    return user, user.go_to("Dispatch")


def bar(page, job):
    return page.gantt.rectangle_of(page.gantt.bars.item.tolist().index(job)).center()


def name_beside(page, job):
    return QPointF(15, bar(page, job).y())


def locked(user):
    return sorted(user.table("routes")["job"][user.table("routes").where(locked="yes")])


def jobs_by_row(page):
    bars = page.gantt.bars
    return {name: sorted(set(bars.item[bars.row == row].tolist())) for row, name in enumerate(bars.rows)}


def drawn_names(page):
    """The pixels of the rows' names."""
    page.gantt.clearFocus()
    return page.gantt.grab().toImage().copy(0, 0, round(page.gantt.frame().area.left()), page.gantt.height())


def test_rows_keep_their_trucks_names_and_locks(opened):
    """The names once stayed as they were drawn first, while the bars moved up."""
    user, page = dispatch(opened, APART)
    before = drawn_names(page)
    user.click(page.gantt, bar(page, BOX))
    user.choose("Lose the selected truck")
    assert jobs_by_row(page) == {"U": [IN], "+ new truck": []}
    assert drawn_names(page) != before
    user.keys("Ctrl+Z")
    assert drawn_names(page) == before
    user.drag(page.gantt, bar(page, OUT), page.gantt, bar(page, IN) + QPointF(0, page.gantt.row_height))
    assert jobs_by_row(page) == {"T": [BOX], "U": [IN], "Truck 1": [OUT], "+ new truck": []}
    assert sorted(page.gantt.bars.broken) == [BOX, IN, OUT]  # The depot has only two trucks.
    user.keys("L")
    assert list(page.gantt.bars.locked) == [OUT]
    assert [Flag.LOCKED in page.jobs.flags.flags_at(line) for line in (BOX, IN, OUT)] == [False, False, True]


def test_lock_and_take_off_act_on_all_rows_selected_in_the_list(opened):
    """Only the last was locked."""
    user, page = dispatch(opened, APART)
    user.click_cell(page.jobs.view, BOX, 0)
    user.click_cell(page.jobs.view, OUT, 0, SHIFT)
    user.keys("L")
    assert (locked(user), sorted(page.gantt.selected)) == (["box", "in", "out"], [BOX, IN, OUT])
    user.keys("Ctrl+Z")
    user.click_cell(page.jobs.view, BOX, 0, CTRL)
    user.keys("Del")
    assert user.table("routes")["job"].tolist() == ["box"]
    user.keys("Ctrl+Z")
    assert len(user.table("routes")) == 3


def test_a_click_on_a_name_selects_the_whole_truck(opened):
    user, page = dispatch(opened, APART)
    user.click(page.gantt, name_beside(page, BOX))
    user.keys("L")
    assert (locked(user), user.session.selection["trucks"]) == (["box", "out"], "T")
    user.keys("L")
    user.click(page.gantt, bar(page, OUT))
    user.keys("T")
    user.keys("Del")
    assert user.table("routes")["job"].tolist() == ["in"]


def test_a_locked_job_refuses_a_drop_and_stays_selected(opened):
    user, page = dispatch(opened, APART + ",,yes")
    user.drag(page.gantt, bar(page, IN), page.gantt, bar(page, OUT))
    assert page.dragger.ghost.text() == "Not moved. in is locked. Unlock it first."
    assert (user.session.selection.chosen("jobs"), jobs_by_row(page)["U"]) == (("in",), [IN])


def test_a_double_click_lists_the_other_places_with_positions_cheapest_first(opened):
    user, page = dispatch(opened, APART)
    places = []

    def read(dialog):
        choice = dialog.findChild(QListWidget)
        places.extend(choice.item(row).text() for row in range(choice.count()))
        press_button(dialog, "Cancel")

    user.click(page.gantt, bar(page, IN))
    with user.answering(read):
        QTest.mouseDClick(page.gantt.viewport(), Qt.MouseButton.LeftButton, pos=bar(page, IN).toPoint())
        QTest.mouseRelease(page.gantt.viewport(), Qt.MouseButton.LeftButton, pos=bar(page, IN).toPoint())
    assert [place.partition(" km")[0] for place in places] == [
        "T, stop 2, after box, at 07:40: one truck fewer, -100.0",
        "T, stop 3, after out, at 08:20: one truck fewer, -60.0",
    ]


def test_chart_list_and_map_have_the_same_menu_and_the_legend_has_every_colour(opened):
    user, page = dispatch(opened, BEST)
    for view in (page.gantt, page.jobs.view, page.map):
        assert {"Take off", "Lock", "Whole truck"} <= {action.text() for action in view.actions()}
    user.click(page.gantt, bar(page, IN))
    words = dict(page.map_legend.entries)
    drives = ["bare", "loaded", "street turn", "bare"]
    assert [words[colour] for colour, _ in page.map.trails] == [words[link.colour] for link in page.map.links] == drives


def test_filters_hide_trucks_until_one_of_their_jobs_is_looked_for(opened):
    user, page = dispatch(opened, f"T,1,near,,Yard,{at(0)};U,1,far,,Inland,{at(0)}", two_ends())

    def shown():
        return [page.gantt.bars.rows[row] for row in page.gantt.shown.rows]

    user.pick(page.view_tools.filters["All depots"], "Inland")
    assert shown() == ["U", "+ new truck"]
    user.pick(page.view_tools.filters["All depots"], "All")
    user.pick(page.view_tools.filters["All terminals"], "Port")
    assert shown() == ["T", "+ new truck"]
    user.click_cell(page.jobs.view, 1, 0)
    assert shown() == ["T", "U", "+ new truck"]


def test_an_unserved_job_is_put_on_a_truck_from_its_page(opened):
    user = opened(road(), routes(f"T,1,box,,Day,{at(30)};T,2,in,Port"))
    page = user.go_to("Unserved")
    user.click_cell(page.listing.view, 0, 0)
    with user.answering("Move"):
        user.press("Put on a truck")
    assert (user.table("routes")["job"].tolist(), page.listing.model.rowCount()) == (["box", "in", "out"], 0)


def test_the_search_box_finds_a_job_a_container_and_a_truck_on_the_board(opened):
    case = edited(road(), "jobs", OUT, **{"Container no": "ABCU 1234560"})
    user = opened(case, routes(APART.replace("U,", "Volvo,")))
    for text, job in (("box", BOX), ("abcu1234560", OUT), ("Volvo", IN)):
        user.go_to("Jobs")
        user.keys("Ctrl+K")
        user.type(f"{text}\n")
        assert user.window.bench.page_title == "Dispatch"
        assert user.window.bench.stack.currentWidget().gantt.selected.tolist() == [job]


def test_no_page_shows_the_weights_of_trucks_and_unserved_jobs_as_money(opened):
    """One truck and two jobs left weigh 20,100,060."""
    user, page = dispatch(opened, f"T,1,box,,Day,{at(30)}")
    in_list = page.jobs.view.visualRect(page.jobs.model.index(IN, 0)).center()
    new_truck = bar(page, BOX) + QPointF(0, page.gantt.row_height)
    words = user.drag(page.jobs.view, in_list, page.gantt, new_truck, page.dragger.ghost.text)
    assert words.startswith("Put in on a new truck: Jobs left -1, Trucks +1, km +60.0")
    for title in ("Dispatch", "Unserved", "Trade-off"):
        user.go_to(title)
        shown = [label.text() + label.toolTip() for label in user.window.findChildren(QLabel) if label.isVisible()]
        assert not re.search(r"Cost|\d M\b|\d00,\d\d\d", " ".join(shown))


def test_a_bad_drop_is_explained_in_red_and_leaves_the_chart_at_rest(opened):
    """The label once stayed black, and after the drop the chart followed the pointer."""
    user, page = dispatch(opened, APART)

    def colour():
        return page.dragger.ghost.palette().windowText().color().name().upper()

    assert (
        user.drag(page.gantt, bar(page, BOX), page.gantt, bar(page, IN) + QPointF(300, 0), colour)
        == theme.colours.error
    )
    view = page.gantt.view
    for pixels in (200, 400):
        QTest.mouseMove(page.gantt.viewport(), QPoint(pixels, 100))
    assert page.gantt.view == view


def test_a_colour_means_the_same_in_the_chart_and_on_the_map(opened):
    _, page = dispatch(opened, BEST)
    in_chart, on_map = ({word: look for look, word in each.entries} for each in (page.gantt_legend, page.map_legend))
    assert on_map.pop("street turn") not in in_chart.values()
    assert on_map.items() <= in_chart.items()


def test_the_customer_is_whole_beside_the_locks_on_a_laptop(opened):
    """One window that ends on the next day widens its whole column."""
    user, page = dispatch(opened, APART + ",,yes", edited(road(), "jobs", IN, latest="2027-03-10T08:00"))
    user.window.resize(1366, 768)
    user.click(page.gantt, bar(page, IN))
    column = [shown.heading for shown in page.jobs.model.columns].index("Customer")
    view = page.jobs.view
    assert view.viewport().rect().contains(view.visualRect(page.jobs.model.index(IN, column)))


def test_a_running_solve_without_a_bound_does_not_ask_for_another(opened):
    user, _ = dispatch(opened, BEST)
    solver = user.window.solver
    panel = user.window.findChild(ProgressPanel)
    solver.started.emit(10.0, False)
    solver.progressed.emit(Progress("Searching", 1.0, 100_070.0, terms={"unserved_jobs": 0, "trucks": 1}))
    assert "Trucks 1" in panel.objective.text()
    assert panel.bound.text() == ""
    solver.ended.emit()
