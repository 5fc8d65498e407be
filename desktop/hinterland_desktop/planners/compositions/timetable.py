"""What the page Trains shows before there is a plan: the timetable, with empty trains."""

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.planner import CompositionsPlanner
from hinterland.planners.compositions.problem import Problem
from hinterland.tables.table import Tables
from hinterland_desktop.session.assessment import Assessment

_TIMETABLE = ("locations", "families", "connections", "services")


def empty_trains(assessment: Assessment) -> Plan | None:
    """A plan without wagons or loads. None if there are no services, or if the timetable itself has faults."""
    problem = assessment.problem or _timetable_alone(assessment.inputs)
    return Plan(problem, {}) if problem and len(problem.services) else None


def next_step(assessment: Assessment) -> str:
    """The line above the timetable."""
    lacking = [name for name in ("wagon_types", "shipments") if not assessment.inputs.get(name)]
    if lacking:
        advice = f"Add {' and '.join(lacking).replace('_', ' ')}, then press Solve."
    elif assessment.faults:
        advice = "Mend the problems in the list below, then press Solve."
    else:
        advice = "Press Solve to give the trains wagons and loads."
    return f"This is the timetable; there is no plan yet. {advice}"


def _timetable_alone(inputs: Tables) -> Problem | None:
    """The problem without its shipments and wagons, whose faults need not hide the timetable."""
    planner = CompositionsPlanner()
    tables = planner.own_tables({name: table for name, table in inputs.items() if name in _TIMETABLE})
    try:
        return planner.problem(tables)
    except HinterlandError:
        return None
