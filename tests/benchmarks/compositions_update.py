"""Updating a plan in mid-horizon: python -m tests.benchmarks.compositions_update [CASE [PLAN]]

One future service is deleted, and new bookings arrive: copies of random shipments that are released after now. Without
CASE it is the regular example, and without PLAN the start is solved first, with a work limit.
"""

import argparse
import time

import numpy as np

import hinterland
from hinterland.api.planning import compile_kernels
from hinterland.planners.changes import ChangeKind
from hinterland.planners.compositions.problem import in_figures
from hinterland.planners.registry import PLANNERS
from hinterland.tables.arrays import among, texts
from hinterland.tables.cells import Cells
from tests.benchmarks.measuring import print_table
from tests.support.horizons import decisions

PLANNER = PLANNERS["compositions"]
_START_WORK = 25
_TRIALS = [(20, PLANNER.update_seconds), (300, 5)]
"""New bookings and the time limit: as in the window, and with time for detours and a better bound."""
_CHANGE_COST = 100
_HEADINGS = [
    "New bookings",
    "Time limit",
    "Of them carried",
    "Others added",
    "Moved",
    "Dropped",
    "Past and wagons kept",
    "Rules broken",
    "Gap",
    "CPU s",
]


def disturbed(case, bookings, generator):
    """The case some weeks on, the time that it is then, and the names of the new bookings."""
    problem = PLANNER.problem(case)
    services = problem.services
    now = int(services.departure.min() + services.departure.max()) // 2
    deleted = generator.choice(np.flatnonzero((services.departure > now) & (services.long_leg < 0)))
    originals = generator.choice(np.flatnonzero(problem.shipments.release > now), bookings, replace=False)
    names = texts(f"NEW{number}" for number in range(bookings))
    new = case["shipments"].take(np.sort(originals)).put(np.arange(bookings), {"shipment": Cells(names)})
    changed = {"services": case["services"].without([deleted]), "shipments": case["shipments"].appended(new)}
    return {**case, **changed}, in_figures(now), names


def row(case, start, bookings, time_limit):
    case, now, names = disturbed(case, bookings, np.random.default_rng(0))
    settings = {"compositions_now": now, "change_cost": _CHANGE_COST}
    began = time.process_time()
    result = hinterland.solve("compositions", case, start=start, time_limit=time_limit, settings=settings)
    seconds = time.process_time() - began
    counts = result.details["changes"]
    carried = np.count_nonzero(among(names, result.plan["loads"]["shipment"]))
    services = case["services"]
    departed = services["service"][services["departure"] < np.datetime64(now)]

    def settled(plan):
        loads = plan["loads"]
        return decisions({"wagons": plan["compositions"], "loads": loads.take(among(loads["service"], departed))})

    figures = [bookings, time_limit, carried, counts[ChangeKind.ADDED] - carried, counts["moved"], counts["dropped"]]
    is_kept = "yes" if settled(result.plan) == settled(start) else "no"
    return [*map("{:g}".format, figures), is_kept, str(len(result.violations)), f"{result.gap:.1%}", f"{seconds:.2f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", nargs="?")
    parser.add_argument("plan", nargs="?")
    given = parser.parse_args()
    case = hinterland.load(given.case) if given.case else hinterland.example("compositions", size="regular")
    if given.plan:
        start = PLANNER.plan_tables(hinterland.load(given.plan))
    else:
        start = hinterland.solve("compositions", case, work_limit=_START_WORK).plan
    compile_kernels(PLANNER.name)
    print_table(_HEADINGS, (row(case, start, *trial) for trial in _TRIALS))


if __name__ == "__main__":
    main()
