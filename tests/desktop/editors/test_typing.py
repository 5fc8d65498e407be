"""Typing into cells and fields, and the keys of a spreadsheet."""

from datetime import datetime

import pytest
from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget, QLabel, QStyleOptionViewItem, QToolButton

from hinterland.errors import HinterlandError
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import widgets
from hinterland_desktop.editors.form import Form
from hinterland_desktop.editors.grid_cells import WholeFigures
from hinterland_desktop.planners import changes
from tests.support.cases import plan, shuttle
from tests.support.drayage import road
from tests.support.user import SHIFT

NAME, CONNECTION, TYPE, WEIGHT, REVENUE, RELEASE, DUE = range(7)


@pytest.fixture
def shipments(opened):
    user = opened(shuttle())
    return user, user.editor("shipments").view


def cursor(view):
    return view.currentIndex().row(), view.currentIndex().column()


def times(user, column):
    return [f"{moment:%Y-%m-%d %H:%M}" for moment in user.table("shipments")[column].tolist()]


def test_typed_and_pasted_times_are_stored_as_meant(shipments):
    """12:30 used to become 12 March."""
    user, view = shipments
    user.click_cell(view, 0, RELEASE)
    user.type("12:30\n830\n21.12. 10:00\n03/01/2027 10:00\n")
    assert times(user, "release") == ["2027-01-04 12:30", "2027-01-04 08:30", "2026-12-21 10:00", "2027-01-03 10:00"]
    user.click_cell(view, 2, DUE)
    user.click_cell(view, 3, DUE, SHIFT)
    user.paste("13:00\r\n")
    assert times(user, "due")[2:] == ["2027-01-04 13:00", "2027-01-05 13:00"]


def test_a_time_that_is_only_opened_stays_and_the_calendar_keeps_its_clock(shipments):
    user, view = shipments
    for locale in ("en_US", "de_DE", "ko_KR", "ar_EG"):
        QLocale.setDefault(QLocale(locale))
        user.click_cell(view, 0, DUE)
        user.keys("F2")
        user.type("\n")
    assert not user.window.document.history.done
    QLocale.setDefault(QLocale("en_GB"))
    user.keys("F2")
    QApplication.focusWidget().calendar.trigger()
    QApplication.activePopupWidget().findChild(QCalendarWidget).clicked.emit(QDate(2027, 1, 9))
    user.type("\n")
    assert times(user, "due")[1] == "2027-01-09 11:00"


def test_a_form_takes_short_times_and_tells_of_every_keystroke(user, qtbot):
    form = Form([Column(name, name, "", Kind.TIME, optional=True) for name in ("start", "end", "unused")])
    qtbot.addWidget(form)
    form.write({"start": datetime(2026, 12, 21, 13)})
    seen = []
    form.changed.connect(lambda: seen.append(form.read()["end"]))
    qtbot.keyClicks(form.fields["end"], "930\r")
    assert (seen[0], seen[-1]) == (datetime(2026, 12, 21, 9), datetime(2026, 12, 21, 9, 30))
    assert (form.fields["end"].text(), form.read()["unused"]) == ("21/12/2026 09:30", None)


def test_solve_gets_what_is_still_being_typed(shipments, monkeypatch):
    user, view = shipments
    given = []
    monkeypatch.setattr(user.window.solver, "start", lambda document, *_, **__: given.append(document.inputs))
    user.click_cell(view, 0, REVENUE)
    user.type("77")
    user.keys("F5")
    field = user.go_to("Families").form.fields["max_weight_kg"]
    field.setFocus()
    field.selectAll()
    user.type("1600 t")
    user.click(user.window.toolbar.buttons["Solve"])
    assert (given[0]["shipments"]["revenue"][0], given[1]["families"]["max_weight_kg"][0]) == (77, 1_600_000)
    field.selectAll()
    user.type("much")
    with user.answering("OK") as said:
        user.keys("F5")
    assert (len(given), "1 problem" in said[0]) == (2, True)


def test_no_command_runs_after_an_edit_that_was_refused(shipments, monkeypatch):
    user, view = shipments

    def refuse(*_):
        raise HinterlandError("The disk is full.")

    monkeypatch.setattr(user.window.document, "edit", refuse)
    user.click_cell(view, 0, REVENUE)
    user.type("77")
    ran = []
    with user.answering("OK") as said:
        widgets.command(lambda: ran.append(True))()
    assert (said, ran) == (["The disk is full."], [])


def test_turning_the_page_enters_what_is_being_typed(shipments):
    user, view = shipments
    user.click_cell(view, 0, REVENUE)
    user.type("77")
    user.keys("Ctrl+PgDown")
    assert (view.isVisible(), user.table("shipments")["revenue"][0]) == (False, 77)


def test_a_choice_is_typed_in_any_word_that_the_importer_takes(opened):
    user = opened(road())
    editor = user.editor("jobs")
    user.click_cell(editor.view, 0, editor.model.table.columns.index("live"))
    user.type("ja\ny\nx\n")
    assert user.table("jobs")["live"].tolist() == ["yes"] * 3


