"""The refused shipments that could ride one service."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.refusals import Reason, reasons_on
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import formats
from hinterland_desktop.editors.listing_view import ListingView

_BRIEFLY = {
    Reason.DEPARTED: "has left",
    Reason.CANCELLED: "cancelled",
    Reason.CLOSED: "closed",
    Reason.LOCKED_OFF: "locked",
    Reason.HELD: "on hold",
    Reason.NO_SUCH_TYPE: "no such wagon",
    Reason.WAGONS_TOO_LONG: "length limit",
    Reason.WAGONS_TOO_HEAVY: "weight limit",
    Reason.TOO_HEAVY_FOR_ANY: "too heavy alone",
    Reason.NO_WAGON: "no such wagon",
    Reason.NOT_WORTH_RENT: "rent too high",
    Reason.WAGON_IDLE: "needs a wagon",
    Reason.TOO_HEAVY_ALONE: "too heavy alone",
    Reason.FULL: "train full",
    Reason.TOO_HEAVY: "too heavy",
    Reason.ROOM_LEFT: "would fit",
}
_PADDING = 14
_WIDEST_COLUMN = 130


def flag_refused(view: ListingView, plan: Plan, shipments: Ints) -> None:
    """In a list of these refused shipments, mark the locked ones and those that must ride."""
    must_ride = np.flatnonzero(plan.problem.shipments.must_ride[shipments]).tolist()
    locked = np.flatnonzero(plan.is_locked_off[shipments]).tolist()
    view.flags.show_flags(locked, dict.fromkeys(must_ride, "It must ride, and is refused."))


class RefusedList(ListingView):
    """It is never narrower than its columns, whose widths suit every service of the plan."""

    def __init__(self) -> None:
        super().__init__("None.", title="Refused, and could ride this service")
        self.shipments: Ints = np.zeros(0, dtype=np.int64)
        """Per row."""

    def show_service(self, plan: Plan, service: int) -> None:
        """The best paying come first."""
        shipments = plan.problem.shipments
        options = plan.problem.windows
        candidates = options.shipment[options.service == service]
        waiting = candidates[~plan.carried[candidates]]
        self.shipments = waiting = waiting[np.argsort(-shipments.revenue[waiting], kind="stable")]
        reasons = reasons_on(plan, waiting, np.full(len(waiting), service))
        series = [
            Series("Shipment", shipments.names[waiting]),
            Series("Type", shipments.table["shipment_type"][waiting]),
            Series("t", shipments.weight_kg[waiting] / 1000, Style.DECIMAL),
            Series("Revenue", shipments.revenue[waiting], Style.MONEY),
            Series("Why", texts(_BRIEFLY[reason] for reason in reasons)),
        ]
        self.show_listing(Listing("Refused", series))
        flag_refused(self, plan, waiting)
        widest = [
            [max(shipments.names.tolist(), key=len, default=""), *shipments.names[waiting]],
            shipments.type_numbers,
            [formats.tonnes(shipments.weight_kg.max(initial=0), 1)],
            [formats.number(shipments.revenue.max(initial=0))],
            _BRIEFLY.values(),
        ]
        self._fit([[column.heading, *words] for column, words in zip(series, widest, strict=True)])

    def _fit(self, texts_by_column: Sequence[Sequence[str]]) -> None:
        metrics = self.view.fontMetrics()
        for column, words in enumerate(texts_by_column):
            self.view.setColumnWidth(column, min(_WIDEST_COLUMN, max(map(metrics.horizontalAdvance, words)) + _PADDING))
        flags_px = 0 if self.flags.isHidden() else self.flags.minimumWidth()
        frame = flags_px + 2 * self.view.frameWidth() + self.view.verticalScrollBar().sizeHint().width()
        self.view.setMinimumWidth(self.view.horizontalHeader().length() + frame)

    def shipment_at(self, point: QPointF) -> int | None:
        """For a point in the view."""
        line = self.view.rowAt(round(point.y()))
        return int(self.shipments[self.model.order[line]]) if line >= 0 else None

    def select_shipments(self, shipments: Sequence[int]) -> None:
        rows = {shipment: row for row, shipment in enumerate(self.shipments.tolist())}
        self.select_rows([rows[shipment] for shipment in shipments if shipment in rows])
