"""Find and replace, and the numbers by which rows are found."""

from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.cases import plan, shuttle
from tests.support.drayage import road
from tests.support.user import SHIFT, press_button

NAME, CONNECTION, TYPE, WEIGHT, REVENUE, RELEASE = range(6)


@pytest.fixture
def shipments(opened):
    user = opened(shuttle(), plan("F,main,Flat,1", "light1,1,main,Flat,1,1"))
    return user, user.editor("shipments")


def replace(user, old, new, *, whole_cells=False):
    """Returns what the dialog foretold."""
    foretold = []

    def answer(dialog):
        QTest.keyClicks(dialog.old, old)
        QTest.keyClicks(dialog.new, new)
        dialog.whole_cell.setChecked(whole_cells)
        foretold.append(dialog.preview.text())
        press_button(dialog, "Replace all" if dialog.confirm.isEnabled() else "Cancel")

    with user.answering(answer):
        user.keys("Ctrl+H")
    return foretold[0]


def test_find_works_without_a_click_into_the_grid(shipments):
    user, editor = shipments
    assert user.window.bench.navigation.hasFocus()
    user.keys("Ctrl+F")
    user.type("light\n")
    user.keys("F3")
    user.keys("Esc")
    assert (QApplication.focusWidget(), editor.view.current_row()) == (editor.view, 2)


def test_replacing_is_one_step_and_renames_in_the_plan(shipments):
    user, _ = shipments
    assert replace(user, "LIGHT", r"x\1-") == r"2 cells: light1 becomes x\1-1"
    assert user.table("shipments")["shipment"].tolist() == ["heavy", r"x\1-1", r"x\1-2", "trailer"]
    assert user.table("loads")["shipment"].tolist() == [r"x\1-1"]
    user.keys("Ctrl+Z")
    assert user.table("shipments") == shuttle()["shipments"]


def test_replacing_takes_weights_and_days_as_shown_and_keeps_to_the_selection(shipments):
    user, editor = shipments
    assert replace(user, "10", "12.5", whole_cells=True) == "1 cell: 10 becomes 12.5"
    user.click_cell(editor.view, 0, RELEASE)
    user.click_cell(editor.view, 1, RELEASE, SHIFT)
    assert replace(user, "BOX", "TRL") == "No cell holds this."
    replace(user, "04/01", "02/01")
    table = user.table("shipments")
    assert table["weight_kg"].tolist() == [28_000, 12_500, 15_000, 30_000]
    assert table["release"].tolist() == [datetime(2027, 1, day) for day in (2, 2, 4, 4)]


def test_rows_have_the_numbers_that_problems_name_and_part_of_a_table_has_them_as_tooltips(shipments):
    user, editor = shipments

    def headings(model, role=Qt.ItemDataRole.DisplayRole):
        return [model.headerData(row, Qt.Orientation.Vertical, role) for row in range(len(model.order))]

    user.click_cell(editor.view, 1, WEIGHT)
    user.type("much\n")
    assert headings(editor.model)[1] == user.session.assessment.faults[0].row == 3
    part = user.go_to("Families").editors["connections"].model
    assert not any(str(heading).strip().isdigit() for heading in headings(part))
    assert "Row 3 of Connections" in headings(part, Qt.ItemDataRole.ToolTipRole)[1]


def test_paste_by_key_with_foreign_headings_adds_own_columns_and_no_job(opened):
    user = opened(road())
    before = user.table("jobs")
    user.click_cell(user.editor("jobs").view, 0, 0)
    user.paste("Job\tContainer no\tAddress\r\nin\tMSKU1423915\tQuay 4\r\n", "Ctrl+Shift+V")
    after = user.table("jobs")
    assert all(after[name].tolist() == before[name].tolist() for name in ("job", "kind", "customer"))
    assert after["Container no"][after.row_named("in")] == "MSKU1423915"
