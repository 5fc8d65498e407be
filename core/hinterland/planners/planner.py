"""What a planner provides. Storage, import, export, editors and commands need nothing else from it."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from importlib import import_module
from pathlib import Path
from types import MappingProxyType
from typing import Any, Generic, TypeVar

import numpy as np

from hinterland.errors import BadInput, Fault, unknown
from hinterland.planners.changes import CHANGE_COST, Change, count_charged
from hinterland.planners.plausibility.expectations import Expectations
from hinterland.planners.plausibility.settings import setting_warnings
from hinterland.planners.plausibility.survey import table_warnings
from hinterland.planners.questions import Question
from hinterland.planners.result import CENT, Result, term_label, with_note
from hinterland.planners.scores import PROVEN_BOUND, LeftToGain, Score
from hinterland.planners.verdict import Finding, Verdict
from hinterland.solving.budget import Budget, Progress, Reporter
from hinterland.tables.printout import Printout
from hinterland.tables.report import Figure, Report, Style, Summary
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.settings import Values, read_values, setting_faults, setting_rows, stored_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table, Tables, fingerprint, table_in
from hinterland.tables.validation import validate

Problem = TypeVar("Problem")
Plan = TypeVar("Plan")


@dataclass(frozen=True)
class Request(Generic[Problem]):
    """Everything a method is given."""

    problem: Problem
    parameters: Values
    start: Tables | None
    budget: Budget
    report: Reporter

    @property
    def change_cost(self) -> float:
        """0 without a start, and for a method that does not have this parameter."""
        cost = self.parameters.get(CHANGE_COST.name)
        return float(cost) if self.start is not None and isinstance(cost, int | float) else 0.0


@dataclass(frozen=True)
class Outcome:
    """What a method returns. The checker, not the method, says what the plan is worth."""

    plan: Tables | None
    bound: float | None = None
    obstacles: Sequence[Finding] = ()
    """Why there is no plan."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """Further keys for the JSON output, which a project stores with the run."""
    alternatives: Mapping[str, Tables] = field(default_factory=dict)
    """Other plans worth keeping, by a few words that tell them apart."""
    is_start: bool = False
    """Whether the plan is the start, perhaps repaired, because the method found none better."""
    ignored: Mapping[str, str] = field(default_factory=dict)
    """The parameters that had no effect on this run, each with the reason."""

    def noting(self, sentence: str) -> "Outcome":
        """With one more sentence in the note that tells the user what really ran."""
        return replace(self, details=with_note(self.details, sentence))


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    help: str
    function: str
    """As "module:name", so that kernels and solvers are imported only when it runs."""
    parameters: tuple[Column, ...] = ()
    returns_own_plan: bool = False
    """Whether its result stands for a paper's model or policy, and so is returned even if the start is better."""
    values_start: bool = False
    """Whether it only puts a value on part of the start, which it keeps even if that breaks a rule."""

    def __call__(self, request: Request[Any]) -> Outcome:
        module, name = self.function.split(":")
        outcome: Outcome = getattr(import_module(module), name)(request)
        return outcome


