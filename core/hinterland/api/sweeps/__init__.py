"""What-if sweeps: one planner solved for every combination of some settings, factors and methods."""
