"""Would this load fit?"""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QSpinBox, QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.scheme_grid import probe
from hinterland.planners.compositions.tables import LOADING_SCHEMES, POSITIONS
from hinterland.tables.parsing import items_of
from hinterland.tables.table import Table
from hinterland_desktop import widgets


class Probe(QWidget):
    fitted = Signal(str)
    """The combination that takes what the user has just entered."""

    def __init__(self) -> None:
        super().__init__()
        self._table, self._scheme = Table.of(LOADING_SCHEMES, {}), ""
        self.types = [widgets.combo(letters=5) for _ in range(POSITIONS)]
        self.weights = [QSpinBox(maximum=200_000, singleStep=500, value=20_000, suffix=" kg") for _ in self.types]
        self.answer, grid = widgets.label(wrap=True), QGridLayout()
        grid.setVerticalSpacing(2)
        for row, (kind, weight) in enumerate(zip(self.types, self.weights, strict=True)):
            weight.setGroupSeparatorShown(True)
            grid.addWidget(kind, row, 0)
            grid.addWidget(weight, row, 1)
            kind.currentIndexChanged.connect(self._ask)
            weight.valueChanged.connect(self._ask)
        self.setLayout(widgets.column(widgets.label("Would this load fit?", bold=True), grid, self.answer))

    def use(self, table: Table, scheme: str) -> None:
        if table is not self._table or scheme != self._scheme:
            self._table, self._scheme = table, scheme
            kinds = sorted({item for listed in set(table["shipment_types"].tolist()) for item in items_of(listed)})
            for choice in self.types:
                widgets.refill(choice, [("nothing", ""), *((kind, kind) for kind in kinds)])
            self._answer()

    def _ask(self) -> None:
        if combination := self._answer():
            self.fitted.emit(combination)

    def _answer(self) -> str:
        load = [
            (kind.currentData(), float(kg.value()))
            for kind, kg in zip(self.types, self.weights, strict=True)
            if kind.currentData()
        ]
        for kind, weight in zip(self.types, self.weights, strict=True):
            weight.setEnabled(bool(kind.currentData()))
        words, tone, found = "Choose up to four shipments.", "muted", None
        try:
            if load and (found := probe(self._table, self._scheme, load)):
                words, tone = f"Yes: by {found[0]}, in position {' and '.join(map(str, found[1]))}.", "good"
            elif load and probe(self._table, self._scheme, [(kind, 0.0) for kind, _ in load]):
                words, tone = "No: these types go together, but they are too heavy.", "error"
            elif load:
                words, tone = "No: no combination takes these types together.", "error"
        except HinterlandError as error:
            words, tone = str(error), "warning"
        self.answer.setText(words)
        widgets.set_tone(self.answer, tone)
        return found[0] if found else ""
