"""Trucks against driving for every solved plan of the scenario, with the proven bounds. A click opens a plan."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen

from hinterland.planners.drayage import report
from hinterland.planners.drayage.plan import Plan
from hinterland.project.records import Run, StoredPlan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.canvas import Canvas, LocalAxis
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_REACH = 12
"""In pixels, from a dot to a click on it."""
_DOT_RADIUS = 6
_SHOWN_DOT_RADIUS = 8


class Dot(NamedTuple):
    trucks: int
    driving: float
    plan: int
    colour: str
    tip: str


class FrontChart(Canvas):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(axisItems={"left": LocalAxis("left"), "bottom": LocalAxis("bottom")})
        self.dots: list[Dot] = []
        self._bounds: list[tuple[int, float]] = []
        self._shown = -1
        self.box.setMouseEnabled(x=False, y=False)
        self.getAxis("bottom").setTickSpacing(1, 1)
        self.setLabel("bottom", "Trucks")
        self.paint_with(self._paint)

    def show_dots(self, dots: list[Dot], bounds: dict[int, float], shown: int) -> None:
        fleets = [dot.trucks for dot in dots] or [1]
        self.dots = dots
        self._shown = shown
        self._bounds = [(trucks, least) for trucks, least in bounds.items() if min(fleets) - 1 <= trucks <= max(fleets)]
        heights = [*(dot.driving for dot in dots), *(least for _, least in self._bounds)] or [0]
        self.box.setRange(
            xRange=(min(fleets) - 1.3, max(fleets) + 1), yRange=(min(heights), max(heights) + 1), padding=0.08
        )
        self.redraw()

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if dot := self._dot_at(point):
            self.picked.emit(dot.plan)

    def describe(self, point: QPointF) -> str:
        dot = self._dot_at(point)
        return dot.tip if dot else ""

    def _dot_at(self, point: QPointF) -> Dot | None:
        def distance(dot: Dot) -> float:
            return QLineF(point, self.to_pixel(dot.trucks, dot.driving)).length()

        return min((dot for dot in sorted(self.dots) if distance(dot) <= _REACH), key=distance, default=None)

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(theme.colours.warning), 3))
        for trucks, least in self._bounds:
            painter.drawLine(self.to_pixel(trucks - 0.25, least), self.to_pixel(trucks + 0.25, least))
        for dot in self.dots:
            is_shown = dot.plan == self._shown
            painter.setPen(QPen(QColor(theme.colours.text if is_shown else theme.colours.base), 2))
            painter.setBrush(QColor(dot.colour))
            radius = _SHOWN_DOT_RADIUS if is_shown else _DOT_RADIUS
            painter.drawEllipse(self.to_pixel(dot.trucks, dot.driving), radius, radius)


class FrontPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = FrontChart()
        self._legend = Legend()
        document = session.document
        hint = "Each dot is a plan as it was solved; click to open it. For a plan per fleet, see Front under Advanced."
        self.content.setLayout(
            widgets.column(
                widgets.label(hint, "muted", wrap=True), widgets.row(None, self._legend), self.chart, margin=6
            )
        )
        self.chart.picked.connect(lambda plan: widgets.reported(lambda: document.show(document.scenario.id, plan))())
        document.switched.connect(self.invalidate)

    def refresh(self) -> None:
        document = self.session.document
        colours = {
            "integrated": theme.colours.accent,
            "sequential": theme.colours.series.pink,
            "serves fewer jobs": theme.colours.line,
            "proven least": theme.colours.warning,
        }
        prices = self.plan.problem.prices
        measure, unit_price = report.driving_measure(self.plan.problem)
        runs = _solved_plans(document.plans, self.assessment.fingerprint)
        fewest_unserved = min((run.result["terms"]["unserved_jobs"] for _, run in runs), default=0)
        dots = []
        bounds = dict[int, float]()
        for plan, run in runs:
            terms = run.result["terms"]
            proven = run.result.get("bounds", {})
            driving = prices.of_driving(terms["distance_km"], terms["duration_min"]) / unit_price
            if terms["unserved_jobs"] > fewest_unserved:
                colour = colours["serves fewer jobs"]
            else:
                colour = colours["sequential" if run.parameters.get("approach") == "sequential" else "integrated"]
            tip = f"{plan.name}\n{formats.number(driving)} {measure}, {terms['unserved_jobs']} unserved"
            dots.append(Dot(terms["trucks"], driving, plan.id, colour, tip))
            if proven and proven["unserved_jobs"] >= fewest_unserved:
                for size in proven["by_fleet"]:
                    bounds[size["trucks"]] = max(bounds.get(size["trucks"], 0.0), size["driving_cost"] / unit_price)
        self.chart.setLabel("left", measure if measure == "km" else measure.capitalize())
        self.chart.show_dots(dots, bounds, document.plan.id if document.plan else -1)
        self._legend.show_entries([(colour, words) for words, colour in colours.items()])


def _solved_plans(plans: Sequence[StoredPlan], fingerprint: str) -> list[tuple[StoredPlan, Run]]:
    """Those for this input. A copy that was edited by hand shares its original's run, but not its figures."""
    by_run: dict[int | None, tuple[StoredPlan, Run]] = {}
    for plan in plans:
        if plan.run and plan.run.fingerprint == fingerprint:
            by_run.setdefault(plan.run.id, (plan, plan.run))
    return list(by_run.values())
