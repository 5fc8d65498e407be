import numpy as np
import pytest
from PySide6.QtCore import QDate, QPoint, QPointF
from PySide6.QtTest import QTest

import hinterland
from hinterland_desktop.charts.basemap import northing
from tests.support.cases import edited, plan, shuttle, y_shuttle
from tests.support.user import SHIFT, filling


def weekly(pattern, **choices):
    def answer(dialog):
        dialog.first.setDate(QDate(2027, 1, 4))
        dialog.last.setDate(QDate(2027, 1, 10))
        for name, text in choices.items():
            getattr(dialog, name).setCurrentText(text)
        QTest.keyClicks(dialog.pattern, pattern)
        dialog.confirm.click()

    return answer


def in_family(name):
    def answer(dialog):
        QTest.keySequence(dialog.focusWidget(), "Ctrl+A")
        QTest.keyClicks(dialog.focusWidget(), name)
        dialog.confirm.click()

    return answer


def test_a_two_family_project_from_an_empty_file(user, file_dialog, tmp_path):
    with user.answering("Create"):
        user.click(user.window.start_page.links["New project"])
    network = user.window.bench.stack.currentWidget()
    shown = network.editor.map
    for town in ("rotterd", "novara"):
        user.click(network.editor.search)
        user.type(f"{town}\n")
    user.click(network.editor.tools["Add terminal"])
    with user.answering("OK"):
        user.click(shown, shown.to_pixel(11.57, float(northing(48.14))))
    places = user.table("locations")["location"].tolist()
    assert places[:2] == ["Rotterdam", "Novara"] and user.table("locations")["latitude"][2] == pytest.approx(
        48.14, abs=0.1
    )

    user.click(network.editor.tools["Connect"])
    for family, end in (("Italy", "Novara"), ("Bavaria", places[2])):
        with user.answering(in_family(family)):
            user.drag(shown, shown.pixel_of("Rotterdam"), shown, shown.pixel_of(end))
        with user.answering(weekly("Mon, Wed 18:30, 26 h")):
            user.click(network.weekly)
    assert [len(user.table(name)) for name in ("families", "connections", "services")] == [2, 4, 4]

    user.go_to("Wagons")
    with user.answering("Add"):
        user.press("Add from the catalogue…")
    user.editor("shipments")
    for name, connection in (("A", "Rotterdam-N"), ("B", f"Rotterdam-{places[2][0]}")):
        user.press("Add row")
        user.type(f"{name}\t{connection}\tC20\t20\t900\t4.1.2027 800\t9.1. 8:00\n")
    assert user.session.assessment.faults == ()

    user.solve()
    assert (
        user.objective == 2 * 900 - 2 * 2 * 28 * 3
    )  # A wagon for each of two trainsets in two families, for three days.
    trains = user.window.bench.stack.currentWidget()
    user.click(trains.gantt, trains.gantt.rectangle_of(int(user.table("loads")["service"][0]) - 40001).center())
    before = user.table("loads")
    other = next(t for t in trains.plan.problem.options.of(0) if t != trains.service)
    user.drag(
        trains.strip, trains.strip.unit_places[0][1].center(), trains.gantt, trains.gantt.rectangle_of(other).center()
    )
    assert user.table("loads") != before
    user.keys("Ctrl+Z")
    workbook = file_dialog(tmp_path / "plan.xlsx")
    user.keys("Ctrl+E")
    assert hinterland.load(workbook)["loads"] == before


def test_a_network_without_coordinates_is_laid_out_and_a_drag_gives_some(opened):
    user = opened(y_shuttle())
    shown = user.go_to("Network").editor.map
    pixels = [shown.pixel_of(name) for name in "ABC"]
    assert min((one - other).manhattanLength() for one in pixels for other in pixels if one is not other) > 60
    target = pixels[0] + QPointF(40, 10)
    expected = shown.coordinates_at(QPointF(target.toPoint()))
    user.drag(shown, pixels[0], shown, target)
    assert [tuple(row.values()) for row in user.table("locations").rows()] == [("A", *expected)]


