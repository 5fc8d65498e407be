"""What a solve promises about its bound, its locks, its budget and the reasons that it gives."""

import random

import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.edits.loading import Move
from hinterland.planners.compositions.methods.auto import exhaustive_search
from hinterland.planners.compositions.refusals import Reason, refusals
from hinterland.planners.compositions.report import refused_shipments
from tests.support.brute_force import BruteForce
from tests.support.cases import PLANNER, edited, plan, reading, shuttle, y_shuttle
from tests.support.random_cases import random_case

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in PLANNER.methods]


def reasons_in(case, tables):
    listing = refused_shipments(reading(case, tables))
    return dict(zip(listing["Shipment"], listing["Reason"], strict=True))


@pytest.mark.parametrize("wagons", ["F,main,Flat,1", ""])
def test_a_shipment_that_is_too_heavy_alone_is_not_lost_to_others(wagons):
    """A Flat of 20 t and the box of 28 t are over 45 t together."""
    case = edited(shuttle(), "families", 0, max_weight_kg=45_000)
    assert reasons_in(case, plan(wagons))["heavy"] == "Too heavy for this train even when it is empty"


@pytest.mark.parametrize(
    ("column", "limit", "word"), [("max_weight_kg", 1600, "weight"), ("max_length_m", 7, "length")]
)
def test_a_limit_that_admits_no_wagon_is_named_with_its_row(column, limit, word):
    case = edited(shuttle(), "families", 0, **{column: limit})
    result = hinterland.solve("compositions", case)
    (warning,) = (each for each in result.warnings if "admits no wagon" in each.message)
    assert (warning.table, warning.row, warning.message.split(":")[0]) == ("families", 2, column)
    assert set(reasons_in(case, result.plan).values()) == {
        f"The train's {word} limit admits no wagon for it (families, row 2)"
    }


def test_a_long_leg_names_the_limit_of_the_train_that_it_shares():
    case = edited(y_shuttle(), "services", 0, max_weight_kg=1600)
    assert reasons_in(case, plan())["far1"] == "The train's weight limit admits no wagon for it (services, row 2)"


@pytest.mark.parametrize(
    ("flat", "wagons", "reason"),
    [
        ({"cost_per_day": 5000}, "", "A wagon for it is free, but is not worth its rent"),
        ({"cost_per_day": 10}, "", "A wagon for it is free, but may not be worth its rent"),
        ({"available": 0}, "", "No wagon of this train can carry it"),
        ({"length_m": 21}, "F,main,Pocket,1", "No wagon of this train can carry it"),
    ],
)
def test_rent_is_the_reason_only_if_a_wagon_is_free_and_fits(flat, wagons, reason):
    """Beside a Pocket of 25 m the train has 20 m left."""
    assert reasons_in(edited(shuttle(), "wagon_types", 0, **flat), plan(wagons))["heavy"] == reason


def test_a_wagon_that_would_lose_12_is_left_out_for_its_rent():
    """The two light boxes share a Flat and pay 130."""
    case = edited(shuttle(), "wagon_types", 0, cost_per_day=142)
    case["shipments"] = case["shipments"].take(np.array([1, 2]))
    solved = hinterland.solve("compositions", case).plan
    assert list(reasons_in(case, solved).values()) == ["A wagon for it is free, but is not worth its rent"] * 2


def tight_case(seed):
    """Some of these have limits that admit few wagons, or none."""
    rng = random.Random(seed)
    case = random_case(seed, shipments=40, wagon_types=3, services=3, longest_m=70)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    limits = rng.choice([{}, {}, {"max_length_m": 16}, *({"max_weight_kg": kg} for kg in (15_000, 35_000, 55_000))])
    return edited(case, "families", 0, **limits)


def obstacles_by_wagon(case, problem, shipment, service):
    """For each allowed wagon that takes the shipment, what would stop it as the train's only one."""
    brute, row = BruteForce(case), list(case["shipments"].rows())[shipment]
    services, types, shipments = problem.services, problem.wagon_types, problem.shipments
    family = services.family[service]
    most_kg = min(services.max_weight_kg[leg] for leg in (service, services.short_leg[service]) if leg >= 0)
    for portion, k in np.argwhere(problem.allowed[family] & services.loads_on[service][:, None]):
        is_barred = problem.out_of_gauge[shipments.connection[shipment], k, shipments.type[shipment]]
        if is_barred or not brute.fits(types.names[k], [row]):
            continue
        if types.length_m[k] > problem.families.max_length_m[family, : portion + 1].min():
            yield Reason.WAGONS_TOO_LONG
        elif types.tare_kg[k] > most_kg:
            yield Reason.WAGONS_TOO_HEAVY
        else:
            yield Reason.TOO_HEAVY_FOR_ANY if types.tare_kg[k] + row["weight_kg"] > most_kg else Reason.NO_WAGON


