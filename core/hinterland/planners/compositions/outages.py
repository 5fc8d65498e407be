"""Which wagons are out of order on which runs."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from hinterland.planners.compositions.plan import Loads
from hinterland.planners.compositions.problem import Problem, as_times
from hinterland.planners.compositions.rotation import rotation
from hinterland.planners.compositions.tables import PORTIONS, THROUGH, WAGON_OUTAGES
from hinterland.planners.compositions.train import Places, Wagon
from hinterland.tables.arrays import Bools, Ints


@dataclass(frozen=True)
class OutOfOrder:
    """Wagons that may carry nothing on a service, each once and in the order of the services.

    `wagon` counts from 0, and a plan need not have it. On a Y-shuttle a through wagon stands under the long leg, whose
    shipments it would carry.
    """

    service: Ints
    portion: Ints
    wagon_type: Ints
    wagon: Ints

    def __len__(self) -> int:
        return len(self.service)

    def on(self, service: int) -> set[Wagon]:
        own = slice(*np.searchsorted(self.service, [service, service + 1]))
        return set(map(Wagon, self.portion[own].tolist(), self.wagon_type[own].tolist(), self.wagon[own].tolist()))

    def covers(self, loads: Loads) -> Bools:
        """Per load, whether it stands on such a wagon."""
        covered = np.zeros(len(loads), dtype=bool)
        suspects = np.flatnonzero(np.isin(loads.service, self.service))
        wagons = set(_places(self))
        covered[suspects] = [place in wagons for place in _places(loads.take(suspects))]
        return covered


_found: WeakKeyDictionary[Problem, OutOfOrder] = WeakKeyDictionary()


def out_of_order(problem: Problem) -> OutOfOrder:
    if problem not in _found:
        table = problem.tables[WAGON_OUTAGES.name]
        wagons = {
            (service, *wagon_of(problem, row))
            for row in range(len(table))
            for service in runs_of(problem, row).tolist()
        }
        _found[problem] = OutOfOrder(*np.array(sorted(wagons), dtype=np.int64).reshape(-1, 4).T)
    return _found[problem]


def wagon_of(problem: Problem, row: int) -> Wagon:
    """The wagon that a row of `wagon_outages` names. Its type is -1 if that has no loading scheme."""
    table = problem.tables[WAGON_OUTAGES.name]
    wagon_type = problem.wagon_types.numbers.get(table["wagon_type"][row], -1)
    return Wagon(PORTIONS.index(table["portion"][row]), wagon_type, int(table["wagon"][row]) - 1)


def runs_of(problem: Problem, row: int) -> Ints:
    """The services on which a row of `wagon_outages` takes its wagon out of use."""
    table = problem.tables[WAGON_OUTAGES.name]
    services = problem.services
    wagon = wagon_of(problem, row)
    is_hit = (services.family == problem.families.numbers[table["family"][row]]) & services.loads_on[:, wagon.portion]
    if name := table["service"][row]:
        is_hit &= np.arange(len(services)) == loading_service(problem, services.numbers[name], wagon)
    else:
        departure = as_times(services.departure)
        is_hit &= ~(departure < table["out_from"][row]) & ~(departure > table["out_until"][row])  # Or they are empty.
        if not np.isnan(trainset := table["trainset"][row]):
            is_hit &= rotation(problem).trainset[:, wagon.portion] == trainset - 1
    return np.flatnonzero(is_hit & (wagon.wagon_type >= 0))


def loading_service(problem: Problem, service: int, wagon: Wagon) -> int:
    """The service whose shipments this wagon of the train carries: for a through wagon, a coupled long leg."""
    long_leg = int(problem.services.long_leg[service])
    return long_leg if wagon.portion == THROUGH and long_leg >= 0 else service


def _places(of: Places) -> list[tuple[int, int, int, int]]:
    return list(zip(of.service.tolist(), of.portion.tolist(), of.wagon_type.tolist(), of.wagon.tolist(), strict=True))
