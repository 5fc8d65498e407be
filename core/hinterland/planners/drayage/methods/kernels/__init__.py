"""Compiled inner loops.

`instance`, `routes`, `durations` and `insertion` serve every heuristic. `ruin_and_recreate` and `dynamic_programming`
belong to `auto`. `annealing` is the thesis's, with `annealing_state`, `operators`, `moves` and `route_elimination`.
"""
