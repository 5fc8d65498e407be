"""The two stages of the search: a design with orders that may be split, and then its routing with whole ones."""

from copy import deepcopy

import numpy as np

from hinterland.planners.synchromodal.methods import work
from hinterland.planners.synchromodal.methods.kernels import designing, routing
from hinterland.planners.synchromodal.methods.kernels.timetable import Net, Yard
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.budget import Budget, paced
from hinterland.solving.jit_flow import UNLIMITED, Flow, new_flow
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Ints

_REMEMBERED = 1 << 17
_SLICES_PER_PRICE = 4
_SPREAD = 0.5
"""How much a change of base trips may differ between delay scenarios, in units."""


def unit_of(net: Net) -> float:
    """A typical price of one trip's or one order's trouble. Temperatures are in these."""
    prices = np.concatenate(
        [
            [net.cancel_cost],
            *(np.median(each, keepdims=True) for each in (net.miss_cost, net.under_cost, net.over_cost) if len(each)),
        ]
    )
    sizes = net.size[np.diff(net.first_option) > 0]
    order = net.unserved_cost * (float(sizes.mean()) if len(sizes) else 1.0)
    usable = prices[(prices > 0) & (prices < 10 * order)]
    return float(np.median(np.append(usable, order))) or 1.0


def _yard(net: Net, hired: Ints) -> Yard:
    hubs = len(net.owned)
    return Yard(
        net.owned + hired,
        np.zeros((hubs, len(net.hub)), dtype=np.int64),
        np.zeros(hubs, dtype=np.int64),
        np.zeros(len(net.min_trips)),
    )


class Designer:
    def __init__(self, task: Task, generator: np.random.Generator) -> None:
        """It begins with every trip that the owned trainsets can run."""
        self.task = task
        net = task.net
        self.unit = unit_of(net)
        self.hired = np.zeros(len(net.owned), dtype=np.int64)
        scenarios = len(net.chance)
        trips = len(net.hub)
        orders = len(net.size)
        closed = 4 * (1 + net.unserved_cost + net.miss_cost.max(initial=0) + net.lane_cost.max(initial=0))
        tail = np.append(net.option_order, orders + np.arange(trips))
        head = np.append(orders + net.option_trip, [orders + trips] * trips)
        room = np.append(np.full(len(net.option_trip), UNLIMITED), net.capacity)
        flow = new_flow(np.append(np.maximum(net.size, 1), np.zeros(trips)), 2 * closed, tail, head, 0.0, room)
        shared = ("tail", "head", "room")
        flows = Flow(
            *(np.tile(array, (1 if name in shared else scenarios, 1)) for name, array in flow._asdict().items())
        )
        schedule = designing.Schedule(
            none := np.zeros((scenarios, trips), dtype=np.int64), none.copy(), np.zeros(scenarios)
        )
        self.design = designing.Design(
            net=net,
            yard=_yard(net, self.hired),
            now=schedule,
            trial=deepcopy(schedule),
            flows=flows,
            loaded=schedule.hold.copy(),
            late_price=net.miss_cost / 2,
            room_price=np.zeros((scenarios, trips)),
            least=np.zeros(orders),
            closed=float(closed),
            slot_keys=generator.integers(1, 1 << 62, (scenarios, len(net.slot_time) + 1)),
            known_keys=np.zeros(_REMEMBERED, dtype=np.int64),
            known_costs=np.zeros(_REMEMBERED),
            hold=schedule.hold[0].copy(),
            slots=schedule.hold[0].copy(),
            order=np.arange(scenarios),
            rng=new_random_state(generator),
        )
        self._steps = np.full(len(net.miss_cost), 0.3)
        self._excess = np.zeros(len(net.miss_cost))
        self.value = np.inf
        task.budget.charge(work.of_new_search(net))

    def begin_from(self, slot: Ints, hired: Ints) -> None:
        now = self.design.now
        counts = np.diff(self.task.net.first_slot)
        now.slots[0], now.hold[:] = slot[0], np.where(slot == NONE, counts, slot)
        self.hire(hired)

    def hire(self, hired: Ints) -> None:
        self.hired, self.design.yard.fleet[:] = hired, self.task.net.owned + hired

    def copy(self, generator: np.random.Generator) -> "Designer":
        other = deepcopy(self, {id(self.task): self.task, id(self.task.net): self.task.net})
        other.design.rng[:] = new_random_state(generator)
        self.task.budget.charge(work.of_new_search(self.task.net))
        return other

    def cross(self, other: "Designer", generator: np.random.Generator) -> None:
        """Take the other's trips and holds for a stretch of the week."""
        timetabled = self.task.problem.timetabled
        start, end = np.sort(generator.choice(timetabled, 2))
        taken = (timetabled >= start) & (timetabled <= end)
        mine = self.design.now
        theirs = other.design.now
        mine.slots[0, taken], mine.hold[:, taken] = theirs.slots[0, taken], theirs.hold[:, taken]

    def reprice(self) -> None:
        """Each customer's price of lateness moves towards its promise, in steps that shrink when it overshoots."""
        design = self.design
        net = self.task.net
        price = design.late_price
        price[:] = np.clip(
            price + self._steps * np.clip(self._excess, -1, 1) * (price + 0.05 * self.unit), 0, net.miss_cost
        )
        design.known_keys[:], late = 0, np.zeros(len(price))
        for scenario in range(len(net.chance)):
            designing.reprice(design, scenario, late)
        self.task.budget.charge(work.of_repricing(net))
        excess = late - net.allowed_late
        self._steps = np.clip(self._steps * np.where(excess * self._excess < 0, 0.5, 1.2), 0.05, 0.7)
        self._excess = excess
        self.value = float(net.chance @ design.now.cost - price @ net.allowed_late + net.hire_cost * self.hired.sum())

    def anneal(self, budget: Budget, hot: float, cold: float) -> None:
        self.reprice()
        net = self.task.net
        slices = paced(budget, work.of_design_step(net)) if len(net.hub) else ()
        for done, steps in enumerate(slices, start=1):
            temperature = self.unit * hot * (cold / hot) ** budget.used_share
            designing.redesign(self.design, steps, temperature, _SPREAD * self.unit)
            budget.charge(work.KERNEL_CALL)
            if done % _SLICES_PER_PRICE == 0:
                self.reprice()
        self.reprice()


