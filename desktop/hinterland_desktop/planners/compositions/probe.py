"""Would this load fit?"""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.scheme_grid import probe
from hinterland.planners.compositions.tables import LOADING_SCHEMES, POSITIONS
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table
from hinterland.tables.validation import unacceptable
from hinterland_desktop import weights, widgets
from hinterland_desktop.editors.fields import make_field, read_field, write_field
from hinterland_desktop.planners.compositions.unit_types import with_meaning

_WEIGHT = Column("weight_kg", "Weight", "Of the shipment, gross.", Kind.NUMBER, "kg")
_USUAL_WEIGHT_KG = 20_000.0


class Probe(QWidget):
    fitted = Signal(str)
    """The combination that takes what the user has just entered."""

    def __init__(self) -> None:
        super().__init__()
        self._table = Table.of(LOADING_SCHEMES, {})
        self._scheme = ""
        self.types = [widgets.combo(letters=5) for _ in range(POSITIONS)]
        self.weights = [make_field(_WEIGHT) for _ in self.types]
        self._entered = [Cells.of(Kind.NUMBER, [_USUAL_WEIGHT_KG]) for _ in self.types]
        """Each field's weight in kg, which stays when the unit on screen changes."""
        self._heading = widgets.label(tone="muted")
        self.answer = widgets.label(wrap=True)
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 1)
        for row, (kind, weight) in enumerate(zip(self.types, self.weights, strict=True)):
            assert isinstance(weight, QLineEdit)
            grid.addWidget(kind, row, 0)
            grid.addWidget(weight, row, 1)
            kind.currentIndexChanged.connect(self._ask)
            weight.textEdited.connect(self._read_weights)
        title = widgets.row(widgets.label("Would this load fit?", bold=True), None, self._heading)
        self.setLayout(widgets.column(title, grid, self.answer))
        weights.choice.changed.connect(self._write_weights)
        self._write_weights()

    def use(self, table: Table, scheme: str) -> None:
        if table is not self._table or scheme != self._scheme:
            self._table = table
            self._scheme = scheme
            kinds = sorted({item for listed in set(table["shipment_types"].tolist()) for item in items_of(listed)})
            for choice in self.types:
                widgets.refill(choice, [("nothing", ""), *((with_meaning(kind), kind) for kind in kinds)])
            self._answer()

    def _write_weights(self) -> None:
        self._heading.setText(weights.heading(_WEIGHT))
        for field, cell in zip(self.weights, self._entered, strict=True):
            write_field(field, _WEIGHT, cell.at(0))

    def _read_weights(self) -> None:
        self._entered = [read_field(field, _WEIGHT) for field in self.weights]
        self._ask()

    def _load(self) -> list[tuple[str, float]]:
        """The type and the weight in kg of each chosen shipment."""
        load = []
        for kind, cell in zip(self.types, self._entered, strict=True):
            if kind.currentData():
                if unacceptable(_WEIGHT, cell)[0]:
                    raise HinterlandError(f"Type the weight of the {kind.currentData()}, such as 24 t.")
                load.append((kind.currentData(), float(cell.values[0])))
        return load

    def _ask(self) -> None:
        if combination := self._answer():
            self.fitted.emit(combination)

    def _answer(self) -> str:
        for kind, weight in zip(self.types, self.weights, strict=True):
            weight.setEnabled(bool(kind.currentData()))
        words = "Choose up to four shipments."
        tone = "muted"
        found = None
        try:
            load = self._load()
            if load and (found := probe(self._table, self._scheme, load)):
                words = f"Yes: by {found.combination}, in position {' and '.join(map(str, found.positions))}."
                tone = "good"
            elif load and probe(self._table, self._scheme, [(kind, 0.0) for kind, _ in load]):
                words = "No: these types go together, but they are too heavy."
                tone = "error"
            elif load:
                words = "No: no combination takes these types together."
                tone = "error"
        except HinterlandError as error:
            words = str(error)
            tone = "warning"
        self.answer.setText(words)
        widgets.set_tone(self.answer, tone)
        return found.combination if found else ""
