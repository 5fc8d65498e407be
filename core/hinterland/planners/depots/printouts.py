"""Today's paper for each depot: what it sends, and what it can expect."""

from collections.abc import Iterator, Sequence

from hinterland.planners.depots import move_lists
from hinterland.planners.depots.periods import date_style
from hinterland.planners.depots.plan import Plan
from hinterland.tables.printout import Fact, Printout, Section, Sheet
from hinterland.tables.report import Listing, Style


def _leaving(plan: Plan) -> Listing:
    today = move_lists.moves(plan).take(move_lists.leaving_today(plan))
    return today.take(today["Boxes"] > 0)


def _senders(plan: Plan) -> Listing:
    return _depots_in(_leaving(plan), "From")


def _dispatch_lists(plan: Plan, depots: Sequence[str]) -> Iterator[Sheet]:
    leaving = _leaving(plan).titled("To send")
    for depot in depots:
        own = leaving.take(leaving["From"] == depot).without("From")
        yield Sheet(f"Dispatch list of {depot}", _today(plan), [Section(own, totals=["Boxes", "Cost"])])


def _receivers(plan: Plan) -> Listing:
    return _depots_in(move_lists.arrivals(plan), "To")


def _arrival_lists(plan: Plan, depots: Sequence[str]) -> Iterator[Sheet]:
    arriving = move_lists.arrivals(plan).titled("Under way, or leaving today")
    for depot in depots:
        own = arriving.take(arriving["To"] == depot).without("To")
        yield Sheet(f"Arrivals at {depot}", _today(plan), [Section(own, totals=["Boxes"])])


def _depots_in(moves: Listing, heading: str) -> Listing:
    return Listing.of("Depots", {"Depot": Style.TEXT}, [[depot] for depot in sorted(set(moves[heading]))])


def _today(plan: Plan) -> list[Fact]:
    problem = plan.problem
    if start := problem.start_of(problem.today):
        return [Fact("Date", start, date_style(problem))]
    return [Fact("Period", problem.today + 1, Style.COUNT)]


_TABLES_BEHIND = ("container_moves", "depot_lanes", "depots")
PRINTOUTS = (
    Printout("Dispatch lists", _senders, _dispatch_lists, "locations", own_columns_of=_TABLES_BEHIND, has_money=True),
    Printout("Arrival lists", _receivers, _arrival_lists, "locations", own_columns_of=_TABLES_BEHIND),
)
