"""The first compilation: begun at start-up in a process of its own, and never twice at once."""

import sqlite3
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from threading import Lock

from svrp_core.workspace.database import home
from svrp_core.workspace.jobs import detach

_LONGEST_WAIT_SECONDS = 600
_started: list[subprocess.Popen[bytes]] = []
_starting = Lock()


def begin_warm_up() -> None:
    """Returns at once. Only a process's first call does anything."""
    with _starting:
        if not _started:
            _started.append(detach("svrp_core.workspace.warming"))


def is_warming_up() -> bool:
    return any(process.returncode is None for process in _started)


def warm_up_in_turn() -> None:
    """Wait for any process that is compiling, then load its work or compile."""
    from svrp_core.solver import warm_up  # numba is slow to import, and pages don't need it

    with _turn():
        warm_up()


@contextmanager
def _turn() -> Iterator[None]:
    """SQLite's file lock works on every system, and ends with the process that holds it."""
    with ExitStack() as stack:
        with suppress(OSError, sqlite3.Error):  # without the lock, compiling is only slower
            home().mkdir(parents=True, exist_ok=True)
            lock = sqlite3.connect(home() / "compiling.lock", timeout=_LONGEST_WAIT_SECONDS)
            stack.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
        yield


if __name__ == "__main__":
    warm_up_in_turn()
