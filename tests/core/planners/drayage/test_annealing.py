"""The thesis's heuristics, each on a case that only that method solves in just this way."""

import random
from itertools import pairwise, permutations, product
from math import inf

import pytest

import hinterland
from hinterland.planners.drayage.methods.kernels import annealing_state as state
from hinterland.planners.drayage.methods.kernels.annealing import anneal
from hinterland.planners.drayage.methods.published import annealing
from hinterland.planners.drayage.methods.published.annealing import Annealer, Phase, new_workspace
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.planner import Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import read_values
from tests.support import drayage_classes
from tests.support.drayage import DRAYAGE, at, visits

pytestmark = pytest.mark.usefixtures("kernels")
A, B, C, D = range(4)
BACKWARDS = {"0c": 1, "cb": 1, "ba": 1, "a0": 1}
"""With the other roads at 20 km, abc has 80 km, acb 61, and cba 4."""
BY_THE_MINUTE = {"drayage_km_cost": 0, "drayage_minute_cost": 1}


def solve(case, method, seed=0, **settings):
    return hinterland.solve("drayage", case, method=method, work_limit=20, seed=seed, settings=settings)


def annealer_for(case, seed=0):
    budget = Budget.of_work(100, seed=seed)
    parameters = read_values(DRAYAGE.method("2-da").parameters, {})
    run = DrayageRun(Request(DRAYAGE.problem(case), parameters, None, budget, Reporter(budget)))
    return Annealer(run, records_fleets=True)


def annealed(annealer, job_lists, operators, iterations, threshold=0, **settings):
    solution = annealer.problem.solution_of(job_lists)
    annealer.anneal(solution, Phase(iterations, operators, threshold, **settings), Budget.of_work(100))
    return [jobs for _, *jobs, _ in solution.routes()]


@pytest.fixture
def first_plan(monkeypatch):
    """Gives the annealing these lists of jobs in place of insertion's plan."""

    def give(*job_lists):
        def inserted(problem, *_):
            problem.run.details["starts"] = 0
            return problem.solution_of(job_lists)

        monkeypatch.setattr(annealing, "best_insertion", inserted)

    return give


@pytest.fixture
def phases(monkeypatch):
    """Each run of Algorithm 1, as its phase with the trucks and the km that it starts from."""
    seen = []
    real = Annealer.anneal

    def watched(self, solution, phase, budget):
        seen.append((phase, solution.trucks, solution.cost))
        real(self, solution, phase, budget)

    monkeypatch.setattr(Annealer, "anneal", watched)
    return seen


def random_roads(names, seed):
    rng = random.Random(seed)
    return {a + b: rng.randint(1, 30) for a, b in permutations(f"0{names}", 2)}


def length(km, route):
    return sum(km[a + b] for a, b in pairwise(["0", *route, "0"])) if route else 0


def test_insertion_gives_the_best_of_all_orders():
    km = {road: distance + 100 * ("0" in road) for road, distance in random_roads("abcde", 3).items()}

    def inserted(order):
        route = ""
        for job in order:
            route = min((route[:gap] + job + route[gap:] for gap in range(len(route) + 1)), key=lambda r: length(km, r))
        return length(km, route)

    lengths = {inserted(order) for order in permutations("abcde")}
    case = visits("abcde", km)
    single = {solve(case, "insertion", seed, starts=1).terms["distance_km"] for seed in range(5)}
    assert single <= lengths and len(single) > 1
    result = solve(case, "insertion", starts=300)
    assert (result.terms["distance_km"], result.details["starts"]) == (min(lengths), 300)


def reorderings(route, other):
    for start in range(len(route) - 2):
        for three in permutations(route[start : start + 3]):
            yield route[:start] + "".join(three) + route[start + 3 :], other


def relocations(one, other):
    for source, target in product(range(len(one)), range(len(other) + 1)):
        yield one[:source] + one[source + 1 :], other[:target] + one[source] + other[target:]


def tail_swaps(one, other):
    for cut, other_cut in product(range(len(one) + 1), range(len(other) + 1)):
        yield one[:cut] + other[other_cut:], other[:other_cut] + one[cut:]


def exchanges(one, other):
    def fillings(route, start, count, guests):
        rest = route[:start] + route[start + count :]
        places = (start - 1, start, start + 1) if count == len(guests) == 1 else (start,)
        return [rest[:gap] + way + rest[gap:] for gap in places if gap >= 0 for way in (guests, guests[::-1])]

    for gives, takes in ((1, 1), (2, 1), (2, 2), (3, 2), (3, 3)):
        for i, k in product(range(len(one) - gives + 1), range(len(other) - takes + 1)):
            here = fillings(one, i, gives, other[k : k + takes])
            yield from product(here, fillings(other, k, takes, one[i : i + gives]))


