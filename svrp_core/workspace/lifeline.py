"""What keeps a solver's process from working for nobody."""

import os
import time
from concurrent.futures import Future
from contextlib import suppress
from threading import Event, Thread
from typing import NoReturn

from svrp_core.workspace.jobs import Job

_POLL_SECONDS = 0.1
_USUAL_GRACE_SECONDS = 30.0  # for a server to come back
_WIND_UP_SECONDS = 30  # after that, to score the plans found


class Lifeline:
    """A thread that takes the job's name from the server, and then watches over the job."""

    def __init__(self) -> None:
        self.job: Future[Job] = Future()
        self.stop = Event()
        self.is_compiling = True
        self.was_abandoned = False
        # On Windows, a read that blocks on standard input itself can block the loading of DLLs.
        pipe = os.dup(0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        Thread(target=self._watch, args=(pipe,), daemon=True).start()

    def _watch(self, pipe: int) -> None:
        name = os.read(pipe, 100).decode()
        if not name:  # the server ended before it had any work
            _end()
        self.job.set_result(job := Job(name))
        grace, last, silence = _grace_seconds(), job.last_touched(), 0.0
        while (touched := job.last_touched()) is not None:
            # Counted in polls, as a clock would jump while the computer sleeps.
            silence = silence + _POLL_SECONDS if touched == last else 0
            last = touched
            if job.has("stop"):
                self.stop.set()
            if silence > grace:
                if self.is_compiling or silence > grace + _WIND_UP_SECONDS:
                    break
                self.was_abandoned |= not self.stop.is_set()
                self.stop.set()
            time.sleep(_POLL_SECONDS)
        _end()


def _grace_seconds() -> float:
    with suppress(KeyError, ValueError):
        return max(1.0, float(os.environ["SVRP_GRACE"]))
    return _USUAL_GRACE_SECONDS


def _end() -> NoReturn:
    """At once: compiling and scoring can't be asked to stop. Files are only ever replaced whole."""
    os._exit(0)
