"""The most valuable load of one wagon on one service, exactly.

The service's candidates are ranked by value and become bits. Under one combination, the sets of
shipments that can be matched to positions form a matroid, so taking the best that still matches is
optimal. Over the combinations it is branch and bound in the scheme's trees.
"""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.fit import NO_FIT, lowest_bit, plus, room_beside, sort_falling
from hinterland.planners.compositions.methods.kernels.records import NO_LOAD, Array, Book, Demand, Load
from hinterland.solving.jit import inline

# A matching state has one bit for each of the 16 sets of positions that the shipments so far could
# occupy. These are the sets that leave position 0, 1, 2 and 3 free.
_LEAVES_FREE = (0x5555, 0x3333, 0x0F0F, 0x00FF)


class Ranking(NamedTuple):
    """The candidates of one service that are worth something, best first."""

    shipments: Array
    values: Array
    of_kind: Array
    """[word, kind]: the candidates that the kind takes."""
    within: Array
    """[word, level]: the candidates that a limit of that level allows."""


@inline
def index_ranking(book: Book, demand: Demand, ranking: Ranking, count: int) -> int:
    """Sort the first `count` candidates and fill in their bits. Returns the number of words."""
    sort_falling(ranking.values, ranking.shipments, 0, count)
    words = (count + 63) // 64
    for word in range(words):
        of_kind = ranking.of_kind[word]
        within = ranking.within[word]
        for kind in range(len(of_kind)):
            of_kind[kind] = 0
        for level in range(len(within)):
            within[level] = 0
        for rank in range(64 * word, min(count, 64 * word + 64)):
            item = demand.shipments[ranking.shipments[rank]]
            bit = 1 << (rank & 63)
            within[item.level] |= bit
            for entry in range(book.first_kind[item.type], book.first_kind[item.type + 1]):
                of_kind[book.kinds[entry]] |= bit
        for level in range(1, len(within)):
            within[level] |= within[level - 1]
    return words


@inline
def best_load(book: Book, demand: Demand, ranking: Ranking, words: int, scheme: int) -> tuple[float, Load]:
    best = 0.0
    chosen = NO_LOAD
    node = book.schemes[scheme].first_node
    while node < book.schemes[scheme].end_node:
        value, load = _best_under(book, ranking, words, node)
        skip = book.nodes[node].skip
        if value <= best:
            node = skip
        elif skip == node + 1 or room_beside(book, demand, scheme, load) != NO_FIT:
            best = value
            chosen = load
            node = skip
        else:
            node += 1
    return best, chosen


@inline
def _best_under(book: Book, ranking: Ranking, words: int, node: int) -> tuple[float, Load]:
    kind = book.nodes[node].kind
    level = book.nodes[node].level
    value = 0.0
    load = NO_LOAD
    state = 1
    for word in range(words):
        of_kind = ranking.of_kind[word]
        within = ranking.within[word]
        eligible = (
            of_kind[kind[0]] & within[level[0]],
            of_kind[kind[1]] & within[level[1]],
            of_kind[kind[2]] & within[level[2]],
            of_kind[kind[3]] & within[level[3]],
        )
        unseen = -1
        while True:
            addable = 0
            for position in range(4):
                addable |= eligible[position] if state & _LEAVES_FREE[position] else 0
            if not addable & unseen:
                break
            rank = lowest_bit(addable & unseen)
            unseen = -2 << rank
            grown = 0
            for position in range(4):
                grown |= (state & _LEAVES_FREE[position]) << (1 << position) if eligible[position] >> rank & 1 else 0
            state = grown
            value += ranking.values[64 * word + rank]
            load = plus(load, ranking.shipments[64 * word + rank])
    return value, load
