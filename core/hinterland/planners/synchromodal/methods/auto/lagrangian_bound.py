"""A proven bound: the Lagrangian relaxation of `kernels.lagrangian`, in a best-first branch and bound.

It branches on the hire and on the base trips. At each node the multipliers, here called prices, rise by subgradient
steps. Step lengths and prices are in cost units, and the constants were found by trial on generated weeks.
"""

import heapq
import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.auto.cost_unit import cost_unit
from hinterland.planners.synchromodal.methods.kernels.instance import Instance
from hinterland.planners.synchromodal.methods.kernels.lagrangian import (
    CLOSED,
    RUNS,
    UNDECIDED,
    PerConstraint,
    Workspace,
    solve_subproblem,
)
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Bools, Floats, Ints, totals


class _Effort(NamedTuple):
    steps: int
    first_length: float


class _Decay(NamedTuple):
    """The two weights of a moving average."""

    old: float
    new: float

    def average(self, so_far: Floats, latest: Floats) -> Floats:
        return self.old * so_far + self.new * latest


_AT_THE_ROOT = _Effort(steps=700, first_length=0.08)
_AFTER_A_HIRE = _Effort(steps=300, first_length=0.03)
_AFTER_A_TRIP = _Effort(steps=70, first_length=0.008)
_LAST_LENGTH = 0.0007
_MOST_SHARE_PER_NODE = 0.6
_MOST_BYTES_OF_NODES = 3e8

_GRADIENT_DECAY = _Decay(0.8, 0.2)
_SQUARE_DECAY = _Decay(0.98, 0.02)
_SOLUTION_DECAY = _Decay(0.96, 0.04)
_LEAST_SPREAD = 0.05
"""Added to a subgradient's spread, so that the price of a constraint that is nearly met moves little."""
_SHARED_ROW_SCALE = 3.0
"""Promises and contracts each tie many columns together, and their prices take longer steps."""
_FIRST_LATE_PRICE = 0.25
_FIRST_PRICE_PER_TEU = 0.02
_FRACTIONAL_HIRE = 0.03
"""While base trips are undecided, a hire is branched on only if its average is this far inside its range."""


@dataclass(order=True)
class _Node:
    """A part of all plans, with a bound on their cost. Nodes are ordered by that bound."""

    bound: float
    prices: Floats = field(compare=False)
    """The best found, or the parent's."""
    branched: Ints = field(compare=False)
    """[trip]: CLOSED, RUNS or UNDECIDED."""
    fewest_hired: Ints = field(compare=False)
    """[hub], as is the next."""
    most_hired: Ints = field(compare=False)
    mean_runs: Floats = field(compare=False)
    """[trip]: the average over the last solutions of the subproblem, to branch on."""
    mean_hired: Floats = field(compare=False)
    """[hub]: the same."""
    effort: _Effort | None = field(compare=False)
    """None once its prices have been improved."""


class _Relaxed(NamedTuple):
    """The solution of the relaxation at some prices."""

    value: float
    subgradient: Floats
    runs: Floats
    hired: Floats


class _Layout:
    """The prices of all constraints lie in one vector. This joins and splits such vectors."""

    def __init__(self, instance: Instance, moments: int) -> None:
        scenarios = len(instance.chance)
        self._shapes = {
            "order": (scenarios, len(instance.size)),
            "customer": (len(instance.miss_cost),),
            "fleet": (scenarios, moments),
            "under": (scenarios, len(instance.min_trips)),
            "over": (scenarios, len(instance.min_trips)),
        }

    def join(self, **parts: Array | float) -> Floats:
        """Each part has the name of a field of `PerConstraint`, and is broadcast to its shape."""
        flat = [np.broadcast_to(parts[name], shape).ravel() for name, shape in self._shapes.items()]
        return np.concatenate(flat, dtype=np.float64)

    def split(self, vector: Floats) -> PerConstraint:
        """Into views."""
        parts = {}
        start = 0
        for name, shape in self._shapes.items():
            end = start + math.prod(shape)
            parts[name] = vector[start:end].reshape(shape)
            start = end
        return PerConstraint(**parts)


