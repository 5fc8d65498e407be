from PySide6.QtCore import Qt

from hinterland_desktop.charts.flags import Flag
from hinterland_desktop.paper.print_dialog import PrintDialog
from tests.support.depots import BEST, dated, moves, tiny
from tests.support.user import SHIFT, filling

TYPED = {
    "depots": "Frankfurt am Main,4,300,20,1,40HC;Frankfurt am Main,0,300,20,1,20DV;Saarbrücken,0,300,20,0,40HC",
    "depot_lanes": "Frankfurt am Main,Saarbrücken,60,1",
    "depot_flows": "Frankfurt am Main,1,2,0,,,40HC;Saarbrücken,2,0,3,,,40HC",
}
TYPED_MOVE = "1,Frankfurt am Main,Saarbrücken,3,yes,40HC"


def headings(view):
    return [column.heading for column in view.model.columns]


def first_column(view):
    return view.model.columns[0].cells.take(view.model.order).to_list()


def test_a_pool_without_a_forecast_is_listed_and_takes_its_actuals(opened):
    user = opened(tiny(**TYPED), moves(TYPED_MOVE))
    page = user.window.bench.stack.currentWidget()
    listed = ["Frankfurt am Main", "Frankfurt am Main", "Saarbrücken"]
    assert (user.window.bench.page_title, first_column(page.flows), len(user.table("depot_flows"))) == (
        "Today",
        listed,
        2,
    )
    user.click_cell(page.flows.view, 2, headings(page.flows).index("Actual supply"))
    user.type("1\t4\n")
    (row,) = [row for row in user.table("depot_flows").rows() if row["actual_demand"]]
    assert (row["depot"], row["container_type"], row["period"], row["actual_supply"]) == ("Saarbrücken", "40HC", 1, 1)
    assert (first_column(page.flows), user.session.assessment.faults) == (listed, ())


def test_today_stays_while_a_row_is_half_typed(opened):
    """The page used to make way for a notice, and the next keys went to the toolbar."""
    user = opened(tiny(**TYPED), moves(TYPED_MOVE))
    page = user.go_to("Today")
    user.click_cell(page.flows.view, 3, 0)
    user.type("Frankfurt am Main\t")
    assert user.session.assessment.faults and page.flows.view.isVisible() and page.flows.view.hasFocus()
    user.type("45G1\t")
    assert user.table("depot_flows")["container_type"][-1] == "45G1" and page.moves.view.isVisible()
    user.keys("Ctrl+-")
    assert user.session.assessment.faults == ()


def test_every_column_fits_a_laptop_and_forecasts_are_called_so(opened):
    page = opened(tiny(**TYPED), moves(TYPED_MOVE)).go_to("Today")
    assert headings(page.moves) == ["Boxes", "Type", "From", "To"]
    assert headings(page.flows)[2:] == [
        "Forecast supply",
        "Forecast demand",
        "Actual supply",
        "Actual demand",
        "Counted stock",
    ]
    for view in (page.moves.view, page.flows.view):
        assert view.horizontalHeader().length() <= view.viewport().width()
    assert not str(page.flows.model.headerData(1, Qt.Orientation.Vertical)).strip().isdigit()


def test_lock_and_delete_take_all_selected_moves_and_none_from_another_day(opened):
    user = opened(tiny(), moves(BEST))
    page = user.go_to("Today")
    user.click_cell(page.moves.view, 0, 0)
    user.click_cell(page.moves.view, 1, 0, SHIFT)
    user.keys("L")
    assert user.table("container_moves")["locked"].tolist() == ["yes", "yes", "no"]
    assert page.moves.flags.isVisible() and page.moves.flags.flags_at(1) == [Flag.LOCKED]
    user.keys("L")
    user.keys("Del")
    assert user.table("container_moves")["period"].tolist() == [2]

    user.session.select("container_moves", user.table("container_moves").name_of(0))
    user.keys("Del")
    assert len(user.table("container_moves")) == 1


def test_del_among_the_actuals_empties_a_cell_though_a_move_is_selected(opened):
    user = opened(tiny(), moves(BEST))
    page = user.go_to("Today")
    user.click_cell(page.moves.view, 0, 0)
    user.click_cell(page.flows.view, 0, headings(page.flows).index("Forecast supply"))
    user.keys("Del")
    assert (user.table("depot_flows")["supply"][0], len(user.table("container_moves"))) == (0, 3)


