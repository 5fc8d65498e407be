"""The methods of the thesis."""

import threading
from dataclasses import replace

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.breeding import crossover, mutation
from hinterland.planners.compositions.methods.construction import Construction, bare_trains, reloaded
from hinterland.planners.compositions.methods.job import Job, method
from hinterland.planners.compositions.methods.milp_loader import MilpLoader
from hinterland.planners.compositions.methods.train import Train, total_profit
from hinterland.planners.compositions.methods.wagon_loaders import GreedyLoader, SortedLoader, WagonLoader
from hinterland.solving.budget import Budget

Member = list[Train]

_GREEDY_S_PER_SHIPMENT = 4e-5
"""Kept back from a MILP loader, for the greedy one to finish the job."""


@method
def greedy(job: Job) -> None:
    job.report("Adding wagons")
    start = job.start or bare_trains(job.model)
    is_milp = job.parameters["loader"] not in ("greedy", "sorted")
    if not (is_milp and job.parameters["reload"]):
        job.offer(_construction(job, job.budget).build(start, job.budget))
        return
    # A MILP fills trains to their weight limit sooner, and Algorithm 3 then takes no further wagon. So the
    # greedy loader's plan can be the better one, and whichever is gets its wagons loaded again by the MILP.
    construction = _construction(job, job.budget.part(0.7))
    for loader in (_greedy_loader(job), construction.loader):
        job.offer(replace(construction, loader=loader).build(start, job.budget))
    job.report("Loading each wagon again")
    loader = _loader(job, job.parameters["loader"], job.budget)
    job.offer(job.budget.map(lambda train: reloaded(train, loader, job.budget), job.best))


@method
def random_greedy(job: Job) -> None:
    job.report("Building plans")
    _random_plans(job, job.budget, wanted=0)


@method
def genetic(job: Job) -> None:
    """Algorithm 8."""
    shares = {name: job.parameters[name] for name in ("elite", "crossover", "mutation")}
    if abs(sum(shares.values()) - 1) > 1e-6:
        raise HinterlandError(f"elite, crossover and mutation must add up to 1, not {sum(shares.values()):g}.")
    job.report("First generation")
    members = _random_plans(job, job.budget.part(1 / 3), job.parameters["population"])
    size = max(2, len(members))
    breeder = _Breeder(job)
    members = _distinct([*members, job.start or members[0]])
    generation = 1
    elite = min(size - 1, max(1, round(shares["elite"] * size)))
    mutants = min(size - elite, round(shares["mutation"] * size))
    while not job.budget.expired:
        job.report(f"Generation {(generation := generation + 1)}")
        kept = _distinct(members[:elite] + breeder.breed(members, elite, size - elite - mutants, mutants))
        for _ in range(3):  # Twins are replaced by crossovers. A population that has converged has only twins.
            kept = _distinct(kept + breeder.breed(members, elite, size - len(kept), 0))
        members = kept
        job.offer(members[0])


class _Breeder:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._greedy = _greedy_loader(job)
        self._for_mutants = _loader(job, job.parameters["mutation_loader"], replace(job.budget, workers=1))

    def breed(self, members: list[Member], elite: int, crossovers: int, mutants: int) -> list[Member]:
        """Biased: one parent comes from the elite and the other from the rest. Plain: both from all."""
        job = self._job
        firsts, seconds = (
            (members[:elite], members[elite:] or members) if job.parameters["biased"] else (members, members)
        )

        def child(task: tuple[int, np.random.Generator]) -> Member | None:
            number, generator = task
            one = firsts[generator.integers(len(firsts))]
            other = seconds[generator.integers(len(seconds))]
            if job.budget.expired:
                return None
            if number < mutants:
                return mutation(one, self._for_mutants, job.budget, generator)
            job.budget.charge(sum(effort.crossover(train.family) for train in one))
            return crossover(one, other, self._greedy, job.parameters["group_score"] == "per-wagon")

        return [made for made in job.budget.map(child, enumerate(job.generator.spawn(mutants + crossovers))) if made]


def _distinct(members: list[Member]) -> list[Member]:
    """Best first, and no two with equal profit."""
    by_profit = {round(total_profit(member), 6): member for member in members}
    return [by_profit[profit] for profit in sorted(by_profit, reverse=True)]


def _random_plans(job: Job, budget: Budget, wanted: int) -> list[Member]:
    """Constructions on every worker, until the budget ends or there are enough. With `wanted` 0, none is kept."""
    alone = replace(budget, workers=1)
    construction = _construction(job, alone)
    members = list[Member]()
    lock = threading.Lock()

    def work(worker: tuple[int, np.random.Generator]) -> None:
        number, generator = worker
        # The first plan may take all of the job's time, so that there is a complete one. And one of them is
        # the plain greedy plan, which chance seldom beats on a large case.
        member = construction.build(
            bare_trains(job.model), replace(job.budget, workers=1), generator if number else None
        )
        while True:
            with lock:
                job.offer(member)
                members.extend([member] if wanted else [])
            if budget.expired or len(members) >= wanted > 0:
                return
            member = construction.build(bare_trains(job.model), alone, generator, grace_s=0.0)
            if budget.expired:
                return

    budget.map(work, enumerate(job.generator.spawn(budget.workers)))
    return members[:wanted]


def _construction(job: Job, budget: Budget) -> Construction:
    loader = _loader(job, job.parameters["loader"], budget)
    return Construction(loader, job.parameters["group_score"] == "per-wagon", job.parameters.get("alpha", 1.0))


def _greedy_loader(job: Job) -> GreedyLoader:
    return GreedyLoader(job.parameters["load_score"] == "per-weight")


def _loader(job: Job, name: str, budget: Budget) -> WagonLoader:
    given = job.parameters
    greedy_loader = _greedy_loader(job)
    if name in ("greedy", "sorted"):
        return SortedLoader(given["difficulty"] == "per-value") if name == "sorted" else greedy_loader
    own = budget.fresh(budget.left - _GREEDY_S_PER_SHIPMENT * len(job.model.problem.shipments))
    exact = MilpLoader(own, greedy_loader, given["loader_time_limit"])
    if name == "exact":
        return exact
    if given["fix_h"] > given["window_h"]:
        raise HinterlandError(f"fix_h ({given['fix_h']:g}) must not be above window_h ({given['window_h']:g}).")
    return replace(exact, window_h=given["window_h"], fix_h=given["fix_h"], relaxes=name == "relax-fix")
