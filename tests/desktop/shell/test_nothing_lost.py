"""Backups, deletions that can be undone, and a window among other programs."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from PySide6.QtGui import QKeySequence

import hinterland
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.logbook import Logbook
from hinterland.project import backups, database
from hinterland.project.backups import Occasion
from hinterland_desktop import widgets
from tests.support.cases import edited, plan, shuttle
from tests.support.depots import tiny
from tests.support.user import press_button

IDLE_WINDOW = """
import threading
from PySide6.QtCore import QTimer
from hinterland_desktop import application

class Window(application.MainWindow):
    def show(self):
        super().show()
        QTimer.singleShot(0, lambda: threading.Timer(0.5, print, ["idle"], {"flush": True}).start())

application.MainWindow = Window
application.run(None, None)
"""


@pytest.fixture(autouse=True)
def own_backups(tmp_path, monkeypatch):
    monkeypatch.setenv("HINTERLAND_DATA", str(tmp_path / "data"))


def contents(project):
    """Every scenario with its tables, runs and plans."""
    return [
        (one, project.read(one.id), project.runs(one.id), [(p, project.read(p.id)) for p in project.plans(one.id)])
        for one in project.scenarios()
    ]


def test_restore_goes_back_to_the_opening_and_keeps_what_came_after(opened, tmp_path):
    user = opened(shuttle())
    user.click_cell(user.editor("shipments").view, 0, 4)
    user.type("5\n")
    with user.answering("Restore"):
        user.choose("Restore")
    (kept,) = tmp_path.glob("Mine (before *")
    assert user.table("shipments") == shuttle()["shipments"]
    assert hinterland.load(kept) == edited(shuttle(), "shipments", 0, revenue=5)
    assert kept.name in user.window.statusBar().currentMessage()


def test_restore_works_from_the_start_page_for_a_project_that_no_longer_opens(opened, tmp_path):
    user = opened(shuttle())
    user.choose("Close the project")
    (tmp_path / "Mine.hinterland").write_bytes(b"")
    with user.answering("Restore"):
        user.choose("Restore")
    assert user.table("shipments") == shuttle()["shipments"]


def test_restore_says_so_if_there_is_no_backup(user):
    with user.answering("OK") as said:
        user.choose("Restore")
    assert "no backup yet" in said[0]


def test_a_deleted_scenario_comes_back_whole_and_its_edits_can_still_be_undone(opened):
    user = opened(shuttle(), plan("F,main,Flat,1"))
    document = user.window.document
    document.project.add_scenario("Other", shuttle())
    hinterland.save(document.project.path, result=hinterland.solve("compositions", shuttle(), method="greedy"))
    document.show(document.project.scenario("Other").id)
    document.show(document.project.scenario("Base").id)
    user.click_cell(user.editor("shipments").view, 0, 4)
    user.type("5\n")
    before = contents(document.project)
    with user.answering("Delete"):
        user.choose("Delete the scenario")
    assert [scenario.name for scenario in document.scenarios] == ["Other"]
    assert backups.backups_of(document.project.path)[0].occasion is Occasion.DELETION
    user.choose("Undo")
    assert (contents(document.project), document.scenario.name) == (before, "Base")
    user.choose("Undo")
    assert user.table("shipments") == shuttle()["shipments"]


def test_a_deleted_sweep_comes_back_whole(opened):
    user = opened(tiny())
    document, sweep = user.window.document, Sweep("depots", multiply={"depots.shortage_cost": ["1", "2"]})
    logbook = Logbook.begin(document.project, sweep, document.scenario, sweep.own.fingerprint(tiny()))
    for varied in sweep.combinations:
        logbook.keep(varied, hinterland.solve("depots", sweep.job(tiny(), varied).tables, method="none"))
    before = contents(document.project), logbook.finished()
    document.show(document.project.scenarios()[-1].id)
    page = user.go_to("What if")
    with user.answering("Delete"):
        user.press("Delete…", page)
    assert (len(document.scenarios), document.plans, page.runs) == (1, [], [])
    user.choose("Undo")
    assert (contents(document.project), Logbook.latest(document.project, "depots").finished()) == before
    user.choose("Redo")
    assert Logbook.latest(document.project, "depots") is None


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("Save as", "theirs.hinterland"),
        ("Export all tables", "theirs.xlsx"),
        ("Save a template workbook", "theirs.xlsx"),
        ("Save the view as a picture", "theirs.png"),
    ],
)
def test_a_file_in_the_way_is_kept_and_named(opened, file_dialog, tmp_path, command, name):
    user = opened(shuttle())
    file_dialog(tmp_path / name).write_text("Somebody's work")
    with user.answering("OK") as said:
        user.choose(command)
    (kept,) = tmp_path.glob("theirs (before *")
    assert kept.read_text() == "Somebody's work" and kept.name in said[0]


def test_when_the_file_is_gone_what_is_on_screen_and_a_new_plan_can_still_be_saved(opened, file_dialog, tmp_path):
    user = opened(shuttle(), plan("F,main,Flat,1"))
    user.click_cell(user.editor("shipments").view, 0, 4)
    user.type("5\n")
    (tmp_path / "Mine.hinterland").unlink()
    new = file_dialog(tmp_path / "New.hinterland")
    with user.answering(lambda dialog: dialog.reject(), "Go back", "Save the project elsewhere…", "OK") as said:
        user.choose("Solve")
    assert "stored nowhere" in said[1] and "only the scenario and the plan" in said[3]
    assert hinterland.load(new) == edited(shuttle(), "shipments", 0, revenue=5)
    assert (user.window.document.project.path, len(user.window.document.plans)) == (new, 2)


def test_after_a_regretted_import_restore_proposes_the_state_before_it(opened, tmp_path):
    user, path = opened(shuttle()), tmp_path / "Mine.hinterland"
    user.window.document.back_up(Occasion.IMPORT)
    user.choose("Close the project")
    hinterland.save(path, edited(shuttle(), "shipments", 0, revenue=5))
    user.window.files.open(path)

    def look(dialog):
        occasions = [dialog.copies.topLevelItem(row).text(1) for row in range(dialog.copies.topLevelItemCount())]
        assert occasions == ["On opening (same as now)", "Before an import"]
        press_button(dialog, "Restore")

    with user.answering(look):
        user.choose("Restore")
    assert user.table("shipments") == shuttle()["shipments"]


def test_solve_again_says_what_it_gained(opened):
    user = opened(shuttle(), plan("F,main,Flat,1"))
    gain = (
        hinterland.solve("compositions", shuttle()).objective
        - hinterland.check("compositions", shuttle(), plan("F,main,Flat,1")).objective
    )
    for plans, words in ((2, f"started from: Profit +{gain:,.0f}."), (3, "better than the")):
        user.choose("Solve again")
        user.wait_until(lambda plans=plans: len(user.window.document.plans) == plans)
        user.settle()
        assert words in user.window.statusBar().currentMessage()


def test_help_names_the_log(user, tmp_path):
    with user.answering("OK") as said:
        user.choose("Where the log is")
    assert str(tmp_path / "data" / "hinterland.log") in said[0]


def test_a_sheet_without_a_good_row_cannot_be_imported(opened, file_dialog, tmp_path):
    user = opened(shuttle())
    file_dialog(tmp_path / "families.csv").write_text("family,trainsets\nG,-3\n")

    def look(dialog):
        dialog.background.catch_up()
        assert "Every row has a mistake" in dialog.headline.text()
        assert (dialog.confirm.isEnabled(), dialog.review.changes) == (False, {})
        press_button(dialog, "Cancel")

    with user.answering(look):
        user.choose("Import")
    assert user.table("families") == shuttle()["families"]


def test_the_window_does_not_wait_for_a_program_that_is_writing(opened, monkeypatch):
    document = opened(shuttle()).window.document
    connect, patience = sqlite3.connect, []

    def noting_patience(*arguments, timeout, **options):
        patience.append(timeout)
        return connect(*arguments, timeout=0, **options)

    with closing(connect(document.project.path)) as rival, monkeypatch.context() as patch:
        rival.execute("BEGIN EXCLUSIVE")
        patch.setattr(database.sqlite3, "connect", noting_patience)
        document.look_for_outside_changes()
    assert patience == [0]


def test_on_a_mac_the_key_labelled_delete_deletes(prepared, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        shortcuts = widgets.shortcuts_for(QKeySequence.StandardKey.Delete)
    assert QKeySequence("Backspace") in shortcuts


@pytest.mark.skipif(sys.platform != "linux", reason="it sends a signal, and moves the settings as Linux does")
def test_the_start_page_ends_when_it_is_told_to(tmp_path):
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", IDLE_WINDOW], stdout=subprocess.PIPE, env=environment) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGTERM)
            assert process.wait(timeout=120) == 0
        finally:
            process.kill()
