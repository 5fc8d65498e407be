"""Annealing the compositions of all families on an estimate of what they earn.

A block's earnings are estimated by the lowest of several planes, less a quadratic distrust of going
far from the present train. The fleet is tight, so a move is a chain: a family takes a wagon, another
gives it up and takes the best that is left, and so on. Every state keeps every rule.
"""

import math
from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.records import Array, record
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance

CHAIN_LENGTH = 16
_MOST_DONORS = 4
_NONE = -1

CHOICE = record(
    wagons="i4",
    least="i4",
    most="i4",
    initial="i4",
    trainsets="i4",
    wagon_type="i4",
    add_cost="f8",
    remove_cost="f8",
    cost="f8",
    slope="f8",
    pull="f8",
)
TRAIN = record(
    size="(4,)f8", limit="(4,)f8", bonus_above="(2,)f8", bonus_rate="(2,)f8", first="i4", end="i4", wanted="i4"
)
CHANGE = record(family="i4", column="i4", sign="i4")


class Yard(NamedTuple):
    choices: Array
    """[family, column]. `slope` is that of the planes now lowest, `pull` that of the distrust."""
    trains: Array
    """Per family. `first` and `end` are its range of blocks."""
    wanted: Array
    """[family, rank]: the columns that can change; a train's `wanted` says how many there are."""
    size: Array
    """[column, limit]"""
    spare: Array
    """Per wagon type."""
    slopes: Array
    """[block, column, plane]"""
    heights: Array
    """[block, plane], at the present wagons."""
    distrust: Array
    """[family, column, column]"""
    chain: Array
    scratch: Array
    """Per plane."""


@kernel
def compose(yard: Yard, temperature: float, moves: int, rng: RandomState) -> None:
    for family in range(len(yard.trains)):
        _take_slopes(yard, family)
    for _ in range(moves):
        count, gain = _propose(yard, rng)
        threshold = temperature * math.log(chance(rng))
        # The planes now lowest overrate any change, so most chains are rejected without a look at the rest.
        if gain > threshold and gain + _bend(yard, count) > threshold:
            _commit(yard, count)
        else:
            for index in range(count - 1, -1, -1):
                _shift(yard, yard.chain[index].family, yard.chain[index].column, -yard.chain[index].sign)


@inline
def _propose(yard: Yard, rng: RandomState) -> tuple[int, float]:
    """Carry out a random chain. Returns its length and its gain along the present slopes, or -inf."""
    family = below(rng, len(yard.trains))
    count = 0
    gain = 0.0
    for attempt in range(1 + (below(rng, 4) == 0) + (below(rng, 8) == 0)):
        given = _random_wagon(yard, family, rng) if below(rng, 8) >= 1 + 3 * attempt else _NONE
        if given != _NONE:
            count, gain = _change(yard, family, given, -1, count, gain)
        wanted = yard.trains[family].wanted
        if wanted and below(rng, 8) >= 1 + 3 * attempt:
            taken = yard.wanted[family, below(rng, wanted)]
            if attempt:
                taken = _best_left(yard, family, given, count, rng)
            if taken != _NONE:
                count, gain = _change(yard, family, taken, 1, count, gain)
    if not _keeps_limits(yard, family, count):
        return count, -math.inf

    for _ in range(_MOST_DONORS + 1):
        lacking = _NONE
        for change in yard.chain[:count]:
            wagon_type = yard.choices[change.family, change.column].wagon_type
            lacking = wagon_type if yard.spare[wagon_type] < 0 else lacking
        if lacking == _NONE:
            return count, gain
        donor, given = _random_holder(yard, lacking, family, rng)
        if donor == _NONE or count + 2 > CHAIN_LENGTH:
            break
        count, gain = _change(yard, donor, given, -1, count, gain)
        taken = _best_left(yard, donor, given, count, rng)
        if taken != _NONE:
            count, gain = _change(yard, donor, taken, 1, count, gain)
    return count, -math.inf


@inline
def _random_wagon(yard: Yard, family: int, rng: RandomState) -> int:
    """A column that has a wagon to give."""
    choices = yard.choices[family]
    count = 0
    for column in range(len(choices)):
        count += choices[column].wagons > choices[column].least
    count = below(rng, count)
    for column in range(len(choices)):
        count -= choices[column].wagons > choices[column].least
        if count < 0:
            return column
    return _NONE


@inline
def _random_holder(yard: Yard, wagon_type: int, taker: int, rng: RandomState) -> tuple[int, int]:
    holder = _NONE
    held = _NONE
    seen = 0
    for family in range(len(yard.trains)):
        for column in range(wagon_type, yard.choices.shape[1], len(yard.spare)):
            if yard.choices[family, column].wagons > yard.choices[family, column].least and family != taker:
                seen += 1
                if below(rng, seen) == 0:
                    holder = family
                    held = column
    return holder, held


