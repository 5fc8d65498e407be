"""Our own method: race designs for several hires, route the best, and prove a bound beside that."""

from functools import partial

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods import models
from hinterland.planners.synchromodal.methods.bound import Bound
from hinterland.planners.synchromodal.methods.search import Designer, Router
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget

_MOST_COLUMNS_TO_PROVE = 1500
_RUNNERS = 6, 6, 6, 6, 4, 4, 4, 4, 4, 2
_HEATS = np.geomspace(0.12, 0.02, len(_RUNNERS) + 1).tolist()
"""Of the design, from one round of the race to the next."""
_ROUNDS_OF_GRACE = 3
"""A smaller hire is slow to show what it can do."""
_ROUTING_HEATS = 0.025, 0.005
_TO_ROUTE_A_SMALL_CASE_S = 1.0


def auto(request: Request[Problem]) -> Outcome:
    request.report("First plan")
    task = Task(request)
    budget = request.budget
    generator = np.random.default_rng(request.budget.seed)
    first = Designer(task, generator)
    wishes = None
    if request.start is not None:
        task.offer(request.start)
        if task.start.runs.any():
            first.begin_from(task.start.decisions.slot, task.start.hired)
            wishes = task.options_of(task.start.decisions.trip)
    first.reprice()
    Router(first, generator, wishes)
    if not len(task.problem.trips):
        task.prove(task.objective or 0.0)
    if budget.expired or task.is_proven:
        return task.outcome()

    is_small = models.dlm_columns(task) <= _MOST_COLUMNS_TO_PROVE
    request.report("Choosing trips")
    race = _Race(first, generator)
    finalists = race.run(budget.part(0.1, at_most=2) if is_small else budget.part(0.6))
    request.report("Routing orders")
    trial = budget.part(0.04, at_most=0.4) if is_small else budget.part(0.06)
    routers = [Router(designer, generator) for designer in finalists]
    trial.share([partial(_route, router) for router in routers])
    routers += race.around(finalists[0], budget.part(0.02 if is_small else 0.08))
    best = min(routers, key=lambda router: router.cost)

    request.report("Proving")
    last = budget.part(0.99).stoppable()
    proving = _for_proving(last, is_small)
    last.together(partial(_prove, task, proving, is_small, last), lambda: _route(best, last.part()))
    by_hire = {int(router.hired.sum()): router.cost for router in sorted(routers, key=lambda router: -router.cost)}
    return task.outcome({"by_hire": [{"hired": hired, "objective": cost} for hired, cost in sorted(by_hire.items())]})


class _Race:
    """Designs anneal side by side. After each round the worst drop out, and the leader's neighbouring hires join."""

    def __init__(self, first: Designer, generator: np.random.Generator) -> None:
        self._generator = generator
        self._runners = [first]
        self._best_of = {tuple(first.hired): first}

    def run(self, budget: Budget) -> list[Designer]:
        while not (opening := budget.part(0.012)).expired and budget.used_share < 0.2:
            newcomers = self._neighbours()
            opening.share([partial(_design, runner, 0.1, 0.02) for runner in (self._runners[0], *newcomers)])
            self._rank([*self._runners, *newcomers])
            if not newcomers:
                break
        for done, size in enumerate(_RUNNERS):
            self._runners = self._field(size, done < _ROUNDS_OF_GRACE)
            budget.part(1 / (len(_RUNNERS) - done)).share(
                [partial(_design, r, *_HEATS[done : done + 2]) for r in self._runners]
            )
            self._rank(self._runners)
            Router(self._runners[0], self._generator)
        return self._runners

    def around(self, leader: Designer, budget: Budget) -> list[Router]:
        """Plans with one trainset more, and one fewer, from the leader's trips or from the race."""
        self._runners, raced, self._best_of = [leader], self._best_of, {}
        others = self._neighbours(even_hopeless=True)
        budget.part(0.7).share([partial(_design, other, _HEATS[-1], _HEATS[-1]) for other in others])
        best = [min(other, raced.get(tuple(other.hired), other), key=lambda each: each.value) for other in others]
        routers = [Router(designer, self._generator) for designer in best if not budget.stop.is_set()]
        budget.share([partial(_route, router) for router in routers])
        return routers

    def _field(self, size: int, has_grace: bool) -> list[Designer]:
        """The better half stays. The rest are new: the next smaller hires, untried ones, and crosses."""
        leader = self._runners[0]
        generator = self._generator
        field = self._runners[: max(1, size // 2)]
        smaller = [r for r in self._best_of.values() if has_grace and r.hired.sum() == leader.hired.sum() - 1]
        field += [runner for runner in sorted(smaller, key=lambda r: r.value)[:1] if runner not in field]
        field += self._neighbours()
        parents = list(field)
        while len(field) < size:
            parent = parents[-1 - len(field) % len(parents)] if has_grace else parents[len(field) % len(parents)]
            field.append(parent.copy(generator))
            field[-1].cross(self._runners[generator.integers(len(self._runners))], generator)
        return field

    def _rank(self, runners: list[Designer]) -> None:
        self._runners = sorted(runners, key=lambda runner: runner.value)
        self._best_of |= {tuple(runner.hired): runner for runner in self._runners[::-1]}

    def _neighbours(self, *, even_hopeless: bool = False) -> list[Designer]:
        leader = self._runners[0]
        found = list[Designer]()
        net = leader.task.net
        useful = np.bincount(net.hub, minlength=len(net.owned)) - net.owned
        for step in self._generator.permutation(np.vstack([steps := np.eye(len(useful), dtype=np.int64), -steps])):
            hired = leader.hired + step
            is_sensible = (
                hired.min() >= 0
                and (hired <= np.maximum(useful, 0)).all()
                and (even_hopeless or net.hire_cost * hired.sum() < (leader.task.objective or np.inf))
            )
            if is_sensible and tuple(hired) not in self._best_of and len(found) < 4:
                found.append(leader.copy(self._generator))
                found[-1].hire(hired)
        return found


def _design(designer: Designer, hot: float, cold: float, budget: Budget) -> None:
    designer.anneal(budget, hot, cold)


def _route(router: Router, budget: Budget) -> None:
    router.anneal(budget, *_ROUTING_HEATS)


def _for_proving(budget: Budget, is_small: bool) -> Budget:
    """A single worker routes only after it has stopped proving, and must have enough left for that."""
    if budget.workers > 1:
        return budget.part(0.9 if is_small else 1.0)
    if is_small:
        return budget.part(0.9, at_most=budget.left - min(budget.left / 2, _TO_ROUTE_A_SMALL_CASE_S))
    return budget.part(0.4)


def _prove(task: Task, budget: Budget, is_small: bool, whole: Budget) -> None:
    Bound(task).tighten(budget.part(0.02) if is_small else budget)
    if is_small and not task.is_proven and task.verdict:
        answer = models.delay_list_model(task, budget, models.Kept(task.verdict.plan))
        if answer.decisions is not None:
            task.offer_decisions(answer.decisions)
        task.prove(answer.bound)
    if task.is_proven:
        whole.stop.set()
