"""The project file and the exports among locks, journals and refusals of the system."""

import errno
import os
import sqlite3
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import pytest

import hinterland
from hinterland import files
from hinterland.planners.registry import SPECS
from hinterland.project import database
from hinterland.project.store import Project
from tests.support.cases import shuttle
from tests.support.depots import tiny

CRASH = """
import os, sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
connection.execute("PRAGMA cache_size = 1")
connection.execute("DELETE FROM shipments")
connection.execute("INSERT INTO project_notes VALUES ('large', hex(zeroblob(500000)))")
os._exit(1)
"""
TRY_TO_WRITE = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"


@pytest.fixture
def path(tmp_path):
    hinterland.save(tmp_path / "p.hinterland", shuttle())
    return tmp_path / "p.hinterland"


@pytest.fixture
def crashed(path):
    subprocess.run([sys.executable, "-c", CRASH, path], check=False)
    assert path.with_name("p.hinterland-journal").stat().st_size > 0
    return path


def test_the_journal_of_a_deleted_project_does_not_meet_a_new_one(crashed):
    crashed.unlink()
    hinterland.save(crashed, tiny())
    assert hinterland.load(crashed) == tiny()


def test_saving_over_a_crashed_project_recovers_it_and_keeps_it(crashed, tmp_path):
    hinterland.save(draft := tmp_path / "draft.hinterland", tiny())
    Project(draft, SPECS).move_on_to(crashed)
    (kept,) = set(tmp_path.iterdir()) - {crashed, draft}
    assert (hinterland.load(crashed), hinterland.load(kept)) == (tiny(), shuttle())


def test_opening_and_checking_a_project_leave_the_locks_of_other_threads_alone(path):
    with Project(path, SPECS).action():
        hinterland.load(path)
        files.check_writable(path)
        rival = subprocess.run([sys.executable, "-c", TRY_TO_WRITE, path], capture_output=True, text=True)
    assert "database is locked" in rival.stderr


def test_a_windows_share_has_an_address_without_a_host(path):
    share = PureWindowsPath(r"\\server\dispo\week 12.hinterland")
    assert database.address_of(share) == "file:////server/dispo/week%2012.hinterland?mode=rw"
    assert database.address_of(PureWindowsPath(r"C:\a.hinterland")) == "file:///C:/a.hinterland?mode=rw"


def test_an_old_sqlite_is_named_and_the_project_not_called_damaged(path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(hinterland.HinterlandError, match=r"need SQLite 3\.37"):
        hinterland.load(path)


def test_a_drive_without_hard_links_takes_a_new_project(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    hinterland.save(path := tmp_path / "p.hinterland", shuttle())
    assert (hinterland.load(path), list(tmp_path.iterdir())) == (shuttle(), [path])


def refuse_renames(monkeypatch, name, times):
    replace, refusals = Path.replace, iter(range(times))

    def refusing(source, target):
        if target.name == name and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)


def test_a_file_that_a_scanner_holds_for_a_moment_is_written_all_the_same(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, "book.xlsx", times=2)
    hinterland.save(tmp_path / "book.xlsx", shuttle())
    assert hinterland.load(tmp_path / "book.xlsx") == shuttle()


def test_a_folder_is_all_old_if_one_of_its_files_cannot_be_replaced(tmp_path, monkeypatch):
    hinterland.save(tmp_path, shuttle())
    (tmp_path / "families.csv").write_text("mine")
    (tmp_path / "services.csv").unlink()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    stamped = {name: table.put(range(len(table)), {"Stamp": "new"}) for name, table in shuttle().items()}
    refuse_renames(monkeypatch, "shipments.csv", times=99)
    with pytest.raises(hinterland.HinterlandError, match=r"shipments\.csv"):
        hinterland.save(tmp_path, dict(sorted(stamped.items())))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_folder_whose_permissions_show_only_on_writing_is_refused_in_advance(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "touch", refuse)
    with pytest.raises(hinterland.HinterlandError, match="no permission"):
        files.check_writable(tmp_path / "plan.xlsx")


def test_a_missing_drive_is_said_so(tmp_path, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(hinterland.HinterlandError, match="drive is not connected"):
        patch.setattr(Path, "exists", lambda path: False)
        hinterland.save(tmp_path / "plan.xlsx", shuttle())
