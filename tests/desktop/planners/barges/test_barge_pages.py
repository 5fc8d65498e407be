import openpyxl
import pytest
from PySide6.QtCore import QPointF

import hinterland
from hinterland.planners.barges import report
from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.shell.key_figures import KeyFigures
from tests.support.barges import BEST, LINE, at, plan_of, tiny
from tests.support.user import CTRL, filling


def row_of(page, row):
    return QPointF(400, page.gantt.box.sceneBoundingRect().top() + (row + 0.5) * page.gantt.row_height)


def bar(page, roundtrip):
    """The middle of its longest stretch."""
    bars = page.gantt.bars
    is_own = bars.item == list(page.plan.roundtrips).index(roundtrip)
    return page.gantt.rectangle_of(((bars.end - bars.start) * is_own).argmax()).center()


def locked_rows(user):
    return [user.table(name)["locked"].tolist().count("yes") for name in ("roundtrips", "calls", "barge_cargo")]


def figures(user):
    return {figure.label: figure.value for figure in user.window.findChild(KeyFigures).figures}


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

    assert (drag(0, 1), user.objective) == ("Put 1 ashore: Profit a cycle -1,680", pytest.approx(2714.24))
    drag(0, 0)
    assert user.objective == 4394.24 and "has room for 100" in drag(4, 0)


