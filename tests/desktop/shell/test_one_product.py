"""What is the same for all planners: one project, the keyboard and the manual."""

from collections import Counter

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QWidget

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland_desktop.shell.manual import as_html
from hinterland_resources import MANUAL
from tests.support.depots import tiny


@pytest.fixture
def all_six(user):
    user.click(user.window.start_page.links["All"])
    user.wait_until(lambda: user.window.has_project)
    user.settle()
    return user


def test_the_examples_share_a_project_without_disturbing_each_other(all_six):
    together = all_six.window.document.inputs
    for planner in PLANNERS:
        alone = hinterland.solve(planner, hinterland.example(planner), time_limit=0.2)
        assert PLANNERS[planner].fingerprint(together) == PLANNERS[planner].fingerprint(alone.tables)
        assert hinterland.check(planner, together, alone.plan).objective == alone.objective


@pytest.mark.parametrize(("number", "planner"), list(enumerate(PLANNERS, start=1)))
def test_every_page_has_help_and_can_be_worked_by_keyboard(all_six, number, planner):
    user, window = all_six, all_six.window
    user.keys(f"Ctrl+{number}")
    assert window.document.planner.name == planner
    user.solve(seconds=0.2)
    visited = set()
    for _ in window.bench.entries:
        user.keys("Ctrl+PgDown")
        visited.add(title := window.bench.page_title)
        page, (file, anchor) = window.bench.stack.currentWidget(), window.bench.place_in_manual
        assert f'name="{anchor}"' in as_html(MANUAL / file), title
        assert [type(part) for part in page.findChildren(QWidget) if is_out_of_reach(part)] == [], title
        keys = Counter(keys.toString() for each in (*window.actions(), *page.actions()) for keys in each.shortcuts())
        assert max(keys.values(), default=1) == 1, title
        for action in page.findChildren(QAction):
            assert action.shortcut().toString() == USUAL_KEYS.get(action.text(), action.shortcut().toString()), title
    assert visited == set(window.bench.entries)


USUAL_KEYS = {"Lock": "L", "Show all": "Ctrl+0", "Move…": "F2", "Change…": "F2", "Add…": "Ins", "Take off": "Del"}


def is_out_of_reach(part):
    is_control = isinstance(part, QAbstractButton | QComboBox | QLineEdit) and part.isVisible() and part.isEnabled()
    is_inner = (
        isinstance(part.parent(), QComboBox | QLineEdit)
        or part.inherits("QTableCornerButton")
        or part.parent().inherits("QTabBar")
    )
    return is_control and not is_inner and not (part.focusProxy() or part).focusPolicy() & Qt.FocusPolicy.TabFocus


def test_f6_goes_round_the_panes_and_space_through_the_map(opened):
    user = opened(tiny())
    user.solve()
    page, seen = user.go_to("Map"), []
    for _ in range(8):
        user.keys("F6")
        seen.append(QApplication.focusWidget())
    assert {user.window.bench.navigation, page.map} < set(seen)
    page.map.setFocus()
    user.keys("Space")
    user.keys("Shift+Space")
    assert page.map.selected_place == "Venlo"


def test_f1_opens_the_manual_at_the_view_and_its_links_work(opened):
    user = opened(tiny())
    user.go_to("Settings")
    user.keys("F1")
    manual = user.window.manual
    assert (manual.isVisible(), manual.page) == (True, "depots-tables.md")
    assert manual.browser.verticalScrollBar().value() > 0
    manual.browser.anchorClicked.emit(QUrl("glossary.md"))
    assert manual.browser.toPlainText().startswith("Glossary")
    user.press("Back", manual)
    assert manual.page == "depots-tables.md"
    manual.close()
