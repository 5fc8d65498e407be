"""Which trips and orders break a rule in one delay scenario, each with a few words on why."""

from hinterland.planners.synchromodal.check import obstacle
from hinterland.planners.synchromodal.plan import Plan, ScenarioTable
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.verdict import rows_of


def broken_trips(plan: Plan, scenario: int) -> dict[int, str]:
    """A trip also counts if an order breaks a rule by being booked on it."""
    load = plan.load[scenario]
    capacity = plan.problem.capacity
    broken = {int(plan.decisions.trip[scenario, order]): why for order, why in _misbooked(plan, scenario).items()}
    for trip in rows_of(plan.runs[scenario] & ~plan.runs[0]):
        broken[trip] = "It runs here, but not in the base."
    for trip in rows_of(load > capacity):
        broken[trip] = f"It carries {load[trip]} TEU, and has room for {capacity[trip]}."
    return broken | _unreadable(plan.departures, scenario)


def broken_orders(plan: Plan, scenario: int) -> dict[int, str]:
    return _misbooked(plan, scenario) | _unreadable(plan.routings, scenario)


def _misbooked(plan: Plan, scenario: int) -> dict[int, str]:
    """The orders on a trip that cannot take them or does not run."""
    problem = plan.problem
    misbooked = {}
    for order in rows_of(plan.decisions.trip[scenario] != NONE):
        trip = plan.decisions.trip[scenario, order]
        if not problem.can_ride[order, trip]:
            _, misbooked[order] = obstacle(problem, order, trip)
        elif not plan.runs[scenario, trip]:
            misbooked[order] = f"{problem.orders.names[order]} rides {problem.trips.names[trip]}, which does not run."
    return misbooked


def _unreadable(decided: ScenarioTable, scenario: int) -> dict[int, str]:
    """The subjects whose row cannot be taken at its word."""
    messages = {finding.row: finding.message for finding in decided.reader.findings}
    rows = decided.row[scenario]
    numbers = {subject: decided.table.row_number(rows[subject]) for subject in rows_of(rows != NONE)}
    return {subject: messages[number] for subject, number in numbers.items() if number in messages}
