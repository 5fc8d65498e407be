from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hinterland.planners.compositions.decks import Deck, Standing

EIGHTY_FEET = Deck(26.6, positions=4)


def ends(deck, *units):
    return [(start, start + length) for start, length in deck.stretches([Standing(*unit) for unit in units])]


@pytest.mark.parametrize(("position", "start_m"), [(0, 0.475), (1, 6.825), (2, 13.775), (3, 20.125)])
def test_a_lone_short_box_stands_in_its_position(position, start_m):
    """Each platform has 12.7 m between its ends, so a position is 6.35 m long."""
    assert ends(EIGHTY_FEET, (position, 6.0)) == [pytest.approx((start_m, start_m + 6))]


def test_a_scheme_that_counts_on_from_a_long_box_still_has_it_alone_on_its_platform():
    long, *short = ends(Deck(26.6, positions=3), (0, 12.0), (1, 6.0), (2, 6.0))
    assert long[1] < 13.3 < short[0][0]


@given(
    st.floats(5, 40),
    st.integers(1, 4),
    st.lists(st.tuples(st.integers(-1, 8), st.floats(4, 14)), max_size=6).map(sorted),
)
def test_no_unit_overlaps_another_an_end_or_the_joint(length_m, positions, units):
    deck = Deck(length_m, positions)
    stretches = ends(deck, *units)
    assert all(0 < start < end < length_m for start, end in stretches)
    assert all(one[1] <= other[0] + 1e-9 for one, other in pairwise(stretches))
    assert not (deck.is_articulated and any(start < length_m / 2 < end for start, end in stretches))
