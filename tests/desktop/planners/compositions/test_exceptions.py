"""The exceptions of a week, entered on the page Trains."""

import pytest
from PySide6.QtCore import QPointF

from hinterland_desktop.charts.flags import Flag
from tests.core.planners.compositions.test_exceptions import LOADED, week
from tests.desktop.planners.compositions.test_plan_pages import bar, rides, unit
from tests.support.user import filling, lines_of

AT_FIRST = {"a": "mon", "b": "mon", "c": "tue"}


@pytest.fixture
def trains(opened):
    user = opened(week(), LOADED)
    return user, user.go_to("Trains")


def test_a_service_is_cancelled_from_its_menu_and_undone_in_one_step(trains):
    user, page = trains
    user.click(page.gantt, bar(page, "mon"))
    next(action for action in page.gantt.actions() if action.text().startswith("Cancel")).trigger()
    user.settle()
    assert (rides(user), page.gantt.bars.text(0)) == ({"a": "wed", "b": "tue", "c": "tue"}, "mon  cancelled")
    assert user.session.assessment.violations == ()
    user.keys("Ctrl+Z")
    assert (rides(user), user.table("services")["run_cancelled"][0]) == (AT_FIRST, "no")


def test_a_delay_leaves_a_shipment_behind_or_lets_it_arrive_late(trains):
    user, page = trains
    user.click_cell(page.refused.view, 0, 0)
    user.keys("M")
    assert [drawn.name for drawn, _ in page.strip.unit_places if drawn.must_ride] == ["d"]
    with user.answering(filling("Delay", hours="3"), "Leave behind", "OK") as shown:
        user.choose("Delay the service")
    assert shown[2].splitlines()[-1] == "d: No service in its window."
    assert "(3 h late)" in page.title.text()
    user.keys("Ctrl+Z")
    with user.answering(filling("Delay", hours="3"), "Arrive late"):
        user.choose("Delay the service")
    assert (rides(user)["d"], user.session.assessment.violations) == ("mon", ())


def test_the_wagon_that_was_clicked_is_taken_out_and_put_back(trains):
    user, page = trains
    user.click(page.strip, page.strip.car_places[1].bottomLeft() + QPointF(20, -3))
    with user.answering(filling("Take out", scope="this run")):
        user.keys("O")
    assert ([car.name for car in page.strip.cars], rides(user)["b"]) == (["Flat", "out of order"], "tue")
    user.choose("Wagon back in order")
    assert [car.name for car in page.strip.cars] == ["Flat", "Flat"]


def test_a_hold_and_a_locked_refusal_show_among_the_refused(trains):
    user, page = trains
    user.click(page.strip, unit(page, "a"))
    user.keys("H")
    user.click_cell(page.refused.view, 1, 0)
    user.keys("L")
    assert [(line["Shipment"], line["Why"]) for line in lines_of(page.refused)] == [("a", "on hold"), ("d", "locked")]
    assert [page.refused.flags.flags_at(line) for line in range(2)] == [[], [Flag.LOCKED]]


def test_the_past_is_grey_and_cannot_be_changed(opened):
    user = opened(week("2027-01-04T12:00"), LOADED)
    page = user.go_to("Trains")
    user.click(page.strip, unit(page, "a"))
    with user.answering("OK") as shown:
        user.keys("Del")
    assert (rides(user), shown[0].endswith("the past cannot be changed.")) == (AT_FIRST, True)
    assert page.gantt.bars.now == user.go_to("Time windows").editor.chart.bars.now == page.plan.problem.now


@pytest.mark.parametrize("button", ["Solve", "Solve again"])
def test_a_solve_keeps_a_closed_service_and_a_hold(trains, button):
    user, page = trains
    user.click(page.strip, unit(page, "a"))
    user.keys("H")
    user.choose("Close or open the service")
    user.solve(button)
    assert (rides(user).keys(), rides(user)["b"], user.session.assessment.violations) == ({"b", "c"}, "mon", ())
