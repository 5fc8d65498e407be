"""What differs between two plans. A roundtrip is known by its vessel and day, whatever it is named."""

from collections import Counter

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Roundtrip
from hinterland.tables.report import Listing, Style, headed

_Departure = tuple[int, str]
"""A day of the cycle and the name of a vessel."""
_BY_TRUCK = "Truck"


def differences(one: Plan, other: Plan) -> list[Listing]:
    lists = [_roundtrips(one, other), _orders(one, other)]
    if one.problem.is_line or other.problem.is_line:
        lists.append(_empties(one, other))
    return lists


def _roundtrips(one: Plan, other: Plan) -> Listing:
    """Those that only one plan has, or that make other calls. Other cargo alone shows under the orders."""
    in_a, in_b = _by_departure(one), _by_departure(other)
    rows = []
    for day, vessel in sorted(in_a | in_b):
        a, b = in_a.get((day, vessel)), in_b.get((day, vessel))
        if change := _change(a, b):
            rows.append((vessel, day, change, *(trip.teu if trip else None for trip in (a, b))))
    styles = {"Vessel": Style.TEXT, "Day": Style.COUNT, "Difference": Style.TEXT}
    return Listing.of("Roundtrips that differ", styles | headed(Style.COUNT, "TEU in A", "TEU in B"), rows)


def _by_departure(plan: Plan) -> dict[_Departure, Roundtrip]:
    return {(trip.day, trip.vessel_name): trip for trip in plan.roundtrips.values()}


def _change(a: Roundtrip | None, b: Roundtrip | None) -> str:
    if a is None or b is None:
        return "Only in A" if a else "Only in B"
    calls_a, calls_b = _call_names(a), _call_names(b)
    only = {
        "A": [call for call in calls_a if call not in calls_b],
        "B": [call for call in calls_b if call not in calls_a],
    }
    return ". ".join(f"Only {side} calls at {', '.join(calls)}" for side, calls in only.items() if calls)


def _call_names(trip: Roundtrip) -> list[str]:
    return [f"{trip.problem.ports.names[call.port]} ({call.direction})" for call in trip.calls]


def _orders(one: Plan, other: Plan) -> Listing:
    in_a, in_b = _carriers(one), _carriers(other)
    absent = "no such order"
    rows = [(name, in_a.get(name, absent), in_b.get(name, absent)) for name in in_a | in_b]
    differing = [(name, a, b) for name, a, b in rows if a != b]
    return Listing.of("Orders that differ", headed(Style.TEXT, "Order", "In A", "In B"), differing)


def _carriers(plan: Plan) -> dict[str, str]:
    """By the name of each order, the departures that carry it and what stays ashore."""
    carriers = {}
    for order, name in enumerate(plan.problem.orders.names.tolist()):
        parts = sorted((trip.day, trip.vessel_name, load.teu) for trip, load in plan.parts.get(order, ()))
        words = [f"{teu} TEU on {vessel}, {plan.problem.cycle.day_words(day)}" for day, vessel, teu in parts]
        if plan.ashore[order]:
            words.append(f"{plan.ashore[order]} TEU ashore")
        carriers[name] = "; ".join(words)
    return carriers


def _empties(one: Plan, other: Plan) -> Listing:
    in_a, in_b = _moves_of_empties(one), _moves_of_empties(other)
    rows = [(*move, in_a[move], in_b[move]) for move in sorted(in_a | in_b) if in_a[move] != in_b[move]]
    styles = {"Day": Style.COUNT} | headed(Style.TEXT, "By", "From", "To") | headed(Style.COUNT, "TEU in A", "TEU in B")
    return Listing.of("Empties that differ", styles, rows)


def _moves_of_empties(plan: Plan) -> Counter[tuple[int, str, str, str]]:
    """TEU by day, carrier, origin and destination."""
    ports = plan.problem.ports.names
    moved = [(trip.day, trip.vessel_name, load) for trip in plan.roundtrips.values() for load in trip.cargo]
    moved += [(day, _BY_TRUCK, load) for day, load in plan.trucked_empties]
    teu = Counter[tuple[int, str, str, str]]()
    for day, carrier, load in moved:
        if load.order == OWN_EMPTIES:
            teu[day, carrier, ports[load.origin], ports[load.destination]] += load.teu
    return teu
