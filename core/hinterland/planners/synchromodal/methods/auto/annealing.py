"""The two annealings: of the timetable while orders may be split, and then of the routing with whole orders.

Temperatures are in cost units. The constants were found by trial on generated weeks.
"""

from copy import deepcopy

import numpy as np

from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.auto.cost_unit import cost_unit
from hinterland.planners.synchromodal.methods.kernels import routing_annealing, timetable_annealing
from hinterland.planners.synchromodal.methods.kernels.dispatching import Workspace
from hinterland.planners.synchromodal.methods.kernels.instance import Instance
from hinterland.planners.synchromodal.methods.kernels.routing_state import SMOOTHING, RoutingState
from hinterland.planners.synchromodal.methods.kernels.timetable_annealing import Timetable, TimetableState
from hinterland.planners.synchromodal.methods.kernels.transport import Transport
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.week import Week
from hinterland.solving.budget import Budget, paced
from hinterland.solving.jit_flow import UNLIMITED, Flow, new_flow
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Ints

_CACHE_SIZE = 1 << 17
_KEY_LIMIT = 1 << 62
_SLICES_PER_REPRICING = 4
_SCENARIO_SPREAD = 0.5
"""By how much the effect of new base trips usually differs between delay scenarios, in cost units."""

# A price of lateness moves by a share of itself, the step, which grows until the promise is overshot.
_FIRST_STEP = 0.3
_STEP_RANGE = (0.05, 0.7)
_STEP_GROWTH = 1.2
_STEP_SHRINKAGE = 0.5
_PRICE_OFFSET = 0.05
"""In cost units. It lets a price rise from 0."""

_ROUTING_HOT = 0.025
_ROUTING_COLD = 0.005
_COOLING_SHARE = 0.95
"""The rest of a routing's time is a descent, at next to no temperature."""
_FROZEN = 1e-12
_SMOOTHING_PER_TEMPERATURE = 10
_LEAST_NOISE = 0.03
_LOG_RESERVE = 64
"""More than the moves of the longest ejection chain."""
_PADDED = 16
"""The length of an array of scalars, so that those of two threads never share a cache line."""


