import openpyxl
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.editors.form import Form
from tests.support.cases import edited
from tests.support.empty_wagons import moves, thesis_example, week
from tests.support.user import SHIFT, filling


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


def test_the_preview_follows_each_key_and_enter_makes_what_it_said(opened):
    """It used to say "Cost unchanged" until the field was left."""
    user, _ = with_move_selected(opened, "1,W,A,B,3")
    said = []

    def type_and_enter(dialog):
        field = dialog.findChild(Form).fields["wagons"]
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, "5")
        said.extend(label.text() for label in dialog.findChildren(QLabel))
        QTest.keyClick(field, Qt.Key.Key_Return)

    with user.answering(type_and_enter):
        user.keys("F2")
    assert "Cost +110. On day 1, A sends 5 W but has 4." in said and listed(user) == [(1, "A", "B", 5)]


def test_all_selected_moves_are_shifted_locked_and_deleted_in_one_step_each(opened):
    user, page = with_move_selected(opened, "1,W,A,B,2;1,W,A,B,1;1,W,A,H,1")
    user.click_cell(page.moves.view, 1, 0, SHIFT)
    user.keys("Alt+Right")
    user.keys("L")
    assert [(row["day"], row["locked"] == "yes") for row in user.table("wagon_moves").rows()] == [
        (2, True),
        (2, True),
        (1, False),
    ]
    assert page.moves.flags.flags_at(0) == [Flag.LOCKED]
    assert [link.locked for link in page.map.links if link.name not in page.map.in_front] == [True, True]
    user.keys("Ctrl+Z")
    user.keys("Del")
    assert listed(user) == [(1, "A", "H", 1)]


def test_a_train_on_the_map_selects_its_moves_and_broken_rules_are_marked(opened):
    user = opened(week(yards="H;A,H,100;B,H,20"), moves("1,W,A,B,3;1,W,A,H,2"))
    page = user.go_to("Map")
    curves = {link.destination: (link.broken, curve) for link, curve in page.map.curves()}
    assert (curves["H"][0], curves["B"][0], page.map.marks["B"].broken) == (True, False, True)
    user.click(page.map, curves["H"][1].pointAtPercent(0.5))
    assert page.moves.selected_rows() == [0, 1]
    trains = user.go_to("Trains").trains
    assert [(trains.first_cell(line), trains.flags.flags_at(line)) for line in (0, 1)] == [
        ("H", []),
        ("A", [Flag.BROKEN]),
    ]


def test_a_search_finds_a_customer_though_another_type_was_chosen(opened):
    case = edited(week(wagon_types="W,10;V,12"), "wagon_demand", 0, Customer="Quarry")
    user = opened(case, moves("1,W,A,B,3"))
    page = user.go_to("Map")
    user.pick(page.wagon_type, "V")
    user.keys("Ctrl+K")
    user.type("quarry\n")
    assert (page.demands.isVisible(), page.demands.selected_rows(), page.day.slider.value()) == (True, [0], 1)


def test_a_drag_between_yards_adds_a_move(opened):
    user, page = with_move_selected(opened, "1,W,A,B,3")
    with user.answering("Add"):
        user.drag(page.map, page.map.pixel_of("A"), page.map, page.map.pixel_of("H"))
    assert listed(user)[1] == (1, "A", "H", 1)


def test_regions_fold_and_open(opened):
    user = opened(thesis_example(), moves("1,green,S1,S4,2"))
    page = user.go_to("Map")
    user.pick(page.level, "Hubs and bases")
    assert [(link.origin, link.label) for link in page.map.links] == [("B1", "1 train"), ("E", "1 train")]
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


def test_the_balance_is_a_sum_and_follows_the_selected_shortage(opened):
    user = opened(
        week(wagon_supply=",A,W,4;1,H,V,1", wagon_types="W,10;V,10", wagon_demand="2,B,W,6"), moves("1,W,A,B,4")
    )
    page = user.go_to("Balance")
    total = {column.heading: column.cells.at(0) for column in page.balance.model.columns}
    assert [total[name] for name in ("Opening", "+ Supply", "− Delivered", "= Closing")] == [4, 1, 4, 1]
    assert (total["Not restocked"], page.restocking.first_cell(0)) == (4, "A")
    assert total["Left elsewhere"] == 1
    assert page.balance.view.horizontalHeader().length() <= page.balance.view.viewport().width()
    assert [column.cells.at(0) for column in page.costs.model.columns] == ["Total", user.objective]

    user.session.select("wagon_demand", user.table("wagon_demand").name_of(0))
    assert (page.shortages.view.selected_rows().tolist(), page.sources.view.empty_text) == (
        [0],
        "No yard can spare any.",
    )
    assert page.why.text().startswith("The 4 wagons of this type")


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


def test_del_on_the_network_takes_the_link_that_was_clicked(opened):
    user = opened(week(links="H,A,10;A,B,5;H,B,20"))
    shown = user.go_to("Network").editor.map
    user.click(shown, next(curve for link, curve in shown.curves() if link.dashed).pointAtPercent(0.5))
    user.keys("Del")
    assert user.table("links")["distance_km"].tolist() == [10, 20]
    assert shown.selected_link not in [link.name for link in shown.links]
