"""Faults in the input that the declarations alone cannot express."""

from collections.abc import Iterator

from hinterland.errors import Fault, quote
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import among
from hinterland.tables.table import Tables
from hinterland.tables.validation import complaint, missing_column


def input_faults(tables: Tables) -> Iterator[Fault]:
    yield from _wagon_types(tables)
    yield from _couplings(tables)
    shipments = tables["shipments"]
    for row in rows_of(among(shipments["shipment_type"], (t for t in set(shipments["shipment_type"]) if "/" in t))):
        found = quote(shipments["shipment_type"][row])
        yield shipments.fault(row, "shipment_type", f"found {found}; expected one type, without /")


def _wagon_types(tables: Tables) -> Iterator[Fault]:
    types = tables["wagon_types"]
    used = types["scheme"] != ""
    if "scheme" in types.absent:
        yield missing_column(types, "scheme")
    for name in ("tare_kg", "available", "cost_per_day"):
        cells = types.cells[name]
        if name in types.absent:
            yield missing_column(types, name)
            continue
        for row in rows_of(used & cells.missing() & ~cells.is_unread()):
            yield types.fault(row, name, complaint(types.spec.column(name), cells, row))
    required = tables["wagon_requirements"]
    for row in rows_of(among(required["wagon_type"], types["wagon_type"][~used]) & ("scheme" not in types.absent)):
        found = quote(required["wagon_type"][row])
        yield required.fault(row, "wagon_type", f"{found} has no loading scheme; expected a type that has one")


def _couplings(tables: Tables) -> Iterator[Fault]:
    services = tables["services"]
    connections = tables["connections"]
    legs = dict(
        zip(connections["connection"], zip(connections["family"], connections["leg"], strict=True), strict=True)
    )
    of_service = {name: legs.get(c) for name, c in zip(services["service"], services["connection"], strict=True)}
    taken: dict[str, int] = {}
    for row in rows_of(services["coupled_to"] != ""):
        partner = services["coupled_to"][row]
        own = legs.get(services["connection"][row])
        other = of_service.get(partner)
        if own is None or other is None:
            continue  # An unknown name has been reported already.
        if own[1] != "long":
            problem = "is given on a short leg; expected it only on a long leg"
        elif other != (own[0], "short"):
            problem = f"is a {other[1]} leg of {other[0]}; expected a short-leg service of {own[0]}"
        elif taken.setdefault(partner, row) != row:
            problem = f"is already coupled in row {services.row_number(taken[partner])}; expected one long leg each"
        else:
            continue
        yield services.fault(row, "coupled_to", f"{quote(partner)} {problem}")
