"""`genetic`: the genetic algorithm (4.3, Algorithm 8), plain or biased."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.construction import LEAST_GAIN
from hinterland.planners.compositions.methods.published.genetic_operators import crossover, mutation
from hinterland.planners.compositions.methods.published.greedy import build_random_plans, offer_plain_plan
from hinterland.planners.compositions.methods.published.loaders import Loaders
from hinterland.planners.compositions.methods.run import CompositionsRun, run_search
from hinterland.planners.compositions.methods.train import Trains, total_profit
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.settings import Values

_FIRST_GENERATION_SHARE = 0.2
"""Of the budget. The population is smaller than asked if it cannot be constructed in that time. A construction costs
about two offspring, so this leaves time for about seven generations whatever the budget."""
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
    return run_search(CompositionsRun(request), _evolve)


def _evolve(run: CompositionsRun) -> None:
    given = run.parameters
    total = given["elite"] + given["crossover"] + given["mutation"]
    if not math.isclose(total, 1, abs_tol=1e-6):
        raise HinterlandError(f"elite, crossover and mutation must add up to 1, not {total:g}.")
    if not given["mutation"]:
        run.ignore("mutation_loader", "the share of mutations is 0")
    loaders = Loaders(run, "loader", "mutation_loader")
    members = _first_generation(run, loaders)
    size = len(members)
    run.details |= {"population": size, "generations": 0}
    if size < 2:
        run.note("The time was too short to construct two parents, so nothing was bred.")
    else:
        first_best = max(map(total_profit, members))
        best = _breed_generations(run, Breeder(run, loaders, _shares(given, size)), distinct(members))
        fewer = f", not the {given['population']:,} asked for" if size < given["population"] else ""
        run.note(f"Generations bred: {run.details['generations']:,}, with a population of {size:,}{fewer}.")
        if best <= first_best + LEAST_GAIN:
            run.note("No bred plan was better than the first generation's best.")
    loaders.report()


def _first_generation(run: CompositionsRun, loaders: Loaders) -> list[Trains]:
    """It includes the plain greedy plan, which randomised ones would need many generations to catch up with."""
    members = [offer_plain_plan(run, loaders)]
    run.report("First generation")
    if run.start_trains is not None:
        members.append(run.start_trains)
        run.note("The start was a member of the first generation.")

    def add(plan: Trains) -> None:
        run.offer(plan)
        members.append(plan)

    budget = run.budget.part(_FIRST_GENERATION_SHARE)
    build_random_plans(run, loaders, budget, add, most=run.parameters["population"] - len(members))
    build_random_plans(run, loaders, run.budget, add, most=2 - len(members))  # Two parents may take all the time.
    return members


def _shares(given: Values, size: int) -> Shares:
    """Even in a small population, each source with a share above 0 gets a member if there is a place for one."""
    elite = min(size - 1, max(1, round(given["elite"] * size)))
    mutants = round(given["mutation"] * size)
    if given["mutation"] and size - elite > 1:
        mutants = max(1, mutants)
    mutants = min(size - elite, mutants)
    return Shares(elite=elite, crossovers=size - elite - mutants, mutants=mutants)


def _breed_generations(run: CompositionsRun, breeder: "Breeder", members: list[Trains]) -> float:
    """Until the budget ends. Returns the best member's profit. A generation that is cut short is not counted."""
    while not run.budget.expired:
        run.report(f"Generation {run.details['generations'] + 1}")
        members = breeder.next_generation(members)
        run.offer(members[0])
        if not run.budget.expired:
            run.details["generations"] += 1
    return total_profit(members[0])


class Breeder:
    def __init__(self, run: CompositionsRun, loaders: Loaders, shares: Shares) -> None:
        self._run = run
        self._shares = shares
        self._crossover_loader = loaders.greedy
        self._completion = loaders.construction(loaders.greedy)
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
        run = self._run
        alone = replace(run.budget, workers=1)

        def one(generator: np.random.Generator) -> Trains | None:
            offspring = None if alone.expired else operator(members, generator)
            if offspring and run.parameters["complete"]:
                return self._completion.build(offspring, alone, grace_s=0.0)
            return offspring

        return [offspring for offspring in run.budget.map(one, run.generator.spawn(count)) if offspring]

    def _cross(self, members: list[Trains], generator: np.random.Generator) -> Trains:
        """Biased: one parent comes from the elite and the other from the rest. Plain: both come from all."""
        run = self._run
        firsts = seconds = members
        if run.parameters["biased"]:
            firsts = members[: self._shares.elite]
            seconds = members[self._shares.elite :] or members
        run.budget.charge(sum(work_costs.crossover(family) for family in run.model.families))

        return crossover(_any_of(firsts, generator), _any_of(seconds, generator), self._crossover_loader)

    def _mutate(self, members: list[Trains], generator: np.random.Generator) -> Trains | None:
        """The parent comes from the elite, whether or not crossovers are biased."""
        parent = _any_of(members[: self._shares.elite], generator)
        return mutation(parent, self._mutation_loader, self._run.budget, generator)


def _any_of(members: list[Trains], generator: np.random.Generator) -> Trains:
    return members[generator.integers(len(members))]


def distinct(members: list[Trains]) -> list[Trains]:
    """Best first, and no two with equal profit."""
    by_profit = {round(total_profit(member), _PROFIT_DECIMALS): member for member in members}
    return [by_profit[profit] for profit in sorted(by_profit, reverse=True)]
