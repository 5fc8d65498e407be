"""The shipments' time windows against the departures of their connection."""

from collections import Counter

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from hinterland.planners.compositions.edits.windows import as_run, now_in, trains_caught
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.editors.window_editor import WindowEditor
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class WindowsPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = WindowEditor(session, "shipments", "release", "due")
        self.editor.chart.empty_text = "No windows to show. Type or paste shipments in the table below."
        self.editor.chart.addActions(list(self.editor.moves.values()))
        self.editor.chart.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        binding = Binding(session, "shipments")
        binding.scope = Scope("connection", ())  # Until there is one to show: all shipments would be slow to list.
        self.table = TableEditor(binding, searchable=False)
        self.connection = widgets.combo(letters=26)
        self.only_missed = QCheckBox("Only those that catch no train")
        self._legend = Legend()
        self._drawn_filter: tuple[str, bool] | None = None
        filters = widgets.row(self.connection, self.only_missed, None, self._legend)
        halves = widgets.split("time windows", Qt.Orientation.Vertical, (self.editor, 3), (self.table, 2))
        self.setLayout(widgets.column(filters, halves, margin=6))
        self.connection.activated.connect(
            lambda: session.select("connections", self.connection.currentData(), shipments="")
        )
        self.only_missed.toggled.connect(self._draw)

    def refresh(self) -> None:
        document = self.session.document
        colours = theme.colours
        self._shipments = document.table("shipments")
        self._services = as_run(document.table("services"))
        self._caught = trains_caught(self._shipments, self._services)
        missed = Counter(self._shipments["connection"][self._caught == 0].tolist())
        names = document.table("connections")["connection"].tolist()
        widgets.refill(
            self.connection,
            [(f"{name}  ({missed[name]} without a train)" if missed[name] else name, name) for name in names],
        )
        self._colours = colours.error, colours.scale.faint, colours.scale.strong
        self._legend.show_entries(
            [*zip(self._colours, ("no train", "one", "several"), strict=True), (None, "│ departs  ┊ arrives")]
        )
        self._draw()

    def follow_selection(self) -> None:
        selection = self.session.selection
        index = self.connection.findData(selection["connections"])
        self.connection.setCurrentIndex(max(0, index))
        if self._drawn_filter != self._filter():
            self._draw()
        for row in self._shipments.where(shipment=selection["shipments"])[:1] if selection["shipments"] else ():
            self.editor.follow(int(self._shipments.ids[row]))

    def _filter(self) -> tuple[str, bool]:
        return self.connection.currentData(), self.only_missed.isChecked()

    def _draw(self) -> None:
        """The bars stand in the order of the table, so none changes its row when its window is edited."""
        shipments = self._shipments
        caught = self._caught
        connection = self.connection.currentData()
        self.table.limit_to(Scope("connection", (connection,)) if connection else None)
        rows = shipments.where(connection=connection)
        rows = rows[~np.isnat(shipments["release"][rows]) & ~np.isnat(shipments["due"][rows])]
        if self.only_missed.isChecked():
            rows = rows[caught[rows] == 0]
        self._drawn_filter = self._filter()
        runs = self._services.take(self._services.where(connection=connection))

        def tip(item: int) -> str:
            row = int(np.searchsorted(shipments.ids, item))
            release, due = (formats.shown(shipments.cells[name].at(row)) for name in ("release", "due"))
            return f"{shipments['shipment'][row]}\n{release} to {due}\nCatches {formats.counted(caught[row], 'train')}"

        starts, ends = (shipments[name][rows].astype(np.int64) for name in ("release", "due"))
        moments = [
            (runs[name][~np.isnat(runs[name])].astype(np.int64), name == "arrival") for name in ("arrival", "departure")
        ]
        bars = Bars(
            shipments["shipment"][rows].tolist(),
            np.arange(len(rows)),
            starts,
            ends,
            shipments.ids[rows],
            caught[rows].clip(max=2),
            self._colours,
            tip=tip,
            moments=moments,
            now=now_in(self.session.document.inputs),
        )
        self.editor.show_bars(bars)
