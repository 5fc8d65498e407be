import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from hinterland.planners.compositions.methods.auto import solve
from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.planners.compositions import details
from tests.support.cases import edited, plan, shuttle, y_shuttle
from tests.support.user import CTRL

TRAIN = plan("F,main,Flat,1;F,main,Pocket,1", "heavy,1,main,Flat,1,1;trailer,1,main,Pocket,1,1")


@pytest.fixture
def trains(opened):
    user = opened(shuttle(), TRAIN)
    return user, user.go_to("Trains")


def unit(page, shipment):
    return next(place.center() for drawn, place in page.strip.unit_places if drawn.tip.startswith(shipment))


def bar(page, service):
    return page.gantt.rectangle_of(
        int(np.argmax(page.gantt.bars.item == page.plan.problem.services.numbers[service]))
    ).center()


def refused_row(page, row):
    return page.refused.view.visualRect(page.refused.model.index(row, 0)).center()


def rides(user):
    return dict(zip(user.table("loads")["shipment"], user.table("loads")["service"], strict=True))


def test_a_bar_selects_its_train_everywhere(trains):
    user, page = trains
    assert (page.length.text, page.weight.text) == ("45 of 45 m", "108 of 150 t")
    assert "Service 2: B – A" in page.gantt.describe(bar(page, "2"))
    user.click(page.gantt, bar(page, "2"))
    assert page.title.text().startswith("2  B – A") and "back" in user.window.bench.inspector.toPlainText()
    user.keys("Right")
    assert user.session.selection["services"] == "3"
    assert user.go_to("Map").map.selected_link == "out"


def test_a_shipment_shows_its_window_over_the_services_it_could_take(trains):
    user, page = trains
    user.click(page.strip, unit(page, "trailer"))
    assert (page.gantt.marked.tolist(), page.gantt.span[1] - page.gantt.span[0]) == ([0, 2], 24 * 60)


def test_a_shipment_is_dragged_to_another_service_and_back_by_undo(trains):
    user, page = trains
    before = page.gantt.box.viewRange()
    user.drag(page.strip, unit(page, "trailer"), page.gantt, bar(page, "3"))
    assert (rides(user)["trailer"], page.title.text()[0], page.gantt.box.viewRange()) == ("3", "3", before)
    user.keys("Ctrl+Z")
    assert rides(user)["trailer"] == "1"


def test_a_shipment_is_moved_by_keyboard(trains):
    user, page = trains
    user.click(page.strip, unit(page, "trailer"))
    with user.answering("Move"):
        user.keys("F2")
    assert rides(user)["trailer"] == "3"


def test_a_drop_that_breaks_a_rule_is_explained_carried_out_and_marked(trains):
    user, page = trains
    words = user.drag(page.strip, unit(page, "heavy"), page.gantt, bar(page, "3"), page.dragger.ghost.text)
    assert "heavy on service 3 is due at Mon 04/01/2027 11:00, before the arrival" in words
    assert (rides(user)["heavy"], page.gantt.bars.broken) == ("3", [2])
    assert "is due at" in page.gantt.describe(bar(page, "3"))


def test_off_the_train_and_on_with_the_effect_shown(trains):
    user, page = trains
    user.drag(page.strip, unit(page, "heavy"), page.refused, page.refused.rect().center())
    assert user.window.bench.figures.change.text() == "Last change: Profit -100"
    lit = user.drag(
        page.refused.view, refused_row(page, 1), page.strip, page.strip.car_places[0].center(), lambda: page.strip.lit
    )
    assert (lit, set(rides(user)), user.window.bench.figures.change.text()) == (
        {(0, 0, 0)},
        {"trailer", "light1"},
        "Last change: Profit +70",
    )


def test_escape_gives_up_a_drag(trains):
    user, page = trains
    user.drag(page.strip, unit(page, "trailer"), page.gantt, bar(page, "3"), lambda: user.keys("Esc"))
    assert rides(user)["trailer"] == "1"


def test_the_keyboard_can_unload_load_and_lock(trains):
    user, page = trains
    user.click(page.strip, unit(page, "heavy"))
    user.keys("Del")
    user.click_cell(page.refused.view, 2, 0)
    user.keys("Return")
    user.click(page.strip, unit(page, "light2"))
    user.keys("L")
    assert [(row["shipment"], row["locked"]) for row in user.table("loads").rows()] == [
        ("trailer", None),
        ("light2", "yes"),
    ]


def test_solving_again_keeps_a_locked_service(trains):
    user, page = trains
    user.click(page.gantt, bar(page, "1"))
    user.keys("L")
    user.solve("Solve again")
    assert (user.objective, len(user.window.document.plans)) == (155, 2)
    user.choose("Unlock everything")
    user.solve("Solve again")
    assert user.objective == 210


