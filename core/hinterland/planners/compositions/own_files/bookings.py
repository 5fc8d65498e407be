"""A list of bookings as shipments."""

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Draft, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout, Sign
from hinterland.exchange.guessing.trade_codes import UNIT_TYPES, unit_type
from hinterland.planners.compositions.own_files.network import with_connections
from hinterland.planners.compositions.tables import LOADING_SCHEMES, SERVICES, SHIPMENTS
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Kind
from hinterland.tables.table import Table

_USUAL_REVENUE = 500.0
_USUAL_TARE_KG = 3800
_UNIT_KG = (1000, 100_000)
_BOOKING_KG = (1000, 900_000)
_HEAVIEST_UNIT_KG = 45_000
_MOST_UNITS_IN_A_ROW = 1000
_PRICE = "price money before_tax invoice travel container customer train"
_FEET = Sign("lengths in feet", lambda text: text.rstrip("'’ ft") in ("20", "26", "30", "40", "45"), is_telling=False)


def _reshape(rows: Table, draft: Draft) -> Table:
    rows = shapes.named(_one_per_unit(rows, draft), draft)
    rows = with_connections(rows, draft, are_bookings=True)
    rows = _with_gross_weights(_with_types(rows, draft), draft)
    if has(rows, "revenue_per_teu") and not has(rows, "revenue"):
        usual_teu = [UNIT_TYPES[kind].teu if kind in UNIT_TYPES else np.nan for kind in rows["shipment_type"]]
        teu = rows["units"] if has(rows, "units") else np.round(usual_teu)
        rows = with_column(rows, "revenue", Cells(rows["revenue_per_teu"] * teu, rows.cells["revenue_per_teu"].unread))
    if not has(rows, "revenue"):
        rows = draft.fill(rows, "revenue", _USUAL_REVENUE, "the file has no prices, so all bookings count alike")
    services = draft.table(SERVICES)
    departures, arrivals = (services[column][~np.isnat(services[column])] for column in ("departure", "arrival"))
    if len(departures) and len(arrivals):
        first = np.fmin(rows["due"], departures.min())
        last = np.fmax(rows["release"], arrivals.max())
        rows = draft.fill(rows, "release", first, "the file gives none, so it is ready for the first train")
        rows = draft.fill(rows, "due", last, "the file gives none, so it may take the last train")
    return rows


def _one_per_unit(rows: Table, draft: Draft) -> Table:
    """A row whose `count` is above 1 becomes so many, which share its totals."""
    counts = np.nan_to_num(rows["count"], nan=1).clip(1, _MOST_UNITS_IN_A_ROW).astype(np.int64)
    is_too_heavy = ((counts > 1) & (rows["weight_kg"] > _HEAVIEST_UNIT_KG)).any()
    totals = {"weight_kg": "weight_kg" if is_too_heavy else "total_kg", "revenue": "total_revenue", "units": "units"}
    shared = {
        column: total
        for column, total in totals.items()
        if has(rows, total) and (total == column or not has(rows, column))
    }
    for column, total in shared.items():
        rows = with_column(rows, column, Cells(rows.cells[total].values / counts, rows.cells[total].unread))
    if not (counts > 1).any():
        return rows
    weight, price = ("for them all" if column in shared else "for each" for column in ("weight_kg", "revenue"))
    reading = f"Its weight is read {weight}, and its price {price}."
    draft.notes.append(f"{rows.source}: a row for several units became one for each. {reading}")
    return shapes.repeated(rows, np.repeat(np.arange(len(rows)), counts))


def _with_types(rows: Table, draft: Draft) -> Table:
    """A code stays as it is if a loading scheme names it."""
    listed = set(draft.table(LOADING_SCHEMES)["shipment_types"].tolist())
    known = {item for types in listed for item in items_of(types)}
    if has(rows, "size_ft"):
        pairs = list(zip(rows["size_ft"].tolist(), rows["shipment_type"].tolist(), strict=True))
        codes = {
            (size, kind): kind if kind in known or unit_type(kind) else f"{size} {kind}".strip()
            for size, kind in set(pairs)
        }
        rows = with_column(rows, "shipment_type", [codes[pair] for pair in pairs])
    return draft.values.codes(rows, "shipment_type", unit_type, known, sorted(known or UNIT_TYPES))


def _with_gross_weights(rows: Table, draft: Draft) -> Table:
    if has(rows, "weight_kg") or not has(rows, "net_kg"):
        return rows
    net = rows.cells["net_kg"]
    tare = rows.cells["tare_kg"]
    load_kg = np.where(net.missing() & ~net.is_unread() & ~tare.missing(), 0, net.values)  # An empty unit.
    unread = np.where(net.is_unread(), net.unread_texts(), tare.unread_texts())
    rows = with_column(rows, "weight_kg", Cells(load_kg + tare.values, unread if unread.any() else None))
    usual_kg = [UNIT_TYPES[kind].tare_kg if kind in UNIT_TYPES else _USUAL_TARE_KG for kind in rows["shipment_type"]]
    return draft.fill(rows, "weight_kg", load_kg + usual_kg, "the net weight plus a usual tare for its type")


LAYOUT = Layout(
    SHIPMENTS,
    called="booking | shipment | ~order | ~container | ~cargo",
    about="booking shipment",
    fields={
        "shipment": common.ROW_NAME,
        "connection": Field("route | from to | ~line"),
        "shipment_type": common.CONTAINER_TYPE,
        "weight_kg": Field("gross | ~weight", "gross container actual", typical=_UNIT_KG),
        "revenue": Field("price | ~money | ?cost", _PRICE, typical=(40, 5000)),
        "release": common.RELEASE,
        "due": common.DUE,
        "units": Field("teu", "count size"),
        **common.ENDS,
        **extra(
            Field("total weight | total gross", "gross", typical=_BOOKING_KG),
            "total_kg",
            "Total weight",
            "Of all units in the row.",
            Kind.NUMBER,
            "kg",
        ),
        **extra(
            Field("total price | total money", _PRICE, typical=(40, 100_000)),
            "total_revenue",
            "Total revenue",
            "For all units in the row.",
            Kind.NUMBER,
        ),
        **extra(
            Field("price teu | money teu", _PRICE, typical=(20, 5000)),
            "revenue_per_teu",
            "Revenue per TEU",
            "In place of that per unit.",
            Kind.NUMBER,
        ),
        **common.CONTAINER_NUMBER,
        **extra(
            Field("size | ~length", "container", _FEET), "size_ft", "Size in feet", "Beside a type such as DV or HC."
        ),
        **extra(
            Field("net | cargo weight | payload", "net cargo", typical=_UNIT_KG),
            "net_kg",
            "Net weight",
            "Of the cargo.",
            Kind.NUMBER,
            "kg",
        ),
        **extra(
            Field("tare | empty weight", "container", typical=(1000, 10_000)),
            "tare_kg",
            "Tare",
            "Of the empty unit.",
            Kind.NUMBER,
            "kg",
        ),
        **extra(Field("count", "container"), "count", "Number of units", "If a row stands for several.", Kind.WHOLE),
    },
    needs=("connection | origin destination", "shipment_type | size_ft", "weight_kg | total_kg | net_kg"),
    reshape=_reshape,
)
