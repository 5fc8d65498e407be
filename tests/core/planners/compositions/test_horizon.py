"""Random cases with a past and with exceptions: against brute force, in every method, and played forward."""

import random
from collections import Counter
from datetime import timedelta

import pytest

import hinterland
from hinterland.planners.changes import count_charged
from hinterland.planners.compositions.methods.auto import exhaustive_search, solve
from tests.support.brute_force import BruteForce
from tests.support.cases import PLANNER
from tests.support.horizons import decisions, play_forward, with_random_locks
from tests.support.random_cases import START, random_case

pytestmark = pytest.mark.usefixtures("kernels")


@pytest.fixture(autouse=True)
def without_advice(monkeypatch):
    monkeypatch.setattr(solve._Passes, "advise", lambda passes: None)


def larger_case(seed):
    case = random_case(seed, shipments=90, wagon_types=3, services=5, longest_m=120, shipment_types=4)
    return case | {"wagon_requirements": hinterland.table("wagon_requirements", [])}


def first_plan(case):
    return hinterland.solve("compositions", case, method="greedy", settings={"load_score": "per-weight"}).plan


def marked(case, name, column, rows, value="yes"):
    return {**case, name: case[name].put(rows, {column: value})}


def some(rng, rows, share):
    return [row for row in rows if rng.random() < share]


def at(case, now):
    rows = [row for row in case["settings"].rows() if row["setting"] != "compositions_now"]
    return {**case, "settings": hinterland.table("settings", [*rows, {"setting": "compositions_now", "value": now}])}


def with_exceptions(case, rng, now, spared=()):
    """Holds, cancellations and wagons out of order after now. The `spared` shipments and services have none."""
    services = list(case["services"].rows())
    family_of = dict(zip(case["connections"]["connection"], case["connections"]["family"], strict=True))
    shared = {row["coupled_to"] for row in services}
    to_come = [n for n, row in enumerate(services) if row["departure"] >= now and row["service"] not in spared]
    alone = [n for n in to_come if services[n]["service"] not in shared]
    shipments = [row for row, name in enumerate(case["shipments"]["shipment"]) if name not in spared]
    outages = [
        {"family": family_of[services[n]["connection"]], "service": services[n]["service"], "wagon_type": wagon_type}
        | {"portion": "through" if "long" in services[n]["service"] else "main", "wagon": rng.randint(1, 2)}
        for wagon_type in case["wagon_types"]["wagon_type"]
        for n in some(rng, to_come, 0.4)
    ]
    case = marked(case, "services", "run_cancelled", some(rng, alone, 0.1))
    case = marked(case, "shipments", "on_hold", some(rng, shipments, 0.1))
    return at(case, now.isoformat(timespec="minutes")) | {"wagon_outages": hinterland.table("wagon_outages", outages)}


class BruteForceWithPast(BruteForce):
    def __init__(self, case, start, now):
        """A cancelled service's own weight limit does not count."""
        services = case["services"]
        cancelled = services.where(run_cancelled="yes")
        shunting = case["settings"].without(case["settings"].where(setting="compositions_now"))
        super().__init__(case | {"services": services.put(cancelled, {"max_weight_kg": None}), "settings": shunting})
        left = [row for row in self.rows["services"] if row["departure"] < now]
        self.left = {row["service"] for row in left}
        self.cancelled = set(services["service"][cancelled])
        self.frozen = {self.connections[row["connection"]]["family"] for row in left}
        self.wagons = list(start["compositions"].rows())
        self.departed = {
            row["shipment"]: self.place(row) for row in start["loads"].rows() if row["service"] in self.left
        }
        self.idle = {self.place(row) for row in self.rows["wagon_outages"]}

    @staticmethod
    def place(row):
        return row["service"], row["portion"], row["wagon_type"], row["wagon"]

    def may_have(self, family, wagons):
        own = {(row["portion"], row["wagon_type"]): row["wagons"] for row in self.wagons if row["family"] == family}
        return family not in self.frozen or Counter(wagons) == own

    def may_place(self, shipment, place):
        if shipment["shipment"] in self.departed:
            return place == self.departed[shipment["shipment"]]
        if place is None:
            return shipment["must_ride"] != "yes" or shipment["on_hold"] == "yes"
        return shipment["on_hold"] != "yes" and place[0] not in self.left | self.cancelled and place not in self.idle


