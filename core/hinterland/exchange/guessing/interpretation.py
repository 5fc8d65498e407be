"""From a matched sheet to typed rows: its units, its day and its notation, and the questions that it leaves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial

import numpy as np

from hinterland.errors import HinterlandError, quote
from hinterland.exchange.conversion import Ambiguous, remarks, to_table
from hinterland.exchange.guessing import questions
from hinterland.exchange.guessing.answers import LEFT_OUT, Answers, Question
from hinterland.exchange.guessing.columns import Match, takes_that_fit
from hinterland.exchange.guessing.examination import Examined
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.measures import measure_of
from hinterland.exchange.guessing.sheets import Candidate, Choice, for_layout
from hinterland.exchange.guessing.vocabulary import vocabulary
from hinterland.exchange.intake import Account, Mode
from hinterland.exchange.recipe import ColumnMapping, Recipe, headings_of
from hinterland.tables.parsing import ColumnReader, Notation, as_text
from hinterland.tables.schema import Kind
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Table
from hinterland.tables.times import DAY_FIRST, MONTH_FIRST

_MOST_WORDS_IN_A_STATUS = 12


@dataclass(eq=False)
class Interpretation:
    """All that is understood of one sheet."""

    examined: Examined
    layout: Layout | None = None
    """None for a sheet that is passed over."""
    reason: str = ""
    matches: dict[str, Match] = field(default_factory=dict)
    """By column of the layout."""
    to_remember: Recipe = field(default_factory=dict)
    """The matches without what holds for this file only, such as its day."""
    notation: Notation = field(default_factory=Notation)
    questions: list[Question] = field(default_factory=list)
    suggestions: list[Question] = field(default_factory=list)
    """Questions that need no answer."""
    remarks: list[str] = field(default_factory=list)
    lacks_columns: bool = False
    error: str = ""
    rows: Table | None = None
    """In the layout's columns. None while they cannot be read."""
    own: Table | None = None
    """The same rows, with the columns that are kept under the user's headings."""
    mode: Mode = Mode.UPDATE
    account: Account | None = None

    @property
    def source(self) -> str:
        return self.examined.grid.source

    @property
    def recipe(self) -> Recipe:
        return {column: match.mapping for column, match in self.matches.items()}

    @property
    def own_headings(self) -> list[str]:
        """Those that give none of the layout's columns."""
        used = headings_of(self.recipe)
        return [heading for heading in self.examined.headings if heading not in used]

    @property
    def has_only_our_names(self) -> bool:
        """Whether nothing had to be guessed about its columns."""
        spec = self.layout.spec if self.layout else None
        return not self.questions and all(
            spec and column_named(mapping.heading, spec) == name for name, mapping in self.recipe.items()
        )

    @property
    def lacked_day(self) -> bool:
        """Whether the sheet itself has clock times without a date."""
        return any(_lacks_day(mapping) for mapping in self.to_remember.values())

    @property
    def plan_rows(self) -> Table | None:
        """Its rows, if they are a plan's."""
        if self.rows is None or self.own is None or not self.rows.spec.in_plan:
            return None
        return replace(
            self.rows, cells={**self.rows.cells, **{name: self.own.cells[name] for name in self.own.own_columns}}
        )


def interpret(choices: Sequence[Choice], answers: Answers) -> list[Interpretation]:
    """Sheets help each other: one may show the order of day and month, or the day, that another leaves open."""
    sheets = [_started(choice, answers) for choice in choices]
    shown = _first_of(_shown_notation(sheets), Notation(date_order=_customary_date_order(sheets)))
    chosen = [(sheet, choice.chosen) for sheet, choice in zip(sheets, choices, strict=True) if choice.chosen]
    dated = [pair for pair in chosen if not pair[0].lacked_day]
    undated = [pair for pair in chosen if pair[0].lacked_day]
    for sheet, candidate in dated:
        _read(sheet, candidate, answers, shown)
    date_order = answers.notation.date_order or shown.date_order
    titled = [sheet.examined.day_in_title(date_order) for sheet, _ in undated]
    for (sheet, candidate), own_day in zip(undated, titled, strict=True):
        days = {
            "as you said": answers.day,
            "as its name or title says": own_day,
            "the first day in the other sheets": _first_day([sheet for sheet, _ in dated]),
            "as another sheet's name or title says": next(filter(None, titled), None),
        }
        if found := next(((day, reason) for reason, day in days.items() if day), None):
            _set_day(sheet, *found)
            _read(sheet, candidate, answers, shown)
        else:
            sheet.questions.append(questions.which_day(sheet.source))
    return sheets


