"""Methods and their parameters, for those who want them."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFrame, QScrollArea

from hinterland.api.planning import SEED, TIME_LIMIT, WORK_LIMIT
from hinterland.planners.planner import AnyPlanner
from hinterland.solving.budget import available_cores
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import read_values
from hinterland_desktop import widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.form import Form
from hinterland_desktop.session.solver import Options

_GENERAL = (
    TIME_LIMIT,
    WORK_LIMIT,
    SEED,
    Column(
        "workers",
        "Cores",
        "Use fewer to keep the computer free for other work.",
        Kind.WHOLE,
        default=available_cores(),
        minimum=1,
        maximum=1024,
    ),
)


class SolveDialog(Dialog):
    def __init__(self, planner: AnyPlanner, options: Options, has_plan: bool) -> None:
        super().__init__("Advanced", "Solve")
        self._methods = planner.methods
        self._options = options
        self.method = widgets.combo((f"{method.label} – {method.name}" for method in planner.methods), letters=40)
        self.general = Form(_GENERAL)
        self.forms = [Form(method.parameters) for method in planner.methods]
        self._about = widgets.label(tone="muted", wrap=True)
        self.continues = QCheckBox("Continue from the plan on screen, and keep what is locked")
        self.continues.setEnabled(has_plan)
        self.general.write({column.name: getattr(options, column.name) for column in _GENERAL})
        for form in self.forms:
            form.write(options.settings)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(widgets.boxed(widgets.column(*self.forms, None)))
        scroller.setMinimumHeight(280)
        self.fill(
            widgets.row(widgets.label("Method"), self.method, None),
            self._about,
            self.general,
            scroller,
            self.continues,
        )
        self.setMinimumWidth(760)
        self.objection = lambda: self.general.first_mistake() or self.forms[self.method.currentIndex()].first_mistake()
        self.method.currentIndexChanged.connect(self._show_method)
        self.method.setCurrentIndex([method.name for method in planner.methods].index(options.method))
        self._show_method()

    def _show_method(self) -> None:
        self._about.setText(self._methods[self.method.currentIndex()].help)
        for index, form in enumerate(self.forms):
            form.setVisible(index == self.method.currentIndex())

    def options(self) -> Options:
        method = self._methods[self.method.currentIndex()]
        form = self.forms[self.method.currentIndex()]
        return replace(
            self._options, method=method.name, settings=form.read(), **read_values(_GENERAL, self.general.read())
        )
