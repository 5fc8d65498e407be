"""The service types side by side, from all solves of this input. A click opens a type's plan."""

from typing import Any

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges import report
from hinterland.planners.barges.plan import Plan
from hinterland.planners.scores import LEFT_TO_GAIN
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tool, Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Options

_FOR_ONE_TYPE_S = 10.0
"""For solving a type again after a click, while the user waits."""
_Row = dict[str, Any]
"""One of those that a result has under `service_types`."""


class TypesPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView("Solve this input to have its service types compared.")
        self._rows = list[_Row]()
        self.every = widgets.button("Solve every type", lambda: self._start(Options("service-types")), "play")
        self.separately = widgets.button(
            "Solve with empties afterwards", lambda: self._start(Options("separate")), "play"
        )
        hint = widgets.label("Click a type to open its plan. If that was not kept, it is solved again.", "muted")
        self.content.setLayout(
            widgets.column(widgets.row(hint, None, self.every, self.separately), self.listing, margin=6)
        )
        self.listing.view.clicked.connect(widgets.command(self._open))
        self.listing.row_activated.connect(widgets.command(self._open))
        opening = Tool("Open its plan", lambda _: self._open(), symbol="chart-gantt", keys="F2", tip="On Roundtrips")
        self._tools = Tools(self, session, [opening], self.listing.view)
        session.document.switched.connect(self.invalidate)

    def refresh(self) -> None:
        simultaneous = dict[str, _Row]()
        separate = dict[str, _Row]()
        for plan in self.session.document.plans:
            if plan.run and plan.run.fingerprint == self.assessment.fingerprint:
                best = separate if plan.run.method == "separate" else simultaneous
                for row in plan.run.result.get("service_types", ()):
                    best[row["service"]] = max(best.get(row["service"], row), row, key=_worth)
        self._rows = sorted((separate | simultaneous).values(), key=_worth, reverse=True)
        series = list(report.service_types(self._rows, is_line=self.plan.problem.is_line).series)
        if separate:
            savings = [_saving(simultaneous.get(row["service"]), separate.get(row["service"])) for row in self._rows]
            after_gap = [each.heading for each in series].index(LEFT_TO_GAIN) + 1
            series.insert(after_gap, Series("Saved on afterwards", np.array(savings), Style.SHARE))
        reasons = report.why_without_plan(self._rows)
        if any(reasons):
            name, *figures = series
            series = [name, Series("No plan", reasons), *figures]
        self.listing.show_listing(Listing("Service types", series))
        self.separately.setVisible(self.plan.problem.is_line)

    def _open(self) -> None:
        document = self.session.document
        fingerprint = self.assessment.fingerprint
        if self.listing.view.current_row() < 0:
            raise HinterlandError("Select a service type first.")
        row = self._rows[self.listing.view.current_row()]
        for plan in reversed(document.plans):
            if plan.run and (plan.run.fingerprint, plan.run.result["objective"]) == (fingerprint, row["objective"]):
                document.show(plan.scenario, plan.id)
                self.session.page_wanted.emit("Roundtrips")
                return
        self._start(Options(time_limit=_FOR_ONE_TYPE_S, settings={"barge_service": row["service"]}), row["service"])
        self.session.page_wanted.emit("Roundtrips")

    def _start(self, options: Options, name: str | None = None) -> None:
        if self.session.solver.is_running:
            raise HinterlandError("A solve is running. Wait for it, or press Stop.")
        self.session.solver.start(self.session.document, options, name=name)


def _saving(simultaneous: _Row | None, separate: _Row | None) -> float:
    """As a share of the cost with the empties planned afterwards; NaN unless both have a plan."""
    if not simultaneous or not separate or None in (simultaneous["objective"], separate["objective"]):
        return np.nan
    return float((simultaneous["objective"] - separate["objective"]) / max(abs(separate["objective"]), 1))


def _worth(row: _Row) -> float:
    return -np.inf if row["objective"] is None else float(row["objective"])