def test_the_preview_of_a_change_follows_each_keystroke(opened):
    """A second Flat costs 10. The preview used to wait until the field was left."""
    user = opened(shuttle(), plan("F,main,Flat,1"))
    count = Column("wagons", "Wagons", "", Kind.WHOLE)
    table = user.table("compositions")
    seen = []

    def answer(dialog):
        dialog.focusWidget().selectAll()
        QTest.keyClicks(dialog.focusWidget(), "2")
        seen.extend(label.text() for label in dialog.findChildren(QLabel))
        dialog.reject()

    with user.answering(answer):
        changes.ask_edit(
            user.session, "Change", [count], {"wagons": 1}, lambda given: {table.name: table.put([0], given)}
        )
    assert any("Profit -10" in text for text in seen), seen


def test_a_trains_weight_in_the_wrong_unit_gets_a_warning(shipments):
    user, _ = shipments
    field = user.go_to("Families").form.fields["max_weight_kg"]
    field.setFocus()
    field.selectAll()
    user.type("1600 kg\n")
    assert any(found.table == "families" and "1,600 kg" in found.message for found in user.session.assessment.warnings)


def test_enter_and_tab_move_as_in_a_spreadsheet(shipments):
    user, view = shipments
    user.click_cell(view, 0, WEIGHT)
    user.type("1\t2\n")
    assert cursor(view) == (1, WEIGHT)
    places = []
    for typed, keys in [("", "Return"), ("3", "Shift+Return"), ("4", "Shift+Tab"), ("X", "Right"), ("5", "Down")]:
        user.type(typed)
        user.keys(keys)
        places.append(cursor(view))
    assert places == [(2, WEIGHT), (1, WEIGHT), (1, TYPE), (1, WEIGHT), (2, WEIGHT)]
    assert user.table("shipments")["weight_kg"].tolist() == [1000, 5000, 3000, 30_000]
    assert len(view.selectedIndexes()) == 1


def test_ctrl_and_arrows_go_to_the_edges_of_the_data(shipments):
    user, view = shipments
    user.click_cell(view, 2, TYPE)
    user.keys("Del")
    user.click_cell(view, 0, TYPE)
    places = []
    for keys in ("Ctrl+Down", "Ctrl+Down", "Ctrl+Left", "Ctrl+Right", "Ctrl+Home"):
        user.keys(keys)
        places.append(cursor(view))
    assert places == [(1, TYPE), (3, TYPE), (3, NAME), (3, DUE), (0, NAME)]
    user.click_cell(view, 1, REVENUE)
    user.keys("Ctrl+Shift+Down")
    user.keys("Ctrl+D")
    assert user.table("shipments")["revenue"].tolist() == [100, 70, 70, 70]


def test_half_a_new_row_keeps_the_keys_in_the_grid(shipments):
    user, view = shipments
    user.click_cell(view, 4, NAME)
    user.type("new\t")
    assert (QApplication.focusWidget(), cursor(view)) == (view, (4, CONNECTION))
    assert user.session.assessment.faults and user.session.selection["shipments"] == "new"
    user.type("out\tBOX\t9\t50\t6:00\t1100\n")
    assert (cursor(view), user.session.assessment.faults) == ((5, NAME), ())
    assert (times(user, "release")[4], times(user, "due")[4]) == ("2027-01-04 06:00", "2027-01-04 11:00")


def test_a_column_widens_for_a_longer_value_and_never_shows_part_of_a_number(shipments):
    user, view = shipments

    def drawn():
        option = QStyleOptionViewItem()
        option.initFrom(view)
        option.rect = view.visualRect(index := view.model().index(1, REVENUE))
        view.itemDelegate().initStyleOption(option, index)
        return option.text

    user.click_cell(view, 1, REVENUE)
    user.type("123456789012\n")
    assert drawn() == "123,456,789,012"
    view.setColumnWidth(REVENUE, 40)
    assert drawn() == "###"


def test_a_number_at_the_edge_of_the_view_is_not_cut(shipments):
    """474 used to read 47 there."""
    _, view = shipments
    drawn = {}

    class Watched(WholeFigures):
        def initStyleOption(self, option, index):
            super().initStyleOption(option, index)
            drawn[index.row(), index.column()] = option.text

    view.setItemDelegate(Watched(view))
    room = view.viewport().width() - view.columnViewportPosition(REVENUE)
    view.setColumnWidth(NAME, view.columnWidth(NAME) + room - 16)
    view.viewport().grab()
    assert (drawn[0, WEIGHT], drawn[0, REVENUE]) == ("28", "###")


def test_the_button_that_a_hint_names_shows_that_word(opened):
    page = opened(shuttle()).go_to("Wagons")
    (new,) = [button for button in page.findChildren(QToolButton) if button.text() == "New scheme"]
    assert "Press New scheme" in page.grid.view.empty_text
    assert new.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon
