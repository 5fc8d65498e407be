"""A real Dask scheduler and workers, started here on loopback."""

import json
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import suppress

import pytest

import hinterland
from hinterland.api import cluster
from hinterland.api.batch import SolveJob, run_all
from tests.support.depots import tiny

distributed = pytest.importorskip("distributed")

GENEROUS_S = 600
"""No wait is meant to last this long. It only ends a test that would hang."""


class Machines:
    def __init__(self, folder):
        self._file, self.processes = folder / "scheduler.json", []
        self._start("scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", self._file)
        while not (self._file.exists() and self._file.read_text().strip().endswith("}")):
            assert self.processes[0].poll() is None
            time.sleep(0.05)
        self.address = json.loads(self._file.read_text())["address"]

    def _start(self, program, *arguments):
        command = [sys.executable, "-m", "dask", program, "--host", "127.0.0.1", "--no-dashboard", *arguments]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=self._file.parent))
        return self.processes[-1]

    def add_worker(self, name):
        return self._start(
            "worker",
            self.address,
            "--name",
            name,
            "--nthreads",
            "1",
            "--no-nanny",
            "--dashboard-address",
            "127.0.0.1:0",
        )


@pytest.fixture
def machines(tmp_path, monkeypatch, kernels):
    monkeypatch.setattr(cluster, "_PATIENCE_S", GENEROUS_S)
    started = Machines(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_a_sweep_outlives_a_worker_that_is_killed_in_the_middle_of_a_run(run, machines):
    hinterland.save("p.hinterland", hinterland.example("compositions"))
    doomed, _ = machines.add_worker("doomed"), machines.add_worker("other")
    lost = []

    def kill_when_busy(client):
        (address,) = (at for at, about in client.scheduler_info()["workers"].items() if about["name"] == "doomed")
        while not lost:
            lost.extend(client.processing()[address])
            time.sleep(0.05)
        doomed.kill()

    with distributed.Client(machines.address, timeout=GENEROUS_S, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=GENEROUS_S)
        (killer := threading.Thread(target=kill_when_busy, args=(client,), daemon=True)).start()
        command = "sweep compositions p.hinterland --vary seed=0,1,2,3,4 --time-limit 0.5 --json"
        runs = run(command, "--scheduler", machines.address)["runs"]
        killer.join(GENEROUS_S)
    assert lost and doomed.wait(GENEROUS_S) != 0
    assert [(each["varied"]["seed"], each["status"]) for each in runs] == [(seed, "feasible") for seed in range(5)]
    assert run("check compositions p.hinterland --json --plan", runs[4]["plan"])["objective"] == runs[4]["objective"]


def test_a_study_gives_the_same_on_a_cluster_and_so_does_a_mistake(run, machines):
    hinterland.save("case", tiny())
    machines.add_worker("only")
    command = "study depots case --method ap --method auto --replications 3 --noise 1 --json"
    assert run(command, "--scheduler", machines.address) == run(command)
    assert "no setting" in run("study depots case --set nonsense=1 --scheduler", machines.address, code=2)


def test_a_scheduler_without_workers_is_said_so_and_its_loss_is_an_error(machines, monkeypatch):
    monkeypatch.setattr(cluster, "_PATIENCE_S", 1)  # This long is waited for the dead scheduler, twice.
    remarks = []

    def kill_the_scheduler(remark):
        remarks.append(remark)
        machines.processes[0].kill()
        machines.processes[0].wait()

    pool = None
    while pool is None:  # On a busy machine, even the living one may not answer so soon.
        assert machines.processes[0].poll() is None
        with suppress(hinterland.HinterlandError):
            pool = cluster.pool_for(1, machines.address, kill_the_scheduler)
    with pytest.raises(hinterland.HinterlandError, match="no longer answers"):
        list(run_all([(0, SolveJob("depots", tiny(), "none", 1))], pool, threading.Event()))
    assert "has no workers" in remarks[0]
    with pytest.raises(hinterland.HinterlandError, match="No Dask scheduler answers"):
        cluster.pool_for(1, machines.address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(hinterland.HinterlandError, match='extra "cluster"'):
        cluster.pool_for(1, "anywhere")


def test_a_worker_of_another_version_is_refused_and_a_run_that_kills_workers_fails_alone(machines, monkeypatch):
    machines.add_worker("only")
    pool = cluster.pool_for(1, machines.address)
    (fatal := Future()).set_exception(distributed.KilledWorker("a run", None, 3))
    assert "ended every worker" in str(pool.answer(fatal))
    monkeypatch.setattr(cluster, "version", lambda _: "99.0")
    with pytest.raises(hinterland.HinterlandError, match=r"this machine has 99\.0"):
        list(run_all([(0, SolveJob("depots", tiny(), "none", 1))], pool, threading.Event()))
