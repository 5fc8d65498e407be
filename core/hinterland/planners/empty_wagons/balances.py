"""Where the wagons of the week end up: with customers, back where they began, or elsewhere."""

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.precheck import unavoidable_shortage
from hinterland.planners.empty_wagons.problem import Cell
from hinterland.planners.empty_wagons.shortages import why_short
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.report import Listing, Series, Style

NOT_THERE = "Sent but not there"
"""The heading of the wagons that moves take from a yard which does not have them."""


def balance(plan: Plan) -> Listing:
    """Each wagon type that is used at all, over the whole week. Its closing stock follows in two ways.

    Opening stock + Supply - Delivered, plus any that are NOT_THERE; and Opening stock - Not restocked + Left elsewhere.
    """
    problem = plan.problem
    columns = {
        "Opening stock": problem.opening.sum(axis=0),
        "Supply": problem.supply.sum(axis=(0, 1)),
        "Demand": problem.demand.sum(axis=(0, 1)),
        "Short": plan.short.sum(axis=(0, 1)),
        "Unavoidable": unavoidable_shortage(problem),
        "Closing stock": plan.closing_stock.sum(axis=0),
        "Not restocked": plan.missing.sum(axis=0),
        "Delivered": (problem.demand - plan.short).sum(axis=(0, 1)),
        "Left elsewhere": _left_elsewhere(plan).sum(axis=0),
    }
    not_there = np.maximum(0, plan.leaving - plan.ready).sum(axis=(0, 1))
    if not_there.any():
        columns[NOT_THERE] = not_there
    series = [Series("Wagon type", problem.types.names), *(Series(*each, Style.COUNT) for each in columns.items())]
    listing = Listing("Balance", series).standing_for("wagon_types", "Wagon type")
    return listing.take(np.any(list(columns.values()), axis=0))


def restocking(plan: Plan) -> Listing:
    """Each yard and type that ends the week with another stock than it began with. Those that lack wagons are first."""
    problem = plan.problem
    cells = yards, types = np.nonzero(plan.closing_stock != problem.opening)
    series = [
        Series("Yard", problem.yards.names[yards]),
        Series("Wagon type", problem.types.names[types]),
        Series("Opening stock", problem.opening[cells], Style.COUNT),
        Series("Closing stock", plan.closing_stock[cells], Style.COUNT),
        Series("Not restocked", plan.missing[cells], Style.COUNT),
        Series("Left elsewhere", _left_elsewhere(plan)[cells], Style.COUNT),
    ]
    listing = Listing("Restocking", series).standing_for("yards", "Yard")
    return listing.take(np.argsort(-plan.missing[cells], kind="stable"))


def deliveries(plan: Plan) -> Listing:
    """A line for every row of demand, with what its customer gets."""
    demand = plan.problem.tables["wagon_demand"]
    short = _short_by_row(plan)
    series = [
        Series("Day", demand["day"], Style.COUNT),
        Series("Yard", demand["yard"]),
        Series("Wagon type", demand["wagon_type"]),
        Series("Wanted", demand["wagons"], Style.COUNT),
        Series("Delivered", demand["wagons"] - short, Style.COUNT),
        Series("Short", short, Style.COUNT),
    ]
    return Listing("Deliveries", series).standing_for(demand.name, np.arange(len(demand)))


def shortages(plan: Plan, *, reasons: bool = True) -> Listing:
    """Each day, yard and type whose demand is not met in full. A line stands for its last row that goes short."""
    problem = plan.problem
    cells = days, yards, types = np.nonzero(plan.short)
    series = [
        Series("Day", days + 1, Style.COUNT),
        Series("Yard", problem.yards.names[yards]),
        Series("Wagon type", problem.types.names[types]),
        Series("Wanted", problem.demand[cells], Style.COUNT),
        Series("Short", plan.short[cells], Style.COUNT),
    ]
    short_cells = [Cell(*cell) for cell in np.argwhere(plan.short).tolist()]
    if reasons:
        series.append(Series("Why", texts(why_short(plan, cell) for cell in short_cells)))
    demanded = _demanded_cells(plan)
    last_row = {demanded[row]: row for row in np.flatnonzero(_short_by_row(plan)).tolist()}
    rows = np.array([last_row[cell] for cell in short_cells], dtype=np.int64)
    return Listing("Shortages", series).standing_for("wagon_demand", rows)


def _left_elsewhere(plan: Plan) -> Ints:
    """[yard, type]: the closing stock beyond the opening stock."""
    beyond: Ints = np.maximum(0, plan.closing_stock - plan.problem.opening)
    return beyond


def _demanded_cells(plan: Plan) -> list[Cell]:
    """That of each row of demand."""
    problem = plan.problem
    return [Cell(*cell) for cell in np.column_stack(problem.cells_of(problem.tables["wagon_demand"])).tolist()]


def _short_by_row(plan: Plan) -> Ints:
    """Per row of demand. Rows for the same day, yard and type are served from the top."""
    wanted = plan.problem.tables["wagon_demand"]["wagons"].astype(np.int64)
    left = plan.problem.demand - plan.short
    short = np.zeros_like(wanted)
    for row, cell in enumerate(_demanded_cells(plan)):
        delivered = min(wanted[row], left[cell])
        left[cell] -= delivered
        short[row] = wanted[row] - delivered
    return short