@pytest.mark.parametrize("seed", range(12, 20))
def test_a_bound_never_beats_brute_force_with_a_past_and_exceptions(seed, monkeypatch):
    rng = random.Random(seed)
    case = random_case(seed, services=3)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    start = first_plan(case)
    now = START + timedelta(hours=rng.choice([0, 12]) if len(start["compositions"]) else 0)
    case = with_exceptions(case, rng, now)
    promised = marked(case, "shipments", "must_ride", some(rng, range(len(case["shipments"])), 0.2))
    if (best := BruteForceWithPast(promised, start, now).best_profit()) is None:
        best = BruteForceWithPast(case, start, now).best_profit()
    else:
        case = promised
    exact = hinterland.solve("compositions", case, start=start, work_limit=0.15)
    assert exact.objective == pytest.approx(best, abs=1e-5)
    monkeypatch.setattr(exhaustive_search, "list_choices", lambda model: None)
    for change_cost in (0, 20):
        bounds = []
        result = hinterland.solve(
            "compositions",
            case,
            start=start,
            work_limit=0.06,
            settings={"change_cost": change_cost},
            progress=lambda step, bounds=bounds: bounds.append(step.bound),
        )
        assert result.violations or result.objective <= best + 1e-5
        assert all(bound is None or bound >= best - 1e-5 for bound in [exact.bound, *bounds])


@pytest.mark.parametrize("method", [method.name for method in PLANNER.methods])
@pytest.mark.parametrize(("seed", "hours"), [(4, 0), (5, 24)])
def test_every_method_keeps_the_past_and_honours_the_exceptions(method, seed, hours):
    case = larger_case(seed)
    start = first_plan(case)
    case = with_exceptions(case, random.Random(seed), START + timedelta(hours=hours))
    result = hinterland.solve("compositions", case, method=method, start=start, work_limit=0.1)
    problem = PLANNER.problem(case)
    assert result.violations == []
    assert decisions(PLANNER.past(problem, result.plan)) == decisions(PLANNER.past(problem, start))


@pytest.mark.parametrize("seed", range(3))
def test_an_update_pays_for_its_changes_and_a_second_one_makes_none(seed):
    case = larger_case(seed)
    start = first_plan(case | {"shipments": case["shipments"].without(range(20))})
    settings = {"change_cost": 15}
    first = hinterland.solve("compositions", case, start=start, work_limit=1, settings=settings)
    second = hinterland.solve("compositions", case, start=first.plan, work_limit=1, settings=settings)
    gain = first.objective - hinterland.check("compositions", case, start).objective
    assert (first.violations, second.changes) == ([], [])
    assert gain >= 15 * count_charged(first.changes)


@pytest.mark.parametrize("seed", range(3))
def test_aligning_keeps_profit_rules_and_services_and_moves_no_more(seed):
    case = larger_case(seed)
    problem = PLANNER.problem(case)
    start = first_plan(case)
    new = with_random_locks(hinterland.solve("compositions", case, method="greedy").plan, random.Random(seed))
    aligned = PLANNER.aligned(problem, start, new)
    verdict = PLANNER.judge(problem, aligned)
    assert (verdict.objective, verdict.violations) == (PLANNER.judge(problem, new).objective, [])
    assert decisions(PLANNER.fixed_rows(problem, aligned)) == decisions(PLANNER.fixed_rows(problem, new))
    assert aligned["loads"]["service"].tolist() == new["loads"]["service"].tolist()
    assert len(PLANNER.changes(problem, start, aligned)) <= len(PLANNER.changes(problem, start, new))


@pytest.mark.parametrize("seed", range(3))
def test_playing_the_horizon_forward(seed):
    def step(case, plan, number, rng):
        now = START + timedelta(hours=12 * (number + 1))
        start = with_random_locks(plan, rng)
        locked = [row for row in start["loads"].rows() if row["locked"] == "yes"]
        spared = {row[column] for row in locked for column in ("shipment", "service")}
        rows = list(case["shipments"].rows())
        arrivals = [
            row | {"shipment": f"N{number}-{n}", "release": now, "due": now + timedelta(hours=40)}
            for n, row in enumerate(rng.sample(rows, 8))
        ]
        case = case | {"shipments": hinterland.table("shipments", [*rows, *arrivals])}
        return with_exceptions(case, rng, now, spared), start

    play_forward("compositions", larger_case(seed), step, seed=seed)
