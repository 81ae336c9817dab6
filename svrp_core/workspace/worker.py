"""The solver's own process. What it imports delays the first plan, so it imports little."""

import signal
import sys
import time
import traceback
from pathlib import Path
from threading import Event, Thread

from svrp_core.model.base import InputError
from svrp_core.model.progress import Progress
from svrp_core.solver import solve
from svrp_core.workspace.jobs import Job, Task
from svrp_core.workspace.warming import warm_up_in_turn

_POLL_SECONDS = 0.1


def work(job: Job) -> None:
    stop = Event()
    signal.signal(signal.SIGTERM, lambda *_: stop.set())
    Thread(target=_watch_for_stop, args=(job, stop), daemon=True).start()

    def publish(progress: Progress) -> None:
        job.write("progress", progress.model_dump_json())

    try:
        task = Task.model_validate_json(job.read("task") or "")
        warm_up_in_turn()
        result = solve(
            task.problem,
            task.settings,
            start=task.start,
            focus=task.focus,
            watcher=publish,
            stop=stop,
        )
        job.write("result", result.model_dump_json())
    except InputError as error:
        job.write("error", str(error))
    except MemoryError:
        job.write("error", "The computer ran out of memory. Use fewer days or cores.")
    except Exception as error:
        traceback.print_exc()
        job.write(
            "error",
            f"The solver met a fault of its own ({type(error).__name__}). "
            f"The details are in {job.folder / 'log'}.",
        )


def _watch_for_stop(job: Job, stop: Event) -> None:
    """A job whose folder is gone has nobody to work for."""
    while job.has("task") and not job.has("stop"):
        time.sleep(_POLL_SECONDS)
    stop.set()


if __name__ == "__main__":
    work(Job(Path(sys.argv[1])))
