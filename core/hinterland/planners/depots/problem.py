"""The input as arrays. Periods count from 0 here, and from 1 in every table."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.planners.horizons import check_highest, check_setting
from hinterland.tables.arrays import Floats, Ints, texts
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

NO_LIMIT = 1 << 40


class Flows(NamedTuple):
    """[period, pool]"""

    supply: Ints
    demand: Ints

    def copy(self, first: int, last: int) -> "Flows":
        return Flows(self.supply[first:last].copy(), self.demand[first:last].copy())


@dataclass(frozen=True)
class Network:
    """All but the flows. Lanes lead from pool to pool, and are sorted by origin and then destination."""

    periods: int
    wait_limit: int
    queue_limit: int
    lookahead: int
    kind: Ints
    initial_stock: Ints
    shortage_cost: Floats
    waiting_cost: Floats
    holding_cost: Floats
    origin: Ints
    destination: Ints
    cost: Floats
    travel: Ints

    @property
    def pools(self) -> int:
        return len(self.kind)

    def leaving(self, moves: Ints, length: int) -> Ints:
        """[period, pool]: what these moves [period, lane] take away in each of so many periods."""
        period, lane = np.nonzero(moves)
        return self._per_pool(period, self.origin[lane], moves[period, lane], length)

    def arriving(self, moves: Ints, length: int) -> Ints:
        """[period, pool]: what these moves [period, lane] bring in each of so many periods."""
        period, lane = np.nonzero(moves)
        return self._per_pool(period + self.travel[lane], self.destination[lane], moves[period, lane], length)

    def _per_pool(self, period: Ints, pool: Ints, containers: Ints, length: int) -> Ints:
        counts = np.zeros((length, self.pools), dtype=np.int64)
        within = period < length
        np.add.at(counts, (period[within], pool[within]), containers[within])
        return counts

    def of_kind(self, kind: int) -> tuple["Network", Ints, Ints]:
        """One container type alone, with its pools and its lanes."""
        pools = np.flatnonzero(self.kind == kind)
        lanes = np.flatnonzero(self.kind[self.origin] == kind)
        place = np.cumsum(self.kind == kind) - 1
        own = {
            name: getattr(self, name)[pools]
            for name in ("kind", "initial_stock", "shortage_cost", "waiting_cost", "holding_cost")
        }
        ends = {"origin": place[self.origin[lanes]], "destination": place[self.destination[lanes]]}
        return replace(self, **own, **ends, cost=self.cost[lanes], travel=self.travel[lanes]), pools, lanes


class Problem:
    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        depots = tables["depots"]
        flows = tables["depot_flows"]
        self.depot = depots["depot"]
        self.container_type = depots["container_type"]
        self.pool_of = {
            key: pool for pool, key in enumerate(zip(self.depot.tolist(), self.container_type.tolist(), strict=True))
        }
        self.names = texts(f"{depot}, {kind}" if kind else depot for depot, kind in self.pool_of)
        self.types, kind = np.unique(self.container_type, return_inverse=True)
        periods = settings["depot_periods"]
        if periods is None:
            periods = int(flows["period"].max(initial=0))
            check_highest(limits.DEPOT_PERIODS, periods, [flows], "period")
        else:
            check_setting(limits.DEPOT_PERIODS, periods, tables["settings"], "depot_periods")
        limits.POOL_PERIODS.check(periods * len(depots), "The input")
        self.today: int = settings["depot_today"] - 1
        self._start: datetime | None = settings["depot_start"]
        self._period_h: float = settings["depot_period_h"]

        lanes = self._lanes(tables["depot_lanes"])
        limits.LANE_PERIODS.check(periods * len(lanes), "The input")
        self.lane_of = {ends: lane for lane, ends in enumerate(lanes)}
        self.lane_row = np.array(list(lanes.values()), dtype=np.int64)
        origin, destination = np.array(list(lanes), dtype=np.int64).reshape(-1, 2).T
        wait_limit, queue_limit = (settings[f"depot_{name}_limit"] for name in ("wait", "queue"))
        self.network = Network(
            periods=periods,
            wait_limit=NO_LIMIT if wait_limit is None else wait_limit,
            queue_limit=NO_LIMIT if queue_limit is None else queue_limit,
            lookahead=settings["lookahead"],
            kind=kind,
            initial_stock=depots["initial_stock"].astype(np.int64),
            shortage_cost=depots["shortage_cost"],
            waiting_cost=depots["waiting_cost"],
            holding_cost=depots["holding_cost"],
            origin=origin,
            destination=destination,
            cost=tables["depot_lanes"]["cost"][self.lane_row],
            travel=tables["depot_lanes"]["travel_periods"][self.lane_row].astype(np.int64),
        )
        self.forecast, self.actual = self._flows(flows.take(flows["period"] <= periods))

    def start_of(self, period: int) -> datetime | None:
        try:
            return self._start and self._start + timedelta(minutes=round(60 * self._period_h * period))
        except OverflowError:
            return None

    @property
    def can_still_move(self) -> bool:
        """Whether any move of today or later would arrive by the last period."""
        return bool((self.today + self.network.travel < self.network.periods).any())

    @property
    def is_daily(self) -> bool:
        return self._period_h % 24 == 0

    def _lanes(self, table: Table) -> dict[tuple[int, int], int]:
        """The row that serves each pair of pools."""
        rows = {}
        for row, (start, end, own) in enumerate(zip(*(table[c].tolist() for c in table.spec.key), strict=True)):
            for kind in [own] if own else self.types.tolist():
                if (start, kind) in self.pool_of and (end, kind) in self.pool_of:
                    ends = self.pool_of[start, kind], self.pool_of[end, kind]
                    if own or ends not in rows:
                        rows[ends] = row
        return dict(sorted(rows.items()))

    def _flows(self, table: Table) -> tuple[Flows, Flows]:
        pools = [
            self.pool_of[key] for key in zip(table["depot"].tolist(), table["container_type"].tolist(), strict=True)
        ]
        counts = np.zeros((4, self.network.periods, self.network.pools), dtype=np.int64)
        actual = [
            np.where(np.isnan(table[f"actual_{name}"]), table[name], table[f"actual_{name}"]) for name in Flows._fields
        ]
        counts[:, table["period"].astype(np.int64) - 1, pools] = [table["supply"], table["demand"], *actual]
        return Flows(counts[0], counts[1]), Flows(counts[2], counts[3])
