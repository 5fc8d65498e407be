"""Imported rows into a project's table, with an account of what became of each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from hinterland.errors import BadInput, Fault
from hinterland.tables.arrays import Bools, Ints, Texts, texts
from hinterland.tables.merging import ambiguous_updates, matching_rows, updated_by_key
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import missing_column, reference_faults, table_faults

FATES = ("added", "changed", "unchanged", "rejected")


class Mode(Enum):
    REPLACE = "replace"
    APPEND = "append"
    UPDATE = "update"


@dataclass(frozen=True)
class Account:
    incoming: Table
    table: Table
    """As it becomes."""
    fates: Texts
    """One of FATES for each incoming row."""
    faults: list[Fault]
    """Why rows were rejected; or, if they were taken all the same, what is wrong with them."""
    removed: int

    @property
    def is_all_rejected(self) -> bool:
        """Whether rows came and none was taken. The table then stays as it is."""
        return len(self.fates) > 0 and bool(np.all(self.fates == "rejected"))

    @property
    def loses_rows(self) -> bool:
        """Whether rows that the table has would go or change."""
        return self.removed > 0 or bool(np.any(self.fates == "changed"))

    def counts(self) -> dict[str, int]:
        return {fate: int(np.sum(self.fates == fate)) for fate in FATES} | {"removed": self.removed}

    def __str__(self) -> str:
        return ", ".join(f"{count:,} {fate}" for fate, count in self.counts().items() if count) or "no rows"

    def reasons(self) -> Texts:
        """For each incoming row."""
        found: dict[int | None, list[str]] = {}
        for fault in self.faults:
            found.setdefault(fault.row, []).append(f"{fault.column}: {fault.message}")
        return texts("; ".join(found.get(number, ())) for number in self.incoming.numbered().ids.tolist())


def take_in(
    present: Tables,
    incoming: Table,
    mode: Mode,
    others: Tables,
    *,
    keep_faulty: bool = False,
    faults_found: Iterable[Fault] = (),
) -> Account:
    """`others` are tables that are imported with it, in which its references may be found.

    Replacing a shared table updates it, so that one planner's import leaves the others whole.
    """
    spec = incoming.spec
    incoming = incoming.numbered()
    require_columns(incoming, mode)
    old = table_in(present, spec)
    mode = Mode.UPDATE if spec.shared and mode is Mode.REPLACE else mode
    twins = matching_rows(old, incoming)
    known = np.flatnonzero(twins >= 0)
    whole = incoming
    if mode is Mode.UPDATE:  # A row that is there already keeps what the file does not bring.
        kept = {name: old.cells[name].take(twins[known]) for name in incoming.absent}
        whole = replace(incoming.put(known, kept), source=incoming.source)
    faults = sorted(
        [*table_faults(whole), *_unknown_names(whole, present, others, mode), *faults_found],
        key=lambda fault: fault.row or 0,
    )
    if mode is Mode.UPDATE:
        faults += ambiguous_updates(old, incoming)
    if mode is Mode.APPEND and not spec.repeats:
        faults += [
            incoming.fault(row, spec.key[0], "is in the table already; expected a new one") for row in known.tolist()
        ]
    is_rejected = np.isin(incoming.ids, [] if keep_faulty else [fault.row or 0 for fault in faults])
    if len(incoming) and is_rejected.all():
        return Account(incoming, old, texts(["rejected"] * len(incoming)), faults, removed=0)

    accepted = incoming.take(~is_rejected)
    if mode is Mode.UPDATE:
        table = updated_by_key(old, accepted)
    else:
        table = (old if mode is Mode.APPEND else Table.of(spec, {})).appended(accepted)
    is_new = (twins < 0) | (mode is Mode.APPEND)
    fates = np.select([is_rejected, is_new, _differs(old, twins, whole)], [3, 0, 1], 2)
    removed = len(old) - len(np.unique(twins[~is_rejected & ~is_new])) if mode is Mode.REPLACE else 0
    return Account(incoming, table, texts(FATES)[fates], faults, removed)


def require_columns(incoming: Table, mode: Mode) -> None:
    """An update needs only the key."""
    spec = incoming.spec
    needed = [c.name for c in spec.columns if c.required and (mode is not Mode.UPDATE or c.name in spec.key)]
    if lacking := [name for name in needed if name in incoming.absent]:
        raise BadInput(missing_column(incoming, name) for name in lacking)


def _unknown_names(incoming: Table, present: Tables, others: Tables, mode: Mode) -> list[Fault]:
    """A table that is still empty is not held against it: tables may come in any order."""
    known = dict(present)
    for table in (*others.values(), incoming):
        is_merged = table.name in present and (table.spec.shared or mode is not Mode.REPLACE)
        known[table.name] = present[table.name].appended(table) if is_merged else table
    return list(reference_faults(incoming, {name: table for name, table in known.items() if len(table)}))


def _differs(old: Table, twins: Ints, new: Table) -> Bools:
    differs = np.zeros(len(new), dtype=bool)
    known = twins >= 0
    old = old.widened(new.columns).with_defaults()
    new = new.with_defaults()
    for name, cells in new.cells.items():
        differs[known] |= cells.take(known).differs(old.cells[name].take(twins[known]))
    return differs
