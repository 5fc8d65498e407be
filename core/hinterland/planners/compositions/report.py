"""The report of a plan, for a manager and for the yard."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.check import TERM_SIGNS
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import WHOLE, as_times
from hinterland.planners.compositions.refusals import in_words, refusals
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.planners.compositions.train import running_numbers
from hinterland.planners.compositions.train_sheets import terminal_list, trains
from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best
from hinterland.tables.arrays import Array, Floats, Ints, Texts, texts, totals
from hinterland.tables.cells import Cells
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary
from hinterland.tables.schema import Kind
from hinterland.tables.table import Table, Tables

TERM_LABELS = {
    "revenue": "Revenue",
    "long_train_bonus": "Long-train bonus",
    "wagon_cost": "Wagon cost",
    "shunting_cost": "Shunting cost",
    "acceptance_penalty": "Acceptance penalty",
}
ADVICE = {"per_wagon": "One more wagon", "per_10_m": "Ten more metres", "per_10_t": "Ten more tonnes"}
_LEAST_GAIN_SHOWN = 0.5
"""A smaller one would be rounded to 0."""
_TODAY_UNKNOWN = (
    "Today's trainsets were not given, so there are no orders. Any shunting cost is that of adding every wagon."
)
_PORTION_NAMES = texts(PORTIONS)


def reports(plan: Plan, result: Result) -> list[Report]:
    listings = (
        trains,
        compositions,
        shunting_orders,
        fleet_use,
        connections,
        load_list,
        terminal_list,
        refused_shipments,
    )
    return [summary(plan, result), advice(result), *(listing(plan) for listing in listings)]


def summary(plan: Plan, result: Result) -> Summary:
    problem = plan.problem
    shipments = plan.problem.shipments
    terms = [
        Figure(TERM_LABELS[name], sign * result.terms[name] + 0.0, Style.MONEY) for name, sign in TERM_SIGNS.items()
    ]
    measures = {
        "number": np.ones(len(shipments)),
        "units": shipments.units,
        "weight": shipments.weight_kg,
        "revenue": shipments.revenue,
    }
    acceptance = [
        Figure("Shipments carried", float(plan.carried.sum()), Style.COUNT, f"of {len(shipments):,} on offer"),
        *(
            Figure(f"Accepted by {name}", _share(amounts[plan.carried].sum(), amounts.sum()), Style.SHARE)
            for name, amounts in measures.items()
        ),
        _penalised_connections(plan),
    ]
    about = [
        Figure("Wagons used", float(plan.fleet_used.sum()), Style.COUNT, f"of {problem.wagon_types.available.sum():,}"),
        Figure("Horizon (days)", float(problem.horizon_days), Style.COUNT, f"{len(problem.services):,} services"),
        *about_plan(result),
    ]
    sections = {
        "Profit": [*terms, Figure("Profit", result.objective, Style.MONEY, strong=True)],
        "Against today": _against_today(result),
        "Against the best possible": against_best(result),
        "Acceptance": acceptance,
        "This plan": about,
    }
    return Summary("Summary", "Train compositions and loading", sections)


def _penalised_connections(plan: Plan) -> Figure:
    """Out of those for which a penalty is possible, as in the thesis's Table 6."""
    own = plan.problem.connections
    has_target = (own.target_share > 0) & (own.shortfall_penalty > 0) & (plan.problem.offered_units > 0)
    note = f"of {has_target.sum():,} that can be penalised"
    return Figure("Penalised connections", float((plan.penalty > 0).sum()), Style.COUNT, note)


class Gain(NamedTuple):
    money: float
    share: float | None
    """None if today's trains earn nothing."""


def gain_over_today(result: Result) -> Gain | None:
    """The plan's gain, if today's trains have a value."""
    today = result.details.get("today", {}).get("objective")
    if today is None or result.objective is None:
        return None
    return Gain(result.objective - today, _share(result.objective - today, abs(today)))


def _against_today(result: Result) -> list[Figure]:
    today = result.details.get("today", {})
    gain = gain_over_today(result)
    if gain is None:
        return [Figure("Gain over today", None, note=today.get("reason") or "Solve to have today's trains valued.")]
    return [
        Figure(
            "Profit of today's trains",
            today["objective"],
            Style.MONEY,
            "with the same shipments, after a short loading run",
        ),
        Figure("Gain over today", gain.money, Style.MONEY, strong=True),
        Figure("Gain over today (share)", gain.share, Style.SHARE),
    ]


