"""The difference between two states of a table: what undo remembers and what the project file writes."""

from dataclasses import dataclass

import numpy as np

from hinterland.tables.cells import Cells
from hinterland.tables.table import Table, Tables, table_in


@dataclass(frozen=True)
class Patch:
    before: Table
    """The rows that go or change, as they were."""
    after: Table
    """The rows that come or change, as they become."""

    @classmethod
    def between(cls, old: Table, new: Table) -> "Patch":
        if old.columns != new.columns:
            return cls(old, new)
        old_stays = np.isin(old.ids, new.ids)
        new_stays = np.isin(new.ids, old.ids)
        old_rows, new_rows = (slice(None) if stays.all() else stays for stays in (old_stays, new_stays))
        changed = np.zeros(np.count_nonzero(old_stays), dtype=bool)
        for name, cells in old.cells.items():
            if cells is not new.cells[name] or not np.array_equal(old_stays, new_stays):
                changed |= cells.take(old_rows).differs(new.cells[name].take(new_rows))
        old_stays[old_stays.copy()] = ~changed
        new_stays[new_stays.copy()] = ~changed
        return cls(old.take(~old_stays), new.take(~new_stays))

    @property
    def name(self) -> str:
        return self.after.name

    def __bool__(self) -> bool:
        return bool(len(self.before) or len(self.after) or self.before.columns != self.after.columns)

    def reversed(self) -> "Patch":
        return Patch(self.after, self.before)

    def apply(self, table: Table) -> Table:
        if table.columns == self.after.columns and np.array_equal(self.before.ids, self.after.ids):
            changed = {n: new for n, new in self.after.cells.items() if new.differs(self.before.cells[n]).any()}
            return table.put(np.searchsorted(table.ids, self.after.ids), changed)  # The other columns stay shared.
        kept = table.take(~np.isin(table.ids, self.before.ids)).widened(self.after.columns)
        ids = np.concatenate([kept.ids, self.after.ids])
        order = np.argsort(ids, kind="stable")
        cells = {name: Cells.joined([kept.cells[name], new]) for name, new in self.after.cells.items()}
        return Table(table.spec, {name: joined.take(order) for name, joined in cells.items()}, ids[order])


def patches_between(old: Tables, new: Tables) -> list[Patch]:
    """For the tables in `new` that differ; one that `old` lacks counts as empty there."""
    pairs = ((table_in(old, table.spec), table) for table in new.values())
    return [patch for before, after in pairs if before is not after and (patch := Patch.between(before, after))]
