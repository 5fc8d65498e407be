import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QListWidget

from hinterland.exchange.guessing.trade_codes import UNIT_TYPES
from hinterland_desktop.charts.gantt.labels import label_of, runs_in_view
from hinterland_desktop.planners.compositions.unit_types import unit_colours
from hinterland_desktop.theme import theme
from tests.desktop.planners.compositions.test_plan_pages import bar, refused_row, rides, unit
from tests.support.cases import ROOT, edited, plan, shuttle
from tests.support.user import CTRL, NO_KEYS, SHIFT

FULL = plan("F,main,Flat,1", "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2;heavy,3,main,Flat,1,1")
LATER = "2027-01-05T00:00"


def four_boxes():
    """All may take either train. `spare` is as heavy as a pair allows."""
    case = edited(shuttle(), "shipments", 3, shipment="spare", shipment_type="BOX", weight_kg=20_000, revenue=1474)
    for row in range(3):
        case = edited(case, "shipments", row, due=LATER)
    return case


@pytest.fixture
def full(opened):
    user = opened(four_boxes(), FULL)
    return user, user.go_to("Trains")


def places(user):
    return {row["shipment"]: (row["service"], row["position"]) for row in user.table("loads").rows()}


def locked(user):
    return {row["shipment"] for row in user.table("loads").rows() if row["locked"] == "yes"}


def test_a_shipment_that_is_dropped_on_another_swaps_with_it(full):
    user, page = full
    words = user.drag(page.strip, unit(page, "light1"), page.strip, unit(page, "light2"), page.dragger.ghost.text)
    assert words.startswith("Swap light1 with light2")
    assert places(user) == {"light1": ("1", 2), "light2": ("1", 1), "heavy": ("3", 1)}
    user.drag(page.refused.view, refused_row(page, 0), page.strip, unit(page, "light1"))
    assert places(user) == {"spare": ("1", 2), "light2": ("1", 1), "heavy": ("3", 1)}
    assert user.session.assessment.violations == ()


def test_the_keyboard_swaps_between_full_trains(opened):
    user = opened(edited(four_boxes(), "shipments", 0, weight_kg=21_000), FULL)
    page = user.go_to("Trains")
    user.click_cell(page.refused.view, 0, 0)

    def take_the_last(dialog):
        offers = dialog.findChild(QListWidget)
        assert [offers.item(row).text() for row in range(offers.count())] == [
            "Load spare in place of light1 (BOX, 10 t) on wagon 1 of service 1",
            "Load spare in place of light2 (BOX, 15 t) on wagon 1 of service 1",
            "Load spare in place of heavy (BOX, 21 t) on wagon 1 of service 3",
        ]
        offers.setCurrentRow(2)
        dialog.confirm.click()

    with user.answering(take_the_last):
        user.keys("F2")
    assert (rides(user), page.service) == ({"light1": "1", "light2": "1", "spare": "3"}, 2)


def test_a_locked_shipment_is_not_moved(full):
    user, page = full
    user.click(page.strip, unit(page, "light2"))
    user.keys("L")
    before = places(user)
    user.drag(page.strip, unit(page, "light1"), page.strip, unit(page, "light2"))
    assert (places(user), page.dragger.ghost.text()) == (before, "Not moved. light2 is locked. Unlock it first.")
    assert user.session.selection.chosen("shipments") == ("light1",)


def test_lock_and_delete_act_on_all_selected_bars_in_one_step(full):
    user, page = full
    user.click(page.gantt, bar(page, "1"))
    user.click(page.gantt, bar(page, "3"), CTRL)
    user.keys("L")
    assert (locked(user), list(page.gantt.bars.locked)) == ({"light1", "light2", "heavy"}, [0, 2])
    user.keys("L")
    user.keys("Del")
    assert (rides(user), len(user.table("services"))) == ({}, 3)
    user.keys("Ctrl+Z")
    assert len(rides(user)) == 3


def test_lock_and_delete_act_on_the_selected_units_and_never_on_their_train(full):
    user, page = full
    user.click_cell(page.refused.view, 0, 0)
    user.keys("Del")
    assert user.window.document.history.done == []
    user.click(page.strip, unit(page, "light1"))
    user.keys("L")
    assert (locked(user), list(page.gantt.bars.locked)) == ({"light1"}, [])
    user.keys("L")
    user.click(page.strip, unit(page, "light2"), SHIFT)
    QTest.mouseClick(page.strip, Qt.MouseButton.RightButton, NO_KEYS, unit(page, "light1").toPoint())
    next(action for action in page.strip.actions() if action.text() == "Unload").trigger()
    assert rides(user) == {"heavy": "3"}


