"""One day's trains on the map, with regions folded into their heads."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan, loads
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.empty_wagons.ways import Way
from hinterland.tables.arrays import Ints, totals
from hinterland_desktop import formats
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.theme import theme

_NEARLY_FULL = 0.85


def shown_as(problem: Problem, depth: int, opened: set[int]) -> Ints:
    """Per yard, the yard that stands for it. Those below `depth` are folded up, unless their parent is opened."""
    heads = []
    for yard in range(len(problem.yards)):
        down = problem.chain(yard)[::-1]
        heads.append(next((head for level, head in enumerate(down) if level >= depth and head not in opened), yard))
    return np.array(heads, dtype=np.int64)


class WagonMap(NetworkMap):
    def show_day(self, plan: Plan, day: int, wagon_type: int, head: Ints, ways: list[Way]) -> None:
        """A type of -1 is all types. The yards on the ways are not folded."""
        problem = plan.problem
        names = plan.problem.yards.names
        days_on = defaultdict[tuple[int, int], set[int]](set)
        for move in (plan.moves[row] for way in ways for row in way.rows):
            for step in pairwise(move.route):
                days_on[step].add(move.day + 1)
        head = head.copy()
        passed = [above for step in days_on for yard in step for above in problem.chain(yard)]
        head[passed] = passed
        links = self._trains(plan, day, wagon_type, head, has_labels=not days_on)
        lit = [
            Link(f"way {start} {end}", names[start], names[end], theme.colours.series[3], 4, tip=words, label=words)
            for (start, end), days in days_on.items()
            for words in [f"day {', '.join(map(str, sorted(days)))}"]
        ]
        before = self.in_front
        self.in_front = {link.name for link in lit}
        self.marks = _marks(plan, day, wagon_type, head)
        self.trails = [
            (theme.colours.line, (names[a], names[b]))
            for a, b in problem.links
            if a < b and (head[[a, b]] == (a, b)).all()
        ]
        shown = names[np.unique(head)].tolist()
        self.hidden = set(names.tolist()) - set(shown)
        by_rank = sorted(range(len(names)), key=lambda yard: len(problem.chain(yard)))
        ties = [(names[start], names[end]) for start, end in problem.links if start < end]
        self.show_network(names[by_rank].tolist(), located(problem.tables["locations"]), [*links, *lit], ties)
        if self.in_front != before:
            self.zoom_to(names[passed].tolist()) if lit else self.fit()

    def _trains(self, plan: Plan, day: int, wagon_type: int, head: Ints, *, has_labels: bool) -> list[Link]:
        """The trains on a link are those of all types together."""
        problem = plan.problem
        names = plan.problem.yards.names
        wagons = Counter[tuple[int, int]]()
        trains = Counter[tuple[int, int]]()
        moves = (move for move in plan.moves.values() if move.day == day and wagon_type in (-1, move.wagon_type))
        for (_, start, end), count in loads(moves)[0].items():
            if head[start] != head[end]:
                wagons[head[start], head[end]] += count
                trains[head[start], head[end]] += problem.links[start, end].trains(plan.on_link[day, start, end])
        most = max(wagons.values(), default=1)
        return [
            Link(
                f"{start} {end}",
                names[start],
                names[end],
                theme.colours.accent,
                1 + 7 * count / most,
                tip=f"{names[start]} to {names[end]}\nWagons: {count}\nTrains: {trains[start, end]}",
                label=str(trains[start, end]) * has_labels,
            )
            for (start, end), count in wagons.most_common()
        ]


def _marks(plan: Plan, day: int, wagon_type: int, head: Ints) -> dict[str, Mark]:
    problem = plan.problem
    colours = theme.colours
    types = slice(None) if wagon_type < 0 else [wagon_type]
    stock, short = (totals(head, wagons[day][:, types].sum(axis=1), len(head)) for wagons in (plan.stock, plan.short))
    fullest = np.zeros(len(head))
    np.maximum.at(fullest, head, plan.parked_m[day] / np.maximum(problem.parking_m[day], 1))
    marks = {}
    for yard in np.flatnonzero(stock + short + fullest).tolist():
        colour = (
            colours.error if short[yard] else colours.series[4] if fullest[yard] > _NEARLY_FULL else colours.series[2]
        )
        tip = f"{stock[yard]:.0f} in stock, {short[yard]:.0f} short\nFullest parking: {formats.share(fullest[yard], 0)}"
        marks[problem.yards.names[yard]] = Mark(
            colour, 4 + 7 * ((stock[yard] + short[yard]) / (stock + short + 1).max()) ** 0.5, tip
        )
    return marks


def legend() -> list[tuple[str | None, str]]:
    colours = theme.colours
    yards = [(colours.series[2], "surplus"), (colours.series[4], "nearly full"), (colours.error, "short")]
    return [(colours.accent, "trains"), *yards, (colours.series[3], "selected wagons")]
