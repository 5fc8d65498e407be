"""Our own method. `solve.py` gives the algorithm."""