def test_weekly_services_couple_a_long_leg(opened):
    user = opened(y_shuttle(services="service"))

    def fill(dialog):
        QTest.keyClicks(dialog.pattern, "Mon-Tue 6:00, 4 h")
        user.pick(dialog.long_leg, "far")
        assert not dialog.confirm.isEnabled()
        QTest.keyClicks(dialog.long_duration, "8 h")
        weekly("")(dialog)

    page = user.go_to("Network")
    with user.answering(fill):
        user.click(page.weekly)
    assert user.table("services")["coupled_to"].tolist() == ["", "40001", "", "40003"]


def test_weekly_services_take_a_train_number_and_propose_whole_weeks(opened):
    user = opened(shuttle())

    def fill(dialog):
        assert dialog.last.date() == QDate(2027, 1, 10)
        QTest.keyClicks(dialog.pattern, "Di, Do 6:00, 4 h")
        QTest.keyClicks(dialog.number, "41700")
        assert dialog.preview.text().startswith("2 new services. The first, 41700 2027-01-05, leaves")
        dialog.confirm.click()

    with user.answering(fill):
        user.click(user.go_to("Network").weekly)
    assert user.table("services")["service"].tolist()[3:] == ["41700 2027-01-05", "41700 2027-01-07"]


def test_connect_says_what_it_assumes_of_a_new_family(opened):
    user = opened(y_shuttle())
    editor = user.go_to("Network").editor
    user.click(editor.tools["Connect"])
    with user.answering(answer := filling("Connect")):
        user.drag(editor.map, editor.map.pixel_of("B"), editor.map, editor.map.pixel_of("C"))
    assert any("600 m, 1,600 t and 2 trainsets are assumed" in words for words in answer.labels)


def test_a_family_is_made_edited_and_given_connections(opened):
    user = opened(y_shuttle())
    page = user.go_to("Families")
    with user.answering(user.typing("G")):
        user.press("New")
    user.click(page.form.fields["max_length_m"])
    user.keys("Ctrl+A")
    user.type("550\n")
    user.click_cell(page.families.view, 0, 0)
    numbers = page.editors["connections"].view.verticalHeader()
    target = page.families.view.visualRect(page.families.model.index(1, 0)).center()
    user.drag(numbers, QPoint(4, 10), page.families.view, target)
    assert (user.table("families")["max_length_m"][1], user.table("connections")["family"].tolist()) == (
        550,
        ["G", "G"],
    )

    user.click_cell(page.families.view, 1, 0)
    page.tabs.setCurrentWidget(page.editors["wagon_requirements"])
    user.click_cell(page.editors["wagon_requirements"].view, 0, 1)
    user.type("Flat\t2\n")
    assert [tuple(row.values()) for row in user.table("wagon_requirements").rows()] == [("G", None, "Flat", 2)]


def test_renaming_a_family_in_its_form_reaches_its_connections(opened):
    user = opened(shuttle())
    user.click(user.go_to("Families").form.fields["family"])
    user.keys("End")
    user.type("1\n")
    assert user.table("connections")["family"].tolist() == ["F1", "F1"]


def test_the_grid_changes_what_the_probe_says(opened):
    user = opened(shuttle())
    page = user.go_to("Wagons")
    for choice in page.probe.types[:2]:
        user.pick(choice, "BOX")
    assert page.probe.answer.text() == "Yes: by two, in position 1 and 2."
    user.click_cell(page.grid.view, 0, 4)
    user.type("19\n")
    user.keys("Up")
    assert "too heavy" in page.probe.answer.text()
    assert [unit.caption for unit, _ in page.picture.unit_places] == ["≤ 20 t", "≤ 19 t"]
    user.click_cell(page.grid.view, 2, 5)
    user.type("TRL\t40\n")
    assert tuple(list(user.table("loading_schemes").rows())[-1].values()) == ("flat", "LC3", 3, "TRL", 40_000)
    with user.answering(user.typing("platform")):
        page.rename.trigger()
    assert user.table("wagon_types")["scheme"][0] == page.scheme.currentText() == "platform"


