import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QLabel, QSplitter

import hinterland
from hinterland import log
from hinterland.files import FileProblem
from hinterland.planners.planner import Method, Outcome
from hinterland.project.store import Project
from hinterland_desktop import crashes
from hinterland_desktop.shell import places
from hinterland_desktop.shell.window import MainWindow
from hinterland_desktop.theme import DARK
from tests.support.cases import EXAMPLE, TINY, TINY_OPTIMUM, edited, plan, shuttle
from tests.support.user import LEFT, NO_KEYS

LOADED = plan("F,main,Flat,1", "heavy,1,main,Flat,1,1")


def figures(user):
    return {figure.label: figure.value for figure in user.window.bench.figures.figures}


def test_open_a_folder_solve_and_export(user, file_dialog, tmp_path):
    user.window.files.open(TINY)
    user.settle()
    assert user.window.windowTitle() == "tiny (draft) – Hinterland"
    user.solve(seconds=60)
    assert figures(user) == {
        "Profit": "2,285",
        "Left to gain": "nothing",
        "On today": "+14.4%",
        "Carried": f"{len(user.table('loads')) / 44:.1%}",
        "Wagons": "10 of 16",
    }
    assert (
        user.window.bench.page_title == "Trains" and len(user.window.bench.stack.currentWidget().gantt.bars.item) == 9
    )
    assert user.window.bench.progress.chart.objective.getData()[1][-1] == pytest.approx(TINY_OPTIMUM, abs=0.01)
    workbook = file_dialog(tmp_path / "plan.xlsx")
    user.press("Export the plan")
    assert (
        hinterland.check("compositions", hinterland.load(TINY), hinterland.load(workbook)).objective == user.objective
    )


def test_the_user_edits_during_a_solve_and_stop_keeps_the_best_plan(user):
    user.window.files.open(EXAMPLE)
    user.pick(user.window.toolbar.time_box, "1 hour")
    user.press("Solve", user.window.toolbar)
    user.wait_until(lambda: user.window.bench.progress.bound.text())
    user.click_cell(user.editor("shipments").view, 0, 4)
    user.type("1\n")
    user.press("Stop")
    user.wait_until(lambda: user.window.document.plan)
    assert user.objective > 0 and user.session.assessment.is_outdated
    assert user.window.bench.page_title == "All tables"


def test_closing_mid_solve_stores_the_plan(opened):
    user = opened(hinterland.load(EXAMPLE))
    project = user.window.document.project
    user.pick(user.window.toolbar.time_box, "1 hour")
    user.keys("F5")
    user.wait_until(lambda: user.window.bench.progress.objective.text())
    assert user.window.close()
    assert [stored.run.result["status"] for stored in project.plans(project.scenario().id)] == ["feasible"]


def test_advanced_runs_a_method_with_its_parameters(opened):
    user = opened(shuttle())

    def fill(dialog):
        dialog.method.setCurrentText("Greedy (thesis) – greedy")
        dialog.forms[dialog.method.currentIndex()].fields["load_score"].setCurrentText("per-weight")
        dialog.general.fields["seed"].setText("-1")
        dialog.confirm.click()
        assert "Seed: expected a whole number" in dialog.mistake.text()
        dialog.general.fields["seed"].setText("4")
        dialog.confirm.click()

    with user.answering(fill):
        user.press("Advanced")
    user.wait_until(lambda: user.window.document.plan)
    run = user.window.document.plan.run
    assert (run.method, run.seed, run.parameters["load_score"]) == ("greedy", 4, "per-weight")


def test_what_really_ran_stays_in_sight(opened, monkeypatch):
    """It was said only in the status bar, for a few seconds."""
    user = opened(shuttle())
    outcome = Outcome(LOADED, ignored={"load_score": "nothing is loaded"}).noting("It completed 3 rounds.")
    monkeypatch.setattr(Method, "__call__", lambda method, request: outcome)

    def fill(dialog):
        dialog.method.setCurrentText("Greedy (thesis) – greedy")
        dialog.forms[dialog.method.currentIndex()].fields["load_score"].setCurrentText("per-weight")
        dialog.confirm.click()

    with user.answering(fill):
        user.press("Advanced")
    user.wait_until(lambda: user.window.document.plan)
    user.settle()
    assert user.window.bench.figures.notice.text() == "It completed 3 rounds."
    assert user.window.bench.history.runs.model.columns[-1].cells.to_list() == ["It completed 3 rounds."]
    warnings = [warning.message for warning in user.session.assessment.result.warnings]
    assert "The method greedy ignores load_score, because nothing is loaded." in warnings

    user.window.document.edit("Unload", {"loads": LOADED["loads"].take([])})
    user.settle()
    changed = "Changed by hand since greedy made it: Profit -100.00. It completed 3 rounds."
    assert user.window.bench.figures.notice.text() == changed


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (edited(shuttle(), "families", 0, trainsets="some"), "The input has 1 problem"),
        (shuttle(wagon_requirements="family,wagon_type,wagons\nF,Pocket,2"), "2 wagons of Pocket are needed"),
    ],
)
def test_a_solve_that_cannot_succeed_says_why(opened, case, words):
    user = opened(case)
    with user.answering("OK") as said:
        user.solve()
    assert words in said[0]


