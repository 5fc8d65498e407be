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
_UNIT_KG = (1000, 60_000)
_FEET = Sign("lengths in feet", lambda text: text.rstrip("'’ ft") in ("20", "26", "30", "40", "45"), is_telling=False)


def _reshape(rows: Table, draft: Draft) -> Table:
    rows = shapes.named(shapes.one_per_unit(rows, draft), draft)
    rows = with_connections(rows, draft, are_bookings=True)
    rows = _with_gross_weights(_with_types(rows, draft), draft)
    if not has(rows, "revenue"):
        rows = draft.fill(rows, "revenue", _USUAL_REVENUE, "the file has no prices, so all bookings count alike")
    services = draft.table(SERVICES)
    departures, arrivals = (services[column][~np.isnat(services[column])] for column in ("departure", "arrival"))
    if len(departures) and len(arrivals):
        first, last = np.fmin(rows["due"], departures.min()), np.fmax(rows["release"], arrivals.max())
        rows = draft.fill(rows, "release", first, "the file gives none, so it is ready for the first train")
        rows = draft.fill(rows, "due", last, "the file gives none, so it may take the last train")
    return rows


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
    net, tare = rows.cells["net_kg"], rows.cells["tare_kg"]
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
        "weight_kg": Field("gross | total weight | ~weight", "gross container actual", typical=_UNIT_KG),
        "revenue": Field("price | ~money | ?cost", "price money before_tax invoice travel container customer train"),
        "release": common.RELEASE,
        "due": common.DUE,
        "units": Field("teu", "count size"),
        **common.ENDS,
        **common.CONTAINER_NUMBER,
        **extra(
            Field("size | ~length", "container", _FEET), "size_ft", "Size in feet", "Beside a type such as DV or HC."
        ),
        **extra(
            Field("net | cargo weight", "net cargo", typical=_UNIT_KG),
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
    needs=("connection | origin destination", "shipment_type | size_ft", "weight_kg | net_kg"),
    reshape=_reshape,
)
