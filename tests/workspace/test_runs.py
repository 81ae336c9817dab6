import subprocess
import sys

import psutil
import pytest

from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import home, reading
from svrp_core.workspace.jobs import Job
from svrp_core.workspace.sessions import new_session, session_from_file

SHORT = SearchSettings(iterations=500, workers=1, days=500)
LONG = SearchSettings(time_limit=300, workers=1, days=500)


def ended(session):
    return session.runs()[0].state != "running"


def has_plans(session, run):
    assert not ended(session), session.runs()[0]
    return session.plans(run.id)


def solver_process():
    with reading() as connection:
        return psutil.Process(connection.execute("SELECT max(pid) FROM runs").fetchone()[0])


def test_a_run_is_saved_marked_when_stale_and_opens_elsewhere(
    session, problem, eventually, tmp_path, monkeypatch
):
    session.start_run(SHORT.replace(objectives=["cost"]))
    eventually(lambda: ended(session))
    [run] = session.runs()
    result = session.result(run.id)
    assert (run.state, run.plans, run.cost) == ("finished", 1, result.best.metrics["cost"])
    assert result.baseline is not None, "even a single objective gets its baseline here"
    assert not list((home() / "jobs").iterdir())

    session.save_problem(problem.replace(name="Renamed", stated=["fleet.count"]))
    assert not session.is_stale(run)
    session.save_problem(problem.replace(customers=problem.customers[1:]))
    assert session.is_stale(run)

    data = session.to_file()
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv("SVRP_HOME", str(tmp_path / "elsewhere"))
        copy = session_from_file(data)
        assert (copy.runs(), copy.result(run.id)) == ([run], result)
        assert copy.is_stale(run)
        copy.save_problem(problem)
        assert not copy.is_stale(run)


def test_stop_keeps_what_was_found(session, eventually):
    run = session.start_run(LONG)
    eventually(lambda: has_plans(session, run))
    copy = session_from_file(session.to_file())
    assert copy.runs()[0].state == "interrupted"
    assert copy.plans(run.id)

    session.stop_run(run.id)
    eventually(lambda: ended(session))
    assert session.runs()[0].state == "stopped"
    assert sum(len(route.stops) for route in session.result(run.id).best.routes) == 12


def test_a_killed_solver_shows_as_interrupted_and_can_be_continued(session, eventually):
    run = session.start_run(LONG)
    eventually(lambda: has_plans(session, run))
    solver_process().kill()
    eventually(lambda: ended(session))
    assert session.runs()[0].state == "interrupted"
    assert session.result(run.id) is None
    assert session.plans(run.id)

    session.start_run(SHORT, start=session.plans(run.id))
    eventually(lambda: ended(session))
    assert [(run.id, run.state) for run in session.runs()] == [(2, "finished"), (1, "interrupted")]


def test_a_refusal_in_the_solver_is_kept_as_its_message(session, problem, eventually):
    session.save_problem(problem.replace(fleet=[{"name": "van"}, {"name": "truck"}]))
    session.start_run(SHORT.replace(algorithm="moea"))
    eventually(lambda: ended(session))
    [run] = session.runs()
    assert run.state == "failed"
    assert "Keep one kind" in run.error


def test_a_waiting_solver_ends_with_its_server(eventually):
    code = (
        "import psutil; from svrp_core.workspace.warming import begin_warm_up; "
        "begin_warm_up(); begin_warm_up(); print(*[p.pid for p in psutil.Process().children()])"
    )
    [pid] = map(int, subprocess.check_output([sys.executable, "-c", code]).split())

    def is_gone():
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert eventually(is_gone)


def test_a_reused_process_id_is_not_taken_for_the_solver():
    assert not Job.new().is_run_by(psutil.Process().pid)


def test_solving_needs_customers():
    with pytest.raises(InputError, match="no customers"):
        new_session().start_run(SHORT)


def test_the_solvers_process_imports_nothing_heavy():
    code = "import sys, svrp_core.workspace.worker; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "scipy.stats", "plotly", "folium", "streamlit"} & set(modules)