def test_a_plan_that_cannot_be_stored_is_kept_until_it_can(opened, monkeypatch):
    user = opened(shuttle())

    def full(*_):
        raise FileProblem("The disk is full.")

    def free_space(dialog):
        patch.undo()
        user.press("Try again", dialog)

    with pytest.MonkeyPatch.context() as patch, user.answering(free_space) as said:
        patch.setattr(Project, "add_plan", full)
        user.solve()
    assert "The disk is full" in said[0] and user.objective == 210


def test_scenarios_are_duplicated_compared_renamed_and_deleted(opened):
    user = opened(shuttle())
    user.solve()
    with user.answering(user.typing("More trailers")):
        user.choose("Duplicate the scenario")
    user.click_cell(user.editor("shipments").view, 3, 4)
    user.type("900\n")
    with user.answering("Solve"):
        user.choose("Solve from another scenario's plan")
    user.wait_until(lambda: user.window.document.plan)
    assert user.objective == 210  # Base's two Flats cannot carry the dear trailer.
    user.solve()
    page = user.go_to("Compare")
    user.pick(page.choices[0], "Base")
    shown = {
        row[0]: row[1:] for row in zip(*(column.cells.to_list() for column in page.figures.model.columns), strict=True)
    }
    assert shown["Profit"] == ("210", "995", "+785")
    tabs = {page.differences.tabText(tab) for tab in range(page.differences.count())}
    assert tabs > {"Wagons (2)", "Gained (1)", "Lost (1)", "Input (1)"}

    with user.answering(user.typing("Trailers")):
        user.choose("Rename the scenario")
    assert user.window.toolbar.scenario_box.currentText() == "Trailers"
    with user.answering("Delete") as said:
        user.choose("Delete the scenario")
    assert "2 plans" in said[0] and user.table("shipments") == shuttle()["shipments"]


def test_a_deleted_plan_comes_back_with_its_edits_still_undoable(opened):
    user = opened(shuttle(), LOADED)
    user.click_cell(user.editor("compositions", "Plan tables").view, 0, 3)
    user.type("2\n")
    user.choose("Delete the plan")
    assert user.window.document.plans == []
    assert [(user.keys("Ctrl+Z"), user.objective)[1] for _ in range(2)] == [80, 90]


def test_save_as_gives_a_draft_its_place_and_undo_goes_on(user, file_dialog, tmp_path):
    user.click(user.window.start_page.links["Train compositions, small"])
    user.click_cell(user.editor("families").view, 0, 1)
    user.type("9\n")
    path = file_dialog(tmp_path / "Spring").with_suffix(".hinterland")
    user.keys("Ctrl+S")
    assert user.window.windowTitle() == "Spring – Hinterland" and not list(places.drafts_folder().iterdir())
    user.keys("Ctrl+Z")
    assert hinterland.load(path) == hinterland.example("compositions")
    user.keys("Ctrl+W")
    recent = user.window.start_page.recent
    user.click(recent, recent.visualItemRect(recent.item(0)).center())
    assert user.window.document.project.path == path


def test_a_draft_is_kept_only_if_it_holds_work(user):
    for edits in (False, True):
        with user.answering("Create"):
            user.keys("Ctrl+N")
        if edits:
            user.choose("New empty plan")
        user.keys("Ctrl+W")
        assert len(places.recent_projects()) == edits


def test_a_dropped_file_opens(user, tmp_path):
    hinterland.save(tmp_path / "Dropped.xlsx", shuttle())
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "Dropped.xlsx")])
    with user.answering(lambda dialog: (dialog.background.catch_up(), dialog.confirm.click())):
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(user.window, kind(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, NO_KEYS))
    assert user.table("shipments") == shuttle()["shipments"]


