"""`exact` and `partition`: the thesis's integer programmes. Insertion stands in if they find nothing better in time."""

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.assignment_bound import add_assignment_bounds
from hinterland.planners.drayage.methods.published.entry import published_method
from hinterland.planners.drayage.methods.published.mip import ArcModel, FlowModel, Objective
from hinterland.planners.drayage.methods.published.model_size import fitting_links, offer_insertion_and_list_ways
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.time_expanded import Links, unpartitioned
from hinterland.planners.incumbent import ROUNDING

_BOUND_SHARE = 0.03
_SOLVER_SHARE = 0.95


@published_method
def exact(run: DrayageRun) -> None:
    """The arc model P4.2 (4.4), which knows no congestion."""
    if not run.problem.clock.is_constant:
        run.note("The arc model knows no congestion, so window partitioning at a width of 1 min stood in for it.")
        _solve_partitioned(run, width=1)
        return
    ways = offer_insertion_and_list_ways(run)
    _add_own_bound(run)
    if ways is None:
        _note_own_bound(run)
        return
    links = unpartitioned(ways)
    model = ArcModel(links, _true_objective(run, links), whole=True)
    model.add_window_rows()  # They follow from the precedence rows, and tighten the relaxation.
    model.add_precedence_rows()
    if run.problem.prices.minute > 0:
        model.add_waiting(run.problem.prices.minute)
    model.forbid_instant_cycles()
    _solve(run, model, is_exact=True)


@published_method
def partition(run: DrayageRun) -> None:
    """The over-constrained model on parts of the windows (6.3.3)."""
    _solve_partitioned(run, run.parameters["width"])


def _solve_partitioned(run: DrayageRun, width: int) -> None:
    ways = offer_insertion_and_list_ways(run)
    _add_own_bound(run)
    if ways is None:
        _note_own_bound(run)
        return
    links = fitting_links(run, ways, width, relaxed=False)
    is_exact = run.details["width"] == 1
    if width == 1 and not is_exact:
        run.note("The model is therefore no longer exact.")
    _solve(run, FlowModel(links, _true_objective(run, links), whole=True), is_exact=is_exact)


def _true_objective(run: DrayageRun, links: Links) -> Objective:
    prices = run.problem.prices
    return Objective(links.cost, per_unserved=prices.unserved, per_truck=prices.truck)


def _solve(run: DrayageRun, model: FlowModel, *, is_exact: bool) -> None:
    """`is_exact` says that the model has every plan, so that its bound holds for all."""
    run.report("Solving the model")
    run.budget.charge(work_costs.programme(model.programme.column_count))
    solution = model.programme.solve(run.budget.part(_SOLVER_SHARE), in_subprocess=True)

    inserted_objective = run.best_objective
    is_own_plan = False
    if solution.values is not None:
        is_own_plan = run.offer(model.tours(solution.values)) <= inserted_objective + ROUNDING
    run.details["model_solved"] = solution.optimal
    run.details["stand_in"] = None if is_own_plan else "insertion"
    if solution.optimal:
        run.note("The model was solved to optimality.")
    else:
        run.note("The time was up before the model was solved.")
    if not is_own_plan:
        run.note("The model gave no plan as good as that of insertion, which stands in.", first=True)

    if not is_exact or -solution.bound < run.bounds.least_objective() - run.planner.precision:
        _note_own_bound(run)
    if is_exact:
        run.bounds.bound_objective(-solution.bound)


def _add_own_bound(run: DrayageRun) -> None:
    """So that a model which proves nothing in the time does not leave its plan without a gap."""
    add_assignment_bounds(run.network, run.bounds, len(run.best_tours), run.budget.part(_BOUND_SHARE))
    run.publish_bound()


def _note_own_bound(run: DrayageRun) -> None:
    if run.incumbent.bound is not None:
        run.note("The bound is that of our assignment relaxation, and not the model's.")