class TimetableSearch:
    """Anneals the base trips and all slots for one hire. It begins with every trip that the owned trainsets can run.

    The promises are relaxed: each customer has a price per late order, which `reprice` adjusts.
    """

    def __init__(self, run: SynchromodalRun, generator: np.random.Generator) -> None:
        instance = run.instance
        scenarios, trips = instance.must_run.shape
        self.run = run
        self.unit = cost_unit(instance)
        self.hired = _zeros(len(instance.owned))
        self.value = np.inf
        """The Lagrangian cost at the last repricing, hire included. It ranks searches."""
        timetable = Timetable(hold=_zeros(scenarios, trips), slots=_zeros(scenarios, trips), cost=np.zeros(scenarios))
        self.state = TimetableState(
            instance=instance,
            workspace=_new_workspace(instance, self.hired),
            transport=_new_transport(instance, generator),
            current=timetable,
            candidate=deepcopy(timetable),
            trial_hold=_zeros(trips),
            trial_slots=_zeros(trips),
            scenario_order=np.arange(scenarios),
            rng=new_random_state(generator),
        )
        self._price_steps = np.full(len(instance.miss_cost), _FIRST_STEP)
        self._excess_late = np.zeros(len(instance.miss_cost))
        run.budget.charge(work_costs.of_new_search(instance))

    def begin_from(self, week: Week) -> None:
        """Take its slots and its hire, and any further trip that a lock needs."""
        current = self.state.current
        current.slots[0] = np.where(self.run.instance.must_run[0], 0, week.decisions.slot[0])
        current.hold[:] = np.where(week.runs, week.decisions.slot, week.problem.slot_count)
        self.set_hire(week.hired)

    def set_hire(self, hired: Ints) -> None:
        self.hired = hired
        self.state.workspace.fleet[:] = self.run.instance.owned + hired

    def copy(self, generator: np.random.Generator) -> "TimetableSearch":
        """With random numbers of its own."""
        shared = {id(self.run): self.run, id(self.run.instance): self.run.instance}
        other = deepcopy(self, shared)
        other.state.rng[:] = new_random_state(generator)
        self.run.budget.charge(work_costs.of_new_search(self.run.instance))
        return other

    def cross_with(self, other: "TimetableSearch", generator: np.random.Generator) -> None:
        """Two-point crossover: take the other's base trips and holds for a random stretch of the week."""
        timetabled = self.run.problem.timetabled
        start, end = np.sort(generator.choice(timetabled, 2))
        is_taken = (timetabled >= start) & (timetabled <= end)
        self.state.current.slots[0, is_taken] = other.state.current.slots[0, is_taken]
        self.state.current.hold[:, is_taken] = other.state.current.hold[:, is_taken]

    def reprice(self) -> None:
        """Move each customer's price of lateness towards keeping its promise, and value the timetable anew."""
        instance = self.run.instance
        transport = self.state.transport
        price = transport.late_price
        change = self._price_steps * np.clip(self._excess_late, -1, 1) * (price + _PRICE_OFFSET * self.unit)
        price[:] = np.clip(price + change, 0, instance.miss_cost)
        transport.cached_keys[:] = 0

        late = np.zeros(len(price))
        for scenario in range(len(instance.chance)):
            timetable_annealing.reprice(self.state, scenario, late)
        self.run.budget.charge(work_costs.of_repricing(instance))

        excess_late = late - instance.allowed_late
        has_overshot = excess_late * self._excess_late < 0
        factor = np.where(has_overshot, _STEP_SHRINKAGE, _STEP_GROWTH)
        self._price_steps = np.clip(self._price_steps * factor, *_STEP_RANGE)
        self._excess_late = excess_late
        expected_cost = instance.chance @ self.state.current.cost
        self.value = float(expected_cost - price @ instance.allowed_late + instance.hire_cost * self.hired.sum())

    def anneal(self, budget: Budget, *, hot: float, cold: float) -> None:
        instance = self.run.instance
        self.reprice()
        if len(instance.hub):
            for slices, steps in enumerate(paced(budget, work_costs.of_timetable_step(instance)), start=1):
                temperature = self.unit * hot * (cold / hot) ** budget.used_share
                timetable_annealing.anneal(self.state, steps, temperature, _SCENARIO_SPREAD * self.unit)
                budget.charge(work_costs.KERNEL_CALL)
                if slices % _SLICES_PER_REPRICING == 0:
                    self.reprice()
        self.reprice()


class RoutingSearch:
    """Anneals whole orders and slots on a timetable's base trips and hire. Its first plan is offered at once."""

    def __init__(
        self, timetable: TimetableSearch, generator: np.random.Generator, preferred: Ints | None = None
    ) -> None:
        """`preferred[scenario, order]` is the option to try first; by default the one with most of the split order."""
        self._run = timetable.run
        self._unit = timetable.unit
        self.hired = timetable.hired
        self.state = _new_routing(timetable, generator)
        instance = self._run.instance
        if preferred is None:
            preferred = _main_options(instance, timetable.state.transport)
        largest_first = np.argsort(-instance.size, kind="stable")
        routing_annealing.construct(self.state, preferred, largest_first)
        self._run.budget.charge(work_costs.of_new_search(instance))
        self.cost = self._offer()
        """By the checker."""

    def anneal(self, budget: Budget, heat: float = 1.0) -> None:
        """`heat` multiplies the usual temperatures."""
        instance = self._run.instance
        if len(instance.hub):
            for rounds in paced(budget, work_costs.of_routing_round(instance)):
                cooled = budget.used_share / _COOLING_SHARE
                temperature = _ROUTING_HOT * (_ROUTING_COLD / _ROUTING_HOT) ** cooled if cooled < 1 else _FROZEN
                temperature *= heat
                self.state.scalars[SMOOTHING] = _SMOOTHING_PER_TEMPERATURE * temperature
                noise = _LEAST_NOISE + temperature
                routing_annealing.anneal(self.state, rounds, self._unit * temperature, self._unit * noise)
                budget.charge(work_costs.KERNEL_CALL)
        self.cost = self._offer()

    def _offer(self) -> float:
        return self._run.offer_assignment(Assignment(self.state.slots, self.state.option)).objective


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def _new_workspace(instance: Instance, hired: Ints) -> Workspace:
    hubs = len(instance.owned)
    return Workspace(
        fleet=instance.owned + hired,
        back_at=_zeros(hubs, len(instance.hub)),
        in_use=_zeros(hubs),
        trips_run=np.zeros(len(instance.min_trips)),
    )


