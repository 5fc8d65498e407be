"""What a sweep varies, and the input of each of its runs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from hinterland import limits
from hinterland.api.batch import SolveJob
from hinterland.api.planning import SEED, TIME_LIMIT
from hinterland.api.sweeps.one_cell import OneCell
from hinterland.errors import BadInput, HinterlandError, unknown
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.questions import PERCENT, Change, Question, scaling
from hinterland.planners.registry import planner_named
from hinterland.solving.budget import available_cores
from hinterland.tables.cells import canonical
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import as_text, read_values, with_settings
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Tables

METHOD = "method"
NONE = "none"
"""The value that leaves an optional setting or cell empty."""
Varied = Mapping[str, Any]
"""One run's value for everything that the sweep varies, as JSON has them."""


def variable(planner: AnyPlanner) -> dict[str, Column]:
    parameters = [parameter for method in planner.methods for parameter in method.parameters]
    return {column.name: column for column in (*planner.settings, *parameters, TIME_LIMIT, SEED)}


def questions_of(planner: AnyPlanner) -> dict[str, Question]:
    return {question.column.name: question for question in planner.questions}


def varied_column(planner: AnyPlanner, name: str) -> Column:
    """The declaration of a question, a setting, a parameter or one cell."""
    if cell := OneCell.named(name, planner):
        return cell.column
    known = {**{question.column.name: question.column for question in planner.questions}, **variable(planner)}
    if name not in known:
        raise unknown("setting or parameter", name, known)
    return known[name]


def factor_column(planner: AnyPlanner, name: str) -> Column:
    known = scalable(planner)
    if name not in known:
        raise unknown("column of numbers", name, known)
    return known[name]


def scalable(planner: AnyPlanner) -> dict[str, Column]:
    """The factor for each column of numbers, by "table.column"."""
    factors = (
        Column(f"{spec.name}.{column.name}", f"{spec.label}: {column.label}", column.help, Kind.NUMBER, "×")
        for spec in planner.inputs
        if spec is not LOCATIONS
        for column in spec.columns
        if column.kind.is_numeric and column.name not in spec.key
    )
    return {factor.name: factor for factor in factors}


@dataclass(frozen=True)
class Sweep:
    """`vary` has the values of questions, settings, parameters and single cells, and `multiply` those of factors.

    All values are text in canonical form. Its fields are stored in projects, and are part of each run's key there.
    """

    planner: str
    vary: Mapping[str, Sequence[str]] = field(default_factory=dict)
    multiply: Mapping[str, Sequence[str]] = field(default_factory=dict)
    methods: Sequence[str] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    time_limit: float = 60.0
    seed: int = 0

    @property
    def own(self) -> AnyPlanner:
        return planner_named(self.planner)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """How each thing that is varied is declared."""
        found = {name: varied_column(self.own, name) for name in self.vary}
        found |= {name: factor_column(self.own, name) for name in self.multiply}
        return found | ({METHOD: Column(METHOD, "Method", "")} if self.methods else {})

    @cached_property
    def _changes(self) -> dict[str, Change]:
        """How questions, cells and factors change the input. Cells go first, while all rows are still there."""
        cells = {name: cell.change for name in self.vary if (cell := OneCell.named(name, self.own))}
        asked = {name: question.change for name, question in questions_of(self.own).items() if name in self.vary}
        return {**cells, **asked, **{name: scaling(*name.split(".")) for name in self.multiply}}

    @cached_property
    def values(self) -> dict[str, list[Any]]:
        given = {**self.vary, **self.multiply, METHOD: [self.own.method(name).name for name in self.methods]}
        return {
            name: list(dict.fromkeys(_value(column, text) for text in given[name]))
            for name, column in self.columns.items()
        }

    @cached_property
    def combinations(self) -> list[Varied]:
        limits.RUNS.check(math.prod(map(len, self.values.values())), "The sweep")
        return [dict(zip(self.values, values, strict=True)) for values in product(*self.values.values())]

    def longest_seconds(self, runs: int) -> float:
        """What so many of its runs take on this machine, if each uses all its time."""
        each: float = max(self.values.get(TIME_LIMIT.name, [self.time_limit]))
        return each * max(1, math.ceil(runs / available_cores()))

    def job(self, tables: Tables, varied: Varied) -> SolveJob:
        """Its tables are the whole input of the run, settings included."""
        tables = self.own.own_tables(tables)
        for name, change in self._changes.items():
            tables |= change(tables, varied[name])
        given = {**self.settings, **{name: value for name, value in varied.items() if name not in self._changes}}
        method = given.pop(METHOD, "auto")
        seconds = float(given.pop(TIME_LIMIT.name, self.time_limit))
        seed = int(given.pop(SEED.name, self.seed))
        settings = read_values([setting for setting in self.own.settings if setting.name in given], given)
        return SolveJob(self.planner, with_settings(tables, settings), method, seconds, seed, given)

    def check(self, tables: Tables) -> None:
        """Raise what is wrong with the sweep or with the input of any run, before time is spent on the others."""
        known = {name: column for name, column in variable(self.own).items() if column not in (TIME_LIMIT, SEED)}
        for name in self.settings:
            if name not in known:
                raise unknown("setting or parameter", name, known)
        read_values([known[name] for name in self.settings], self.settings)
        if not self.time_limit > 0:
            raise HinterlandError("The time limit must be a number above 0.")
        if faults := self.own.faults(tables):
            raise BadInput(faults)
        for words, varied in {self.words_for_input(varied): varied for varied in self.combinations}.items():
            if faults := self.own.faults(self.job(tables, varied).tables):
                raise BadInput(replace(fault, message=f"{fault.message} (with {words})") for fault in faults)

    def words_for(self, varied: Varied) -> str:
        return ", ".join(self._phrases(varied))

    def words_for_input(self, varied: Varied) -> str:
        """Only what changes the input, and so leaves out the method and its parameters."""
        names = {*self._changes, *(setting.name for setting in self.own.settings)}
        return self.words_for({name: value for name, value in {**self.settings, **varied}.items() if name in names})

    def unchanged(self, varied: Varied) -> Varied:
        """The run that differs from this one only in having 0 for every percentage and 1 for every factor."""
        percentages = {name: 0 for name in self.vary if name in self._changes and self.columns[name].unit == PERCENT}
        return {**varied, **percentages, **dict.fromkeys(self.multiply, 1)}

    def _phrases(self, varied: Varied) -> Iterator[str]:
        known = variable(self.own) | self.columns
        questions = questions_of(self.own)
        for name, value in varied.items():
            text = canonical(value) or NONE
            label = known[name].label
            if name == METHOD:
                yield text
            elif name in questions:
                yield questions[name].phrase(value)
            elif name in self.multiply:
                yield f"{label} × {text}"
            elif name in self._changes and value is not None:
                yield f"{label} {text} {known[name].unit}".strip()
            else:
                yield f"{label} {text}"


def _value(column: Column, text: str) -> Any:
    if column.optional and text.lower() == NONE and NONE not in column.options:
        text = ""
    value = read_values([column], {column.name: text})[column.name]
    return value if value is None or column.kind.is_numeric else as_text(value)
