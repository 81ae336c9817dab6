"""The solver's own process. What it imports delays the first plan, so it imports little."""

import os
import signal
import sqlite3
import sys
import time
import traceback
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from threading import Event, Thread

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.progress import Progress
from svrp_core.replanning import Freedom, replan
from svrp_core.replanning.fleet_size import study_fleet
from svrp_core.search.monitor import Watcher
from svrp_core.solver import solve, warm_up
from svrp_core.workspace.database import home
from svrp_core.workspace.jobs import Job, Task

_POLL_SECONDS = 0.1
_LONGEST_WAIT_SECONDS = 600


def main(job: Job) -> None:
    """Warm up, say so in a line, and work once a line comes back."""
    with suppress(Exception):  # `work` meets the same fault, and reports it
        _warm_up_in_turn()
    with suppress(OSError):  # the server may be gone, with the task already given
        os.write(sys.stdout.fileno(), b"warm\n")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if sys.stdin.readline():
        work(job)


def work(job: Job) -> None:
    stop = Event()
    signal.signal(signal.SIGTERM, lambda *_: stop.set())
    Thread(target=_watch_for_stop, args=(job, stop), daemon=True).start()

    def publish(progress: Progress) -> None:
        job.write("progress", progress.model_dump_json())

    try:
        task = Task.model_validate_json(job.read("task") or "")
        job.write("result", _outcome(task, publish, stop).model_dump_json())
    except InputError as error:
        job.write("error", str(error))
    except MemoryError:
        job.write("error", "The computer ran out of memory. Use fewer days or cores.")
    except Exception as error:
        job.write("log", traceback.format_exc())
        job.write(
            "error",
            f"The solver met a fault of its own ({type(error).__name__}). "
            f"The details are in {job.folder / 'log'}.",
        )


def _outcome(task: Task, watcher: Watcher, stop: Event) -> Frozen:
    problem, settings, start = task.problem, task.settings, task.start
    if task.kind_to_size:
        return study_fleet(problem, start[0], task.kind_to_size, settings, watcher, stop)
    if task.freedom:
        freedom = Freedom.parse(task.freedom)
        return replan(problem, start[0], freedom, settings, watcher, stop, made_for=task.made_for)
    return solve(problem, settings, start=start, focus=task.focus, watcher=watcher, stop=stop)


def _warm_up_in_turn() -> None:
    """Never compile twice at once. SQLite's lock works everywhere, and ends with its process."""
    with ExitStack() as stack:
        with suppress(OSError, sqlite3.Error):  # without the lock, compiling is only slower
            home().mkdir(parents=True, exist_ok=True)
            lock = sqlite3.connect(home() / "compiling.lock", timeout=_LONGEST_WAIT_SECONDS)
            stack.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
        warm_up()


def _watch_for_stop(job: Job, stop: Event) -> None:
    """A job whose folder is gone has nobody to work for."""
    while job.has("task") and not job.has("stop"):
        time.sleep(_POLL_SECONDS)
    stop.set()


if __name__ == "__main__":
    main(Job(Path(sys.argv[1])))
