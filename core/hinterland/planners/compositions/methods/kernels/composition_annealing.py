"""Simulated annealing of the compositions of all families, on a cutting-plane model of what they earn.

A block's earnings are estimated by the lowest of several planes, less a quadratic proximal term that grows with the
distance from a centre, as in a bundle method. The fleet is tight, so a move is an ejection chain: a family takes a
wagon, another gives it up and takes the best that is left, and so on.
"""

import math
from typing import NamedTuple

from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

CHAIN_LENGTH = 16
"""The most changes in a move: six in its first family, and two for each donor."""
_MOST_DONORS = 4
_NONE = -1
_PARTS = 2
"""The whole train and its through portion."""
_LIMITS = 4
"""The lengths of the two parts, and then their tares."""

COLUMN_STATE = record(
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
    proximal_slope="f8",
)
TRAIN_STATE = record(
    used="(4,)f8",
    limit="(4,)f8",
    bonus_above_m="(2,)f8",
    bonus_per_m="(2,)f8",
    first_block="i4",
    end_block="i4",
    open_count="i4",
)
CHANGE = record(family="i4", column="i4", sign="i4")


class Compositions(NamedTuple):
    """The state of the search. Between moves it keeps every rule, and sizes, slopes and heights fit its wagons."""

    columns: Array
    """COLUMN_STATE [family, column]. One more wagon gains `slope` on the lowest planes, less `proximal_slope`."""
    trains: Array
    """TRAIN_STATE per family."""
    open_columns: Array
    """[family, rank]: the columns whose count may change come first, and `open_count` says how many they are."""
    size: Array
    """[column, limit]: the metres or kg that one wagon adds."""
    spare_wagons: Array
    """Per wagon type, those that no family uses. It may fall below 0 within a move."""
    slopes: Array
    """[block, column, plane], in money per wagon."""
    heights: Array
    """[block, plane], in money, at the present wagons."""
    curvature: Array
    """[family, column, column]: the matrix of the proximal term."""
    chain: Array
    """CHANGE per step of the current move."""
    heights_after: Array
    """Per plane: scratch memory."""


@kernel
def anneal(state: Compositions, temperature: float, moves: int, rng: RandomState) -> None:
    """Try so many moves at a fixed temperature."""
    for family in range(len(state.trains)):
        _update_slopes(state, family)
    for _ in range(moves):
        count, gain = _apply_random_chain(state, rng)
        threshold = temperature * math.log(chance(rng))
        # The planes now lowest overrate any change, so most chains are rejected without a look at the rest.
        if gain > threshold and gain + _correction(state, count) > threshold:
            _commit(state, count)
        else:
            for index in range(count - 1, -1, -1):
                change = state.chain[index]
                _shift(state, change.family, change.column, -change.sign)


@inline
def _one_in(rng: RandomState, times: int) -> bool:
    return below(rng, times) == 0


@inline
def _happens_in_exchange(exchange: int, rng: RandomState) -> bool:
    """The first exchange of a move removes a wagon, and likewise adds one, 7 times in 8. Later ones do 4 and 1 in 8."""
    return below(rng, 8) >= 1 + 3 * exchange


