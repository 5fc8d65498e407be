"""The one judge of a plan: every rule and every term, with no help from the solvers."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from hinterland.planners.compositions.exceptions import barred_loads, must_ride_violations, unmet_wishes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, WHOLE, in_figures
from hinterland.planners.compositions.schemes import Scheme
from hinterland.planners.compositions.tables import MAIN, PORTIONS, POSITIONS, THROUGH
from hinterland.planners.compositions.train import running_numbers
from hinterland.planners.verdict import Finding, Verdict, rows_of
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.table import Table

TERM_SIGNS = {"revenue": 1, "long_train_bonus": 1, "wagon_cost": -1, "shunting_cost": -1, "acceptance_penalty": -1}


def judge(plan: Plan, sound: Plan | None = None) -> Verdict[Plan]:
    """Wagons that are loaded just as in a plan known to be `sound` need not be held against their schemes again."""
    amounts = terms(plan)
    violations = [
        *plan.unknown,
        *composition_violations(plan),
        *load_violations(plan, sound),
        *weight_violations(plan),
        *must_ride_violations(plan),
    ]
    return Verdict(profit(amounts), amounts, violations, plan, list(unmet_wishes(plan)))


def profit(amounts: dict[str, float]) -> float:
    return round(sum(sign * amounts[name] for name, sign in TERM_SIGNS.items()), 6)


def terms(plan: Plan) -> dict[str, float]:
    problem = plan.problem
    families = plan.problem.families
    change = (plan.wagons - problem.initial) * families.trainsets[:, :, None].astype(np.float64)
    amounts = {
        "revenue": problem.shipments.revenue[plan.carried],
        "long_train_bonus": families.bonus_per_m * np.maximum(0.0, plan.length_m - families.bonus_above_m),
        "wagon_cost": plan.fleet_used * problem.wagon_types.cost_per_day * problem.horizon_days,
        "shunting_cost": np.where(change > 0, problem.shunt_add_cost, -problem.shunt_remove_cost) * change,
        "acceptance_penalty": plan.penalty,
    }
    return {name: round(float(parts.sum()), 6) + 0.0 for name, parts in amounts.items()}


def composition_violations(plan: Plan) -> Iterator[Finding]:
    yield from _fleet_violations(plan)
    yield from _forbidden_wagons(plan)
    yield from _length_violations(plan)
    yield from _unmet_requirements(plan)


def _fleet_violations(plan: Plan) -> Iterator[Finding]:
    table = plan.composition_table
    types = plan.problem.wagon_types
    for wagon_type in rows_of(plan.fleet_used > types.available):
        name = types.names[wagon_type]
        needed = plan.fleet_used[wagon_type]
        message = f"{needed:,.0f} wagons of {name} are needed, and there are {types.available[wagon_type]:,}"
        yield _about("fleet", table, table.where(wagon_type=name), message)


def _forbidden_wagons(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    table = plan.composition_table
    connections = problem.connections
    for family, portion, wagon_type in np.argwhere((plan.wagons > 0) & ~problem.allowed):
        family_name = problem.families.names[family]
        type_name = problem.wagon_types.names[wagon_type]
        rows = table.where(family=family_name, portion=PORTIONS[portion], wagon_type=type_name)
        if portion == THROUGH and not problem.has_long_leg[family]:
            yield _about("portion", table, rows, f"{family_name} has no long leg, so no through wagons")
        runs_there = (connections.family == family) & (~connections.is_long | (portion == THROUGH))
        for connection in rows_of(runs_there & problem.banned[:, wagon_type]):
            yield _about("ban", table, rows, f"{type_name} may not run on {connections.names[connection]}")


def _length_violations(plan: Plan) -> Iterator[Finding]:
    table = plan.composition_table
    families = plan.problem.families
    for family, part in np.argwhere(plan.length_m > families.max_length_m + SLACK):
        name = families.names[family]
        if part == WHOLE:
            what = "train"
            rows = table.where(family=name)
        else:
            what = "through portion"
            rows = table.where(family=name, portion=PORTIONS[THROUGH])
        length_m = plan.length_m[family, part]
        limit_m = families.max_length_m[family, part]
        yield _about(
            "length", table, rows, f"The {what} of {name} is {length_m:,.1f} m long; the limit is {limit_m:,g} m"
        )


def _unmet_requirements(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    requirements = problem.tables["wagon_requirements"]
    places = problem.places(requirements)
    required = problem.required[places]
    present = plan.wagons[places]
    for row in rows_of(present < required):
        message = (
            f"The {requirements['portion'][row]} portion of {requirements['family'][row]} needs {required[row]} "
            f"of {requirements['wagon_type'][row]}, and has {present[row]}."
        )
        yield Finding.at("requirement", requirements, row, message)


def load_violations(plan: Plan, sound: Plan | None) -> Iterator[Finding]:
    problem = plan.problem
    for rule, aboard, complaint in _broken_loads(plan, sound):
        load = aboard[-1]
        shipment = plan.loads.shipment[load]
        service = plan.loads.service[load]
        message = f"{problem.shipments.names[shipment]} on service {problem.services.names[service]} {complaint}."
        yield Finding.at(rule, plan.load_table, int(plan.load_rows[load]), message)


def misplaced_loads(plan: Plan) -> Bools:
    """The loads that have a part in breaking a rule, the train's weight aside."""
    misplaced = np.zeros(len(plan.loads), dtype=bool)
    for _, aboard, _ in _broken_loads(plan, None):
        misplaced[aboard] = True
    return misplaced


