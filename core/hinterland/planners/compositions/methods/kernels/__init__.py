"""The hot loops, compiled by numba.

A kernel may use only what is defined in this folder and in `solving/jit*.py`: the cache is keyed on those.
"""
