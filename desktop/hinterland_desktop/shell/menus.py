"""The menus, and when each action can be used."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Unpack

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMessageBox, QWidget

from hinterland.log import log_file
from hinterland.planners.registry import PLANNERS
from hinterland_desktop import dialogs, formats, pictures, weights, widgets
from hinterland_desktop.editors import finding
from hinterland_desktop.paper.print_dialog import ask_and_print
from hinterland_desktop.shell import places
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.shell.files import Files
from hinterland_desktop.shell.now_dialog import ask_now
from hinterland_desktop.shell.planning import Planning
from hinterland_desktop.shell.valuing import value_another_plan
from hinterland_desktop.theme import CHOICES, theme
from hinterland_resources import PROJECTS

_KEYS = QKeySequence.StandardKey
_PANES = {"Navigation": "navigation", "Inspector": "inspector", "Problems and progress": "panels"}
_WEIGHT_UNITS = {"Weights in tonnes": weights.TONNES, "Weights in kilograms": weights.KILOGRAMS}


class Menus(QObject):
    help_wanted = Signal()
    manual_wanted = Signal()
    search_wanted = Signal()

    def __init__(self, window: QMainWindow, desk: Desk, files: Files, planning: Planning) -> None:
        super().__init__(window)
        self._window = window
        self._desk = desk
        self._files = files
        self._planning = planning
        self.actions: dict[str, QAction] = {}
        """By their words, without the ellipsis."""
        self._conditions: dict[QAction, Callable[[], object]] = {}
        self._commands: list[QAction] = []
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._plan = bar.addMenu("&Plan")
        self._plan_menu(self._plan)
        self._view_menu(bar.addMenu("&View"))
        self._help_menu(bar.addMenu("&Help"))
        desk.bench_shown.connect(self._adopt_commands)
        desk.bench_shown.connect(self._show_panes)

    def _add(
        self,
        menu: QMenu,
        text: str,
        work: Callable[[], object],
        when: Callable[[], object] | None = lambda: True,
        **look: Unpack[widgets.Look],
    ) -> QAction:
        """`when` is asked only while a project is open; without it the action always works."""
        made = self.actions[text.rstrip("…")] = widgets.action(self._window, text, work, **look)
        menu.addAction(made)
        if when is not None:
            self._conditions[made] = when
        return made

    def _file_menu(self, menu: QMenu) -> None:
        desk = self._desk
        files = self._files
        self._add(menu, "New project…", files.ask_new, None, symbol="file-plus-outline", keys=_KEYS.New)
        self._add(menu, "Open…", files.ask_open, None, symbol="folder-open-outline", keys=_KEYS.Open)
        self._add(menu, "Open a folder of CSV files…", files.ask_open_folder, None)
        recent = menu.addMenu("Recent projects")
        examples = menu.addMenu("Examples")
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        for planner in PLANNERS.values():
            for size in ("small", "regular"):
                self._add(examples, f"{planner.label}, {size}", partial(files.open_example, planner.name, size), None)
        self._add(examples, "All planners in one project", files.open_all_examples, None)
        examples.addSeparator()
        for folder in sorted(PROJECTS.iterdir()):
            self._add(examples, folder.name.replace("-", " ").capitalize(), partial(files.open, folder), None)
        menu.addSeparator()
        self._add(menu, "Save", files.save, symbol="content-save-outline", keys=_KEYS.Save)
        self._add(menu, "Save as…", files.save_as, keys="Ctrl+Shift+S")
        self._add(menu, "Restore…", files.restore, None, tip="Go back to a dated backup of a project")
        menu.addSeparator()
        self._add(menu, "Import…", files.ask_import, None, symbol="import", keys="Ctrl+I")
        self._add(menu, "Import a folder of CSV files…", files.ask_import_folder, None)
        self._add(menu, "Save a template workbook…", files.save_template, None)
        self._add(
            menu, "Export the plan…", files.export_workbook, self._has_plan, symbol="microsoft-excel", keys="Ctrl+E"
        )
        self._add(menu, "Export all tables…", files.export_everything)
        self._add(menu, "Export all tables as CSV files…", files.export_folder)
        self._add(menu, "Save the view as a picture…", self._save_picture, symbol="image-outline")
        self._add(menu, "Print…", self._print, self._has_plan, symbol="printer-outline", keys="Ctrl+P")
        menu.addSeparator()
        self._add(menu, "Close the project", desk.close_project, keys="Ctrl+W")
        self._add(menu, "Quit", self._window.close, None, keys="Ctrl+Q")

    def _edit_menu(self, menu: QMenu) -> None:
        desk = self._desk
        self._add(
            menu,
            "Undo",
            lambda: desk.document.undo(),
            lambda: desk.document.history.done,
            symbol="undo",
            keys=_KEYS.Undo,
        )
        redo = self._add(
            menu, "Redo", lambda: desk.document.redo(), lambda: desk.document.history.undone, symbol="redo"
        )
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addSeparator()
        self._add(menu, "Find", self._find, symbol="magnify", keys=_KEYS.Find)
        self._add(menu, "Find next", lambda: finding.find_next_on(desk.bench.stack), keys="F3")
        self._add(menu, "Filter", lambda: finding.filter_on(desk.bench.stack), symbol="filter-outline", keys="Ctrl+L")
        self._add(menu, "Replace…", lambda: finding.replace_on(desk.bench.stack), symbol="find-replace", keys="Ctrl+H")
        menu.addSeparator()
        lasting = len(menu.actions())
        menu.aboutToShow.connect(lambda: self._offer_local_actions(menu, lasting))

    def _find(self) -> None:
        """In the page's table or list, and in the whole project if it has none."""
        if not finding.find_on(self._desk.bench.stack):
            self.search_wanted.emit()

    def _offer_local_actions(self, menu: QMenu, lasting: int) -> None:
        """Copy, paste and the like belong to the view that has the focus. The menu only passes them on."""
        for stale in menu.actions()[lasting:]:
            menu.removeAction(stale)
            stale.deleteLater()
        widget: QWidget | None = self._window.focusWidget()
        while widget is not None and widget is not self._window:
            for local in filter(lambda each: each.text() and each.isEnabled(), widget.actions()):
                keys = local.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                menu.addAction(local.icon(), f"{local.text()}\t{keys}", local.trigger)
            widget = widget.parentWidget()

    def _plan_menu(self, menu: QMenu) -> None:
        desk = self._desk
        planning = self._planning

        def is_idle() -> bool:
            return not desk.solver.is_running

        self._add(menu, "Solve", planning.solve, is_idle, symbol="play", keys="F5", tip="Make a new plan from scratch")
        self._add(
            menu,
            "Update the plan",
            planning.update,
            lambda: is_idle() and self._has_plan(),
            symbol="update",
            keys="F7",
            tip="Fit in what is new and repair what broke, with as few changes as will do",
        )
        again = "Continue from the plan on screen, and keep what is locked"
        self._add(
            menu,
            "Solve again",
            planning.solve_again,
            lambda: is_idle() and self._has_plan(),
            symbol="replay",
            keys="Shift+F5",
            tip=again,
        )
        self._add(
            menu,
            "Stop",
            desk.solver.stop,
            lambda: not is_idle(),
            symbol="stop",
            keys="Ctrl+.",
            tip="Stop, and keep the best plan so far",
        )
        self._add(
            menu, "Advanced…", planning.solve_advanced, is_idle, symbol="tune", tip="Choose a method and its parameters"
        )
        menu.addSeparator()
        self._add(
            menu,
            "Set now…",
            lambda: ask_now(desk.bench.session),
            lambda: desk.document.planner.now_setting,
            symbol="clock-outline",
            keys="Ctrl+T",
        )
        self._add(menu, "Show the changes…", planning.show_changes, self._has_plan)
        menu.addSeparator()
        self._add(menu, "Duplicate the scenario…", planning.duplicate_scenario)
        self._add(menu, "Rename the scenario…", planning.rename_scenario)
        self._add(
            menu,
            "Delete the scenario…",
            planning.delete_scenario,
            lambda: len(desk.document.scenarios) > 1 and is_idle(),
        )
        self._add(menu, "Value another scenario's plan here…", lambda: value_another_plan(desk.bench.session), is_idle)
        self._add(menu, "Solve from another scenario's plan…", planning.solve_from_another_plan, is_idle)
        menu.addSeparator()
        self._add(menu, "New empty plan", planning.new_plan)
        self._add(menu, "Duplicate the plan…", planning.duplicate_plan, self._has_plan)
        self._add(menu, "Rename the plan…", planning.rename_plan, self._has_plan)
        self._add(menu, "Delete the plan", planning.delete_plan, self._has_plan)
        menu.addSeparator()

    def _view_menu(self, menu: QMenu) -> None:
        desk = self._desk
        self._add(menu, "Search the project", self.search_wanted.emit, symbol="magnify", keys="Ctrl+K")
        self._add(menu, "Next page", lambda: desk.bench.turn_page(1), keys="Ctrl+PgDown")
        self._add(menu, "Previous page", lambda: desk.bench.turn_page(-1), keys="Ctrl+PgUp")
        self._add(menu, "Next pane", lambda: desk.bench.focus_next_pane(), keys="F6")
        menu.addSeparator()
        for number, planner in enumerate(PLANNERS.values(), start=1):
            self._add(menu, planner.label, partial(self._turn_to, planner.name), keys=f"Ctrl+{number}")
        menu.addSeparator()
        for words in _PANES:
            toggle = self._add(menu, words, self._show_panes)
            toggle.setCheckable(True)
            toggle.setChecked(bool(dialogs.preferences().value(f"view/{_PANES[words]}", True, bool)))
        menu.addSeparator()
        weights.choice.recall()
        units = QActionGroup(self)
        for words, unit in _WEIGHT_UNITS.items():
            option = units.addAction(self._add(menu, words, partial(weights.choice.choose, unit), None))
            option.setCheckable(True)
            option.setChecked(unit == weights.choice.unit)
        menu.addSeparator()
        themes = QActionGroup(self)
        for choice in CHOICES:
            option = themes.addAction(self._add(menu, f"{choice} colours", partial(_choose_theme, choice), None))
            option.setCheckable(True)
            option.setChecked(choice == theme.choice)

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "Help on this page", self.help_wanted.emit, None, symbol="help-circle-outline", keys="F1")
        self._add(menu, "The manual", self.manual_wanted.emit, None)
        self._add(menu, "Where the log is", _show_log_place, None)
        self._add(menu, "About Hinterland", self._about, None)

    def _turn_to(self, planner: str) -> None:
        self._desk.document.turn_to(planner)

    def _adopt_commands(self) -> None:
        """Put the open planner's own commands in the Plan menu."""
        for stale in self._commands:
            del self._conditions[stale]
            self._plan.removeAction(stale)
        bench = self._desk.bench
        self._commands = [
            self._add(
                self._plan, c.text, partial(c.run, bench.session, bench), self._has_plan, symbol=c.symbol, keys=c.keys
            )
            for c in bench.screen_of_planner.commands
        ]

    def _show_panes(self) -> None:
        for words, name in _PANES.items():
            getattr(self._desk.bench, name).setVisible(self.actions[words].isChecked())
            dialogs.preferences().setValue(f"view/{name}", self.actions[words].isChecked())

    def update(self) -> None:
        has_project = self._desk.has_project
        for action, condition in self._conditions.items():
            action.setEnabled(has_project and bool(condition()))
        if has_project:
            document = self._desk.document
            for name, steps in (("Undo", document.history.done), ("Redo", document.history.undone)):
                words = f"{name}: {steps[-1].label}" if steps else name
                self.actions[name].setText(formats.menu_text(words))
                self.actions[name].setToolTip(formats.tooltip(words))

    def _has_plan(self) -> bool:
        return self._desk.document.plan is not None

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in places.recent_projects():
            menu.addAction(widgets.action(menu, formats.menu_text(path.stem), partial(self._files.open, path)))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _print(self) -> None:
        if done := ask_and_print(self._desk.bench.session):
            self._desk.say(done)

    def _save_picture(self) -> None:
        bench = self._desk.bench
        if path := dialogs.file_to_save("Save the view", bench.page_title, pictures.PICTURE_KINDS):
            with dialogs.remarks() as remark:
                pictures.save_picture(bench.picture, path, remark)
            self._desk.say(f"Saved as {path}.")

    def _about(self) -> None:
        text = (
            f"Hinterland {version('hinterland')}\n\nOffline planning of intermodal freight.\n\n"
            "The manual credits the papers that the planners follow. Map: Natural Earth. Places: GeoNames (CC BY 4.0). "
            "The window is made with Qt (LGPL 3)."
        )
        QMessageBox.about(QApplication.activeWindow(), "About Hinterland", text)


def _show_log_place() -> None:
    dialogs.tell(f"Unexpected errors, failed saves and the names of kept files are written to\n{log_file()}")


def _choose_theme(choice: str) -> None:
    dialogs.preferences().setValue("view/theme", choice)
    theme.apply(choice)
