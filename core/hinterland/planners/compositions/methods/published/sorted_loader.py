"""The sorted loader (4.2.2)."""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.kernels.greedy_loading import LIGHTEST_KG
from hinterland.planners.compositions.methods.kernels.sorted_loading import (
    SERVICE_EASE,
    SHIPMENT_EASE,
    Difficulties,
    load_sorted,
)
from hinterland.planners.compositions.methods.kernels.trials import Trials
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import WagonLoader
from hinterland.solving.budget import Budget
from hinterland.solving.jit_records import records

_LEAST_REVENUE = 1e-15
"""It stands in for 0 in a division, so that what earns nothing comes last even if it weighs nothing."""


@dataclass(frozen=True)
class SortedLoader(WagonLoader):
    """The shipment that is hardest to place goes first, on the service that is hardest to fill."""

    per_value: bool = False
    """Whether a shipment's ease is divided by its revenue per kg."""

    def __call__(self, builder: TrainBuilder, trials: Trials, budget: Budget) -> None:
        family = builder.family
        budget.charge(work_costs.ranking_candidates(len(trials.gains), family))
        items = family.instance.shipments
        factor = 1 / np.maximum(1, family.option_counts)
        if self.per_value:
            factor *= items["weight_kg"].clip(LIGHTEST_KG) / items["revenue"].clip(_LEAST_REVENUE)
        state = Difficulties(
            shipments=records(SHIPMENT_EASE, len(items), factor=factor, row=family.shipments),
            services=records(SERVICE_EASE, len(family.services)),
            is_possible=np.zeros(len(family.instance.candidates), dtype=bool),
        )
        load_sorted(builder.model.lookup, family.instance, trials, builder.is_waiting, state)
