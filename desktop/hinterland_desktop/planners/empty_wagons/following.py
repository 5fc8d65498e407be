"""The ways of the wagons behind a selected move or demand."""

from collections.abc import Sequence
from functools import lru_cache

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Cell
from hinterland.planners.empty_wagons.ways import Way, ways_of

_ways_of = lru_cache(maxsize=1)(ways_of)


def demand_named(plan: Plan, name: str) -> Cell | None:
    table = plan.problem.tables["wagon_demand"]
    if (row := table.row_named(name)) is None:
        return None
    days, yards, types = plan.problem.cells_of(table)
    return Cell(int(days[row]), int(yards[row]), int(types[row]))


def ways_through(plan: Plan, table: str, names: Sequence[str]) -> list[Way]:
    """Those of the wagons that make any of these moves, or meet any of these demands."""
    if table == "wagon_moves" and (rows := set(plan.table.rows_named(names))):
        return [way for way in _ways_of(plan) if rows.intersection(way.rows)]
    if table == "wagon_demand" and (cells := {demand_named(plan, name) for name in names} - {None}):
        return [way for way in _ways_of(plan) if way.demand in cells]
    return []


def way_words(plan: Plan, way: Way) -> str:
    yards = plan.problem.yards.names
    day = plan.problem.calendar.words
    moves = [plan.moves[row] for row in way.rows]
    steps = [f"Free at {yards[way.supply.yard]} on {day(way.supply.day)}"]
    steps += [f"to {yards[move.destination]} on {day(move.day)}" for move in moves]
    return ", ".join([*steps, f"taken on {day(way.demand.day)}" if way.demand else "left over"])
