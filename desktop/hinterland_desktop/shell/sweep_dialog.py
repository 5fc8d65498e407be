"""Asks what a sweep should vary."""

import re

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from hinterland.api.planning import TIME_LIMIT
from hinterland.api.sweeps.design import Sweep, scalable, variable
from hinterland.errors import HinterlandError
from hinterland.planners.planner import AnyPlanner
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import read_values
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.checklist import Checklist
from hinterland_desktop.editors.form import Form

_LEAST_ROWS = 3


class SweepDialog(dialogs.Dialog):
    def __init__(self, planner: AnyPlanner, tables: Tables, earlier: Sweep) -> None:
        super().__init__("What if", "Run")
        self._planner = planner
        self._earlier = earlier
        self._factors = {
            name: factor for name, factor in scalable(planner).items() if len(tables[name.partition(".")[0]])
        }
        settings = {setting.name: setting for setting in planner.settings}
        self._columns = settings | self._factors | variable(planner)
        kinds = dict.fromkeys(settings, "Setting") | dict.fromkeys(self._factors, "Scale")
        choices = [("Nothing", "")]
        for name, column in self._columns.items():
            choices.append((f"{kinds.get(name, 'Solver')} – {column.label}", name))
        grid = QGridLayout()
        filled = [*earlier.vary.items(), *earlier.multiply.items()]
        self.rows = [(widgets.combo(letters=40), QLineEdit()) for _ in range(max(_LEAST_ROWS, len(filled)))]
        for row, (choice, values) in enumerate(self.rows):
            name, texts = filled[row] if row < len(filled) else ("", ())
            widgets.refill(choice, choices, name)
            choice.setMaxVisibleItems(20)
            choice.setAccessibleName("What to vary")
            values.setAccessibleName("Values")
            values.setText("; ".join(_typed(self._columns[name], text) for text in texts if name in self._columns))
            parts: list[QWidget] = [widgets.label("and" if row else "Vary"), choice, widgets.label("over"), values]
            for place, part in enumerate(parts):
                grid.addWidget(part, row, place)
            choice.activated.connect(self._follow)
            values.textChanged.connect(self._follow)
        grid.setColumnStretch(3, 1)
        self.methods = Checklist({method.name: method.label for method in planner.methods}, earlier.methods or ["auto"])
        self.form = Form([TIME_LIMIT])
        self.size_of_it = widgets.label(bold=True)
        self.form.write({TIME_LIMIT.name: earlier.time_limit})
        self.methods.itemChanged.connect(self._follow)
        self.form.edited.connect(self._follow)
        self.fill(grid, widgets.label("With these methods"), self.methods, self.form, self.size_of_it)
        self.setMinimumWidth(720)
        self.objection = lambda: dialogs.objection_to(lambda: self.sweep().check(tables))
        self._follow()

    def sweep(self) -> Sweep:
        if mistake := self.form.first_mistake() or ("" if self.methods.ticked else "Tick at least one method."):
            raise HinterlandError(mistake)
        vary = dict[str, list[str]]()
        multiply = dict[str, list[str]]()
        for choice, values in self.rows:
            if name := choice.currentData():
                listed = _listed(self._columns[name], values.text())
                (multiply if name in self._factors else vary).setdefault(name, []).extend(listed)
        methods = () if self.methods.ticked == ["auto"] else self.methods.ticked
        seconds = read_values([TIME_LIMIT], self.form.read())[TIME_LIMIT.name]
        return Sweep(self._planner.name, vary, multiply, methods, self._earlier.settings, seconds, self._earlier.seed)

    def _follow(self) -> None:
        for choice, values in self.rows:
            column = self._columns.get(choice.currentData())
            values.setEnabled(column is not None)
            values.setPlaceholderText(self._example(column) if column else "")
            values.setToolTip(formats.tooltip(column.help if column else ""))
        try:
            sweep = self.sweep()
            runs = len(sweep.combinations)
        except HinterlandError:
            self.size_of_it.setText("")
            return
        seconds = sweep.longest_seconds(runs)
        lasts = f"{formats.number(seconds)} s" if seconds < 120 else f"{formats.number(seconds / 60)} minutes"
        self.size_of_it.setText(f"{formats.counted(runs, 'run')}, up to about {lasts}")

    def _example(self, column: Column) -> str:
        if column.name in self._factors:
            return f"Factors, such as {'; '.join(map(formats.exact, (0.9, 1, 1.1)))}"
        return "; ".join(column.options) or "Values, with ; between them"


def _listed(column: Column, text: str) -> list[str]:
    """Values as the user writes them, in canonical form. A comma parts them too, unless it stands in a number."""
    parts = [part.strip() for part in re.split(r";|\t|,\s|(?<!\d),", text) if part.strip()]
    if not parts:
        raise HinterlandError(f"{column.label}: give the values to try.")
    return [canonical(value) for value in parse(column, parts, formats.notation()).to_list()]


def _typed(column: Column, text: str) -> str:
    return formats.for_excel(parse(column, [text]).at(0)) if column.kind is not Kind.TEXT else text
