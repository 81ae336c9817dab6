"""Solver processes are started ahead of need.

The first, begun at start-up, compiles the search. Each then waits with its kernels loaded, which
saves about two seconds between Solve and the first plan.
"""

import os
import secrets
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Lock, Thread

import psutil

from svrp_core.workspace.database import home
from svrp_core.workspace.jobs import Job

_PACKAGE_PARENT = Path(__file__).parents[2]


class Solver:
    """A process for one job. With a job it outlives this one; without, it ends with it."""

    def __init__(self) -> None:
        self.token, self.home = secrets.token_hex(8), home()
        self.warm, self.has_job = Event(), False
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        self.process = subprocess.Popen(
            [sys.executable, "-m", "svrp_core.workspace.worker", self.token],
            cwd=_PACKAGE_PARENT,  # so that it runs this very copy of the package
            env=os.environ | {"SVRP_HOME": str(self.home)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=flags,
        )
        Thread(target=self._follow, daemon=True).start()

    def give(self, job: Job) -> None:
        self.has_job = True
        self._say_last(job.name)

    def dismiss(self) -> None:
        self._say_last("")

    def _say_last(self, words: str) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:  # if it died, the run shows as such
            pipe.write(words.encode())

    def _follow(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe:
            pipe.readline()
        self.warm.set()
        self.process.wait()
        if self.has_job and _first:  # the cores are free again
            with _lock:
                _ready()


_lock = Lock()
_first: Solver | None = None
_latest: Solver | None = None


def begin_warm_up() -> None:
    """Returns at once. Only a process's first call does anything."""
    global _first
    with _lock:
        _first = _first or _ready()


def is_warming_up() -> bool:
    return _first is not None and not _first.warm.is_set()


@contextmanager
def idle_solver() -> Iterator[Solver]:
    """For this thread alone. Unless it is given a job, it stays for the next."""
    with _lock:
        yield _ready()


def is_alive(pid: int, token: str) -> bool:
    """Process ids are reused, so the process must also bear the solver's token."""
    try:
        process = psutil.Process(pid)
        command = process.cmdline()
        if not command:  # for an instant while it starts, and as it ends
            return bool(process.status() != psutil.STATUS_ZOMBIE and process.ppid() == os.getpid())
    except psutil.Error:
        return False
    return bool(command[-1] == token)


def _ready() -> Solver:
    global _latest
    if _latest and not _latest.has_job:
        if _latest.process.poll() is None and _latest.home == home():
            return _latest
        _latest.dismiss()
    _latest = Solver()
    return _latest
