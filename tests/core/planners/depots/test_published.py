"""Each of the paper's policies, on cases where it must differ from the others. The moves are worked out by hand."""

import random
from itertools import product

import pytest

from tests.support.cases import solver
from tests.support.depots import listed, tiny

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("depots")
SINGLE_PERIOD = ["ap", "spl-va", "ndh-sp"]


def case(*, stock, lanes, requests, shortage_cost=None, supply=None, settings=""):
    """Only what the paper knows: no cost of waiting or holding. A lost request costs 100, unless said otherwise.

    `stock` and `shortage_cost` are by depot, `requests` and `supply` by (depot, period), and `lanes` has the
    (cost, travel periods) of each "AB".
    """
    shortage_cost = shortage_cost or {}
    supply = supply or {}
    depots = sorted(set("".join(lanes)))
    return tiny(
        depots=";".join(f"{depot},{stock.get(depot, 0)},{shortage_cost.get(depot, 100)}" for depot in depots),
        depot_lanes=";".join(f"{a},{b},{cost},{travel}" for (a, b), (cost, travel) in lanes.items()),
        depot_flows=";".join(
            f"{depot},{period},{supply.get((depot, period), 0)},{requests.get((depot, period), 0)}"
            for depot, period in sorted(requests.keys() | supply.keys())
        ),
        settings=settings,
    )


def ignored(result):
    return [finding.message for finding in result.warnings if finding.rule == "ignored-parameter"]


@pytest.mark.parametrize(
    ("method", "used"), [("ap", ["AD", "BC"]), ("spl-va", ["AD", "BC", "EF"]), ("ndh-sp", ["AC", "BD", "EF"])]
)
def test_the_three_single_period_policies_differ(method, used):
    """A and B can serve C and D for 35, but for 60 if the cheapest lane is taken first, as by `ndh-sp`.

    E's container is wanted at home for 100 and at F for 500, and only `ap` keeps it at home.
    """
    tables = case(
        stock={"A": 1, "B": 1, "E": 1},
        lanes={"AC": (10, 1), "AD": (20, 1), "BC": (15, 1), "BD": (50, 1), "EF": (10, 1)},
        requests={("C", 2): 1, ("D", 2): 1, ("E", 2): 1, ("F", 2): 1},
        shortage_cost={"F": 500},
    )
    result = solve(tables, method)
    assert listed(result) == [(1, origin, destination, 1) for origin, destination in used]
    assert result.details == {"own_periods": 2, "stand_in_periods": 0}


@pytest.mark.parametrize(
    ("formula", "for_b", "for_c"),
    [("net", 7 - 2, 3 + 3), ("gross", 7, 3 + 3), ("mended", 7 - 2, 3), ("printed", 7 - (3 + 1), 3 - (2 - 1))],
)
def test_each_formula_for_the_need_of_ap(formula, for_b, for_c):
    """Today B gets 3 and is asked for 1, and tomorrow for 7. At C 1 waits, 2 more ask today, and 3 tomorrow."""
    tables = case(
        stock={"A": 50},
        lanes={"AB": (10, 1), "AC": (10, 1)},
        supply={("B", 2): 3},
        requests={("B", 2): 1, ("B", 3): 7, ("C", 1): 1, ("C", 2): 2, ("C", 3): 3},
        settings="depot_today,2",
    )
    assert listed(solve(tables, "ap", ap_need=formula)) == [(2, "A", "B", for_b), (2, "A", "C", for_c)]


