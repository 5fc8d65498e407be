"""One search box for the whole project. Choosing what it finds jumps to that thing in the plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QModelIndex, QSize, QStringListModel, QTimer
from PySide6.QtWidgets import QCompleter, QLineEdit

from hinterland.planners.planner import AnyPlanner
from hinterland.planners.registry import PLANNERS
from hinterland.project.store import Project
from hinterland.tables.searching import Hit, search
from hinterland.tables.table import Table, Tables
from hinterland_desktop import formats, widgets
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.theme import icon

_PAUSE_MS = 200
"""The search starts when typing has paused for this long."""
_MOST_LISTED = 40
_LINES_IN_VIEW = 12
_LIST_WIDTH_PX = 520
_ROOM_FOR_ICONS_PX = 70


@dataclass(frozen=True)
class Found:
    planner: AnyPlanner
    hit: Hit


class SearchBox(QLineEdit):
    def __init__(self, desk: Desk) -> None:
        super().__init__(placeholderText="Container, booking, train, truck… (Ctrl+K)", clearButtonEnabled=True)
        self.setAccessibleName("Search the project")
        self.setToolTip("Search the project for any name or number, also in columns of your own")
        self.addAction(icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self._desk = desk
        self._found: list[Found] = []
        self._lines = QStringListModel(self)
        self.results = QCompleter(self._lines, self)
        self.results.setWidget(self)
        self.results.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.results.setMaxVisibleItems(_LINES_IN_VIEW)
        self._background = Latest(self, self._list)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._search)
        self.textEdited.connect(lambda: self._pause.start())
        desk.changed.connect(self._clear_without_project)
        self.returnPressed.connect(widgets.reported(self._jump_to_best))
        self.results.activated[QModelIndex].connect(self._choose)  # type: ignore[index]

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(self.placeholderText()) + _ROOM_FOR_ICONS_PX
        return QSize(width, super().sizeHint().height())

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()

    def _clear_without_project(self) -> None:
        if not self._desk.has_project:
            self.clear()

    def _search(self) -> None:
        self._pause.stop()
        if not self._desk.has_project:
            return
        document = self._desk.document
        others = [planner for planner in PLANNERS.values() if planner is not document.planner]
        planners = [document.planner, *(planner for planner in others if planner.has_data_in(document.inputs))]
        plans = {other.name: plan.id for other in planners[1:] if (plan := document.plan_to_show_for(other.name))}
        self._background.start(partial(_find, self.text(), planners, document.tables, document.project, plans))

    def _list(self, found: list[Found]) -> None:
        self._found = found[:_MOST_LISTED]
        if not self.text().strip() or not self.hasFocus() or not self._desk.has_project:
            self._hide_list()
            return
        lines = [self._line(each) for each in self._found] or ["Nothing in this scenario has that name."]
        if len(found) > _MOST_LISTED:
            lines.append(f"… and {formats.number(len(found) - _MOST_LISTED)} more. Type more of the name.")
        self._lines.setStringList(lines)
        place = self.rect()
        place.setLeft(place.right() - _LIST_WIDTH_PX)
        self.results.complete(place)

    def _line(self, found: Found) -> str:
        hit = found.hit
        spec = hit.table.spec
        if hit.is_mention:
            line = f"{spec.column(hit.column).label} {hit.text}"
        elif spec.is_named:
            line = f"{spec.column(spec.key[0]).label} {hit.table.name_of(hit.row)}"
        else:
            line = f"{spec.label}, row {hit.table.row_number(hit.row)}"
        if not (hit.is_name or hit.is_mention):
            line += f"  ·  {spec.column(hit.column).label}: {hit.text}"
        if found.planner is not self._desk.document.planner:
            line += f"  ·  {found.planner.label}"
        return line

    def _jump_to_best(self) -> None:
        """For Enter, which may come before the list does."""
        if not self.hasFocus():  # The same key has just chosen a line of the list.
            return
        self._search()
        self._background.catch_up()
        if self._found:
            self._jump(self._found[0])

    def _choose(self, line: QModelIndex) -> None:
        if line.row() < len(self._found):
            widgets.reported(partial(self._jump, self._found[line.row()]))()

    def _jump(self, found: Found) -> None:
        self._hide_list()
        self.clearFocus()
        if found.planner is not self._desk.document.planner:
            self._desk.document.turn_to(found.planner.name)
        hit = found.hit
        self._desk.bench.show_thing(hit.table.name, hit.table.name_of(hit.row), hit.column)

    def _hide_list(self) -> None:
        if popup := self.results.popup():
            popup.hide()


def _find(
    text: str, planners: Sequence[AnyPlanner], on_screen: Tables, project: Project, other_plans: dict[str, int]
) -> list[Found]:
    """A table that several planners share is given to the first of them."""
    tables: dict[str, Table] = dict(on_screen)
    for plan in other_plans.values():
        tables |= project.read(plan).tables
    owners: dict[str, AnyPlanner] = {}
    for planner in planners:
        for spec in (*planner.inputs, *planner.outputs):
            if spec.name in tables:
                owners.setdefault(spec.name, planner)
    return [Found(owners[hit.table.name], hit) for hit in search((tables[name] for name in owners), text)]
