"""Whatever goes wrong, a command ends with a message and not with a traceback."""

import errno
import os
import sys
from pathlib import Path

import pytest

import hinterland
from hinterland import cli, log
from hinterland.cli import transfer
from hinterland.cli.wildcards import expanded
from tests.support.cases import shuttle


@pytest.fixture(autouse=True)
def own_log(tmp_path, monkeypatch):
    monkeypatch.setenv("HINTERLAND_DATA", str(tmp_path / "data"))


@pytest.fixture
def failing_example(monkeypatch):
    def fail_with(error):
        def example(**_):
            raise error

        monkeypatch.setattr(transfer, "example", example)

    return fail_with


def test_an_unexpected_error_says_what_was_being_done_and_where_the_log_is(run, failing_example):
    failing_example(ZeroDivisionError("by zero"))
    said = run("example drayage out", code=3)
    assert 'running "hinterland example"' in said and "project is safe" in said and str(log.log_file()) in said
    assert "Traceback" not in said and "Traceback" in log.log_file().read_text()


def test_an_unexpected_error_is_json_too(run, monkeypatch):
    hinterland.save("case", shuttle())
    monkeypatch.setattr("hinterland.api.check", lambda *_, **__: 1 / 0)
    answer = run("check compositions case --json", code=3)
    assert ("ZeroDivisionError" in answer["error"], answer["faults"], answer["log"]) == (True, [], str(log.log_file()))


def test_a_log_that_cannot_be_written_is_no_second_error(run, failing_example):
    Path("data").touch()
    failing_example(MemoryError())
    said = run("example drayage out", code=3)
    assert "out of memory" in said and "could not be written to the log" in said


def test_a_long_log_is_set_aside(monkeypatch):
    monkeypatch.setattr(log, "_MOST_BYTES", 10)
    for entry in ("first", "second", "third"):
        log.record(entry)
    assert [path.read_text().split()[-1] for path in sorted(log.log_file().parent.iterdir())] == ["third", "second"]


@pytest.mark.parametrize(("number", "words"), [(errno.ENOSPC, "disk is full"), (errno.ENODEV, "not connected")])
def test_a_refusal_of_the_system_is_explained_wherever_it_arises(run, failing_example, number, words):
    failing_example(OSError(number, os.strerror(number)))
    assert words in run("example drayage out", code=2)


@pytest.mark.parametrize(
    "line",
    [
        "check drayage closed/x.xlsx",
        "check drayage closed/p.hinterland",
        "check compositions case --plan closed/plan",
        "import case --into closed/p.hinterland",
        "import closed/jobs.csv --guess --into p.hinterland",
        "export case closed/out",
        "template drayage closed/x.xlsx",
        "solve compositions case --out closed/x.xlsx",
        "sweep compositions case --out closed/x.xlsx",
        "open closed/p.hinterland",
    ],
)
def test_a_closed_folder_is_said_so(run, monkeypatch, line):
    """The refusal is staged, because no folder is closed to root."""
    hinterland.save("case", shuttle())
    stat = Path.stat

    def refuse(path, **options):
        if "closed" in path.parts[:-1]:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return stat(path, **options)

    monkeypatch.setattr(Path, "stat", refuse)
    said = run(line, code=2)
    assert "Cannot " in said and "closed" in said and "no permission" in said


def test_without_a_terminal_the_message_goes_to_the_log(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "argv", ["hinterland", "check", "drayage", str(tmp_path / "gone.xlsx")])
    for name, value in (("stdout", None), ("stderr", None), ("platform", "linux")):
        monkeypatch.setattr(sys, name, value)
    with pytest.raises(SystemExit, match="2"):
        cli.main()
    assert "gone.xlsx: there is no such file" in log.log_file().read_text()


def test_on_windows_brackets_are_part_of_a_name_and_stars_are_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("Plan 2.hinterland", "[1] a.csv", "[1] b.csv", "1 c.csv"):
        Path(name).touch()
    assert expanded(["open", "Plan [2].hinterland"]) == ["open", "Plan [2].hinterland"]
    assert expanded(["[1] *.csv", "*.xlsx"]) == ["[1] a.csv", "[1] b.csv", "*.xlsx"]
