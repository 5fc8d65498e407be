"""The planner's latest sweep as a table and a chart. A click opens a run's plan."""

from collections import defaultdict
from collections.abc import Callable
from itertools import cycle

import numpy as np
from PySide6.QtCore import Qt

from hinterland.api.exporting import export_reports
from hinterland.api.plans import score_of
from hinterland.api.sweeps.design import METHOD, Sweep
from hinterland.api.sweeps.logbook import Logbook, Record
from hinterland.api.sweeps.running import sweep_listing
from hinterland.errors import HinterlandError, quote
from hinterland.planners.summaries import figure_series
from hinterland.tables.report import Series
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import Page, Screen
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.session import Session
from hinterland_desktop.shell.sweep_dialog import SweepDialog
from hinterland_desktop.theme import theme

_EMPTY = "What if demand were 10% higher, or the fleet smaller? Set up a sweep, and every case is solved for you."


class SweepPage(Page):
    def __init__(self, session: Session, screen: Screen, time_limit: Callable[[], float]) -> None:
        super().__init__(session)
        self._screen = screen
        self._time_limit = time_limit
        self._planner = session.document.planner
        self._logbook: Logbook | None = None
        self.runs: list[Record] = []
        self._points: list[list[int]] = []
        """For each curve, the run behind each point."""
        self._figures: dict[str, Series] = {}
        """Those that the chart can show, by label, with a value for each run."""
        self._picked = ""
        """The figure that the user has chosen for the chart, if any."""
        self.table = ListingView(_EMPTY)
        self.chart = Plot(from_zero=False)
        self.figure = widgets.combo(letters=18)
        self.figure.setAccessibleName("Figure in the chart")
        self.state = widgets.elided_label("muted")
        self._set_up = widgets.button("Set up a sweep…", self._ask, "play")
        self._resume = widgets.button("Resume", self._go_on, "replay")
        self._export = widgets.button("Export…", self._save, "microsoft-excel")
        self._delete = widgets.button("Delete…", self._discard, "trash-can-outline")
        top = widgets.row(self._set_up, self._resume, self._export, self._delete, self.state, self.figure)
        top.setStretchFactor(self.state, 1)
        both = widgets.split("sweep", Qt.Orientation.Vertical, (self.chart, 1), (self.table, 1))
        self.setLayout(widgets.column(top, both, margin=6))
        opened = widgets.reported(lambda: self._open(self.table.view.current_row()))
        self.table.view.clicked.connect(opened)
        self.table.row_activated.connect(opened)
        self.chart.picked.connect(
            lambda curve, point: widgets.reported(lambda: self._open(self._points[curve][point]))()
        )
        self.figure.activated.connect(self._pick)
        solver = session.solver
        for signal in (
            session.assessor.changed,
            session.document.switched,
            solver.started,
            solver.swept,
            solver.ended,
        ):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        self._logbook = logbook = Logbook.latest(self.session.document.project, self._planner.name)
        self.runs = [run for _, run in sorted(logbook.finished().items())] if logbook else []
        sweep = logbook.sweep if logbook else Sweep(self._planner.name)
        is_idle = not self.session.solver.is_running
        self._set_up.setEnabled(is_idle)
        self._resume.setVisible(is_idle and logbook is not None and len(self.runs) < len(sweep.combinations))
        self._export.setEnabled(bool(self.runs))
        self._delete.setEnabled(is_idle and logbook is not None)
        self.state.setText(self._state(logbook) if logbook else "")
        self.table.show_listing(sweep_listing(sweep, self.runs, formats.shown).without("Scenario", "Plan"))
        scores = [score_of(run, {}) for run in self.runs]
        planner = self._planner
        figures = [
            [*planner.headline(score), *planner.service(score), *planner.breakdown(score)] if score else []
            for score in scores
        ]
        self._figures = {series.heading: series for series in figure_series(figures)}
        widgets.refill(self.figure, [(label, label) for label in self._figures], self._picked or self._most_telling())
        can_draw = bool(self._figures and sweep.values)
        for part in (self.chart, self.figure):
            part.setVisible(can_draw)
        if can_draw:
            self._draw(sweep)

    def _pick(self) -> None:
        self._picked = self.figure.currentData()
        self.invalidate()

    def _most_telling(self) -> str | None:
        """The first figure in which the runs differ."""
        differ = (label for label, series in self._figures.items() if len(set(series.to_list()) - {None}) > 1)
        return next(differ, None)

    def _state(self, logbook: Logbook) -> str:
        now = self.session.assessment.fingerprint
        total = len(logbook.sweep.combinations)
        is_outdated = self.session.document.scenario == logbook.scenario and now not in ("", logbook.fingerprint)
        done = f"{formats.number(len(self.runs))} of {formats.counted(total, 'run')} on {quote(logbook.scenario.name)}"
        return f"{done}, whose input has changed since." if is_outdated else f"{done}. Click one to open its plan."

    def _draw(self, sweep: Sweep) -> None:
        """The thing with the most values runs across, and each combination of the others is a curve."""
        across = max(
            sweep.values, key=lambda name: (name != METHOD and len(sweep.values[name]) > 1, len(sweep.values[name]))
        )
        column = sweep.columns[across]
        values = sweep.values[across]
        figure = self._figures[self.figure.currentData()]
        is_scale = column.kind.is_numeric and None not in values
        groups = defaultdict[str, list[tuple[float, float, int]]](list)
        for number, run in enumerate(self.runs):
            others = {name: value for name, value in run["varied"].items() if name != across}
            x = run["varied"][across]
            point = x if is_scale else values.index(x), np.nan if run["violations"] else figure.values[number], number
            groups[sweep.words_for(others)].append(point)
        colours = cycle((theme.colours.accent, *theme.colours.series[1:]))
        curves = []
        self._points = []
        for words, points in groups.items():
            xs, ys, numbers = zip(*sorted(points), strict=True)
            tips = [
                f"{sweep.words_for(self.runs[n]['varied'])}\n{formats.shown(y, figure.style)}"
                for n, y in zip(numbers, ys, strict=True)
            ]
            label = words if len(groups) <= len(theme.colours.series) else ""
            curves.append(Curve(label, xs, ys, next(colours), Shape.LINE if is_scale else Shape.DOTS, tips=tips))
            self._points.append(list(numbers))
        self.chart.name_axes(column.heading, "")
        names = () if is_scale else [formats.shown(value) or "none" for value in values]
        self.chart.show_curves(self.figure.currentText(), curves, names=names)

    def _open(self, row: int) -> None:
        run = self.runs[row]
        if self._logbook is None or "plan" not in run:
            raise HinterlandError(f"This run has no plan. {run['violations'][0]['message']}")
        plan = self._logbook.plan_of(run)
        self.session.document.show(plan.scenario, plan.id)
        self.session.page_wanted.emit(self._screen.home)

    def _ask(self) -> None:
        self.session.require_idle_and_sound()
        document = self.session.document
        planner = self._planner
        earlier = self._logbook.sweep if self._logbook else Sweep(planner.name, time_limit=self._time_limit())
        tables = planner.own_tables(document.inputs)
        past = self.session.past()
        dialog = SweepDialog(planner, tables, earlier)
        if dialog.confirmed():
            logbook = Logbook.begin(
                document.project, dialog.sweep(), document.scenario, planner.fingerprint(tables), past
            )
            document.is_touched = True
            self.session.solver.sweep(logbook, tables)

    def _go_on(self) -> None:
        logbook = self._logbook
        assert logbook is not None
        tables = wait_for("Reading the project", lambda _: logbook.project.read(logbook.scenario.id).tables)
        if self._planner.fingerprint(tables) != logbook.fingerprint:
            raise HinterlandError("The input has changed since this sweep began. Set it up again to start afresh.")
        self.session.solver.sweep(logbook, tables)

    def _save(self) -> None:
        assert self._logbook is not None
        listing = sweep_listing(self._logbook.sweep, self.runs)
        if path := dialogs.file_to_save("Export the sweep", "Sweep", dialogs.WORKBOOK):
            with dialogs.remarks() as remark:
                wait_for(f"Writing {path.name}", lambda _: export_reports(path, [listing], remark))
            self.session.document.said.emit(f"Exported to {path}.")

    def _discard(self) -> None:
        logbook = self._logbook
        assert logbook is not None
        if dialogs.choose(
            "Delete this sweep with its plans and scenarios? Those that you have worked on stay. Undo brings it back.",
            "Delete",
        ):
            document = self.session.document
            if document.scenario != logbook.scenario:  # The step must not belong to a scenario that it deletes.
                document.show(logbook.scenario.id)
            document.delete("Delete the sweep", logbook.discard, logbook.put_back, shown_again=logbook.scenario.id)
