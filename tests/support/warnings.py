"""The warnings that a planner finds in tables, before it builds a problem from them."""

from hinterland.planners.registry import PLANNERS


def warnings_of(planner, case):
    return PLANNERS[planner].input_warnings(case)


def only_warning(planner, case):
    found = warnings_of(planner, case)
    assert len(found) == 1, found
    return found[0]