class Router:
    def __init__(self, designer: Designer, generator: np.random.Generator, wishes: Ints | None = None) -> None:
        """Without wishes, each order wishes for the trip that has most of it in the design."""
        self.task = designer.task
        self.unit = designer.unit
        self.hired = designer.hired
        self.cost = np.inf
        net = self.task.net
        design = designer.design
        scenarios = len(net.chance)
        trips = len(net.hub)
        orders = len(net.size)
        options = len(net.option_trip)

        def whole(*shape: int) -> Ints:
            return np.zeros(shape, dtype=np.int64)

        if wishes is None:
            wishes = np.full((scenarios, orders), NONE)
            scenario, option = np.nonzero(
                2 * design.flows.amount[:, :options] >= np.maximum(net.size, 1)[net.option_order]
            )
            wishes[scenario, net.option_order[option]] = option
        self.state = routing.Routing(
            net=net,
            yard=_yard(net, designer.hired),
            hold=design.now.hold.copy(),
            slots=design.now.slots.copy(),
            slot_cost=np.zeros(scenarios),
            option=np.full((scenarios, orders), NONE),
            is_late=np.ones((scenarios, orders), dtype=bool),
            place=whole(scenarios, orders),
            load=whole(scenarios, trips),
            counts=whole(scenarios, trips),
            aboard=whole(scenarios, trips, 1 + int(np.diff(net.first_rider).max(initial=0))),
            trucked=whole(scenarios, 1 + int(net.convoy.max(initial=0))),
            late=self.task.problem.placed.astype(np.float64),
            late_price=design.late_price.copy(),
            room_price=design.room_price.copy(),
            figures=np.zeros(16),
            log=whole(13 * trips + 2 * orders + 64, 2),
            new_hold=whole(trips),
            other_slots=whole(trips),
            rng=new_random_state(generator),
        )
        routing.begin(self.state, wishes, np.argsort(-net.size, kind="stable"))
        self.task.budget.charge(work.of_new_search(net))
        self.offer()

    def anneal(self, budget: Budget, hot: float, cold: float) -> None:
        """The last twentieth is spent without any heat."""
        net = self.task.net
        for rounds in paced(budget, work.of_routing_round(net)) if len(net.hub) else ():
            used = budget.used_share / 0.95
            heat = hot * (cold / hot) ** used if used < 1 else 1e-12
            self.state.figures[routing.WIDTH] = 10 * heat
            routing.anneal(self.state, rounds, self.unit * heat, self.unit * (0.03 + heat))
            budget.charge(work.KERNEL_CALL)
        self.offer()

    def offer(self) -> None:
        self.cost = self.task.offer_decisions(self.task.decisions_of(self.state.slots, self.state.option))
