"""`1-da` and `2-da`, each also with tabu arcs: deterministic annealing in one phase or in two (5.2.4, 5.3).

The values of the constants are those of 5.6, unless they say otherwise.
"""

from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.arrays import lengths_and_widths
from hinterland.planners.drayage.methods.kernels import annealing_state as state
from hinterland.planners.drayage.methods.kernels.annealing import anneal
from hinterland.planners.drayage.methods.kernels.durations import BEST_DEPARTURE, LAST_DEPARTURE
from hinterland.planners.drayage.methods.published.entry import published_method
from hinterland.planners.drayage.methods.published.insertion import best_insertion
from hinterland.planners.drayage.methods.published.single_depot import SingleDepotProblem
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution, jobs_of_ring
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import RandomState

_LOCAL_SEARCH = {
    "intra-route": state.INTRA_ROUTE,
    "relocate": state.RELOCATE,
    "2-opt-star": state.TWO_OPT_STAR,
    "exchange": state.EXCHANGE,
}
_ROUTE_ELIMINATION = (state.ELIMINATE_RANDOM_ROUTE, state.ELIMINATE_SHORT_ROUTE)

_THRESHOLD_SHARE = 0.3
"""Of the mean km between customers. It gives the thesis's 4 and 8 km on its two squares."""
_FLEET_THRESHOLD = 12
_SEQUENTIAL_FLEET_THRESHOLD = 8
_THRESHOLD_STEPS = 2500
_FLEET_THRESHOLD_STEPS = 2000
_IDLE_ITERATIONS_PER_TRUCK = 500
_KEPT_BY_V1 = 50
"""So many of the best solutions get their best departures at the end (7.7)."""
_WIDEST_WINDOWS_MIN = 1440
"""Ours. With days of departures to try for every move, one iteration could outlast the time limit."""

# Shares of the time that is left. They count only if it is too short for the iterations.
_INSERTION_SHARE = 0.2
_FIRST_PHASE_SHARE = 0.55
_LAST_PHASE_SHARE = 0.95

_SLICE_S = 0.05
_MOST_SLICE_GROWTH = 4
_SHORTEST_SLICE_S = 1e-6


@published_method
def one_phase(run: DrayageRun) -> None:
    annealer = Annealer(run)
    problem = annealer.problem
    solution = annealer.or_start(best_insertion(problem, problem.arcs, run.budget.part(_INSERTION_SHARE)))
    annealer.minimise_driving(solution, run.budget.part(_LAST_PHASE_SHARE), eliminates_routes=True)
    run.offer(problem.tours(solution))
    annealer.note_iterations()


@published_method
def two_phases(run: DrayageRun) -> None:
    annealer = Annealer(run)
    solution = annealer.or_start(annealer.minimise_fleet(run.budget.part(_FIRST_PHASE_SHARE)))
    annealer.minimise_driving(solution, run.budget.part(_LAST_PHASE_SHARE))
    run.offer(annealer.problem.tours(solution))
    annealer.note_iterations()


@dataclass(frozen=True)
class Phase:
    """The settings of one run of Algorithm 1. `annealing_state.CONTROL` explains them."""

    iterations: int
    operators: tuple[int, ...]
    most_threshold: float
    threshold_steps: int = _THRESHOLD_STEPS
    is_first_phase: bool = False
    least_trucks: int = 0
    tabu_iterations: int = 0
    timing: int = BEST_DEPARTURE
    skips_unlikely_moves: bool = False


