"""The wording of each kind of question, with what each answer is on the command line and in the window."""

from collections.abc import Iterator, Sequence
from functools import partial

from hinterland.errors import quote
from hinterland.exchange.conversion import Ambiguous
from hinterland.exchange.guessing.answers import LEFT_OUT, Answers, Option, Question
from hinterland.exchange.guessing.columns import Doubt
from hinterland.exchange.guessing.examination import Examined
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.measures import Measure
from hinterland.exchange.guessing.profile import Profile
from hinterland.exchange.recipe import ColumnMapping
from hinterland.tables.schema import Column, Kind

_SAMPLES = 2


def which_table(sheet: Examined, layouts: Sequence[Layout]) -> Question:
    options = [_as_table(sheet, layout.spec.name, f"{layout.spec.label}: {layout.spec.help}") for layout in layouts]
    options.append(_as_table(sheet, LEFT_OUT, "None: leave it out"))
    return Question(sheet.grid.source, f"Which table is {quote(sheet.grid.name)}?", options)


def which_column(sheet: Examined, layout: Layout, doubt: Doubt) -> Question:
    column = layout.wide.column(doubt.column)
    source = sheet.grid.source
    headings = dict.fromkeys(heading for mapping in doubt.mappings for heading in mapping.headings)
    options = [_as_column(sheet, layout, column, mapping) for mapping in doubt.mappings]
    arguments = tuple(word for heading in headings for word in ("--map", f"{heading}="))
    none = partial(Answers.with_mapping, source=source, column=column.name, mapping=None)
    if len(doubt.mappings) == 1:
        options.append(Option("No: keep it as a column of my own", arguments, none))
        return Question(source, f"Is {described(doubt.mappings[0])} the {_meaning(column)}?", options)
    options.append(Option("None of them", arguments, none))
    return Question(source, f"Which column is the {_meaning(column)}?", options)


def where_is(sheet: Examined, layout: Layout, name: str, mappings: Sequence[ColumnMapping]) -> Question:
    column = layout.wide.column(name)
    options = [_as_column(sheet, layout, column, mapping) for mapping in mappings]
    options.append(Option("The same in every row", ("--fill", f"{layout.spec.name}.{name}=VALUE"), None))
    options.append(_as_table(sheet, LEFT_OUT, "Leave the sheet out"))
    text = f"It looks like the table {layout.spec.label}, but which column is the {_meaning(column)}?"
    return Question(sheet.grid.source, text, options, column=column)


def which_unit(source: str, layout: Layout, column: Column, profile: Profile, measure: Measure) -> Question:
    options = [
        Option(
            f"{profile.texts[0]} {unit}",
            ("--unit", f"{layout.spec.name}.{column.name}={unit}"),
            partial(Answers.with_unit, source=source, column=column.name, unit=unit),
        )
        for unit in measure.units
    ]
    return Question(source, f"In which unit is {quote(profile.heading)}? {measure.reason.capitalize()}.", options)


def which_day(source: str) -> Question:
    option = Option("That day", ("--day", "YYYY-MM-DD"), None)
    return Question(source, "Its clock times have no date. On which day do they start?", [option])


def which_notation(source: str, doubt: Ambiguous) -> Iterator[Question]:
    example = doubt.faults[0].message.partition(" is ambiguous")[0] if len(doubt.kinds) == 1 else "A cell"
    if Kind.TIME in doubt.kinds:
        orders = {"day-first": "The day: 03/04 is 3 April", "month-first": "The month: 03/04 is March 4"}
        options = [
            Option(words, ("--date-order", order), partial(Answers.with_notation, date_order=order))
            for order, words in orders.items()
        ]
        yield Question(source, f"{example} is ambiguous. What comes first in its dates?", options)
    if Kind.NUMBER in doubt.kinds:
        marks = {
            ("comma", ","): "A comma: 1.250 is over a thousand",
            ("point", "."): "A point: 1,250 is over a thousand",
        }
        options = [
            Option(words, ("--decimal-mark", name), partial(Answers.with_notation, decimal_mark=mark))
            for (name, mark), words in marks.items()
        ]
        yield Question(source, f"{example} is ambiguous. What marks the decimals in its numbers?", options)


def which_value(source: str, text: str, subject: str, theirs: str, labels: dict[str, str]) -> Question:
    """`labels` are by the value of ours that each answer gives."""
    options = [
        Option(
            label,
            ("--value", f"{theirs}={ours}"),
            partial(Answers.with_value, subject=subject, theirs=theirs, ours=ours),
        )
        for ours, label in labels.items()
    ]
    return Question(source, text, options)


def described(mapping: ColumnMapping) -> str:
    """Where a column comes from, in words."""
    return " + ".join(map(quote, mapping.headings)) or f"{quote(mapping.constant)} in every row"


def _as_table(sheet: Examined, table: str, label: str) -> Option:
    given = partial(Answers.with_sheet, source=sheet.grid.source, table=table)
    return Option(label, ("--table", f"{sheet.grid.name}={table}"), given)


def _as_column(sheet: Examined, layout: Layout, column: Column, mapping: ColumnMapping) -> Option:
    samples = list(dict.fromkeys(sheet.profile(mapping.headings[-1]).texts))[:_SAMPLES]
    label = f"{described(mapping)}, as in {', '.join(samples)}"
    arguments = ("--map", f"{'+'.join(mapping.headings)}={layout.spec.name}.{column.name}")
    return Option(
        label, arguments, partial(Answers.with_mapping, source=sheet.grid.source, column=column.name, mapping=mapping)
    )


def _meaning(column: Column) -> str:
    about = column.help.partition(". ")[0].rstrip(".")
    return f"{column.label.lower()} ({about[:1].lower()}{about[1:]})"
