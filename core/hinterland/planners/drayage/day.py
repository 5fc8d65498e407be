"""One truck followed through its day: what it does when, and which rules it breaks on the way."""

from enum import IntEnum
from typing import NamedTuple

from hinterland.planners.drayage.problem import NONE, Problem, Tour


class Activity(IntEnum):
    LOADED = 0
    EMPTY = 1
    BARE = 2
    HANDLING = 3
    WAITING = 4
    SERVICE = 5


class Step(NamedTuple):
    """One activity for a job, from one minute and place to another. The drive home counts for the last job."""

    activity: Activity
    start: int
    end: int
    origin: int
    place: int
    km: float
    job: int


class Call(NamedTuple):
    """A halt at a terminal or at a job's customer, where a container goes on or off the truck."""

    job: int
    place: int
    is_at_customer: bool
    load: Activity
    """How the truck arrives: loaded, with an empty, or bare."""
    arrival: int
    end: int


class Breach(NamedTuple):
    """A rule that a tour breaks."""

    rule: str
    stop: int
    """Counted from 0."""
    message: str


class Day:
    """A tour followed from its departure to its return at minute `end`, even if it breaks rules.

    `steps` cover that time without gaps, and `calls` are its halts, even those that take no time. `service_starts` has
    a minute per stop, and `cost` is that of the km and the minutes, without the truck's.
    """

    def __init__(self, problem: Problem, tour: Tour) -> None:
        self.tour = tour
        self._problem = problem
        self.steps: list[Step] = []
        self.calls: list[Call] = []
        self.breaches: list[Breach] = []
        self.service_starts: list[int] = []
        self.street_turns: list[int] = []
        """The stops that get their empty from the stop before."""
        self._place = int(problem.depots.place[tour.depot])
        self.end = tour.departure
        self._on_board: int | None = None
        """The job whose empty is still on the truck."""
        for stop, job in enumerate(tour.jobs):
            self._stop = stop
            self._job = job
            self._serve(job, tour.empty_terminals[stop])
        self._come_home()
        self.km = sum(step.km for step in self.steps)
        self.duration_min = self.end - tour.departure
        self.cost = problem.prices.of_driving(self.km, self.duration_min)

    def _serve(self, job: int, empty_terminal: int) -> None:
        problem = self._problem
        jobs = self._problem.jobs
        needs = jobs.needs_empty[job]
        frees = jobs.frees_empty[job]
        name = jobs.names[job]
        if empty_terminal != NONE and not (needs or frees):
            self._break("empty-terminal", f"{name} neither needs nor frees an empty, but names a terminal for one.")
        elif empty_terminal != NONE and not problem.terminals.has_empties[empty_terminal]:
            self._break(
                "empty-terminal", f"{problem.terminals.names[empty_terminal]} has no empties, as {name} would need."
            )
        self._take_over_empty(job, is_wanted=needs and empty_terminal == NONE)
        if needs and empty_terminal != NONE:
            self._call(empty_terminal, Activity.BARE)
        if jobs.is_import[job]:
            self._call(jobs.terminal[job], Activity.BARE)
            load = Activity.LOADED
        else:
            load = Activity.EMPTY if needs else Activity.BARE
        self._drive(int(jobs.place[job]), load)
        arrival = self.end
        self._spend(Activity.WAITING, jobs.earliest[job] - self.end)
        self.service_starts.append(self.end)
        if (late := self.end - jobs.latest[job]) > 0:
            limit = problem.time_of_day(jobs.latest[job])
            self._break("time-window", f"{name} starts {late} min after its latest time, {limit}.")
        self._spend(Activity.SERVICE, jobs.service_min[job])
        self.calls.append(Call(job, self._place, True, load, arrival, self.end))
        if jobs.is_export[job]:
            self._call(jobs.terminal[job], Activity.LOADED)
        if frees and empty_terminal != NONE:
            self._call(empty_terminal, Activity.EMPTY)
        self._on_board = job if frees and empty_terminal == NONE else None

    def _take_over_empty(self, job: int, is_wanted: bool) -> None:
        """Make a street turn if an empty is on board and this job wants it. One without the other breaks a rule."""
        problem = self._problem
        names = self._problem.jobs.names
        giver = self._on_board
        if giver is None and is_wanted:
            self._break("empty-flow", f"{names[job]} gets no empty: name a terminal, or make a street turn.")
        elif giver is not None and not is_wanted:
            self._break("empty-flow", f"{names[job]} starts with the empty of {names[giver]} still on the truck.")
        elif giver is not None:
            if not problem.may_turn(giver, job):
                why = "their container types differ" if problem.allows_street_turns else "the settings allow none"
                self._break("street-turn", f"No street turn from {names[giver]} to {names[job]}: {why}.")
            self.street_turns.append(self._stop)
            self._spend(Activity.HANDLING, problem.street_turn_min)

    def _come_home(self) -> None:
        problem = self._problem
        depots = self._problem.depots
        tour = self.tour
        start = depots.names[tour.depot]
        end = depots.names[tour.end_depot]
        self._drive(int(depots.place[tour.end_depot]), Activity.BARE)
        if self._on_board is not None:
            self._break("empty-flow", f"The empty of {problem.jobs.names[self._on_board]} is never dropped.")
        if (late := self.end - depots.closes[tour.end_depot]) > 0:
            self._break("depot-hours", f"The truck is back {late} min after {end} closes.")
        self._stop = 0  # The departure and the depots stand in the row of the first stop.
        if (early := depots.opens[tour.depot] - tour.departure) > 0:
            self._break("depot-hours", f"The truck leaves {early} min before {start} opens.")
        if tour.end_depot != tour.depot and not problem.allows_any_depot:
            self._break("home-depot", f"The truck leaves {start} and ends at {end}.")

    def _call(self, terminal: int, load: Activity) -> None:
        self._drive(int(self._problem.terminals.place[terminal]), load)
        arrival = self.end
        self._spend(Activity.HANDLING, self._problem.terminals.handling_min[terminal])
        self.calls.append(Call(self._job, self._place, False, load, arrival, self.end))

    def _drive(self, place: int, load: Activity) -> None:
        problem = self._problem
        origin = self._place
        if place != origin:
            arrival = problem.clock.arrival(self.end, problem.free_min.item(origin, place))
            self.steps.append(Step(load, self.end, arrival, origin, place, problem.km.item(origin, place), self._job))
            self._place = place
            self.end = arrival

    def _spend(self, activity: Activity, minutes: int) -> None:
        if minutes > 0:
            start = self.end
            self.end = self.end + int(minutes)
            self.steps.append(Step(activity, start, self.end, self._place, self._place, 0.0, self._job))

    def _break(self, rule: str, message: str) -> None:
        self.breaches.append(Breach(rule, self._stop, message))
