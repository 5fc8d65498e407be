"""What a plan does otherwise than its start, by vessel. Both are read as tables, since the start may be outdated.

A roundtrip is known by its vessel and day. More TEU where some were planned already are an addition, and no move.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.tables import CALLS, CARGO, ROUNDTRIPS
from hinterland.planners.changes import Change, ChangeKind, Decision, changes_between
from hinterland.tables.table import Tables, table_in

_TRUCKS = "Trucks"
_SHARE_OF_AN_ORDER = 0.1
"""The usual cost of a change, as a share of what the median order is worth."""


class _Departure(NamedTuple):
    day: int
    vessel: str


class _Decisions:
    """Those of one plan: `timetable` has its roundtrips and calls, and `orders` and `empties` have their TEU."""

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self._problem = problem
        trips = table_in(tables, ROUNDTRIPS)
        days = np.nan_to_num(trips["day"]).astype(np.int64).tolist()
        self._departures = dict(zip(trips["roundtrip"], map(_Departure, days, trips["vessel"]), strict=True))
        self._names = {departure: name for name, departure in self._departures.items()}
        self.timetable: dict[Hashable, Decision] = {
            departure: Decision(departure.vessel, f"Roundtrip {name}", None, problem.cycle.day_words(departure.day))
            for departure, name in self._names.items()
        }
        self.orders = defaultdict[str, Counter[_Departure]](Counter)
        self.empties = Counter[tuple[_Departure, str, str]]()
        self._read_calls(tables)
        self._read_cargo(tables)

    def _read_calls(self, tables: Tables) -> None:
        """A sea port is called once, so its direction can move. At the last port of all it means nothing."""
        problem = self._problem
        sea_ports = problem.ports.names[problem.downstream[problem.is_sea[problem.downstream]]].tolist()
        calls = table_in(tables, CALLS)
        for name, port, direction in zip(calls["roundtrip"], calls["port"], calls["direction"], strict=True):
            if departure := self._departures.get(name):
                key = departure, port, "" if port in sea_ports else direction
                value = "" if port in sea_ports[-1:] else direction
                words = f"{self.words_for(departure)}, going {direction}"
                self.timetable[key] = Decision(departure.vessel, f"Call at {port}", value, words)

    def _read_cargo(self, tables: Tables) -> None:
        cargo = table_in(tables, CARGO)
        cargo = cargo.take(cargo["teu"] >= 1)
        days = np.nan_to_num(cargo["day"]).astype(np.int64).tolist()
        columns = (cargo[name].tolist() for name in ("roundtrip", "order", "teu", "origin", "destination"))
        for name, order, teu, origin, destination, day in zip(*columns, days, strict=True):
            departure = self._departures.get(name) if name or order else _Departure(day, _TRUCKS)
            if departure and order:
                self.orders[order][departure] += int(teu)
            elif departure:
                self.empties[departure, origin, destination] += int(teu)

    def words_for(self, departure: _Departure) -> str:
        day = self._problem.cycle.day_words(departure.day)
        return f"{self._names[departure]} of {day}" if departure in self._names else day

    def words_for_order(self, order: str) -> str:
        parts = sorted(self.orders[order].items())
        return "; ".join(f"{teu} TEU on {on.vessel}, {self.words_for(on)}" for on, teu in parts)

    def words_for_empties(self, move: tuple[_Departure, str, str]) -> str:
        return f"{self.empties[move]} TEU, {self.words_for(move[0])}" if self.empties[move] else ""


def changes(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    before, after = _Decisions(problem, start), _Decisions(problem, plan)
    return [
        *changes_between(before.timetable, after.timetable),
        *_of_orders(before, after),
        *_of_empties(before, after),
    ]


def _of_orders(before: _Decisions, after: _Decisions) -> Iterator[Change]:
    for order in list(before.orders | after.orders):
        old, new = before.orders[order], after.orders[order]
        if old == new:
            continue
        lost, gained = old - new, new - old
        subject = min(gained or lost).vessel
        former = min(lost).vessel if lost else subject
        words = before.words_for_order(order), after.words_for_order(order)
        kind = _kind(has_lost=bool(lost), has_any=bool(new))
        yield Change(kind, subject, f"Order {order}", *words, "" if former == subject else former)


def _of_empties(before: _Decisions, after: _Decisions) -> Iterator[Change]:
    for move in sorted(before.empties | after.empties):
        old, new = before.empties[move], after.empties[move]
        if old != new:
            departure, origin, destination = move
            words = before.words_for_empties(move), after.words_for_empties(move)
            kind = _kind(has_lost=new < old, has_any=new > 0)
            yield Change(kind, departure.vessel, f"Empties from {origin} to {destination}", *words)


def _kind(*, has_lost: bool, has_any: bool) -> ChangeKind:
    if not has_lost:
        return ChangeKind.ADDED
    return ChangeKind.MOVED if has_any else ChangeKind.DROPPED


def usual_change_cost(problem: Problem) -> float:
    """An order is worth its freight, or to a line the trucks that it would take."""
    worth = (
        problem.size * problem.truck_rate[problem.origin, problem.destination] if problem.is_line else problem.revenue
    )
    paying = worth[worth > 0]
    return max(1.0, float(round(_SHARE_OF_AN_ORDER * np.median(paying)))) if len(paying) else 1.0
