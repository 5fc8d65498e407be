"""What each piece of work costs a budget: about its seconds on one core, worked out from its size alone.

Most have a fixed part for the calls from Python, which is nearly all of the cost on a small case.
"""

from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.planners.compositions.problem import Problem

KERNEL_CALL = 2.5e-5
LOADING_MOVE = 3.5e-7
MUTATION_ATTEMPT = 7e-5
SCORING_WAGONS = 1.5e-4
"""Finding the wagon groups that a train could still take, and scoring them once they are loaded."""
PROGRAMME = 6e-4
"""Handing a small programme to HiGHS. The run itself is charged as it goes."""


def modelling(problem: Problem) -> float:
    """Checking the input and the start, and making the `Model`."""
    return 0.012 + 1.5e-5 * len(problem.tables["loading_schemes"]) + 4e-6 * len(problem.shipments)


def writing_plan(problem: Problem) -> float:
    """Turning trains into tables, and having them checked."""
    return 3e-3 + 4e-6 * len(problem.shipments)


def preparing_train(family: Family) -> float:
    """Copying a train into the arrays of a kernel, and back."""
    return 4e-4 + 2e-7 * family.size


def greedy_loading(trials: int, services: int, waiting: int) -> float:
    return KERNEL_CALL + trials * (2e-7 * services + 4e-9 * waiting)


def ranking_candidates(trials: int, family: Family) -> float:
    """A pass over every candidate of every service, for each trial."""
    return KERNEL_CALL + 5e-8 * trials * len(family.instance.candidates)


def subgradient_steps(steps: int, candidates: int, services: int, columns: int) -> float:
    return KERNEL_CALL + steps * (1e-7 * candidates + 2e-7 * services * columns)


def composition_move(fleet: Fleet) -> float:
    return 3e-7 + 1.6e-8 * fleet.column_count


def building_composition_mip(fleet: Fleet) -> float:
    families, columns = fleet.shape
    return PROGRAMME + 4e-4 + 7e-7 * families * columns


def presolving(loads: int) -> float:
    """HiGHS's first look at the programme of all possible loads, during which it cannot be interrupted."""
    return 5e-5 * loads


def placing(problem: Problem) -> float:
    """Making a `Placement`, and reading its loads."""
    return 2e-3 + 1e-6 * len(problem.shipments)


def insertion(shipments: int) -> float:
    """Trying every ejection chain for so many."""
    return KERNEL_CALL + 3e-5 * shipments


def crossover(family: Family) -> float:
    return 4e-4 + 2e-6 * family.size


def loading_milp(services: int, variables: int, choices: int) -> float:
    """Writing one wagon's MILP in PuLP. `choices` counts every shipment in every position of every combination."""
    return 1e-3 + 4e-4 * services + 1e-4 * variables + 4e-6 * choices
