"""The report's methods: its two models, and the heuristics of section 6 that join them."""

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods.models import Kept, delay_list_model, infinite_wagon_model
from hinterland.planners.synchromodal.methods.search import Designer, Router
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import Decisions, Problem
from hinterland.planners.synchromodal.week import Week
from hinterland.solving.budget import Budget


class _Run(Task):
    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(request)
        self.details: dict[str, object] = {}

    @property
    def best(self) -> Week:
        assert self.verdict is not None
        week: Week = self.verdict.plan
        return week

    def stand_in(self) -> None:
        """Such a plan is not the model's own, and so must not displace a better start."""
        start = self._request.start
        if start is not None:
            self.offer(start)
        self.first_plan()
        other = "the start" if self.plan is start else "a first plan of ours"
        self.details["note"] = f"The model gave no plan in time that keeps the locks, so {other} stood in."

    def first_plan(self) -> None:
        generator = np.random.default_rng(0)
        designer = Designer(self, generator)
        designer.reprice()
        Router(designer, generator)

    def unlimited(self, budget: Budget, *, big_m: bool = False) -> None:
        self._request.report("Planning with unlimited trainsets")
        answer = infinite_wagon_model(self, budget, big_m=big_m)
        if answer.decisions is not None:
            self.details["model_objective"] = round(answer.value, 6)
            self.offer_decisions(answer.decisions)
        if self.objective is None:
            self.stand_in()

    def improve(self, budget: Budget, kept: Kept) -> Decisions | None:
        answer = delay_list_model(self, budget, kept)
        if answer.decisions is not None:
            self.offer_decisions(answer.decisions)
        return answer.decisions

    def fixed(self, share: float) -> None:
        """In this share of the time."""
        budget = self._request.budget.part(share)
        self.unlimited(budget.part(0.8))
        self._request.report("Choosing slots")
        self.improve(budget.part(), Kept(self.best, trips=True, routes=True))

    def finish(self) -> Outcome:
        return self.outcome(self.details)


def iwm(request: Request[Problem]) -> Outcome:
    (run := _Run(request)).unlimited(request.budget)
    return run.finish()


def iwm_big_m(request: Request[Problem]) -> Outcome:
    (run := _Run(request)).unlimited(request.budget, big_m=True)
    return run.finish()


def dlm(request: Request[Problem]) -> Outcome:
    (run := _Run(request)).first_plan()
    first = run.objective
    request.report("Solving the whole model")
    answer = delay_list_model(run, request.budget, Kept(run.best))
    if answer.decisions is not None:
        run.offer_decisions(answer.decisions)
    run.prove(answer.bound)
    if run.objective == first and not run.is_proven:
        run.details["note"] = "The model did not improve in time on a first plan of ours, from which it started."
    return run.finish()


def fixed_dlm(request: Request[Problem]) -> Outcome:
    (run := _Run(request)).fixed(1.0)
    return run.finish()


def sbh(request: Request[Problem]) -> Outcome:
    """Algorithm 3. A delay scenario that has been freed stays free."""
    (run := _Run(request)).fixed(0.6)
    is_free = np.zeros(len(request.problem.scenarios), dtype=bool)
    while run.best.hired.any() and not request.budget.expired:
        needed = run.best.needed
        sets_hire = ((needed == needed.max(axis=0)) & (run.best.hired > 0)).any(axis=1)
        if sets_hire.mean() >= request.parameters["sbh_share"] or is_free[sets_hire].all():
            break
        is_free |= sets_hire
        request.report(f"Planning {is_free.sum()} delay scenarios again")
        run.improve(request.budget.part(0.6), Kept(run.best, trips=~is_free[:, None], routes=~is_free[:, None]))
    return run.finish()


def tbnh(request: Request[Problem]) -> Outcome:
    """Algorithm 4."""
    (run := _Run(request)).fixed(0.6)
    _by_trips(run, request, request.budget, fewest_hired=False)
    return run.finish()


def tbwh(request: Request[Problem]) -> Outcome:
    """Algorithm 5."""
    (run := _Run(request)).fixed(0.6)
    leanest = _by_trips(run, request, request.budget.part(0.85), fewest_hired=True)
    run.improve(request.budget, Kept(leanest, trips=True, routes=True))
    return run.finish()


def _by_trips(run: _Run, request: Request[Problem], budget: Budget, *, fewest_hired: bool) -> Week:
    generator = np.random.default_rng(budget.seed)
    rounds = request.parameters["trip_rounds"]
    week = run.best
    for done in range(rounds):
        if budget.expired or not week.hired.any():
            break
        request.report(f"Round {done + 1}")
        trips = generator.random(len(request.problem.trips)) < request.parameters["trip_fix_share"]
        decisions = run.improve(budget.part(1 / min(rounds - done, 3)), Kept(week, trips, fewest_hired=fewest_hired))
        if not fewest_hired:
            week = run.best
        elif decisions and (found := Week(request.problem, decisions)).hired.sum() < week.hired.sum():
            week = found
    return week
