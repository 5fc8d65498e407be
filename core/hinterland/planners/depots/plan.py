"""A table of moves, read and then replayed on the actual flows."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from hinterland.errors import quote
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.simulator import Counts, Simulator
from hinterland.planners.depots.tables import MOVES
from hinterland.planners.plan_reader import KNOWN_NAME, PlanReader
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Bools, Floats, Ints, totals
from hinterland.tables.table import Table, Tables, table_in


class Move(NamedTuple):
    period: int
    """In which it leaves, counted from 0."""
    lane: int
    containers: int


class Plan:
    """The table `container_moves`, and all that follows from it on the actual flows.

    The table may have been edited by hand. A row that makes no sense gets a finding and is left out of the replay.

    moves            the Move of each row that is replayed, by row
    unreadable       a finding for each other row
    locked           [row] whether it is locked
    sent             [period, lane] containers that leave
    computed_stock   [period, pool] containers that should be on hand before the moves leave
    opening_stock    [period, pool] those that are: the count where there is one, and else the same
    shortfall        [period, pool] how many more leave than are on hand; all 0 in a valid plan
    history          the simulator's counts, each [period, pool]
    left_waiting     [pool] requests still waiting after the last period
    """

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.table = table_in(tables, MOVES)
        self.locked: Bools = self.table["locked"] == "yes"
        reader = PlanReader(self.table)
        self.moves = _read_moves(problem, reader)
        self.unreadable = _first_of_each_row(reader.findings)
        self.sent = self.sent_by(self.moves)

        shape = problem.actual.demand.shape
        self.computed_stock: Ints = np.zeros(shape, dtype=np.int64)
        self.opening_stock: Ints = np.zeros(shape, dtype=np.int64)
        self.shortfall: Ints = np.zeros(shape, dtype=np.int64)
        self.history = Counts._make(np.zeros(shape, dtype=np.int64) for _ in Counts._fields)
        simulator = Simulator(problem.network)
        for period in range(problem.network.periods):
            self.computed_stock[period] = simulator.stock
            simulator.take_count(problem.counted[period])
            self.opening_stock[period] = simulator.stock
            self.shortfall[period] = simulator.dispatch(self.sent[period])
            counts = simulator.finish_period(problem.actual.supply[period], problem.actual.demand[period])
            for record, count in zip(self.history, counts, strict=True):
                record[period] = count
        self.left_waiting = simulator.queue

    def sent_by(self, rows: Iterable[int]) -> Ints:
        """[period, lane]: the containers of these rows."""
        network = self.problem.network
        period, lane, containers = as_arrays([self.moves[row] for row in rows])
        sent = np.zeros((network.periods, len(network.lanes)), dtype=np.int64)
        np.add.at(sent, (period, lane), containers)
        return sent

    def rows_on(self, period: int, lane: int) -> list[int]:
        return [row for row, move in self.moves.items() if (move.period, move.lane) == (period, lane)]

    @property
    def lost(self) -> Ints:
        """[period, pool]: the requests that cancel or are rejected."""
        return self.history.cancelled + self.history.rejected

    @property
    def costs(self) -> dict[str, Floats]:
        """Each term of the objective as [pool]. A move counts where it arrives."""
        pools = self.problem.network.pools
        lanes = self.problem.network.lanes
        return {
            "move_cost": totals(lanes.destination, self.sent.sum(axis=0) * lanes.cost, len(pools)),
            "shortage_cost": (self.lost.sum(axis=0) + self.left_waiting) * pools.shortage_cost,
            "waiting_cost": self.history.queue.sum(axis=0) * pools.waiting_cost,
            "holding_cost": self.history.stock.sum(axis=0) * pools.holding_cost,
        }


def is_past(problem: Problem, moves: Table) -> Bools:
    """Per row, whether it left before today."""
    return np.asarray(moves["period"] - 1 < problem.today)


def is_fixed(problem: Problem, moves: Table) -> Bools:
    """Per row, whether a solve must keep it: it is locked, or it left before today."""
    return np.asarray((moves["locked"] == "yes") | is_past(problem, moves))


def is_beside_a_lock(problem: Problem, moves: Table) -> Bools:
    """Per row, whether it is free to change, and adds to a locked row of the same period, lane and type."""
    locked = set(moves.take(moves["locked"] == "yes").keys())
    shares_a_key = np.array([key in locked for key in moves.keys()], dtype=bool)  # noqa: SIM118
    return np.asarray(shares_a_key & ~is_fixed(problem, moves))


def as_arrays(moves: Collection[Move]) -> tuple[Ints, Ints, Ints]:
    """The periods, the lanes and the containers of these moves."""
    period, lane, containers = np.array(list(moves), dtype=np.int64).reshape(len(moves), len(Move._fields)).T
    return period, lane, containers


def moves_table(problem: Problem, moves: Collection[Move]) -> Table:
    """A row for each move, none of them locked."""
    period, lane, containers = as_arrays(moves)
    origin = problem.network.lanes.origin[lane]
    destination = problem.network.lanes.destination[lane]
    columns = {
        "period": period + 1,
        "from_depot": problem.depot[origin],
        "to_depot": problem.depot[destination],
        "container_type": problem.container_type[origin],
        "containers": containers,
    }
    return Table.of(MOVES, columns)


def _read_moves(problem: Problem, reader: PlanReader) -> dict[int, Move]:
    """The moves by row. A row is tried for its names, then its lane, its containers and its period."""
    reader.check_cells("locked")
    lane_of_row = _read_lanes(problem, reader)
    reader.check_cells("containers", "whole-containers")
    reader.check_cells("period", "horizon")

    last_period = problem.network.periods
    travel_periods = problem.network.lanes.travel_periods.tolist()
    period = reader.table["period"].tolist()
    containers = reader.table["containers"].tolist()
    moves = {}
    for row in reader.usable_rows():
        lane = lane_of_row[row]
        if period[row] + travel_periods[lane] > last_period:
            reader.refuse("horizon", row, f"It must arrive by {period_in_words(problem, last_period - 1)}.")
        else:
            moves[row] = Move(int(period[row]) - 1, lane, int(containers[row]))
    return moves


def _read_lanes(problem: Problem, reader: PlanReader) -> dict[int, int]:
    """The lane of each row that names one. The other rows are refused."""
    table = reader.table
    lane_of_row = {}
    keys = zip(table["from_depot"], table["to_depot"], table["container_type"], strict=True)
    for row, (from_depot, to_depot, type_name) in enumerate(keys):
        origin = problem.pool_of.get((from_depot, type_name))
        destination = problem.pool_of.get((to_depot, type_name))
        if origin is None or destination is None:
            depot = from_depot if origin is None else to_depot
            with_type = f"the type {quote(type_name)}" if type_name else "no type"
            reader.refuse(KNOWN_NAME, row, f"There is no depot {quote(depot)} with {with_type}.")
        elif (origin, destination) in problem.lane_of:
            lane_of_row[row] = problem.lane_of[origin, destination]
        else:
            reader.refuse("lane", row, f"No lane leads from {from_depot} to {to_depot}.")
    return lane_of_row


def _first_of_each_row(findings: Iterable[Finding]) -> list[Finding]:
    """A row is reported under the first rule that it breaks, and under no other."""
    first: dict[int | None, Finding] = {}
    for finding in findings:
        first.setdefault(finding.row, finding)
    return list(first.values())
