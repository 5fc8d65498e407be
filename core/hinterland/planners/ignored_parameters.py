"""Warnings for parameters that were given and had no effect, lest someone compare runs that do not differ."""

from collections.abc import Iterator, Mapping

from hinterland.planners.planner import AnyPlanner, Method, Outcome
from hinterland.planners.verdict import Finding
from hinterland.tables.settings import read_values
from hinterland.tables.shared import SETTINGS

IGNORED_PARAMETER = "ignored-parameter"


def ignored_parameters(
    planner: AnyPlanner, method: Method, given: Mapping[str, object], outcome: Outcome
) -> Iterator[Finding]:
    """One for each given parameter that belongs to another method, or that was changed from its default in vain."""
    values = read_values(method.parameters, given)
    defaults = read_values(method.parameters, {})
    for name in given:
        users = [other.name for other in planner.methods if any(each.name == name for each in other.parameters)]
        if users and method.name not in users:
            reason = f"which is a parameter of {', '.join(users)}"
        elif name in outcome.ignored and values[name] != defaults[name]:
            reason = f"because {outcome.ignored[name]}"
        else:
            continue
        yield Finding(IGNORED_PARAMETER, SETTINGS.name, None, f"The method {method.name} ignores {name}, {reason}.")
