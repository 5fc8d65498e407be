"""The loaders that a run's parameters ask for, and the account of what they did."""

from dataclasses import replace

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.published.milp_loader import LoaderTally, MilpLoader
from hinterland.planners.compositions.methods.published.sorted_loader import SortedLoader
from hinterland.planners.compositions.methods.run import CompositionsRun
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader, WagonLoader
from hinterland.solving.budget import Budget

_MILP_LOADERS = ("exact", "relax-fix", "ignore-fix")
_WINDOW_LOADERS = ("relax-fix", "ignore-fix")
_RESERVE_S_PER_SHIPMENT = 4e-5
"""Kept back from a MILP loader, for the greedy one to finish the plan."""


class Loaders:
    """Makes the loaders of one run, and warns of the parameters that none of them reads."""

    def __init__(self, run: CompositionsRun, *parameters: str) -> None:
        """`parameters` are those of the run's method that name a loader."""
        self._run = run
        self._tally = LoaderTally()
        given = run.parameters
        self.greedy = GreedyLoader(per_weight=given["load_score"] == "per-weight")
        names = {given[parameter] for parameter in parameters}
        self.has_milp = not names.isdisjoint(_MILP_LOADERS)
        if not self.has_milp:
            run.ignore("loader_time_limit", "no loader solves a MILP")
        if names == {"sorted"} and "mutation_loader" not in parameters:  # A crossover always loads greedily.
            run.ignore("load_score", "the sorted loader does not score shipments")
        if "sorted" not in names:
            run.ignore("difficulty", "only the sorted loader uses it")
        if names.isdisjoint(_WINDOW_LOADERS):
            for parameter in ("window_h", "fix_h"):
                run.ignore(parameter, "only the loaders relax-fix and ignore-fix use it")
        elif given["fix_h"] > given["window_h"]:
            raise HinterlandError(f"fix_h ({given['fix_h']:g}) must not be above window_h ({given['window_h']:g}).")

    def named_by(self, parameter: str, budget: Budget) -> WagonLoader:
        """A MILP loader solves its programmes within this budget."""
        given = self._run.parameters
        name = given[parameter]
        if name == "greedy":
            return self.greedy
        if name == "sorted":
            return SortedLoader(per_value=given["difficulty"] == "per-value")
        own_budget = budget.fresh(budget.left - _RESERVE_S_PER_SHIPMENT * len(self._run.problem.shipments))
        exact = MilpLoader(own_budget, self.greedy, given["loader_time_limit"], tally=self._tally)
        if name == "exact":
            return exact
        return replace(exact, window_h=given["window_h"], fix_h=given["fix_h"], relaxes=name == "relax-fix")

    def construction(self, loader: WagonLoader) -> Construction:
        given = self._run.parameters
        return Construction(loader, per_wagon=given["group_score"] == "per-wagon", alpha=given.get("alpha", 1.0))

    def report(self) -> None:
        """Say how much the MILP loaders did themselves."""
        if not self.has_milp:
            return
        run = self._run
        tally = self._tally
        run.details |= {
            "milps": tally.milps,
            "milps_cut_short": tally.cut_short,
            "greedy_loadings": tally.greedy_wagons,
        }
        run.note(f"MILPs solved for loading: {tally.milps:,}, of which {tally.cut_short:,} ran out of time.")
        if tally.greedy_wagons:
            run.note(
                f"The time was too short for the MILP loader, so the greedy loader stood in for "
                f"{tally.greedy_wagons:,} of {tally.wagons:,} wagon loadings."
            )
