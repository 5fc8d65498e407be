import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

import hinterland
from hinterland.errors import Stopped
from hinterland_desktop.paper import print_dialog
from hinterland_desktop.paper.output import save_pdf, usual_paper
from tests.support.cases import edited, plan, shuttle
from tests.support.user import press_button

TRAIN = plan("F,main,Flat,2", "light1,1,main,Flat,2,1;light2,1,main,Flat,2,2")


@pytest.fixture(autouse=True)
def no_printers(monkeypatch, tmp_path):
    """Qt asks the print server for its printers, and a test must not reach a real one."""
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "cups.sock"))


def with_customers():
    return edited(shuttle(), "shipments", 1, Customer="Acme", Booking="B-17")


def look(user, choose=lambda dialog: None, button="Cancel"):
    """Opens the dialog with Ctrl+P, and returns it with the lines of the pages that it would print."""
    seen = []

    def answer(dialog):
        choose(dialog)
        seen.extend([dialog, [page.lines for page in dialog.order.pages(usual_paper())]])
        press_button(dialog, button)

    with user.answering(answer):
        user.keys("Ctrl+P")
    return seen


def test_the_selected_train_is_proposed_and_printed_without_money(opened, monkeypatch, tmp_path):
    user = opened(shuttle(), TRAIN)
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    monkeypatch.setattr(print_dialog, "choose_printer", lambda: printer)
    user.session.select("services", "1")
    dialog, (lines,) = look(user, button="Print…")
    assert lines[0] == ["Load list of service 1"]
    assert ["2", "Flat", "45.0", "1", "light1", "BOX", "10.0"] in lines
    assert lines[-1][0].startswith("Project: Mine  ·  Scenario: Base  ·  Plan: Plan  ·  Printed ")
    assert dialog.preview.page.lines == lines and dialog.warning.isHidden()
    assert (tmp_path / "printed.pdf").read_bytes().startswith(b"%PDF")


def test_cancelling_the_choice_of_a_printer_prints_nothing(opened, monkeypatch):
    user = opened(shuttle(), TRAIN)
    sent = []
    monkeypatch.setattr(print_dialog, "send_to_printer", lambda *order: sent.append(order))
    asked = []
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: asked.append(dialog.printer().resolution()))
    look(user, button="Print…")
    assert len(asked) == 1 and sent == []


def test_several_selected_trains_are_proposed_in_the_order_of_departure(opened):
    user = opened(shuttle(), TRAIN)
    user.session.select_all("services", ["3", "1"])
    dialog, _ = look(user)
    assert (dialog.subjects.which.currentText(), dialog.order.subjects) == ("Those selected (2)", ["1", "3"])


def test_all_trains_that_leave_a_terminal_on_a_day_go_into_one_pdf(opened, file_dialog, tmp_path):
    case = shuttle()
    later = {"service": "4", "connection": "out", "departure": "2027-01-05T06:00", "arrival": "2027-01-05T10:00"}
    case["services"] = hinterland.table("services", [later, *case["services"].rows()])
    user = opened(case, TRAIN)
    user.session.select("services", "4")
    path = file_dialog(tmp_path / "lists.pdf")

    def choose(dialog):
        user.pick(dialog.subjects.filters["Leaving from"], "A")
        user.pick(dialog.subjects.filters["On"], "Mon 04/01/2027")

    _, pages = look(user, choose, "Save as PDF…")
    assert [lines[0] for lines in pages] == [["Load list of service 1"], ["Load list of service 3"]]
    assert path.read_bytes().count(b"/Type /Page\n") == 2


def test_container_and_booking_numbers_are_printed_without_being_asked_for(opened):
    user = opened(edited(with_customers(), "shipments", 1, Box="XCZU4109065", **{"Container colour": "red"}), TRAIN)
    user.session.select("services", "1")
    _, (lines,) = look(user)
    assert ["2", "Flat", "45.0", "1", "light1", "BOX", "10.0", "B-17", "XCZU4109065"] in lines


def test_own_columns_are_remembered_and_money_is_not(opened, file_dialog, tmp_path):
    user = opened(with_customers(), TRAIN)
    user.session.select("services", "1")
    file_dialog(tmp_path / "list.pdf")

    def choose(dialog):
        assert [dialog.own_columns.item(row).text() for row in (0, 1)] == [
            "Customer (Shipments)",
            "Booking (Shipments)",
        ]
        dialog.own_columns.item(0).setCheckState(Qt.CheckState.Checked)
        dialog.own_columns.item(1).setCheckState(Qt.CheckState.Unchecked)
        dialog.money.click()

    _, (lines,) = look(user, choose, "Save as PDF…")
    assert ["2", "Flat", "45.0", "1", "light1", "BOX", "10.0", "70", "Acme"] in lines
    _, (lines,) = look(user)
    assert ["2", "Flat", "45.0", "1", "light1", "BOX", "10.0", "Acme"] in lines


def test_an_overloaded_train_warns_in_the_dialog_and_on_every_page(opened):
    """It used to print as a clean load list."""
    user = opened(shuttle(), TRAIN)
    user.session.document.edit("Weaken", {"families": user.table("families").put([0], {"max_weight_kg": 60_000})})
    user.session.select("services", "")
    dialog, pages = look(user)
    warning = "This plan breaks 1 rule. The input has changed since this plan was made."
    assert dialog.warning.text() == warning and not dialog.warning.isHidden()
    assert [" ".join(lines[1]) for lines in pages] == [warning] * 3
    assert pages[0][2][0].startswith("Service 1 weighs 65")
    assert any("65.0 of 60.0\N{NO-BREAK SPACE}t: over the limit" in line for line in pages[0])


def test_the_workbook_has_the_same_stamp(opened, file_dialog, tmp_path):
    user = opened(shuttle(), TRAIN)
    user.session.document.edit("Shorten", {"families": user.table("families").put([0], {"max_length_m": 41})})
    path = file_dialog(tmp_path / "plan.xlsx")
    user.choose("Export the plan")
    figures = {label: value for label, value, _ in openpyxl.load_workbook(path).worksheets[0].values}
    assert [figures[label] for label in ("Project", "Scenario", "Plan")] == ["Mine", "Base", "Plan"]
    assert "Changed input" in figures and "Broken rule" not in figures


def test_nothing_is_printed_if_the_filters_leave_nothing(opened):
    user = opened(shuttle(), TRAIN)

    def choose(dialog):
        user.pick(dialog.subjects.filters["Leaving from"], "A")
        user.pick(dialog.subjects.filters["Going to"], "A")

    dialog, pages = look(user, choose)
    assert pages == [] and dialog.preview.page is None and not dialog.confirm.isEnabled()


def test_input_with_problems_is_not_printed(opened):
    user = opened(edited(shuttle(), "shipments", 0, weight_kg="much"), TRAIN)
    with user.answering("OK") as said:
        user.keys("Ctrl+P")
    assert said[0].startswith("There is no plan to print")


def test_a_stopped_pdf_leaves_no_file(opened, tmp_path):
    user = opened(shuttle(), TRAIN)
    user.session.select("services", "")
    dialog, _ = look(user)
    folder = tmp_path / "out"
    folder.mkdir()

    def advance(done):
        if done > 0:
            raise Stopped("Stopped.")

    with pytest.raises(Stopped):
        save_pdf(dialog.order, folder / "lists.pdf", advance, print)
    assert list(folder.iterdir()) == []
