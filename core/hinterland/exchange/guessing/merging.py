"""One understood sheet into the draft: its values matched, its shape made ours, and the user's own columns kept."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from hinterland.exchange.guessing.draft import Draft
from hinterland.exchange.guessing.evidence import names_table
from hinterland.exchange.guessing.interpretation import Interpretation
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.locations import imply_locations
from hinterland.exchange.intake import Account
from hinterland.tables.editing import fresh_name
from hinterland.tables.schema import Kind
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table


def merge(sheet: Interpretation, draft: Draft, *, keep_faulty: bool) -> Account:
    assert sheet.layout is not None and sheet.rows is not None and sheet.own is not None
    layout = sheet.layout
    read = sheet.rows
    take_back = draft.checkpoint()
    rows = layout.reshape(_with_our_values(read, layout, draft), draft) if len(read) else read
    origins = np.searchsorted(read.ids, rows.ids)
    cells = {name: rows.cells[name] for name in layout.spec.by_name}
    for name, mapping in sheet.recipe.items():
        is_rewritten = (
            name in cells and read.spec.column(name).kind is Kind.TEXT and (rows[name] != read[name][origins]).any()
        )
        if is_rewritten and mapping.heading:
            cells[fresh_name(mapping.heading, [*cells, *sheet.own.own_columns])] = read.cells[name].take(origins)
    cells |= {name: sheet.own.cells[name].take(origins) for name in sheet.own.own_columns}
    ours = replace(
        rows, spec=layout.spec, cells=cells, source=read.source, absent=rows.absent.intersection(layout.spec.by_name)
    )
    account = draft.merge(ours, keep_faulty=keep_faulty)
    if account.is_all_rejected:  # Nothing that its rows imply may stay either.
        take_back()
        return account
    accepted = account.fates != "rejected"
    for column in layout.spec.columns:
        is_own_place = column.refers_to and column.refers_to.table == LOCATIONS.name
        if is_own_place and not layout.spec.in_plan:
            imply_locations(draft, ours[column.name][accepted].tolist())
    return account


def _with_our_values(rows: Table, layout: Layout, draft: Draft) -> Table:
    by_table = defaultdict[str, list[str]](list)
    for column in (column for column in rows.spec.columns if column.name not in rows.absent):
        if column.options:
            rows = draft.values.choices(rows, column.name)
        elif column.kind is Kind.TEXT and (table := names_table(layout, column)) and table != rows.name:
            by_table[table].append(column.name)
    for table, columns in by_table.items():
        defining = draft.tables.get(table)
        known = set(defining[defining.spec.key[0]].tolist()) if defining else set()
        rows = draft.values.names(rows, columns, table, known)
    return rows
