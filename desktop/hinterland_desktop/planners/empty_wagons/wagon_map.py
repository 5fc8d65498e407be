"""One day's trains on the map, with regions folded into their heads."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt

from hinterland.planners.empty_wagons.plan import Plan, loads
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.empty_wagons.ways import Way
from hinterland.tables.arrays import Floats, Ints, totals
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.theme import theme

ALL_TYPES = -1
"""In place of a wagon type, as a `Picker` gives it."""
_NEARLY_FULL = 0.85
# Widths and radii are in pixels.
_THINNEST_LINK = 1
_THICKEST_LINK = 8
_WAY_WIDTH = 4
_SMALLEST_MARK = 4
_LARGEST_MARK = 11

Step = tuple[int, int]
"""From one yard to the next."""


class _Colours(NamedTuple):
    trains: str
    surplus: str
    nearly_full: str
    short: str
    selected: str


def _colours() -> _Colours:
    """In the theme that is on now."""
    colours = theme.colours
    return _Colours(
        trains=colours.accent,
        surplus=colours.series.green,
        nearly_full=colours.series.yellow,
        short=colours.error,
        selected=colours.series.pink,
    )


def shown_as(problem: Problem, depth: int, opened: set[int]) -> Ints:
    """Per yard, the yard that stands for it. Those below `depth` are folded up, unless their parent is opened."""
    heads = []
    for yard in range(len(problem.yards)):
        from_hub = problem.chain(yard)[::-1]
        folded = [above for above in from_hub[depth:] if above not in opened]
        heads.append(folded[0] if folded else yard)
    return np.array(heads, dtype=np.int64)


def moves_shown(plan: Plan, day: int, wagon_type: int) -> list[int]:
    """Their rows in the plan."""
    return [row for row, move in plan.moves.items() if move.day == day and wagon_type in (ALL_TYPES, move.wagon_type)]


class WagonMap(NetworkMap):
    def __init__(self) -> None:
        super().__init__()
        self.moves_on: dict[str, list[int]] = {}
        """By the name of each link, the plan's rows that run over it on the day shown."""
        self._is_being_clicked = False

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """The map holds still under the pointer. It zooms only to what is selected in other views."""
        self._is_being_clicked = True
        try:
            super().click(point, modifiers)
        finally:
            self._is_being_clicked = False

    def show_day(
        self, plan: Plan, day: int, wagon_type: int, head: Ints, ways: list[Way], broken: Collection[int]
    ) -> None:
        """`head` is the result of `shown_as`, and `broken` has the plan's rows that break a rule.

        The ways are lit over all days, and their yards are not folded.
        """
        problem = plan.problem
        names = problem.yards.names
        days_on_step = _days_on_steps(plan, ways)
        passed = [above for step in days_on_step for yard in step for above in problem.chain(yard)]
        head = head.copy()
        head[passed] = passed

        aboard = moves_between(plan, moves_shown(plan, day, wagon_type), head)
        trains = _trains(plan, day, aboard, head, has_labels=not days_on_step)
        lit = {step: _lit_step(problem, step, days) for step, days in days_on_step.items()}
        self.moves_on = {link.name: aboard.get(step, []) for step, link in (*trains.items(), *lit.items())}
        if problem.calendar.has_happened(day):
            trains = {step: replace(link, colour=theme.colours.muted) for step, link in trains.items()}
        flagged = [
            replace(
                link, locked=bool(plan.locked[aboard[step]].any()), broken=any(row in broken for row in aboard[step])
            )
            for step, link in trains.items()
        ]
        was_in_front = self.in_front
        self.in_front = {link.name for link in lit.values()}
        self.marks = _marks(plan, day, wagon_type, head)
        is_shown = head == np.arange(len(head))
        one_way = [(start, end) for start, end in problem.links if start < end]
        self.trails = [
            (theme.colours.line, (names[start], names[end]))
            for start, end in one_way
            if is_shown[start] and is_shown[end]
        ]
        self.hidden = set(names.tolist()) - set(names[head].tolist())
        hubs_first = sorted(range(len(names)), key=lambda yard: len(problem.chain(yard)))
        ties = [(names[start], names[end]) for start, end in one_way]
        links = [*flagged, *lit.values()]
        self.show_network(names[hubs_first].tolist(), located(problem.tables["locations"]), links, ties)

        if self.in_front == was_in_front or self._is_being_clicked:
            return
        if lit:
            self.zoom_to(names[passed].tolist())
        else:
            self.fit()


