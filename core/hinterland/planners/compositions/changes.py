"""What of a plan has happened, and what a new plan does otherwise than its start.

Plans are compared by the names in their tables, because a start may name things that the input no longer has.
"""

from collections.abc import Hashable

import numpy as np

from hinterland.planners.changes import Change, Decision, changes_between
from hinterland.planners.compositions.edits.locking import with_closed_services_locked
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, MAIN, PORTIONS
from hinterland.planners.compositions.train import running_numbers
from hinterland.tables.arrays import Bools, Ints, among, look_up, numbering
from hinterland.tables.table import Table, Tables, table_in

_PLACE = ("service", "portion", "wagon_type", "wagon", "position")
_CHANGE_COST_SHARE = 0.3
"""Of a typical shipment's revenue. A new one then pays for moving up to three others."""


def past_of(problem: Problem, plan: Tables) -> Tables | None:
    """The loads of the services that have left or are closed, and the wagons of the families that have run.

    None if there is neither a now nor a closed service.
    """
    is_closed = problem.services.is_closed
    if problem.now is None and not is_closed.any():
        return None
    compositions = table_in(plan, COMPOSITIONS)
    loads = table_in(plan, LOADS)
    has_run = among(compositions["family"], problem.families.names[problem.has_run])
    is_settled = among(loads["service"], problem.services.names[problem.services.has_left])
    if is_closed.any():
        kept = with_closed_services_locked(Plan(problem, plan))
        is_settled[kept.load_rows[is_closed[kept.loads.service] & kept.loads.locked]] = True
    return {COMPOSITIONS.name: compositions.take(has_run), LOADS.name: loads.take(is_settled)}


def usual_change_cost(problem: Problem) -> float:
    """To two digits. If no shipment earns anything, any price keeps the plan still."""
    revenue = problem.shipments.revenue
    return float(f"{_CHANGE_COST_SHARE * np.median(revenue[revenue > 0]):.2g}") if revenue.any() else 1.0


def changes_of(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    """One for each count of wagons that differs, and one for each shipment whose place does."""
    before = table_in(start, LOADS)
    after = table_in(plan, LOADS)
    rows = rows_before(before, after)
    stays = is_same_in(before, after, rows, *_PLACE)
    return [
        *changes_between(_wagon_decisions(start), _wagon_decisions(plan)),
        *changes_between(
            _load_decisions(problem, start, before.without(rows[stays])),
            _load_decisions(problem, plan, after.take(~stays)),
        ),
    ]


def rows_before(before: Table, after: Table) -> Ints:
    """For each of the loads `after`, its shipment's row in those `before`, or -1."""
    return look_up(after["shipment"], numbering(before["shipment"].tolist()))


def is_same_in(before: Table, after: Table, rows: Ints, *columns: str) -> Bools:
    """For each of the loads `after`, whether it has a row `before` that agrees with it in these columns."""
    is_same = rows >= 0
    for column in columns if len(before) else ():
        is_same &= before[column][rows] == after[column]
    return is_same


def _wagon_decisions(plan: Tables) -> dict[Hashable, Decision]:
    table = table_in(plan, COMPOSITIONS)
    rows = zip(*(table[column].tolist() for column in ("family", "portion", "wagon_type", "wagons")), strict=True)
    return {
        (family, portion, wagon_type): Decision(
            f"Trainsets of {family}", f"Wagons {_kind(portion, wagon_type)}", wagons, f"{wagons:.0f} per trainset"
        )
        for family, portion, wagon_type, wagons in rows
        if wagons > 0
    }


def _load_decisions(problem: Problem, plan: Tables, loads: Table) -> dict[Hashable, Decision]:
    """Of some of a plan's loads. A wagon has its running number, as on the load list, if its train has it."""
    read = Plan(problem, {COMPOSITIONS.name: table_in(plan, COMPOSITIONS), LOADS.name: loads})
    numbers = np.full(len(loads), np.nan)
    numbers[read.load_rows] = running_numbers(read)
    decisions: dict[Hashable, Decision] = {}
    places = zip(*(loads[column].tolist() for column in _PLACE), strict=True)
    for shipment, place, number in zip(loads["shipment"].tolist(), places, numbers.tolist(), strict=True):
        service, portion, wagon_type, wagon, position = place
        name = f"{_kind(portion, wagon_type)} no. {wagon:.0f}"
        on = name if np.isnan(number) else f"wagon {number:.0f} ({name})"
        decisions[shipment] = Decision(service, shipment, place, f"Service {service}, {on}, position {position:.0f}")
    return decisions


def _kind(portion: str, wagon_type: str) -> str:
    return wagon_type if portion == PORTIONS[MAIN] else f"{wagon_type} {portion}"
