"""Our own method: a rolling horizon of minimum-cost flows, and a bound by perfect information."""
