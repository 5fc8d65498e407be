"""Tables and reports as a folder of CSV files."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path

from hinterland.exchange.guard import guarded
from hinterland.overwriting import Remark, replacing
from hinterland.tables.cells import canonical
from hinterland.tables.report import Figure, Report, Style, Summary
from hinterland.tables.schema import Value
from hinterland.tables.settings import values_with_numbers
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table

_LOOKS_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


def write_folder(
    folder: Path,
    tables: Iterable[Table],
    reports: Iterable[Report],
    *,
    european: bool,
    advance: Callable[[float], None],
    remark: Remark,
) -> None:
    """Canonical CSV, or what a European Excel opens: semicolons, decimal commas and a byte-order mark."""
    files = {table.name: _table_columns(table, european) for table in tables}
    files |= {f"report_{r.title.lower().replace(' ', '_')}": _report_columns(r, european) for r in reports}
    with replacing([folder / f"{name}.csv" for name in files], remark) as drafts:
        for done, (draft, columns) in enumerate(zip(drafts, files.values(), strict=True)):
            advance(done / len(files))
            with draft.open("w", encoding="utf-8-sig" if european else "utf-8", newline="") as file:
                writer = csv.writer(file, delimiter=";" if european else ",")
                writer.writerows(zip(*(_texts(column, european) for column in columns), strict=True))


def _table_columns(table: Table, european: bool) -> Iterator[Sequence[Value]]:
    for name, cells in table.cells.items():
        has_numbers = european and table.spec is SETTINGS and name == "value"
        values = values_with_numbers(table) if has_numbers else cells.to_list()
        yield [name, *values]


def _report_columns(report: Report, european: bool) -> Iterator[Sequence[Value]]:
    if isinstance(report, Summary):
        figures = [(section, figure) for section, listed in report.sections.items() for figure in listed]
        rows = [(section, figure.label, _figure_value(figure, european), figure.note) for section, figure in figures]
        return zip(("Section", "Figure", "Value", "Note"), *rows, strict=True)
    return ([series.heading, *series.to_list()] for series in report.series)


def _figure_value(figure: Figure, european: bool) -> Value:
    """A summary has counts and shares in one column, so a share needs its percent sign."""
    if figure.style is not Style.SHARE or not isinstance(figure.value, int | float):
        return figure.value
    percentage = f"{figure.value:.2%}"
    return percentage.replace(".", ",") if european else percentage


def _texts(values: Sequence[Value], european: bool) -> Iterator[str]:
    written = {value: _text(value, european) for value in set(values)}
    return map(written.__getitem__, values)


def _text(value: Value, european: bool) -> str:
    if isinstance(value, str):
        return guarded(value)
    text = canonical(value)
    if _LOOKS_GROUPED.fullmatch(text):
        text += "0"  # 1.250 could be taken for a thousand and a quarter; 1.2500 cannot.
    if not european:
        return text
    return text.replace("T", " ") if isinstance(value, datetime) else text.replace(".", ",")
