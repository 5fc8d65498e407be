"""Policies and limits on waiting, compared over many replays of the scenario."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QTabWidget

from hinterland.api.exporting import export_reports
from hinterland.api.studies import Study, limits_in, run_study, study_reports, tests_listing
from hinterland.errors import HinterlandError
from hinterland.planners.depots import statistics
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import dialogs, widgets
from hinterland_desktop.charts.heat_map import HeatMap, scaled
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.checklist import Checklist
from hinterland_desktop.editors.form import Form
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.changes import whole
from hinterland_desktop.planners.screen import Page
from hinterland_desktop.session.jobs import Job, wait_for
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_MAPS = {"move_cost": "Cost of moving", "served": "Served", "rejected": "Rejected", "cancelled": "Cancelled"}
_QUESTIONS = (
    Column("waits", "Longest waits", "As in 1..5 or 1,3,none. Empty: the setting.", optional=True),
    Column("queues", "Longest queues", "Likewise.", optional=True),
    Column("replications", "Replications", "At least 6 are needed to tell policies apart.", Kind.WHOLE, minimum=1),
    Column(
        "noise",
        "Noise",
        "Each replication draws actuals round the forecast, spread by this times its root.",
        Kind.NUMBER,
        optional=True,
        maximum=100,
    ),
    Column("seed", "Seed", "The same seed draws the same actuals.", Kind.WHOLE),
)


class StudyPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.found: dict[str, list[dict[str, Any]]] = {"runs": [], "tests": []}
        self._form = Form(_QUESTIONS)
        self._methods = Checklist({method.name: method.label for method in session.document.planner.methods})
        self._form.write({"replications": 8, "noise": 0.5, "seed": 0})
        self.method = widgets.combo()
        self.pairs = Plot("Run", from_zero=False)
        grid = QGridLayout()
        self.tests = ListingView("Run a study of two or more policies.")
        self.maps = {name: HeatMap(words, "Run a study.", least_width=36) for name, words in _MAPS.items()}
        for number, (name, heat_map) in enumerate(self.maps.items()):
            grid.addLayout(widgets.column(widgets.label(_MAPS[name], bold=True), heat_map), *divmod(number, 2))
        axes = widgets.label("Means, by longest wait (rows) and longest queue (columns)", "muted")
        self._finding = widgets.label(wrap=True, bold=True)
        tabs = QTabWidget(documentMode=True)
        self._below = widgets.boxed(widgets.column(self._finding, self.pairs))
        tabs.addTab(widgets.split("study", Qt.Orientation.Vertical, (self.tests, 2), (self._below, 3)), "Policies")
        tabs.addTab(widgets.boxed(widgets.column(widgets.row(self.method, axes, None), grid, margin=4)), "Limits")
        self.export = widgets.button("Export…", self._export, "microsoft-excel")
        hint = widgets.label("A study is not kept in the project; export it to keep it.", "muted")
        self.setLayout(
            widgets.column(
                widgets.row(widgets.button("Run a study…", self._run, "play"), self.export, hint, None), tabs, margin=6
            )
        )
        self.method.activated.connect(self.invalidate)
        self.tests.row_chosen.connect(self._show_test)

    def refresh(self) -> None:
        runs = self.found["runs"]
        self.export.setEnabled(bool(runs))
        widgets.refill(self.method, [(name, name) for name in dict.fromkeys(run["method"] for run in runs)])
        self.tests.show_listing(tests_listing(self.found["tests"]).without("W+", "p"))
        self._below.setVisible(bool(self.found["tests"]))
        if self.found["tests"]:
            self.tests.follow_rows([row := max(0, self.tests.view.current_row())])
            self._show_test(row)
        waits, queues = (list(dict.fromkeys(run[name] for run in runs)) for name in ("wait_limit", "queue_limit"))
        cells = defaultdict[tuple[int, int], list[dict[str, float]]](list)
        for run in (run for run in runs if run["method"] == self.method.currentText()):
            cells[waits.index(run["wait_limit"]), queues.index(run["queue_limit"])].append(run["terms"])
        for name, heat_map in self.maps.items():
            means = np.full((len(waits), len(queues)), np.nan)
            for cell, terms in cells.items():
                means[cell] = np.mean([each[name] for each in terms])
            rows, columns = (["none" if limit is None else str(limit) for limit in each] for each in (waits, queues))
            grid = scaled(rows, columns, means, theme.colours.accent, from_least=True)
            heat_map.show_grid(replace(grid, tip=grid.text))

    def _show_test(self, row: int) -> None:
        test = self.found["tests"][row]
        colours = theme.colours
        values = np.array(sorted(statistics.paired(self.found["runs"], test))).reshape(-1, 2)
        runs = np.arange(len(values)) + 1
        curves = [
            Curve(test[side], runs, values[:, n], shade, Shape.DOTS)
            for n, (side, shade) in enumerate((("a", colours.accent), ("b", colours.series[1])))
        ]
        self._finding.setText(statistics.in_words(test))
        self.pairs.show_curves(f"The {statistics.MEASURES[test['measure']]} in each run", curves)

    def _run(self) -> None:
        self.session.require_idle_and_sound()
        dialog = dialogs.Dialog("Run a study", "Run")
        dialog.fill(self._methods, self._form)
        dialog.setMinimumWidth(660)
        dialog.objection = lambda: dialogs.objection_to(self._study)
        is_confirmed = dialog.confirmed()
        for kept in (self._methods, self._form):
            kept.setParent(None)
        if is_confirmed:
            study = self._study()
            warm_up = self.session.solver.warm_up("depots")

            def work(job: Job) -> dict[str, list[dict[str, Any]]]:
                warm_up.wait_until_ready(job.stop)
                return run_study(study, job.stop, lambda done: job.progressed.emit(done / study.count))

            self.found = wait_for(f"Replaying {study.count:,} times", work, can_stop=True)
            self.invalidate()

    def _study(self) -> Study:
        if mistake := self._form.first_mistake() or ("" if self._methods.ticked else "Tick at least one policy."):
            raise HinterlandError(mistake)
        given = self._form.read()
        document = self.session.document
        return Study(
            sources={document.scenario.name: document.planner.own_tables(document.inputs)},
            methods=self._methods.ticked,
            wait_limits=limits_in(str(given["waits"] or "")),
            queue_limits=limits_in(str(given["queues"] or "")),
            replications=whole(given["replications"]),
            noise=given["noise"] if isinstance(given["noise"], float) else None,
            seed=whole(given["seed"]),
        )

    def _export(self) -> None:
        if path := dialogs.file_to_save("Export the study", "Study", dialogs.WORKBOOK):
            with dialogs.remarks() as remark:
                wait_for("Exporting", lambda _: export_reports(path, study_reports(self.found), remark))
            self.session.document.said.emit(f"Exported to {path}.")