def test_periods_go_by_their_dates(opened):
    user = opened(dated(), moves(BEST))
    page = user.go_to("Today")
    user.click_cell(page.moves.view, 0, 0)
    with user.answering(filling("Change", period="Wed 6 Jan")):
        user.keys("F2")
    assert user.table("container_moves")["period"].tolist() == [3, 1, 2]
    assert "Thu 7 Jan (period 4)" in user.window.bench.inspector.toPlainText()
    assert user.go_to("Map").moves.model.index(0, 3).data() == "Thu 07/01/2027"
    assert user.go_to("Stock").heat.model().headerData(0, Qt.Orientation.Horizontal) == "4\nJan"


def test_a_typed_number_replaces_the_one_that_the_form_opens_with(opened):
    user = opened(tiny(), moves(BEST))
    user.click_cell(user.go_to("Today").moves.view, 0, 0)
    with user.answering(user.typing("1")):
        user.keys("F2")
    assert user.table("container_moves")["containers"].tolist() == [1, 2, 1]


def test_selected_moves_follow_into_the_edited_copy_but_not_into_another_plan(opened):
    user = opened(tiny(), moves(BEST))
    document = user.window.document
    first = document.plan
    user.solve()
    page = user.go_to("Today")
    user.click_cell(page.moves.view, 0, 0)
    selected = user.session.selection.chosen("container_moves")
    document.edit("Send fewer", {"container_moves": user.table("container_moves").take([0, 1])})
    assert document.plan.name.endswith("edited")
    assert user.session.selection.chosen("container_moves") == selected != ()
    document.show(first.scenario, first.id)
    user.settle()
    assert not page.moves.view.selectionModel().hasSelection()
    user.keys("Del")
    assert len(user.table("container_moves")) == 3


def test_a_selected_pool_outlasts_a_change_of_plan_but_not_of_scenario(opened):
    user = opened(tiny(), moves(BEST))
    document = user.window.document
    user.session.select("depots", pool := user.table("depots").name_of(1))
    document.add_plan("Another", moves(BEST))
    assert user.session.selection["depots"] == pool
    document.show(document.project.add_scenario("Other", tiny(**TYPED)).id)
    assert (user.session.selection["depots"], user.session.selection.focus) == ("", None)


def test_todays_actuals_take_the_bound_away_but_put_no_warning_on_todays_paper(opened):
    user = opened(tiny(**TYPED))
    user.solve()
    assert "paper_fingerprint" not in user.session.assessment.result.to_json()
    page = user.go_to("Today")
    for pool_with_and_without_forecast in (0, 2):
        user.click_cell(page.flows.view, pool_with_and_without_forecast, headings(page.flows).index("Actual supply"))
        user.type("3\n")
    assert (user.session.stamp().is_outdated, user.session.assessment.result.bound) == (True, None)
    assert PrintDialog(user.session).warning.text() == ""
    user.click_cell(page.flows.view, 0, headings(page.flows).index("Forecast supply"))
    user.type("5\n")
    assert PrintDialog(user.session).warning.text() == "The input has changed since this plan was made."


def test_today_shows_the_computed_stock_and_a_count_replaces_it(opened):
    user = opened(dated("depot_today,2"), moves(BEST))
    page = user.go_to("Today")
    cell = first_column(page.flows).index("Duisburg"), headings(page.flows).index("Counted stock")
    assert page.flows.model.index(*cell).data() == "2"
    user.click_cell(page.flows.view, *cell)
    user.type("0\n")
    (broken,) = user.session.assessment.violations
    assert broken.message.endswith("sends 1 but has 0. That is its counted stock, in place of the computed 2.")
    assert user.go_to("Stock").heat.grid.past_columns == 1
    user.keys("Ctrl+Z")
    assert not user.session.assessment.violations


def test_closing_the_lane_of_the_selected_move_is_one_step(opened):
    user = opened(tiny(), moves(BEST))
    user.click_cell(user.go_to("Today").moves.view, 0, 0)
    with user.answering(filling("Block")):
        user.choose("Block a lane for a period")
    to_venlo = [row for row in user.table("container_moves").rows() if row["to_depot"] == "Venlo"]
    assert [(row["period"], row["containers"], row["locked"]) for row in to_venlo] == [(1, 0, "yes")]
    user.keys("Ctrl+Z")
    assert user.table("container_moves")["containers"].tolist() == [2, 2, 1]
