"""What `ap`, `spl-va` and `ndh-sp` have in common: the paper made them for lanes of one period."""

from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.outlook import Policy
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.planner import Outcome


def play_single_period(run: DepotsRun, policy: Policy) -> Outcome:
    """Play the policy, and say so if the lanes are not what it assumes."""
    lanes = run.problem.network.lanes
    longer = int((lanes.travel_periods > 1).sum())
    run.play(sparing_locks(policy, run.budget))
    if longer:
        run.note(
            "This policy counts every container under way as arriving in the next period, "
            f"though travel takes longer on {longer:,} of the {len(lanes):,} lanes."
        )
    return run.outcome()
