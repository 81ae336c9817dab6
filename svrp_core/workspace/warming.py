"""Solver processes are started ahead of need.

The first, begun at start-up, compiles the search. Each then waits with its kernels loaded, which
saves about two seconds between Solve and the first plan.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from threading import Event, Lock, Thread

from svrp_core.workspace.database import home
from svrp_core.workspace.jobs import Job, Task

_PACKAGE_PARENT = Path(__file__).parents[2]


class _Solver:
    """A process for one job. With a task it outlives this one; without, it ends with it."""

    def __init__(self) -> None:
        self.job, self.warm = Job.new(), Event()
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        self.process = subprocess.Popen(
            [sys.executable, "-m", "svrp_core.workspace.worker", str(self.job.folder)],
            cwd=_PACKAGE_PARENT,  # so that it runs this very copy of the package
            env=os.environ | {"SVRP_HOME": str(home())},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=flags,
        )
        Thread(target=self._follow, daemon=True).start()

    @property
    def is_usable(self) -> bool:
        return self.process.poll() is None and self.job.folder.is_relative_to(home())

    def give(self, task: Task) -> None:
        self.job.folder.mkdir(parents=True)
        self.job.write("task", task.model_dump_json())
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:  # if it died, the run shows as such
            pipe.write(b"go\n")

    def _follow(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe:
            pipe.readline()
        self.warm.set()
        self.process.wait()
        if (
            self.process.stdin and self.process.stdin.closed
        ):  # it had a task, and the cores are free again
            _keep_one_waiting()


_lock = Lock()
_first: list[_Solver] = []
_waiting: list[_Solver] = []


def begin_warm_up() -> None:
    """Returns at once. Only a process's first call does anything."""
    with _lock:
        if not _first:
            _first.append(_Solver())
            _waiting.extend(_first)


def is_warming_up() -> bool:
    return any(not solver.warm.is_set() for solver in _first)


def start_job(task: Task) -> tuple[Job, int]:
    """Returns at once, with the job and the id of its process."""
    with _lock:
        solver = _waiting.pop() if _waiting else None
    if solver is None or not solver.is_usable:
        solver = _Solver()
    solver.give(task)
    return solver.job, solver.process.pid


def _keep_one_waiting() -> None:
    with _lock:
        if _first and not _waiting:
            _waiting.append(_Solver())
