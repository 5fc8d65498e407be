import openpyxl
import pytest
from PySide6.QtCore import QPointF, QRect

from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.editors.listing_view import ListingView
from tests.support.synchromodal import BASE_RIDES, BASE_TRIPS, BEST, C1, M1, M2, at, plan_of, tiny
from tests.support.user import CTRL, filling, press_button


def bar(page, trip):
    return page.gantt.rectangle_of(page.gantt.bars.item.tolist().index(page.plan.problem.trips.numbers[trip])).center()


def test_solve_cancel_undo_and_export(opened, file_dialog, tmp_path):
    user = opened(tiny())
    user.solve(seconds=3)
    page = user.window.bench.stack.currentWidget()
    assert (user.window.bench.page_title, user.objective) == ("Trainsets", 1825)
    user.click(page.gantt, bar(page, "C1"))
    user.keys("Del")
    assert (page.gantt.bars.rows[-1], user.session.assessment.violations) == ("Not running", ())
    user.keys("Ctrl+Z")
    file_dialog(tmp_path / "week.xlsx")
    user.keys("Ctrl+E")
    assert list(openpyxl.load_workbook(tmp_path / "week.xlsx")["Report service"].values)[2][::4] == (
        "Two",
        pytest.approx(400),
    )


def test_the_hire_is_saved_by_hand(opened):
    user = opened(tiny(), plan_of(BASE_TRIPS, BASE_RIDES))
    page = user.go_to("Trainsets")
    user.pick(page.choice.picker, "storm")
    assert page.gantt.bars.rows == ["Trainset 1", "Trainset 2", "Hired 1"]
    twelve_hours = QPointF((page.gantt.to_pixel(720, 0) - page.gantt.to_pixel(0, 0)).x(), 0)
    words = user.drag(page.gantt, bar(page, "M2"), page.gantt, bar(page, "M2") + twelve_hours, page.dragger.ghost.text)
    assert words.startswith("Run M2 at Wed 3 Mar 18:00 in storm")
    user.pick(page.choice.picker, "works")
    user.click(page.gantt, bar(page, "M2"))
    user.keys("Del")
    page = user.go_to("Orders")
    user.pick(page.choice.picker, "storm")
    user.pick(page.trip, "M1")
    user.click_cell(page.orders.view, 0, 0)
    with user.answering("Move"):
        user.keys("F2")
    assert user.objective == 1825


