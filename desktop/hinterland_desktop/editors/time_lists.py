"""A cell that lists times. It is stored in ISO form, since the list's slash would cut up a date like 01/03/2027."""

from datetime import datetime

from hinterland.tables.cells import canonical
from hinterland.tables.parsing import as_list, items_of, parse
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import formats

_SEPARATOR = ";"
_ONE_TIME = Column("time", "Time", "", Kind.TIME)


def written(stored: str) -> str:
    """As the window shows it, and as it may be typed. A cell that is not all times stays as it is."""
    times = parse(_ONE_TIME, items_of(stored)).to_list()
    if not all(isinstance(time, datetime) for time in times):
        return stored
    return f"{_SEPARATOR} ".join(map(formats.shown, times))


def as_stored(typed: str) -> str:
    """Text that is not all times stays as it is, for the input's check to say so."""
    items = [item.strip() for item in typed.split(_SEPARATOR) if item.strip()]
    times = parse(_ONE_TIME, items, formats.notation()).to_list()
    if not all(isinstance(time, datetime) for time in times):
        return typed
    return as_list(map(canonical, times))
