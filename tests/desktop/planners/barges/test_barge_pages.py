import openpyxl
import pytest
from PySide6.QtCore import QPointF

import hinterland
from tests.support.barges import BEST, LINE, plan_of, tiny
from tests.support.user import filling


def row_of(page, row):
    return QPointF(400, page.gantt.box.sceneBoundingRect().top() + (row + 0.5) * page.gantt.row_height)


def test_solve_drop_undo_and_export(opened, file_dialog, tmp_path):
    user = opened(tiny())
    user.solve()
    page = user.window.bench.stack.currentWidget()
    assert (user.window.bench.page_title, user.objective, len(page.legs.names)) == ("Roundtrips", 4394.24, 5)
    user.click(page.gantt, page.gantt.rectangle_of(page.gantt.bars.item.tolist().index(1)).center())
    user.keys("Del")
    assert user.table("roundtrips")["roundtrip"].tolist() == ["R1"]
    user.keys("Ctrl+Z")
    file_dialog(tmp_path / "canal.xlsx")
    user.keys("Ctrl+E")
    assert list(openpyxl.load_workbook(tmp_path / "canal.xlsx")["Report sailing schedule"].values)[1][:5] == (
        "R1",
        "Barge",
        "Genk",
        "down",
        "day 3, 24:00",
    )


def test_an_order_is_dragged_ashore_and_back_and_a_full_vessel_says_so(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")

    def drag(order, row):
        start = page.orders.view.visualRect(page.orders.model.index(order, 0)).center()
        return user.drag(page.orders.view, start, page.gantt, row_of(page, row), page.dragger.ghost.text)

    assert (drag(0, 1), user.objective) == ("Put 1 ashore: Profit -1,680", pytest.approx(2714.24))
    drag(0, 0)
    assert user.objective == 4394.24 and "has room for 100" in drag(4, 0)


def test_calls_frequency_lock_and_a_new_roundtrip(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")
    page.gantt.setFocus()
    with user.answering(filling("Change", **{"2": "up"})):
        user.keys("C")
    assert page.legs.names[2:4] == ["Left ↓", "Right ↑"]
    with user.answering(filling("Change", per_week="3")):
        user.keys("F")
    user.keys("Del")
    with user.answering("Add"):
        user.keys("Ins")
    user.keys("L")
    assert (sorted(user.table("roundtrips")["day"]), user.table("calls")["locked"].tolist().count("yes")) == (
        [2, 4, 6],
        2,
    )


def test_a_client_is_refused_and_accepted(opened):
    user = opened(tiny(), plan_of(*BEST))
    user.click_cell(user.go_to("Clients").clients.view, 1, 0)
    user.press("Refuse")
    assert (len(user.table("barge_cargo")), user.session.assessment.violations) == (4, ())
    user.press("Accept")
    assert user.objective == 4394.24


def test_a_lines_empties_are_added_by_hand(opened):
    user = opened(
        tiny(barge_demand="1,,Genk,Right,1,10", settings=LINE),
        plan_of("R1,Barge,2,3", "R1,Genk,down;R1,Right,down", "R1,1,10"),
    )
    page = user.go_to("Stock")
    with user.answering(filling("Add", by="R1", origin="Right", destination="Genk", teu="10")):
        user.press("Add a move…")
    assert (
        len(page.empties.model.order),
        list(page.chart.surface.curves[0].y),
        user.session.assessment.violations,
    ) == (1, [10, 0], ())
    assert [link.label for link in user.go_to("Map").map.links] == ["10"] * 4


def test_a_click_on_a_service_type_opens_its_plan(user, tmp_path):
    for method in ("separate", "service-types"):
        hinterland.save(
            tmp_path / "p.hinterland",
            result=hinterland.solve("barges", tiny(settings=LINE), method=method, work_limit=1),
        )
    user.window.files.open(tmp_path / "p.hinterland")
    user.settle()
    page = user.go_to("Service types")
    second, saving = page.listing.first_cell(1), page.listing.model.columns[3]
    assert saving.heading == "Saved on afterwards" and saving.cells.values.min() >= 0
    user.click_cell(page.listing.view, 1, 0)
    assert (user.window.bench.page_title, user.window.document.plan.name.endswith(second)) == ("Roundtrips", True)
