import sys

import pytest

from hinterland.solving import kernel_cache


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
