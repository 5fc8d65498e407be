"""Our own method. `solve` gives the algorithm."""
