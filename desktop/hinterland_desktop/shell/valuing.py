"""Brings a plan of another scenario to the one on screen: to score it as it is, or to solve from a part of it."""

from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from hinterland.errors import HinterlandError, quote
from hinterland.planners.scores import Score, change_words
from hinterland.planners.side_by_side import SideBySide, figures_to_compare
from hinterland.planners.verdict import Finding
from hinterland.project.records import StoredPlan
from hinterland.tables.report import Listing, Style
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import CarryOver
from hinterland_desktop.session.assessment import assess_input, assess_plan
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest, wait_for
from hinterland_desktop.session.session import Session
from hinterland_desktop.shell.comparison import all_plans


def value_another_plan(session: Session) -> None:
    """Nothing is solved, and nothing is stored unless the user keeps a copy."""
    session.require_idle_and_sound()
    dialog = ValuationDialog(session)
    is_kept = dialog.confirmed()
    dialog.background.catch_up()
    if is_kept:
        name, tables = dialog.choice.read()
        session.document.add_plan(name, tables)


def ask_start(document: Document, carry_over: CarryOver) -> tuple[str, Tables] | None:
    """A name for the new plan, and the part of another scenario's plan that its solve starts from."""
    choice = PlanChoice(document)
    dialog = dialogs.Dialog("Solve from another scenario's plan", "Solve")
    dialog.fill(choice, widgets.label(carry_over.explanation, wrap=True))
    if not dialog.confirmed():
        return None
    name, tables = choice.read()
    return name, {carry_over.table: tables[carry_over.table]} if carry_over.table else tables


class PlanChoice(QComboBox):
    """The plans of all other scenarios. It starts at the one that the first of them would open on."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Plan")
        self._document = document
        self._plans = [(words, plan) for words, plan in all_plans(document) if plan.scenario != document.scenario.id]
        if not self._plans:
            raise HinterlandError("No other scenario has a plan yet. Duplicate a scenario that has one, and ask there.")
        self.setMinimumContentsLength(50)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        first_scenario = self.plan_at(0).scenario
        usual = document.usual_plan([plan for _, plan in self._plans if plan.scenario == first_scenario])
        widgets.refill(self, [(words, plan.id) for words, plan in self._plans], usual and usual.id)

    def plan_at(self, index: int) -> StoredPlan:
        _, plan = self._plans[index]
        return plan

    def read(self) -> tuple[str, Tables]:
        """A name for a plan that stems from the chosen one, and that one's tables."""
        plan = self.plan_at(self.currentIndex())
        tables = wait_for("Reading the project", lambda _: self._document.project.read(plan.id).tables)
        return f"From {self.currentText()}", self._document.planner.plan_tables(tables)


@dataclass(frozen=True)
class _Valuation:
    figures: SideBySide
    broken_here: tuple[Finding, ...]
    change: str
    """Of the headline, from there to here. Empty if the input there has faults."""


class ValuationDialog(dialogs.Dialog):
    def __init__(self, session: Session) -> None:
        choice = PlanChoice(session.document)
        super().__init__("Value another scenario's plan here", "Keep a copy here", cancel="Close")
        self._document = session.document
        self._here = replace(session.current_assessment(), verdict=None)
        self.background = Latest(self, self._show)
        self.choice = choice
        self.verdict = widgets.label(bold=True, wrap=True)
        self.figures = ListingView()
        self.broken = ListingView()
        self.figures.view.setSortingEnabled(False)
        self.broken.view.horizontalHeader().setStretchLastSection(True)
        self.choice.activated.connect(self._value)
        lists = widgets.split("valuation", Qt.Orientation.Vertical, (self.figures, 3), (self.broken, 2))
        self.fill(widgets.column(self.choice, self.verdict, lists))
        self.resize(760, 560)
        self._value()

    def _value(self) -> None:
        plan = self.choice.plan_at(self.choice.currentIndex())
        self.verdict.setText("Checking…")
        widgets.set_tone(self.verdict, "muted")
        self.background.start(lambda: self._work(plan))

    def _work(self, stored: StoredPlan) -> _Valuation:
        """The plan is taken without its run, whose bound says nothing here."""
        project = self._document.project
        planner = self._document.planner
        tables = planner.plan_tables(project.read(stored.id).tables)
        inputs = assess_input(planner, project.read(stored.scenario).tables), self._here
        there, here = (assess_plan(planner, each, replace(stored, run=None), tables) for each in inputs)
        sides = (figures_to_compare(planner, each.plan, each.result) if each.result else [] for each in (there, here))
        at_home, away = (planner.headline(Score.of(each.result)) if each.result else [] for each in (there, here))
        return _Valuation(
            SideBySide.of(*sides), here.violations, change_words(at_home, away, formats.shown) if at_home else ""
        )

    def _show(self, valuation: _Valuation) -> None:
        broken = valuation.broken_here
        outcome = f"breaks {formats.counted(len(broken), 'rule')}" if broken else "keeps every rule"
        change = f" {valuation.change}." if valuation.change else ""
        self.verdict.setText(f"Just as it is, this plan {outcome} in {quote(self._document.scenario.name)}.{change}")
        widgets.set_tone(self.verdict, "error" if broken else "")
        self.figures.show_listing(valuation.figures.in_words(formats.shown, ("There", "Here", "Difference")))
        self.figures.view.resizeColumnsToContents()
        self.broken.setVisible(bool(broken))
        messages = ([formats.with_local_times(finding.message)] for finding in broken)
        self.broken.show_listing(Listing.of("Broken rules", {"Rules that it breaks here": Style.TEXT}, messages))
