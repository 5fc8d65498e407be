"""What a planner brings to the window: its pages, key figures, details and commands."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import MappingProxyType
from typing import Generic, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from hinterland.planners.differences import rows_that_differ
from hinterland.planners.planner import Plan
from hinterland.tables.report import Listing
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import Table
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_VALUES_IN_A_TITLE = 3


class Page(QWidget):
    """A view in the middle of the window. It is brought up to date only while it is in view."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._is_stale = True
        session.selection.changed.connect(self._follow_if_visible)
        theme.changed.connect(self.invalidate)
        weights.choice.changed.connect(self.invalidate)

    def refresh(self) -> None:
        """Show the tables or the plan as they are now."""

    def follow_selection(self) -> None:
        """Show what is selected."""

    def invalidate(self, *_: object) -> None:
        self._is_stale = True
        self._follow_if_visible()

    def _follow_if_visible(self) -> None:
        if self.isVisible():
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_stale:
            self._is_stale = False
            self.refresh()
        self.follow_selection()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()


class DataPage(Page):
    """It works on the tables themselves, so also while they have faults."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        session.document.tables_changed.connect(self.invalidate)


class PlanPage(Page, Generic[Plan]):
    """It shows `content` once there is a plan, and until then what to do next."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.shown_plan: Plan | None = None
        self.content = QWidget()
        self._advice = widgets.label(scale=1.15, wrap=True)
        self._advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._solve = widgets.button("Solve", session.solve_wanted.emit, "play")
        self._import = widgets.button("Import your files…", session.import_wanted.emit, "import")
        buttons = widgets.row(None, self._solve, self._import, None)
        self._what_next = widgets.boxed(widgets.column(None, self._advice, buttons, None, margin=30))
        self._layers = QStackedLayout(self)
        self._layers.addWidget(self._what_next)
        self._layers.addWidget(self.content)
        session.assessor.changed.connect(self.invalidate)

    @property
    def plan(self) -> Plan:
        """For `refresh`, `follow_selection` and the widgets in `content`, which act only while there is a plan."""
        assert self.shown_plan is not None
        return self.shown_plan

    @property
    def assessment(self) -> Assessment:
        """That of `plan`. While the input has faults it is the last one without, so that the page stays."""
        return self.session.shown_assessment

    def plan_to_show(self) -> Plan | None:
        """The plan on screen, or None. A page that has something to show before there is one returns a stand-in."""
        return cast(Plan | None, self.assessment.plan)

    def _catch_up(self) -> None:
        assessment = self.session.assessment
        self.shown_plan = self.plan_to_show()
        if self.shown_plan is not None:
            self._layers.setCurrentWidget(self.content)
            super()._catch_up()
            return
        self._layers.setCurrentWidget(self._what_next)
        has_data = self.session.document.planner.has_data_in(self.session.document.inputs)
        self._solve.setVisible(has_data and assessment.problem is not None)
        self._import.setVisible(not has_data)
        if assessment.faults:
            self._advice.setText("The input has problems. Click each in the list below to go to its cell.")
        elif not has_data:
            self._advice.setText(
                "There is nothing to plan yet. Fill in the pages under Data, from the top down, or import your tables."
            )
        else:
            self._advice.setText(self._invitation() if self.session.assessor.is_current else "Checking…")

    def _invitation(self) -> str:
        """What there is to plan, and what Solve will answer."""
        document = self.session.document
        tables = document.planner.own_tables(document.inputs).values()
        sizes = [
            f"{table.spec.label}: {formats.number(len(table))}"
            for table in tables
            if len(table) and not table.spec.shared
        ]
        return f"{document.planner.question}\n\n{'  ·  '.join(sizes)}\n\nThere is no plan yet."


@dataclass(frozen=True)
class PageEntry:
    section: str
    title: str
    symbol: str
    make: Callable[[Session], Page]


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    tone: str = ""
    tip: str = ""


@dataclass(frozen=True)
class Command:
    """An entry in the Plan menu, for the plan on screen."""

    text: str
    run: Callable[[Session, QWidget], object]
    symbol: str = ""
    keys: str = ""


@dataclass(frozen=True)
class CarryOver:
    """How a solve starts from the plan of another scenario."""

    explanation: str = "The solver starts from that plan and keeps its locks. It may change everything else."
    table: str = ""
    """The only plan table that is taken. Empty for all."""
    method: str = "auto"


class Screen(ABC):
    symbol: str
    pages: Sequence[PageEntry]
    home: str
    """The title of the page that shows a plan best."""
    first_look = ""
    """The title of the page that shows the input best while there is no plan, if that is not `home`."""
    commands: Sequence[Command]
    carry_over = CarryOver()
    found_on: Mapping[str, str] = MappingProxyType({})
    """By table, the title of the page on which the search box shows one of its things in the plan."""
    bound_note = ""
    """What else the gap includes."""

    def prepare(self, assessment: Assessment) -> None:  # noqa: B027
        """Work out what pages will ask for and the core then keeps. It may run in a thread, and touches no widget."""

    @abstractmethod
    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        """Those after the objective, for a plan."""

    @abstractmethod
    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        """What the plan says of a thing, for the inspector."""

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """The things, by table, that are selected along with this one."""
        return {}

    def title_of(self, table: Table, row: int) -> str:
        """What the inspector calls a row. One without a name goes by its key, or else by its first values."""
        spec = table.spec
        if spec.is_named:
            return table.name_of(row)
        columns = spec.key or [column.name for column in spec.columns[:_VALUES_IN_A_TITLE]]
        values = {spec.column(name): table.cells[name].at(row) for name in columns}
        return ", ".join(_part_of_title(column, value) for column, value in values.items() if value not in (None, ""))

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """Where a thing that was searched for is best seen: a page's title, and the table and name to select."""
        return (self.found_on[table], table, name) if table in self.found_on else None

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        """Where a broken rule in this row is best seen: a page's title, and the table and name to select."""
        return None

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        """Between two plans, which may be for different scenarios."""
        assert one.result and one.result.plan and other.result and other.result.plan
        return [rows_that_differ(table, other.result.plan[name]) for name, table in one.result.plan.items()]


def _part_of_title(column: Column, value: Value) -> str:
    """A name speaks for itself, and a number needs its label."""
    return f"{column.label.lower()} {formats.shown(value)}" if column.kind.is_numeric else formats.shown(value)


def lazy_page(module: str, name: str) -> Callable[[Session], Page]:
    """Imported when it is first opened, which keeps the start quick. The module is relative to this package."""
    return lambda session: getattr(import_module(f"{__package__}.{module}"), name)(session)
