"""An import of somebody's own files, worked out in full before anything is stored.

The command line and the window both show a `Review`, add to the `Answers` until no question is left, and store it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path

from hinterland.api.importing import has_no_good_row, input_warnings, remember_recipe, remembered_recipe
from hinterland.errors import BadInput, Fault, HinterlandError
from hinterland.exchange.grid import Grid
from hinterland.exchange.guessing.answers import LEFT_OUT, Answers, Question
from hinterland.exchange.guessing.common_fields import SETTINGS_LAYOUT
from hinterland.exchange.guessing.draft import Created, Draft
from hinterland.exchange.guessing.examination import examine
from hinterland.exchange.guessing.interpretation import Interpretation, interpret
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.locations import LOCATIONS_LAYOUT
from hinterland.exchange.guessing.memory import Memory, RememberedSheet
from hinterland.exchange.guessing.merging import merge
from hinterland.exchange.guessing.sheets import Chooser
from hinterland.exchange.guessing.values import ValueMatch, ValueMatcher
from hinterland.exchange.intake import Account, Mode
from hinterland.exchange.reading import read_grids
from hinterland.exchange.workbook_reading import WORKBOOK_SUFFIXES
from hinterland.planners.own_files import own_files_of
from hinterland.planners.plausibility.findings import count_of_others
from hinterland.planners.registry import MAIN_PLANNER, PLANNERS, SPECS
from hinterland.planners.verdict import Finding
from hinterland.project.store import Project
from hinterland.tables.assumptions import Summary, summaries
from hinterland.tables.table import Table, Tables

_MEMORY_NOTE = "own files"
# What a planner has in its favour, in matched columns, before any sheet is looked at.
_MAIN_JOB = 0.3
_ON_SCREEN = 0.6
_HAS_DATA = 1.0


@dataclass
class Review:
    sheets: Sequence[Interpretation]
    planner: str
    """The one that the files are most likely for."""
    changes: Tables = field(default_factory=dict)
    """The input tables that would change, as they would become."""
    questions: list[Question] = field(default_factory=list)
    values: Sequence[ValueMatch] = ()
    created: Sequence[Created] = ()
    assumed: Sequence[Summary] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    """What would still have to be mended before a solve."""
    memory: Memory = field(default_factory=Memory)

    @property
    def accounts(self) -> list[Account]:
        return [sheet.account for sheet in self.sheets if sheet.account]

    @property
    def plan(self) -> dict[str, Table]:
        return {rows.name: rows for sheet in self.sheets if (rows := sheet.plan_rows) is not None}

    @property
    def is_ready(self) -> bool:
        has_errors = any(sheet.error for sheet in self.sheets)
        has_rows = bool(self.accounts or self.plan) and not has_no_good_row(self.accounts)
        return has_rows and not self.questions and not has_errors


def read_sources(sources: Sequence[Path], encoding: str | None = None) -> list[Grid]:
    """Every sheet that has cells. A folder stands for its CSV files, or if it has none for its workbooks."""
    grids = []
    for source in dict.fromkeys(sources):
        found = read_grids(source, lambda name: True, encoding)
        if not found and source.is_dir():
            books = [path for path in sorted(source.glob("[!~.]*")) if path.suffix.lower() in WORKBOOK_SUFFIXES]
            found = read_sources(books, encoding)
        grids += [grid for grid in found if grid.rows]
    return grids


class Importer:
    """Some sheets, to be reviewed against a project as often as the answers change."""

    def __init__(self, grids: Sequence[Grid], project: Project) -> None:
        self._project = project
        self.sheets = [examine(grid, SPECS) for grid in grids]
        self._memory = Memory.from_json(project.note(_MEMORY_NOTE) or {})

    def review(self, present: Tables, answers: Answers, on_screen: str | None = None) -> Review:
        head_starts = {name: _HAS_DATA if planner.has_data_in(present) else 0 for name, planner in PLANNERS.items()}
        head_starts[MAIN_PLANNER] += _MAIN_JOB
        if on_screen:
            head_starts[on_screen] = max(head_starts[on_screen], _ON_SCREEN)
        memory = Memory((*self._memory.sheets, *self._matched_by_options), self._memory.values)
        chooser = Chooser(_layouts_by_planner(), _never_guessed(), head_starts, present, answers, memory)
        planner, choices = chooser.choose(self.sheets)
        review = Review(interpret(choices, answers), planner)
        values = ValueMatcher(answers, memory.values)
        draft = Draft(present, [sheet.rows for sheet in review.sheets if sheet.rows is not None], values)
        _merge_all(review, draft, answers)
        review.questions = _each_once([*(one for sheet in review.sheets for one in sheet.questions), *values.questions])
        review.values = list(values.matches.values())
        review.memory = self._memory.extended(_to_remember(review.sheets, answers), values.to_remember)
        return review

    def remember(self, review: Review) -> None:
        """A sheet that has our columns and no other shape is also remembered for an import without guessing."""
        with self._project.action():
            self._project.set_note(_MEMORY_NOTE, review.memory.to_json())
            for sheet in review.sheets:
                is_plain = sheet.layout and sheet.recipe.keys() <= sheet.layout.spec.by_name.keys()
                if sheet.layout and sheet.examined.sheet and is_plain and not sheet.lacked_day:
                    remember_recipe(self._project, sheet.examined.sheet, sheet.layout.spec, sheet.recipe)

    @cached_property
    def _matched_by_options(self) -> list[RememberedSheet]:
        """What the project remembers from imports without guessing."""
        with self._project.action(writing=False):
            return [
                RememberedSheet("", frozenset(examined.headings), spec.name, recipe)
                for examined in self.sheets
                for spec in SPECS.values()
                if examined.sheet and (recipe := remembered_recipe(self._project, examined.sheet, spec))
            ]


def _merge_all(review: Review, draft: Draft, answers: Answers) -> None:
    in_order = list(dict.fromkeys(layout for layouts in _layouts_by_planner().values() for layout in layouts))
    in_order += _never_guessed()
    merged: list[Layout] = []
    for layout in in_order:
        for sheet in review.sheets:
            if sheet.layout is not layout or layout.spec.in_plan:
                continue
            # Updating loses nothing, but needs rows that their keys tell apart.
            sheet.mode = draft.mode = answers.of(sheet.source).mode or (
                Mode.REPLACE if layout.spec.repeats else Mode.UPDATE
            )
            if layout in merged and sheet.mode is Mode.REPLACE and not layout.spec.shared:
                draft.mode = Mode.APPEND  # Replacing would lose the first sheet without a word.
            if sheet.rows is None or sheet.lacks_columns:
                continue
            try:
                sheet.account = merge(sheet, draft, keep_faulty=answers.keep_faulty)
                if not sheet.account.is_all_rejected:
                    merged.append(layout)
            except BadInput as error:
                sheet.error = str(error)
    used = [
        planner
        for name, planner in PLANNERS.items()
        if any(
            layout in merged and (name == review.planner or not layout.spec.shared)
            for layout in _layouts_by_planner()[name]
        )
    ]
    for planner in used:
        own_files_of(planner).complete(draft)
        if planner.has_data_in(draft.tables):  # So that it says what is missing, and does not refuse the project.
            draft.tables |= {spec.name: draft.table(spec) for spec in planner.inputs if not spec.optional}
    review.changes = draft.changes()
    review.created = draft.created
    review.notes = draft.notes
    tables = {**draft.tables, **review.changes}
    review.assumed = summaries(tables, (table.spec for table in review.changes.values()))
    review.warnings = input_warnings(tables, used)
    for planner in used:
        try:
            problem = planner.problem(planner.own_tables(tables))
            review.warnings += _one_per_rule(list(planner.warnings(problem)))
        except BadInput as error:
            review.faults += error.faults
        except HinterlandError as error:
            review.notes.append(str(error))


def _one_per_rule(warnings: Sequence[Finding]) -> Iterator[Finding]:
    for rule, count in Counter(warning.rule for warning in warnings).items():
        first = next(warning for warning in warnings if warning.rule == rule)
        yield replace(first, message=first.message + count_of_others(count - 1))


def _each_once(questions: Sequence[Question]) -> list[Question]:
    """Several sheets may ask for the same thing, such as the order of day and month."""
    by_answers = {tuple(option.arguments for option in question.options): question for question in reversed(questions)}
    return [question for question in questions if any(question is kept for kept in by_answers.values())]


def _to_remember(sheets: Sequence[Interpretation], answers: Answers) -> list[RememberedSheet]:
    return [
        RememberedSheet(
            sheet.examined.grid.name,
            frozenset(sheet.examined.headings),
            sheet.layout.spec.name if sheet.layout else LEFT_OUT,
            sheet.to_remember,
            sheet.notation,
            frozenset(column for column, match in sheet.matches.items() if match.is_by_hand),
        )
        for sheet in sheets
        if sheet.layout or answers.of(sheet.source).table == LEFT_OUT
    ]


@cache
def _layouts_by_planner() -> dict[str, list[Layout]]:
    shared = [LOCATIONS_LAYOUT, SETTINGS_LAYOUT]
    return {name: [*shared, *own_files_of(planner).layouts] for name, planner in PLANNERS.items()}


@cache
def _never_guessed() -> list[Layout]:
    guessed = {layout.spec for layouts in _layouts_by_planner().values() for layout in layouts}
    return [Layout(spec) for spec in SPECS.values() if spec not in guessed]