def estimates(result: Result, key: str, names: Texts) -> Floats:
    """One kind of advice for these things; NaN where the solve gave none."""
    given = result.details.get("advice", {}).get(key, {})
    return np.array([given.get(name, np.nan) for name in names], dtype=np.float64)


def advice(result: Result) -> Listing:
    """What would pay, best first. They are estimates at the margin: wagons come whole, and in whole groups."""
    changes = []
    names = []
    gains = []
    given = result.details.get("advice", {})
    for key in sorted(given, key=ADVICE.__getitem__):
        for name in sorted(given[key], key=given[key].get, reverse=True):
            if given[key][name] >= _LEAST_GAIN_SHOWN:
                changes.append(ADVICE[key])
                names.append(name)
                gains.append(given[key][name])
    series = [
        Series("Change", texts(changes)),
        Series("Wagon type or family", texts(names)),
        Series("Estimated gain", np.array(gains, dtype=np.float64), Style.COUNT),
    ]
    return Listing("Advice", series, if_empty=_why_no_advice(result))


def _why_no_advice(result: Result) -> str:
    if "advice" in result.details:
        return "More wagons, length or weight would earn nothing."
    if result.is_outdated:
        return "The input has changed since this plan was made. Solve again for advice."
    if result.method == "auto":
        return "The solve ended before it could give advice. Solve for longer."
    return "Only a solve with the method auto gives advice."


def compositions(plan: Plan) -> Listing:
    problem = plan.problem
    types = plan.problem.wagon_types
    places = np.nonzero(plan.wagons)
    family, portion, wagon_type = places
    wagons = plan.wagons[places]
    trainsets = problem.families.trainsets[family, portion]
    series = [
        *_places(plan, *places),
        Series("Wagons per trainset", wagons, Style.COUNT),
        Series("Today", problem.initial[places], Style.COUNT),
        Series("Trainsets", trainsets, Style.COUNT),
        Series("Wagons in all", wagons * trainsets, Style.COUNT),
        Series("Length (m)", wagons * types.length_m[wagon_type], Style.DECIMAL),
        Series("Tare (kg)", wagons * types.tare_kg[wagon_type], Style.COUNT),
        Series("Train length (m)", plan.length_m[family, WHOLE], Style.DECIMAL),
        Series("Max length (m)", problem.families.max_length_m[family, WHOLE], Style.DECIMAL),
    ]
    return _about_places(Listing("Compositions", series), family)


def shunting_orders(plan: Plan) -> Listing:
    problem = plan.problem
    knows_today = len(problem.tables["initial_compositions"]) > 0
    places = np.nonzero((plan.wagons != problem.initial) & knows_today)
    family, portion, _ = places
    change = (plan.wagons - problem.initial)[places]
    trainsets = problem.families.trainsets[family, portion]
    moved = np.abs(change) * trainsets
    series = [
        *_places(plan, *places),
        Series("Order", texts("Add" if added else "Remove" for added in change > 0)),
        Series("Wagons per trainset", np.abs(change), Style.COUNT),
        Series("Trainsets", trainsets, Style.COUNT),
        Series("Wagons in all", moved, Style.COUNT),
        Series("Cost", moved * np.where(change > 0, problem.shunt_add_cost, problem.shunt_remove_cost), Style.MONEY),
    ]
    if_empty = "Today's trainsets stay as they are." if knows_today else _TODAY_UNKNOWN
    return _about_places(Listing("Shunting orders", series, if_empty=if_empty), family)


def fleet_use(plan: Plan) -> Listing:
    problem = plan.problem
    types = plan.problem.wagon_types
    series = [
        Series("Wagon type", types.names),
        Series("Available", types.available, Style.COUNT),
        Series("Used", plan.fleet_used, Style.COUNT),
        Series("Idle", types.available - plan.fleet_used, Style.COUNT),
        Series("Share used", _shares(plan.fleet_used, types.available), Style.SHARE),
        Series("Used today", np.einsum("fpk,fp->k", problem.initial, problem.families.trainsets), Style.COUNT),
        Series("Wagon cost", plan.fleet_used * types.cost_per_day * problem.horizon_days, Style.MONEY),
    ]
    return Listing("Fleet", series).standing_for("wagon_types", "Wagon type")


