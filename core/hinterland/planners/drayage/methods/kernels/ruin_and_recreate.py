"""The steps of `auto`'s search: Christiaens and Vanden Berghe's string removals, with 2-opt* and changes of depot."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.durations import BEST_DEPARTURE, FIRST_GOOD_DEPARTURE
from hinterland.planners.drayage.methods.kernels.insertion import (
    InsertionRules,
    end_depots,
    insert_unserved,
    shuffle_unserved,
    sort_unserved,
)
from hinterland.planners.drayage.methods.kernels.instance import Instance, arrive
from hinterland.planners.drayage.methods.kernels.routes import (
    AT_BEGIN,
    NO_SLOT,
    NOW,
    Routes,
    begin,
    copy_slots,
    empty_route,
    leave_out,
    link,
    refresh,
    repair,
    roll_back,
    shortest_route,
    touch,
)
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

_BLINK_RATE = 0.01
"""Overlooking a few places varies the insertion at almost no cost."""
_ORDER_NOISE = 0.3
"""Beside keys from 0 to 1, it keeps the order of insertion roughly sorted and never the same."""
_SWAP_RATE_WITH_CHANGES = 0.1
"""A swap of tails gives many jobs another truck, so if that has a price, only this share of the steps tries it."""
_INSERTION_PASSES = 2
"""A job that did not fit may do so once its partner in a street turn is in."""
_MOST_RETRIED = 20
"""Of the jobs that were unserved before a step. Trying all would slow a day with far too few trucks."""
_DEPARTURE_GAIN_MIN = 12
"""About the most that better departures save a step under congestion."""
_LEAST_GAIN = 1e-6
_LEAST_ARC_GAIN = 1e-4
"""Smaller differences are rounding: in a plan's cost, and in arcs, which have single precision."""

CONTROL = record(
    minimises_fleet="i8",  # Whether a complete solution gives up a route at once.
    most_trucks="i8",
    excused="i8",  # With no more unserved jobs than this, a solution counts as complete.
    complete_steps="i8",  # How many steps have ended so.
    longest_string="i8",
    mean_removed="f8",  # Jobs per step.
    swap_noise="f8",  # The most that is added at random to the cost of a swap of tails.
    temperature="f8",
    # The prices that steer the search.
    absence_price="f8",  # What each step of being unserved adds to a job's price.
    unserved_price="f8",
    truck_price="f8",
    # The true prices, which pick the best solution, and its objective less the changes that it saves.
    unserved_cost="f8",
    truck_cost="f8",
    best_objective="f8",
)


class Workspace(NamedTuple):
    """What one worker needs besides its routes. Workers share `neighbours` and `sort_keys`, which never change."""

    control: Array
    """Its first record, of CONTROL, holds the settings and the counters."""
    neighbours: Array
    """[job, rank]: the jobs nearest to it in place and time, itself first."""
    sort_keys: Array
    """[order of insertion, job], from 0 to 1. Each step draws one order."""
    absences: Array
    """Per job, for how many steps it has lately been unserved."""
    cuts: Array
    """Scratch: per removed string, the slot before it. Its length limits the number of strings."""
    scratch_keys: Array
    """Scratch: one number per job."""
    best_slots: Array
    """A copy of `Routes.slots` for the solution whose objective is `best_objective`."""
    rng: RandomState


@kernel
def construct(instance: Instance, routes: Routes, workspace: Workspace) -> None:
    """Insert all unserved jobs, removing none."""
    begin(routes)
    _recreate(instance, routes, workspace, _insertion_rules(routes, workspace, True, 0.0), 0)
    _keep_if_best(instance, routes, workspace)
    _end_step(instance, routes, workspace)


@kernel
def ruin_and_recreate(instance: Instance, routes: Routes, workspace: Workspace, steps: int) -> None:
    for step in range(steps):
        begin(routes)
        first_retried = max(0, routes.totals[NOW].unserved - _MOST_RETRIED)
        if first_retried:
            shuffle_unserved(routes, first_retried, workspace.rng)
        if not _ruin(instance, routes, workspace):
            roll_back(routes)
            continue
        # What does not pay for one job may pay for several, so every other step inserts a job even at a loss.
        must_pay = step % 2 == 0
        rules = _insertion_rules(routes, workspace, must_pay, _BLINK_RATE)
        _recreate(instance, routes, workspace, rules, first_retried)
        is_accepted = _is_accepted(instance, routes, workspace)
        is_best = _keep_if_best(instance, routes, workspace)  # Even if the prices that steer the search refuse it.
        if not (is_accepted or is_best):
            roll_back(routes)
        _end_step(instance, routes, workspace)


@inline
def _insertion_rules(routes: Routes, workspace: Workspace, must_pay: bool, blink_rate: float) -> InsertionRules:
    control = workspace.control[0]
    may_open_routes = not must_pay or control.truck_cost < control.unserved_cost
    return InsertionRules(
        most_trucks=control.most_trucks if may_open_routes else routes.totals[NOW].trucks,
        free_trucks=0,
        truck_price=control.truck_price,
        most_cost=control.unserved_cost if must_pay else np.inf,
        blink_rate=blink_rate,
        timing=FIRST_GOOD_DEPARTURE,
    )