def _started(choice: Choice, answers: Answers) -> Interpretation:
    examined = choice.examined
    candidate = choice.chosen
    if candidate is None:
        is_left_out = answers.of(examined.grid.source).table == LEFT_OUT
        return Interpretation(examined, reason=choice.why_not, error="" if is_left_out else examined.error)
    layout = candidate.layout
    matching = candidate.matching
    source = examined.grid.source
    sheet = Interpretation(examined, layout, candidate.reason, dict(matching.matches), error=examined.error)
    for column, unit in for_layout(layout, answers.of(source).units).items():
        if match := sheet.matches.get(column):
            sheet.matches[column] = replace(match, mapping=replace(match.mapping, unit=unit))
    sheet.to_remember = sheet.recipe
    sheet.lacks_columns = bool(candidate.lacking)
    if choice.rivals:
        sheet.questions.append(questions.which_table(examined, [layout, *choice.rivals]))
    elif not examined.error:
        sheet.questions += [questions.which_column(examined, layout, doubt) for doubt in matching.doubts]
        sheet.suggestions += [questions.which_column(examined, layout, doubt) for doubt in matching.left_open]
        for column in candidate.lacking:
            mappings = takes_that_fit(layout, column, examined.profiles, matching)
            sheet.questions.append(questions.where_is(examined, layout, column, mappings))
    return sheet


def _lacks_day(mapping: ColumnMapping) -> bool:
    return bool(mapping.clock) and not mapping.heading and not mapping.constant


def _set_day(sheet: Interpretation, day: date, reason: str) -> None:
    for column, match in sheet.matches.items():
        if _lacks_day(match.mapping):
            sheet.matches[column] = replace(match, mapping=replace(match.mapping, constant=day.isoformat()))
    sheet.remarks.append(f"{sheet.source}: its clock times have no date, and start on {day}: {reason} (--day).")


def _first_day(sheets: Sequence[Interpretation]) -> date | None:
    times = [
        table[column.name]
        for table in (sheet.rows for sheet in sheets)
        if table is not None
        for column in table.spec.columns
        if column.kind is Kind.TIME
    ]
    given = [values[~np.isnat(values)].min() for values in times if not np.isnat(values).all()]
    return min(given).item().date() if given else None


def _readers(sheet: Interpretation) -> Iterator[ColumnReader]:
    for name, match in sheet.matches.items():
        assert sheet.layout is not None
        column = sheet.layout.wide.column(name)
        if match.mapping.heading and (column.kind.is_numeric or column.kind is Kind.TIME):
            yield ColumnReader(column, sheet.examined.profile(match.mapping.heading).sample)


def _shown_notation(sheets: Sequence[Interpretation]) -> Notation:
    """What the cells of these sheets prove, if they all agree."""
    readers = [reader for sheet in sheets for reader in _readers(sheet)]
    marks = {reader.shown_notation for reader in readers if reader.column.kind.is_numeric} - {None}
    orders = {reader.shown_notation for reader in readers if reader.column.kind is Kind.TIME} - {None}
    return Notation(marks.pop() if len(marks) == 1 else None, orders.pop() if len(orders) == 1 else None)


def _customary_date_order(sheets: Sequence[Interpretation]) -> str | None:
    """The day comes first if two signs agree: the headings are continental, and the dates lie closer together so."""
    readers = [reader for sheet in sheets for reader in _readers(sheet) if reader.column.kind is Kind.TIME]
    if not readers or not vocabulary().is_continental(
        heading for sheet in sheets for heading in sheet.examined.headings
    ):
        return None
    spans = []
    for order in (DAY_FIRST, MONTH_FIRST):
        moments = np.concatenate([reader.cells(order).values for reader in readers])
        spans.append(np.ptp(moments[~np.isnat(moments)]) if not np.isnat(moments).all() else np.timedelta64(0, "m"))
    span_day_first, span_month_first = spans
    return DAY_FIRST if span_day_first <= span_month_first else None


