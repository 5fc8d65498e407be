"""The shipments on offer, with a key to the codes of their types."""

from hinterland_desktop import widgets
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.compositions.unit_types import key_to
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.session import Session


class ShipmentsPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = TableEditor(Binding(session, "shipments"))
        self.key = widgets.label(tone="muted", wrap=True)
        self.setLayout(widgets.column(self.editor, self.key, margin=6))

    def refresh(self) -> None:
        self.key.setText(key_to(self.session.document.table("shipments")["shipment_type"].tolist()))
