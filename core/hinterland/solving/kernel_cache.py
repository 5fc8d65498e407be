"""Where compiled kernels are kept, and whether they are there."""

import ast
import inspect
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from functools import cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import numba
import platformdirs
from llvmlite import binding as llvm

_one_at_a_time = threading.Lock()
_warm: set[Path] = set()


@cache
def cache_folder(package: Path) -> Path:
    """Where the compiled kernels of a package are kept.

    numba notices only a change to a kernel's own file, and would keep the old code of the functions that it calls and
    the old values of the constants that it imports. So the folder is named after all of those. It is also named after
    all that makes numba compile again, so that the mark `compiled` in it stays true.
    """
    processor = f"{llvm.get_host_cpu_name()} {llvm.get_host_cpu_features().flatten()}"
    debugging = f"{bool(numba.config.BOUNDSCHECK)} {bool(numba.config.DISABLE_JIT)}"
    compiler = f"{numba.__version__} {sys.version_info[:2]} {debugging}"
    digest = sha256(f"{compiler} {processor} {package}".encode())
    for source in [*sorted(Path(__file__).parent.glob("jit*.py")), *sorted(package.glob("*.py"))]:
        digest.update(source.read_bytes())
        for imported in _imported_by(source):
            digest.update(imported)
    if getattr(sys, "frozen", False):
        digest.update(Path(sys.executable).read_bytes())
    root = Path(numba.config.CACHE_DIR or platformdirs.user_cache_dir("hinterland", appauthor=False))
    folder = root / "kernels" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="hinterland-kernels-"))
    return folder


def _imported_by(source: Path) -> Iterator[bytes]:
    """What a kernel file takes from the rest of the project: each module's source, and the value of each constant.

    The values are needed too, because a module may itself have taken a constant from a third one.
    """
    for statement in ast.parse(source.read_bytes()).body:
        if not isinstance(statement, ast.ImportFrom) or not _is_outside_kernels(statement.module or ""):
            continue
        module = import_module(statement.module or "")
        for alias in statement.names:
            value = getattr(module, alias.name, None)
            if isinstance(value, int | float | tuple):
                yield repr(value).encode()
            file = Path(inspect.getfile(value if inspect.ismodule(value) else module))
            if file.exists():  # A bundle has no sources but those of kernels.
                yield file.read_bytes()


def _is_outside_kernels(module: str) -> bool:
    parts = module.split(".")
    return parts[0] == "hinterland" and "kernels" not in parts and not parts[-1].startswith("jit")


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
