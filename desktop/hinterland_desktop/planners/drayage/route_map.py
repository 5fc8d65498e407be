"""All routes as thin lines, and the selected truck's in front."""

from hinterland.planners.drayage.day import Activity
from hinterland.planners.drayage.plan import Plan
from hinterland_desktop import formats
from hinterland_desktop.charts.layout import Point, located
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.theme import theme


class RouteMap(NetworkMap):
    _located: tuple[object, dict[str, Point]] = None, {}

    def show_routes(self, plan: Plan, truck: str, job: int | None) -> None:
        problem = plan.problem
        colours = theme.colours
        places = plan.problem.places
        self.trails = [
            (
                colours.series[row % len(colours.series)],
                [places[day.steps[0].origin], *(places[s.place] for s in day.steps if s.km)],
            )
            for row, day in enumerate(plan.days.values())
            if day.steps
        ]
        links = []
        named = {*problem.terminals.place.tolist(), *problem.depots.place.tolist()}
        if day := plan.days.get(truck):
            turns = {day.tour.jobs[stop] for stop in day.street_turns}
            for step in (step for step in day.steps if step.origin != step.place):
                is_turn = step.job in turns and step.activity is Activity.EMPTY
                colour = (
                    colours.good if is_turn else colours.muted if step.activity is Activity.BARE else colours.accent
                )
                name = problem.jobs.names[step.job]
                ends = (places[step.origin], places[step.place])
                tip = (
                    f"{name}: {'street turn' if is_turn else step.activity.words.lower()}, {formats.number(step.km)} km"
                )
                links.append(
                    Link(
                        name,
                        *ends,
                        colour,
                        3 if is_turn else 2,
                        step.activity is not Activity.LOADED and not is_turn,
                        tip,
                    )
                )
                named.add(step.place)
        self.selected_link, self.selected_place = (
            ("", "") if job is None else (problem.jobs.names[job], places[problem.jobs.place[job]])
        )
        self.minor = {name for number, name in enumerate(places) if number not in named} - {self.selected_place}
        if self._located[0] is not problem:
            self._located = problem, located(problem.tables["locations"])
        self.show_network(places, self._located[1], links, ties=())


def legend() -> list[tuple[str | None, str]]:
    colours = theme.colours
    return [(colours.accent, "loaded, or ┄ empty"), (colours.muted, "bare"), (colours.good, "street turn")]