class Annealer:
    """The phases of the annealing for one run. It counts their iterations in the run's details."""

    def __init__(self, run: DrayageRun, *, records_fleets: bool = False) -> None:
        self._run = run
        self.problem = SingleDepotProblem(run)
        self.cheapest_of_fleet: dict[int, Solution] = {}
        """With `records_fleets`, the cheapest solution that the first phase has met with each number of trucks."""
        self._records_fleets = records_fleets
        self._iterations_wanted = 0
        run.details["iterations"] = 0

    def or_start(self, solution: Solution) -> Solution:
        """The run's start instead, if that is better. The sequential approach keeps to its own allocation."""
        run = self._run
        if run.is_sequential or not run.start_tours:
            return solution
        run.budget.charge(work_costs.insertion(len(run.network)))
        routes = [run.network.route_of(tour.jobs, depot=0, end_depot=0) for tour in run.start_tours]
        start = Solution(self.problem.arcs, routes)
        start.insert_unserved(self.problem.rng)
        if solution.objective <= start.objective:
            return solution
        run.note("The annealing went on from the start, which was better than its own first plan.")
        return start

    def minimise_fleet(self, budget: Budget, least_trucks: int = 0) -> Solution:
        """Insertion and the first phase (5.2.4.2), which ends early at `least_trucks`.

        Insertion and the first half of the iterations keep to allocated empties, whatever the approach.
        """
        run = self._run
        problem = self.problem
        allocated = best_insertion(problem, problem.allocated_arcs, budget.part(_INSERTION_SHARE), least_trucks)
        run.report("Saving trucks")
        threshold = run.parameters["fleet_threshold"]
        if threshold is None:
            threshold = _SEQUENTIAL_FLEET_THRESHOLD if run.is_sequential else _FLEET_THRESHOLD
        iterations = run.parameters["iterations"]
        first_half = Phase(
            iterations // 2,
            operators=(*_LOCAL_SEARCH.values(), *_ROUTE_ELIMINATION),
            most_threshold=threshold,
            threshold_steps=_FLEET_THRESHOLD_STEPS,
            is_first_phase=True,
            least_trucks=least_trucks,
        )
        self.anneal(allocated, first_half, budget.part(0.5))
        solution = Solution(problem.arcs, allocated.routes())
        solution.insert_unserved(problem.rng)
        self.anneal(solution, replace(first_half, iterations=iterations - first_half.iterations), budget.part())
        return solution

    def minimise_driving(
        self,
        solution: Solution,
        budget: Budget,
        *,
        eliminates_routes: bool = False,
        least_trucks: int = 0,
        threshold_share: float = 1.0,
    ) -> None:
        """Improve the solution by the second phase, or with `eliminates_routes` by the single phase (5.2.4.1)."""
        run = self._run
        run.report("Shortening routes")
        operators = [number for name, number in _LOCAL_SEARCH.items() if name != run.parameters["without_operator"]]
        if eliminates_routes:
            operators += _ROUTE_ELIMINATION
        speedup = self._speedup()
        phase = Phase(
            run.parameters["iterations"],
            tuple(operators),
            most_threshold=threshold_share * self._threshold(),
            least_trucks=least_trucks,
            tabu_iterations=run.parameters.get("tabu", 0),
            timing=LAST_DEPARTURE if speedup in ("v1", "v3") else BEST_DEPARTURE,
            skips_unlikely_moves=speedup in ("v2", "v3"),
        )
        self.anneal(solution, phase, budget)

    def note_iterations(self) -> None:
        details = self._run.details
        done = f"Insertion tried {details['starts']:,} orders, and the annealing ran {details['iterations']:,}"
        if details["iterations"] < self._iterations_wanted:
            self._run.note(f"{done} of its {self._iterations_wanted:,} iterations before the time was up.")
        else:
            self._run.note(f"{done} iterations.")

    def anneal(self, solution: Solution, phase: Phase, budget: Budget) -> None:
        """Run Algorithm 1 in slices, and leave the best that it finds in `solution`."""
        network = solution.arcs.network
        records_fleets = self._records_fleets and phase.is_first_phase
        workspace = new_workspace(solution, phase, self.problem.rng, records_fleets=records_fleets)
        control = workspace.control[0]
        solution.restore(solution.state.slots, phase.timing)
        eliminates_routes = state.ELIMINATE_RANDOM_ROUTE in phase.operators

        def anneal_up_to(iteration: int) -> None:
            anneal(solution.instance, solution.state, workspace, solution.arcs.trucks, iteration)

        anneal_up_to(0)  # Records the start as the best, in case there is no time.
        wanted = phase.iterations
        slice_length = 1
        while control["iteration"] < wanted and not budget.expired:
            before = int(control["iteration"])
            goal = min(wanted, before + slice_length)
            started = budget.spent
            served = len(network) - solution.unserved
            cost = work_costs.annealing_iteration(network, served, solution.trucks, eliminates_routes=eliminates_routes)
            anneal_up_to(goal)
            budget.charge(cost * (int(control["iteration"]) - before))
            if control["iteration"] < goal:  # It has reached `least_trucks`.
                wanted = int(control["iteration"])
            fitting = slice_length * min(_SLICE_S, budget.left) / max(budget.spent - started, _SHORTEST_SLICE_S)
            slice_length = int(np.clip(fitting, 1, _MOST_SLICE_GROWTH * slice_length))

        self._iterations_wanted += wanted
        self._run.details["iterations"] += int(control["iteration"])
        _restore_best(solution, workspace)
        self._collect_fleets(workspace)
        self._run.report_progress(solution)

    def _collect_fleets(self, workspace: state.Workspace) -> None:
        jobs = len(self.problem.network)
        for successors in workspace.fleet_successors[np.isfinite(workspace.fleet_costs)].tolist():
            rings = [jobs_of_ring(successors, head) for head in range(jobs, len(successors))]
            solution = self.problem.solution_of([ring for ring in rings if ring])
            known = self.cheapest_of_fleet.get(solution.trucks)
            if known is None or solution.objective < known.objective:
                self.cheapest_of_fleet[solution.trucks] = solution

    def _threshold(self) -> float:
        """T_max, in the objective's unit."""
        run = self._run
        if run.parameters["threshold"] is not None:
            return float(run.parameters["threshold"])
        prices = run.problem.prices
        mean_km = float(run.network.between_customers(run.problem.km).mean())
        return _THRESHOLD_SHARE * mean_km * (prices.km + prices.minute)

    def _speedup(self) -> str:
        """The speed-up of 7.7 that is really used."""
        run = self._run
        asked: str = run.parameters["speedup"]
        if run.problem.clock.is_constant:
            run.ignore("speedup", "there is no congestion")
            return "v0"
        if not run.problem.prices.minute:
            run.ignore("speedup", "minutes cost nothing here")
            return "v0"
        if asked != "v3" and run.network.mean_window_min > _WIDEST_WINDOWS_MIN:
            run.note("The windows are open for days, so the speed-up v3 was used.")
            return "v3"
        return asked


