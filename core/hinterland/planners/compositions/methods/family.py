"""One family as the solvers see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hinterland.planners.compositions.methods.kernels.instance import IDLE_SCHEME, NO_SERVICE, Instance, Residuals
from hinterland.planners.compositions.problem import WHOLE
from hinterland.planners.compositions.tables import THROUGH
from hinterland.tables.arrays import Array, Bools, Floats, Ints, totals


@dataclass(frozen=True, eq=False)
class Family:
    """A family's services and open shipments, numbered as in its `Instance`.

    A shipment is *open* if it is not locked and could ride. Locked and departed loads have been taken out: they count
    in `residuals` and `fixed_earnings`, and their wagons have a scheme for what still fits beside them.
    """

    number: int
    instance: Instance
    shipments: Ints
    """The problem's number of each of its shipments; -1 for NO_SHIPMENT."""
    services: Ints
    """The problem's number of each of its services."""
    loads_on: Bools
    """[service, portion]"""
    scheme_on: Array
    """[connection, wagon type]"""
    locked_wagons: Array
    """LOCKED_WAGON records, by service: the wagons that every plan has, and that have locked loads or are idle."""
    idle_wagons: Array
    """LOCKED_WAGON records of all wagons that are out of order. A bound passes over those that a plan may lack."""
    premiums: Floats
    """Per shipment, the part of its revenue that stands for the rule that it must ride."""
    residuals: Residuals
    """Of the train with nothing but its locked loads: not even wagons."""
    fixed_earnings: float
    """The revenue of its locked loads, less the penalties that no loading could avoid, and less all `premiums`."""

    @property
    def size(self) -> int:
        """The number of open shipments."""
        return len(self.shipments) - 1

    @property
    def blocks(self) -> range:
        return range(len(self.instance.blocks))

    def block_size(self, block: int) -> int:
        """The number of open shipments in a block."""
        span = self.instance.blocks[block]
        return int(span["end_shipment"] - span["first_shipment"])

    def block_services(self, block: int) -> Ints:
        span = self.instance.blocks[block]
        return np.arange(span["first_service"], span["end_service"])

    def candidates(self, service: int) -> Array:
        """The shipments that could ride a service, by falling revenue."""
        run = self.instance.services[service]
        return self.instance.candidates[run["first_candidate"] : run["end_candidate"]]

    def weight_limits_of(self, service: int) -> set[int]:
        """The services whose weight limit binds a load on this one: itself, and the short leg of a long leg."""
        return {service, int(self.instance.services[service]["short_leg"])} - {NO_SERVICE}

    @cached_property
    def candidate_counts(self) -> Ints:
        """Per service."""
        return np.asarray(self.instance.services["end_candidate"] - self.instance.services["first_candidate"])

    @cached_property
    def option_counts(self) -> Ints:
        """Per shipment, the number of services within its window."""
        return np.asarray(self.instance.shipments["end_option"] - self.instance.shipments["first_option"])

    @cached_property
    def part(self) -> Ints:
        """Per service, whether it pulls the WHOLE train or the THROUGH portion."""
        return np.where(self.instance.services["is_long"], THROUGH, WHOLE)

    def schemes(self, columns: Ints, numbers: Ints) -> Array:
        """[wagon, service]: the schemes of wagons that are given by their column and their number in it."""
        schemes = self.usual_schemes[columns]
        for locked in filter(len, (self.locked_wagons, self.idle_wagons)):
            row, wagon = np.nonzero((locked["column"][:, None] == columns) & (locked["wagon"][:, None] == numbers))
            schemes[wagon, locked["service"][row]] = locked["scheme"][row]
        return schemes

    @cached_property
    def usual_schemes(self) -> Array:
        """[column, service]: the scheme of a wagon without locked loads."""
        by_type = self.scheme_on[self.instance.services["connection"]].T
        by_portion = [np.where(may_load, by_type, IDLE_SCHEME) for may_load in self.loads_on.T]
        return np.ascontiguousarray(np.vstack(by_portion), dtype=np.int32)

    @property
    def gains(self) -> Floats:
        """The most that each shipment can earn: its revenue, and the penalty that it can save."""
        items = self.instance.shipments
        # NO_SHIPMENT names connection 0, which a family may lack.
        penalty_per_unit = np.append(self.instance.penalty_per_unit, 0.0)
        return np.asarray(items["revenue"] + penalty_per_unit[items["connection"]] * items["units"])

    @cached_property
    def mean_gain(self) -> float:
        """What a typical shipment is worth: the scale of prices and temperatures."""
        gains = self.gains - self.premiums
        return float(gains[1:].mean()) if gains.any() else 1.0

    def subtract_loads(self, residuals: Residuals, loads: Array) -> None:
        """Update the residuals for these loads, whose first axis is the service."""
        places = np.nonzero(loads)
        service = places[0]
        aboard = self.instance.shipments[loads[places]]
        residuals.missing_units[:] -= totals(aboard["connection"], aboard["units"], len(residuals.missing_units))
        payload_kg = totals(service, aboard["weight_kg"], len(loads))
        short_leg = self.instance.services["short_leg"]
        is_coupled = short_leg != NO_SERVICE
        residuals.spare_kg[:] -= payload_kg + totals(short_leg[is_coupled], payload_kg[is_coupled], len(loads))
