"""What helps a person to fill in a workbook: notes on the headings, drop-downs, and a sheet of help."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from hinterland.tables.arrays import texts
from hinterland.tables.cells import canonical
from hinterland.tables.report import Listing, Series
from hinterland.tables.schema import Column, TableSpec
from hinterland.tables.table import Table

HELP = "Help"
_LAST_ROW = 1_048_575


def guide(sheet: Any, table: Table, in_book: Mapping[str, Table]) -> None:
    """A name that is not in its list gets a warning, not a refusal: the other sheet may be filled in later."""
    for place, column in enumerate(table.spec.columns):
        note = {"input_title": column.heading[:32], "input_message": f"{column.help}\n{requirement(column)}"}
        sheet.data_validation(0, place, 0, place, {"validate": "any"} | note)
        rule: dict[str, Any] = {}
        if column.options:
            rule = {"validate": "list", "source": list(column.options)}
        elif column.refers_to and column.refers_to.table in in_book:
            letter = xl_col_to_name(in_book[column.refers_to.table].columns.index(column.refers_to.column))
            rule = {
                "validate": "list",
                "source": f"={column.refers_to.table}!${letter}$2:${letter}${_LAST_ROW + 1}",
                "error_type": "warning",
            }
        elif column.kind.is_numeric:
            limits = {"criteria": "between", "minimum": column.minimum, "maximum": column.upper_limit}
            rule = {"validate": "decimal", "error_message": f"Expected {column.expectation}."} | limits
        if rule:
            sheet.data_validation(1, place, _LAST_ROW, place, rule)


def requirement(column: Column) -> str:
    if column.required:
        return "Required"
    return "Optional" if column.default is None else f"Default: {canonical(column.default)}"


def help_listing(specs: Iterable[TableSpec], settings: Iterable[Column]) -> Listing:
    rows = [(spec.name, column) for spec in specs for column in spec.columns]
    rows += [("a setting", setting) for setting in settings]
    series = [
        Series("Sheet", texts(sheet for sheet, _ in rows)),
        Series("Column", texts(column.name for _, column in rows)),
        Series("In the window", texts(column.heading for _, column in rows)),
        Series("Holds", texts(column.kind.value if not column.options else column.expectation for _, column in rows)),
        Series("If empty", texts(requirement(column) for _, column in rows)),
        Series("Meaning", texts(column.help for _, column in rows)),
    ]
    return Listing(HELP, series)
