"""What the options --set, --vary and --multiply give."""

from collections.abc import Iterable, Mapping

from hinterland.api.sweeps.design import NONE
from hinterland.planners.registry import planner_named
from hinterland.tables.parsing import Notation
from hinterland.tables.schema import Column
from hinterland.tables.settings import in_canonical_form


def canonical_settings(planner: str, given: Mapping[str, str], chosen: Notation) -> dict[str, str]:
    """The values read in the chosen notation. An unknown name is passed on, for the command to refuse."""
    own = planner_named(planner)
    parameters = [parameter for method in own.methods for parameter in method.parameters]
    declared = {column.name: column for column in (*own.settings, *parameters)}
    return {
        name: in_canonical_form(declared[name], text, chosen) if name in declared else text
        for name, text in given.items()
    }


def canonical_values(column: Column, lists: Iterable[str], chosen: Notation) -> list[str]:
    """The values in some lists. Commas part them, unless a list has a semicolon: then its commas are decimal marks."""
    parts = [part.strip() for text in lists for part in text.split(";" if ";" in text else ",")]
    return [part if part.lower() == NONE else in_canonical_form(column, part, chosen) for part in parts if part]