@inline
def _apply_random_chain(state: Compositions, rng: RandomState) -> tuple[int, float]:
    """Returns its length and its gain along the present slopes. The gain is -inf if it breaks a rule."""
    family = below(rng, len(state.trains))
    count = 0
    gain = 0.0
    exchanges = 1 + _one_in(rng, 4) + _one_in(rng, 8)  # Several let two short wagons replace a long one.
    for exchange in range(exchanges):
        removed = _random_wagon(state, family, rng) if _happens_in_exchange(exchange, rng) else _NONE
        if removed != _NONE:
            count, gain = _extend_chain(state, family, removed, -1, count, gain)
        open_count = state.trains[family].open_count
        if open_count and _happens_in_exchange(exchange, rng):
            added = state.open_columns[family, below(rng, open_count)]
            if exchange > 0:
                added = _best_replacement(state, family, removed, count, rng)
            if added != _NONE:
                count, gain = _extend_chain(state, family, added, 1, count, gain)
    if not _keeps_limits(state, family, count):
        return count, -math.inf

    for _ in range(_MOST_DONORS + 1):
        lacking = _overdrawn_type(state, count)
        if lacking == _NONE:
            return count, gain
        donor, removed = _random_donor(state, lacking, family, rng)
        if donor == _NONE or count + 2 > CHAIN_LENGTH:
            break
        count, gain = _extend_chain(state, donor, removed, -1, count, gain)
        added = _best_replacement(state, donor, removed, count, rng)
        if added != _NONE:
            count, gain = _extend_chain(state, donor, added, 1, count, gain)
    return count, -math.inf


@inline
def _overdrawn_type(state: Compositions, count: int) -> int:
    """A wagon type of which the chain uses more than there are, or _NONE."""
    overdrawn = _NONE
    for change in state.chain[:count]:
        wagon_type = state.columns[change.family, change.column].wagon_type
        if state.spare_wagons[wagon_type] < 0:
            overdrawn = wagon_type
    return overdrawn


@inline
def _random_wagon(state: Compositions, family: int, rng: RandomState) -> int:
    """A column that has a wagon to give, or _NONE."""
    columns = state.columns[family]
    count = 0
    for column in range(len(columns)):
        count += columns[column].wagons > columns[column].least
    to_skip = below(rng, count)
    for column in range(len(columns)):
        to_skip -= columns[column].wagons > columns[column].least
        if to_skip < 0:
            return column
    return _NONE


@inline
def _random_donor(state: Compositions, wagon_type: int, taker: int, rng: RandomState) -> tuple[int, int]:
    """Another family that can give up a wagon of this type, and the column. It is drawn by reservoir sampling."""
    donor = _NONE
    donor_column = _NONE
    seen = 0
    for family in range(len(state.trains)):
        for column in range(wagon_type, state.columns.shape[1], len(state.spare_wagons)):  # One in each portion.
            if state.columns[family, column].wagons > state.columns[family, column].least and family != taker:
                seen += 1
                if _one_in(rng, seen):
                    donor = family
                    donor_column = column
    return donor, donor_column


@inner
def _best_replacement(state: Compositions, family: int, removed: int, count: int, rng: RandomState) -> int:
    """The column of another type than `removed` in which one more wagon gains most, or _NONE if none gains.

    Mostly it looks at the idle wagons. One time in four it looks at a random quarter of all, which lengthens the chain.
    """
    best = _NONE
    best_gain = 0.0
    may_eject = _one_in(rng, 4)
    train = state.trains[family]
    for column in state.open_columns[family, : train.open_count]:
        own = state.columns[family, column]
        if own.wagons >= own.most:
            continue
        if removed != _NONE and own.wagon_type == state.columns[family, removed].wagon_type:
            continue
        is_considered = _one_in(rng, 4) if may_eject else state.spare_wagons[own.wagon_type] >= own.trainsets
        if not is_considered:
            continue
        fits = True
        for limit in range(_LIMITS):
            fits &= train.used[limit] + state.size[column, limit] <= train.limit[limit]
        if fits:
            gain = _marginal_gain(state, family, column, 1, count)
            if gain > best_gain:
                best = column
                best_gain = gain
    return best


