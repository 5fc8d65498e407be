import openpyxl
from PySide6.QtCore import QPointF

from tests.support.empty_wagons import moves, thesis_example, week
from tests.support.user import filling


def listed(user):
    return [(row["day"], row["origin"], row["destination"], row["wagons"]) for row in user.table("wagon_moves").rows()]


def with_move_selected(opened, plan):
    user = opened(week(), moves(plan))
    page = user.go_to("Map")
    user.click_cell(page.moves.view, 0, 0)
    return user, page


def test_solve_delete_undo_and_export(opened, file_dialog, tmp_path):
    user = opened(week())
    user.solve()
    page = user.window.bench.stack.currentWidget()
    assert (user.window.bench.page_title, user.objective) == ("Map", 1240)
    user.click_cell(page.moves.view, 0, 0)
    assert sorted(link.label for link in page.map.links if link.name in page.map.in_front) == ["day 1", "day 2"]
    user.keys("Del")
    assert [finding.rule for finding in user.session.assessment.violations] == ["stock"]
    user.keys("Ctrl+Z")
    file_dialog(tmp_path / "week.xlsx")
    user.keys("Ctrl+E")
    orders = list(openpyxl.load_workbook(tmp_path / "week.xlsx")["Report move orders"].values)
    assert orders[1] == ("A", 1, "Send", 3, "W", "H", "A/H")


def test_a_move_is_broken_joined_split_shifted_and_locked(opened):
    user, page = with_move_selected(opened, "1,W,A,B,3")
    with user.answering("Break"):
        user.keys("B")
    assert (listed(user), user.objective) == ([(1, "A", "H", 3), (2, "H", "B", 3)], 1240)
    with user.answering("Join"):
        user.keys("J")
    with user.answering("Split"):
        user.keys("S")
    user.keys("Alt+Right")
    assert (listed(user), page.day.slider.value()) == ([(2, "A", "B", 2), (1, "A", "B", 1)], 1)
    user.keys("L")
    with user.answering("OK") as said:
        user.keys("Del")
    assert "locked" in said[0]
    user.choose("Unlock everything")
    assert user.table("wagon_moves")["locked"].tolist() == ["no", "no"]


def test_a_change_shows_its_effect_before_it_is_made(opened):
    user, _ = with_move_selected(opened, "1,W,A,B,3")
    answer = filling("Change", wagons="5")
    with user.answering(answer):
        user.keys("F2")
    assert "Cost +110. On day 1, A sends 5 W but has 4." in answer.labels and listed(user) == [(1, "A", "B", 5)]


def test_a_drag_between_yards_adds_a_move(opened):
    user, page = with_move_selected(opened, "1,W,A,B,3")
    with user.answering("Add"):
        user.drag(page.map, page.map.pixel_of("A"), page.map, page.map.pixel_of("H"))
    assert listed(user)[1] == (1, "A", "H", 1)


def test_regions_fold_and_open(opened):
    user = opened(thesis_example(), moves("1,green,S1,S4,2"))
    page = user.go_to("Map")
    user.pick(page.level, "Hubs and bases")
    assert [(link.origin, link.label) for link in page.map.links] == [("B1", "1"), ("E", "1")]
    user.click(page.map, page.map.pixel_of("B1"))
    user.keys("R")
    assert page.map.hidden == {"S3", "S4", "S5", "S6"}


def test_a_shortage_is_mended_from_the_cheapest_source(opened):
    user = opened(week(), moves("1,W,A,H,1"))
    page = user.go_to("Balance")
    user.click_cell(page.shortages.view, 0, 0)
    user.press("Bring them")
    assert listed(user)[1] == (2, "H", "B", 1)
    user.press("Bring them")
    assert (len(page.shortages.model.order), user.session.assessment.violations) == (0, ())


def test_the_board_and_the_yard_sheet(opened):
    user = opened(week(), moves("1,W,A,B,3"))
    page = user.go_to("Week board")
    user.click_cell(page.board, 1, 0)
    assert (page.board.grid.rows, list(page.parking.surface.curves[0].y)) == (["A", "B"], [30, 0])
    page = user.go_to("Trains")
    assert (page.yard.currentText(), page.sheet.grid.rows) == ("B", [])
    user.click_cell(page.trains.view, 1, 0)
    assert (page.yard.currentText(), page.sheet.grid.text(0, 0)) == ("H", "3 (1)")


def test_a_network_is_drawn_from_nothing(user):
    user.window.files.new()
    user.go_to("Empty wagons")
    editor = user.go_to("Network").editor
    user.click(editor.tools["Add yard"])
    for name, point in (("Hub", QPointF(200, 200)), ("Siding", QPointF(260, 240))):
        with user.answering(user.typing(name)):
            user.click(editor.map, point)
    user.click(editor.tools["Connect"])
    with user.answering("Link"):
        user.drag(editor.map, editor.map.pixel_of("Siding"), editor.map, editor.map.pixel_of("Hub"))
    assert (user.table("yards")["parent"].tolist(), len(user.table("links")), user.session.assessment.faults) == (
        ["", "Hub"],
        1,
        (),
    )
