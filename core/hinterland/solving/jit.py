"""How kernels are compiled and cached.

Kernels hold no lock, so threads run them side by side, and they allocate nothing: callers pass in all
memory. That lets numba drop its reference counting, whose atomic updates on shared arrays would
otherwise cost more than the work itself.
"""

import tempfile
import threading
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_one_at_a_time = threading.Lock()
_warm: set[Path] = set()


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
    compiled = numba.njit(no_cpython_wrapper=True, **options, **_OPTIONS)(function)
    typed_for = compiled.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)

    compiled.get_call_template = lambda kinds, named: typed_for(tuple(map(widened, kinds)), named)
    return cast(Function, compiled)


@cache
def cache_folder(package: Path) -> Path:
    """Where the compiled kernels of a package are kept.

    numba notices only a change to a kernel's own file, and would keep the old code of what it calls.
    So the folder is named after every source that kernels can see.
    """
    digest = sha256(f"{numba.__version__} {package}".encode())
    for source in [*sorted(Path(__file__).parent.glob("jit*.py")), *sorted(package.glob("*.py"))]:
        digest.update(source.read_bytes())
    root = Path(numba.config.CACHE_DIR or platformdirs.user_cache_dir("hinterland", appauthor=False))
    folder = root / "kernels" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="hinterland-kernels-"))
    return folder


def warm_up(package: Path, exercise: Callable[[], object], announce: Callable[[], None]) -> bool:
    """Run `exercise`, which calls every kernel of the package. Tell whether they had to be compiled."""
    with _one_at_a_time:
        if package in _warm:
            return False
        done = cache_folder(package) / "compiled"
        if compiling := not done.exists():
            announce()
        exercise()
        done.touch()
        _warm.add(package)
    return compiling