@inline
def _marginal_gain(state: Compositions, family: int, column: int, sign: int, count: int) -> float:
    """The gain of one more wagon (sign 1) or one fewer (sign -1) after the first `count` changes of the chain."""
    own = state.columns[family, column]
    train = state.trains[family]
    proximal_slope = own.proximal_slope + 0.5 * sign * state.curvature[family, column, column]
    for change in state.chain[:count]:
        if change.family == family:
            proximal_slope += change.sign * state.curvature[family, change.column, column]
    larger_count = max(own.wagons, own.wagons + sign)
    shunting = own.add_cost if larger_count > own.initial else -own.remove_cost
    gain: float = sign * (own.slope - proximal_slope - own.cost - shunting)
    for part in range(_PARTS):
        above_m = train.used[part] - train.bonus_above_m[part]
        gain += train.bonus_per_m[part] * (max(0.0, above_m + sign * state.size[column, part]) - max(0.0, above_m))
    return gain


@inner
def _extend_chain(
    state: Compositions, family: int, column: int, sign: int, count: int, gain: float
) -> tuple[int, float]:
    """Add or remove a wagon as the next change of the chain. Returns the chain's new length and gain."""
    gain += _marginal_gain(state, family, column, sign, count)
    _shift(state, family, column, sign)
    change = state.chain[count]
    change.family = family
    change.column = column
    change.sign = sign
    return count + 1, gain


@inline
def _shift(state: Compositions, family: int, column: int, sign: int) -> None:
    """Change a count of wagons. Slopes and heights follow only if the chain is committed."""
    own = state.columns[family, column]
    own.wagons += sign
    state.spare_wagons[own.wagon_type] -= sign * own.trainsets
    for limit in range(_LIMITS):
        state.trains[family].used[limit] += sign * state.size[column, limit]


@inline
def _keeps_limits(state: Compositions, family: int, count: int) -> bool:
    """For a chain that has changed this family alone."""
    keeps = True
    for limit in range(_LIMITS):
        keeps &= state.trains[family].used[limit] <= state.trains[family].limit[limit]
    for change in state.chain[:count]:
        keeps &= state.columns[family, change.column].wagons <= state.columns[family, change.column].most
    return keeps


@inline
def _is_first_of_family(state: Compositions, index: int) -> bool:
    """Whether no earlier change of the chain is in the same family."""
    repeats = 0
    for change in state.chain[:index]:
        repeats += change.family == state.chain[index].family
    return repeats == 0


@inline
def _correction(state: Compositions, count: int) -> float:
    """How far the lowest planes after the chain lie below those that were lowest before it. It is 0 or less."""
    correction = 0.0
    after = state.heights_after
    for index in range(count):
        family = state.chain[index].family
        if not _is_first_of_family(state, index):
            continue
        for block in range(state.trains[family].first_block, state.trains[family].end_block):
            for plane in range(len(after)):
                after[plane] = state.heights[block, plane]
            for change in state.chain[index:count]:
                if change.family == family:
                    _add_multiple(after, state.slopes[block, change.column], change.sign)
            correction += after[_argmin(after)] - after[_argmin(state.heights[block])]
    return correction


@inline
def _commit(state: Compositions, count: int) -> None:
    for change in state.chain[:count]:
        family = change.family
        for block in range(state.trains[family].first_block, state.trains[family].end_block):
            _add_multiple(state.heights[block], state.slopes[block, change.column], change.sign)
        for column in range(state.columns.shape[1]):
            state.columns[family, column].proximal_slope += change.sign * state.curvature[family, change.column, column]
    for index in range(count):
        if _is_first_of_family(state, index):
            _update_slopes(state, state.chain[index].family)


@inner
def _update_slopes(state: Compositions, family: int) -> None:
    """Sum the slopes of each block's lowest plane."""
    columns = state.columns[family]
    for column in range(len(columns)):
        columns[column].slope = 0.0
    for block in range(state.trains[family].first_block, state.trains[family].end_block):
        plane = _argmin(state.heights[block])
        for column in range(len(columns)):
            columns[column].slope += state.slopes[block, column, plane]


@inline
def _add_multiple(target: Array, source: Array, factor: int) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@inline
def _argmin(values: Array) -> int:
    lowest = 0
    least = values[0]
    for index in range(1, len(values)):
        if values[index] < least:
            lowest = index
            least = values[index]
    return lowest
