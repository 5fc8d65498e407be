"""The tab under the pages that lists the runs of a scenario and the changes that can be undone."""

from datetime import datetime

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from hinterland.api.planning import WORK_LIMIT
from hinterland.api.plans import score_of, score_series
from hinterland.tables.arrays import texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.settings import setting_faults
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.session.session import Session


class HistoryPanel(QWidget):
    """Every run in this scenario, and the changes that can be undone."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = session.document
        self.runs = ListingView("Each press of Solve is listed here.")
        self.changes = QListWidget()
        self.changes.setAccessibleName("Changes that can be undone")
        self._plans: list[int | None] = []
        self.setLayout(
            widgets.row(widgets.split("history", Qt.Orientation.Horizontal, (self.runs, 3), (self.changes, 1)))
        )
        self.runs.row_activated.connect(self._open)
        self._document.switched.connect(self.show_runs)
        self._document.history_changed.connect(self._show_changes)
        self.show_runs()
        self._show_changes()

    def _open(self, row: int) -> None:
        if self._plans[row] is not None:
            self._document.show(self._document.scenario.id, self._plans[row])

    def show_runs(self) -> None:
        document = self._document
        runs = [
            run
            for run in reversed(document.project.runs(document.scenario.id).values())
            if run.planner == document.planner.name
        ]
        plans = {plan.run.id: plan for plan in reversed(document.plans) if plan.run}
        self._plans = [plans[run.id].id if run.id in plans else None for run in runs]
        has_sound_settings = not any(setting_faults(document.planner.settings, document.inputs))
        scores = [score_of(run.result, document.inputs if has_sound_settings else {}) for run in runs]
        series = [
            Series(
                "Finished",
                np.array([datetime.fromisoformat(run.finished) for run in runs], dtype=TIME_TYPE),
                Style.TIME,
            ),
            Series("Plan", texts(plans[run.id].name if run.id in plans else "" for run in runs)),
            Series("Method", texts(run.method for run in runs)),
            *score_series(document.planner, scores, formats.shown),
            Series("Seconds", np.array([run.result["seconds"] for run in runs], dtype=np.float64), Style.COUNT),
        ]
        work_limits = np.array([run.parameters.get(WORK_LIMIT.name) for run in runs], dtype=np.float64)
        if not np.isnan(work_limits).all():  # These two repeat a run.
            seeds = np.array([run.seed for run in runs], dtype=np.float64)
            series += [Series(WORK_LIMIT.label, work_limits, Style.PLAIN), Series("Seed", seeds, Style.PLAIN)]
        notes = [run.result.get("note", "") for run in runs]
        if any(notes):
            series.append(Series("What ran", texts(notes)))
        self.runs.show_listing(Listing("Runs", series))
        for column in range(len(series)):  # Each run may bring a longer name than those that the list was fitted to.
            self.runs.view.resizeColumnToContents(column)

    def _show_changes(self) -> None:
        self.changes.clear()
        self.changes.addItems(
            [step.label for step in reversed(self._document.history.done[-200:])] or ["Your changes are listed here."]
        )
        self.changes.setEnabled(bool(self._document.history.done))
