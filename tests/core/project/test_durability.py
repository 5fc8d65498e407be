"""Nothing is lost: real processes are killed, and their writes made to fail."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

import hinterland
from hinterland.planners.registry import SPECS
from hinterland.project.store import Project
from tests.support.cases import EXAMPLE, PLANNER, ROOT, TINY, TINY_OPTIMUM, shuttle

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals and limits")

WRITER = """
import itertools, os, signal, sys, time
import hinterland
case = hinterland.example("compositions", scale=4)

def save(stamp):
    hinterland.save(sys.argv[1], {name: t.put(range(len(t)), {"stamp": stamp}) for name, t in case.items()})

began = time.monotonic()
save("first")
seconds_per_save = time.monotonic() - began
for share in sys.stdin:
    if (writer := os.fork()) == 0:
        for n in itertools.count():
            save(f"{os.getpid()} {n}")
    time.sleep(float(share) * seconds_per_save)
    os.kill(writer, signal.SIGKILL)
    print(os.waitstatus_to_exitcode(os.waitpid(writer, 0)[1]), flush=True)
"""


@posix_only
@pytest.mark.parametrize("name", ["p.hinterland", "book.xlsx"])
def test_killed_at_any_moment_a_file_holds_all_or_none_of_an_action(tmp_path, name):
    """The moments are shares of the time that saving takes on this machine."""
    command = [sys.executable, "-c", WRITER, tmp_path / name]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for share in (0.2, 0.4, 0.6, 0.8, 1.0):
            print(share, file=process.stdin, flush=True)
            assert int(process.stdout.readline()) == -signal.SIGKILL
            tables = hinterland.load(tmp_path / name)
            assert len({stamp for table in tables.values() for stamp in table["stamp"]}) == 1
            assert len(tables["shipments"]) == 4008


@posix_only
@pytest.mark.parametrize("dest", ["p.hinterland", "book.xlsx", "folder"])
def test_a_full_disk_gives_a_clear_message_and_keeps_what_was_there(tmp_path, dest):
    import resource

    def fill_the_disk():  # No file may now grow beyond this, and a write that tries to fails.
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    hinterland.save(tmp_path / dest, shuttle())
    before = sorted(tmp_path.rglob("*"))
    command = [sys.executable, "-m", "hinterland", "example", "compositions", tmp_path / dest, "--scale", "8"]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=fill_the_disk)
    assert (done.returncode, "disk is full" in done.stderr, "Traceback" in done.stderr) == (2, True, False), done.stderr
    assert hinterland.load(tmp_path / dest) == shuttle()
    assert sorted(tmp_path.rglob("*")) == before


@posix_only
@pytest.mark.parametrize("dest", ["p.hinterland", "book.xlsx"])
def test_a_full_disk_is_told_in_one_line_with_the_name_that_the_user_gave(tmp_path, dest):
    import resource

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    (tmp_path / "jobs.csv").write_text("job,kind,customer\nJ1,import,Alpha\n")
    command = [sys.executable, "-B", "-m", "hinterland", "export", "jobs.csv", dest]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, preexec_fn=fill_the_disk)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, dest in line, "disk is full" in line, ".part" in line) == (2, True, True, False)
    assert [path.name for path in tmp_path.iterdir()] == ["jobs.csv"]


@pytest.mark.parametrize("mark", ["~$book.xlsx", ".~lock.book.xlsx#"])
def test_a_workbook_that_is_open_in_a_spreadsheet_is_not_replaced(tmp_path, mark):
    hinterland.save(tmp_path / "book.xlsx", shuttle())
    (tmp_path / mark).touch()
    with pytest.raises(hinterland.HinterlandError, match="open in Excel"):
        hinterland.save(tmp_path / "book.xlsx", hinterland.load(TINY))
    assert hinterland.load(tmp_path / "book.xlsx") == shuttle()


def test_windows_refusal_to_replace_an_open_workbook_is_explained(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr("pathlib.Path.replace", refuse)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(hinterland.HinterlandError, match="open in another program such as Excel"):
        hinterland.save(tmp_path / "book.xlsx", shuttle())
    assert not list(tmp_path.iterdir())


READ_ONLY = """
import os, sys, tempfile
import hinterland, hinterland.api, hinterland.exchange.workbook_writing
case = hinterland.example("compositions")
os.chdir(folder := tempfile.mkdtemp())
hinterland.save("p.hinterland", case)
os.chmod("p.hinterland", 0o444), os.chmod(".", 0o555)
os.geteuid() or os.seteuid(65534)  # Root may write anywhere.
assert hinterland.load("p.hinterland") == case
for dest in ("p.hinterland", "new.hinterland", "book.xlsx", "folder"):
    try:
        hinterland.save(dest, case)
    except hinterland.HinterlandError as error:
        print(error)
os.getuid() or os.seteuid(0)
os.chmod(".", 0o700), os.remove("p.hinterland"), os.rmdir(folder)
"""


@posix_only
def test_a_read_only_folder_can_be_read_and_says_why_it_cannot_be_written():
    said = subprocess.run([sys.executable, "-c", READ_ONLY], capture_output=True, text=True)
    assert ["read-only" in line for line in said.stdout.splitlines()] == [True] * 4, said.stderr


def test_commands_that_run_at_once_all_keep_their_plans(tmp_path, kernels):
    hinterland.save(path := tmp_path / "p.hinterland", hinterland.load(EXAMPLE))
    command = [sys.executable, "-m", "hinterland", "solve", "compositions", path, "--method", "greedy", "--name", "P"]
    command += ["--work-limit", "1"]
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    project = Project(path, SPECS)
    assert [plan.name for plan in project.plans(project.scenario().id)] == ["P", "P (2)", "P (3)"]
    assert list(tmp_path.iterdir()) == [path]


def test_a_project_of_format_1_opens_whole(tmp_path):
    """The file was saved by the first release. Never make it again: every later version must open it."""
    project = Project(shutil.copy(ROOT / "tests" / "data" / "format-1.hinterland", tmp_path / "old.hinterland"), SPECS)
    base, draft = project.scenarios()
    tables, case = project.read(base.id).tables, hinterland.load(TINY)
    assert (base.name, draft.name, tables) == ("Base", "Köln draft", case)

    best, by_hand = project.plans(base.id)
    assert (best.name, best.run.method, best.run.seed, best.run.result["status"]) == ("Best", "auto", 7, "optimal")
    assert best.fingerprint == PLANNER.fingerprint(tables)
    assert round(hinterland.check("compositions", tables, project.read(best.id).tables).objective, 2) == TINY_OPTIMUM
    assert (by_hand.run, project.read(by_hand.id).tables["compositions"]["locked"].tolist()) == (None, ["yes"])

    (row,) = project.read(draft.id).tables["shipments"].rows()
    assert (row["shipment"], row["weight_kg"], row["revenue"], row["Customer"]) == ("007", "about 20 t", 0.1, "=Acme")
    assert project.note("recipe shipments 0") == {
        "shipment": {"heading": "Ref", "clock": "", "constant": "", "tonnes": False}
    }