@pytest.mark.parametrize("seed", range(8))
def test_spl_va_reaches_the_optimum_of_the_papers_model(seed):
    """Every choice of moves, valued by equations (6) to (9). Over two periods that is the whole cost."""
    rng = random.Random(seed)
    stock = {depot: rng.randint(0, 2) for depot in "ABC"}
    price = {depot: rng.choice([40, 100, 300]) for depot in "ABC"}
    lanes = {a + b: (rng.randint(5, 70), 1) for a in "ABC" for b in "ABC" if a != b}
    supply = {(depot, period): rng.randint(0, 1) for depot in "ABC" for period in (1, 2)}
    requests = {(depot, period): rng.randint(0, 2) for depot in "ABC" for period in (1, 2)}

    def cost(sent):
        total = sum(lanes[lane][0] * containers for lane, containers in sent.items())
        for depot in "ABC":
            kept = stock[depot] - sum(sent[depot + other] for other in "ABC" if other != depot)
            received = sum(sent[other + depot] for other in "ABC" if other != depot)
            if kept < 0:
                return float("inf")
            today = min(kept + supply[depot, 1], requests[depot, 1])
            asking = requests[depot, 1] - today + requests[depot, 2]
            tomorrow = min(kept + supply[depot, 1] - today + supply[depot, 2] + received, asking)
            total += price[depot] * (asking - tomorrow)
        return total

    least = min(cost(dict(zip(lanes, sent, strict=True))) for sent in product(range(3), repeat=len(lanes)))
    tables = case(stock=stock, lanes=lanes, requests=requests, shortage_cost=price, supply=supply)
    assert solve(tables, "spl-va").objective == least


def test_in_ndh_sp_each_pool_makes_its_offer_alone():
    """A offers to C and loses to B. By then D has accepted E's offer, though A's lane to D is cheaper."""
    tables = case(
        stock={"A": 1, "B": 1, "E": 1},
        lanes={"AC": (10, 1), "AD": (20, 1), "BC": (5, 1), "ED": (30, 1)},
        requests={("C", 2): 1, ("D", 2): 1},
    )
    assert listed(solve(tables, "ndh-sp")) == [(1, "B", "C", 1), (1, "E", "D", 1)]


def slow_lane(period, settings=""):
    """B asks for 2 in this period, and the lane to it takes three periods."""
    return case(
        stock={"A": 9}, lanes={"AB": (10, 3)}, requests={("B", period): 2}, settings=f"depot_periods,9;{settings}"
    )


@pytest.mark.parametrize("method", SINGLE_PERIOD)
def test_on_a_slow_lane_a_single_period_policy_orders_late_but_once_and_says_so(method):
    result = solve(slow_lane(period=5), method)
    assert listed(result) == [(4, "A", "B", 2)]
    assert "travel takes longer on 1 of the 1 lanes" in result.details["note"]


def test_ndh_mp_sends_in_time_for_the_period_of_arrival():
    result = solve(slow_lane(period=5), "ndh-mp")
    assert listed(result) == [(2, "A", "B", 2)]
    assert result.terms["waiting_periods"] == 0 and "note" not in result.details


def test_ndh_mp_sends_nothing_for_requests_that_will_have_cancelled():
    assert listed(solve(slow_lane(period=1, settings="depot_wait_limit,3"), "ndh-mp")) == [(1, "A", "B", 2)]
    assert listed(solve(slow_lane(period=1, settings="depot_wait_limit,2"), "ndh-mp", lane_rule="no")) == []


def test_a_sender_in_ndh_mp_keeps_stock_for_today_and_for_tomorrow_only_if_asked():
    tables = case(stock={"A": 6}, lanes={"AB": (10, 1)}, requests={("A", 1): 1, ("A", 2): 2, ("B", 2): 9})
    assert listed(solve(tables, "ndh-mp")) == [(1, "A", "B", 6 - 1)]
    assert listed(solve(tables, "ndh-mp", ndh_reserve="tomorrow")) == [(1, "A", "B", 6 - 1 - 2)]


def test_the_lane_rule_closes_a_lane_that_takes_longer_than_a_request_waits():
    tables = slow_lane(period=5, settings="depot_wait_limit,2")
    with_rule = solve(tables, "ndh-mp")
    without = solve(tables, "ndh-mp", lane_rule="no")
    assert listed(with_rule) == [] and "takes longer than a request waits" in with_rule.details["note"]
    assert listed(without) == [(2, "A", "B", 2)] and ignored(without) == []


def test_a_lane_beyond_the_lookahead_stays_closed_without_the_lane_rule_and_the_result_says_both():
    result = solve(slow_lane(period=5, settings="depot_wait_limit,1;lookahead,2"), "ndh-mp", lane_rule="no")
    assert listed(result) == [] and "takes longer than the lookahead" in result.details["note"]
    assert ignored(result) == [
        "The method ndh-mp ignores lane_rule, because the rule would close no further lane here."
    ]
