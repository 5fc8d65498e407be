"""The list of planners, and all tables that they declare."""

from hinterland.errors import unknown
from hinterland.planners.barges.planner import BargesPlanner
from hinterland.planners.compositions.planner import CompositionsPlanner
from hinterland.planners.depots.planner import DepotsPlanner
from hinterland.planners.drayage.planner import DrayagePlanner
from hinterland.planners.empty_wagons.planner import EmptyWagonsPlanner
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.synchromodal.planner import SynchromodalPlanner
from hinterland.tables.assumptions import ASSUMED
from hinterland.tables.schema import TableSpec

PLANNERS: dict[str, AnyPlanner] = {
    planner.name: planner
    for planner in (
        CompositionsPlanner(),
        DrayagePlanner(),
        EmptyWagonsPlanner(),
        SynchromodalPlanner(),
        BargesPlanner(),
        DepotsPlanner(),
    )
}

SPECS: dict[str, TableSpec] = {
    spec.name: spec for planner in PLANNERS.values() for spec in (*planner.inputs, *planner.outputs)
} | {ASSUMED.name: ASSUMED}


def planner_named(name: str) -> AnyPlanner:
    if name not in PLANNERS:
        raise unknown("planner", name, PLANNERS)
    return PLANNERS[name]
