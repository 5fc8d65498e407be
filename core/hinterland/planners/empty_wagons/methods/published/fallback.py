"""What stands in when planning day by day breaks a rule. The thesis has no locks, and leaves such a week unsolved."""

from hinterland.planners.empty_wagons.methods import mip
from hinterland.planners.empty_wagons.methods.annealing import HOTTEST, Cooling, anneal, temperature_unit
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import cheapest_insertion
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun

_FIRST_LOOK_SECONDS = 0.01
"""After so long, and then twice as long each time, the search shows what it has."""
_SHARE_FOR_SMALL_WEEK = 0.1
_MOST_SECONDS_FOR_SMALL_WEEK = 0.5
"""The rest is for the integer programme, which finds a plan for a small week if there is one."""


def find_valid_plan(run: EmptyWagonsRun) -> None:
    """Plan the whole week, but only until some plan keeps every rule."""
    search = cheapest_insertion(run.week, run.budget)
    run.offer_moves(search.snapshot())

    searching = run.budget
    if len(search.arrays.sink_lots) <= mip.MOST_SINKS_TO_PROVE:
        searching = run.budget.part(_SHARE_FOR_SMALL_WEEK, at_most=_MOST_SECONDS_FOR_SMALL_WEEK)
    temperature = temperature_unit(run.week) * HOTTEST
    while run.incumbent.objective is None and not searching.expired:
        look = searching.part(at_most=_FIRST_LOOK_SECONDS + searching.spent)
        anneal(run, search, look, Cooling(temperature, temperature))

    if run.incumbent.objective is None:
        answer = mip.solve(run.week, run.budget, gap=0.0)
        if answer.moves is not None:
            run.offer_moves(answer.moves)