@pytest.mark.parametrize("seed", range(30))
def test_a_refusals_reason_is_true(seed):
    case = tight_case(seed)
    tables = hinterland.solve("compositions", case, method="greedy").plan
    tables = {**tables, "loads": tables["loads"].take(np.arange(len(tables["loads"])) % 7 > 0)}
    wagons_only = {"compositions": tables["compositions"]}
    loaded, empty = reading(case, tables), reading(case, wagons_only)
    weightless, empty_and_weightless = reading(case, tables), reading(case, wagons_only)
    weightless.spare_kg = empty_and_weightless.spare_kg = np.full(len(loaded.problem.services), np.inf)
    for shipment, reason, _ in zip(*refusals(loaded), strict=True):
        options = loaded.problem.options.of(shipment)
        has_wagon, fits_alone, has_room, fits = (
            {t for t in options if Move(each, shipment, t).takers}
            for each in (empty_and_weightless, empty, weightless, loaded)
        )
        if fits_alone:
            expected = Reason.ROOM_LEFT if fits else Reason.TOO_HEAVY if fits_alone & has_room else Reason.FULL
            assert reason == expected
        elif has_wagon:
            assert reason == Reason.TOO_HEAVY_ALONE
        elif len(options):
            obstacles = [each for t in options for each in obstacles_by_wagon(case, loaded.problem, shipment, t)]
            is_about_rent = reason in (Reason.NOT_WORTH_RENT, Reason.WAGON_IDLE)
            assert (Reason.NO_WAGON if is_about_rent else reason) == max(obstacles, default=Reason.NO_SUCH_TYPE)
        else:
            assert reason == Reason.NO_SERVICE


@pytest.mark.parametrize(
    "hopeless",
    [{"due": "2027-01-04T01:00"}, {"shipment_type": "TANK"}, {"weight_kg": 29_000}],
    ids=["no service", "no wagon", "too heavy alone"],
)
def test_a_shipment_that_nothing_can_serve_is_lost_in_the_bound_too(monkeypatch, hopeless):
    """With its revenue, and with the penalty of the target that it puts out of reach. The light boxes earn 130 - 10."""
    monkeypatch.setattr(exhaustive_search, "list_choices", lambda model: None)
    case = edited(shuttle(), "families", 0, max_weight_kg=48_000)
    case = edited(case, "connections", 0, target_share=1, shortfall_penalty=4e6)
    case = edited(case, "shipments", 0, revenue=1e7, **hopeless)
    case["shipments"] = case["shipments"].without([3])
    result = hinterland.solve("compositions", case, work_limit=0.5)
    assert result.objective == pytest.approx(120 - 4e6 / 3)
    assert result.gap < 0.01


@pytest.mark.parametrize("method", METHODS)
def test_a_plan_whose_locks_leave_no_choice_returns_at_once(method):
    """No other wagon fits the train's length, and neither a light box nor the trailer fits beside these loads."""
    start = plan("F,main,Flat,1,yes;F,main,Pocket,1,yes", "heavy,1,main,Flat,1,1,yes;trailer,1,main,Pocket,1,1,yes")
    steps = []
    result = hinterland.solve(
        "compositions", shuttle(), method=method, start=start, work_limit=5, progress=steps.append
    )
    assert (result.objective, result.bound) == (155, None if method == "load-only" else 155)
    assert steps[-1].seconds < 0.1


def test_locks_that_leave_room_are_planned_around():
    result = hinterland.solve("compositions", shuttle(), start=plan("F,main,Flat,2,yes", "heavy,1,main,Flat,1,1,yes"))
    assert (result.objective, result.status) == (210, "optimal")


@pytest.mark.wall_clock
@pytest.mark.parametrize("method", ["auto", "genetic"])
def test_two_workers_on_the_clock_give_a_valid_plan(method):
    case = hinterland.example("compositions")
    result = hinterland.solve("compositions", case, method=method, time_limit=0.5, workers=2)
    assert result.violations == []
    assert result.bound is None or result.bound >= result.objective
