"""The queue, and solvers whose server dies. The server here is the queue's, without pages."""

import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest

from svrp_core.model.search_settings import usable_cores
from svrp_core.solver import solve
from svrp_core.workspace.database import home
from svrp_core.workspace.fleet_studies import (
    start_study,
    stop_study,
    study_fault,
    study_of,
    study_status,
)
from svrp_core.workspace.job_queue import tickets
from svrp_core.workspace.jobs import Job
from svrp_core.workspace.sessions import new_session
from tests.workspace.watching import (
    ENDLESS,
    SHORT,
    ended,
    eventually,
    first_plans,
    is_gone,
    solver_of,
)

SERVE = "from svrp_core.workspace.job_queue import begin_serving; begin_serving(); input()"
EVERY_CORE = ENDLESS.replace(workers=None)


@pytest.fixture
def serve():
    servers = []

    def start():
        servers.append(psutil.Popen([sys.executable, "-c", SERVE], stdin=subprocess.PIPE))
        return servers[-1]

    yield start
    for server in servers:
        server.communicate(b"\n")


@pytest.fixture
def compiling():
    """Holds the lock of a first compilation, so that every solver stays in its warm-up."""
    home().mkdir(exist_ok=True)
    with closing(sqlite3.connect(home() / "compiling.lock")) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield


def places(*sessions):
    return [session.job_status(session.runs()[0].id).place for session in sessions]


def test_runs_wait_their_turn_and_a_later_server_starts_them_unasked(session, problem, serve):
    second, third = new_session(problem), new_session(problem)
    session.start_run(EVERY_CORE)
    second.start_run(SHORT)
    third.start_run(SHORT.replace(iterations=None, time_limit=0.5))
    assert places(session, second, third) == [0, 1, 2]
    assert [one.runs()[0].state for one in (session, third)] == ["running", "waiting"]
    second.stop_run(1)
    assert (second.runs()[0].state, places(third)) == ("cancelled", [1])

    first_plans(session)
    turn = time.monotonic()
    session.stop_run(1)
    serve()
    eventually(lambda: not tickets())  # this only reads: all else is the server's doing
    assert session.runs()[0].state == "stopped"
    assert sum(len(route.stops) for route in session.result(1).best.routes) == 12
    assert third.runs()[0].state == "finished"
    assert third.result(1).seconds < time.monotonic() - turn, "its clock stood while it waited"


@pytest.mark.skipif(usable_cores() < 2, reason="needs two cores")
@pytest.mark.usefixtures("compiling")
def test_runs_share_the_cores_nobody_overtakes_and_deleting_ends_a_solver(session, problem):
    large, small = new_session(problem), new_session(problem)
    session.start_run(ENDLESS.replace(workers=usable_cores() - 1))
    large.start_run(ENDLESS.replace(workers=256))
    small.start_run(ENDLESS)
    assert places(session, large, small) == [0, 1, 2]
    large.delete()
    assert places(session, small) == [0, 0]

    solvers = [solver_of(session), solver_of(small)]
    session.delete()
    small.delete()
    eventually(lambda: all(map(is_gone, solvers)))
    assert not Job.on_disk()


@pytest.mark.usefixtures("compiling")
def test_a_study_of_fleet_sizes_queues_and_dies_like_a_run(session, problem):
    result, other = solve(problem, SHORT), new_session(problem)
    for one in (session, other, other):
        start_study(one, result, result.best.bare(), "van", risk=1)
    assert [study_status(one).place for one in (session, other)] == [0, 1]
    stop_study(other)
    solver_of(session).kill()
    eventually(lambda: not study_status(session).is_active)
    assert "ended early" in study_fault(session)
    assert (study_fault(other), tickets(), Job.on_disk()) == ("", [], [])


def test_a_killed_study_keeps_the_sizes_that_were_done(session, problem):
    result = solve(problem, SHORT)
    start_study(session, result, result.best.bare(), "van", risk=1)
    [job] = Job.on_disk()
    eventually(lambda: study_status(session) and job.has("interim"))
    solver_of(session).kill()
    eventually(lambda: not study_status(session).is_active)
    assert "ended early" in study_fault(session)
    assert len(result.best.routes) in [size.offered for size in study_of(session, result).sizes]


def test_a_run_whose_server_stays_away_stops_and_keeps_its_plans(session, monkeypatch):
    monkeypatch.setenv("SVRP_GRACE", "2")
    session.start_run(ENDLESS.replace(time_limit=None, iterations=10**15))
    first_plans(session)
    solver = solver_of(session)
    eventually(lambda: is_gone(solver))  # nobody attends to the queue meanwhile
    assert ended(session).state == "stopped"
    assert "Leeway was closed" in session.result(1).notes[0]


@pytest.mark.usefixtures("compiling")
def test_solvers_that_still_compile_end_with_their_server(session, serve, monkeypatch):
    monkeypatch.setenv("SVRP_GRACE", "1")
    server = serve()
    [idle] = eventually(server.children)
    session.start_run(ENDLESS)
    busy = solver_of(session)
    server.kill()
    eventually(lambda: is_gone(idle) and is_gone(busy))
    assert ended(session).state == "interrupted"
