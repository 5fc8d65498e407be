"""How kernels are compiled and cached.

Kernels hold no lock, so threads run them side by side, and they allocate nothing: callers pass in all
memory. That lets numba drop its reference counting, whose atomic updates on shared arrays would
otherwise cost more than the work itself.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from hinterland.solving.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A compiled function that Python calls."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder(Path(function.__code__.co_filename).parent))
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def inner(function: Function) -> Function:
    """A compiled function that only kernels call."""
    return _helper(function)


def inline(function: Function) -> Function:
    """The same, copied into its callers, so that their state need not be passed."""
    return _helper(function, forceinline=True)


def _helper(function: Function, **options: bool) -> Function:
    """Whole numbers are passed as int64, or numba would compile it again for each width and each constant."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(no_cpython_wrapper=True, **options, **_OPTIONS)(function)
    typed_for = compiled.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)

    compiled.get_call_template = lambda kinds, named: typed_for(tuple(map(widened, kinds)), named)
    return cast(Function, compiled)
