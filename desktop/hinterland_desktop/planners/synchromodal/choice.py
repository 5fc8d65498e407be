"""The delay scenario that all views show, and how far an edit reaches."""

from PySide6.QtWidgets import QCheckBox, QWidget

from hinterland.planners.synchromodal.edits import EVERYWHERE
from hinterland.planners.synchromodal.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.session.session import Session


def shown_scenario(session: Session, plan: Plan) -> int:
    return plan.problem.scenario_numbers.get(session.selection["delay_scenarios"], 0)


def edited_scenario(session: Session, plan: Plan) -> tuple[int, str]:
    """With words for the history."""
    if session.selection["everywhere"]:
        return EVERYWHERE, "in all delay scenarios"
    scenario = shown_scenario(session, plan)
    return scenario, f"in {plan.problem.scenarios[scenario]}"


class ScenarioChoice(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._selection = session.selection
        self.picker = Picker(session.selection, "delay_scenarios", "Delay scenario", 14)
        self.everywhere = QCheckBox("Edit all")
        self.everywhere.setToolTip("Make each change in all delay scenarios, and not only in this one")
        self.everywhere.clicked.connect(lambda is_on: session.selection.keep("everywhere", "yes" if is_on else ""))
        self.setLayout(widgets.row(widgets.label("Delays", bold=True), self.picker, self.everywhere))

    def follow(self, plan: Plan) -> int:
        self.everywhere.setChecked(bool(self._selection["everywhere"]))
        return self.picker.follow(plan.problem.scenarios.tolist())
