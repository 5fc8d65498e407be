"""The delay scenarios, and the delays of the selected one."""

from PySide6.QtCore import Qt

from hinterland.planners.synchromodal.tables import BASE
from hinterland_desktop import widgets
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.planners.synchromodal import delay_dialogs
from hinterland_desktop.session.session import Session


class DelaysPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.scenarios = TableEditor(
            Binding(session, "delay_scenarios"), searchable=False, empty_text="Draw some, or add a disruption."
        )
        self.delays = TableEditor(Binding(session, "delays"), searchable=False, empty_text="No trip is delayed.")
        hint = widgets.elided_label("muted")
        hint.setText("The statistics are two columns of Lines, under All tables.")
        bar = widgets.row(
            widgets.button("Add a disruption…", lambda: delay_dialogs.add_disruption(session), "plus"),
            widgets.button("Draw from statistics…", lambda: delay_dialogs.draw(session), "dice-multiple-outline"),
            hint,
        )
        bar.setStretchFactor(hint, 1)
        self.setLayout(
            widgets.column(
                bar, widgets.split("delays", Qt.Orientation.Horizontal, (self.scenarios, 2), (self.delays, 3)), margin=6
            )
        )

    def follow_selection(self) -> None:
        name = self.session.selection["delay_scenarios"]
        is_known = name != BASE and name in self.session.document.table("delay_scenarios")["delay_scenario"]
        self.delays.limit_to(Scope("delay_scenario", (name,), ("delay_scenario",)) if is_known else None)
