"""All drives as thin lines in the colour of their load, and the selected truck's in front."""

from collections.abc import Iterator, Sequence
from enum import Enum

from hinterland.planners.drayage.day import Activity, Day, Step
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import Problem
from hinterland_desktop import formats
from hinterland_desktop.charts.layout import Point, located
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.theme import theme

_LINK_WIDTH = 2.5


class _Load(Enum):
    """What a truck carries on a drive, in the words of the legend."""

    FULL = "loaded"
    EMPTY = "empty"
    NOTHING = "bare"
    STREET_TURN = "street turn"


class RouteMap(NetworkMap):
    _positions: dict[str, Point]

    def show_plan(self, plan: Plan) -> None:
        places = plan.problem.places
        colours = _colours()
        self._positions = located(plan.problem.tables["locations"])
        self.trails = [
            (colours[load], (places[drive.origin], places[drive.place]))
            for day in plan.days.values()
            for drive, load in _drives(day)
        ]

    def bring_forward(self, plan: Plan, truck: str, jobs: Sequence[int]) -> None:
        """Draw a truck's drives with arrows, and mark the selected jobs. Without a truck, all routes look alike."""
        problem = plan.problem
        places = problem.places
        drives = list(_drives(plan.days[truck])) if truck in plan.days else []
        named = {*problem.terminals.place.tolist(), *problem.depots.place.tolist()}
        named.update(drive.place for drive, _ in drives)
        self.selected_links = {problem.jobs.names[job] for job in jobs}
        self.selected_place = places[problem.jobs.place[jobs[-1]]] if jobs else ""
        self.minor = {name for number, name in enumerate(places) if number not in named} - {self.selected_place}
        self.show_network(places, self._positions, [_link(problem, *drive) for drive in drives], ties=())


def legend() -> list[tuple[str, str]]:
    return [(colour, load.value) for load, colour in _colours().items()]


def _colours() -> dict[_Load, str]:
    colours = theme.colours
    return {
        _Load.FULL: colours.accent,
        _Load.EMPTY: colours.series.yellow,
        _Load.NOTHING: colours.series.grey,
        _Load.STREET_TURN: colours.good,
    }


def _drives(day: Day) -> Iterator[tuple[Step, _Load]]:
    turns = {day.tour.jobs[stop] for stop in day.street_turns}
    for step in day.steps:
        if step.activity is Activity.LOADED:
            yield step, _Load.FULL
        elif step.activity is Activity.EMPTY:
            yield step, _Load.STREET_TURN if step.job in turns else _Load.EMPTY
        elif step.activity is Activity.BARE:
            yield step, _Load.NOTHING


def _link(problem: Problem, drive: Step, load: _Load) -> Link:
    name = problem.jobs.names[drive.job]
    return Link(
        name,
        origin=problem.places[drive.origin],
        destination=problem.places[drive.place],
        colour=_colours()[load],
        width=_LINK_WIDTH,
        tip=f"{name}: {load.value}, {formats.number(drive.km)} km",
    )
