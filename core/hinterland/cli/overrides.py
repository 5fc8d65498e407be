"""What the option --set gives."""

from collections.abc import Mapping

from hinterland.planners.registry import planner_named
from hinterland.tables.parsing import Notation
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