def test_calls_frequency_lock_and_a_new_roundtrip(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")
    user.click(page.gantt, bar(page, "R1"))
    with user.answering(filling("Change", **{"2": "up"})):
        user.keys("C")
    assert page.legs.names[2:4] == ["Left", "Right"]
    with user.answering(filling("Change", per_week="3")):
        user.keys("F")
    user.click(page.gantt, bar(page, "R1"))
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


def test_a_refused_client_stays_refused_and_a_promised_one_is_carried(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Clients")
    user.click_cell(page.clients.view, 1, 0)
    user.press("Refuse")
    user.click_cell(page.clients.view, 3, 0)
    user.press("Must carry")
    user.solve()
    assert {"2", "3", "5"} & set(user.table("barge_cargo")["order"]) == {"5"}
    user.click_cell(user.go_to("Clients").clients.view, 1, 0)
    user.press("Leave open")
    assert user.table("barge_client_rules")["client"].tolist() == ["d"]


def test_an_order_is_rolled_in_one_step(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")
    user.click_cell(page.orders.view, 0, 0)
    user.keys("R")
    assert (page.plan.parts[0][0][0].name, user.table("barge_demand")["rolled_to_day"][0]) == ("R2", 6)
    user.keys("Ctrl+Z")
    assert (page.plan.parts[0][0][0].name, page.plan.problem.ready[0]) == ("R1", 1)


def test_the_chart_has_dates_and_now(opened):
    page = opened(at(tiny(), day=4), plan_of(*BEST)).go_to("Roundtrips")
    assert (page.gantt.bars.now, page.title.text()) == (3.5 * 1440, "R1 (departed) after each call")
    assert page.gantt.bars.start.min() == 3 * 1440  # R2 is yet to leave, and is not wrapped round into the past.
    assert "Thu 7 Jan" in [label.text for label in page.gantt.time_axis.labels()]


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
    second, saving = page.listing.first_cell(1), page.listing.model.columns[4]
    assert saving.heading == "Saved on afterwards" and saving.cells.values.min() >= 0
    user.click_cell(page.listing.view, 1, 0)
    assert (user.window.bench.page_title, user.window.document.plan.name.endswith(second)) == ("Roundtrips", True)


def test_delete_and_lock_act_on_the_selected_orders_and_not_on_their_roundtrips(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")
    user.click(page.gantt, bar(page, "R1"))
    user.click_cell(page.orders.view, 5, 0)
    user.keys("L")
    assert (locked_rows(user), list(page.gantt.selected), list(page.gantt.bars.locked)) == ([0, 0, 1], [], [])
    assert [page.orders.flags.flags_at(order) for order in (5, 6)] == [[Flag.LOCKED], []]
    user.click_cell(page.orders.view, 0, 0)
    user.click_cell(page.orders.view, 6, 0, CTRL)
    user.keys("Del")
    assert (user.table("barge_cargo")["order"].tolist(), len(user.table("roundtrips"))) == (["2", "3", "4", "6"], 2)
    user.keys("Ctrl+Z")
    assert user.objective == 4394.24


def test_delete_and_lock_act_on_all_selected_roundtrips(opened):
    user = opened(tiny(), plan_of(*BEST))
    page = user.go_to("Roundtrips")
    user.click_cell(page.orders.view, 0, 0)
    user.click(page.gantt, bar(page, "R1"))
    user.click(page.gantt, bar(page, "R2"), CTRL)
    user.keys("L")
    assert (locked_rows(user), list(page.gantt.bars.locked), page.orders.selected_rows()) == ([2, 7, 6], [0, 1], [])
    user.keys("L")
    user.keys("Del")
    assert len(user.table("roundtrips")) == 0


def test_the_names_under_the_load_bars_are_redrawn_for_another_roundtrip(opened):
    """They used to stay when the next roundtrip's names took as much room."""
    calls = "R1,Genk,down;R1,Left,down;R1,Meerhout,up;R2,Meerhout,down;R2,Right,down;R2,Genk,up"
    user = opened(tiny(), plan_of("R1,Barge,2,3;R2,Barge,2,6", calls))
    page = user.go_to("Roundtrips")
    seen = []
    for name in ("R1", "R2"):
        user.click(page.gantt, bar(page, name))
        seen.append(page.legs.grab().toImage())  # Both sail empty, so only the names can differ.
    assert (page.legs.names, seen[0] != seen[1]) == (["Meerhout", "Right", "Genk"], True)


def test_an_order_that_cannot_wait_is_dropped_on_the_vessel_all_the_same_and_marked(opened):
    user = opened(tiny(barge_demand="1,b,Genk,Left,1,20,0,1"), plan_of())
    page = user.go_to("Roundtrips")
    start = page.orders.view.visualRect(page.orders.model.index(0, 0)).center()
    words = user.drag(page.orders.view, start, page.gantt, row_of(page, 0), page.dragger.ghost.text)
    assert words.endswith("1 would wait 2 days for R1, and may wait 1.")
    assert (list(page.gantt.bars.broken), page.gantt.bars.text(0)) == ([0], "R1  day 3, 24:00")


def test_a_profit_says_whether_it_is_of_a_cycle_or_a_week(opened):
    user = opened(tiny(settings="barge_weeks,2"), plan_of(*BEST))
    assert (figures(user)["Profit a cycle"], figures(user)["Profit a week"]) == ("4,394", "2,197")


def test_a_lines_headline_is_a_cost(opened):
    """Two trucks of 10 TEU, at 200 a TEU, and no stock to pay for."""
    case = tiny(barge_demand="1,,Genk,Right,1,10;2,,Right,Genk,1,10", settings="barge_perspective,line")
    user = opened(case, plan_of())
    assert (figures(user)["Cost a cycle"], figures(user)["Cost a week"]) == ("4,000", "4,000")


def test_a_call_in_the_schedule_stands_for_its_roundtrip(opened):
    user = opened(tiny(), plan_of(*BEST))
    user.click_cell(user.go_to("Map").schedule.view, 5, 0)
    user.keys("Del")
    assert user.table("roundtrips")["roundtrip"].tolist() == ["R1"]


def test_a_search_finds_a_vessels_roundtrip_and_an_order_that_the_list_hides(opened):
    user = opened(tiny(barge_demand="1,b,Genk,Left,1,20;BK9,c,Left,Genk,3,50"), plan_of(*BEST[:2], "R1,BK9,50"))
    page = user.go_to("Roundtrips")
    user.pick(page.which, "Ashore")
    user.keys("Ctrl+K")
    user.type("BK9\n")
    assert (page.which.currentText(), page.orders.selected_rows()) == ("All orders", [1])
    user.keys("Ctrl+K")
    user.type("Barge\n")
    assert user.session.selection.chosen("roundtrips") == ("R1",)


def test_a_service_type_without_figures_says_why():
    rows = [
        {"objective": objective, "bound": bound} for objective, bound in ((9, 9), (None, 8), (None, 10), (None, None))
    ]
    assert report.why_without_plan(rows).tolist() == ["", "Cannot beat the best", "None was found", "None was found"]


def test_the_order_list_shows_whole_destinations_on_a_small_screen(opened):
    user = opened(hinterland.example("barges", size="small"), plan_of("", "", ""))
    user.window.resize(1366, 768)
    orders = user.go_to("Roundtrips").orders
    view = orders.view
    user.settle()
    column = [each.heading for each in orders.model.columns].index("To")
    assert view.columnViewportPosition(column) + view.columnWidth(column) <= view.viewport().width()