def test_the_wheel_zooms_and_a_drag_pans(trains):
    user, page = trains
    first, last = page.gantt.box.viewRange()[0]
    wheel = QWheelEvent(
        QPointF(400, 60),
        QPointF(),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        CTRL,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(page.gantt.viewport(), wheel)
    zoomed = page.gantt.box.viewRange()[0]
    user.drag(page.gantt, QPoint(500, 90), page.gantt, QPoint(400, 90))
    assert np.ptp(zoomed) == pytest.approx((last - first) / 1.25**2) and page.gantt.box.viewRange()[0][0] > zoomed[0]


def test_a_y_shuttle_is_joined_and_shows_the_other_legs_shipments(opened):
    user = opened(y_shuttle(), plan("F,main,Flat,1;F,through,Flat,1", "near,1,main,Flat,1,1;far1,2,through,Flat,1,1"))
    page = user.go_to("Trains")
    assert page.gantt.bars.rows[:2] == ["F set 1", "F through 1"] and page.gantt.bars.joins[:, 1:3].tolist() == [[1, 0]]
    assert [drawn.foreign for drawn, _ in page.strip.unit_places] == [True, False]
    user.pick(page.row_choice, "A row per connection")
    assert page.gantt.bars.rows == ["out", "far"]


def test_a_broken_rule_is_marked_not_repaired_and_the_list_jumps_to_it(opened):
    user = opened(shuttle(), plan("F,main,Flat,1", "heavy,3,main,Flat,1,1"))
    user.go_to("Fleet")
    user.click_cell(user.window.bench.problems.view, 0, 0)
    page = user.window.bench.stack.currentWidget()
    assert (page.title.text()[0], page.strip.unit_places[0][0].broken, rides(user)) == ("3", True, {"heavy": "3"})


def test_wagons_are_swapped_added_removed_and_locked(trains):
    user, page = trains[0], trains[0].go_to("Compositions")
    user.click(page.planned, page.planned.car_places[1].center())
    user.click_cell(page.types.view, 0, 0)
    user.press("Swap")
    assert (user.objective, user.window.bench.figures.change.text()) == (210, "Last change: Profit +55")
    user.press("Add")
    assert user.window.bench.figures.change.text() == "Last change: Profit -10, 2 rules broken"
    user.click(page.planned, page.planned.car_places[0].center())
    user.press("Remove")
    user.click(page.planned, page.planned.car_places[0].center())
    user.press("Lock or unlock")
    with user.answering("OK") as said:
        user.press("Remove")
    assert "locked" in said[0] and user.objective == 210
    user.click_cell(page.families.view, 0, 0)
    user.keys("L")
    assert set(user.table("loads")["locked"]) == {"yes"} and page.families.flags.flags_at(0) == [Flag.LOCKED]


def test_delete_and_lock_on_compositions_act_on_what_was_selected_last(opened):
    user = opened(edited(shuttle(), "families", 0, max_length_m=70), plan("F,main,Flat,2;F,main,Pocket,1"))
    page = user.go_to("Compositions")
    user.click(page.planned, page.planned.car_places[0].center())
    user.click_cell(page.types.view, 1, 0)
    user.keys("L")
    assert [(car.number, car.locked) for car in page.planned.cars] == [(1, False), (2, False), (3, True)]
    user.click(page.planned, page.planned.car_places[0].center())
    user.click(page.planned, page.planned.car_places[1].center(), CTRL)
    user.keys("Del")
    assert [car.name for car in page.planned.cars] == ["Pocket"]
    user.keys("Ctrl+Z")
    assert len(page.planned.cars) == 3


def test_a_train_that_is_too_long_is_marked_on_its_wagons_its_family_and_its_bars(opened):
    user = opened(shuttle(), plan("F,main,Flat,2;F,main,Pocket,1"))
    assert user.go_to("Trains").gantt.bars.broken == [0, 1, 2]
    page = user.go_to("Compositions")
    assert page.families.flags.flags_at(0) == [Flag.BROKEN]
    assert all(car.broken and "the limit is 45 m" in car.tip for car in page.planned.cars)


def test_refused_shipments_have_their_reasons(opened):
    case = edited(shuttle(), "shipments", 2, due="2027-01-04T09:00")
    user = opened(case, plan("F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    page = user.go_to("Refused")
    assert [page.listing.model.index(row, 4).data() for row in range(3)] == [
        "Lost to other shipments: train full",
        "No service in its window",
        "A wagon for it is free, but may not be worth its rent",
    ]
    user.click_cell(page.listing.view, 2, 0)
    user.press("Show its trains")
    assert user.window.bench.stack.currentWidget().gantt.marked.tolist() == [0, 2]


def test_a_weight_limit_that_admits_no_wagon_is_the_reason_on_every_page(opened):
    user = opened(edited(shuttle(), "families", 0, max_weight_kg=1600), plan("F,main,Flat,0"))
    reason = "The train's weight limit admits no wagon for it (families, row 2)"
    page = user.go_to("Refused")
    assert page.summary.text() == f"{reason} (4)"
    assert details.details(page.plan, "shipments", "heavy")[0] == ("Refused", reason)


def test_the_map_and_the_fleet_chart_share_the_selection(trains):
    user, page = trains[0], trains[0].go_to("Map")
    link, curve = next(drawn for drawn in page.map.curves() if drawn[0].name == "out")
    user.click(page.map, curve.pointAtPercent(0.5))
    assert (user.session.selection["connections"], page.listing.view.current_row()) == ("out", 0)
    assert "2 of 4 units carried" in link.tip
    page = user.go_to("Fleet")
    user.click(page.chart, page.chart.to_pixel(1, 0.5))
    assert user.session.selection["wagon_types"] == "Pocket"


def test_the_fleet_page_says_what_one_more_wagon_would_earn(opened):
    user = opened(edited(shuttle(), "wagon_types", 0, available=1))
    user.solve()
    page = user.go_to("Fleet")
    assert page.advice.model.index(0, 1).data() == "Flat"
    assert "(estimate)" in page.chart.describe(page.chart.to_pixel(0, 0.5))


def test_the_fleet_page_says_why_a_short_solve_gave_no_advice(opened, monkeypatch, kernels):
    """It used to say "Press Solve" straight after a solve."""
    monkeypatch.setattr(solve._Passes, "advise", lambda passes: None)
    user = opened(shuttle())
    user.solve()
    assert user.go_to("Fleet").advice.view.empty_text.startswith("The solve ended before it could give advice")


def test_the_fleet_list_shows_all_its_headings_on_a_small_screen(trains):
    user = trains[0]
    user.window.resize(1366, 768)
    view = user.go_to("Fleet").listing.view
    user.settle()
    assert view.horizontalHeader().length() <= view.viewport().width()
