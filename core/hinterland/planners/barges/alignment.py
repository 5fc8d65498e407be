"""Makes a new plan look like its start wherever that costs nothing: in names, equal vessels, calls and trucks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.tables import OUTPUTS, ROUNDTRIPS
from hinterland.planners.barges.writing import free_name
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.table import Table, Tables, table_in


def with_names_of(problem: Problem, start: Tables, plan: Tables) -> Tables:
    """A roundtrip has the name that the start has for its vessel and day. A new one has a name that the start lacks."""
    earlier = _departures(table_in(start, ROUNDTRIPS))
    present = _departures(table_in(plan, ROUNDTRIPS))
    names = {name: name for name, departure in present.items() if earlier.get(name) == departure}
    unused = {departure: name for name, departure in earlier.items() if name not in names}
    for name, departure in present.items():
        if name not in names:
            names[name] = unused.pop(departure, "") or free_name({*earlier, *names.values()})
    return {spec.name: _renamed(table_in(plan, spec), "roundtrip", names) for spec in OUTPUTS}


def _departures(trips: Table) -> dict[str, tuple[str, float]]:
    """By name. A day that cannot be read counts as 0, so that it equals itself."""
    days = np.nan_to_num(trips["day"]).tolist()
    return dict(zip(trips["roundtrip"], zip(trips["vessel"], days, strict=True), strict=True))


def _renamed(table: Table, column: str, names: Mapping[str, str]) -> Table:
    cells = table[column].tolist()
    rows = [row for row, name in enumerate(cells) if names.get(name, name) != name]
    return table.put(rows, {column: Cells(texts(names[cells[row]] for row in rows))}) if rows else table


def with_vessels_of(start: Plan, plan: Plan, classes: Iterable[Sequence[int]]) -> Tables:
    """The vessels of each class, which differ only in name, swap their work so that most of it stays where it was."""
    from scipy.optimize import linear_sum_assignment  # It is slow to import, and only solving needs it.

    vessels = plan.problem.vessels.names
    names = {}
    for equals in classes:
        earlier = [_work_of(start, vessel) for vessel in equals]
        present = [_work_of(plan, vessel) for vessel in equals]
        shared = np.array([[len(new & old) for old in earlier] for new in present])
        stays_on_a_tie = np.eye(len(equals)) / (len(equals) + 1)
        for one, other in zip(*linear_sum_assignment(shared + stays_on_a_tie, maximize=True), strict=True):
            names[vessels[equals[one]]] = vessels[equals[other]]
    return plan.tables | {ROUNDTRIPS.name: _renamed(plan.roundtrip_table, "vessel", names)}


def _work_of(plan: Plan, vessel: int) -> set[object]:
    """That it sails at all, on which days, and with which orders."""
    work = set[object]()
    for trip in plan.roundtrips.values():
        if trip.service.vessel == vessel:
            work |= {"sails", trip.day, *((trip.day, load.order) for load in trip.cargo)}
    return work


def with_sea_calls_of(start: Plan, plan: Plan) -> Tables:
    """Each roundtrip makes its sea calls in the start's order, unless the vessel would then be too full."""
    problem = plan.problem
    earlier_trips = start.by_departure
    table = plan.call_table
    for trip in plan.roundtrips.values():
        earlier = earlier_trips.get((trip.service, trip.day))
        if earlier is None or set(earlier.calls) == set(trip.calls):
            continue
        usual = {call.port: call for call in earlier.calls if problem.is_sea[call.port]}
        calls = [usual.get(call.port, call) for call in trip.calls]
        reordered = replace(trip, calls=sorted(calls, key=problem.sailing_order))
        if reordered.most_on_board <= trip.capacity and all(map(reordered.ride, trip.cargo)):
            table = table.put(trip.call_rows, {"direction": Cells(texts(call.direction for call in calls))})
    return plan.tables | {table.name: table}


def lane_of(problem: Problem, truck: Truck) -> tuple[int, int, int]:
    """Its origin, destination and stock period. Trucks of empties that share these differ in nothing that counts."""
    return truck.load.origin, truck.load.destination, problem.cycle.period_of(truck.day)


def on_days_of(start: Plan, trucks: Iterable[Truck]) -> list[Truck]:
    """These trucks of empties, one for each lane, spread over the days to come that the start has for the lane."""
    problem = start.problem
    earlier = defaultdict[tuple[int, int, int], Counter[int]](Counter)
    for truck in start.trucked_empties:
        if truck.day >= problem.cycle.first_open_day:
            earlier[lane_of(problem, truck)][truck.day] += truck.load.teu
    spread = []
    for truck in trucks:
        left = truck.load.teu
        *smaller, (last_day, _) = earlier[lane_of(problem, truck)].most_common()[::-1] or [(truck.day, 0)]
        for day, teu in smaller:
            spread.append(Truck(day, truck.load._replace(teu=min(teu, left))))
            left -= min(teu, left)
        spread.append(Truck(last_day, truck.load._replace(teu=left)))
    return [truck for truck in spread if truck.load.teu]