class LagrangianBound:
    def __init__(self, run: SynchromodalRun) -> None:
        instance = run.instance
        self._run = run
        self._workspace, self._moment_hub = _new_workspace(instance)
        self._layout = _Layout(instance, len(self._moment_hub))
        join = self._layout.join

        chance = instance.chance[:, None]
        self._weight = join(order=chance, customer=1.0, fleet=chance, under=chance, over=chance)
        self._constant = join(
            order=1.0,
            customer=-instance.allowed_late,
            fleet=-instance.owned[self._moment_hub],
            under=instance.min_trips,
            over=-instance.max_trips,
        )
        """Of each constraint, written as an expression that must not be above 0."""
        self._highest_prices = join(
            order=np.inf, customer=instance.miss_cost, fleet=np.inf, under=instance.under_cost, over=instance.over_cost
        )
        """A constraint that may be broken at a cost is never worth more than that."""
        mean_size = max(instance.size.sum() / max(len(instance.size), 1), 1)
        self._step_scale = cost_unit(instance) * join(
            order=np.sqrt(np.maximum(instance.size, 1) / mean_size),
            customer=_SHARED_ROW_SCALE,
            fleet=1.0,
            under=_SHARED_ROW_SCALE,
            over=_SHARED_ROW_SCALE,
        )
        self._heap = [self._root()]

    def prove_first_prices(self) -> None:
        """The bound before any step."""
        root = self._heap[0]
        self._run.incumbent.prove(max(0.0, self._relax(root, root.prices).value))

    def tighten(self, budget: Budget) -> None:
        """Work on the node with the least bound, which is the bound of the whole problem, until time is up."""
        incumbent = self._run.incumbent
        while not (budget.expired or incumbent.is_proven):
            node = heapq.heappop(self._heap)
            has_memory = node.prices.nbytes * len(self._heap) < _MOST_BYTES_OF_NODES
            successors = _branch(node) if node.effort is None and has_memory else []
            if not successors:
                successors = [self._with_better_prices(node, budget.part(_MOST_SHARE_PER_NODE))]
            for successor in successors:
                heapq.heappush(self._heap, successor)
            best_cost = np.inf if incumbent.objective is None else incumbent.objective
            incumbent.prove(min(self._heap[0].bound, best_cost))

    def _root(self) -> _Node:
        instance = self._run.instance
        trips = len(instance.hub)
        hubs = len(instance.owned)
        branched = np.where(instance.must_run[0], RUNS, UNDECIDED)
        branched[totals(instance.slot_trip, instance.is_allowed[0], trips) == 0] = CLOSED
        most_hired = np.maximum(0, np.bincount(instance.hub, minlength=hubs) - instance.owned)
        best_cost = self._run.incumbent.objective
        if best_cost is not None and instance.hire_cost:  # A plan that hires more is dearer than the one we have.
            most_hired = np.minimum(most_hired, int(min(best_cost / instance.hire_cost, trips)))
        return _Node(
            bound=0.0,
            prices=self._first_prices(),
            branched=branched,
            fewest_hired=np.zeros_like(most_hired),
            most_hired=most_hired,
            mean_runs=np.zeros(trips),
            mean_hired=np.zeros(hubs),
            effort=_AT_THE_ROOT,
        )

    def _first_prices(self) -> Floats:
        """A promise that no plan can keep has its full price at once, since steps might never reach a high one."""
        instance = self._run.instance
        unit = cost_unit(instance)
        is_late = _is_always_late(instance)
        least_late = totals(instance.customer, instance.chance @ is_late, len(instance.miss_cost))
        usual_price = np.minimum(instance.miss_cost, _FIRST_LATE_PRICE * unit)
        late_price = np.where(least_late > instance.allowed_late, instance.miss_cost, usual_price)
        order_price = _FIRST_PRICE_PER_TEU * unit * instance.size + np.where(is_late, late_price[instance.customer], 0)
        return self._layout.join(order=order_price, customer=late_price, fleet=0.0, under=0.0, over=0.0)

    def _with_better_prices(self, node: _Node, budget: Budget) -> _Node:
        """By Kingma and Ba's Adam: each price follows the mean of its recent subgradients, in units of their spread."""
        steps, first_length = node.effort or _AFTER_A_TRIP
        best_cost = self._run.incumbent.objective or np.inf
        best_value = -np.inf
        best_prices = prices = node.prices
        mean = np.zeros_like(prices)
        mean_square = np.zeros_like(prices)
        mean_runs = node.mean_runs
        mean_hired = node.mean_hired
        for step in range(steps):
            relaxed = self._relax(node, prices)
            if relaxed.value > best_value:
                best_value = relaxed.value
                best_prices = prices
            progress = max(step / steps, budget.used_share)
            if progress >= 1 or best_value >= best_cost:
                break
            mean = _GRADIENT_DECAY.average(mean, relaxed.subgradient)
            mean_square = _SQUARE_DECAY.average(mean_square, relaxed.subgradient**2)
            mean_runs = _SOLUTION_DECAY.average(mean_runs, relaxed.runs)
            mean_hired = _SOLUTION_DECAY.average(mean_hired, relaxed.hired)
            spread = np.sqrt(mean_square / (1 - _SQUARE_DECAY.old ** (step + 1)))
            direction = mean / (spread + _LEAST_SPREAD)
            length = first_length * (_LAST_LENGTH / first_length) ** progress
            prices = np.clip(prices + length * self._step_scale * direction, 0, self._highest_prices)
        bound = max(node.bound, best_value)
        return replace(node, bound=bound, prices=best_prices, mean_runs=mean_runs, mean_hired=mean_hired, effort=None)

    def _relax(self, node: _Node, prices: Floats) -> _Relaxed:
        instance = self._run.instance
        price = self._layout.split(prices)
        left_sides = np.zeros(len(prices))
        use = self._layout.split(left_sides)
        value = solve_subproblem(instance, price, node.branched, self._workspace, use)
        self._run.budget.charge(work_costs.of_subproblem(instance))

        # A hub hires all that it may if a trainset earns more at these prices than it costs.
        net_hire_cost = instance.hire_cost - totals(
            self._moment_hub, instance.chance @ price.fleet, len(instance.owned)
        )
        hired = np.where(net_hire_cost < 0, node.most_hired, node.fewest_hired)
        value += float((self._weight * prices * self._constant).sum() + net_hire_cost @ hired)

        # From what the solution uses to each constraint's variable part, with its sign.
        use.over[:] = use.under
        use.under[:] *= -1
        use.order[:] *= -1
        use.fleet[:] -= hired[self._moment_hub]
        runs = self._workspace.runs_in_base.copy()
        return _Relaxed(value, left_sides + self._constant, runs, hired.astype(np.float64))