class Planner(ABC, Generic[Problem, Plan]):
    """A planner's declarations, and the functions that lead from its tables to a report.

    `Problem` is the input as arrays, and `Plan` is a set of plan tables as the checker reads them. A subclass names its
    functions, as in `check = staticmethod(check.judge)`, and overrides a method only where the default does not fit.
    """

    name: str
    label: str
    question: str
    objective_label: str
    maximises: bool
    inputs: tuple[TableSpec, ...]
    outputs: tuple[TableSpec, ...]
    settings: tuple[Column, ...]
    methods: tuple[Method, ...]
    expectations: Expectations
    questions: tuple[Question, ...] = ()
    """What the page What if offers first."""
    term_labels: Mapping[str, str] = MappingProxyType({})
    """For the terms that people know by other words than their names."""
    printouts: tuple[Printout[Plan], ...]
    """The kinds of paper, the most used first."""
    now_setting: Column | None = None
    """The setting, a date and time, before which everything has happened."""
    subject_of_changes = ""
    """The heading of what changes are listed by, such as "Train"."""
    update_seconds = 3.0
    """The most that "Update the plan" searches."""
    precision: float = CENT
    """How near a bound must come to a plan for that to be optimal, in the objective's unit."""

    @abstractmethod
    def own_faults(self, tables: Tables) -> Iterable[Fault]:
        """What the declarations cannot say. All tables are there, but any cell may be wrong."""

    @abstractmethod
    def build(self, tables: Tables, settings: Values) -> Problem:
        """The problem as arrays, from tables without faults."""

    @abstractmethod
    def read(self, problem: Problem, tables: Tables) -> Plan:
        """The plan tables with all that follows from them. A row that cannot be read is noted, and raises nothing."""

    @abstractmethod
    def check(self, plan: Plan) -> Verdict[Plan]:
        """The one checker."""

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict[Plan] | None = None) -> Verdict[Plan]:
        """Read and check. `earlier` is the verdict on a like plan, which may make this quicker and nothing else."""
        return self.check(self.read(problem, plan))

    @abstractmethod
    def warnings(self, problem: Problem) -> Iterable[Finding]:
        """What only the whole problem shows to be unplannable or unwise. These follow `input_warnings`."""

    def obstacles(self, problem: Problem) -> Iterable[Finding]:
        """What in the input makes every plan break a rule."""
        return []

    def admits(self, problem: Problem, parameters: Values, start: Tables) -> bool:
        """Whether a start is among the plans that a method's parameters ask for, and so may be returned."""
        return True

    def past(self, problem: Problem, plan: Tables) -> Tables | None:
        """The rows of a plan that have happened. Even a fresh solve starts from them. None if there is no past."""
        return None

    def changes(self, problem: Problem, start: Tables, plan: Tables) -> list[Change]:
        """What the plan does otherwise than the start, which may name things that the input no longer has."""
        return []

    def aligned(self, problem: Problem, start: Tables, plan: Tables) -> Tables:
        """The plan with its interchangeable things, such as equal wagons, named so that it is most like the start."""
        return plan

    def usual_change_cost(self, problem: Problem) -> float:
        """For "Update the plan": more than reshuffling usually gains, and less than fitting in something new does."""
        return 0.0

    def charge_for(self, request: Request[Problem], plan: Tables) -> float:
        """What the request's cost of a change comes to for this plan."""
        if request.start is None or not request.change_cost:
            return 0.0
        plan = self.aligned(request.problem, request.start, self.plan_tables(plan))
        return request.change_cost * count_charged(self.changes(request.problem, request.start, plan))

    def fixed_rows(self, problem: Problem, start: Tables) -> Tables:
        """The rows of a start that every solve must keep: those that are locked, and those of the past."""
        past = self.plan_tables(self.past(problem, start) or {})
        return {
            name: table.take((table["locked"] == "yes") | np.isin(table.ids, past[name].ids))
            for name, table in start.items()
        }

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        """Whether so much of a valid start is locked that no other plan keeps those locks."""
        return False

    def lead(self, objective: float, other: float) -> float:
        """By how much one objective is better than the other."""
        return objective - other if self.maximises else other - objective

    def proves(self, bound: float | None, objective: float | None) -> bool:
        """Whether the bound shows that a plan with this objective is optimal."""
        return bound is not None and objective is not None and self.lead(bound, objective) <= self.precision

    def score_so_far(self, progress: Progress, tables: Tables) -> Score | None:
        """Of a solve that is running on these tables. None before it has a plan."""
        if progress.objective is None:
            return None
        is_optimal = self.proves(progress.bound, progress.objective)
        return Score(progress.objective, progress.terms, tables, progress.bound, is_optimal=is_optimal)

    def headline(self, score: Score) -> list[Figure]:
        """The few figures by which a planner values a plan or a change. The one that a chart follows is `strong`."""
        return [Figure(self.objective_label, score.objective, Style.MONEY, strong=True)]

    def breakdown(self, score: Score) -> list[Figure]:
        """The terms behind the headline."""
        labels = {name: self.term_labels.get(name, term_label(name)) for name in score.terms}
        return [Figure(labels[name], amount, Style.MONEY) for name, amount in score.terms.items()]

    def service(self, score: Score) -> list[Figure]:
        """What a run of a sweep achieves, where the headline tells only what that costs."""
        return []

    def counts(self, result: Result) -> dict[str, int]:
        """What `service` needs of a result's plan beyond its terms. It finds them in the score's details."""
        return {}

    def left_to_gain(self, score: Score) -> LeftToGain:
        """A share of the objective, with the bound in the terms of the headline's strong figure."""
        if score.bound is None:
            return LeftToGain.unknown(score)
        at_best = next(figure for figure in self.headline(replace(score, objective=score.bound)) if figure.strong)
        return LeftToGain.of(score, Figure(PROVEN_BOUND, at_best.value, at_best.style))

    @abstractmethod
    def with_derived_columns(self, plan: Plan) -> Tables:
        """The plan tables as they are exported: every column filled in, and those added that people want to read."""

    @abstractmethod
    def reports(self, plan: Plan, result: Result) -> list[Report]:
        """The sheets of the report, the summary first."""

    @abstractmethod
    def summary(self, plan: Plan, result: Result) -> Summary:
        """The main figures of a plan."""

    def dates(self, problem: Problem) -> Sequence[datetime]:
        """Times from the first day that is planned to the last, in any order. Empty if days have only numbers."""
        return ()

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        """The plan tables with their derived columns, and the report."""
        plan = self.read(problem, result.plan or {})
        return self.with_derived_columns(plan), self.reports(plan, result)

    @abstractmethod
    def example(self, size: str, scale: int, seed: int) -> Tables:
        """Made-up input."""

    def warm_up(self, announce: Callable[[], None]) -> bool:
        """Make the kernels ready. If they must be compiled, announce that first and return True.

        The modules are imported only now because they load numba and HiGHS, which only solving needs.
        """
        from hinterland.solving import kernel_cache

        package = type(self).__module__.rpartition(".")[0]
        module = import_module(f"{package}.methods.warm_up")
        kernels = Path(inspect.getfile(module)).with_name("kernels")
        return kernel_cache.warm_up(kernels, module.exercise_kernels, announce)

    def method(self, name: str) -> Method:
        for method in self.methods:
            if method.name == name:
                return method
        raise unknown("method", name, (method.name for method in self.methods))

    def own_tables(self, tables: Tables) -> dict[str, Table]:
        """All of this planner's input tables; absent ones are empty."""
        return {spec.name: table_in(tables, spec) for spec in self.inputs}

    def plan_tables(self, tables: Tables) -> dict[str, Table]:
        return {spec.name: table_in(tables, spec) for spec in self.outputs}

    def is_used_in(self, tables: Tables) -> bool:
        return any(spec.name in tables for spec in self.inputs if not spec.shared)

    def has_data_in(self, tables: Tables) -> bool:
        """Whether any table that is this planner's alone has a row."""
        return any(len(table) for table in self.own_tables(tables).values() if not table.spec.shared)

    def faults(self, tables: Tables) -> list[Fault]:
        own = self.own_faults(self.own_tables(tables))
        return [*validate(self.inputs, tables), *setting_faults(self.settings, tables), *own]

    def input_warnings(self, tables: Tables) -> list[Finding]:
        """What is missing, or legal but probably not meant. The tables may be incomplete and have faults."""
        planners = _all_planners()
        settings = [setting.name for planner in planners for setting in planner.settings]
        parameters = [each.name for planner in planners for method in planner.methods for each in method.parameters]
        return [
            *table_warnings(self.own_tables(tables), self.expectations),
            *setting_warnings(table_in(tables, SETTINGS), settings, parameters),
        ]

    def problem(self, tables: Tables) -> Problem:
        if faults := self.faults(tables):
            raise BadInput(faults)
        return self.build(self.own_tables(tables), read_values(self.settings, stored_settings(self.settings, tables)))

    def fingerprint(self, tables: Tables) -> str:
        """It changes when anything changes that a plan depends on."""
        settings = table_in(tables, SETTINGS)
        own = [row for setting in self.settings for row in setting_rows(settings, setting.name)]
        used = Table.of(SETTINGS, {name: settings[name][own] for name in SETTINGS.by_name})
        parts = [
            self.part_used(table, tables) if table.spec.shared else table for table in self.own_tables(tables).values()
        ]
        return fingerprint([used, *(part for part in parts if part is not None)])

    def paper_fingerprint(self, tables: Tables) -> str | None:
        """Of the input that its printouts depend on, or None if that is all of it. The input has no faults."""
        return None

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        """What plans depend on in `locations` or `wagon_types`, where other planners have their rows too."""
        return None

    def rows_named(self, shared: Table, tables: Tables, *columns: str) -> Table:
        """These columns of the rows that this planner's own tables name, in the order of their names."""
        own = [table for table in self.own_tables(tables).values() if not table.spec.shared]
        cells = [table[column.name] for table in own for column in table.spec.columns if column.kind is Kind.TEXT]
        named = {name for column in cells for name in column.tolist()}
        key = shared.spec.key[0]
        rows = [row for name, row in sorted((name, row) for row, name in enumerate(shared[key])) if name in named]
        return Table.of(shared.spec, {name: shared[name][rows] for name in (key, *columns)})


AnyPlanner = Planner[Any, Any]


def _all_planners() -> list[AnyPlanner]:
    """The registry imports every planner, and so can be imported only once they all exist."""
    return list(import_module("hinterland.planners.registry").PLANNERS.values())
