"""A proven bound: prices for `kernels.relaxing`, with branching on the hire and on the base trips."""

import heapq
from dataclasses import dataclass, field, replace

import numpy as np

from hinterland.planners.synchromodal.methods import work
from hinterland.planners.synchromodal.methods.kernels.relaxing import OPEN, Bench, Point, relax
from hinterland.planners.synchromodal.methods.kernels.timetable import Net
from hinterland.planners.synchromodal.methods.search import unit_of
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Bools, Floats, Ints, totals

_AT_THE_ROOT = (700, 0.08)
_AFTER_A_HIRE = (300, 0.03)
_AFTER_A_TRIP = (70, 0.008)
"""How many steps a node gets, and the length of the first, in units."""
_LAST_LENGTH = 0.0007
_MOST_BYTES = 3e8


@dataclass(order=True)
class _Node:
    value: float
    prices: Floats = field(compare=False)
    fixed: Ints = field(compare=False)
    fewest: Ints = field(compare=False)
    most: Ints = field(compare=False)
    """Trainsets hired per hub."""
    base: Floats = field(compare=False)
    hired: Floats = field(compare=False)
    """Averages over the last solutions, to branch on."""
    effort: tuple[int, float] | None = field(compare=False)
    """None once it is solved."""


def _always_late(net: Net) -> Bools:
    """[scenario, order]: it rides no trip, or even the first slot of each is too late."""
    scenario, option = np.nonzero(net.arrival[:, net.first_slot[net.option_trip]] <= net.deadline)
    is_late = np.ones(net.locked.shape, dtype=bool)
    is_late[scenario, net.option_order[option]] = False
    return np.asarray(is_late | (net.locked == NONE))