def test_edits_and_locks_in_all_delay_scenarios(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Orders")
    user.click(page.choice.everywhere, QPointF(8, page.choice.everywhere.height() / 2))
    user.click_cell(page.orders.view, 0, 0)
    user.keys("Del")
    user.keys("L")
    plan = user.session.assessment.plan
    assert (plan.decisions.trip[:, 0].tolist(), plan.routings.is_locked[:, 0].all()) == ([-1] * 3, True)
    page = user.go_to("Map")
    user.click_cell(page.trips.view, 2, 0)
    with user.answering(filling("Retime", slot="Wed 3 Mar 18")):
        user.keys("F2")
    assert user.session.assessment.plan.decisions.slot[:, 2].tolist() == [1, 1, 1]


def test_the_service_chart_opens_into_a_grid_and_the_map_marks_differences(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Service")
    user.click(page.chart.surface, page.chart.surface.to_pixel(1, 83.3))
    assert (page.grid.grid.rows[0], page.grid.grid.shade[0].tolist()) == ("002", [0, 2, 3])
    user.click_cell(page.grid, 0, 1)
    assert [link.label for link in user.go_to("Map").map.links] == ["13 (-3)", "9 (+3)", "2 (+2)"]


def test_delays_are_added_drawn_and_tested_against(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Delays")
    with user.answering("Add"):
        user.press("Add a disruption…")
    assert len(page.delays.model.order) == 2
    with user.answering(filling("Draw", count="5")):
        user.press("Draw from statistics…")
    assert (len(user.table("delay_scenarios")), user.session.assessment.violations) == (6, ())
    seen = []
    with user.answering(
        filling("Test", count="4", seconds="1"),
        lambda dialog: (seen.append(dialog.findChild(ListingView).first_cell(0)), press_button(dialog, "Close")),
    ):
        user.choose("Test against fresh delays")
    assert seen == ["Expected cost"]


def test_the_names_of_the_rows_are_redrawn_when_a_trip_runs(opened):
    """A trip that ran used to stay in a row called "Not running"."""
    user = opened(tiny(), plan_of(f",M1,{at(8)}"))
    page = user.go_to("Trainsets")
    user.click(page.gantt, bar(page, "C1"))
    user.click(page.gantt, bar(page, "M2"), CTRL)

    def names():
        return page.gantt.grab(QRect(0, 0, round(page.gantt.frame().area.left()), page.gantt.height())).toImage()

    before = names()
    assert page.gantt.bars.rows == ["Trainset 1", "Trainset 2", "Not running"]
    user.keys("Del")
    assert (page.gantt.bars.rows, names() != before) == (["Trainset 1", "Trainset 2", "Hired 1"], True)


def test_locks_and_an_overload_are_marked_in_their_own_delay_scenario(opened):
    user = opened(tiny(), plan_of(BASE_TRIPS, f"{BASE_RIDES};storm,003,C1;storm,004,C1"))
    page = user.go_to("Trainsets")
    user.click(page.gantt, bar(page, "M1"))
    user.click(page.gantt, bar(page, "M2"), CTRL)
    user.keys("L")
    assert (list(page.gantt.bars.locked), list(page.gantt.bars.broken)) == ([M1, M2], [])
    user.pick(page.choice.picker, "storm")
    assert (list(page.gantt.bars.locked), list(page.gantt.bars.broken)) == ([], [C1])
    user.pick(page.view_tools.filters["All terminals"], "Copenhagen")
    assert set(page.gantt.bars.item[page.gantt.shown.bars]) == {C1}
    flags = user.go_to("Map").trips.flags
    assert [flags.flags_at(trip) for trip in (M1, C1)] == [[], [Flag.BROKEN]]


def test_the_costs_add_up_to_the_headline_with_the_hire(opened):
    user = opened(tiny(), plan_of(BASE_TRIPS, BASE_RIDES))
    page = user.go_to("Costs")
    first_line = {column.heading: column.cells.at(0) for column in page.listing.model.columns}
    assert [first_line[key] for key in ("Delay scenario", "Total", "Missed promises", "Hire")] == [
        "Expected",
        user.objective,
        1000,
        5000,
    ]
    assert "Hire: 5,000" in page.bars.describe(page.bars.to_pixel(0, 1))
    user.click_cell(page.listing.view, 2, 0)
    assert user.session.selection["delay_scenarios"] == "storm"


def test_a_line_of_the_fallback_sheet_stands_for_its_order(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Orders")
    user.pick(page.choice.picker, "storm")
    page.tabs.setCurrentWidget(page.fallback)
    assert page.needs.text() == "Needed: 2, tell the customer: 1"
    user.click_cell(page.fallback.view, 2, 0)
    user.keys("Del")
    assert user.session.assessment.plan.decisions.trip[:, 1].tolist() == [M2, -1, -1]


def test_later_slots_are_read_and_typed_as_local_times(opened):
    user = opened(tiny())
    editor = user.editor("trips")
    cell = editor.model.index(M2, 3)
    assert cell.data() == "Wed 03/03/2027 18:00"
    user.click_cell(editor.view, M2, 3)
    user.keys("F2")
    user.keys("End")
    user.type("; 04/03/2027 6:30\n")
    assert user.table("trips")["later_slots"][M2] == "2027-03-03T18:00/2027-03-04T06:30"
    assert editor.model.index(M2, 3).data() == "Wed 03/03/2027 18:00; Thu 04/03/2027 06:30"


def test_a_search_finds_a_trip_and_then_an_order_of_another(opened):
    user = opened(tiny(), plan_of(*BEST))
    user.keys("Ctrl+K")
    user.type("M2\n")
    assert list(user.window.bench.stack.currentWidget().gantt.selected) == [M2]
    user.keys("Ctrl+K")
    user.type("003\n")
    assert (user.window.bench.page_title, user.window.bench.stack.currentWidget().orders.selected_rows()) == (
        "Orders",
        [2],
    )
    assert user.go_to("Service").grid.currentIndex().row() == -1  # It shows the orders of customer One.


def test_a_late_trip_is_one_step_that_sets_now_and_closes_the_past(opened):
    user = opened(tiny(), plan_of(BASE_TRIPS, BASE_RIDES))
    page = user.go_to("Trainsets")
    user.click(page.gantt, bar(page, "M1"))
    with user.answering(filling("Report", out_h="6.5")):
        user.keys("D")
    plan = user.session.assessment.plan
    assert (plan.problem.late.tolist(), plan.has_left.tolist()) == ([390, 0, 0], [True, False, False])
    assert page.gantt.bars.now == plan.departure[0, M1] + 1
    with user.answering("OK") as shown:
        user.keys("Del")
    assert shown == ["M1 left before now, so its slot and its orders stay."]
    orders = user.go_to("Orders").orders.view.model()
    assert [orders.index(0, column).data() for column in (0, 4)] == ["001", "yes"]
    user.keys("Ctrl+Z")
    page = user.go_to("Trainsets")
    assert (page.plan.problem.late.any(), page.gantt.bars.now) == (False, None)
