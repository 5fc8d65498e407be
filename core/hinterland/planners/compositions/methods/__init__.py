"""The solvers: ours in `auto`, the thesis's in `published`, and here what both use.

None of their figures reaches a person before the checker has seen the plan.
"""