def new_workspace(solution: Solution, phase: Phase, rng: RandomState, *, records_fleets: bool) -> state.Workspace:
    instance = solution.instance
    network = solution.arcs.network
    control = np.zeros(1, state.CONTROL)
    control["is_first_phase"] = phase.is_first_phase
    control["least_trucks"] = phase.least_trucks
    control["most_trucks"] = network.most_trucks
    control["tabu_iterations"] = phase.tabu_iterations
    control["restart_after"] = _IDLE_ITERATIONS_PER_TRUCK * solution.trucks
    control["timing"] = phase.timing
    control["skips_unlikely_moves"] = phase.skips_unlikely_moves
    control["unserved_cost"] = network.problem.prices.unserved
    control["most_threshold"] = phase.most_threshold
    control["threshold"] = phase.most_threshold
    control["threshold_step"] = phase.most_threshold / phase.threshold_steps
    length, width = lengths_and_widths(instance)
    slots = solution.state.slots
    kept_solutions = _KEPT_BY_V1 if phase.timing == LAST_DEPARTURE else 1
    fleets = solution.trucks + 1 if records_fleets else 0
    return state.Workspace(
        control=control,
        operators=np.array(phase.operators, dtype=np.int64),
        sequence=np.zeros(instance.jobs + 1, dtype=np.int64),
        other_sequence=np.zeros(instance.jobs + 1, dtype=np.int64),
        new_sequence=np.zeros(instance.jobs + 1, dtype=np.int64),
        new_other_sequence=np.zeros(instance.jobs + 1, dtype=np.int64),
        tabu_until=np.zeros(instance.arcs.shape, dtype=np.int64),
        ease=width - length,
        scratch_keys=np.zeros(instance.jobs),
        best_slots=np.zeros((kept_solutions, len(slots)), slots.dtype),
        fleet_successors=np.zeros((fleets, len(slots)), dtype=np.int32),
        fleet_costs=np.full(fleets, np.inf),
        rng=rng,
    )


def _restore_best(solution: Solution, workspace: state.Workspace) -> None:
    """Of the solutions that the annealing has kept, the best once each has its best departures."""

    def rank(index: int) -> tuple[int, int, float]:
        solution.restore(workspace.best_slots[index])
        return solution.unserved, solution.trucks, solution.cost

    kept = min(len(workspace.best_slots), int(workspace.control[0]["bests_found"]))
    solution.restore(workspace.best_slots[min(range(kept), key=rank)])
