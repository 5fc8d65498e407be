import openpyxl

import hinterland
from hinterland_desktop.charts.flags import Flag
from tests.support.cases import edited, tables
from tests.support.depots import BEST, dated, moves, tiny
from tests.support.user import filling


def listed(user):
    return [(row["period"], row["to_depot"], row["containers"]) for row in user.table("container_moves").rows()]


def test_solve_delete_undo_and_export(opened, file_dialog, tmp_path):
    user = opened(tiny())
    user.solve(seconds=5)
    page = user.window.bench.stack.currentWidget()
    assert (user.window.bench.page_title, user.objective) == ("Today", 1503)
    user.click_cell(page.moves.view, 0, 0)
    user.keys("Del")
    assert user.objective > 1503
    user.keys("Ctrl+Z")
    file_dialog(tmp_path / "depots.xlsx")
    user.keys("Ctrl+E")
    assert list(openpyxl.load_workbook(tmp_path / "depots.xlsx")["Report dispatch list"].values)[1] == (
        1,
        "Duisburg",
        "Venlo",
        2,
        2,
        120,
    )


def test_a_drag_adds_a_move_and_a_lack_of_stock_is_marked(opened):
    user = opened(tiny(), moves(BEST))
    page = user.go_to("Map")
    answer = filling("Add", containers="3")
    with user.answering(answer):
        user.drag(page.map, page.map.pixel_of("Duisburg"), page.map, page.map.pixel_of("Venlo"))
    assert any("Duisburg sends 7 but has 4" in label for label in answer.labels)
    page.moves.view.setFocus()
    with user.answering(filling("Change", containers="1", period="2")):
        user.keys("F2")
    user.keys("L")
    assert (listed(user)[-1], user.table("container_moves")["locked"][-1], page.period.slider.value()) == (
        (2, "Venlo", 1),
        "yes",
        1,
    )
    assert [(link.destination, link.dashed) for link in page.map.links if link.label == "2"] == [("Mannheim", True)]


def test_an_arrow_selects_its_moves_and_shows_their_lock_and_broken_rule(opened):
    user = opened(tiny(), moves("1,Duisburg,Venlo,3,yes;1,Duisburg,Mannheim,2"))
    page = user.go_to("Map")
    assert [(link.destination, link.locked, link.broken) for link in page.map.links] == [
        ("Venlo", True, False),
        ("Mannheim", False, True),
    ]
    assert [page.moves.flags.flags_at(line) for line in (0, 1)] == [[Flag.LOCKED], [Flag.BROKEN]]
    assert page.map.marks["Duisburg"].broken
    _, (_, to_mannheim) = page.map.curves()
    user.click(page.map, to_mannheim.pointAtPercent(0.7))
    assert {"Delete", "Lock"} <= {action.text() for action in page.map.actions() if action.isEnabled()}
    user.keys("Del")
    assert listed(user) == [(1, "Venlo", 3)]


def test_a_depot_is_named_in_the_inspector_and_leaves_the_selected_move_alone(opened):
    user = opened(tiny(), moves(BEST))
    page = user.go_to("Map")
    user.click_cell(page.moves.view, 0, 0)
    user.click(page.map, page.map.pixel_of("Mannheim"))
    user.keys("Del")
    assert (user.window.bench.inspector.toPlainText().split("\n")[:2], len(listed(user))) == (["Depots", "Mannheim"], 3)


def test_a_search_finds_a_depot_on_the_map_and_a_booking_in_its_period(opened):
    user = opened(edited(tiny(), "depot_flows", 6, Booking="BK-77"), moves(BEST))
    user.keys("Ctrl+K")
    user.type("bk77\n")
    page = user.window.bench.stack.currentWidget()
    assert (page.levels.title.text(), page.heat.currentIndex().column()) == ("Mannheim", 3)
    user.window.bench.show_thing("locations", "Venlo", "location")
    assert user.window.bench.stack.currentWidget().map.selected_place == "Venlo"


def test_a_depot_without_coordinates_gets_no_place_on_the_real_map(opened):
    known = tables(locations="location,latitude,longitude\nDuisburg,51.43,6.76\nVenlo,51.37,6.17")
    user = opened(tiny() | known, moves(BEST))
    page = user.go_to("Map")
    assert (list(page.map.points), list(page.map.tray.listed)) == (["Duisburg", "Venlo"], ["Mannheim"])
    user.click(page.map, page.map.pixel_of("Mannheim"))
    assert page.map.selected_place == "Mannheim"


def test_compare_sorts_periods_as_numbers_with_quantities_first_and_dates(opened, tmp_path):
    case = dated("depot_periods,12")
    earlier = hinterland.check("depots", case, moves("10,Duisburg,Venlo,1;2,Duisburg,Venlo,2;1,Duisburg,Venlo,1"))
    hinterland.save(tmp_path / "Mine.hinterland", result=earlier)
    user = opened(case, moves("1,Duisburg,Venlo,1"))
    page = user.go_to("Compare")
    listing = page.differences.widget(0).model
    columns = {column.heading: column.cells.to_list() for column in listing.columns}
    assert next(iter(columns.items())) == ("Containers in A", [2, 1])
    assert (columns["Period"], [date.day for date in columns["Date"]]) == ([2, 10], [5, 13])


def test_the_daily_round(opened):
    user = opened(tiny(), moves("1,Duisburg,Venlo,1"))
    page = user.go_to("Today")
    user.click_cell(page.flows.view, 0, 3)
    user.paste("9")
    assert user.table("depot_flows")["actual_supply"][0] == 9
    user.press("3. Next period, and solve")
    user.wait_until(lambda: not user.window.solver.is_running)
    user.settle()
    assert (user.session.assessment.problem.today, [move for move in listed(user) if move[0] == 1]) == (
        1,
        [(1, "Venlo", 1)],
    )
    user.solve(seconds=5)
    assert listed(user)[0] == (1, "Venlo", 1) and len(page.moves.model.order)


def test_the_heat_map_opens_a_pool(opened):
    user = opened(tiny(), moves(BEST))
    page = user.go_to("Stock")
    user.pick(page.measure, "Queue")
    user.click_cell(page.heat, 1, 0)
    assert (page.heat.grid.text(1, 0), page.levels.title.text()) == ("2", "Venlo")
    assert user.go_to("Costs").terms.model.columns[1].cells.to_list() == [1503, 2642, None]


def test_a_study_is_run_read_and_exported(opened, file_dialog, tmp_path):
    user = opened(tiny())
    page = user.go_to("Study")
    for _ in range(2):
        with user.answering(filling("Run", waits="1..2", replications="2")):
            user.press("Run a study…")
        user.wait_until(lambda: page.found["runs"])
    assert (len(page.found["runs"]), page.maps["served"].grid.rows, len(page.pairs.surface.curves[0].y)) == (
        24,
        ["1", "2"],
        2,
    )
    assert "lower with “Best plan” than with “No moves”" in page.tests.model.index(0, 2).data()
    file_dialog(tmp_path / "study.xlsx")
    user.press("Export…")
    assert openpyxl.load_workbook(tmp_path / "study.xlsx")["Report runs"].max_row == 25


def test_a_study_takes_a_work_limit_and_shows_the_notes_of_its_runs(opened):
    user = opened(tiny())
    page = user.go_to("Study")
    with user.answering(filling("Run", replications="2", work_limit="0.001")):
        user.press("Run a study…")
    user.wait_until(lambda: page.found["runs"])
    user.settle()
    assert page.notes.isVisible() and "Time ran out" in page.notes.text()
