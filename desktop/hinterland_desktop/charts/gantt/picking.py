"""Which items a key or a click with Shift reaches. Only bars that pass the filters count."""

import numpy as np

from hinterland.tables.arrays import Ints
from hinterland_desktop.charts.gantt.bars import Bars


def items_of(bars: Bars, which: Ints) -> list[int]:
    """Each once, in the order of these bars."""
    return list(dict.fromkeys(bars.item[which].tolist()))


def neighbour(bars: Bars, shown: Ints, item: int, later: int, lower: int) -> int:
    """The next item in time or in another row; the same if there is none, and the first if `item` is not shown."""
    own = shown[bars.item[shown] == item]
    if not len(own):
        return int(bars.item[shown[0]])
    here = own[np.argmax(bars.row[own] * lower)]
    others = shown[bars.item[shown] != item]
    rows = bars.row[others] - bars.row[here]
    minutes = bars.start[others] - bars.start[here]
    ahead = np.flatnonzero(rows * lower > 0 if lower else (rows == 0) & (minutes * later > 0))
    if not len(ahead):
        return item
    nearest = ahead[np.lexsort((np.abs(minutes[ahead]), np.abs(rows[ahead])))[0]]
    return int(bars.item[others[nearest]])


def block(bars: Bars, shown: Ints, anchor: int, item: int) -> list[int]:
    """As in a spreadsheet: the items in the rectangle that has these two at its corners. `item` comes last."""
    corners = shown[np.isin(bars.item[shown], [anchor, item])]
    is_inside = (bars.row[shown] >= bars.row[corners].min()) & (bars.row[shown] <= bars.row[corners].max())
    middles = (bars.start[shown] + bars.end[shown]) / 2
    is_inside &= (middles >= bars.start[corners].min()) & (middles <= bars.end[corners].max())
    return [*(other for other in items_of(bars, shown[is_inside]) if other != item), item]
