import pytest
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from hinterland_desktop.charts import basemap
from hinterland_desktop.charts.map_shapes import Link, Mark, Spot, paint_spots
from hinterland_desktop.charts.network_map import NetworkMap
from tests.support.user import NO_KEYS

KNOWN = {"Antwerp": (4.4, 59.8), "Munich": (11.6, 55.1)}


def network(on_screen, places, known=KNOWN, **flags):
    chart = on_screen(NetworkMap(), 600, 300)
    chart.show_network(places, known, [Link("lane", places[0], places[-1], "#56B4E9", **flags)])
    return chart


def test_a_place_without_coordinates_stands_in_the_tray_wherever_the_map_is_moved(on_screen):
    """It was drawn near its neighbours, so Mannheim lay in Belgium."""
    chart = network(on_screen, ["Antwerp", "Munich", "Mannheim"])
    spot = chart.pixel_of("Mannheim")
    assert chart.tray.lines == ["No coordinates", "Mannheim"]
    assert [chart.tray.box.contains(chart.pixel_of(place)) for place in chart.places] == [False, False, True]
    assert chart.describe(spot) == "Mannheim\nIt has no coordinates."
    assert len(chart.curves()) == 1
    chart.pan(QPointF(3, 3))
    assert chart.pixel_of("Mannheim") == spot


def test_the_tray_counts_the_places_that_it_has_no_room_for(on_screen):
    chart = network(on_screen, ["Antwerp", *(f"Depot {number}" for number in range(100))])
    assert chart.tray.lines[-1] == f"and {100 - len(chart.tray.listed)} more"
    assert chart.tray.box.bottom() < chart.height()
    assert chart.tray.box.contains(chart.pixel_of("Depot 99"))


def test_a_network_without_coordinates_is_a_sketch_although_other_places_have_some(on_screen):
    chart = network(on_screen, ["A", "B"])
    assert (chart.is_sketch, chart.tray.listed, chart.place_at(chart.pixel_of("B"))) == (True, [], "B")


def test_a_right_click_picks_a_place_or_a_link_and_never_the_blank(on_screen):
    chart = network(on_screen, ["Antwerp", "Munich"])
    picked = []
    for signal in (chart.place_picked, chart.link_picked, chart.blank_picked):
        signal.connect(lambda *what: picked.append(what))
    ((_, curve),) = chart.curves()
    for point in (chart.pixel_of("Munich"), curve.pointAtPercent(0.5), QPointF(590, 10)):
        QTest.mouseClick(chart.viewport(), Qt.MouseButton.RightButton, NO_KEYS, point.toPoint())
    assert picked == [("Munich",), ("lane",)]


def test_a_link_shows_its_flags(on_screen):
    charts = [network(on_screen, list(KNOWN), **flags) for flags in ({}, {"locked": True}, {"broken": True})]
    plain, locked, broken = (chart.grab().toImage() for chart in charts)
    assert plain != locked != broken != plain


@pytest.mark.parametrize(
    ("latitude", "longitude", "is_land"), [(48.1, 11.6, True), (56.0, 3.0, False), (62, 130, True)]
)
def test_the_base_map_has_land_at_munich_and_yakutsk_but_not_in_the_north_sea(latitude, longitude, is_land):
    point = QPointF(longitude, basemap.northing(latitude))
    countries = basemap.outlines()["countries"]
    assert any(shape.containsPoint(point, Qt.FillRule.OddEvenFill) for _, shape in countries) == is_land


def test_a_place_with_neighbours_on_all_four_sides_is_named_at_a_corner(qtbot):
    image = QImage(300, 300, QImage.Format.Format_RGB32)
    hub = Spot("Hamburg", QPointF(150, 150), Mark("black", 8), is_selected=False, is_named=True)
    around = [(165, 148), (135, 148), (150, 132), (150, 168)]
    sidings = [Spot("", QPointF(x, y), Mark("black", 4), is_selected=False, is_named=False) for x, y in around]
    with QPainter(image) as painter:
        *dots, name = paint_spots(painter, QRectF(image.rect()), [hub, *sidings], [])
    assert (len(dots), name.topLeft()) == (5, QPointF(160, 160))