class Bound:
    def __init__(self, task: Task) -> None:
        self._task = task
        net = task.net
        scenarios = len(net.chance)
        orders = len(net.size)
        lines = len(net.min_trips)
        span = int(net.ready.max(initial=0) - net.slot_time.min(initial=1 << 40)) + 1
        offset = net.hub[net.slot_trip] * max(span, 1)
        moments, first = np.unique(offset + net.slot_time, return_index=True)
        self._hub = net.hub[net.slot_trip[first]]
        riders = 1 + int(np.diff(net.first_rider).max(initial=0))
        widest = 1 + int(min(net.capacity.max(initial=0), net.size.sum()))
        self._bench = Bench(
            first_moment=np.searchsorted(moments, offset + net.slot_time),
            last_moment=np.searchsorted(moments, offset + net.ready),
            sums=np.zeros((scenarios, len(moments) + 1)),
            items=np.zeros(riders, dtype=np.int64),
            gains=np.zeros(riders),
            best=np.zeros(widest),
            takes=np.zeros((riders, widest), dtype=bool),
            slot=np.zeros(scenarios, dtype=np.int64),
            counts=np.zeros(scenarios, dtype=np.int64),
            taken=np.zeros((scenarios, riders), dtype=np.int64),
            base=np.zeros(len(net.hub)),
        )
        self._shapes = [
            (scenarios, orders),
            (len(net.miss_cost),),
            (scenarios, len(moments)),
            (scenarios, lines),
            (scenarios, lines),
        ]
        self._ends = np.cumsum([0, *(np.prod(shape) for shape in self._shapes)])
        chance = net.chance[:, None]
        self._weight = self._joined(chance, 1.0, chance, chance, chance)
        self._ceiling = self._joined(np.inf, net.miss_cost, np.inf, net.under_cost, net.over_cost)
        self._scale = unit_of(net) * self._joined(
            np.sqrt(np.maximum(net.size, 1) / max(net.size.sum() / max(orders, 1), 1)), 3.0, 1.0, 3.0, 3.0
        )
        can_run = totals(net.slot_trip, net.is_allowed[0], len(net.hub)) > 0
        fixed = np.where(can_run, np.where(net.must_run[0], 1, OPEN), 0)
        most = np.maximum(0, np.bincount(net.hub, minlength=len(net.owned)) - net.owned)
        prices = self._first_prices()
        if task.objective is not None and net.hire_cost:  # A plan that hires more is dearer than the one we have.
            most = np.minimum(most, int(min(task.objective / net.hire_cost, len(net.hub))))
        self._open = [_Node(0.0, prices, fixed, 0 * most, most, 0.0 * fixed, 0.0 * most, _AT_THE_ROOT)]

    def _first_prices(self) -> Floats:
        """A promise that no plan can keep has its full price at once, since steps might never reach a high one."""
        net = self._task.net
        is_late = _always_late(net)
        is_missed = totals(net.customer, net.chance @ is_late, len(net.miss_cost)) > net.allowed_late
        lateness = np.where(is_missed, net.miss_cost, np.minimum(net.miss_cost, unit_of(net) / 4))
        riding = 0.02 * unit_of(net) * net.size + is_late * lateness[net.customer]
        return self._joined(riding, lateness, 0.0, 0.0, 0.0)

    def begin(self) -> None:
        """The bound of the first prices."""
        self._task.prove(max(0.0, self._solve(self._open[0], self._open[0].prices)[0]))

    def tighten(self, budget: Budget) -> None:
        """Always on the node with the least value, which is the bound."""
        task = self._task
        while not (budget.expired or task.is_proven):
            node = heapq.heappop(self._open)
            has_room = 8 * len(node.prices) * len(self._open) < _MOST_BYTES
            children = self._branch(node) if node.effort is None and has_room else []
            for each in children or [self._climbed(node, budget.part(0.6))]:
                heapq.heappush(self._open, each)
            task.prove(min(self._open[0].value, np.inf if task.objective is None else task.objective))

    def _branch(self, node: _Node) -> list[_Node]:
        doubt = np.where(node.fixed == OPEN, 0.5 - np.abs(node.base - 0.5), -1)
        surplus = np.where(node.fewest < node.most, np.minimum(node.hired - node.fewest, node.most - node.hired), -1)
        if surplus.max(initial=-1) > (0.03 if (node.fixed == OPEN).any() else -0.5):
            hub = surplus.argmax()
            fewest = node.fewest.copy()
            most = node.most.copy()
            most[hub] = np.clip(int(node.hired[hub]), fewest[hub], most[hub] - 1)
            fewest[hub] = most[hub] + 1
            return [replace(node, most=most, effort=_AFTER_A_HIRE), replace(node, fewest=fewest, effort=_AFTER_A_HIRE)]
        if not (node.fixed == OPEN).any():
            return []
        trip = np.arange(len(node.fixed)) == doubt.argmax()
        return [replace(node, fixed=np.where(trip, runs, node.fixed), effort=_AFTER_A_TRIP) for runs in (0, 1)]

    def _climbed(self, node: _Node, budget: Budget) -> _Node:
        """By Kingma and Ba's Adam: each price follows the mean of its recent excesses, in units of their spread."""
        steps, first_length = node.effort or _AFTER_A_TRIP
        ceiling = self._task.objective or np.inf
        best = -np.inf
        best_prices = node.prices
        prices = node.prices
        mean = 0 * node.prices
        square = 0 * node.prices
        base = node.base
        hired = node.hired
        for step in range(steps):
            value, excess, runs, hires = self._solve(node, prices)
            if value > best:
                best = value
                best_prices = prices
            if (progress := max(step / steps, budget.used_share)) >= 1 or best >= ceiling:
                break
            mean = 0.8 * mean + 0.2 * excess
            square = 0.98 * square + 0.02 * excess**2
            base = 0.96 * base + 0.04 * runs
            hired = 0.96 * hired + 0.04 * hires
            length = first_length * (_LAST_LENGTH / first_length) ** progress
            way = mean / (np.sqrt(square / (1 - 0.98 ** (step + 1))) + 0.05)
            prices = np.clip(prices + length * self._scale * way, 0, self._ceiling)
        return replace(node, value=max(node.value, best), prices=best_prices, base=base, hired=hired, effort=None)

    def _solve(self, node: _Node, prices: Floats) -> tuple[float, Floats, Floats, Floats]:
        """The relaxation's value and excesses, and its base trips and hire."""
        net = self._task.net
        excess = np.zeros(len(prices))
        price = self._split(prices)
        use = self._split(excess)
        value = relax(net, price, node.fixed, self._bench, use)
        self._task.budget.charge(work.of_relaxation(net))
        hire_cost = net.hire_cost - totals(self._hub, net.chance @ price.fleet, len(net.owned))
        hired = np.where(hire_cost < 0, node.most, node.fewest)
        limits = self._joined(1.0, -net.allowed_late, -net.owned[self._hub], net.min_trips, -net.max_trips)
        use.order[:], use.over[:] = -use.order, use.under
        use.under[:], use.fleet[:] = -use.under, use.fleet - hired[self._hub]
        value += float((self._weight * prices * limits).sum() + hire_cost @ hired)
        return value, excess + limits, self._bench.base.copy(), hired.astype(np.float64)

    def _split(self, joined: Floats) -> Point:
        return Point(
            *(
                joined[start:end].reshape(shape)
                for start, end, shape in zip(self._ends, self._ends[1:], self._shapes, strict=False)
            )
        )

    def _joined(self, *parts: Array | float) -> Floats:
        return np.concatenate(
            [np.broadcast_to(part, shape).ravel() for part, shape in zip(parts, self._shapes, strict=True)],
            dtype=np.float64,
        )
