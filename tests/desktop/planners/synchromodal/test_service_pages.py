import openpyxl
import pytest
from PySide6.QtCore import QPointF

from hinterland_desktop.editors.listing_view import ListingView
from tests.support.synchromodal import BASE_RIDES, BASE_TRIPS, BEST, plan_of, tiny
from tests.support.user import filling, press_button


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
