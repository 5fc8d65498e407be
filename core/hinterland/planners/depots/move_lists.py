"""The moves of a plan as lists: for the planner, for the depots that send, and for those that receive."""

import numpy as np

from hinterland.planners.depots.periods import dates, when
from hinterland.planners.depots.plan import Plan, as_arrays
from hinterland.planners.depots.problem import NO_ROW
from hinterland.tables.arrays import Array, Floats, Ints, texts
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.table import Tables


class MoveLines:
    """What follows from each row of the plan table, and the columns that the lists are made of.

    Every array has a value per row. A row that cannot be read has NaN, or NO_ROW.

    leaves, arrives      the periods, counted from 1
    cost, distance_km    the cost of all its containers, and the length of its lane
    sender, receiver     the rows of `depots` at its two ends
    lane_row             its row of `depot_lanes`
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        lanes = plan.problem.network.lanes
        period, lane, containers = as_arrays(plan.moves.values())
        self.leaves: Floats = plan.table["period"]
        self.arrives: Floats = self._per_row(period + 1 + lanes.travel_periods[lane], np.nan)
        self.cost: Floats = self._per_row(containers * lanes.cost[lane], np.nan)
        self.distance_km: Floats = self._per_row(lanes.distance_km[lane], np.nan)
        self.sender: Ints = self._per_row(lanes.origin[lane], NO_ROW)
        self.receiver: Ints = self._per_row(lanes.destination[lane], NO_ROW)
        self.lane_row: Ints = self._per_row(plan.problem.lane_row[lane], NO_ROW)

    def boxes(self) -> Series:
        return Series("Boxes", self._plan.table["containers"], Style.COUNT)

    def container_type(self) -> list[Series]:
        """No column if the only type is the unnamed one."""
        return [Series("Type", self._plan.table["container_type"])] if any(self._plan.problem.types) else []

    def ends(self) -> list[Series]:
        return [Series("From", self._plan.table["from_depot"]), Series("To", self._plan.table["to_depot"])]

    def listing(self, title: str, series: list[Series], other_end: Ints) -> Listing:
        """Each line stands for its move, its lane, and the pool at the end where its reader is not."""
        return (
            Listing(title, series)
            .standing_for(self._plan.table.name, np.arange(len(self._plan.table)))
            .standing_for("depot_lanes", self.lane_row)
            .standing_for("depots", other_end)
        )

    def _per_row(self, per_move: Array, unreadable: float) -> Array:
        values = np.full(len(self._plan.table), unreadable)
        values[list(self._plan.moves)] = per_move
        return values


def moves(plan: Plan) -> Listing:
    """A line for every row of the plan, for the window and for paper."""
    lines = MoveLines(plan)
    series = [
        lines.boxes(),
        *lines.container_type(),
        *lines.ends(),
        when(plan.problem, "Arrives", lines.arrives),
        Series("Cost", lines.cost, Style.MONEY),
    ]
    return lines.listing("Moves", series, lines.receiver)


def leaving_today(plan: Plan) -> Ints:
    """The rows of the plan."""
    return plan.table.where(period=plan.problem.today + 1)


def dispatch_list(plan: Plan) -> Listing:
    """The workbook's sheet of the moves that leave today, without the columns that would be empty."""
    lines = MoveLines(plan)
    series = [
        Series("Period", lines.leaves, Style.COUNT),
        *lines.ends(),
        *lines.container_type(),
        lines.boxes(),
        Series("Arrives", lines.arrives, Style.COUNT),
        Series("Cost", lines.cost, Style.MONEY),
    ]
    if np.isfinite(lines.distance_km).any():
        series.append(Series("km", lines.distance_km, Style.COUNT))
    if plan.locked.any():
        series.append(Series("Locked", texts("yes" if is_locked else "" for is_locked in plan.locked)))
    series += [*dates(plan.problem, "Leaves on", lines.leaves), *dates(plan.problem, "Arrives on", lines.arrives)]
    return lines.listing("Dispatch list", series, lines.receiver).take(leaving_today(plan))


def arrivals(plan: Plan) -> Listing:
    """What each depot can count on from today: the moves that have left or leave today, by their arrival.

    Later moves are left out, since the next solve may change them.
    """
    lines = MoveLines(plan)
    origin, destination = lines.ends()
    series = [
        destination,
        when(plan.problem, "Arrives", lines.arrives),
        lines.boxes(),
        *lines.container_type(),
        origin,
        when(plan.problem, "Leaves", lines.leaves),
    ]
    today = plan.problem.today + 1
    due = np.flatnonzero((lines.leaves <= today) & (lines.arrives >= today) & (plan.table["containers"] > 0))
    in_order = sorted(due, key=lambda row: (destination.values[row], lines.arrives[row], origin.values[row]))
    return lines.listing("Arrivals", series, lines.sender).take(np.array(in_order, dtype=np.int64))


def with_derived_columns(plan: Plan) -> Tables:
    lines = MoveLines(plan)
    return {plan.table.name: plan.table.with_derived(arrives=lines.arrives, cost=lines.cost)}
