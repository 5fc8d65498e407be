"""Each planner's own views."""
