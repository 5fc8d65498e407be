from datetime import datetime

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

import hinterland
from tests.support import workbooks
from tests.support.cases import plan, shuttle
from tests.support.operators import OPERATORS
from tests.support.user import LEFT, NO_KEYS, press_button

BOOKINGS = """\
Booking no;Route;Equipment;Gross weight (t);Ready date;Ready time;Deadline
B1;out;BOX;12,5;03/01/2027;05:30;05/01/2027
B2;outt;BOX;7;03/01/2027;06:00;05/01/2027
"""


def settled(dialog):
    dialog.background.catch_up()
    return dialog


def confirm(dialog):
    press_button(settled(dialog), "Import")


@pytest.fixture
def importing(opened, file_dialog, tmp_path):
    user = opened(shuttle())

    def import_text(text, *answers, name="export.csv"):
        file_dialog(tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        with user.answering(*answers):
            user.keys("Ctrl+I")

    return user, import_text


def test_a_booking_export_is_guessed_settled_accounted_for_and_remembered(importing):
    user, import_text = importing

    def match(dialog):
        (card,) = dialog.page.sheets
        assert (card.table.currentText(), dialog.confirm.isEnabled()) == ("Shipments – Train compositions", False)
        assert "is ambiguous" in dialog.page.questions[0].question.text
        user.pick(dialog.page.questions[0].choice, "The day")
        assert dialog.date_order.currentText() == "03/04 is 3 April"
        user.pick(dialog.page.questions[0].choice, "No: it is another one")
        user.pick(dialog.page.sheets[0].more, "Revenue")
        user.pick(dialog.page.sheets[0].headings["revenue"], "– the same")
        dialog.page.sheets[0].constants["revenue"].setFocus()
        user.type("80\n")
        assert dialog.isVisible() and dialog.page.sheets[0].outcome.text() == "1 added, 1 rejected"
        confirm(dialog)

    def read_account(dialog):
        first = [dialog.rows.model.index(0, column).data() for column in range(5)]
        assert first[:4] == ["Shipments", "3", "B2", "rejected"] and 'did you mean "out"' in first[4]
        press_button(dialog, "Close")

    import_text(BOOKINGS, match, read_account)
    added = list(list(user.table("shipments").rows())[-1].values())
    given = [value for value in added if value is not None]
    assert given == ["B1", "out", "BOX", 12_500, 80, datetime(2027, 1, 3, 5, 30), datetime(2027, 1, 5, 23, 59)]
    user.keys("Ctrl+Z")
    assert user.table("shipments") == shuttle()["shipments"]

    import_text(BOOKINGS.replace("outt", "out"), confirm, name="next week.csv")
    assert user.table("shipments")["revenue"].tolist()[-2:] == [80, 80]


def test_an_import_that_would_remove_rows_says_so(importing):
    user, import_text = importing

    def replace(dialog):
        assert not dialog.removal.isVisible() and dialog.page.sheets[0].mode.currentText() == "Add and update"
        user.pick(dialog.page.sheets[0].mode, "Replace")
        assert dialog.removal.isVisible() and "removes 4 rows of Shipments" in dialog.removal.text()
        press_button(dialog, "Import, and remove 4 rows")

    import_text(BOOKINGS.replace("outt", "out").replace("05/01", "15/01"), replace)
    assert user.table("shipments")["shipment"].tolist() == ["B1", "B2"]


def test_a_value_is_mapped_by_hand_once(importing):
    user, import_text = importing
    text = (
        BOOKINGS.replace("outt", "out").replace("05/01", "15/01").replace("BOX", "Kiste").replace("Equipment", "Type")
    )
    import_text(text, lambda dialog: (user.pick(dialog.page.values["Kiste"], "BOX"), confirm(dialog)))
    import_text(text.replace("B1", "B3"), confirm)
    assert user.table("shipments")["shipment_type"].tolist()[-3:] == ["BOX"] * 3


def test_several_files_are_one_review_and_solve_is_the_next_click(user, file_dialog):
    file_dialog(*sorted((OPERATORS / "english-rail-operator").glob("*.csv")))

    def look(dialog):
        assert [card.sheet.layout.spec.name for card in dialog.page.sheets] == ["shipments", "services", "wagon_types"]
        confirm(dialog)

    with user.answering(look):
        user.click(user.window.start_page.links["Import your files"])
    assert user.window.bench.page_title == "Trains"
    user.solve()
    assert 2 * len(user.table("loads")) > len(user.table("shipments"))


def test_dropped_files_turn_the_window_to_their_planner(user):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(path) for path in (OPERATORS / "german-haulier").glob("*.csv")])
    with user.answering(confirm):
        user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, LEFT, NO_KEYS))
    assert user.window.document.planner.name == "drayage" and user.session.current_assessment().faults == ()


def test_rows_with_mistakes_can_come_in_to_be_mended_here(importing):
    user, import_text = importing
    text = "family,trainsets,max_length_m,max_weight_kg\nF,two,450,1000000\n"
    import_text(
        text,
        lambda dialog: (user.click(dialog.keep_faulty, dialog.keep_faulty.rect().center() / 8), confirm(dialog)),
        name="families.csv",
    )
    assert [(fault.table, fault.column) for fault in user.session.assessment.faults] == [("families", "trainsets")]


def test_the_letters_can_be_chosen(importing):
    user, import_text = importing
    answer = lambda dialog: (user.pick(settled(dialog).encoding, "Letters: Central"), confirm(dialog))  # noqa: E731
    import_text("location\nKań\n".encode("cp1250"), answer, name="locations.csv")
    assert user.table("locations")["location"].tolist() == ["Kań"]


def test_cancel_changes_nothing(importing):
    user, import_text = importing
    import_text(BOOKINGS, "Cancel")
    assert user.window.document.history.done == []


def test_a_workbook_with_input_and_a_plan_is_one_step(user, file_dialog, tmp_path):
    hinterland.save(file_dialog(tmp_path / "All.xlsx"), shuttle() | plan("F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    with user.answering(confirm):
        user.click(user.window.start_page.links["Import your files"])
    assert (user.objective, user.session.assessment.is_outdated) == (90, False)
    user.keys("Ctrl+Z")
    assert (user.window.document.plans, len(user.table("shipments"))) == ([], 0)
    user.keys("Ctrl+Y")
    assert user.objective == 90


def test_opening_a_workbook_that_is_in_doubt_asks(user, file_dialog, tmp_path):
    workbooks.write(file_dialog(tmp_path / "b.xlsx"), services=[["service", "departure"], ["1", "03/04/2027"]])
    with user.answering("Cancel") as said:
        user.keys("Ctrl+O")
    assert said == ["Import b.xlsx"] and not user.window.has_project


def test_a_template_and_european_csv_from_the_menu(opened, file_dialog, tmp_path):
    user = opened(shuttle())
    template = file_dialog(tmp_path / "t.xlsx")
    user.choose("Save a template workbook")
    assert "compositions_now" in hinterland.load(template)["settings"]["setting"]
    folder = file_dialog(tmp_path / "csv")
    with user.answering("For a European Excel"):
        user.choose("Export all tables as CSV files")
    assert "family;trainsets" in (folder / "families.csv").read_text()
