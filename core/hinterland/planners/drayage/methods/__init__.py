"""The solvers. None of their figures reaches a person before the checker has seen the plan."""
