import pytest

from tests.support.barges import BARGES, BEST, LINE, PORTS, at, plan_of, reading, tiny
from tests.support.horizons import decisions, play_forward, with_random_locks

pytestmark = pytest.mark.usefixtures("kernels")


def step(case, plan, number, rng):
    """An order arrives, and one that is still to come is cancelled with its cargo."""
    today = 2 + number + number // 2
    orders = case["barge_demand"]
    cargo = plan["barge_cargo"]
    gone = BARGES.past(BARGES.problem(at(case, today)), plan)["barge_cargo"]["order"].tolist()
    to_come = [row["order"] for row in orders.rows() if row["day"] >= today and row["order"] not in gone]
    for name in rng.sample(to_come, min(1, len(to_come))):
        orders = orders.without(orders.where(order=name))
        cargo = cargo.without(cargo.where(order=name))
    origin, destination = rng.sample([rng.choice(["Genk", "Meerhout"]), rng.choice(["Right", "Left"])], 2)
    day, teu = rng.randint(today, 6), rng.randint(5, 50)
    orders = orders.with_row(order=f"new {number}", origin=origin, destination=destination, day=day, loaded_teu=teu)
    return at(case | {"barge_demand": orders}, today), with_random_locks(plan | {"barge_cargo": cargo}, rng)


@pytest.mark.parametrize("settings", ["", LINE, "barge_perspective,line;barge_stock_days,2"])
@pytest.mark.parametrize("seed", range(3))
def test_a_cycle_played_forward_keeps_its_past_and_the_rules(seed, settings):
    """The depots have room for the empties that the turnaround of new orders takes back into the past."""
    homes = []

    def step_from_the_same_home(case, plan, number, rng):
        case, start = step(case, plan, number, rng)
        homes.append((case, reading(case, start).settled_homes))
        return case, start

    case = tiny(settings=settings, ports=PORTS.replace(",20;", ",250;"))
    result = play_forward("barges", case, step_from_the_same_home, seed=seed)
    last_case, _ = homes[-1]
    assert all(kept.items() <= reading(last_case, result.plan).settled_homes.items() for _, kept in homes)


def test_the_past_is_what_has_left_and_the_orders_of_a_line_that_wait():
    plan = plan_of(*BEST[:2], f"{BEST[2]};,,5,Right,Genk,4;,,6,Right,Genk,5")
    calls = ";".join(call for call in BEST[1].split(";") if call.startswith("R1"))
    left = "R1,1,20;R1,2,60;R1,3,30;R1,4,50;,,5,Right,Genk,4"
    for settings, past in (
        ("", plan_of("R1,Barge,2,3", calls, left)),
        (LINE, plan_of(BEST[0], calls, f"{left};R2,6,60")),
    ):
        assert decisions(BARGES.past(BARGES.problem(at(tiny(settings=settings), day=5)), plan)) == decisions(past)
