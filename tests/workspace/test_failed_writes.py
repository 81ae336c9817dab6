"""A limit on the size of files fails writes as a full disk does, and binds root too."""

import subprocess
import sys

import psutil
import pytest

from svrp_core.model.progress import Progress
from svrp_core.workspace.database import database_path
from svrp_core.workspace.job_queue import tickets
from svrp_core.workspace.jobs import Job
from tests.workspace.watching import ENDLESS, SHORT, ended, eventually, first_plans, solver_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="limits another process's files")

ON_A_FULL_DISK = """
import resource, sys
from svrp_core.model.base import InputError
from svrp_core.workspace.job_queue import attend
from svrp_core.workspace.sessions import open_session
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[2]),) * 2)
session = open_session(sys.argv[1])
for statement in sys.argv[3:]:
    try:
        print(eval(statement))
    except InputError as error:
        print(error)
"""


def on_a_full_disk(session, room, *statements):
    command = [sys.executable, "-B", "-c", ON_A_FULL_DISK, session.id, str(room), *statements]
    return subprocess.check_output(command, text=True).splitlines()


def limit_files(process, size):
    process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))


@pytest.mark.parametrize("fails_in", ["journal", "database"])
def test_a_failed_save_is_explained_and_changes_nothing(session, problem, fails_in):
    before = database_path().read_bytes()
    *refusals, name = on_a_full_disk(
        session,
        100 if fails_in == "journal" else len(before),
        "session.change_problem(lambda now: now.replace(name='New', story='long ' * 99_000))",
        "session.put('note', 'long ' * 99_000)",
        "session.start_run(session.settings, made_for=session.problem.replace(story='x' * 99_000))",
        "session.problem.name",
    )
    assert ["Check the disk's space" in refusal for refusal in refusals] == [True] * 3
    assert (name, session.problem, session.runs(), Job.on_disk()) == ("Twelve", problem, [], [])
    assert database_path().read_bytes() == before


def test_a_result_waits_in_its_folder_until_the_database_has_room(session):
    session.start_run(SHORT)
    [job] = Job.on_disk()
    eventually(lambda: job.touch() or job.has("result"))
    state, fault = on_a_full_disk(session, 100, "session.runs()[0].state", "attend()")
    assert (state, "Check the disk's space" in fault) == ("running", True)
    assert ended(session).state == "finished"


def test_a_solver_searches_on_without_room_and_a_lost_result_leaves_the_last_plans(session):
    session.start_run(ENDLESS)
    first_plans(session)
    solver, job = solver_of(session), tickets()[0].job
    limit_files(solver, 200)
    busy = solver.cpu_times().user
    eventually(lambda: session.runs() and solver.cpu_times().user > busy + 1)  # five writes' time
    stuck = job.read_as("progress", Progress)

    limit_files(solver, psutil.RLIM_INFINITY)
    eventually(lambda: session.runs() and session.progress(1).seconds > stuck.seconds)
    limit_files(solver, 200)
    session.stop_run(1)
    run = ended(session)
    assert (run.state, run.error[:29]) == ("failed", "The result could not be saved")
    assert len(session.plans(1)) == run.plans > 0
