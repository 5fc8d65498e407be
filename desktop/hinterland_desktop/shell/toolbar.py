"""The bar under the menus: which scenario and plan are on screen, and Solve."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QLabel, QToolBar, QWidget

from hinterland_desktop import widgets
from hinterland_desktop.dialogs import preferences
from hinterland_desktop.session.document import Document
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.theme import icon, theme

_TIME_LIMITS = {"10 seconds": 10, "1 minute": 60, "3 minutes": 180, "10 minutes": 600, "1 hour": 3600}
_WITHOUT_WORDS = "Undo", "Redo", "Stop"
_REMEMBERED = "solve/time_limit"


class Toolbar(QToolBar):
    def __init__(self, actions: Mapping[str, QAction], desk: Desk) -> None:
        super().__init__("Toolbar", movable=False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.scenario_box = widgets.combo(letters=14)
        self.plan_box = widgets.combo(letters=14)
        self.time_box = widgets.combo(letters=9)
        widgets.refill(self.time_box, _TIME_LIMITS.items(), preferences().value(_REMEMBERED, 60, int))
        self.time_box.activated.connect(lambda: preferences().setValue(_REMEMBERED, self.time_box.currentData()))
        self.scenario_box.activated.connect(
            widgets.command(lambda: desk.document.show(self.scenario_box.currentData()))
        )
        self.plan_box.activated.connect(
            widgets.command(lambda: desk.document.show(desk.document.scenario.id, self.plan_box.currentData()))
        )
        names = "Undo", "Redo", "Solve", "Solve again", "Update the plan", "Stop", "Advanced", "Export the plan"
        self.buttons = {name: widgets.tool(actions[name], text=name not in _WITHOUT_WORDS) for name in names}
        undo, redo, solve, again, update, stop, advanced, export = self.buttons.values()
        groups: list[list[QWidget]] = [
            [undo, redo],
            [*_labelled("&Scenario", self.scenario_box), *_labelled(" Pl&an", self.plan_box)],
            [solve, *_labelled(" fo&r", self.time_box), again, update, stop, advanced],
            [export],
        ]
        for group in groups:
            for part in group:
                self.addWidget(part)
            if group is not groups[-1]:
                self.addSeparator()
        solve.setObjectName("primary")
        actions["Solve"].setIconVisibleInMenu(False)
        theme.changed.connect(self._colour_solve)
        self._colour_solve()

    @property
    def time_limit(self) -> float:
        """In seconds."""
        return float(self.time_box.currentData())

    def show_choices(self, document: Document) -> None:
        widgets.refill(self.scenario_box, [(each.name, each.id) for each in document.scenarios], document.scenario.id)
        plans = [(each.name, each.id) for each in reversed(document.plans)]
        widgets.refill(self.plan_box, plans or [("None yet", 0)], document.plan.id if document.plan else 0)
        self.plan_box.setEnabled(bool(plans))

    def _colour_solve(self) -> None:
        self.buttons["Solve"].defaultAction().setIcon(icon("play", theme.colours.base))


def _labelled(words: str, box: QComboBox) -> tuple[QLabel, QComboBox]:
    label = widgets.label(words)
    label.setBuddy(box)
    return label, box
