import sys

import numpy as np
import pytest

from hinterland.planners import result
from hinterland.solving import kernel_cache
from hinterland.solving.jit import kernel


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Where the kernels of a package with one file would be kept now."""
    monkeypatch.setattr(kernel_cache.numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "helper.py").write_text("A = 1")
    return lambda: kernel_cache.cache_folder.__wrapped__(tmp_path)


def test_a_change_to_any_kernel_file_changes_the_folder(folder, tmp_path):
    before = folder()
    assert folder() == before
    (tmp_path / "helper.py").write_text("A = 2")
    assert folder() != before


def test_a_change_to_a_constant_that_a_kernel_imports_changes_the_folder(folder, tmp_path, monkeypatch):
    """The checker took up a new tolerance, while the cached kernels kept the old one."""
    (tmp_path / "helper.py").write_text("from hinterland.planners.result import CENT")
    before = folder()
    monkeypatch.setattr(result, "CENT", 0.01)
    assert folder() != before


@pytest.mark.parametrize(
    "line", ["from hinterland.planners import result", "from hinterland.planners.result import Result"]
)
def test_a_change_to_a_file_that_a_kernel_imports_from_changes_the_folder(folder, tmp_path, monkeypatch, line):
    (tmp_path / "helper.py").write_text(line)
    before = folder()
    (tmp_path / "edited.txt").write_text("CENT = 1")
    monkeypatch.setattr(result, "__file__", str(tmp_path / "edited.txt"))
    assert folder() != before


def test_kernels_with_bounds_checks_are_kept_apart(folder, monkeypatch):
    before = folder()
    monkeypatch.setattr(kernel_cache.numba.config, "BOUNDSCHECK", not kernel_cache.numba.config.BOUNDSCHECK)
    assert folder() != before


@pytest.mark.skipif(not kernel_cache.numba.config.BOUNDSCHECK, reason="Set NUMBA_BOUNDSCHECK=1 for this.")
def test_with_bounds_checks_a_wrong_index_in_a_kernel_is_an_error(folder):
    @kernel
    def read(values, index):
        return values[index]

    with pytest.raises(IndexError):
        read(np.zeros(2), 2)


def test_another_processor_has_another_folder(folder, monkeypatch):
    before = folder()
    monkeypatch.setattr(kernel_cache.llvm, "get_host_cpu_name", lambda: "another")
    assert folder() != before


def test_each_program_of_a_bundle_has_its_own_folder(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    folders = set()
    for name in ("hinterland", "hinterland-window"):
        (program := tmp_path / name).write_text(name)
        monkeypatch.setattr(sys, "executable", str(program))
        folders.add(folder())
    assert len(folders) == 2


def test_compiling_is_announced_once(folder, tmp_path):
    heard = []
    answers = [kernel_cache.warm_up(tmp_path, lambda: None, lambda: heard.append("compiling")) for _ in range(2)]
    assert (answers, heard) == ([True, False], ["compiling"])
