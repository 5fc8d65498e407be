"""The input tables, read into arrays."""

from datetime import datetime, timedelta

import numpy as np

from hinterland import limits
from hinterland.planners.depots.network import NO_LIMIT, Flows, Lanes, Network, Pools
from hinterland.planners.horizons import check_highest, check_setting
from hinterland.tables.arrays import Floats, Ints, look_up, numbering, texts
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

NO_ROW = -1


class Problem:
    """One scenario's input, from tables without faults. Nothing changes it once it is built.

    Pools are numbered as the rows of `depots`, lanes as in `network.lanes`, and periods from 0.

    network                 the pools, the lanes and the limits
    forecast, actual        the flows [period, pool]; an actual that is not given equals its forecast
    counted                 [period, pool] the stock that was counted before the moves left, or NaN
    today                   the first period whose moves may still change
    now                     the time that gives today, if it is not given by its number
    types                   the names of the container types, sorted; "" is the unnamed one
    depot, container_type   [pool] names
    names                   [pool] both of those together, for people to read
    pool_of                 the pool of each (depot, container type)
    lane_of                 the lane of each (origin pool, destination pool)
    lane_row                [lane] its row of `depot_lanes`
    flow_row                [period, pool] its row of `depot_flows`, or NO_ROW
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self.today = today_by(settings)
        self.now: datetime | None = settings["depot_now"]
        self._start: datetime | None = settings["depot_start"]
        self._period_h: float = settings["depot_period_h"]

        depots = tables["depots"]
        self.depot = depots["depot"]
        self.container_type = depots["container_type"]
        self.types = np.unique(self.container_type)
        self.pool_of = {key: pool for pool, key in enumerate(_pool_keys(depots))}
        self.names = texts(f"{depot}, {type_name}" if type_name else depot for depot, type_name in self.pool_of)

        periods = _period_count(tables, settings)
        limits.POOL_PERIODS.check(periods * len(depots), "The input")
        lane_rows = self._lane_rows(tables["depot_lanes"])
        limits.LANE_PERIODS.check(periods * len(lane_rows), "The input")
        self.lane_of = {ends: lane for lane, ends in enumerate(lane_rows)}
        self.lane_row = np.array(list(lane_rows.values()), dtype=np.int64)
        self.network = Network(
            pools=self._read_pools(depots),
            lanes=_read_lanes(tables["depot_lanes"], lane_rows),
            periods=periods,
            wait_limit=_limit(settings["depot_wait_limit"]),
            queue_limit=_limit(settings["depot_queue_limit"]),
            lookahead=settings["lookahead"],
        )
        self.flow_row = self._flow_rows(tables["depot_flows"])
        self.forecast, self.actual = self._read_flows(tables["depot_flows"])
        self.counted = self._read_counts(tables["depot_flows"])

    def start_of(self, period: int) -> datetime | None:
        """None if the input has no dates, or the period lies beyond the calendar."""
        if self._start is None:
            return None
        try:
            return self._start + _length_of(period, self._period_h)
        except OverflowError:
            return None

    def has_calendar_of(self, other: "Problem") -> bool:
        """Whether a period's number means the same time in both."""
        return (self._start, self._period_h) == (other._start, other._period_h)

    @property
    def has_dates(self) -> bool:
        """Whether the start of every period is known."""
        return self.start_of(self.network.periods) is not None

    @property
    def is_daily(self) -> bool:
        """Whether all periods start at the same time of day."""
        return self._period_h % 24 == 0

    @property
    def can_still_move(self) -> bool:
        """Whether any move of today or later would arrive by the last period."""
        return bool((self.today + self.network.lanes.travel_periods < self.network.periods).any())

    def _read_pools(self, depots: Table) -> Pools:
        return Pools(
            container_type=look_up(self.container_type, numbering(self.types)),
            initial_stock=depots["initial_stock"].astype(np.int64),
            shortage_cost=depots["shortage_cost"],
            waiting_cost=depots["waiting_cost"],
            holding_cost=depots["holding_cost"],
        )

    def _lane_rows(self, table: Table) -> dict[tuple[int, int], int]:
        """The row of `depot_lanes` that serves each pair of pools, sorted by the pair.

        A row without a type serves every type that has no row of its own.
        """
        rows = {}
        all_types = self.types.tolist()
        keys = zip(table["from_depot"], table["to_depot"], table["container_type"], strict=True)
        for row, (from_depot, to_depot, own_type) in enumerate(keys):
            for type_name in [own_type] if own_type else all_types:
                origin = self.pool_of.get((from_depot, type_name))
                destination = self.pool_of.get((to_depot, type_name))
                if origin is None or destination is None:
                    continue
                if own_type or (origin, destination) not in rows:
                    rows[origin, destination] = row
        return dict(sorted(rows.items()))

    def _flow_rows(self, table: Table) -> Ints:
        """Rows after the last period are passed over."""
        rows = np.flatnonzero(table["period"] <= self.network.periods)
        period = table["period"][rows].astype(np.int64) - 1
        pool = np.array([self.pool_of[key] for key in _pool_keys(table.take(rows))], dtype=np.int64)
        flow_row = np.full((self.network.periods, len(self.pool_of)), NO_ROW, dtype=np.int64)
        flow_row[period, pool] = rows
        return flow_row

    def _read_flows(self, rows: Table) -> tuple[Flows, Flows]:
        """The forecasts and the actuals."""
        has_row = self.flow_row != NO_ROW

        def by_period_and_pool(values: Floats) -> Ints:
            counts = np.zeros_like(self.flow_row)
            counts[has_row] = values[self.flow_row[has_row]]
            return counts

        def actual_or_forecast(actual: Floats, forecast: Floats) -> Ints:
            return by_period_and_pool(np.where(np.isnan(actual), forecast, actual))

        forecast = Flows(supply=by_period_and_pool(rows["supply"]), demand=by_period_and_pool(rows["demand"]))
        actual = Flows(
            supply=actual_or_forecast(rows["actual_supply"], rows["supply"]),
            demand=actual_or_forecast(rows["actual_demand"], rows["demand"]),
        )
        return forecast, actual

    def _read_counts(self, rows: Table) -> Floats:
        has_row = self.flow_row != NO_ROW
        counted = np.full(self.flow_row.shape, np.nan)
        counted[has_row] = rows["counted_stock"][self.flow_row[has_row]]
        return counted


