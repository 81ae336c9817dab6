import subprocess
import sys

import psutil
import pytest

from svrp_core.model.base import InputError
from svrp_core.workspace.jobs import Job
from svrp_core.workspace.sessions import new_session, session_from_file
from svrp_core.workspace.warming import is_alive
from tests.workspace.watching import ENDLESS, SHORT, ended, first_plans, solver_of


def test_a_killed_solver_shows_as_interrupted_and_can_be_continued(session, problem):
    session.start_run(ENDLESS)
    first_plans(session)
    for copy in (session.copy(), session_from_file(session.to_file())):
        assert (copy.runs()[0].state, bool(copy.plans(1))) == ("interrupted", True)
    with pytest.raises(InputError, match="Run 1 is still going"):
        session.start_run(SHORT)

    solver_of(session).kill()
    assert ended(session).state == "interrupted"
    assert session.result(1) is None
    assert session.plans(1)

    session.start_run(SHORT.replace(objectives=["cost"]), start=session.plans(1))
    run, result = ended(session), session.result(2)
    assert (run.state, run.plans, run.cost) == ("finished", 1, result.best.metrics["cost"])
    assert result.baseline is not None, "even a single objective gets its baseline here"
    assert not Job.on_disk()

    session.save_problem(problem.replace(name="Renamed", stated=["fleet.count"]))
    assert not session.is_stale(run)
    session.save_problem(problem.replace(customers=problem.customers[1:]))
    assert session.is_stale(run)
    copy = session_from_file(session.to_file())
    assert (copy.runs(), copy.result(2), copy.is_stale(run)) == (session.runs(), result, True)
    copy.save_problem(problem)
    assert not copy.is_stale(run)


def test_a_refusal_in_the_solver_is_kept_as_its_message_and_leaves_no_folder(session, problem):
    session.save_problem(problem.replace(fleet=[{"name": "van"}, {"name": "truck"}]))
    session.start_run(SHORT.replace(algorithm="moea"))
    run = ended(session)
    assert run.state == "failed"
    assert "Keep one kind" in run.error
    assert not Job.on_disk()


def test_a_reused_process_id_is_not_taken_for_the_solver():
    assert not is_alive(psutil.Process().pid, "0" * 16)


def test_solving_needs_customers():
    with pytest.raises(InputError, match="no customers"):
        new_session().start_run(SHORT)


def test_the_solvers_process_imports_nothing_heavy():
    code = "import sys, svrp_core.workspace.worker; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "scipy.stats", "plotly", "folium", "streamlit"} & set(modules)
