"""What follows from a recipe for a given sheet, beyond what the recipe says."""

from hinterland.exchange.recipe import ColumnMapping, Recipe, headings_of
from hinterland.exchange.sheet import Sheet
from hinterland.tables.degrees import HEMISPHERES, split_position
from hinterland.tables.namesakes import is_users_column
from hinterland.tables.parsing import parse
from hinterland.tables.raw import as_text, trimmed
from hinterland.tables.schema import ColumnOrder, TableSpec
from hinterland.tables.spellings import column_named


def completed(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> Recipe:
    """The recipe as it is carried out."""
    ours = {name: mapping for name, mapping in recipe.items() if not _is_namesake(sheet, spec, name, mapping)}
    return _with_both_coordinates(sheet, spec, ours)


def _is_namesake(sheet: Sheet, spec: TableSpec, name: str, mapping: ColumnMapping) -> bool:
    """Whether it takes a column of the user's own, which only has the name of a newer one of ours."""
    column = spec.column(name)
    is_by_name = mapping == ColumnMapping(mapping.heading) and column_named(mapping.heading, spec) == name
    return bool(column.since) and is_by_name and is_users_column(column, parse(column, sheet.columns[mapping.heading]))


def _with_both_coordinates(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> Recipe:
    """If the recipe takes one of them from a column that holds both."""
    taken = [recipe[axis] for axis in HEMISPHERES if axis in recipe]
    if len(taken) != 1 or not taken[0].heading or not HEMISPHERES.keys() <= spec.by_name.keys():
        return recipe
    written = [as_text(cell) for cell in sheet.columns[taken[0].heading] if trimmed(cell) is not None]
    if written and all(map(split_position, written)):
        return {**recipe, **dict.fromkeys(HEMISPHERES, taken[0])}
    return recipe


def own_headings(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> list[str]:
    """The headings of the columns that are kept as the user's own."""
    used = headings_of(recipe) | set(spec.derived)
    return [heading for heading in sheet.columns if heading not in used and heading.casefold() not in spec.derived]


def clock_orders(spec: TableSpec, recipe: Recipe) -> list[ColumnOrder]:
    """The pairs of times that share one date, so that only their clocks tell whether midnight lies between them."""
    return [
        order
        for order in spec.orders
        if (earlier := recipe.get(order.earlier)) and (later := recipe.get(order.later))
        if later.clock and earlier.date_source == later.date_source
    ]