def _broken_loads(plan: Plan, sound: Plan | None) -> Iterator[tuple[str, list[int], str]]:
    """A rule, the loads that break it together, and what is wrong with the last of them."""
    problem = plan.problem
    loads = plan.loads
    shipments = problem.shipments
    services = problem.services
    types = problem.wagon_types
    shipment = loads.shipment
    service = loads.service
    connection = services.connection[service]
    wagons = plan.wagons[services.family[service], loads.portion, loads.wagon_type]

    for i in rows_of(plan.load_of[shipment] != np.arange(len(loads))):
        first = plan.load_table.row_number(plan.load_rows[plan.load_of[shipment[i]]])
        yield "once", [i], f"already rides in row {first}"
    for i in rows_of(shipments.connection[shipment] != connection):
        booked, run = problem.connections.names[[shipments.connection[shipment[i]], connection[i]]]
        yield "connection", [i], f"is booked on {booked}, and the service runs on {run}"
    for i in rows_of(shipments.release[shipment] > services.departure[service]):
        release = in_figures(shipments.release[shipment[i]])
        departure = in_figures(services.departure[service[i]])
        yield "window", [i], f"is released at {release}, after the departure at {departure}"
    for i in rows_of(shipments.due[shipment] < services.arrival[service]):
        due = in_figures(shipments.due[shipment[i]])
        arrival = in_figures(services.arrival[service[i]])
        yield "window", [i], f"is due at {due}, before the arrival at {arrival}"
    for i in rows_of(~services.loads_on[service, loads.portion]):
        reason = "does not run the long leg" if loads.portion[i] == MAIN else "carries the long leg's shipments"
        yield "portion", [i], f"is on the {PORTIONS[loads.portion[i]]} portion, which {reason}"
    for i in rows_of((loads.wagon < 0) | (loads.wagon >= wagons)):
        name = types.names[loads.wagon_type[i]]
        yield "wagon", [i], f"is on {name} number {loads.wagon[i] + 1}, and the portion has {wagons[i]}"
    for i in rows_of(problem.out_of_gauge[connection, loads.wagon_type, shipments.type[shipment]]):
        kind = shipments.table["shipment_type"][shipment[i]]
        yield "gauge", [i], f"is out of gauge: {kind} on {types.names[loads.wagon_type[i]]}"
    for rule, is_barred, complaint in barred_loads(plan):
        yield from ((rule, [i], complaint) for i in rows_of(is_barred))
    misloaded = list(_misloaded_wagons(plan, _on_changed_services(plan, sound)))
    numbers = running_numbers(plan) if misloaded else np.empty(0)
    for aboard in misloaded:
        where = "" if np.isnan(numbers[aboard[0]]) else f" on wagon {numbers[aboard[0]]:.0f}"
        for culprit, complaint in _misfits(plan, aboard):
            yield "scheme", [*aboard[aboard != culprit].tolist(), culprit], f"does not fit{where}: {complaint}"


