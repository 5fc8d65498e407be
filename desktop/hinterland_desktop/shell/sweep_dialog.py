"""Asks what a sweep should vary."""

from hinterland.api.planning import TIME_LIMIT
from hinterland.api.sweeps.design import Sweep
from hinterland.errors import HinterlandError
from hinterland.planners.planner import AnyPlanner
from hinterland.tables.settings import read_values
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.checklist import Checklist
from hinterland_desktop.editors.form import Form
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.shell.sweep_question import QuestionLine

_LEAST_LINES = 3
_MOST_RUNS_NAMED = 4
_LONGEST_IN_SECONDS = 120


class SweepDialog(dialogs.Dialog):
    """It opens with what the earlier sweep varied, or else with the planner's first question."""

    def __init__(self, planner: AnyPlanner, tables: Tables, earlier: Sweep) -> None:
        super().__init__("What if", "Run")
        self._planner = planner
        self._earlier = earlier
        filled = [*earlier.vary.items(), *earlier.multiply.items()]
        if not filled and not earlier.methods:
            filled = [(question.column.name, ()) for question in planner.questions[:1]]
        count = max(_LEAST_LINES, len(filled))
        self.lines = [QuestionLine(planner, tables, "and" if place else "What if") for place in range(count)]
        for line, (name, values) in zip(self.lines, filled, strict=False):
            line.ask(name, values)
        self.methods = Checklist({method.name: method.label for method in planner.methods}, earlier.methods or ["auto"])
        self.form = Form([TIME_LIMIT])
        self.size_of_it = widgets.label(bold=True)
        self.cases = widgets.label(tone="muted", wrap=True)
        self.form.write({TIME_LIMIT.name: earlier.time_limit})
        for signal in (self.methods.itemChanged, self.form.edited, *(line.changed for line in self.lines)):
            signal.connect(self._follow)
        self.fill(
            *self.lines, widgets.label("With these methods"), self.methods, self.form, self.size_of_it, self.cases
        )
        self.setMinimumWidth(720)
        self.objection = lambda: dialogs.objection_to(lambda: self._check(tables))
        self._follow()

    def sweep(self) -> Sweep:
        if mistake := self.form.first_mistake() or ("" if self.methods.ticked else "Tick at least one method."):
            raise HinterlandError(mistake)
        vary = dict[str, list[str]]()
        multiply = dict[str, list[str]]()
        for line in self.lines:
            if column := line.column:
                (multiply if line.is_factor else vary).setdefault(column.name, []).extend(line.listed())
        methods = () if self.methods.ticked == ["auto"] else self.methods.ticked
        seconds = read_values([TIME_LIMIT], self.form.read())[TIME_LIMIT.name]
        return Sweep(self._planner.name, vary, multiply, methods, self._earlier.settings, seconds, self._earlier.seed)

    def _check(self, tables: Tables) -> None:
        sweep = self.sweep()
        wait_for("Checking", lambda _: sweep.check(tables))

    def _follow(self) -> None:
        """The runs are named, so that the user sees how their values were read."""
        try:
            sweep = self.sweep()
            runs = sweep.combinations
        except HinterlandError:
            self.size_of_it.clear()
            self.cases.clear()
            return
        seconds = sweep.longest_seconds(len(runs))
        is_short = seconds < _LONGEST_IN_SECONDS
        lasts = f"{formats.number(seconds)} s" if is_short else f"{formats.number(seconds / 60)} minutes"
        self.size_of_it.setText(f"{formats.counted(len(runs), 'run')}, up to about {lasts}")
        names = [sweep.words_for(varied) for varied in runs[:_MOST_RUNS_NAMED]]
        self.cases.setText("  ·  ".join([*names, "…"] if len(runs) > len(names) else names))
