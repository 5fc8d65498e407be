"""The list of planners, and all tables that they declare."""

from collections.abc import Iterable, Sequence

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


class DuplicateName(Exception):
    """Two declarations claim a name that must mean one thing in a project. That is a bug."""


def tables_of(planners: Iterable[AnyPlanner]) -> dict[str, TableSpec]:
    """Every declared table, by name. Only a table that is marked as shared may be declared by several planners."""
    specs: dict[str, TableSpec] = {}
    declared = [spec for planner in planners for spec in (*planner.inputs, *planner.outputs)]
    for spec in (*declared, ASSUMED):
        if spec.name in specs and not (spec.shared and specs[spec.name].shared):
            raise DuplicateName(f"The table {spec.name} is declared twice.")
        specs[spec.name] = spec
    return specs


def check_setting_names(planners: Sequence[AnyPlanner]) -> None:
    """All settings share the table `settings`, and they share `--set` with the parameters of methods."""
    owners: dict[str, str] = {}
    for planner in planners:
        for setting in planner.settings:
            if setting.name in owners:
                raise DuplicateName(f"{planner.name} and {owners[setting.name]} both declare {setting.name}.")
            owners[setting.name] = planner.name
    parameters = (parameter for planner in planners for method in planner.methods for parameter in method.parameters)
    for parameter in parameters:
        if parameter.name in owners:
            raise DuplicateName(f"The parameter {parameter.name} is a setting of {owners[parameter.name]} too.")


_IN_MENU_ORDER: tuple[AnyPlanner, ...] = (
    CompositionsPlanner(),
    DrayagePlanner(),
    EmptyWagonsPlanner(),
    SynchromodalPlanner(),
    BargesPlanner(),
    DepotsPlanner(),
)
check_setting_names(_IN_MENU_ORDER)

PLANNERS = {planner.name: planner for planner in _IN_MENU_ORDER}
MAIN_PLANNER = CompositionsPlanner.name
SPECS = tables_of(_IN_MENU_ORDER)


def planner_named(name: str) -> AnyPlanner:
    if name not in PLANNERS:
        raise unknown("planner", name, PLANNERS)
    return PLANNERS[name]
