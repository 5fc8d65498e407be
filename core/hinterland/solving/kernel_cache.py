"""Where compiled kernels are kept, and whether they are there."""

import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path

import numba
import platformdirs
from llvmlite import binding as llvm

_one_at_a_time = threading.Lock()
_warm: set[Path] = set()


@cache
def cache_folder(package: Path) -> Path:
    """Where the compiled kernels of a package are kept.

    numba notices only a change to a kernel's own file, and would keep the old code of what it calls. So the folder is
    named after every source that kernels can see. It is also named after all that makes numba compile again, so that
    the mark `compiled` in it stays true.
    """
    processor = f"{llvm.get_host_cpu_name()} {llvm.get_host_cpu_features().flatten()}"
    digest = sha256(f"{numba.__version__} {sys.version_info[:2]} {processor} {package}".encode())
    bundled_program = [Path(sys.executable)] if getattr(sys, "frozen", False) else []
    for source in [*sorted(Path(__file__).parent.glob("jit*.py")), *sorted(package.glob("*.py")), *bundled_program]:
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
    """Run `exercise`, which calls every kernel of the package.

    Tell whether that took compiling, or waiting for another thread that may be compiling.
    """
    if package in _warm:
        return False
    has_to_wait = _one_at_a_time.locked()
    with _one_at_a_time:
        if package in _warm:
            return has_to_wait
        done = cache_folder(package) / "compiled"
        if compiling := not done.exists():
            announce()
        exercise()
        done.touch()
        _warm.add(package)
    return compiling or has_to_wait
