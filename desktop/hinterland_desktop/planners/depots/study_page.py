"""Policies and limits on waiting, compared over many replays of the scenario."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QTabWidget, QWidget

from hinterland.api.exporting import export_reports
from hinterland.api.planning import WORK_LIMIT
from hinterland.api.studies import Study, StudyResult, limits_in, run_study
from hinterland.api.study_reports import note_lines, study_reports, tests_listing
from hinterland.errors import HinterlandError
from hinterland.planners.depots import statistics
from hinterland.planners.depots.parameters import METHODS
from hinterland.planners.depots.statistics import Comparison, StudyRun
from hinterland.tables.report import Listing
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
    Column("waits", "Longest waits", "Those to try, as in 1..5 or 1,3,none. Empty: as in Settings.", optional=True),
    Column("queues", "Longest queues", "Likewise.", optional=True),
    Column(
        "replications",
        "Replays",
        "How often each policy plays through all periods. At least 6 are needed to tell them apart.",
        Kind.WHOLE,
        minimum=1,
    ),
    Column(
        "noise",
        "Forecast error",
        "Each replay draws its own actuals. At 0.5, a forecast of 16 boxes is typically off by 2; at 1, by 4.",
        Kind.NUMBER,
        optional=True,
        maximum=100,
    ),
    Column("seed", "Draw number", "The same number draws the same actuals.", Kind.WHOLE),
    replace(WORK_LIMIT, help="Of each run; a unit is about a second. Empty: each run may take a minute."),
)
_FIRST_ANSWERS = {"replications": 8, "noise": 0.5, "seed": 0}
_MAPS_PER_ROW = 2
_POLICIES = {method.name: method.label.removesuffix(" (paper)") for method in METHODS}


class StudyPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.found = StudyResult(runs=[], tests=[])
        # The dialog borrows these two, so that it opens with the answers of the last time.
        self._methods = Checklist({method.name: f"{method.label}: {method.help}" for method in METHODS})
        self._form = Form(_QUESTIONS)
        self._form.write(_FIRST_ANSWERS)

        self.export = widgets.button("Export…", self._export, "microsoft-excel")
        hint = widgets.label("A study is not kept in the project; export it to keep it.", "muted")
        bar = widgets.row(widgets.button("Run a study…", self._run, "play"), self.export, hint, None)
        self.notes = widgets.label(wrap=True)
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self._policies_tab(), "Policies")
        tabs.addTab(self._limits_tab(), "Limits")
        self.setLayout(widgets.column(bar, self.notes, tabs, margin=6))

    def _policies_tab(self) -> QWidget:
        """The comparisons, above the runs behind the chosen one."""
        self.tests = ListingView("Run a study of two or more policies.")
        self.tests.view.horizontalHeader().setStretchLastSection(True)
        self.tests.row_chosen.connect(self._show_test)
        self._finding = widgets.label(wrap=True, bold=True)
        self.pairs = Plot("Replay", from_zero=False)
        self._chosen_test = widgets.boxed(widgets.column(self._finding, self.pairs))
        return widgets.split("study", Qt.Orientation.Vertical, (self.tests, 2), (self._chosen_test, 3))

    def _limits_tab(self) -> QWidget:
        """The paper's figures 2 to 5 as heat maps, for one policy."""
        self.method = widgets.combo(letters=22)
        self.method.activated.connect(self.invalidate)
        self.maps = {term: HeatMap(title, "Run a study.", least_width=36) for term, title in _MAPS.items()}
        grid = QGridLayout()
        for number, (term, heat_map) in enumerate(self.maps.items()):
            row, column = divmod(number, _MAPS_PER_ROW)
            grid.addLayout(widgets.column(widgets.label(_MAPS[term], bold=True), heat_map), row, column)
        axes = widgets.label("Means, by longest wait (rows) and longest queue (columns)", "muted")
        return widgets.boxed(widgets.column(widgets.row(self.method, axes, None), grid, margin=4))

    def refresh(self) -> None:
        runs = self.found["runs"]
        tests = self.found["tests"]
        self.export.setEnabled(bool(runs))
        notes = note_lines(runs, _quoted)
        self.notes.setText("\n".join(notes))
        self.notes.setVisible(bool(notes))

        self.tests.show_listing(_findings(tests))
        self._chosen_test.setVisible(bool(tests))
        if tests:
            row = max(0, self.tests.view.current_row())
            self.tests.follow_rows([row])
            self._show_test(row)

        widgets.refill(self.method, [(_POLICIES[name], name) for name in dict.fromkeys(run["method"] for run in runs)])
        self._show_limits(runs, self.method.currentData())

    def _show_test(self, row: int) -> None:
        test = self.found["tests"][row]
        pairs = sorted(statistics.pairs_behind(test, self.found["runs"]))
        numbers = np.arange(len(pairs)) + 1
        curves = [
            Curve(_POLICIES[test["a"]], numbers, [pair.a for pair in pairs], theme.colours.accent, Shape.DOTS),
            Curve(_POLICIES[test["b"]], numbers, [pair.b for pair in pairs], theme.colours.series.orange, Shape.DOTS),
        ]
        self._finding.setText(statistics.in_words(test, _quoted))
        self.pairs.show_curves(f"The {statistics.MEASURES[test['measure']]} in each replay", curves)

    def _show_limits(self, runs: list[StudyRun], method: str) -> None:
        waits = list(dict.fromkeys(run["wait_limit"] for run in runs))
        queues = list(dict.fromkeys(run["queue_limit"] for run in runs))
        runs_in_cell = defaultdict[tuple[int, int], list[StudyRun]](list)
        for run in runs:
            if run["method"] == method:
                runs_in_cell[waits.index(run["wait_limit"]), queues.index(run["queue_limit"])].append(run)
        for term, heat_map in self.maps.items():
            means = np.full((len(waits), len(queues)), np.nan)
            for cell, own_runs in runs_in_cell.items():
                means[cell] = np.mean([run["terms"][term] for run in own_runs])
            grid = scaled(_headings(waits), _headings(queues), means, theme.colours.accent, from_least=True)
            heat_map.show_grid(replace(grid, tip=grid.text))

    def _run(self) -> None:
        self.session.require_idle_and_sound()
        dialog = dialogs.Dialog("Run a study", "Run")
        dialog.fill(self._methods, self._form)
        dialog.setMinimumWidth(860)
        dialog.objection = lambda: dialogs.objection_to(self._study)
        is_confirmed = dialog.confirmed()
        for kept in (self._methods, self._form):
            kept.setParent(None)
        if not is_confirmed:
            return
        study = self._study()
        warm_up = self.session.solver.warm_up("depots")

        def work(job: Job) -> StudyResult:
            warm_up.wait_until_ready(job.stop)
            return run_study(study, job.stop, lambda done: job.progressed.emit(done / study.count))

        self.found = wait_for(f"Replaying {study.count:,} times", work, can_stop=True)
        self.invalidate()

    def _study(self) -> Study:
        """What the dialog asks for. A mistake in it is raised as a HinterlandError."""
        if mistake := self._form.first_mistake():
            raise HinterlandError(mistake)
        if not self._methods.ticked:
            raise HinterlandError("Tick at least one policy.")
        given = self._form.read()
        document = self.session.document
        return Study(
            sources={document.scenario.name: document.planner.own_tables(document.inputs)},
            methods=self._methods.ticked,
            wait_limits=limits_in(str(given["waits"] or "")),
            queue_limits=limits_in(str(given["queues"] or "")),
            replications=whole(given["replications"]),
            noise=_number_or_none(given["noise"]),
            work_limit=_number_or_none(given["work_limit"]),
            seed=whole(given["seed"]),
        )

    def _export(self) -> None:
        if path := dialogs.file_to_save("Export the study", "Study", dialogs.WORKBOOK):
            with dialogs.remarks() as remark:
                wait_for("Exporting", lambda _: export_reports(path, study_reports(self.found, _quoted), remark))
            self.session.document.said.emit(f"Exported to {path}.")


def _quoted(method: str) -> str:
    """A policy as a sentence names it."""
    return f"“{_POLICIES[method]}”"


def _findings(tests: list[Comparison]) -> Listing:
    """The sentences, after the limits if the study tried several."""
    listing = tests_listing(tests, _quoted)
    has_several_limits = len({(test["wait_limit"], test["queue_limit"]) for test in tests}) > 1
    return listing.only("Longest wait", "Longest queue", "Finding") if has_several_limits else listing.only("Finding")


def _headings(limits: list[int | None]) -> list[str]:
    return ["none" if limit is None else str(limit) for limit in limits]


def _number_or_none(answer: object) -> float | None:
    return answer if isinstance(answer, float) else None
