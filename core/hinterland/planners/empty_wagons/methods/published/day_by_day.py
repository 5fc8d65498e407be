"""The three heuristics (section 4.3). Each plans one day at a time, and carries the stock forward."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hinterland.planners.empty_wagons import precheck
from hinterland.planners.empty_wagons.methods.published.fallback import find_valid_plan
from hinterland.planners.empty_wagons.methods.published.programmes import Programmes
from hinterland.planners.empty_wagons.methods.published.regions import Regions, Solver
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.methods.subproblem import Subproblem, evening, lots_at, morning
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def daily(request: Request[Problem]) -> Outcome:
    """Heuristic 1: one programme a day, for the whole network."""
    return _day_by_day(request, decompose=None)


def hub_regions(request: Request[Problem]) -> Outcome:
    """Heuristic 2: one programme between the hubs' regions, and then one for each region."""
    return _day_by_day(request, decompose=partial(Regions, request.problem.parent, at_every_level=False))


def base_regions(request: Request[Problem]) -> Outcome:
    """Heuristic 3: each region is divided again, into those of its bases."""
    return _day_by_day(request, decompose=partial(Regions, request.problem.parent, at_every_level=True))


def _day_by_day(request: Request[Problem], decompose: Callable[[Solver], Regions] | None) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    run = EmptyWagonsRun(request)
    programmes = Programmes(run)
    plan_day: Solver = decompose(programmes.moves).plan if decompose else programmes.moves
    days = run.problem.days
    stock = run.first_stock
    moves: list[Move] = []
    for day in range(run.first_day, days):
        run.report(f"Day {day + 1} of {days}")
        planned = plan_day(_one_day(run, day, stock), run.budget.part(1 / (days - day)))
        planned = [move._replace(day=day) for move in planned]
        if any(move.relation in run.week.closed for move in planned):
            run.note("Moves that a lock forbids were left out, since this method cannot plan round them.")
        possible, stock = run.carry_out(day, stock, planned)
        moves += possible
    keeps_rules = run.offer_moves(moves)
    programmes.tell()

    if not keeps_rules and run.incumbent.objective is None:
        run.report("Keeping the rules")
        find_valid_plan(run)
        if run.incumbent.objective is not None:
            run.note("Planning day by day broke a rule, so the week was planned as a whole, by our own search.")
            run.details["planned_as_a_whole"] = True
    elif not keeps_rules:
        run.note("Planning day by day broke a rule.")
    return run.outcome()


def _one_day(run: EmptyWagonsRun, day: int, stock: Ints) -> Subproblem:
    """This day as day 0 of a subproblem.

    All that it knows of the future is what tomorrow's locked moves need, or on the last day the opening stock.
    """
    week = run.week
    problem = run.problem
    is_last_day = day == problem.days - 1
    ready = stock + problem.supply[day]
    needed_tomorrow = np.zeros_like(stock) if is_last_day else -problem.supply[day + 1]
    for move in week.locked:
        if move.day == day:
            ready[move.origin, move.wagon_type] -= move.wagons
        elif move.day == day + 1:
            needed_tomorrow[move.origin, move.wagon_type] += move.wagons

    sources = lots_at(ready, morning(0))
    sources += [lot._replace(moment=evening(0)) for lot in week.sources if lot.moment == evening(day)]
    sinks = [lot._replace(moment=evening(0)) for lot in week.sinks if lot.moment == evening(day)]
    if is_last_day:
        sinks += [lot._replace(moment=morning(1)) for lot in week.sinks if lot.moment == morning(problem.days)]
    sinks += lots_at(needed_tomorrow, morning(1), week.prohibitive)
    return replace(
        week,
        parking_m=week.parking_m[day : day + 1],
        sources=sources,
        sinks=sinks,
        locked=[move._replace(day=0) for move in week.locked if move.day == day],
        closed={relation._replace(day=0) for relation in week.closed if relation.day == day},
        past_cost=0.0,
    )
