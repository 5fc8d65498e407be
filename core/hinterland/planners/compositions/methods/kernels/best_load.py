"""The most valuable load of one wagon on one service, exactly: the subproblem of the Lagrangian relaxation.

The service's candidates are ranked by value and become bits. Under one combination, the sets of shipments that can be
matched to positions form a transversal matroid, so greedily taking the best that still matches is optimal. Over the
combinations it is branch and bound in the scheme's trees.
"""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.instance import NO_LOAD, WORD_BITS, Instance, Load, SchemeLookup
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    room_beside,
    sort_falling,
    with_shipment,
)
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inline
from hinterland.solving.jit_bits import lowest_bit
from hinterland.tables.arrays import Array

# A matching is kept as one bit for each of the 16 sets of positions that the shipments so far could occupy.
_ONLY_EMPTY_SET = 1
_LEAVES_FREE = (0x5555, 0x3333, 0x0F0F, 0x00FF)
"""Per position, the sets that leave it free."""
_ALL_BITS = -1


class Ranking(NamedTuple):
    """Scratch memory for the candidates of one service.

    A caller fills the start of `shipments` and `values`. `index_ranking` then sorts both, best first, and makes the
    bit sets, in which bit r stands for the candidate of rank r.
    """

    shipments: Array
    values: Array
    of_kind: Array
    """[word, kind]: the candidates that the kind takes."""
    within_level: Array
    """[word, level]: the candidates that a weight limit of that level allows."""


@inline
def index_ranking(lookup: SchemeLookup, instance: Instance, ranking: Ranking, count: int) -> int:
    """Sort the first `count` candidates and fill in their bits. Returns the number of words."""
    sort_falling(ranking.values, ranking.shipments, 0, count)
    words = (count + WORD_BITS - 1) // WORD_BITS
    for word in range(words):
        of_kind = ranking.of_kind[word]
        within_level = ranking.within_level[word]
        for kind in range(len(of_kind)):
            of_kind[kind] = 0
        for level in range(len(within_level)):
            within_level[level] = 0
        first = WORD_BITS * word
        for rank in range(first, min(count, first + WORD_BITS)):
            item = instance.shipments[ranking.shipments[rank]]
            bit = 1 << (rank - first)
            within_level[item.level] |= bit
            for entry in range(lookup.first_kind[item.type], lookup.first_kind[item.type + 1]):
                of_kind[lookup.kinds[entry]] |= bit
        for level in range(1, len(within_level)):
            within_level[level] |= within_level[level - 1]
    return words


@inline
def best_load(
    lookup: SchemeLookup, instance: Instance, ranking: Ranking, words: int, scheme: int
) -> tuple[float, Load]:
    """The highest value that a wagon of this scheme can load from the ranking, and that load."""
    best_value = 0.0
    best = NO_LOAD
    node = lookup.schemes[scheme].first_node
    while node < lookup.schemes[scheme].end_node:
        value, load = _best_under(lookup, ranking, words, node)
        skip = lookup.nodes[node].skip
        is_leaf = skip == node + 1
        if value <= best_value:
            node = skip
        elif is_leaf or room_beside(lookup, instance, scheme, load) != NO_FIT:
            best_value = value
            best = load
            node = skip
        else:
            node += 1
    return best_value, best


@inline
def _best_under(lookup: SchemeLookup, ranking: Ranking, words: int, node: int) -> tuple[float, Load]:
    """The best load within a node's kinds and levels. Its value is a bound for all combinations below the node."""
    kind = lookup.nodes[node].kind
    level = lookup.nodes[node].level
    value = 0.0
    load = NO_LOAD
    matching = _ONLY_EMPTY_SET
    for word in range(words):
        of_kind = ranking.of_kind[word]
        within_level = ranking.within_level[word]
        eligible = (
            of_kind[kind[0]] & within_level[level[0]],
            of_kind[kind[1]] & within_level[level[1]],
            of_kind[kind[2]] & within_level[level[2]],
            of_kind[kind[3]] & within_level[level[3]],
        )
        unseen = _ALL_BITS
        while True:
            addable = 0
            for position in range(POSITIONS):
                addable |= eligible[position] if matching & _LEAVES_FREE[position] else 0
            if not addable & unseen:
                break
            rank = lowest_bit(addable & unseen)
            unseen = _ALL_BITS << rank << 1
            grown = 0
            for position in range(POSITIONS):
                # Adding the position to a set raises the set's number by 1 << position.
                with_position = (matching & _LEAVES_FREE[position]) << (1 << position)
                grown |= with_position if eligible[position] >> rank & 1 else 0
            matching = grown
            value += ranking.values[WORD_BITS * word + rank]
            load = with_shipment(load, ranking.shipments[WORD_BITS * word + rank])
    return value, load
