"""What both methods of the thesis do around their programmes: list every service type, and tell how each fared."""

from itertools import islice

from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.planners.barges.methods.service_types import words_of
from hinterland.planners.planner import Outcome

MOST_TYPES = 2000
"""Their number grows exponentially with the fleet. Even this many leave each only a moment."""
SOLVING_SHARE = 0.98
"""Of the time. The rest is for checking and reporting the plans."""


def list_service_types(run: BargesRun) -> bool:
    """Make a candidate of each service type, those with the fewest vessels first. Return whether that is all."""
    listed = list(islice(run.service_types.every(), MOST_TYPES + 1))
    run.candidates = [Candidate(service_type) for service_type in listed[:MOST_TYPES]]
    is_complete = len(listed) <= MOST_TYPES
    if not is_complete:
        run.note(f"There are more than {MOST_TYPES:,} service types. Only so many were tried, the smallest first.")
    return is_complete


def outcome_of(run: BargesRun, solved: list[Candidate]) -> Outcome:
    """The best plan, with those of the other types as alternatives. `solved` lists those that were finished."""
    plans = {words_of(run.problem, each.service_type): each.plan.tables for each in run.candidates if each.plan}
    listed = len(run.candidates)
    run.details |= {"types_planned": len(plans), "types_solved": len(solved)}
    run.record_comparison()
    run.note(f"Service types: {listed:,} listed, {len(plans):,} with a plan, {len(solved):,} solved to optimality.")
    if len(plans) < listed:
        run.note("Those without a plan allow none, or lacked time.")
    idle = [each for each in run.candidates if each.plan and not each.plan.roundtrips and each not in solved]
    if idle:
        run.note(f"For {len(idle):,} of the types, time ran out before a plan was found in which a vessel sails.")
    return run.outcome({words: plan for words, plan in plans.items() if plan != run.incumbent.solution})