def today_by(settings: Values) -> int:
    """The period in which now falls, or without a now the one that is given by its number. It counts from 0."""
    if settings["depot_now"] is None:
        return int(settings["depot_today"]) - 1
    elapsed: timedelta = settings["depot_now"] - settings["depot_start"]
    period_h = settings["depot_period_h"]
    period = elapsed // timedelta(hours=period_h)
    if _length_of(period + 1, period_h) <= elapsed:  # A period's start is rounded to the minute.
        period += 1
    return max(0, period)


def _length_of(periods: int, period_h: float) -> timedelta:
    return timedelta(minutes=round(60 * period_h * periods))


def _read_lanes(table: Table, lane_rows: dict[tuple[int, int], int]) -> Lanes:
    rows = np.array(list(lane_rows.values()), dtype=np.int64)
    return Lanes(
        origin=np.array([origin for origin, _ in lane_rows], dtype=np.int64),
        destination=np.array([destination for _, destination in lane_rows], dtype=np.int64),
        cost=table["cost"][rows],
        travel_periods=table["travel_periods"][rows].astype(np.int64),
        distance_km=table["distance_km"][rows],
    )


def _period_count(tables: Tables, settings: Values) -> int:
    """The setting, or else the last period that has a flow."""
    periods: int | None = settings["depot_periods"]
    if periods is None:
        flows = tables["depot_flows"]
        periods = int(flows["period"].max(initial=0))
        check_highest(limits.DEPOT_PERIODS, periods, [flows], "period")
    else:
        check_setting(limits.DEPOT_PERIODS, periods, tables["settings"], "depot_periods")
    return periods


def _pool_keys(table: Table) -> list[tuple[str, str]]:
    return list(zip(table["depot"].tolist(), table["container_type"].tolist(), strict=True))


def _limit(setting: int | None) -> int:
    return NO_LIMIT if setting is None else setting
