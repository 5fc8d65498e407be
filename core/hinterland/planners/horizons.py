"""Limits on the length of a horizon. One wrong cell is enough to pass them, so the error names that cell."""

from collections.abc import Iterable

import numpy as np

from hinterland.limits import Limit
from hinterland.planners.plausibility.findings import figure
from hinterland.planners.plausibility.years import in_round_terms
from hinterland.tables.settings import setting_rows
from hinterland.tables.table import Table


def check_span(limit: Limit, days: float, table: Table, *columns: str) -> None:
    """`days` is the span of these columns of times. The time furthest from their median is blamed."""
    if days <= limit.most:
        return
    times = np.column_stack([table[column] for column in columns])
    in_order = np.sort(times, axis=None)
    median = in_order[(times.size - 1) // 2]
    row, place = divmod(int(np.abs(times - median).argmax()), len(columns))
    time = times[row, place]
    if time > median:
        distance = f"{in_round_terms(time - in_order[0])} after the first time in this table"
    else:
        distance = f"{in_round_terms(in_order[-1] - time)} before the last time in this table"
    raise limit.passed_by(table.fault(row, columns[place], f"{time} lies {distance}"), days)


def check_highest(limit: Limit, amount: float, tables: Iterable[Table], column: str) -> None:
    """`amount` follows from the highest number in this column of these tables, which is blamed."""
    if amount <= limit.most:
        return
    table = max(tables, key=lambda table: np.nanmax(table[column], initial=0))
    row = int(np.nanargmax(table[column]))
    raise limit.passed_by(table.fault(row, column, f"{column} {figure(table[column][row])} is too late"), amount)


def check_setting(limit: Limit, amount: float, settings: Table, name: str) -> None:
    """`amount` follows from this setting, which has a row in `settings`."""
    if amount <= limit.most:
        return
    row = setting_rows(settings, name)[0]
    raise limit.passed_by(settings.fault(row, "value", f"{settings['value'][row]} is too high for {name}"), amount)
