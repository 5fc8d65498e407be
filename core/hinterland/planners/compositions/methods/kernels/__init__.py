"""The hot loops, compiled by numba. They allocate nothing: callers pass in all memory.

`instance.py` defines the data that they share, and `loads.py` the steps that every loader takes. `places.py`
does both for `ejection_chains.py` and `insertion.py`, which alone know a shipment's position.
"""
