"""All that is known of what is selected."""

import html

from PySide6.QtWidgets import QFrame, QTextBrowser

from hinterland.tables.schema import Column, Value
from hinterland_desktop import formats, weights
from hinterland_desktop.editors import time_lists
from hinterland_desktop.planners.screen import Screen
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_LONGEST_BESIDE_LABEL = 12
"""In letters."""


class Inspector(QTextBrowser):
    def __init__(self, session: Session, screen: Screen) -> None:
        super().__init__()
        self._session = session
        self._screen = screen
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Inspector")
        self.document().setDocumentMargin(8)
        for signal in (session.selection.changed, session.assessor.changed, theme.changed, weights.choice.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        muted = f'style="color: {theme.colours.muted}; margin-bottom: 0"'
        name, thing = session.selection.focus or ("", "")
        table = session.document.table(name) if name else None
        if table is None or (row := table.row_named(thing)) is None:
            self.setHtml(f"<p {muted}>Click anything in a chart, a map or a table to see its details here.</p>")
            return
        spec = table.spec
        columns = [spec.column(column) for column in table.columns if column != spec.key[0] or not spec.is_named]
        given = [(weights.heading(column), _written(column, table.cells[column.name].at(row))) for column in columns]
        kind = spec.column(spec.key[0]).label if spec.is_named else spec.label
        if (count := len(session.selection.all_of(name))) > 1:
            kind = f"The last of {formats.number(count)} selected"
        title = self._screen.title_of(table, row)
        parts = [f"<p {muted}>{kind}</p>", f"<h3 style='margin-top: 0'>{html.escape(title)}</h3>"]
        for lines in (given, self._screen.details(session.shown_assessment, name, thing)):
            cells = (self._line(what, formats.with_local_times(value)) for what, value in lines if value)
            parts.append(f'<table cellpadding="2" style="margin-bottom: 12px">{"".join(cells)}</table>')
        self.setHtml("".join(parts))

    def _line(self, what: str, value: str) -> str:
        """A long value stands under its label, where it has the whole width, so that a date is not broken."""
        label = f'<span style="color: {theme.colours.muted}">{html.escape(what)}</span>'
        if len(value) > _LONGEST_BESIDE_LABEL:
            return f'<tr><td colspan="2">{label}<br>{html.escape(value)}</td></tr>'
        return f'<tr><td>{label}</td><td style="white-space: nowrap">{html.escape(value)}</td></tr>'


def _written(column: Column, value: Value) -> str:
    text = formats.shown(weights.shown_value(column, value))
    return time_lists.written(text) if column.lists_times else text
