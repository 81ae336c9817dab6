"""A real Dask scheduler and two worker processes, on loopback."""

import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from threading import Event
from types import SimpleNamespace

import pytest
from distributed import Client

from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.sessions import new_session
from tests.reference.builders import random_problem
from tests.reference.solving import solved
from tests.workspace.watching import ended

PROBLEM = random_problem(30, windows=True)
ROOT = Path(__file__).parents[2]
LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


@contextmanager
def running(*arguments):
    command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise AssertionError("It never happened.")


@pytest.fixture
def cluster(tmp_path):
    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        scheduler = stack.enter_context(running("scheduler", "--port", 0, "--scheduler-file", file))
        address = json.loads(until(lambda: file.exists() and file.read_text()))["address"]
        flags = ["--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
        workers = [stack.enter_context(running("worker", address, *flags)) for _ in range(2)]
        client = stack.enter_context(Client(address, set_as_default=False, timeout=2))
        client.wait_for_workers(2, timeout=60)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers, client=client)


def busy_workers(cluster):
    keys = cluster.client.processing().values()
    return sum(any(key.startswith("work-") for key in some) for some in keys)


def running_tasks(cluster):
    """The scheduler forgets a dead client's tasks, so ask the workers."""
    counts = cluster.client.run(lambda dask_worker: len(dask_worker.active_threads))
    return sum(counts.values())


def solved_while_killing(cluster, processes, **settings):
    """They are killed once both workers have a task."""
    with ThreadPoolExecutor(1) as thread:
        result = thread.submit(solved, PROBLEM, cluster=cluster.address, **settings)
        until(lambda: busy_workers(cluster) == 2 or result.done())
        assert not result.done()
        for process in processes:
            process.kill()
        return result.result()


def test_killing_a_worker_changes_no_plan_and_the_other_goes_on_serving(cluster):
    settings = {"iterations": 60_000, "objectives": ["cost"], "baseline": True}
    there = solved_while_killing(cluster, cluster.workers[:1], workers=None, **settings)
    assert [worker.poll() for worker in cluster.workers] == [-9, None]
    here = solved(PROBLEM, workers=2, **settings)
    assert (there.settings.workers, there.notes) == (2, ())
    assert (there.plans, there.baseline) == (here.plans, here.baseline)
    assert there.iterations == here.iterations

    front = solved(PROBLEM, cluster=cluster.address, workers=2)
    assert front.plans == solved(PROBLEM, workers=2).plans
    timed = solved(PROBLEM, cluster=cluster.address, workers=2, iterations=None, time_limit=1)
    assert (timed.stopped, timed.best.unserved) == (False, ())

    stop = Event()
    stopped = solved(
        PROBLEM,
        cluster=cluster.address,
        iterations=10**12,
        watcher=lambda progress: progress.iterations and stop.set(),
        stop=stop,
    )
    assert (stopped.stopped, stopped.notes) == (True, ())
    assert 0 < stopped.iterations < 10**12
    until(lambda: not busy_workers(cluster))


def test_the_dashboards_runs_and_the_command_use_it_and_leave_no_task_behind(cluster, monkeypatch):
    monkeypatch.setenv("SVRP_CLUSTER", cluster.address)
    session = new_session(PROBLEM)
    session.start_run(SearchSettings(iterations=10**12))
    until(lambda: session.active_run() and busy_workers(cluster) == 2)
    session.stop_run(1)
    assert (ended(session).state, session.result(1).notes) == ("stopped", ())
    until(lambda: running_tasks(cluster) == 0)

    monkeypatch.delenv("SVRP_CLUSTER")
    command = ["-m", "svrp_core", "solve", "example-12", "--iterations", str(10**12)]
    with subprocess.Popen(
        [sys.executable, *command, "--cluster", cluster.address], cwd=ROOT
    ) as svrp:
        try:
            until(lambda: busy_workers(cluster) == running_tasks(cluster) == 2)
        finally:
            svrp.kill()
    until(lambda: running_tasks(cluster) == 0)


@pytest.mark.parametrize("lost", ["scheduler", "workers"])
def test_a_run_that_loses_its_cluster_ends_on_this_computer(cluster, lost):
    settings = {"iterations": 60_000, "objectives": ["cost"], "workers": 2}
    victims = [cluster.scheduler] if lost == "scheduler" else cluster.workers
    result = solved_while_killing(cluster, victims, **settings)
    assert result.notes == (
        "The cluster was lost during the search, which went on on this computer.",
    )
    assert result.plans == solved(PROBLEM, **settings).plans
    if lost == "workers":
        with pytest.raises(InputError, match="has no workers"):
            solved(PROBLEM, cluster=cluster.address)


def test_a_worker_of_another_version_is_refused_by_name(cluster):
    def pretend_to_be_older():
        from svrp_core.search.cluster import remote

        remote.version = lambda _: "0.0.1"

    odd_one = min(cluster.client.nthreads())
    cluster.client.run(pretend_to_be_older, workers=[odd_one])
    with pytest.raises(InputError, match=rf"{odd_one} .* has Leeway 0\.0\.1.* same version"):
        solved(PROBLEM, cluster=cluster.address)


def test_a_wrong_address_or_method_is_refused():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{deaf.getsockname()[1]}", "nonsense://127.0.0.1"):
            with pytest.raises(InputError, match="No Dask scheduler answers at"):
                solved(PROBLEM, cluster=address)
        with pytest.raises(InputError, match="Run mapm without one"):
            solved(PROBLEM, cluster=address, algorithm="mapm")
