"""All routes as thin lines, and the selected truck's in front."""

from hinterland.planners.drayage.day import Activity, Day, Step
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import Problem
from hinterland_desktop import formats
from hinterland_desktop.charts.layout import Point, located
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.theme import theme


class RouteMap(NetworkMap):
    _problem: Problem | None = None
    _points: dict[str, Point]
    """The positions of that problem's locations."""

    def show_routes(self, plan: Plan, truck: str, job: int | None) -> None:
        problem = plan.problem
        places = problem.places
        colours = theme.colours.series
        self.trails = [
            (colours[row % len(colours)], _trail(day, places))
            for row, day in enumerate(plan.days.values())
            if day.steps
        ]
        links = []
        named = {*problem.terminals.place.tolist(), *problem.depots.place.tolist()}
        if day := plan.days.get(truck):
            drives = [step for step in day.steps if step.origin != step.place]
            links = [_link(problem, day, drive) for drive in drives]
            named.update(drive.place for drive in drives)
        self.selected_link = "" if job is None else problem.jobs.names[job]
        self.selected_place = "" if job is None else places[problem.jobs.place[job]]
        self.minor = {name for number, name in enumerate(places) if number not in named} - {self.selected_place}
        if self._problem is not problem:
            self._problem = problem
            self._points = located(problem.tables["locations"])
        self.show_network(places, self._points, links, ties=())


def _trail(day: Day, places: list[str]) -> list[str]:
    return [places[day.steps[0].origin], *(places[step.place] for step in day.steps if step.km)]


def _link(problem: Problem, day: Day, drive: Step) -> Link:
    name = problem.jobs.names[drive.job]
    is_turn = drive.activity is Activity.EMPTY and any(day.tour.jobs[stop] == drive.job for stop in day.street_turns)
    if is_turn:
        colour = theme.colours.good
        words = "street turn"
    else:
        colour = theme.colours.muted if drive.activity is Activity.BARE else theme.colours.accent
        words = drive.activity.words.lower()
    return Link(
        name,
        origin=problem.places[drive.origin],
        destination=problem.places[drive.place],
        colour=colour,
        width=3 if is_turn else 2,
        dashed=drive.activity is not Activity.LOADED and not is_turn,
        tip=f"{name}: {words}, {formats.number(drive.km)} km",
    )


def legend() -> list[tuple[str | None, str]]:
    colours = theme.colours
    return [(colours.accent, "loaded, or ┄ empty"), (colours.muted, "bare"), (colours.good, "street turn")]
