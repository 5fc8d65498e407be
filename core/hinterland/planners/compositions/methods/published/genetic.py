"""`genetic`: the genetic algorithm (4.3, Algorithm 8), plain or biased."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.published.genetic_operators import crossover, mutation
from hinterland.planners.compositions.methods.published.greedy import RandomPlans
from hinterland.planners.compositions.methods.published.loaders import Loaders
from hinterland.planners.compositions.methods.run import CompositionsRun, run_search
from hinterland.planners.compositions.methods.train import Trains, total_profit
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request

_FIRST_GENERATION_SHARE = 1 / 3
"""Of the budget. The population is smaller than asked if it cannot be constructed in that time."""
_ROUNDS_AGAINST_DUPLICATES = 3
"""The thesis replaces duplicates until there are none, but a population that has converged breeds nothing else."""
_PROFIT_DECIMALS = 6
"""Plans whose profits agree to this many count as duplicates."""


class Shares(NamedTuple):
    """How many members of a new generation come from each source."""

    elite: int
    crossovers: int
    mutants: int


def genetic(request: Request[Problem]) -> Outcome:
    return run_search(request, _evolve)


def _evolve(run: CompositionsRun) -> None:
    given = run.parameters
    total = given["elite"] + given["crossover"] + given["mutation"]
    if not math.isclose(total, 1, abs_tol=1e-6):
        raise HinterlandError(f"elite, crossover and mutation must add up to 1, not {total:g}.")
    loaders = Loaders(run, "loader", "mutation_loader")
    run.report("First generation")
    members = RandomPlans(run, loaders).build(run.budget.part(_FIRST_GENERATION_SHARE), keep=given["population"])
    size = max(2, len(members))
    elite = min(size - 1, max(1, round(given["elite"] * size)))
    mutants = min(size - elite, round(given["mutation"] * size))
    breeder = Breeder(run, loaders, Shares(elite, size - elite - mutants, mutants))
    members = distinct([*members, run.start_trains or members[0]])
    generation = 1
    while not run.budget.expired:
        generation += 1
        run.report(f"Generation {generation}")
        members = breeder.next_generation(members)
        run.offer(members[0])
    loaders.report()


class Breeder:
    def __init__(self, run: CompositionsRun, loaders: Loaders, shares: Shares) -> None:
        self._run = run
        self._shares = shares
        self._crossover_loader = loaders.greedy
        self._mutation_loader = loaders.named_by("mutation_loader", replace(run.budget, workers=1))

    def next_generation(self, members: list[Trains]) -> list[Trains]:
        """From members that come best first, and in the same order."""
        shares = self._shares
        mutants = self._breed(self._mutate, members, shares.mutants)
        children = self._breed(self._cross, members, shares.crossovers)
        new = distinct(members[: shares.elite] + mutants + children)
        for _ in range(_ROUNDS_AGAINST_DUPLICATES):
            new = distinct(new + self._breed(self._cross, members, sum(shares) - len(new)))
        return new

    def _breed(
        self, operator: Callable[[list[Trains], np.random.Generator], Trains | None], members: list[Trains], count: int
    ) -> list[Trains]:
        """So many offspring, on all workers. They are fewer if the budget ends or the operator fails."""
        budget = self._run.budget

        def one(generator: np.random.Generator) -> Trains | None:
            return None if budget.expired else operator(members, generator)

        return [offspring for offspring in budget.map(one, self._run.generator.spawn(count)) if offspring]

    def _cross(self, members: list[Trains], generator: np.random.Generator) -> Trains:
        """Biased: one parent comes from the elite and the other from the rest. Plain: both come from all."""
        run = self._run
        firsts = seconds = members
        if run.parameters["biased"]:
            firsts = members[: self._shares.elite]
            seconds = members[self._shares.elite :] or members
        run.budget.charge(sum(work_costs.crossover(family) for family in run.model.families))
        per_wagon = run.parameters["group_score"] == "per-wagon"
        return crossover(_any_of(firsts, generator), _any_of(seconds, generator), self._crossover_loader, per_wagon)

    def _mutate(self, members: list[Trains], generator: np.random.Generator) -> Trains | None:
        parent = _any_of(members[: self._shares.elite] if self._run.parameters["biased"] else members, generator)
        return mutation(parent, self._mutation_loader, self._run.budget, generator)


def _any_of(members: list[Trains], generator: np.random.Generator) -> Trains:
    return members[generator.integers(len(members))]


def distinct(members: list[Trains]) -> list[Trains]:
    """Best first, and no two with equal profit."""
    by_profit = {round(total_profit(member), _PROFIT_DECIMALS): member for member in members}
    return [by_profit[profit] for profit in sorted(by_profit, reverse=True)]