def _branch(node: _Node) -> list[_Node]:
    """On the most fractional hire, or else on the most fractional base trip. Empty if all is decided."""
    is_undecided = node.branched == UNDECIDED
    has_range = node.fewest_hired < node.most_hired
    if has_range.any():
        depth_in_range = np.minimum(node.mean_hired - node.fewest_hired, node.most_hired - node.mean_hired)
        hub = int(np.where(has_range, depth_in_range, -np.inf).argmax())
        # An average may lag behind a range that branching has narrowed. It is followed while it rounds into it.
        if depth_in_range[hub] > (_FRACTIONAL_HIRE if is_undecided.any() else -0.5):
            return _branch_on_hire(node, hub)
    if not is_undecided.any():
        return []
    trip = np.where(is_undecided, 0.5 - np.abs(node.mean_runs - 0.5), -np.inf).argmax()
    children = []
    for decision in (CLOSED, RUNS):
        branched = node.branched.copy()
        branched[trip] = decision
        children.append(replace(node, branched=branched, effort=_AFTER_A_TRIP))
    return children


def _branch_on_hire(node: _Node, hub: int) -> list[_Node]:
    most = node.most_hired.copy()
    fewest = node.fewest_hired.copy()
    most[hub] = np.clip(int(node.mean_hired[hub]), fewest[hub], most[hub] - 1)
    fewest[hub] = most[hub] + 1
    return [
        replace(node, most_hired=most, effort=_AFTER_A_HIRE),
        replace(node, fewest_hired=fewest, effort=_AFTER_A_HIRE),
    ]


def _is_always_late(instance: Instance) -> Bools:
    """[scenario, order]: it rides no trip, or even the first slot of each is too late."""
    earliest_arrival = instance.arrival[:, instance.first_slot[instance.option_trip]]
    scenario, option = np.nonzero(earliest_arrival <= instance.deadline)
    is_late = np.ones(instance.locked.shape, dtype=bool)
    is_late[scenario, instance.option_order[option]] = False
    return np.asarray(is_late | (instance.locked == NONE))


def _new_workspace(instance: Instance) -> tuple[Workspace, Ints]:
    """With the hub of each moment."""
    scenarios = len(instance.chance)
    # Each hub's times are shifted beyond those of the hub before, so that one sorted array holds the moments of all.
    span = int(instance.ready.max() - instance.slot_time.min()) + 1 if len(instance.slot_time) else 1
    slot_hub = instance.hub[instance.slot_trip]
    shift = slot_hub * span
    moments, first_slot = np.unique(shift + instance.slot_time, return_index=True)
    most_items = 1 + int(np.diff(instance.first_by_trip).max(initial=0))
    table_length = 1 + int(min(instance.capacity.max(initial=0), instance.size.sum()))
    workspace = Workspace(
        first_moment=np.searchsorted(moments, shift + instance.slot_time),
        end_moment=np.searchsorted(moments, shift + instance.ready),
        fleet_sums=np.zeros((scenarios, len(moments) + 1)),
        item_option=np.zeros(most_items, dtype=np.int64),
        item_gain=np.zeros(most_items),
        best_value=np.zeros(table_length),
        is_chosen=np.zeros((most_items, table_length), dtype=bool),
        best_slot=np.zeros(scenarios, dtype=np.int64),
        taken=np.zeros((scenarios, most_items), dtype=np.int64),
        taken_count=np.zeros(scenarios, dtype=np.int64),
        runs_in_base=np.zeros(len(instance.hub)),
    )
    return workspace, slot_hub[first_slot]
