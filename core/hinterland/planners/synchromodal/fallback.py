"""What a delay scenario does otherwise than the base, and how much of that the delays call for.

Rebooking is free, so a plan also moves orders that could as well stay. Whoever has to ring the customers wants to know
which those are.
"""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.problem import MINUTES_PER_HOUR, NONE
from hinterland.planners.synchromodal.week import Week
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Bools, Floats, totals


class Need(IntEnum):
    """What an order asks of the planner in a delay scenario, the most pressing first."""

    REBOOK = auto()
    """Its trip does not run, or would make it late."""
    MAKE_ROOM = auto()
    """It could stay, but for the room that other orders need."""
    WARN = auto()
    """It stays on its trip, and the delay makes it late."""
    OPTIONAL = auto()
    """The plan rebooks it. Leaving all such orders where they are makes none late and no train too full."""


class OrderChange(NamedTuple):
    need: Need
    order: int
    action: str
    why: str


def trip_change(week: Week, scenario: int, trip: int) -> str:
    """What it does otherwise than in the base."""
    if week.cancelled[scenario, trip]:
        return "cancelled"
    hours = (week.departure[scenario, trip] - week.departure[0, trip]) / MINUTES_PER_HOUR
    if not hours or not week.runs[scenario, trip]:
        return ""
    return f"leaves {abs(hours):.3g} h {'later' if hours > 0 else 'earlier'}"


def changed_trips(week: Week, scenario: int) -> list[int]:
    """In the order of their departures in the base."""
    slot = week.decisions.slot
    return sorted(rows_of(slot[scenario] != slot[0]), key=lambda trip: week.departure[0, trip])


def order_changes(week: Week, scenario: int) -> list[OrderChange]:
    """The orders that ride another trip than in the base or become late, by need and then as their table has them."""
    return sorted(_order_changes(week, scenario))


def _order_changes(week: Week, scenario: int) -> Iterator[OrderChange]:
    problem = week.problem
    usual, now = week.decisions.trip[[0, scenario]]
    usual_names, names = problem.trip_names(usual), problem.trip_names(now)
    is_late = week.is_late[scenario]
    can_stay, is_late_staying = _if_staying(week, scenario)
    is_moved = now != usual
    is_forced = is_moved & (~can_stay | (is_late_staying & ~is_late))
    makes_room = _making_room(week, scenario, is_moved & ~is_forced)
    needs = np.select([is_forced, makes_room], [Need.REBOOK, Need.MAKE_ROOM], Need.OPTIONAL)

    for order in rows_of(~is_moved & is_late & ~week.is_late[0]):
        yield OrderChange(Need.WARN, order, f"Stays on {names[order]}", "Late on its own trip")
    for order in rows_of(is_moved):
        left = usual_names[order]
        if not can_stay[order]:
            why = f"{left} does not run" if left else "Unserved in the base"
        elif is_late_staying[order]:
            why = "Late either way" if is_late[order] else f"Would be late on {left}"
        elif not is_late[order]:
            why = "On time either way"
        elif makes_room[order]:
            why = f"Gives up its room on {left}"
        else:
            why = f"May stay on {left} and be on time"
        yield OrderChange(Need(needs[order]), order, _action(left, names[order]), why)


def _if_staying(week: Week, scenario: int) -> tuple[Bools, Bools]:
    """Per order, whether its trip of the base runs in this delay scenario, and whether it would be late on that."""
    problem = week.problem
    orders = np.flatnonzero(week.decisions.trip[0] != NONE)
    trips = week.decisions.trip[0, orders]
    can_stay = np.zeros(len(problem.orders), dtype=bool)
    can_stay[orders] = week.runs[scenario, trips]
    is_late = np.ones(len(problem.orders), dtype=bool)
    is_late[orders] = (
        week.arrival[scenario, trips] + problem.lane_min[problem.lane[orders, trips]] > problem.due[orders]
    )
    return can_stay, is_late


def _making_room(week: Week, scenario: int, is_free_to_stay: Bools) -> Bools:
    """Of the rebooked orders that could stay, those that must go after all so that no train is too full.

    All stay at first. Then the largest leaves a train that is too full, as the plan has it, until none is. Last, those
    return that find room again. That need not give the fewest, but none of them could stay as well.
    """
    problem = week.problem
    usual, now = week.decisions.trip[[0, scenario]]
    stays = is_free_to_stay.copy()

    def room_on_usual_trip() -> Floats:
        trip = np.where(stays, usual, now)
        load = totals(trip[trip != NONE], problem.size[trip != NONE], len(problem.trips))
        room = np.append(problem.capacity - load, 0)  # The trip NONE finds the last.
        return np.asarray(room[usual])

    while (is_in_the_way := stays & (room_on_usual_trip() < 0)).any():
        stays[np.where(is_in_the_way, problem.size, -1).argmax()] = False
    while (fits_again := is_free_to_stay & ~stays & (room_on_usual_trip() >= problem.size)).any():
        stays[fits_again.argmax()] = True
    return is_free_to_stay & ~stays


def _action(usual_trip: str, trip: str) -> str:
    if not trip:
        return f"Take off {usual_trip}"
    return f"Put on {trip}, not {usual_trip}" if usual_trip else f"Put on {trip}"