def test_dragging_the_end_of_a_window_catches_a_train(opened):
    user = opened(edited(shuttle(), "shipments", 0, due="2027-01-04T08:00"))
    page = user.go_to("Time windows")
    chart = page.editor.chart
    assert page.connection.currentText() == "out  (1 without a train)" and chart.bars.colour.tolist() == [0, 1, 1, 2]
    end = QPointF(chart.rectangle_of(0).right() - 1, chart.rectangle_of(0).center().y())
    later = QPointF(chart.to_pixel(chart.bars.end[0] + 180, 0).x() - 1, end.y())
    user.drag(chart, end, chart, later)
    assert str(user.table("shipments")["due"][0]) == "2027-01-04T11:00"
    assert page.connection.currentText() == "out" and chart.bars.colour[0] == 1


def test_a_selection_of_windows_is_shifted_and_widened(opened):
    user = opened(shuttle())
    page = user.go_to("Time windows")
    chart, before = page.editor.chart, user.table("shipments")
    user.click(chart, chart.rectangle_of(1).center())
    user.click(chart, chart.rectangle_of(2).center(), SHIFT)
    user.press("Later")
    user.press("Widen")
    hours = [
        ((user.table("shipments")[name] - before[name]) / np.timedelta64(1, "h")).tolist()
        for name in ("release", "due")
    ]
    assert hours == [[0, 0, 0, 0], [0, 24, 24, 0]]


def test_time_windows_take_a_typed_shipment_for_the_connection_on_screen(opened):
    user = opened(shuttle())
    page = user.go_to("Time windows")
    user.click_cell(page.table.view, 4, 0)
    user.type("new\t\tBOX\t20\t50\t4.1.2027 1:00\t4.1.2027 23:00\n")
    assert (page.editor.chart.bars.rows[-1], user.table("shipments")["connection"][-1]) == ("new", "out")
    assert user.session.assessment.faults == ()


@pytest.mark.parametrize("title", ["Shipments", "Wagons"])
def test_the_codes_in_use_are_explained(opened, title):
    assert opened(shuttle()).go_to(title).key.text().split() == ["TRL:", "semi-trailer"]


def test_deleting_a_service_says_that_its_shipments_stay(opened):
    user = opened(shuttle(), plan("F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    user.click_cell(user.editor("services").view, 0, 0)
    with user.answering("Delete these too") as said:
        user.press("Delete rows")
    assert "All other input stays" in said[0]
    assert (len(user.table("shipments")), len(user.table("loads"))) == (4, 0)


def test_delete_on_the_map_and_in_the_list_of_families_takes_what_is_selected(opened):
    user = opened(shuttle(families="family,trainsets,max_length_m,max_weight_kg\nF,1,45,9e4\nG,1,45,9e4\nH,1,45,9e4"))
    shown = user.go_to("Network").editor.map
    user.click(shown, next(curve for link, curve in shown.curves() if link.name == "back").pointAtPercent(0.5))
    with user.answering("Delete these too"):
        user.keys("Del")
    families = user.go_to("Families").families.view
    user.click_cell(families, 1, 0)
    user.click_cell(families, 2, 0, SHIFT)
    user.keys("Del")
    assert (user.table("connections")["connection"].tolist(), user.table("families")["family"].tolist()) == (
        ["out"],
        ["F"],
    )


def test_network_shows_the_selected_service_among_those_of_its_connection(opened):
    """Its place in the whole timetable used to be kept, which marked another service."""
    user = opened(shuttle())
    user.session.select("services", "2")
    services = user.go_to("Network").services
    assert services.view.current_row() == 1
    user.session.select("services", "3")
    assert services.view.current_row() == 2
