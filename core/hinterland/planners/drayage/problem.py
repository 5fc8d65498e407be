"""The input as arrays."""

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
"""In place of a limit that is not given: on minutes, or on trucks."""
_MINUTES_PER_DAY = 1440


class Tour(NamedTuple):
    """All that is decided about one truck."""

    jobs: tuple[int, ...]
    empty_terminals: tuple[int, ...]
    """Per job, where its empty is fetched or dropped; NONE in a street turn, or if it has no empty."""
    depot: int
    end_depot: int
    departure: int = 0


class Prices(NamedTuple):
    """What one unit of each term of the objective costs."""

    unserved: float
    truck: float
    km: float
    minute: float

    def of_driving(self, km: float, minutes: float) -> float:
        return self.km * km + self.minute * minutes


class Terminals(Named):
    """Each array has one entry per terminal."""

    def __init__(self, table: Table, places: dict[str, int], usual_min: int) -> None:
        super().__init__(table)
        self.place = look_up(self.names, places)
        self.handling_min = np.nan_to_num(table["handling_min"], nan=usual_min).astype(np.int64)
        self.has_empties: Bools = table["empties"] == "yes"


class Depots(Named):
    """Each array has one entry per depot. A depot without a limit has FOREVER trucks."""

    def __init__(self, table: Table, place: Ints, origin: int) -> None:
        super().__init__(table)
        self.place = place
        self.opens = _minutes(table["opens"], origin, if_empty=0)
        self.closes = _minutes(table["closes"], origin, if_empty=0)
        self.trucks = np.nan_to_num(table["trucks"], nan=FOREVER).astype(np.int64)


class Jobs(Named):
    """Each array has one entry per job. No job both needs and frees an empty."""

    def __init__(self, table: Table, places: dict[str, int], terminals: Terminals, origin: int, usual_min: int) -> None:
        super().__init__(table)
        kind = table["kind"]
        is_live = table["live"] == "yes"
        self.place = look_up(table["customer"], places)
        self.terminal = terminals.find(table["terminal"])
        """Of the loaded container; NONE for a job without one."""
        self.is_import: Bools = kind == IMPORT
        self.is_export: Bools = kind == EXPORT
        self.needs_empty: Bools = (kind == DELIVERY) | (self.is_export & is_live)
        self.frees_empty: Bools = (kind == PICKUP) | (self.is_import & is_live)
        self.earliest = _minutes(table["earliest"], origin, if_empty=-FOREVER)
        self.latest = _minutes(table["latest"], origin, if_empty=FOREVER)
        """Both limit the start of service, inclusively."""
        self.service_min = np.nan_to_num(table["service_min"], nan=usual_min).astype(np.int64)
        self.container_type = look_up(table["container_type"], numbering(table["container_type"].tolist()))


class Problem:
    """A day of container trucking, made from tables without faults. It never changes, so threads may share it.

    Terminals, depots and jobs are numbered by their rows. Each has a `place`, which is an index into `places`, the
    names of all locations in use. `km` and `free_min` are [from place, to place]: the road distance, and the minutes
    in free flow, not rounded. They need not be symmetric or keep the triangle inequality. `clock` turns free-flow
    minutes into clock times.

    Every time is a whole number of minutes since `origin`, when the first depot opens. The last closes at `horizon`.
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        terminals = tables["drayage_terminals"]
        depots = tables["truck_depots"]
        jobs = tables["jobs"]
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

        km, free_min = distances(
            self.places,
            tables["locations"],
            tables["road_distances"],
            detour_factor=settings["drayage_detour_factor"],
            speed_kmh=settings["drayage_speed_kmh"],
        )
        # Only distances between depots can be unknown, and no truck drives those.
        self.km = np.nan_to_num(km)
        self.free_min = np.nan_to_num(free_min)
        profile = tables["speed_profile"]
        self.clock = Clock(
            starts=_minutes(profile["start"], self.origin, if_empty=0),
            ends=_minutes(profile["end"], self.origin, if_empty=0),
            shares=profile["speed_share"],
        )
        self.allows_street_turns: bool = settings["street_turns"]
        self.street_turn_min: int = settings["street_turn_min"]
        self.allows_any_depot: bool = settings["drayage_any_depot"]
        self.prices = Prices(
            unserved=settings["drayage_unserved_cost"],
            truck=settings["drayage_truck_cost"],
            km=settings["drayage_km_cost"],
            minute=settings["drayage_minute_cost"],
        )

    def may_turn(self, freeing: int, needing: int) -> bool:
        """Whether the empty of the first job may go straight to the second."""
        types = self.jobs.container_type
        return self.allows_street_turns and bool(types[freeing] == types[needing])

    def ends_for(self, depot: int) -> list[int]:
        """The depots at which a truck from this one may end."""
        return list(range(len(self.depots))) if self.allows_any_depot else [depot]

    def depot_pairs(self, is_used: Bools) -> list[tuple[int, int]]:
        """Every start among these depots, with every end that it allows."""
        return [(depot, end) for depot in np.flatnonzero(is_used).tolist() for end in self.ends_for(depot)]

    def moment(self, minute: int) -> datetime:
        return datetime(1970, 1, 1) + timedelta(minutes=self.origin + int(minute))

    def time_of_day(self, minute: int) -> str:
        """As text; with the date, unless that is the first day."""
        is_first_day = (self.origin + minute) // _MINUTES_PER_DAY == self.origin // _MINUTES_PER_DAY
        moment = self.moment(minute)
        return f"{moment:%H:%M}" if is_first_day else f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def _minutes(times: Array, origin: int, *, if_empty: int) -> Ints:
    return np.where(np.isnat(times), origin + if_empty, times.astype(np.int64)) - origin
