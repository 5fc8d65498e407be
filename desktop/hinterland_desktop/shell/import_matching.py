"""Which of their columns is which of ours."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from hinterland.exchange.recipe import Recipe, Take, foreign_unit
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland_desktop import formats, widgets

_NOTHING, _CONSTANT = 0, 1


@dataclass(frozen=True)
class Line:
    column: Column
    heading: QComboBox
    clock: QComboBox
    tonnes: QCheckBox
    constant: QLineEdit

    def take(self) -> Take | None:
        choice = self.heading.currentIndex()
        if choice == _CONSTANT:
            return Take(constant=canonical(parse(self.column, [self.constant.text()], formats.notation()).at(0)))
        return (
            None
            if choice == _NOTHING
            else Take(self.heading.currentText(), self.clock.currentData(), unit=self._unit())
        )

    def _unit(self) -> str:
        if self.tonnes.isChecked():
            return "t"
        unit = foreign_unit(self.heading.currentText(), self.column)
        return "" if unit == "t" else unit


class Matching(QWidget):
    changed = Signal()

    def __init__(self, spec: TableSpec, headings: Sequence[str], recipe: Recipe) -> None:
        super().__init__()
        self.lines: dict[str, Line] = {}
        grid = QGridLayout(self)
        grid.setVerticalSpacing(3)
        for row, column in enumerate(spec.columns):
            line = self.lines[column.name] = self._line(column, headings, recipe.get(column.name))
            name = widgets.label(column.heading, bold=column.required)
            name.setToolTip(formats.tooltip(column.help))
            grid.addWidget(name, row, 0)
            grid.addWidget(line.heading, row, 1)
            grid.addLayout(widgets.row(line.clock, line.tonnes, line.constant, None), row, 2)
            self._show_extras(line)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(len(spec.columns), 1)

    def recipe(self) -> Recipe:
        return {name: take for name, line in self.lines.items() if (take := line.take())}

    def _line(self, column: Column, headings: Sequence[str], take: Take | None) -> Line:
        heading = widgets.combo(["– not in the file –", "– the same in every row –", *headings], letters=20)
        line = Line(column, heading, widgets.combo(letters=20), QCheckBox("It is in tonnes"), QLineEdit())
        widgets.refill(
            line.clock,
            [("with its time of day", ""), *((f"and the time in {name}", name) for name in headings)],
            take.clock if take else "",
        )
        if take:
            heading.setCurrentIndex(2 + headings.index(take.heading) if take.heading else _CONSTANT)
            line.tonnes.setChecked(take.unit == "t")
            line.constant.setText(formats.for_excel(parse(column, [take.constant]).at(0)))

        def choose() -> None:
            line.tonnes.setChecked(foreign_unit(heading.currentText(), column) == "t")
            self._show_extras(line)
            if heading.currentIndex() == _CONSTANT:
                line.constant.setFocus()

        heading.activated.connect(choose)
        for signal in (heading.activated, line.clock.activated, line.tonnes.clicked, line.constant.textEdited):
            signal.connect(lambda *_: self.changed.emit())
        return line

    @staticmethod
    def _show_extras(line: Line) -> None:
        is_theirs = line.heading.currentIndex() > _CONSTANT
        line.clock.setVisible(is_theirs and line.column.kind is Kind.TIME)
        line.tonnes.setVisible(is_theirs and line.column.unit == "kg")
        line.constant.setVisible(line.heading.currentIndex() == _CONSTANT)