def _days_on_steps(plan: Plan, ways: list[Way]) -> dict[Step, set[int]]:
    days = defaultdict[Step, set[int]](set)
    for way in ways:
        for row in way.rows:
            move = plan.moves[row]
            for step in pairwise(move.route):
                days[step].add(move.day)
    return days


def _lit_step(problem: Problem, step: Step, days: set[int]) -> Link:
    start, end = step
    names = problem.yards.names
    words = "day " + ", ".join(str(day + 1) for day in sorted(days))
    return Link(f"way {start} {end}", names[start], names[end], _colours().selected, _WAY_WIDTH, tip=words, label=words)


def moves_between(plan: Plan, rows: list[int], head: Ints) -> dict[Step, list[int]]:
    """Of these rows, those that run from each shown yard to each other."""
    aboard = defaultdict[Step, list[int]](list)
    for row in rows:
        move = plan.moves[row]
        for start, end in pairwise(head[list(move.route)].tolist()):
            if start != end and move.wagons:
                aboard[start, end].append(row)
    return aboard


def _trains(plan: Plan, day: int, aboard: dict[Step, list[int]], head: Ints, *, has_labels: bool) -> dict[Step, Link]:
    """The wagons on a link are those of the moves `aboard`, but its trains are those of all types together."""
    problem = plan.problem
    names = problem.yards.names
    wagons = Counter({step: sum(plan.moves[row].wagons for row in rows) for step, rows in aboard.items()})
    trains = Counter[Step]()
    for _, start, end in loads(plan.moves[row] for rows in aboard.values() for row in rows).on_link:
        trains[head[start], head[end]] += problem.links[start, end].trains(plan.on_link[day, start, end])
    most = max(wagons.values(), default=1)
    return {
        (start, end): Link(
            name=f"{start} {end}",
            origin=names[start],
            destination=names[end],
            colour=_colours().trains,
            width=_THINNEST_LINK + (_THICKEST_LINK - _THINNEST_LINK) * count / most,
            tip=f"{names[start]} to {names[end]}\nWagons: {count}\nTrains: {trains[start, end]}",
            label=formats.counted(trains[start, end], "train") if has_labels else "",
        )
        for (start, end), count in wagons.most_common()
    }


def _marks(plan: Plan, day: int, wagon_type: int, head: Ints) -> dict[str, Mark]:
    """A mark for each shown yard with stock or shortage in its region. Its area grows with their sum."""
    problem = plan.problem
    colours = _colours()
    stock = totals(head, of_type(plan.stock, wagon_type)[day], len(head))
    short = totals(head, of_type(plan.short, wagon_type)[day], len(head))
    size = np.sqrt((stock + short) / (stock + short + 1).max(initial=1))
    fullest = np.zeros(len(head))
    np.maximum.at(fullest, head, parking_used(plan)[day])
    overfull_yards = totals(head, plan.is_overfull[day], len(head))
    marks = {}
    for yard in np.flatnonzero(stock + short + fullest).tolist():
        if short[yard]:
            colour = colours.short
        elif fullest[yard] > _NEARLY_FULL:
            colour = colours.nearly_full
        else:
            colour = colours.surplus
        radius = _SMALLEST_MARK + (_LARGEST_MARK - _SMALLEST_MARK) * size[yard]
        tip = f"{stock[yard]:.0f} in stock, {short[yard]:.0f} short\nFullest parking: {formats.share(fullest[yard], 0)}"
        marks[problem.yards.names[yard]] = Mark(colour, radius, tip, broken=bool(overfull_yards[yard]))
    return marks


def of_type(wagons: Ints, wagon_type: int) -> Ints:
    """[day, yard] from [day, yard, type]."""
    chosen: Ints = wagons.sum(axis=2) if wagon_type == ALL_TYPES else wagons[:, :, wagon_type]
    return chosen


def parking_used(plan: Plan) -> Floats:
    """[day, yard]: as a share of the limit. A closed yard counts as having one metre."""
    return plan.parked_m / np.maximum(plan.problem.parking_m, 1)


def legend() -> list[Entry]:
    colours = _colours()
    return [
        (colours.trains, "trains"),
        (colours.surplus, "surplus"),
        (colours.nearly_full, "nearly full"),
        (colours.short, "short"),
        (colours.selected, "selected wagons"),
        *FLAG_ENTRIES,
    ]
