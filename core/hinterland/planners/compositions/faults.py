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
    connection_rows = {name: row for row, name in enumerate(connections["connection"])}
    runs_on = dict(zip(services["service"], services["connection"], strict=True))
    coupled_in_row: dict[str, int] = {}
    for row in rows_of(services["coupled_to"] != ""):
        partner = services["coupled_to"][row]
        own = connection_rows.get(services["connection"][row])
        other = connection_rows.get(runs_on.get(partner))
        if own is None or other is None:
            continue  # An unknown name has been reported already.
        family = connections["family"][own]
        other_family = connections["family"][other]
        other_leg = connections["leg"][other]
        if connections["leg"][own] != "long":
            problem = "is given on a short leg; expected it only on a long leg"
        elif other_family != family or other_leg != "short":
            problem = f"is a {other_leg} leg of {other_family}; expected a short-leg service of {family}"
        elif partner in coupled_in_row:
            first_row = services.row_number(coupled_in_row[partner])
            problem = f"is already coupled in row {first_row}; expected one long leg each"
        else:
            coupled_in_row[partner] = row
            continue
        yield services.fault(row, "coupled_to", f"{quote(partner)} {problem}")
