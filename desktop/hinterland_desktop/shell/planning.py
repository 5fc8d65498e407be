"""The Plan menu's work: solving, scenarios, and plans as wholes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

from hinterland.api.plans import store_with_alternatives
from hinterland.errors import HinterlandError, quote
from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.registry import PLANNERS
from hinterland.planners.result import Result
from hinterland.planners.scores import Score, change_words, headline_words
from hinterland.project.records import StoredPlan
from hinterland.tables.editing import fresh_name
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.session.history import Step
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.solver import Options, Solved
from hinterland_desktop.shell.changes_dialog import ChangesDialog
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.shell.files import Files
from hinterland_desktop.shell.solve_dialog import SolveDialog
from hinterland_desktop.shell.valuing import ask_start


class Planning:
    def __init__(self, desk: Desk, files: Files, time_limit: Callable[[], float]) -> None:
        self._desk = desk
        self._files = files
        self._time_limit = time_limit
        self._advanced = Options()
        self._steps_at_start = 0
        self._is_update = False
        self._to_beat: Score | None = None
        """Of the plan that the running solve continues from, if that keeps every rule."""
        desk.solver.solved.connect(
            lambda solved: widgets.reported(lambda: self._take(solved), "showing the new plan")()
        )

    # Solving

    def solve(self) -> None:
        self._start(Options(time_limit=self._time_limit()))

    def solve_again(self) -> None:
        self._start(Options(time_limit=self._time_limit()), self._desk.document.plan_tables)

    def update(self) -> None:
        """Fit in what is new and repair what broke, in seconds and with as few changes as will do."""
        session = self._desk.bench.session
        session.require_idle_and_sound()
        document = session.document
        planner = document.planner
        settings = {CHANGE_COST.name: planner.usual_change_cost(session.assessment.problem)}
        options = Options(time_limit=planner.update_seconds, settings=settings)
        self._start(options, document.plan_tables, f"Update {datetime.now():%H:%M}", is_update=True)

    def show_changes(self) -> None:
        """Those of the solve that made the plan on screen."""
        session = self._desk.bench.session
        result = session.current_assessment().result
        if result is None or not result.changes:
            raise HinterlandError(
                "There is no list of changes for this plan as it is now. The page Compare shows how two plans differ."
            )
        ChangesDialog(session, result.changes, "Since the solve or update before it.", can_take_back=False).confirmed()

    def solve_advanced(self) -> None:
        document = self._desk.document
        if self._advanced.method not in (method.name for method in document.planner.methods):
            self._advanced = Options()
        dialog = SolveDialog(
            document.planner, replace(self._advanced, time_limit=self._time_limit()), document.plan is not None
        )
        if dialog.confirmed():
            self._advanced = dialog.options()
            self._start(self._advanced, document.plan_tables if dialog.continues.isChecked() else None)

    def solve_from_another_plan(self) -> None:
        carry_over = self._desk.bench.screen_of_planner.carry_over
        if chosen := ask_start(self._desk.document, carry_over):
            name, start = chosen
            self._start(Options(carry_over.method, self._time_limit()), start, name)

    def _start(
        self, options: Options, start: Tables | None = None, name: str | None = None, *, is_update: bool = False
    ) -> None:
        bench = self._desk.bench
        bench.session.require_idle_and_sound()
        shown = bench.session.assessment.result
        continues = start is not None and start == self._desk.document.plan_tables
        self._to_beat = Score.of(shown) if continues and shown and not shown.violations else None
        start = bench.session.past() if start is None else start
        self._steps_at_start = len(self._desk.document.history.done)
        self._is_update = is_update
        self._desk.say("")
        # Nobody has been told yet of what was changed by hand, such as the load of a cancelled train.
        document = self._desk.document
        since = document.solvers_plan if continues and document.solvers_plan != document.plan else None
        self._desk.solver.start(document, options, start, name, changes_since=since)

    def _take(self, solved: Solved) -> None:
        desk = self._desk
        document = self._desk.document
        plans = self._rescue(solved, solved.failure) if solved.failure else solved.stored
        document.is_touched = True
        if solved.result.plan is None:
            document.refresh()
            raise HinterlandError(
                "There can be no plan:\n\n" + "\n".join(finding.message for finding in solved.result.violations)
            )
        if not plans or desk.is_leaving:
            return
        stored = plans[-1]
        is_undisturbed = len(document.history.done) == self._steps_at_start  # Whoever is editing stays where they are.
        document.note_solve(plans)
        if stored.scenario != document.scenario.id:
            desk.say(f"The plan {quote(stored.name)} is ready in the scenario where you started it.")
            return
        document.show(stored.scenario, stored.id)
        news = (
            f"The plan {quote(stored.name)} is ready.",
            self._gain_of(solved.result),
            solved.result.details.get("note"),
        )
        desk.say(" ".join(filter(None, news)))
        if is_undisturbed and desk.bench.entries[desk.bench.page_title].section == "Data":
            desk.bench.go_to(desk.bench.screen_of_planner.home)
        if self._is_update:
            self._list_changes(solved.result)

    def _list_changes(self, result: Result) -> None:
        if not result.changes:
            self._desk.say(f"Nothing was changed. {_shortcomings(result)}".strip())
            return
        news = f"{self._gain_of(result)} {_shortcomings(result)}"
        dialog = ChangesDialog(self._desk.bench.session, result.changes, news.strip(), can_take_back=True)
        if dialog.confirmed() and dialog.is_taken_back:
            self._desk.document.undo()

    def _gain_of(self, result: Result) -> str:
        """The new plan's headline, or what it gains on the plan that it continued from."""
        planner = PLANNERS[result.planner]
        score = Score.of(result)
        if self._to_beat is None:
            return f"{headline_words(planner.headline(score), formats.shown)}."
        if planner.lead(score.objective, self._to_beat.objective) <= planner.precision:
            return "It is no better than the plan that it started from."
        gain = change_words(planner.headline(self._to_beat), planner.headline(score), formats.shown)
        return f"It is better than the plan that it started from: {gain}."

    def _rescue(self, solved: Solved, failure: HinterlandError) -> Sequence[StoredPlan]:
        """The plan exists only in memory, so ask until it is somewhere or the user gives it up."""
        retry = "Try again"
        elsewhere = "Save the project elsewhere…"
        export = "Export the plan…"
        while True:
            question = f"The plan could not be stored. {failure}"
            answer = dialogs.choose(question, retry, elsewhere, export, cancel="Discard the plan…")
            if answer is None:  # Escape gives this answer too.
                if dialogs.choose("The new plan is stored nowhere. Discard it?", "Discard it", cancel="Go back"):
                    return ()
                continue
            try:
                if answer == export and self._files.export_workbook(solved.result):
                    return ()
                if answer == elsewhere:
                    self._files.save_as()
                return wait_for(
                    "Saving",
                    lambda _: store_with_alternatives(self._desk.document.project, solved.scenario, solved.result),
                )
            except HinterlandError as error:
                failure = error

    # Scenarios

    def duplicate_scenario(self) -> None:
        document = self._desk.document
        suggestion = fresh_name(document.scenario.name, (scenario.name for scenario in document.scenarios))
        if name := dialogs.ask_name("Duplicate the scenario", "A copy of all input tables, called:", suggestion):
            copy = wait_for("Saving", lambda _: document.project.add_scenario(name, document.inputs))
            document.is_touched = True
            document.show(copy.id)

    def rename_scenario(self) -> None:
        document = self._desk.document
        scenario = self._desk.document.scenario

        def call_it(text: str) -> None:
            document.project.rename_scenario(scenario, text)
            document.refresh()

        if name := dialogs.ask_name("Rename the scenario", "New name:", scenario.name):
            document.perform(
                Step(
                    f"Rename the scenario {quote(scenario.name)}", lambda: call_it(name), lambda: call_it(scenario.name)
                )
            )

    def delete_scenario(self) -> None:
        document = self._desk.document
        plans = len(document.project.plans(document.scenario.id))
        with_plans = f" with its {formats.counted(plans, 'plan')}" if plans else ""
        question = f"Delete the scenario {quote(document.scenario.name)}{with_plans}? Undo brings it back."
        if dialogs.choose(question, "Delete"):
            document.delete_scenario()

    # Plans

    def new_plan(self) -> None:
        self._desk.document.add_plan("By hand", self._desk.document.planner.plan_tables({}))

    def duplicate_plan(self) -> None:
        document = self._desk.document
        if document.plan and (
            name := dialogs.ask_name(
                "Duplicate the plan",
                "A copy, called:",
                fresh_name(document.plan.name, (p.name for p in document.plans)),
            )
        ):
            document.add_plan(name, document.plan_tables or {}, like=document.plan)

    def rename_plan(self) -> None:
        document = self._desk.document
        if document.plan and (name := dialogs.ask_name("Rename the plan", "New name:", document.plan.name)):
            document.rename_plan(document.plan, name)

    def delete_plan(self) -> None:
        if plan := self._desk.document.plan:
            self._desk.document.delete_plan(plan)


def _shortcomings(result: Result) -> str:
    if not result.violations:
        return ""
    first = formats.with_local_times(result.violations[0].message)
    return f"The plan still breaks {formats.counted(len(result.violations), 'rule')}: {first}"