@inner
def _best_left(yard: Yard, family: int, given: int, count: int, rng: RandomState) -> int:
    """The most gainful wagon that the family can add, if any gains. Now and then it may be one in use."""
    best = _NONE
    most_gain = 0.0
    daring = below(rng, 4) == 0
    train = yard.trains[family]
    for column in yard.wanted[family, : train.wanted]:
        choice = yard.choices[family, column]
        if choice.wagons >= choice.most or (
            given != _NONE and choice.wagon_type == yard.choices[family, given].wagon_type
        ):
            continue
        if below(rng, 4) if daring else yard.spare[choice.wagon_type] < choice.trainsets:
            continue
        fits = True
        for limit in range(4):
            fits &= train.size[limit] + yard.size[column, limit] <= train.limit[limit]
        if fits:
            gain = _marginal(yard, family, column, 1, count)
            if gain > most_gain:
                best = column
                most_gain = gain
    return best


@inline
def _marginal(yard: Yard, family: int, column: int, sign: int, count: int) -> float:
    """The gain of one more or one fewer wagon after the first `count` changes of the chain."""
    choice = yard.choices[family, column]
    train = yard.trains[family]
    pull = choice.pull + 0.5 * sign * yard.distrust[family, column, column]
    for change in yard.chain[:count]:
        if change.family == family:
            pull += change.sign * yard.distrust[family, change.column, column]
    beyond_today = choice.wagons + (sign > 0) > choice.initial
    gain: float = sign * (
        choice.slope - pull - choice.cost - (choice.add_cost if beyond_today else -choice.remove_cost)
    )
    for part in range(2):
        above = train.size[part] - train.bonus_above[part]
        gain += train.bonus_rate[part] * (max(0.0, above + sign * yard.size[column, part]) - max(0.0, above))
    return gain


@inner
def _change(yard: Yard, family: int, column: int, sign: int, count: int, gain: float) -> tuple[int, float]:
    gain += _marginal(yard, family, column, sign, count)
    _shift(yard, family, column, sign)
    yard.chain[count].family = family
    yard.chain[count].column = column
    yard.chain[count].sign = sign
    return count + 1, gain


@inline
def _shift(yard: Yard, family: int, column: int, sign: int) -> None:
    choice = yard.choices[family, column]
    choice.wagons += sign
    yard.spare[choice.wagon_type] -= sign * choice.trainsets
    for limit in range(4):
        yard.trains[family].size[limit] += sign * yard.size[column, limit]


@inline
def _keeps_limits(yard: Yard, family: int, count: int) -> bool:
    keeps = True
    for limit in range(4):
        keeps &= yard.trains[family].size[limit] <= yard.trains[family].limit[limit]
    for change in yard.chain[:count]:
        keeps &= yard.choices[family, change.column].wagons <= yard.choices[family, change.column].most
    return keeps


@inline
def _is_first_of_family(yard: Yard, index: int) -> bool:
    repeats = 0
    for change in yard.chain[:index]:
        repeats += change.family == yard.chain[index].family
    return repeats == 0


@inline
def _bend(yard: Yard, count: int) -> float:
    """How far the lowest planes after the chain lie below the ones that were lowest before it."""
    bend = 0.0
    after = yard.scratch
    for index in range(count):
        family = yard.chain[index].family
        if not _is_first_of_family(yard, index):
            continue
        for block in range(yard.trains[family].first, yard.trains[family].end):
            for plane in range(len(after)):
                after[plane] = yard.heights[block, plane]
            for change in yard.chain[index:count]:
                if change.family == family:
                    _add(after, yard.slopes[block, change.column], change.sign)
            bend += after[_lowest(after)] - after[_lowest(yard.heights[block])]
    return bend


@inline
def _commit(yard: Yard, count: int) -> None:
    for change in yard.chain[:count]:
        for block in range(yard.trains[change.family].first, yard.trains[change.family].end):
            _add(yard.heights[block], yard.slopes[block, change.column], change.sign)
        for column in range(yard.choices.shape[1]):
            yard.choices[change.family, column].pull += (
                change.sign * yard.distrust[change.family, change.column, column]
            )
    for index in range(count):
        if _is_first_of_family(yard, index):
            _take_slopes(yard, yard.chain[index].family)


@inner
def _take_slopes(yard: Yard, family: int) -> None:
    choices = yard.choices[family]
    for column in range(len(choices)):
        choices[column].slope = 0.0
    for block in range(yard.trains[family].first, yard.trains[family].end):
        plane = _lowest(yard.heights[block])
        for column in range(len(choices)):
            choices[column].slope += yard.slopes[block, column, plane]


@inline
def _add(target: Array, source: Array, factor: int) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@inline
def _lowest(values: Array) -> int:
    lowest = 0
    least = values[0]
    for index in range(1, len(values)):
        if values[index] < least:
            lowest = index
            least = values[index]
    return lowest
