"""The service types side by side, from all solves of this input. A click opens a type's plan."""

from typing import Any

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges import report
from hinterland.planners.barges.plan import Plan
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Options

_FOR_ONE_TYPE_S = 10.0


class TypesPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView("Solve this input to have its service types compared.")
        self._rows = list[dict[str, Any]]()
        self.every = widgets.button("Solve every type", lambda: self._start(Options("service-types")), "play")
        self.separately = widgets.button(
            "Solve with empties afterwards", lambda: self._start(Options("separate")), "play"
        )
        hint = widgets.label("Click a type to open its plan. If that was not kept, it is solved again.", "muted")
        self.content.setLayout(
            widgets.column(widgets.row(hint, None, self.every, self.separately), self.listing, margin=6)
        )
        self.listing.view.clicked.connect(widgets.reported(self._open))
        self.listing.row_activated.connect(widgets.reported(self._open))
        session.document.switched.connect(self.invalidate)

    def refresh(self) -> None:
        fingerprint = self.session.assessment.fingerprint
        best = dict[str, dict[str, Any]]()
        apart = dict[str, dict[str, Any]]()
        for run in (
            plan.run for plan in self.session.document.plans if plan.run and plan.run.fingerprint == fingerprint
        ):
            for row in run.result.get("service_types", ()):
                found = apart if run.method == "separate" else best
                found[row["service"]] = max(found.get(row["service"], row), row, key=_worth)
        self._rows = sorted((apart | best).values(), key=_worth, reverse=True)
        series = list(report.service_types(self._rows).series)
        if apart:
            pairs = np.array(
                [[found.get(row["service"], {}).get("objective") for found in (best, apart)] for row in self._rows],
                dtype=np.float64,
            )
            series.insert(
                3,
                Series(
                    "Saved on afterwards", (pairs[:, 0] - pairs[:, 1]) / np.maximum(np.abs(pairs[:, 1]), 1), Style.SHARE
                ),
            )
        self.listing.show_listing(Listing("Service types", series))
        self.separately.setVisible(self.plan.problem.is_line)

    def _open(self) -> None:
        document = self.session.document
        fingerprint = self.session.assessment.fingerprint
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


def _worth(row: dict[str, Any]) -> float:
    return -np.inf if row["objective"] is None else float(row["objective"])