@pytest.mark.parametrize(
    ("operator", "moves"),
    [
        (state.INTRA_ROUTE, reorderings),
        (state.RELOCATE, relocations),
        (state.TWO_OPT_STAR, tail_swaps),
        (state.EXCHANGE, exchanges),
    ],
)
def test_an_operator_makes_exactly_the_moves_of_the_thesis(operator, moves):
    """One iteration makes a listed move or none, and a long descent leaves no listed move that gains."""
    names = "abcdefgh"

    def neighbours(one, other):
        pairs = [*moves(one, other), *moves(other, one)]
        return {frozenset(pair) for pair in pairs if all(pair)}

    def descended(annealer, iterations):
        routes = annealed(annealer, [[0, 1, 2, 3], [4, 5, 6, 7]], (operator,), iterations, least_trucks=2)
        return ["".join(names[job] for job in route) for route in routes]

    for seed in range(12):
        km = random_roads(names, seed)
        annealer = annealer_for(visits(names, km), seed)
        assert frozenset(descended(annealer, 1)) in neighbours("abcd", "efgh") | {frozenset(["abcd", "efgh"])}
        last = descended(annealer, 400)
        least = min((sum(length(km, route) for route in pair) for pair in neighbours(*last)), default=inf)
        assert sum(length(km, route) for route in last) <= least


@pytest.mark.parametrize("operator", [state.ELIMINATE_RANDOM_ROUTE, state.ELIMINATE_SHORT_ROUTE])
def test_route_elimination_saves_a_truck_whatever_the_km(operator):
    near_the_depot = {road: 1 for job in "abcd" for road in (f"0{job}", f"{job}0")}
    annealer = annealer_for(visits("abcd", near_the_depot, usual_km=50))
    assert len(annealed(annealer, [[A, B], [C, D]], (operator,), 1)) == 1


def test_a_best_plan_between_two_operators_is_kept():
    """Each swaps the last two jobs, so the iteration ends where it began."""
    annealer = annealer_for(visits("abc", BACKWARDS))
    assert annealed(annealer, [[A, B, C]], (state.INTRA_ROUTE, state.INTRA_ROUTE), 1, threshold=100) == [[A, C, B]]


def test_the_threshold_falls_only_in_iterations_without_a_new_best():
    problem = annealer_for(visits("abc", BACKWARDS)).problem
    solution = problem.solution_of([[A, B, C]])
    phase = Phase(0, (state.INTRA_ROUTE,), most_threshold=100, threshold_steps=10)
    workspace = new_workspace(solution, phase, problem.rng, records_fleets=False)
    anneal(solution.instance, solution.state, workspace, solution.arcs.trucks, 4)
    assert workspace.control[0]["threshold"] == pytest.approx(70)


def test_the_first_phase_prefers_uneven_routes_and_then_short_ones():
    two_pairs = annealer_for(visits("abcd", {"ab": 1, "cd": 1}))
    assert len(annealed(two_pairs, [[A, B], [C, D]], (state.RELOCATE,), 50)) == 2
    assert len(annealed(two_pairs, [[A, B], [C, D]], (state.RELOCATE,), 50, is_first_phase=True)) == 1
    annealer = annealer_for(visits("abc", BACKWARDS))
    assert annealed(annealer, [[A, B, C]], (state.INTRA_ROUTE,), 2, threshold=12, is_first_phase=True) == [[A, C, B]]
    assert annealer.cheapest_of_fleet[1].cost == 61


@pytest.mark.parametrize(("method", "km"), [("1-da", 61), ("1-da-ts", 4), ("2-da", 61), ("2-da-ts", 4)])
def test_only_tabu_arcs_end_a_cycle(method, km, first_plan):
    """Under a high threshold the first move is always taken, which turns abc into acb and back."""
    first_plan([A, B, C])
    assert solve(visits("abc", BACKWARDS), method, threshold=1000, iterations=200).terms["distance_km"] == km


@pytest.mark.parametrize("method", ["1-da", "2-da"])
def test_only_the_single_phase_eliminates_routes_while_it_shortens_them(method, first_plan, phases):
    first_plan([A, B], [C, D])
    assert solve(visits("abcd", {}), method, iterations=10).terms["trucks"] == 1
    ran = [(phase.is_first_phase, phase.iterations, len(phase.operators)) for phase, _, _ in phases]
    assert ran == {"1-da": [(False, 10, 6)], "2-da": [(True, 5, 6), (True, 5, 6), (False, 10, 4)]}[method]


@pytest.mark.parametrize(("without", "km"), [("none", 4), ("exchange", 4), ("intra-route", 80)])
def test_an_operator_can_be_switched_off(without, km, first_plan):
    first_plan([A, B, C])
    result = solve(visits("abc", BACKWARDS), "1-da", threshold=0, iterations=10, without_operator=without)
    assert result.terms["distance_km"] == km


