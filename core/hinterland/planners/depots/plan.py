"""A table of moves, replayed on the actual flows."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hinterland.errors import quote
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.simulator import Period, Simulator
from hinterland.planners.depots.tables import MOVES
from hinterland.planners.verdict import Finding, cell_complaint
from hinterland.tables.arrays import Bools, Floats, Ints
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import unacceptable


class Move(NamedTuple):
    period: int
    lane: int
    containers: int


class Plan:
    """Arrays are [period, pool]."""

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.table = table_in(tables, MOVES)
        network = problem.network
        self.locked = self.table["locked"] == "yes"
        self.unreadable: list[Finding] = []
        self.moves: dict[int, Move] = {}
        """By row; without those that are left out of the replay."""
        self._read()
        self.sent = self.per_lane(self.moves)
        simulator = Simulator(network)
        periods = []
        self.at_start, self.lacking = np.zeros((2, network.periods, network.pools), dtype=np.int64)
        for period, flows in enumerate(zip(*problem.actual, strict=True)):
            self.at_start[period] = simulator.stock
            self.lacking[period] = simulator.send(self.sent[period])
            periods.append(simulator.trade(*flows))
        shape = network.periods, len(Period._fields), network.pools
        self.history = Period(*np.array(periods, dtype=np.int64).reshape(shape).transpose(1, 0, 2))
        self.left_waiting: Ints = simulator.queue
        self.lost: Ints = self.history.cancelled + self.history.rejected

    def per_lane(self, rows: Iterable[int]) -> Ints:
        """[period, lane]"""
        sent = np.zeros((self.problem.network.periods, len(self.problem.lane_of)), dtype=np.int64)
        period, lane, containers = np.array([self.moves[row] for row in rows], dtype=np.int64).reshape(-1, 3).T
        np.add.at(sent, (period, lane), containers)
        return sent

    @property
    def costs(self) -> dict[str, Floats]:
        """Per pool. A move counts where it arrives."""
        network = self.problem.network
        history = self.history
        return {
            "move_cost": np.bincount(network.destination, self.sent.sum(axis=0) * network.cost, network.pools),
            "shortage_cost": (self.lost.sum(axis=0) + self.left_waiting) * network.shortage_cost,
            "waiting_cost": history.queue.sum(axis=0) * network.waiting_cost,
            "holding_cost": history.stock.sum(axis=0) * network.holding_cost,
        }

    def _read(self) -> None:
        table = self.table
        problem = self.problem
        wrong = {
            name: unacceptable(MOVES.column(name), table.cells[name]) for name in ("period", "containers", "locked")
        }
        travel = problem.network.travel.tolist()
        periods = problem.network.periods
        for row, (period, start, end, kind, containers) in enumerate(
            zip(*(table[c.name].tolist() for c in MOVES.columns[:5]), strict=True)
        ):
            origin = problem.pool_of.get((start, kind))
            destination = problem.pool_of.get((end, kind))
            if origin is None or destination is None:
                of_type = f"the type {quote(kind)}" if kind else "no type"
                self._refuse(
                    "known-name", row, f"There is no depot {quote(start if origin is None else end)} with {of_type}."
                )
            elif wrong["locked"][row]:
                self._refuse("known-name", row, cell_complaint(self.table, "locked", row))
            elif (lane := problem.lane_of.get((origin, destination))) is None:
                self._refuse("lane", row, f"No lane leads from {start} to {end}.")
            elif wrong["containers"][row]:
                self._refuse("whole-containers", row, cell_complaint(self.table, "containers", row))
            elif wrong["period"][row] or period + travel[lane] > periods:
                self._refuse("horizon", row, f"It must leave in a whole period from 1, and arrive by period {periods}.")
            else:
                self.moves[row] = Move(int(period) - 1, lane, int(containers))

    def _refuse(self, rule: str, row: int, message: str) -> None:
        self.unreadable.append(Finding.at(rule, self.table, row, message))


def is_fixed(problem: Problem, moves: Table) -> Bools:
    """Per row, whether a solve must keep it: it is locked, or it left before today."""
    return np.asarray((moves["locked"] == "yes") | (moves["period"] <= problem.today))


def moves_table(problem: Problem, moves: Iterable[Move]) -> Table:
    period, lane, containers = np.array(list(moves), dtype=np.int64).reshape(-1, 3).T
    origin = problem.network.origin[lane]
    destination = problem.network.destination[lane]
    ends = {"from_depot": problem.depot[origin], "to_depot": problem.depot[destination]}
    return Table.of(
        MOVES,
        {"period": period + 1, **ends, "container_type": problem.container_type[origin], "containers": containers},
    )