def _read(sheet: Interpretation, candidate: Candidate, answers: Answers, shown_by_all: Notation) -> None:
    whole = sheet.examined.sheet
    layout = candidate.layout
    if whole is None:
        return
    earlier = candidate.remembered.notation if candidate.remembered else Notation()
    known = _first_of(answers.notation, _shown_notation([sheet]), shown_by_all, earlier)
    by_size = _set_units(sheet, layout, known.decimal_mark)
    recipe = sheet.recipe
    used = replace(whole, columns={h: cells for h, cells in whole.columns.items() if h in headings_of(recipe)})
    read = partial(to_table, used, layout.wide, recipe)
    sheet.notation = _first_of(answers.notation, earlier)
    try:
        try:
            sheet.rows = read(answers.notation)
        except Ambiguous as doubt:
            mark = (known.decimal_mark or by_size) if Kind.NUMBER in doubt.kinds else answers.notation.decimal_mark
            order = known.date_order if Kind.TIME in doubt.kinds else answers.notation.date_order
            sheet.rows = read(Notation(mark, order))
            sheet.remarks += _on_settled_doubts(sheet.source, doubt, Notation(mark, order))
        ours = headings_of({name: mapping for name, mapping in recipe.items() if name in layout.spec.by_name})
        own_columns = {heading: cells for heading, cells in whole.columns.items() if heading not in ours}
        sheet.own = to_table(replace(whole, columns=own_columns), layout.spec, {}, answers.notation)
    except Ambiguous as doubt:
        sheet.questions += questions.which_notation(sheet.source, doubt)
    except HinterlandError as error:
        sheet.error = str(error)
    else:
        sheet.remarks += [*remarks(used, sheet.rows.spec, recipe), *_cancellations(sheet)]


def _on_settled_doubts(source: str, doubt: Ambiguous, taken: Notation) -> Iterator[str]:
    why = "as the other sheets, the language or the last import suggest"
    if Kind.TIME in doubt.kinds:
        yield f"{source}: its dates could be read in two ways, and are read {taken.date_order}, {why} (--date-order)."
    if Kind.NUMBER in doubt.kinds:
        mark = "comma" if taken.decimal_mark == "," else "point"
        yield f"{source}: its numbers could be read in two ways, and are read with a decimal {mark} (--decimal-mark)."


def _first_of(*notations: Notation) -> Notation:
    marks = (notation.decimal_mark for notation in notations)
    orders = (notation.date_order for notation in notations)
    return Notation(next(filter(None, marks), None), next(filter(None, orders), None))


def _set_units(sheet: Interpretation, layout: Layout, decimal_mark: str | None) -> str | None:
    """Returns the decimal mark, if the size of some values tells it."""
    marks = set()
    for name, match in sheet.matches.items():
        column = layout.wide.column(name)
        if not column.kind.is_numeric or not match.mapping.heading or match.mapping.unit:
            continue
        profile = sheet.examined.profile(match.mapping.heading)
        measure = measure_of(column, layout.field_of(name), profile, decimal_mark)
        reason = "; ".join(filter(None, (match.reason, measure.reason)))
        sheet.matches[name] = replace(match, mapping=replace(match.mapping, unit=measure.units[0]), reason=reason)
        marks.add(measure.decimal_mark)
        if len(measure.units) > 1:
            sheet.questions.append(questions.which_unit(sheet.source, layout, column, profile, measure))
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def _cancellations(sheet: Interpretation) -> Iterator[str]:
    for heading in sheet.own_headings:
        cells = sheet.examined.profile(heading).cells
        words = set(cells)
        for word in words if len(words) <= _MOST_WORDS_IN_A_STATUS else ():
            if vocabulary().value_among(as_text(word), ["cancelled"]):
                rows = f"{cells.count(word)} of its rows say {quote(word)} under {quote(heading)}"
                yield f"{sheet.source}: {rows}. They are imported like the others; delete them if they are off."