def test_the_box_that_is_too_heavy_is_marked_and_its_neighbour_is_not(opened):
    page = opened(edited(four_boxes(), "shipments", 1, weight_kg=48_000), FULL).go_to("Trains")
    assert [(drawn.name, drawn.broken) for drawn, _ in page.strip.unit_places] == [("light1", True), ("light2", False)]


def test_the_refused_list_shows_every_cell_in_full(full):
    view = full[1].refused.view
    cells = [view.model().index(0, column).data() for column in range(5)]
    assert cells == ["spare", "BOX", "20.0", "1,474", "train full"]
    assert all(view.fontMetrics().horizontalAdvance(cell) < view.columnWidth(at) for at, cell in enumerate(cells))
    assert view.horizontalHeader().length() <= view.viewport().width()
    assert full[0].window.width() == 1366


def test_a_lone_box_stands_on_its_platform_of_an_articulated_wagon_with_its_number(opened):
    case = edited(shuttle(), "wagon_types", 0, length_m=26.5, available=9)
    case = edited(edited(case, "families", 0, max_length_m=99), "shipments", 1, shipment="MSKU1423915")
    page = opened(case, plan("F,main,Flat,2", "MSKU1423915,1,main,Flat,2,2")).go_to("Trains")
    ((drawn, place),) = page.strip.unit_places
    wagon = page.strip.car_places[1]
    assert wagon.center().x() < place.left() < place.right() < wagon.right()
    assert "".join(page.strip.drawing.name_lines(drawn.name, place.width())) == "MSKU1423915"
    assert [car.number for car in page.strip.cars] == [1, 2]


def test_every_shipment_type_has_a_colour_of_its_own_and_none_is_grey(prepared):
    colours = unit_colours(len(UNIT_TYPES))
    assert len(set(colours)) == len(UNIT_TYPES)
    grey = QColor(theme.colours.series.grey)
    assert all(QColor(colour).hslSaturationF() > 2 * grey.hslSaturationF() for colour in colours)


def test_the_manual_explains_every_code():
    manual = (ROOT / "docs" / "compositions.md").read_text(encoding="utf-8")
    assert [code for code in UNIT_TYPES if f"`{code}`" not in manual] == []


def test_f6_reaches_the_wagons_and_the_arrows_walk_through_their_units(full):
    user, page = full
    page.refused.view.setFocus()
    user.keys("F6")
    user.keys("Right")
    user.keys("Shift+Right")
    assert user.session.selection.chosen("shipments") == ("light1", "light2")


def test_the_chart_is_filtered_by_terminal(opened):
    case = edited(four_boxes(), "connections", 1, origin="C", destination="D")
    user = opened(case, FULL)
    page = user.go_to("Trains")
    user.pick(page.gantt_tools.filters["All terminals"], "D")
    assert page.gantt.bars.item[page.gantt.shown.bars].tolist() == [1]


def test_a_search_finds_a_shipment_on_its_train_or_among_the_refused(full):
    user, _ = full
    screen = user.window.bench.screen_of_planner
    assessment = user.session.assessment
    assert screen.locate(assessment, "shipments", "spare") == ("Refused", "shipments", "spare")
    user.go_to("Fleet")
    user.keys("Ctrl+K")
    user.type("heavy\n")
    page = user.window.bench.stack.currentWidget()
    assert (page.title.text()[0], list(page.strip.selected)) == ("3", [0])


@pytest.mark.parametrize("wagons", [None, plan("F,main,Flat,1")])
def test_the_first_view_has_the_whole_train_number_on_every_bar(opened, qtbot, wagons):
    runs = [
        f"4301{day % 2} 2027-01-{day},{'back' if day % 2 else 'out'},2027-01-{day}T06:00,2027-01-{day}T17:00"
        for day in range(10, 24)
    ]
    user = opened(shuttle(services="\n".join(["service,connection,departure,arrival", *runs])), wagons)
    user.window.resize(1366, 768)
    gantt = user.go_to("Trains").gantt

    def first_labels():
        runs = list(runs_in_view(gantt.frame()))[:2]
        labels = [label_of(run, gantt.bars.text(run.item), gantt.fontMetrics()) for run in runs]
        return [label and (label.text.split()[0], label.bar) for label in labels]

    qtbot.waitUntil(lambda: first_labels() == [("43010", 0), ("43011", 1)])
