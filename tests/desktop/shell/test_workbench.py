"""What surrounds the pages of every planner."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QListWidget

import hinterland
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import formats
from hinterland_desktop.editors.form import Form
from hinterland_desktop.planners.changes import ask_edit
from tests.support.drayage import BEST, road, routes
from tests.support.user import CTRL, press_button


def with_containers():
    case = road()
    return case | {"jobs": case["jobs"].put(case["jobs"].where(job="out"), {"Container": "MSKU1423915"})}


def test_the_search_box_jumps_to_a_container_in_the_plan_of_another_planner(opened):
    user = opened(with_containers(), routes(BEST))
    user.go_to("Barges")
    user.keys("Ctrl+K")
    user.type("msku 142391-5\n")
    assert (user.window.document.planner.name, user.window.bench.page_title) == ("drayage", "Dispatch")
    assert user.session.selection.focus == ("jobs", "out")


def test_the_search_box_lists_what_it_finds_and_goes_to_the_cell_while_there_is_no_plan(opened):
    user = opened(with_containers())
    results = user.window.search.results
    user.keys("Ctrl+K")
    user.type("1423")
    user.wait_until(results.popup().isVisible)
    assert results.model().stringList() == ["Job out  ·  Container: MSKU1423915"]
    user.click_cell(results.popup(), 0, 0)
    view = user.window.bench.stack.currentWidget().editor("jobs").view
    assert view.currentIndex().data() == "MSKU1423915"


def test_ctrl_f_goes_to_the_search_box_on_a_page_without_a_table_to_search(opened):
    """It used to do nothing, and the letters typed after it turned the page."""
    user = opened(road(), routes(BEST))
    user.go_to("Settings")
    user.keys("Ctrl+F")
    assert user.window.search.hasFocus()


def test_the_search_box_says_when_it_finds_nothing(opened):
    user = opened(road())
    user.keys("Ctrl+K")
    user.type("nowhere\n")
    assert user.window.search.results.model().stringList() == ["Nothing in this scenario has that name."]


def test_a_page_keeps_its_plan_while_the_input_has_a_problem(opened):
    user = opened(road(), routes(BEST))
    bench = user.window.bench
    page = user.go_to("Dispatch")
    assert bench.panels.height() == bench.panels.tabBar().height()
    user.window.document.edit("Type a name", {"jobs": user.table("jobs").with_row(job="half")})
    user.settle()
    assert page.gantt.isVisible() and bench.figures.isVisible() and bench.held_back.isVisible()
    assert bench.problems.view.viewport().height() > bench.problems.view.rowHeight(0)
    user.keys("Ctrl+Z")
    assert not bench.held_back.isVisible()


def test_after_a_solve_the_problems_are_in_front_again(opened):
    user = opened(road())
    user.solve()
    assert user.window.bench.panels.currentWidget() is user.window.bench.problems


def test_ctrl_and_a_click_add_to_the_selection_in_a_chart_and_in_its_list(opened):
    user = opened(road(), routes(BEST))
    page = user.go_to("Dispatch")

    def click(job, *keys):
        bar = page.gantt.bars.item.tolist().index(page.plan.problem.jobs.numbers[job])
        user.click(page.gantt, page.gantt.rectangle_of(bar).center(), *keys)
        return user.session.selection.chosen("jobs"), len(page.jobs.view.selected_rows())

    assert click("in") == (("in",), 1)
    assert click("out", CTRL) == (("in", "out"), 2)
    assert click("in", CTRL) == (("out",), 1)


def test_a_new_project_asks_what_is_to_be_planned(user):
    def choose_drayage(dialog):
        dialog.findChild(QListWidget).setCurrentRow(1)
        press_button(dialog, "Create")

    with user.answering(choose_drayage):
        user.choose("New project")
    assert (user.window.document.planner.name, user.window.bench.page_title) == ("drayage", "Jobs")


@pytest.mark.parametrize(
    ("planner", "page"), [("compositions", "Trains"), ("drayage", "Jobs"), ("empty-wagons", "Network")]
)
def test_an_example_opens_on_a_picture_and_not_on_a_raw_table(opened, planner, page):
    assert opened(hinterland.example(planner)).window.bench.page_title == page


def test_messages_write_times_as_the_window_does_but_quote_what_was_typed(user):
    message = 'It is due at 2027-01-04 11:00, and "2027-01-05T09:30" is later.'
    assert formats.with_local_times(message) == 'It is due at Mon 04/01/2027 11:00, and "2027-01-05T09:30" is later.'


def test_a_column_of_ones_own_can_be_added_typed_into_and_deleted(opened):
    user = opened(road())
    editor = user.editor("jobs")
    (add,) = editor.view.horizontalHeader().actions()
    with user.answering(user.typing("Customer"), "OK") as shown:
        add.trigger()
    assert shown[1] == 'Jobs already has a column "Customer". Choose another heading.'
    with user.answering(user.typing("Container")):
        add.trigger()
    user.type("MSKU1\n")
    document = user.window.document
    assert document.project.read(document.scenario.id).tables["jobs"]["Container"].tolist() == ["MSKU1", "", ""]
    editor.delete_column()
    assert document.project.read(document.scenario.id).tables["jobs"].own_columns == ()
    user.keys("Ctrl+Z")
    assert user.table("jobs")["Container"][0] == "MSKU1"


def test_a_change_dialog_names_a_mistake_as_it_is_typed_and_drops_it_once_mended(opened):
    user = opened(road(), routes(BEST))
    column = Column("count", "Count", "", Kind.WHOLE, maximum=3)
    said = []

    def type_twice(dialog):
        field = dialog.findChild(Form).fields["count"]
        for text in ("7", "1"):
            field.selectAll()
            QTest.keyClicks(field, text)
            user.wait_until(lambda text=text: dialog.mistake.isVisible() == (text == "7"))
            said.append(dialog.mistake.text())
        dialog.reject()

    with user.answering(type_twice):
        ask_edit(user.session, "Change it", [column], {"count": 2}, lambda _: {})
    assert "from 0 to 3" in said[0] and said[1] == ""


def test_rows_pasted_after_add_row_become_rows_and_not_one_cell(opened):
    user = opened(road())
    user.editor("jobs").add_row()
    user.settle()
    user.paste("new 1\timport\nnew 2\texport\n")
    assert user.table("jobs")["job"].tolist()[3:] == ["new 1", "new 2"]