@inner
def _recreate(instance: Instance, routes: Routes, workspace: Workspace, rules: InsertionRules, first: int) -> None:
    """Insert the unserved jobs from index `first` on."""
    rng = workspace.rng
    keys = workspace.sort_keys[below(rng, len(workspace.sort_keys))]
    sort_unserved(routes, first, keys, _ORDER_NOISE, rng, workspace.scratch_keys)
    for _ in range(_INSERTION_PASSES):
        insert_unserved(instance, routes, rules, first, rng)
    if len(instance.opens) > instance.jobs + 1:
        for index in range(routes.totals[NOW].touched):
            _choose_depots(instance, routes, routes.touched[index])


@inline
def _keep_if_best(instance: Instance, routes: Routes, workspace: Workspace) -> bool:
    control = workspace.control[0]
    totals = routes.totals[NOW]
    objective = control.unserved_cost * totals.unserved + control.truck_cost * totals.trucks + totals.cost
    objective -= instance.change_cost * totals.at_home
    if objective >= control.best_objective - _LEAST_GAIN:
        return False
    control.best_objective = objective
    copy_slots(routes.slots, workspace.best_slots)
    return True


@inner
def _end_step(instance: Instance, routes: Routes, workspace: Workspace) -> None:
    """Count the step and the absences. While the fleet is minimised, a complete solution loses its shortest route."""
    control = workspace.control[0]
    totals = routes.totals[NOW]
    if totals.unserved <= control.excused:
        control.complete_steps += 1
        head = shortest_route(instance, routes) if control.minimises_fleet else NO_SLOT
        if head != NO_SLOT:
            empty_route(instance, routes, head, FIRST_GOOD_DEPARTURE)
            control.most_trucks = totals.trucks
    for index in range(totals.unserved):
        workspace.absences[routes.unserved[NOW, index]] += 1


@inner
def _ruin(instance: Instance, routes: Routes, workspace: Workspace) -> bool:
    """Remove strings, and let each cut route swap its tail with another. Return False if locked jobs are then late."""
    slots = routes.slots
    totals = routes.totals[NOW]
    strings = _remove_strings(instance, routes, workspace)
    for index in range(totals.touched):
        if not repair(instance, routes, routes.touched[index], FIRST_GOOD_DEPARTURE):
            return False
    noise = workspace.control[0].swap_noise
    if instance.change_cost and chance(workspace.rng) >= _SWAP_RATE_WITH_CHANGES:
        return True
    for cut in workspace.cuts[:strings]:
        head = slots[cut].head
        if head != NO_SLOT and slots[head].job_count and not slots[head].is_locked:
            other_cut = _cheapest_tail_swap(instance, slots, totals.slot_end, cut, noise, workspace.rng)
            if other_cut != NO_SLOT:
                _swap_tails(instance, routes, cut, other_cut)
    return True


@inline
def _remove_strings(instance: Instance, routes: Routes, workspace: Workspace) -> int:
    """Remove one string from each of the routes nearest to a random job. Fill `cuts`, and return how many it has."""
    slots = routes.slots
    totals = routes.totals[NOW]
    control = workspace.control[0]
    rng = workspace.rng
    mean_route_size = (instance.jobs - totals.unserved) / max(1, totals.trucks)
    longest = min(control.longest_string, mean_route_size)
    # Length and number are both uniform from 1, so this many at most remove `mean_removed` jobs on average.
    most_strings = 4 * control.mean_removed / (1 + longest) - 1
    wanted = min(int(1 + chance(rng) * most_strings), len(workspace.cuts))
    if totals.unserved and below(rng, 2):  # Half the steps make room near an unserved job.
        seed = routes.unserved[NOW, below(rng, totals.unserved)]
    else:
        seed = below(rng, instance.jobs)

    strings = 0
    for job in workspace.neighbours[seed]:
        head = slots[job].head
        if head == NO_SLOT or slots[head].is_touched:
            continue
        touch(routes, head)
        length = int(1 + chance(rng) * min(longest, slots[head].job_count))
        workspace.cuts[strings] = _remove_string(routes, job, length, rng)
        strings += 1
        if strings >= wanted:
            break
    return strings


@inline
def _remove_string(routes: Routes, job: int, length: int, rng: RandomState) -> int:
    """Leave out the unlocked jobs of a random string that holds this job. Return the slot before the gap."""
    slots = routes.slots
    head = slots[job].head
    at = job
    for _ in range(below(rng, length)):
        if slots[at].previous != head:
            at = slots[at].previous
    for _ in range(length):
        if at != head:
            following = slots[at].next
            if not slots[at].is_locked:
                leave_out(routes, at)
            at = following
    return int(slots[at].previous)


