import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import QApplication, QComboBox

import hinterland
from tests.support.cases import plan, shuttle
from tests.support.user import SHIFT

NAME, CONNECTION, TYPE, WEIGHT, REVENUE, RELEASE = range(6)


@pytest.fixture
def shipments(opened):
    user = opened(shuttle(), plan("F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    return user, user.editor("shipments")


def shown(editor, column):
    return [editor.model.index(row, column).data() for row in range(len(editor.model.order))]


def on_disk(user, table="shipments"):
    return hinterland.load(user.window.document.project.path)[table]


def test_a_typed_value_is_on_disk_at_once_and_so_is_its_undoing(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 0, REVENUE)
    user.type("1,250.5\n")
    assert (on_disk(user)["revenue"][0], user.objective) == (1250.5, 1240.5)
    assert user.window.bench.figures.notice.text() == "The input has changed since this plan was made."
    user.keys("Ctrl+Z")
    assert (on_disk(user)["revenue"][0], user.window.bench.figures.notice.text()) == (100, "")
    user.keys("Ctrl+Y")
    assert on_disk(user)["revenue"][0] == 1250.5


def test_a_mistake_is_marked_while_typing_then_kept_and_listed(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 1, WEIGHT)
    user.type("10 m")
    assert QApplication.focusWidget().property("tone") == "error"
    user.type("\n")
    assert shown(editor, WEIGHT)[1] == "10 m"
    assert "expected a number" in editor.model.index(1, WEIGHT).data(Qt.ItemDataRole.ToolTipRole)
    user.go_to("Settings")
    user.click_cell(user.window.bench.problems.view, 0, 2)
    assert editor.isVisible() and (editor.view.currentIndex().row(), editor.view.currentIndex().column()) == (1, WEIGHT)


def test_references_have_a_drop_down(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 0, CONNECTION)
    user.keys("F2")
    box = editor.view.findChild(QComboBox)
    assert [box.itemText(index) for index in range(box.count())] == ["back", "out"]
    user.type("b\n")
    assert on_disk(user)["connection"][0] == "back"


def test_a_row_is_typed_into_the_blank_one(opened):
    user = opened(shuttle())
    user.editor("families")
    user.press("Add row")
    user.type("G\t3\t500\t900\n")
    assert list(list(on_disk(user, "families").rows())[1].values())[:4] == ["G", 3, 500, 900_000]


def test_sort_filter_and_find(shipments):
    user, editor = shipments
    header = editor.view.horizontalHeader()
    user.click(header, QPoint(header.sectionViewportPosition(WEIGHT) + 20, 8))
    assert shown(editor, NAME) == ["light1", "light2", "heavy", "trailer"]
    user.click_cell(editor.view, 0, WEIGHT)
    user.type("99\n")
    assert shown(editor, NAME)[0] == "light1"  # A row does not run away while it is edited.
    user.keys("Ctrl+F")
    user.type("trl\n")
    assert (editor.view.currentIndex().row(), editor.view.currentIndex().column()) == (3, TYPE)
    user.keys("Ctrl+L")
    user.type("LIGHT")
    assert shown(editor, NAME) == ["light2", "light1"]


def test_fill_down_is_one_step(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 0, REVENUE)
    user.click_cell(editor.view, 2, REVENUE, SHIFT)
    user.keys("Ctrl+D")
    assert on_disk(user)["revenue"].tolist() == [100, 100, 100, 90]
    user.keys("Ctrl+Z")
    assert on_disk(user) == shuttle()["shipments"]


@pytest.mark.parametrize(("locale", "copied"), [("en_US", "10\t70.5\n"), ("de_DE", "10\t70,5\n")])
def test_copy_and_paste_follow_the_locale(shipments, locale, copied):
    user, editor = shipments
    QLocale.setDefault(QLocale(locale))
    user.click_cell(editor.view, 1, REVENUE)
    user.paste(copied.split("\t")[1].strip() + "\t01/02/2027 06:00\r\n")
    assert on_disk(user)["release"][1].item().month == (1 if locale == "en_US" else 2)
    user.click_cell(editor.view, 1, WEIGHT, SHIFT)
    user.keys("Ctrl+C")
    assert QApplication.clipboard().text() == copied


def test_pasting_past_the_end_adds_rows_in_one_step(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 4, NAME)
    user.paste("".join(f"n{i}\tout\tBOX\t{i}\t5\t2027-01-04 00:00\t2027-01-05 00:00\n" for i in range(4000)))
    assert (len(on_disk(user)), user.session.assessment.faults) == (4004, ())
    user.keys("Ctrl+Z")
    assert on_disk(user) == shuttle()["shipments"]


def test_pasted_rows_can_update_by_key(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 0, NAME)
    user.paste("Revenue\tShipment\tBooking\n61\tlight2\tB-7\n5\tnew\t\n", "Ctrl+Shift+V")
    rows = list(on_disk(user).rows())
    assert (rows[2]["revenue"], rows[2]["weight_kg"], rows[2]["Booking"], rows[4]["shipment"]) == (
        61,
        15_000,
        "B-7",
        "new",
    )


def test_too_wide_a_paste_loses_nothing_silently(shipments):
    user, editor = shipments
    user.click_cell(editor.view, 0, editor.model.columnCount() - 1)
    with user.answering("OK") as said:
        user.paste("1\t2\n")
    assert "room for 1" in said[0] and on_disk(user) == shuttle()["shipments"]


def test_a_rename_reaches_every_plan_and_is_undone_in_all(shipments):
    user, editor = shipments
    with user.answering(user.typing("Copy")):
        user.choose("Duplicate the plan")
    user.click_cell(editor.view, 0, NAME)
    user.type("big\n")

    def loaded():
        return [
            hinterland.load(user.window.document.project.path, plan=name)["loads"]["shipment"][0]
            for name in ("Plan", "Copy")
        ]

    assert (loaded(), user.session.assessment.violations) == (["big", "big"], ())
    user.keys("Ctrl+Z")
    assert loaded() == ["heavy", "heavy"]


@pytest.mark.parametrize(
    ("answer", "left"), [("Cancel", (2, 4)), ("Delete only this", (1, 4)), ("Delete these too", (1, 0))]
)
def test_deleting_says_what_depends_on_it(shipments, answer, left):
    user, _ = shipments
    user.click_cell(user.editor("connections").view, 0, 0)
    with user.answering(answer) as said:
        user.press("Delete rows")
    assert all(line in said[0] for line in ("Services: 2 rows", "Shipments: 4 rows", "Loads: 1 row"))
    assert (len(on_disk(user, "connections")), len(on_disk(user))) == left


def test_settings_are_a_form(shipments):
    user, _ = shipments
    user.click(user.go_to("Settings").form.fields["shunt_add_cost"])
    user.type("12\n")
    assert (on_disk(user, "settings")["value"].tolist(), user.objective) == (["12"], 100 - 10 - 12)


def test_what_is_being_typed_when_the_window_closes_is_kept(shipments):
    user, editor = shipments
    path = user.window.document.project.path
    user.click_cell(editor.view, 0, REVENUE)
    user.type("77")
    user.window.close()
    assert hinterland.load(path)["shipments"]["revenue"][0] == 77