def test_a_file_that_is_no_project_is_refused_and_the_open_one_stays(opened, file_dialog, tmp_path):
    user = opened(shuttle())
    file_dialog(tmp_path / "fake.hinterland").write_text("no database " * 50)
    with user.answering("OK") as said:
        user.keys("Ctrl+O")
    assert "not a Hinterland project" in said[0] and user.window.windowTitle().startswith("Mine")


def test_a_change_from_outside_is_followed_and_never_overwritten(opened):
    user = opened(shuttle())
    editor, path = user.editor("shipments"), user.window.document.project.path
    user.click_cell(editor.view, 0, 4)
    user.type("1")
    hinterland.save(path, edited(shuttle(), "shipments", 0, revenue=555))
    with user.answering("OK") as said:
        user.type("\n")
    assert "Another window or command" in said[0] and editor.model.index(0, 4).data() == "555"
    hinterland.save(path, edited(shuttle(), "shipments", 0, revenue=666))
    user.wait_until(lambda: editor.model.index(0, 4).data() == "666")


def test_the_layout_and_the_theme_are_remembered(opened):
    user = opened(shuttle(), LOADED)
    user.choose("Dark colours")
    user.choose("Inspector")
    assert QApplication.palette().base().color().name().upper() == DARK.base
    user.window.bench.panels.setCurrentWidget(user.window.bench.history)
    user.window.bench.findChild(QSplitter, "middle").setSizes([300, 300])
    path = user.window.document.project.path
    user.window.close()
    user.window = MainWindow()
    user.window.show()
    user.window.files.open(path)
    user.settle()
    user.window.bench.panels.setCurrentWidget(user.window.bench.history)
    assert user.window.bench.panels.height() > 200 and not user.window.bench.inspector.isVisible()
    user.window.close()


@pytest.mark.parametrize("case", ["empty", "faulty", "odd plan", "solved"])
def test_every_page_shows_something_fits_a_laptop_and_saves_as_a_picture(opened, file_dialog, tmp_path, case):
    faulty = edited(
        edited(shuttle(), "shipments", 0, release="soon"), "loading_schemes", 0, position="x", max_weight_kg="y"
    )
    odd = plan(
        "F,through,Flat,3;G,main,Flat,1", "heavy,2,main,Pocket,4,9;heavy,1,through,Flat,1,1;ghost,1,main,Flat,1,1"
    )
    user = opened(
        *{
            "empty": ({}, plan()),
            "faulty": (faulty, LOADED),
            "odd plan": (shuttle(), odd),
            "solved": (shuttle(), LOADED),
        }[case]
    )
    for title in user.window.bench.entries:
        user.go_to(title)
        picture = file_dialog(tmp_path / f"{title}.png")
        user.choose("Save the view as a picture")
        image = QImage(str(picture)).scaledToWidth(120)
        assert len({image.pixel(x, y) for x in range(image.width()) for y in range(image.height())}) > 2, title
        assert (user.window.width(), user.window.height()) == (1366, 730), title
    for row in range(user.window.bench.problems.model.rowCount()):
        user.click_cell(user.window.bench.problems.view, row, 0)
    document = file_dialog(tmp_path / "view.pdf")
    user.choose("Save the view as a picture")
    assert document.read_bytes().startswith(b"%PDF")


def test_a_name_that_looks_like_html_is_shown_as_it_is(opened):
    name = "<b>x</b>&"
    user = opened(edited(shuttle(), "services", 0, service=name), plan("F,main,Flat,1"))
    page = user.go_to("Trains")
    user.click(page.gantt, page.gantt.rectangle_of(0).center())
    assert name in user.window.bench.inspector.toPlainText()
    assert all(
        label.textFormat() == Qt.TextFormat.PlainText
        for label in user.window.findChildren(QLabel)
        if name in label.text()
    )


def test_an_unexpected_error_is_shown_and_logged_and_the_window_lives(opened, monkeypatch, tmp_path):
    user = opened(shuttle())
    monkeypatch.setattr(log, "log_file", lambda: tmp_path / "log.txt")
    monkeypatch.setattr(sys, "excepthook", crashes.handle)
    monkeypatch.setattr(user.window.document, "add_plan", lambda *_: 1 / 0)
    with user.answering("OK") as said:
        user.choose("New empty plan")
    assert "log.txt" in said[0] and "ZeroDivisionError" in (tmp_path / "log.txt").read_text()
    assert 'while carrying out "New empty plan"' in said[0] and "project is safe" in said[0]
    user.solve()
    assert user.objective == 210
