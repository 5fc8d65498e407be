import openpyxl
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QListWidget

import hinterland
from hinterland_desktop.editors.form import Form
from tests.support.cases import shuttle
from tests.support.drayage import APART, BEST, at, road, routes, two_ends
from tests.support.user import filling, press_button

BOX, IN, OUT = range(3)


def bar(page, job):
    """The middle of the job's first bar."""
    return page.gantt.rectangle_of(page.gantt.bars.item.tolist().index(page.plan.problem.jobs.numbers[job])).center()


def terms(user):
    user.settle()
    return list(user.session.assessment.result.terms.values())[:3]


def test_solve_take_off_undo_and_export(opened, file_dialog, tmp_path):
    user = opened(road())
    user.solve()
    page = user.window.bench.stack.currentWidget()
    assert (user.window.bench.page_title, terms(user)) == ("Dispatch", [0, 1, 70])
    assert {figure.label: figure.value for figure in user.window.bench.figures.figures}["Trucks"] == "1"
    user.click(page.gantt, bar(page, "out"))
    assert (page.map.selected_place, page.jobs.first_cell(page.jobs.view.current_row())) == ("B", "out")
    user.keys("Del")
    assert terms(user) == [1, 1, 60]
    user.keys("Ctrl+Z")
    file_dialog(tmp_path / "day.xlsx")
    user.keys("Ctrl+E")
    assert list(openpyxl.load_workbook(tmp_path / "day.xlsx")["Report trucks"].values)[1][5:7] == (3, 70)


def test_a_drag_shows_where_a_job_fits_and_what_that_costs(opened):
    user = opened(road(), routes(APART))
    page = user.go_to("Dispatch")

    def seen():
        return page.dragger.ghost.text(), len(page.gantt.openings)

    words, marks = user.drag(page.gantt, bar(page, "in"), page.gantt, bar(page, "out"), seen)
    assert ("Trucks -1, km -100.0" in words, marks, terms(user)) == (True, 2, [0, 1, 70])
    words, _ = user.drag(
        page.gantt, bar(page, "box"), page.gantt, page.gantt.rectangle_of(-1).center() + QPointF(60, 0), seen
    )
    assert "box starts 90 min after its latest time" in words
    assert [finding.rule for finding in user.session.assessment.result.violations] == ["time-window"]
    assert (list(page.gantt.bars.broken), user.session.selection.chosen("jobs")) == ([BOX], ("box",))


def test_a_job_is_dragged_to_the_list_and_onto_a_new_truck(opened):
    user = opened(road(), routes(BEST))
    page = user.go_to("Dispatch")
    user.drag(page.gantt, bar(page, "box"), page.jobs, page.jobs.rect().center())
    assert terms(user) == [1, 1, 70]
    first_row = page.jobs.view.visualRect(page.jobs.model.index(0, 0)).center()
    user.drag(page.jobs.view, first_row, page.gantt, bar(page, "in") + QPointF(0, page.gantt.row_height))
    assert terms(user) == [0, 2, 130]


def test_a_street_turn_is_broken_and_a_shift_changed(opened):
    user = opened(road(), routes(BEST))
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "out"))
    with user.answering(lambda dialog: (user.pick(dialog.focusWidget(), "Port"), press_button(dialog, "Change"))):
        user.keys("E")
    assert terms(user) == [0, 1, 110]
    with user.answering("Change"):
        user.keys("D")
    assert str(user.table("routes")["departure"][0]) == at(50)
    with user.answering(shift := filling("Change", departure="7:00")):
        user.keys("D")
    assert any("T: box starts 10 min after its latest time" in label for label in shift.labels)
    assert str(user.table("routes")["departure"][0]) == at(60)


def test_a_late_order_and_a_lost_truck_are_planned_around_the_locks(opened):
    case = road(locations="location\nA\nB\nPort\nInland\nYard")
    user = opened(case, routes(APART))
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "box"))
    user.choose("Lock the selected truck")
    user.click(page.gantt, bar(page, "in"))
    user.choose("Lose the selected truck")

    def order(dialog):
        dialog.findChild(Form).fields["customer"].setCurrentText("B")
        press_button(dialog, "Add")

    with user.answering(order):
        user.choose("Add a late order")
    assert terms(user)[:2] == [2, 1]
    user.solve("Solve again")
    assert (terms(user)[:2], set(user.table("routes")["truck"])) == ([0, 1], {"T"})


def test_a_refused_job_stays_unserved_until_it_is_unlocked(opened):
    user = opened(road(), routes(BEST))
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "box"))
    press_button(page, "Refuse")
    user.solve("Solve again")
    assert (terms(user)[0], user.table("refused_jobs")["job"].tolist()) == (1, ["box"])
    page = user.go_to("Unserved")
    user.session.select("jobs", "box")
    press_button(page, "Refuse")
    user.solve("Solve again")
    assert terms(user)[0] == 0


def test_congestion_is_drawn_and_windows_are_shifted(opened):
    user = opened(road())
    chart, start = user.go_to("Congestion").chart, user.session.assessment.problem.origin
    user.drag(chart, chart.to_pixel(start + 60, 0.6), chart, chart.to_pixel(start + 120, 0.6))
    (period,) = user.table("speed_profile").rows()
    assert (period["start"].hour, period["end"].hour, period["speed_share"]) == (7, 8, 0.6)
    editor = user.go_to("Jobs").editor
    user.click(editor.chart, editor.chart.rectangle_of(0).center())
    user.keys("Alt+Right")
    assert str(user.table("jobs")["earliest"][0]) == at(90)


def test_a_click_on_the_front_opens_that_plan(user, tmp_path):
    result = hinterland.solve("drayage", two_ends(), method="bi-da", settings={"iterations": 100})
    hinterland.save(tmp_path / "p.hinterland", result=result)
    user.window.files.open(tmp_path / "p.hinterland")
    user.settle()
    chart = user.go_to("Trade-off").chart
    largest = max(chart.dots)
    user.click(chart, chart.to_pixel(largest.trucks, largest.driving))
    assert terms(user) == [0, 2, 20]
    dots = list(chart.dots)
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "far"))
    user.keys("Del")
    assert user.go_to("Trade-off").chart.dots == dots  # The edited copy is no solved plan.


def test_two_planners_share_one_project_and_one_undo(opened):
    user = opened(shuttle() | road(), routes(BEST))
    assert user.window.document.planner.name == "compositions"
    user.go_to("Drayage")
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "out"))
    user.keys("Del")
    user.go_to("Train compositions")
    assert user.window.document.plan is None
    user.keys("Ctrl+Z")
    assert (user.window.bench.page_title, terms(user)) == ("Dispatch", [0, 1, 70])


def test_a_job_is_moved_and_locked_by_keyboard(opened):
    user = opened(road(), routes(APART))
    page = user.go_to("Dispatch")
    user.click(page.gantt, bar(page, "in"))

    def choose_the_first_truck(dialog):
        places = dialog.findChild(QListWidget)
        places.setCurrentItem(places.findItems("-100.0 km", Qt.MatchFlag.MatchContains)[0])
        press_button(dialog, "Move")

    with user.answering(choose_the_first_truck):
        user.keys("F2")
    assert terms(user) == [0, 1, 70]
    page.gantt.setFocus()
    user.keys("L")
    assert user.table("routes")["job"][user.table("routes").where(locked="yes")].tolist() == ["in"]
    user.choose("Unlock everything")
    assert not len(user.table("routes").where(locked="yes"))