def test_annealing_beats_descent_and_descent_beats_insertion():
    case = drayage_classes.make(12, jobs=40)
    inserted = solve(case, "insertion", starts=20)
    descended = solve(case, "1-da", starts=20, iterations=3000, threshold=0)
    result = solve(case, "1-da", starts=20, iterations=3000)
    assert result.objective < descended.objective < inserted.objective
    assert result.details["note"] == "Insertion tried 20 orders, and the annealing ran 3,000 iterations."


def test_a_run_that_is_cut_short_says_so():
    result = hinterland.solve("drayage", drayage_classes.make(1, jobs=20), method="2-da", work_limit=0.05)
    assert f"{result.details['iterations']:,} of its 100,000 iterations before the time" in result.details["note"]


@pytest.mark.parametrize(("speedup", "minutes"), [("v0", 75), ("v1", 80), ("v2", 75), ("v3", 80)])
def test_the_first_speedup_judges_a_route_by_its_last_departure(speedup, minutes, first_plan):
    """abc must leave at once and takes 80 min. acb takes 75, but 90 if it leaves as late as it can."""
    km = {"0a": 20, "ab": 20, "bc": 20, "c0": 20, "ac": 20, "cb": 15, "b0": 20}
    peak = f"start,end,speed_share\n{at(80)},{at(400)},0.5"
    case = visits("abc", km, usual_km=70, windows={"c": (0, 60)}, speed_profile=peak)
    first_plan([A, B, C])
    result = solve(case, "1-da", threshold=0, iterations=5, speedup=speedup, **BY_THE_MINUTE)
    assert result.terms["duration_min"] == minutes


@pytest.mark.parametrize(("speedup", "minutes"), [("v0", 120), ("v1", 120), ("v2", 140), ("v3", 140)])
def test_the_second_speedup_skips_a_move_that_drives_longer(speedup, minutes, first_plan):
    """abc drives 80 min and waits 60. acb drives 120, and never waits."""
    km = {"0a": 20, "ab": 20, "bc": 20, "c0": 20, "ac": 30, "cb": 50, "b0": 20}
    peak = f"start,end,speed_share\n{at(400)},{at(410)},0.5"
    case = visits("abc", km, usual_km=70, windows={"a": (20, 20), "b": (100, 300)}, speed_profile=peak)
    first_plan([A, B, C])
    result = solve(case, "1-da", threshold=0, iterations=5, speedup=speedup, **BY_THE_MINUTE)
    assert result.terms["duration_min"] == minutes


@pytest.mark.parametrize(
    ("method", "settings", "reason"),
    [
        ("1-da", {"speedup": "v1"}, "because minutes cost nothing here"),
        ("1-da", {"fleet_threshold": 3}, "which is a parameter of 2-da"),
    ],
)
def test_a_parameter_without_effect_is_warned_of(method, settings, reason):
    case = visits("abc", {}, speed_profile=f"start,end,speed_share\n{at(0)},{at(60)},0.5")
    result = solve(case, method, starts=1, iterations=1, **settings)
    (warning,) = (finding.message for finding in result.warnings if finding.rule == "ignored-parameter")
    assert reason in warning


@pytest.mark.parametrize(("method", "thresholds"), [("bi-da", [10, 10, 10]), ("bi-da-star", [10, 9, 8.1])])
def test_the_bi_objective_method_starts_a_fleet_from_the_better_of_two_plans(method, thresholds, first_plan, phases):
    """Phase 1 passes ca and b, at 7 km, where a split of cba has 25. It passes no plan with three trucks."""
    first_plan([C, A], [B])
    result = solve(visits("abc", BACKWARDS | {"ca": 1, "0b": 2, "b0": 2}), method, threshold=10, iterations=40)
    second_phases = [(phase, trucks, km) for phase, trucks, km in phases if not phase.is_first_phase]
    assert len(phases) - len(second_phases) == 2  # The two halves of one first phase.
    assert [(trucks, km) for _, trucks, km in second_phases] == [(1, 4), (2, 7), (3, 46)]
    assert [phase.most_threshold for phase, _, _ in second_phases] == pytest.approx(thresholds)
    assert result.details["fleets_tried"] == 3


def test_the_iterative_method_leaves_the_first_phase_at_its_floor(first_plan, phases):
    """Two trucks take one iteration of phase 1, and three take none."""
    first_plan([A], [B], [C])
    result = solve(visits("abc", BACKWARDS), "im", iterations=40)
    assert [phase.least_trucks for phase, _, _ in phases if phase.is_first_phase] == [0, 0, 2, 2, 3, 3]
    assert result.details["iterations"] == (40 + 40) + (1 + 40) + (0 + 40)
