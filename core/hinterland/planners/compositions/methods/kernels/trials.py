"""What the thesis's loaders work on: single wagons, each with its loads on all services of its family."""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.instance import Residuals
from hinterland.solving.jit import inline
from hinterland.tables.arrays import Array


class Wagon(NamedTuple):
    schemes: Array
    """Per service."""
    loads: Array
    """[service, place in the load]"""


class Trials(NamedTuple):
    """Wagons that are tried one instead of the other, so the same shipment may be on several.

    Each has its own row in every array. A loader adds to the loads, and keeps the other arrays in step with them.
    """

    schemes: Array
    """[trial, service]"""
    loads: Array
    """[trial, service, place in the load]"""
    spare_kg: Array
    """[trial, service], with the wagon in the train."""
    missing_units: Array
    """[trial, connection], likewise."""
    gains: Array
    """Per trial, the revenue and the saved penalties of what has been added."""

    def copy(self) -> "Trials":
        return Trials(*(array.copy() for array in self))

    def only(self, trial: int) -> "Trials":
        """A view of one trial: loading it changes these arrays."""
        return Trials(*(array[trial : trial + 1] for array in self))


@inline
def residuals_of(trials: Trials, trial: int) -> Residuals:
    return Residuals(trials.spare_kg[trial], trials.missing_units[trial])