def connections(plan: Plan) -> Listing:
    problem = plan.problem
    own = plan.problem.connections
    shipments = plan.problem.shipments
    units = plan.carried_by_connection(shipments.units)
    series = [
        Series("Connection", own.names),
        Series("Family", problem.families.names[own.family]),
        Series("Origin", own.origin),
        Series("Destination", own.destination),
        Series("Services", np.bincount(problem.services.connection, minlength=len(own)), Style.COUNT),
        Series("Shipments offered", np.bincount(shipments.connection, minlength=len(own)), Style.COUNT),
        Series("Shipments carried", plan.carried_by_connection(np.ones(len(shipments))), Style.COUNT),
        Series("Units carried", units, Style.DECIMAL),
        Series("Accepted by units", _shares(units, problem.offered_units), Style.SHARE),
        Series("Target", np.where(own.target_share > 0, own.target_share, np.nan), Style.SHARE),
        Series("Penalty", plan.penalty, Style.MONEY),
        Series("Revenue", plan.carried_by_connection(shipments.revenue), Style.MONEY),
        Series(
            "Revenue refused",
            totals(shipments.connection, np.where(plan.carried, 0.0, shipments.revenue), len(own)),
            Style.MONEY,
        ),
    ]
    return Listing("Connections", series).standing_for("connections", "Connection")


def load_list(plan: Plan) -> Listing:
    problem = plan.problem
    services = plan.problem.services
    loads = plan.loads
    keys = (
        loads.position,
        loads.wagon,
        loads.wagon_type,
        loads.portion,
        loads.service,
        services.departure[loads.service],
    )
    order = np.lexsort(keys)
    loads = loads.take(order)
    connection = services.connection[loads.service]
    series = [
        Series("Service", services.names[loads.service]),
        Series("Departure", as_times(services.departure[loads.service]), Style.TIME),
        Series("Origin", problem.connections.origin[connection]),
        Series("Destination", problem.connections.destination[connection]),
        Series("Portion", _PORTION_NAMES[loads.portion]),
        Series("Wagon type", problem.wagon_types.names[loads.wagon_type]),
        Series("Wagon", loads.wagon + 1, Style.COUNT),
        Series("Position", loads.position + 1, Style.COUNT),
        *_shipments(plan, loads.shipment),
        Series("Running number", running_numbers(plan)[order], Style.COUNT),
    ]
    return Listing("Load list", series).standing_for("shipments", loads.shipment)


def refused_shipments(plan: Plan) -> Listing:
    problem = plan.problem
    shipments = plan.problem.shipments
    found = refusals(plan)
    refused = found.shipments
    series = [
        *_shipments(plan, refused),
        Series("Reason", in_words(problem, found)),
        Series("Connection", problem.connections.names[shipments.connection[refused]]),
        Series("Release", as_times(shipments.release[refused]), Style.TIME),
        Series("Due", as_times(shipments.due[refused]), Style.TIME),
    ]
    return Listing("Refused", series).standing_for("shipments", refused)


def with_derived_columns(plan: Plan) -> Tables:
    """The plan's tables as they are exported. A row with an unknown name has empty derived cells."""
    problem = plan.problem
    services = plan.problem.services
    family, portion, _ = problem.places(plan.composition_table)
    trainsets = np.vstack([problem.families.trainsets, [np.nan, np.nan]])[family, portion]
    service = services.find(plan.load_table["service"])
    derived = {
        "trainsets": Cells(trainsets),
        "wagons_in_all": Cells(trainsets * plan.composition_table["wagons"]),
        "connection": Cells(np.append(problem.connections.names[services.connection], "")[service]),
        "departure": Cells.joined([Cells(as_times(services.departure)), Cells.empty(Kind.TIME, 1)]).take(service),
    }
    return {
        name: Table(
            table.spec, {**table.with_defaults().cells, **{c: derived[c] for c in table.spec.derived}}, table.ids
        )
        for name, table in plan.tables.items()
    }


def _places(plan: Plan, family: Ints, portion: Ints, wagon_type: Ints) -> list[Series]:
    return [
        Series("Family", plan.problem.families.names[family]),
        Series("Portion", _PORTION_NAMES[portion]),
        Series("Wagon type", plan.problem.wagon_types.names[wagon_type]),
    ]


def _about_places(listing: Listing, family: Ints) -> Listing:
    return listing.standing_for("families", family).standing_for("wagon_types", "Wagon type")


def _shipments(plan: Plan, which: Ints) -> list[Series]:
    shipments = plan.problem.shipments
    return [
        Series("Shipment", shipments.names[which]),
        Series("Type", shipments.table["shipment_type"][which]),
        Series("Weight (kg)", shipments.weight_kg[which], Style.COUNT),
        Series("Revenue", shipments.revenue[which], Style.MONEY),
    ]


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None


def _shares(parts: Array, wholes: Array) -> Floats:
    return np.asarray(np.divide(parts, wholes, out=np.full(len(parts), np.nan), where=wholes > 0))
