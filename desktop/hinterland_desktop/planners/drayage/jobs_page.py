"""The jobs as a table, and their time windows as bars."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.drayage.tables import KINDS
from hinterland.tables.arrays import Array, Ints, look_up, numbering
from hinterland.tables.table import FIRST_ROW
from hinterland_desktop import widgets
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.editors.window_editor import WindowEditor
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_UNSERVABLE = len(KINDS)
"""The colour that follows those of the kinds."""


class JobsPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableEditor(Binding(session, "jobs"))
        self._legend = Legend()
        self.editor = WindowEditor(session, "jobs", "earliest", "latest", step_h=0.5)
        self.editor.chart.empty_text = "Type jobs above. Terminals, depots and locations are on the page All tables."
        windows = widgets.boxed(widgets.column(self.editor, widgets.row(None, self._legend)))
        both = widgets.split("jobs", Qt.Orientation.Vertical, (self.table, 2), (windows, 3))
        both.setSizes([800, 1200])
        self.setLayout(widgets.column(both, margin=6))
        session.assessor.changed.connect(self.invalidate)

    def refresh(self) -> None:
        """An open end of a window is drawn at the depots' hours."""
        document = self.session.document
        colours = (*theme.colours.series[: len(KINDS)], theme.colours.error)
        jobs, depots, profile = (document.table(name) for name in ("jobs", "truck_depots", "speed_profile"))
        known = np.concatenate([depots["opens"], depots["closes"], jobs["earliest"], jobs["latest"]])
        known = known[~np.isnat(known)].astype(np.int64)
        rows = np.arange(len(jobs) if len(known) else 0)
        starts = _minutes(jobs["earliest"], if_empty=min(known, default=0))[rows]
        ends = _minutes(jobs["latest"], if_empty=max(known, default=0))[rows]
        warnings = self.session.assessment.warnings
        warned = {finding.row or 0: finding.message for finding in warnings if finding.rule == "unservable"}
        colour_of_kind = look_up(jobs["kind"][rows], numbering(KINDS)).clip(0)
        colour = np.where(np.isin(rows + FIRST_ROW, list(warned)), _UNSERVABLE, colour_of_kind)
        slow = profile.take((profile["end"] > profile["start"]) & (profile["speed_share"] < 1))

        def tip(item: int) -> str:
            row = int(np.searchsorted(jobs.ids, item))
            return warned.get(row + FIRST_ROW) or f"{jobs['job'][row]}: {jobs['kind'][row]}\n{jobs['customer'][row]}"

        shades = np.column_stack([slow["start"], slow["end"]]).astype(np.int64)
        names = jobs["job"][rows].tolist()
        bars = Bars(
            rows=names,
            row=rows,
            start=starts,
            end=ends,
            item=jobs.ids[rows],
            colour=colour,
            colours=colours,
            tip=tip,
            shades=shades,
        )
        self.editor.show_bars(bars)
        self._legend.show_entries(list(zip(colours, (*KINDS, "cannot be served"), strict=True)))

    def follow_selection(self) -> None:
        jobs = self.session.document.table("jobs")
        name = self.session.selection["jobs"]
        rows = jobs.where(job=name)
        if name and len(rows):
            self.editor.follow(int(jobs.ids[rows[0]]))


def _minutes(times: Array, *, if_empty: int) -> Ints:
    return np.where(np.isnat(times), if_empty, times.astype(np.int64))
