"""A new plan beside the one that it started from. A decision is what leaves on one lane in one period."""

from collections import Counter
from collections.abc import Hashable

import numpy as np

from hinterland.planners.changes import Change, Decision, changes_between
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import is_fixed
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.table import Tables, table_in

_SHARE_OF_A_SHORTAGE = 0.25
"""So a move is changed to save one request, but not for a somewhat cheaper lane."""

_Key = tuple[int, str, str, str]
"""The period, the sender, the receiver and the container type."""


def changes(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    """By the depot that sends, the earliest first."""
    before = _containers(start)
    after = _containers(plan)
    differing = sorted(key for key in before | after if before[key] != after[key])
    return [
        change
        for key in differing
        for change in changes_between(_decision(problem, key, before[key]), _decision(problem, key, after[key]))
    ]


def with_own_columns_kept(problem: Problem, start: Tables, plan: Tables) -> Tables:
    """A move that the start had too keeps what the user wrote beside it, such as a haulier's booking."""
    old = table_in(start, MOVES)
    if not old.own_columns:
        return plan
    new = table_in(plan, MOVES)
    old_row = {key: row for row, key in enumerate(old.keys())}
    keys = new.keys()
    rows = [row for row in np.flatnonzero(~is_fixed(problem, new)).tolist() if keys[row] in old_row]
    old_rows = np.array([old_row[keys[row]] for row in rows], dtype=np.int64)
    return {new.name: new.put(rows, {name: old.cells[name].take(old_rows) for name in old.own_columns})}


def usual_change_cost(problem: Problem) -> float:
    shortage_cost = problem.network.pools.shortage_cost
    return _SHARE_OF_A_SHORTAGE * float(np.median(shortage_cost)) if len(shortage_cost) else 0.0


def _containers(plan: Tables) -> Counter[_Key]:
    """Rows without a period, or without any containers, send nothing."""
    moves = table_in(plan, MOVES)
    moves = moves.take((moves["period"] >= 1) & (moves["containers"] > 0))
    columns = (moves[name].tolist() for name in (*MOVES.key, "containers"))
    containers = Counter[_Key]()
    for period, from_depot, to_depot, container_type, count in zip(*columns, strict=True):
        containers[int(period) - 1, from_depot, to_depot, container_type] += int(count)
    return containers


def _decision(problem: Problem, key: _Key, containers: int) -> dict[Hashable, Decision]:
    """Empty if nothing is sent."""
    if not containers:
        return {}
    period, from_depot, to_depot, container_type = key
    what = f"{container_type or 'Empties'} to {to_depot} in {period_in_words(problem, period)}"
    return {key: Decision(from_depot, what, containers, f"send {containers:,}")}