def _new_transport(instance: Instance, generator: np.random.Generator) -> Transport:
    scenarios, trips = instance.must_run.shape
    orders = len(instance.size)
    slots = len(instance.slot_time)
    dearest_teu = 1 + instance.unserved_cost + instance.miss_cost.max(initial=0) + instance.lane_cost.max(initial=0)
    most_minutes_late = (instance.arrival.max(initial=0) - instance.deadline).max(initial=0)
    dearest_teu += instance.late_cost * most_minutes_late + int(instance.reward.max())
    prohibitive_cost = float(4 * dearest_teu)  # Half of it must still be well above any true cost.
    outside = orders + trips
    flow = new_flow(
        supply=np.append(np.maximum(instance.size, 1), np.zeros(trips)),
        outside_cost=2 * prohibitive_cost,  # So that no trip gets round its own arc.
        tail=np.append(instance.option_order, orders + np.arange(trips)),
        head=np.append(orders + instance.option_trip, np.full(trips, outside)),
        cost=0.0,
        room=np.append(np.full(len(instance.option_trip), UNLIMITED), instance.capacity),
    )
    stacked = {}
    for name, array in flow._asdict().items():
        rows = 1 if name in ("tail", "head", "room") else scenarios
        stacked[name] = np.tile(array, (rows, 1))
    keys = generator.integers(1, _KEY_LIMIT, (scenarios, slots + 1))
    return Transport(
        flows=Flow(**stacked),
        priced_slots=_zeros(scenarios, trips),
        late_price=instance.miss_cost / 2,
        room_price=np.zeros((scenarios, trips)),
        prohibitive_cost=prohibitive_cost,
        scenario_keys=keys[:, slots].copy(),
        slot_keys=keys[:, :slots].copy(),
        cached_keys=_zeros(_CACHE_SIZE),
        cached_costs=np.zeros(_CACHE_SIZE),
        cheapest=np.zeros(orders),
    )


def _main_options(instance: Instance, transport: Transport) -> Ints:
    """[scenario, order]: the option that carries at least half of it in the transportation problem, or NONE."""
    carried = transport.flows.amount[:, : len(instance.option_trip)]
    scenario, option = np.nonzero(2 * carried >= np.maximum(instance.size, 1)[instance.option_order])
    options = np.full(instance.locked.shape, NONE)
    options[scenario, instance.option_order[option]] = option
    return options


def _new_routing(timetable: TimetableSearch, generator: np.random.Generator) -> RoutingState:
    """With every order unserved."""
    instance = timetable.run.instance
    current = timetable.state.current
    transport = timetable.state.transport
    scenarios, trips = instance.must_run.shape
    orders = len(instance.size)
    most_aboard = 1 + int(np.diff(instance.first_by_trip).max(initial=0))
    # A change of slots lets some orders board each trip, and may move every order off one trip and then off another.
    most_moves = (routing_annealing.MOST_BOARDING_AFTER_RETIMING + 1) * trips + 2 * orders + _LOG_RESERVE
    return RoutingState(
        instance=instance,
        workspace=_new_workspace(instance, timetable.hired),
        hold=current.hold.copy(),
        slots=current.slots.copy(),
        slot_cost=np.zeros(scenarios),
        option=np.full((scenarios, orders), NONE),
        is_late=np.ones((scenarios, orders), dtype=bool),
        surcharge=np.zeros((scenarios, orders)),
        load=_zeros(scenarios, trips),
        aboard=_zeros(scenarios, trips, most_aboard),
        aboard_count=_zeros(scenarios, trips),
        place=_zeros(scenarios, orders),
        trucked=_zeros(scenarios, 1 + int(instance.truck_group.max(initial=0))),
        late=timetable.run.problem.placed.astype(np.float64),
        late_price=transport.late_price.copy(),
        room_price=transport.room_price.copy(),
        scalars=np.zeros(_PADDED),
        log=_zeros(most_moves, 2),
        log_length=_zeros(_PADDED),
        trial_hold=_zeros(trips),
        former_slots=_zeros(trips),
        rng=new_random_state(generator),
    )
