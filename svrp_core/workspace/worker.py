"""The solver's own process. What it imports delays the first plan, so it imports little."""

import os
import signal
import sqlite3
import sys
import traceback
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from threading import Event

import psutil

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.progress import Candidate, Progress
from svrp_core.model.result import Result
from svrp_core.replanning.fleet_size import FleetStudy, study_fleet
from svrp_core.replanning.freedom import Freedom
from svrp_core.replanning.replanner import replan
from svrp_core.search.monitor import Watcher
from svrp_core.solver import solve, warm_up
from svrp_core.workspace.database import home
from svrp_core.workspace.fingerprints import fingerprint
from svrp_core.workspace.fleet_studies import Findings
from svrp_core.workspace.jobs import Job, Task
from svrp_core.workspace.lifeline import Lifeline

_LONGEST_WAIT_SECONDS = 600
_NICENESS = 10
_FAULT_LOG = "last-fault.log"
_ABANDONED = "Leeway was closed during this run, so it stopped early. Continue it to search on."


def main() -> None:
    """Warm up, say so in a line, and work once a job's name comes back."""
    lifeline = Lifeline()
    with suppress(Exception):  # `work` meets the same fault, and reports it
        _warm_up_in_turn()
    lifeline.is_compiling = False
    with suppress(OSError):  # the server may be gone, with the job already given
        os.write(sys.stdout.fileno(), b"warm\n")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    job = lifeline.job.result()
    _give_way()
    work(job, lifeline)


def work(job: Job, lifeline: Lifeline) -> None:
    signal.signal(signal.SIGTERM, lambda *_: lifeline.stop.set())
    try:
        task = Task.model_validate_json(job.read("task"))
        if task.kind_to_size:
            _hand_in(job, _study(job, task, task.kind_to_size, lifeline.stop))
        else:
            _hand_in(job, _run(job, task, lifeline))
    except InputError as error:
        job.write("error", str(error))
    except MemoryError:
        job.write("error", "The computer ran out of memory. Use fewer days or cores.")
    except Exception as error:
        with suppress(OSError):
            (home() / _FAULT_LOG).write_text(traceback.format_exc(), "utf-8")
        job.write(
            "error",
            f"The solver met a fault of its own ({type(error).__name__}). "
            f"The details are in {_FAULT_LOG}, in the folder of saved work.",
        )


def _study(job: Job, task: Task, kind: str, stop: Event) -> Findings:
    mark = fingerprint(task.problem)

    def keep(study: FleetStudy) -> None:
        with suppress(OSError):
            job.write("interim", Findings(fingerprint=mark, study=study).model_dump_json())

    study = study_fleet(
        task.problem, task.start[0], kind, task.settings, _publisher(job), stop, keep
    )
    return Findings(fingerprint=mark, study=study)


def _run(job: Job, task: Task, lifeline: Lifeline) -> Result:
    problem, settings, start = task.problem, task.settings, task.start
    watcher, stop = _publisher(job), lifeline.stop
    if task.freedom:
        freedom = Freedom.parse(task.freedom)
        result = replan(problem, start[0], freedom, settings, watcher, stop, made_for=task.made_for)
    else:
        cluster = os.getenv("SVRP_CLUSTER") if settings.algorithm == "auto" else None
        result = solve(
            problem,
            settings,
            start=start,
            focus=task.focus,
            watcher=watcher,
            stop=stop,
            cluster=cluster,
        )
    if result.stopped and lifeline.was_abandoned:
        return result.replace(notes=(*result.notes, _ABANDONED))
    return result


def _publisher(job: Job) -> Watcher:
    front: tuple[Candidate, ...] = ()

    def publish(progress: Progress) -> None:
        nonlocal front
        front = progress.front or front  # a replan's second search begins without plans
        with suppress(OSError):  # search on: there may be room again for the result
            job.write("progress", progress.replace(front=front).model_dump_json())

    return publish


def _hand_in(job: Job, outcome: Frozen) -> None:
    try:
        job.write("result", outcome.model_dump_json())
    except OSError as error:
        raise InputError(
            f"The result could not be saved: {error.strerror}. Make room on the disk first."
        ) from None


def _give_way() -> None:
    """Pages come first. The threads that the search starts inherit this one's priority."""
    with suppress(OSError, psutil.Error):
        if sys.platform == "win32":
            psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            os.nice(_NICENESS)
            # Linux desktops share the cores between sessions first, and this process has its own.
            Path("/proc/self/autogroup").write_text(str(_NICENESS))


def _warm_up_in_turn() -> None:
    """Never compile twice at once. SQLite's lock works everywhere, and ends with its process."""
    with ExitStack() as stack:
        with suppress(OSError, sqlite3.Error):  # without the lock, compiling is only slower
            home().mkdir(parents=True, exist_ok=True)
            lock = sqlite3.connect(home() / "compiling.lock", timeout=_LONGEST_WAIT_SECONDS)
            stack.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
        warm_up()


if __name__ == "__main__":
    main()
