"""Chapter 3 of the thesis, on instances of its recipe: python -m tests.benchmarks.barge_thesis EXPERIMENT [options]

Each service type of each instance is solved by itself within a work limit, so the machine's speed changes no figure.
"""

import argparse
from statistics import mean

import hinterland
from hinterland.planners.barges.methods.service_types import ServiceTypes, words_of
from hinterland.planners.registry import PLANNERS

WEEK_DAYS = 6
SCENARIOS = {1: "one vessel, constant demand", 2: "one vessel, varying demand", 3: "two vessels, constant demand"}
INLAND_PORTS = "Liège", "Genk", "Meerhout", "Deurne"


def instance(scenario, seed):
    """The same seed has the same clients in every scenario, and each roundtrip has a home of its own."""
    one_week = hinterland.example("barges", size="small", seed=seed)
    two_weeks = hinterland.example("barges", size="regular", seed=seed)
    case = one_week | {"barge_demand": (two_weeks if scenario == 2 else one_week)["barge_demand"]}
    if scenario == 3:
        case["vessels"] = two_weeks["vessels"]
    return with_settings(case, barge_max_vessels=2 if scenario == 3 else 1, barge_one_home="no")


def with_settings(case, **settings):
    values = {row["setting"]: row["value"] for row in case["settings"].rows()} | settings
    rows = [{"setting": name, "value": str(value)} for name, value in values.items()]
    return case | {"settings": hinterland.table("settings", rows)}


def with_ports(case, ports, **cells):
    rows = [row | cells if row["port"] in ports else row for row in case["ports"].rows()]
    return case | {"ports": hinterland.table("ports", rows)}


def as_line(case, service_type):
    """All demand is loaded. One vessel counts stock per roundtrip; two only balance each port over the week."""
    orders = [
        row | {"loaded_teu": row["loaded_teu"] + row["empty_teu"], "empty_teu": 0}
        for row in case["barge_demand"].with_defaults().rows()
    ]
    case = with_settings(case | {"barge_demand": hinterland.table("barge_demand", orders)}, barge_perspective="line")
    if len(service_type) == 1:
        return with_settings(case, barge_stock_days=round(WEEK_DAYS / service_type[0].per_week))
    return with_settings(case, barge_stock_days=WEEK_DAYS)


def service_types(scenario):
    """By the thesis's name, such as 300/1: the type, and its words for `barge_service`. The largest vessels first."""
    problem = PLANNERS["barges"].problem(instance(scenario, seed=0))
    named = {}
    for service_type in ServiceTypes(problem, [], None).largest():
        sizes = sorted(((problem.capacity[each.vessel], each.per_week) for each in service_type), key=_largest_first)
        named[tuple(sizes)] = service_type, words_of(problem, service_type)
    ordered = sorted(named, key=lambda sizes: list(map(_largest_first, sizes)))
    return {" + ".join(f"{teu}/{per_week:g}" for teu, per_week in sizes): named[sizes] for sizes in ordered}


def _largest_first(size):
    teu, per_week = size
    return -teu, per_week


def chosen_types(given):
    return {name: found for name, found in service_types(given.scenario).items() if name in (given.type or [name])}


def solved(case, method, words, work):
    """The row of the comparison for one service type."""
    result = hinterland.solve("barges", case, method=method, work_limit=work, settings={"barge_service": words})
    (row,) = result.details["service_types"]
    if result.violations or row["objective"] is None:
        raise SystemExit(f"{method} found no plan for {words}. Give it more --work.")
    return row | {"is_solved": result.details["types_solved"] == 1}


def average(rows, *keys):
    """Over the instances that have the figure. A plan without roundtrips uses no time and no capacity."""
    values = [row[key] for row in rows for key in keys if row[key] is not None]
    return mean(values) if values else float("nan")


def usage(rows):
    time = average(rows, "time_used")
    capacity = average(rows, "capacity_into_sea", "capacity_out_of_sea")
    return f"{time:.0%}", f"{capacity:.0%}", f"{average(rows, 'share_empty'):.0%}"


def optimal(rows):
    return f"{sum(row['is_solved'] for row in rows)} of {len(rows)}"


def print_heading(*headings):
    print_row(*headings)
    print("|---|" + "--:|" * (len(headings) - 1))


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def operator(given):
    """Tables 3.1 to 3.3."""
    cases = [instance(given.scenario, seed) for seed in range(given.instances)]
    print_heading("Type", "Profit a week", "Sailed", "TEU a week", "Time used", "Capacity used", "Empties", "Optimal")
    for name, (_, words) in chosen_types(given).items():
        rows = [solved(case, "service-types", words, given.work) for case in cases]
        profit = f"{average(rows, 'weekly_objective'):,.0f}"
        sailed = f"{average(rows, 'roundtrips_sailed'):.0%}"
        print_row(name, profit, sailed, f"{average(rows, 'weekly_teu'):,.0f}", *usage(rows), optimal(rows))


def line(given):
    """Tables 3.4 to 3.9. The figures after the saving are those of simultaneous planning."""
    print_heading(
        "Type", "Separate", "Simultaneous", "Saving", "By barge", "Time used", "Capacity used", "Empties", "Optimal"
    )
    for name, (service_type, words) in chosen_types(given).items():
        cases = [as_line(instance(given.scenario, seed), service_type) for seed in range(given.instances)]
        apart = [solved(case, "separate", words, given.work) for case in cases]
        together = [solved(case, "service-types", words, given.work) for case in cases]
        cost_apart = -average(apart, "weekly_objective")
        cost_together = -average(together, "weekly_objective")
        costs = f"{cost_apart:,.0f}", f"{cost_together:,.0f}", f"{1 - cost_together / cost_apart:.1%}"
        by_barge = f"{average(together, 'share_by_barge'):.0%}"
        print_row(name, *costs, by_barge, *usage(together), f"{optimal(apart)}, {optimal(together)}")


def depots(given):
    """The end of section 3.4.2: what less room for empties costs a line, and what a hub inland saves."""
    variants = {
        "20 TEU at each inland port": lambda case: case,
        "10 TEU at each inland port": lambda case: with_ports(case, INLAND_PORTS, max_stock_teu=10),
        "20 TEU, and a hub at Genk": lambda case: with_ports(case, ["Genk"], max_stock_teu=None),
    }
    print_heading("Room for empties", "Cost a week", "Change", "Optimal")
    usual_cost = None
    for label, vary in variants.items():
        rows = [
            solved(vary(as_line(instance(given.scenario, seed), service_type)), "service-types", words, given.work)
            for service_type, words in chosen_types(given).values()
            for seed in range(given.instances)
        ]
        cost = -average(rows, "weekly_objective")
        usual_cost = usual_cost or cost
        print_row(label, f"{cost:,.0f}", f"{cost / usual_cost - 1:+.2%}", optimal(rows))


def main():
    experiments = {experiment.__name__: experiment for experiment in (operator, line, depots)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=experiments)
    parser.add_argument("--scenario", type=int, choices=SCENARIOS, default=1, help=str(SCENARIOS))
    parser.add_argument("--instances", type=int, default=10)
    parser.add_argument("--work", type=float, default=5, help="for each service type of each instance")
    parser.add_argument("--type", action="append", help='as in 300/1 or "300/1 + 100/2"; default: all')
    given = parser.parse_args()
    if unknown := set(given.type or ()) - set(service_types(given.scenario)):
        parser.error(f"this scenario has no service type {', '.join(sorted(unknown))}")
    experiments[given.experiment](given)


if __name__ == "__main__":
    main()
