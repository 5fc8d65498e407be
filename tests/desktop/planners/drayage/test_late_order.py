import pytest
from PySide6.QtWidgets import QComboBox

from hinterland_desktop.editors.form import Form
from tests.support.cases import tables
from tests.support.drayage import at, routes
from tests.support.user import press_button


@pytest.fixture
def dispatcher(opened):
    case = tables(
        locations="location,latitude,longitude\nPort,51.44,6.75\nMill,51.5,6.9",
        drayage_terminals="terminal\nPort",
        truck_depots=f"depot,opens,closes\nPort,{at(0)},{at(480)}",
        jobs="job,kind,customer,terminal,Container no\nbox,import,Mill,Port,ABCU 1234560",
    )
    user = opened(case, routes(f"T,1,box,,Port,{at(0)}"))
    user.go_to("Dispatch")
    return user


def add_order(user, *attempts):
    """Types each attempt into the same dialog, and presses Add. Returns what the dialog objected."""
    objections = []

    def answer(dialog):
        fields = {name: field for form in dialog.findChildren(Form) for name, field in form.fields.items()}
        for texts in attempts:
            for name, text in texts.items():
                field = fields[name]
                field.setCurrentText(text) if isinstance(field, QComboBox) else field.setText(text)
            press_button(dialog, "Add")
            objections.append(dialog.mistake.text())

    with user.answering(answer):
        user.choose("Add a late order")
    return objections


def position(user, place):
    (row,) = user.table("locations").take(user.table("locations").where(location=place)).rows()
    return row["latitude"], row["longitude"]


def test_a_new_customer_is_put_in_its_town_and_the_board_stays(dispatcher):
    assert add_order(dispatcher, {"customer": "Oberhausen", "Container no": "RUSU 7654321"}) == [""]
    assert position(dispatcher, "Oberhausen") == (51.478, 6.862)
    assert dispatcher.table("jobs")["Container no"].tolist() == ["ABCU 1234560", "RUSU 7654321"]
    assert dispatcher.session.assessment.result.terms["unserved_jobs"] == 1
    assert dispatcher.window.bench.stack.currentWidget().gantt.isVisible()
    dispatcher.keys("Ctrl+Z")
    assert (len(dispatcher.table("jobs")), len(dispatcher.table("locations"))) == (1, 2)


def test_the_dialog_stays_until_the_job_can_be_planned(dispatcher):
    objections = add_order(
        dispatcher,
        {"customer": "Qwx Ltd", "job": "box"},
        {"job": "rush"},
        {"town": "Qwxville"},
        {"latitude": "51.3"},
        {"longitude": "6.6", "terminal": "Quay"},
        {"terminal": "Port"},
    )
    assert objections == [
        'There is already a job called "box".',
        '"Qwx Ltd" is a new customer. Give its town, or its coordinates.',
        'The list of towns has no "Qwxville", or several. Give a town nearby, or the coordinates.',
        "Give both the latitude and the longitude, or neither.",
        'Terminal: "Quay" is unknown; expected a terminal from the table Terminals.',
        "",
    ]
    assert position(dispatcher, "Qwx Ltd") == (51.3, 6.6)
    assert not dispatcher.session.assessment.faults
