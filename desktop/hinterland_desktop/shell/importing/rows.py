"""The rows of an import, one by one: before it as they would be read, and after it as they fared."""

from collections.abc import Sequence

import numpy as np

from hinterland.exchange.grid import Grid
from hinterland.exchange.guessing.interpretation import Interpretation
from hinterland.exchange.intake import Account
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import as_text
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.schema import Kind
from hinterland_desktop import weights, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.columns_model import Shown
from hinterland_desktop.editors.listing_view import ListingView

_RAW_ROWS = 200
_RAW_COLUMNS = 50


class RowsDialog(Dialog):
    def __init__(self, sheet: Interpretation) -> None:
        super().__init__(sheet.examined.grid.name, "Close", can_cancel=False)
        self.rows = ListingView("No rows.", searchable=True)
        self.rows.search.take_keys_of(self)
        self.rows.model.show(_as_read(sheet.account) if sheet.account else _as_written(sheet.examined.grid))
        about = "As they would be imported." if sheet.account else "As they stand in the file."
        self.fill(widgets.label(about, "muted"), self.rows)
        self.resize(1100, 560)


class AccountDialog(Dialog):
    def __init__(self, accounts: Sequence[Account]) -> None:
        super().__init__("Imported", "Close", can_cancel=False)
        self.rows = ListingView("No rows.", searchable=True)
        self.rows.search.take_keys_of(self)
        self.rows.view.horizontalHeader().setStretchLastSection(True)
        self.rows.show_listing(_account_listing(accounts))
        self.summary = widgets.label("\n".join(f"{account.table.spec.label}: {account}" for account in accounts))
        self.fill(self.summary, self.rows, widgets.label("Undo takes the whole import back.", "muted"))
        self.resize(900, 560)


def _as_written(grid: Grid) -> list[Shown]:
    rows = grid.rows[:_RAW_ROWS]
    return [
        Shown(str(place + 1), Cells.of(Kind.TEXT, [as_text(row[place]) if place < len(row) else "" for row in rows]))
        for place in range(min(_RAW_COLUMNS, max(map(len, rows))))
    ]


def _as_read(account: Account) -> list[Shown]:
    table = account.incoming
    shown = [Shown("Row", Cells(table.ids.astype(np.float64)), Style.PLAIN), Shown("Result", Cells(account.fates))]
    if account.faults:
        shown.append(Shown("Why", Cells(account.reasons())))
    for column in (table.spec.column(name) for name in table.columns if name not in table.absent):
        cells = weights.shown_cells(column, table.cells[column.name])
        shown.append(Shown(weights.heading(column), cells, Style.of(column.kind)))
    return shown


def _account_listing(accounts: Sequence[Account]) -> Listing:
    """Every row, the rejected ones first."""
    tables = texts(account.table.spec.label for account in accounts for _ in account.fates)
    rows = np.concatenate([account.incoming.ids for account in accounts])
    names = texts(as_text(name) for one in accounts for name in one.incoming.cells[one.table.spec.key[0]].to_list())
    fates = np.concatenate([account.fates for account in accounts])
    reasons = np.concatenate([account.reasons() for account in accounts])
    series = [
        Series("Table", tables),
        Series("Row", rows, Style.PLAIN),
        Series("Name", names),
        Series("Result", fates),
        Series("Why", reasons),
    ]
    return Listing("Rows", series).take(np.argsort(reasons == "", kind="stable"))