@inner
def _cheapest_tail_swap(
    instance: Instance, slots: Array, slot_end: int, cut: int, noise: float, rng: RandomState
) -> int:
    """The slot of another route at which 2-opt* with this cut costs least, give or take the noise; or NO_SLOT."""
    own = slots[cut]
    arcs_out = instance.arcs[own.site]
    arcs_in = instance.arcs_into[own.next_site]
    best = NO_SLOT
    least = noise
    for number in range(slot_end):
        slot = slots[number]
        there = arcs_out[np.uint32(slot.next_site)]
        back = arcs_in[np.uint32(slot.site)]
        if min(slot.due - own.earliest - there.minutes, own.due - slot.earliest - back.minutes) < 0:
            continue
        cost = there.cost + back.cost - own.arc_cost - slot.arc_cost + noise * chance(rng)
        if cost < least and slot.head != own.head and not slots[slot.head].is_locked:
            best = number
            least = cost
    return best


@inner
def _swap_tails(instance: Instance, routes: Routes, cut: int, other_cut: int) -> None:
    """2-opt* behind these two slots, unless congestion makes it late. The first one's route has been touched."""
    slots = routes.slots
    one = slots[cut]
    other = slots[other_cut]
    if arrive(instance, one.site, other.next_site, one.earliest) > other.due:
        return
    if arrive(instance, other.site, one.next_site, other.earliest) > one.due:
        return
    head = one.head
    other_head = other.head
    touch(routes, other_head)
    first, last = one.next, slots[head].previous
    _attach_tail(slots, cut, other.next, slots[other_head].previous, other_head)
    _attach_tail(slots, other_cut, first, last, head)
    repair(instance, routes, head, FIRST_GOOD_DEPARTURE)
    repair(instance, routes, other_head, FIRST_GOOD_DEPARTURE)


@inline
def _attach_tail(slots: Array, cut: int, first: int, last: int, old_head: int) -> None:
    """Let the route of `cut` go on with the jobs from `first` to `last`. There are none if `first` is their head."""
    head = slots[cut].head
    if first == old_head:
        link(slots, cut, head)
    else:
        link(slots, cut, first)
        link(slots, last, head)


@inner
def _choose_depots(instance: Instance, routes: Routes, head: int) -> None:
    """Give a route other depots where that is cheaper and in time. A locked route keeps its start."""
    route = routes.slots[head]
    if not route.job_count:
        return
    for start in range(instance.jobs, len(instance.opens)):
        if start != route.site and (route.is_locked or routes.spare_trucks[NOW, start - instance.jobs] <= 0):
            continue
        for end in end_depots(instance, start):
            last = routes.slots[route.previous]
            cost = instance.arcs[start, route.next].cost + instance.arcs[last.site, end].cost
            is_way_home = start == route.home and start != route.site
            if is_way_home or cost < route.arc_cost + last.arc_cost - _LEAST_ARC_GAIN:
                old_start, old_end = route.site, route.end_site
                old_cost = route.cost - instance.change_cost * route.at_home
                is_late = _set_depots(instance, routes, head, start, end) != NO_SLOT
                if is_late or route.cost - instance.change_cost * route.at_home > old_cost:
                    _set_depots(instance, routes, head, old_start, old_end)


@inline
def _set_depots(instance: Instance, routes: Routes, head: int, start: int, end: int) -> int:
    """Return the first late slot, as `refresh` does."""
    route = routes.slots[head]
    routes.spare_trucks[NOW, route.site - instance.jobs] += 1
    routes.spare_trucks[NOW, start - instance.jobs] -= 1
    route.site = start
    route.end_site = end
    return refresh(instance, routes, head, FIRST_GOOD_DEPARTURE)


@inner
def _is_accepted(instance: Instance, routes: Routes, workspace: Workspace) -> bool:
    """Simulated annealing's test, at the prices that steer the search. A near miss gets its best departures first."""
    control = workspace.control[0]
    now = routes.totals[NOW]
    before = routes.totals[AT_BEGIN]
    more_absences = 0.0
    for index in range(now.unserved):
        more_absences += workspace.absences[routes.unserved[NOW, index]]
    for index in range(before.unserved):
        more_absences -= workspace.absences[routes.unserved[AT_BEGIN, index]]
    more_unserved = now.unserved - before.unserved
    more_trucks = now.trucks - before.trucks
    allowed = before.cost - control.temperature * np.log(chance(workspace.rng))
    allowed -= control.absence_price * more_absences
    allowed -= control.unserved_price * more_unserved + control.truck_price * more_trucks
    allowed += instance.change_cost * (now.at_home - before.at_home)

    departures_matter = instance.is_congested and instance.minute_cost > 0 and not control.minimises_fleet
    if departures_matter and now.cost < allowed + _DEPARTURE_GAIN_MIN * instance.minute_cost:
        for index in range(now.touched):
            refresh(instance, routes, routes.touched[index], BEST_DEPARTURE)
    return bool(now.cost < allowed)
