"""The input as arrays. Things are numbered by their rows, and times are minutes since the first depot opens."""

from datetime import datetime, timedelta
from math import ceil
from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.planners.drayage.roads import Clock, distances
from hinterland.planners.drayage.tables import DELIVERY, EXPORT, IMPORT, PICKUP
from hinterland.planners.horizons import check_span
from hinterland.tables.arrays import Array, Bools, Ints, look_up, numbering
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

NONE = -1
"""No terminal."""
FOREVER = 10**9
_MINUTES_PER_DAY = 1440


class Tour(NamedTuple):
    """All that is decided about one truck."""

    jobs: tuple[int, ...]
    empty_terminals: tuple[int, ...]
    depot: int
    end_depot: int
    departure: int = 0


class Prices(NamedTuple):
    """In the order of the terms."""

    unserved: float
    truck: float
    km: float
    minute: float


class Terminals(Named):
    def __init__(self, table: Table, places: dict[str, int], usual_min: int) -> None:
        super().__init__(table)
        self.place = look_up(self.names, places)
        self.handling_min = np.nan_to_num(table["handling_min"], nan=usual_min).astype(np.int64)
        self.has_empties: Bools = table["empties"] == "yes"


class Depots(Named):
    def __init__(self, table: Table, place: Ints, origin: int) -> None:
        super().__init__(table)
        self.place = place
        self.opens, self.closes = (_minutes(table[name], origin, 0) for name in ("opens", "closes"))
        self.trucks = np.nan_to_num(table["trucks"], nan=FOREVER).astype(np.int64)


class Jobs(Named):
    def __init__(self, table: Table, places: dict[str, int], terminals: Terminals, origin: int, usual_min: int) -> None:
        super().__init__(table)
        kind = table["kind"]
        is_live = table["live"] == "yes"
        self.place = look_up(table["customer"], places)
        self.terminal = terminals.find(table["terminal"])
        self.is_import: Bools = kind == IMPORT
        self.is_export: Bools = kind == EXPORT
        self.needs_empty: Bools = (kind == DELIVERY) | (self.is_export & is_live)
        self.frees_empty: Bools = (kind == PICKUP) | (self.is_import & is_live)
        self.earliest = _minutes(table["earliest"], origin, -FOREVER)
        self.latest = _minutes(table["latest"], origin, FOREVER)
        self.service_min = np.nan_to_num(table["service_min"], nan=usual_min).astype(np.int64)
        self.container_type = look_up(table["container_type"], numbering(table["container_type"].tolist()))


class Problem:
    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        terminals, depots, jobs = (tables[name] for name in ("drayage_terminals", "truck_depots", "jobs"))
        homes = np.where(depots["location"] == "", depots["depot"], depots["location"])
        self.places: list[str] = list(dict.fromkeys([*terminals["terminal"], *homes, *jobs["customer"]]))
        self.origin = int(depots["opens"].min().astype(np.int64)) if len(depots) else 0
        """Minute 0, in minutes since 1970."""
        places = numbering(self.places)
        usual_min = settings["drayage_handling_min"]
        self.terminals = Terminals(terminals, places, usual_min)
        self.depots = Depots(depots, look_up(homes, places), self.origin)
        self.jobs = Jobs(jobs, places, self.terminals, self.origin, usual_min)
        self.horizon = int(self.depots.closes.max(initial=0))
        check_span(limits.DRAYAGE_DAYS, ceil(self.horizon / _MINUTES_PER_DAY), depots, "opens", "closes")

        road = settings["drayage_detour_factor"], settings["drayage_speed_kmh"]
        self.km, self.free_min = map(
            np.nan_to_num, distances(self.places, tables["locations"], tables["road_distances"], *road)
        )
        profile = tables["speed_profile"]
        starts, ends = (_minutes(profile[name], self.origin, 0) for name in ("start", "end"))
        self.clock = Clock(starts, ends, profile["speed_share"])
        self.allows_street_turns: bool = settings["street_turns"]
        self.street_turn_min: int = settings["street_turn_min"]
        self.allows_any_depot: bool = settings["drayage_any_depot"]
        self.prices = Prices(*(settings[f"drayage_{name}_cost"] for name in Prices._fields))

    def may_turn(self, freeing: int, needing: int) -> bool:
        jobs = self.jobs
        return self.allows_street_turns and bool(jobs.container_type[freeing] == jobs.container_type[needing])

    def ends_for(self, depot: int) -> list[int]:
        return list(range(len(self.depots))) if self.allows_any_depot else [depot]

    def moment(self, minute: int) -> datetime:
        return datetime(1970, 1, 1) + timedelta(minutes=self.origin + int(minute))

    def time_of_day(self, minute: int) -> str:
        """With the date, unless that is the first day."""
        is_first_day = (self.origin + minute) // 1440 == self.origin // 1440
        return f"{self.moment(minute):%H:%M}" if is_first_day else f"{self.moment(minute):%Y-%m-%d %H:%M}"


def _minutes(times: Array, origin: int, if_empty: int) -> Ints:
    return np.where(np.isnat(times), origin + if_empty, times.astype(np.int64)) - origin
