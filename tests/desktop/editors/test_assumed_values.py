import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractButton, QToolButton

from hinterland.planners.compositions.edits.network import add_family
from hinterland_desktop.theme import theme
from tests.support.cases import shuttle

USUAL = ["trainsets", "max_length_m", "max_weight_kg"]
LENGTH = 2


@pytest.fixture
def user_with_new_family(opened):
    """The second family, G, has three assumed values."""
    return opened(shuttle() | add_family(shuttle(), "G"))


def assumed(user, table="families"):
    return [column for _, column in user.window.document.assumed(table)]


def offers(widget):
    buttons = widget.findChildren(QAbstractButton)
    return [button.text() for button in buttons if button.isVisible() and button.text().startswith("Confirm")]


def test_an_assumed_cell_has_its_own_look_and_says_why(user_with_new_family):
    model = user_with_new_family.editor("families").model
    given, cell = model.index(0, LENGTH), model.index(1, LENGTH)
    assert cell.data(Qt.ItemDataRole.BackgroundRole) == QColor(theme.colours.assumed)
    assert cell.data(Qt.ItemDataRole.FontRole).italic()
    assert "a usual limit in Europe" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert given.data(Qt.ItemDataRole.BackgroundRole) is None


def test_the_editor_confirms_the_selection_or_all_in_view(user_with_new_family):
    user = user_with_new_family
    editor = user.editor("families")
    assert offers(editor) == ["Confirm all"]
    user.click_cell(editor.view, 1, LENGTH)
    user.press("Confirm", editor)
    assert assumed(user) == ["trainsets", "max_weight_kg"]
    user.press("Confirm all", editor)
    assert (assumed(user), offers(user.window)) == ([], [])
    user.choose("Undo")
    user.choose("Undo")
    assert (assumed(user), offers(editor)) == (USUAL, ["Confirm", "Confirm all"])


def test_rows_that_the_filter_hides_are_not_offered(user_with_new_family):
    editor = user_with_new_family.editor("families")
    editor.search.filter_field.setText("F")
    assert offers(editor) == []


def test_a_mark_follows_a_rename_and_ends_with_a_change(user_with_new_family):
    user = user_with_new_family
    editor = user.editor("families")
    user.click_cell(editor.view, 1, 0)
    user.type("H\n")
    user.click_cell(editor.view, 1, LENGTH)
    user.type("700\n")
    assert list(user.table("assumed_values")["key"]) == ["H", "H"]
    user.choose("Undo")
    assert assumed(user) == USUAL


def test_the_family_form_marks_and_confirms(user_with_new_family):
    user = user_with_new_family
    page = user.go_to("Families")
    assert offers(page.form) == []
    user.click_cell(page.families.view, 1, 0)
    field = page.form.fields["max_length_m"]
    assert field.property("assumed")
    assert "a usual limit in Europe" in field.toolTip()
    user.click(field.findChild(QToolButton))
    assert assumed(user) == ["trainsets", "max_weight_kg"]
    assert not field.property("assumed")
    assert "usual" not in field.toolTip()
    user.press("Confirm all", page.form)
    assert assumed(user) == []


def test_the_problems_list_leads_to_the_cell_and_confirms(user_with_new_family):
    user = user_with_new_family
    bench = user.window.bench
    model = bench.problems.model
    last = model.rowCount() - 1
    assert [model.index(last, column).data() for column in range(3)] == [
        "Assumed",
        "Families, row 3, Max weight",
        "Max weight is assumed in 1 row (1,600 t): a usual limit in Europe.",
    ]
    user.click_cell(bench.problems.view, last, 0)
    current = bench.stack.currentWidget().editor("families").view.currentIndex()
    assert (current.row(), current.data()) == (1, "1,600")
    user.press("Confirm", bench.panels)
    assert assumed(user) == ["trainsets", "max_length_m"]
    user.press("Confirm all", bench.panels)
    assert assumed(user) == []


def test_a_scheme_from_the_catalogue_is_assumed_until_confirmed_in_its_grid(opened):
    user = opened(shuttle())
    page = user.go_to("Wagons")
    with user.answering("Add"):
        user.click(page.catalogue)
    assert set(assumed(user, "loading_schemes")) == {"max_weight_kg"}
    assert "catalogue" in page.grid.model.index(0, 2).data(Qt.ItemDataRole.ToolTipRole)
    user.press("Confirm all", page.grid)
    assert assumed(user, "loading_schemes") == []
    assert "scheme" in assumed(user, "wagon_types")
