import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLabel

from hinterland_desktop import weights
from tests.support.cases import shuttle

TONNES, KILOGRAMS = "Weights in tonnes", "Weights in kilograms"
WEIGHT = 3


@pytest.fixture
def user_at_shipments(opened):
    case = shuttle()
    user = opened(case | {"shipments": case["shipments"].put([0], {"weight_kg": 24_123})})
    editor = user.editor("shipments")
    user.click_cell(editor.view, 0, WEIGHT)
    return user, editor


def weight_kg(user, row=0):
    return user.table("shipments")["weight_kg"][row]


def test_weights_are_in_tonnes_until_the_user_chooses_kilograms(user_at_shipments):
    user, editor = user_at_shipments

    def shown():
        return editor.model.headerData(WEIGHT, Qt.Orientation.Horizontal), editor.model.index(0, WEIGHT).data()

    assert shown() == ("Weight (t)", "24.123")
    assert "Weight (t)\n24.123" in user.window.bench.inspector.toPlainText()
    user.choose(KILOGRAMS)
    assert shown() == ("Weight (kg)", "24,123")
    assert "Weight (kg)\n24,123" in user.window.bench.inspector.toPlainText()
    next_time = weights.Choice()
    next_time.recall()
    assert next_time.unit == "kg"


@pytest.mark.parametrize(
    ("mode", "typed"),
    [(TONNES, "16.1"), (TONNES, "16100 kg"), (TONNES, "16.1 t"), (KILOGRAMS, "16100"), (KILOGRAMS, "16.1 t")],
)
def test_a_bare_number_is_in_the_unit_on_screen(user_at_shipments, mode, typed):
    user, _ = user_at_shipments
    user.choose(mode)
    user.type(typed + "\n")
    assert weight_kg(user) == 16_100


def test_what_is_being_typed_keeps_its_unit_when_the_choice_changes(user_at_shipments):
    user, _ = user_at_shipments
    user.type("16")
    user.choose(KILOGRAMS)
    assert weight_kg(user) == 16_000


@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
@pytest.mark.parametrize("mode", [TONNES, KILOGRAMS])
@pytest.mark.parametrize("headings", [False, True])
def test_a_copied_weight_pastes_back_the_same(user_at_shipments, locale, mode, headings):
    user, editor = user_at_shipments
    QLocale.setDefault(QLocale(locale))
    user.choose(mode)
    editor.view.copy(headings)
    user.click_cell(editor.view, 1, WEIGHT)
    user.keys("Ctrl+V")
    assert weight_kg(user, 1) == 24_123


@pytest.mark.parametrize(("mode", "text"), [(TONNES, "Weight (kg)\n16000"), (KILOGRAMS, "Weight (t)\n16")])
def test_a_pasted_headings_unit_wins(user_at_shipments, mode, text):
    user, _ = user_at_shipments
    user.choose(mode)
    user.paste(text)
    assert weight_kg(user) == 16_000


def test_fill_down_and_an_untouched_editor_keep_the_weight(user_at_shipments):
    user, editor = user_at_shipments
    user.keys("F2")
    user.type("\n")
    assert not user.window.document.history.done
    user.click_cell(editor.view, 1, WEIGHT)
    user.keys("Ctrl+D")
    assert weight_kg(user, 1) == 24_123


def test_the_filter_looks_at_what_is_shown(user_at_shipments):
    _, editor = user_at_shipments
    editor.search.filter_field.setText("24.12")
    assert list(editor.model.order) == [0]


def test_a_complaint_quotes_what_was_typed(user_at_shipments):
    user, editor = user_at_shipments
    user.type("-5")
    while_typing = QApplication.focusWidget().toolTip()
    user.type("\n")
    in_cell = editor.model.index(0, WEIGHT).data(Qt.ItemDataRole.ToolTipRole)
    listed = user.window.bench.problems.model.index(0, 2).data()
    for message in (while_typing, in_cell, listed):
        assert "-5" in message
        assert "-5000" not in message


def test_a_form_follows_the_choice(opened):
    user = opened(shuttle())
    form = user.go_to("Families").form
    field = form.fields["max_weight_kg"]
    field.setFocus()
    field.selectAll()
    user.type("1600\n")
    assert user.table("families")["max_weight_kg"][0] == 1_600_000
    user.choose(KILOGRAMS)
    assert field.text() == "1,600,000"
    assert "Max weight (kg)" in [label.text() for label in form.findChildren(QLabel)]