def _misfits(plan: Plan, aboard: Ints) -> Iterator[tuple[int, str]]:
    """The loads that are to blame on a wagon that no combination takes, and what is wrong with each.

    They are those that would not fit even alone. Failing that, it is the heaviest without which the others would.
    """
    loads = plan.loads
    shipments = plan.problem.shipments
    wagon_type = loads.wagon_type[aboard[0]]
    name = plan.problem.wagon_types.names[wagon_type]
    scheme = plan.problem.wagon_types.scheme[wagon_type]
    kinds = shipments.table["shipment_type"]

    def fit(some: Ints, *, if_weightless: bool = False) -> bool:
        positions = loads.position[some]
        riders = loads.shipment[some]
        if len(set(positions.tolist()).intersection(range(POSITIONS))) < len(some):
            return False
        weights_kg = np.zeros(len(some)) if if_weightless else shipments.weight_kg[riders]
        return bool(scheme.holding(positions, shipments.type[riders], weights_kg).any())

    def refusal(some: Ints) -> str:
        """It names the weights only if they are the cause."""
        is_by_weight = fit(some, if_weightless=True)
        words = []
        for shipment, position in zip(loads.shipment[some], loads.position[some], strict=True):
            weight = f" of {shipments.weight_kg[shipment]:,.0f} kg" if is_by_weight else ""
            words.append(f"{kinds[shipment]}{weight} in position {position + 1}")
        return f"no combination of {name} takes {' and '.join(words)}"

    is_over_full = _is_over_full(scheme, shipments.type[loads.shipment[aboard]])
    no_room = f"{name} has no room for {' + '.join(kinds[loads.shipment[aboard]])}"
    unfit_alone = [load for load in aboard.tolist() if not fit(np.array([load]))]
    for load in unfit_alone:
        heaviest_kg = scheme.heaviest_kg[shipments.type[loads.shipment[load]]]
        weight_kg = shipments.weight_kg[loads.shipment[load]]
        if 0 <= heaviest_kg < weight_kg:
            kind = kinds[loads.shipment[load]]
            yield load, f"{kind} of {weight_kg:,.0f} kg is too heavy for {name}; the most is {heaviest_kg:,.0f} kg"
        else:
            yield load, no_room if is_over_full else refusal(np.array([load]))
    if not unfit_alone:
        heaviest_first = aboard[np.argsort(-shipments.weight_kg[loads.shipment[aboard]], kind="stable")].tolist()
        culprit = next((load for load in heaviest_first if fit(aboard[aboard != load])), heaviest_first[0])
        yield culprit, no_room if is_over_full else refusal(aboard)


def _is_over_full(scheme: Scheme, types: Ints) -> bool:
    """Whether the wagon takes each of these shipment types, but not all together, in any order and however light."""
    orders = permutations(range(POSITIONS), len(types))
    has_room = any(scheme.holding(np.array(order), types, np.zeros(len(types))).any() for order in orders)
    return not has_room and bool((scheme.heaviest_kg[types] >= 0).all())


def weight_violations(plan: Plan) -> Iterator[Finding]:
    services = plan.problem.services
    for service in rows_of(plan.train_weight_kg > services.max_weight_kg + SLACK):
        weight = plan.train_weight_kg[service]
        limit = services.max_weight_kg[service]
        message = f"Service {services.names[service]} weighs {weight:,.0f} kg, {weight - limit:,.0f} kg over its limit."
        yield Finding.at("weight", services.table, service, message)


def _on_changed_services(plan: Plan, sound: Plan | None) -> Ints:
    """The loads of every service that has gained one. Losing one cannot break a scheme."""
    loads = plan.loads
    every = np.arange(len(plan.loads))
    if sound is None or sound.problem is not plan.problem or not len(sound.loads):
        return every
    before = sound.load_of[loads.shipment]
    is_new = (before < 0) | (plan.load_of[loads.shipment] != every)
    for name in ("service", "portion", "wagon_type", "wagon", "position"):
        is_new |= getattr(loads, name) != getattr(sound.loads, name)[before]
    return every[np.isin(loads.service, loads.service[is_new])]


def _misloaded_wagons(plan: Plan, suspects: Ints) -> Iterator[Ints]:
    """The loads of each wagon whose shipments share a position, or that no one combination takes."""
    ranks, starts = plan.loads.take(suspects).by_wagon()
    order = suspects[ranks]
    loads = plan.loads.take(order)
    shipments = plan.problem.shipments
    is_first = np.zeros(len(loads), dtype=bool)
    is_first[starts] = True
    wagon = np.cumsum(is_first) - 1
    shares_position = ~is_first & (np.diff(loads.position, prepend=0) == 0)
    clash = shares_position | (loads.position < 0) | (loads.position >= POSITIONS)
    wrong: Bools = np.bincount(wagon[clash], minlength=len(starts)) > 0
    for wagon_type, scheme in enumerate(plan.problem.wagon_types.scheme):
        own = np.flatnonzero(loads.wagon_type == wagon_type)
        if len(own):
            aboard = loads.shipment[own]
            position = loads.position[own].clip(0, POSITIONS - 1)
            takers = scheme.accepting(position, shipments.type[aboard], shipments.weight_kg[aboard])
            common = np.bitwise_and.reduceat(takers, np.flatnonzero(is_first[own]))
            wrong[wagon[own][is_first[own]]] |= ~common.any(axis=1)
    ends = np.append(starts[1:], len(loads))
    return (order[starts[w] : ends[w]] for w in rows_of(wrong))


def _about(rule: str, table: Table, rows: Ints, message: str) -> Finding:
    """A finding that several rows cause together. It stands at the first and names them all."""
    if not len(rows):
        return Finding(rule, table.name, None, f"{message}.")
    listed = f" (rows {', '.join(str(table.row_number(row)) for row in rows)})" if len(rows) > 1 else ""
    return Finding.at(rule, table, int(rows[0]), f"{message}{listed}.")
