"""Which of the user's own columns tell one unit from another."""

import re

from hinterland.exchange.guessing.trade_codes import is_container_number
from hinterland.tables.folding import folded
from hinterland.tables.own_columns import OwnColumn, own_columns_in
from hinterland.tables.table import Tables

_NUMBER = "(number|nummer|no|nr|id|ref|reference)"
_HEADING = re.compile(f"(container|booking){_NUMBER}?|(unit|trailer){_NUMBER}")
_VALUES_SAMPLED = 100


def identifying_columns(tables: Tables) -> set[OwnColumn]:
    """Those with container or booking numbers, by their heading or by the form of their first values."""

    def has_container_numbers(column: OwnColumn) -> bool:
        values = tables[column.table][column.name]
        return any(map(is_container_number, values[values != ""][:_VALUES_SAMPLED].tolist()))

    return {
        column
        for column in own_columns_in(tables)
        if _HEADING.fullmatch(folded(column.name)) or has_container_numbers(column)
    }
