"""The jobs of all sessions take turns at the cores, in the order in which they came.

The queue is a table in the database, so it outlasts the server, and servers can share it.
"""

import logging
import time
from contextlib import suppress
from functools import cache
from threading import Thread
from typing import Annotated, NamedTuple

from pydantic import Field

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.progress import Progress
from svrp_core.model.search_settings import usable_cores
from svrp_core.workspace import runs, study_outcomes
from svrp_core.workspace.database import execute, is_writing, select, writing
from svrp_core.workspace.jobs import Job, Task
from svrp_core.workspace.warming import begin_warm_up, idle_solver, is_alive

_ROUND_SECONDS = 0.5
_log = logging.getLogger(__name__)


class Ticket(Frozen):
    """A row of the queue."""

    turn: int
    name: str
    session: str
    run: int | None  # None for a study of fleet sizes
    cores: int
    pid: Annotated[int, Field(ge=1, lt=2**31)] | None  # None while it waits
    token: str | None

    @property
    def job(self) -> Job:
        return Job(self.name)

    @property
    def has_ended(self) -> bool:
        job = self.job
        if job.has("result") or job.has("error") or not job.has("task"):
            return True
        return self.pid is not None and not is_alive(self.pid, self.token or "")


class JobStatus(NamedTuple):
    is_active: bool = False
    place: int = 0  # among those that wait, from 1; 0 once it has started
    is_stopping: bool = False
    progress: Progress | None = None


def tickets() -> list[Ticket]:
    """In turn. A damaged row is passed over, so its run shows as interrupted."""
    found = []
    for row in select("SELECT * FROM jobs ORDER BY turn"):
        with suppress(InputError):
            found.append(Ticket.parse(dict(row)))
    return found


def submit(session_id: str, run_id: int | None, task: Task) -> None:
    cores = task.settings.workers or usable_cores()
    with writing():  # from before the folder is made, or it could be taken for a stray one
        statement = "INSERT INTO jobs (name, session, run, cores) VALUES (?, ?, ?, ?)"
        execute(statement, Job.create(task).name, session_id, run_id, cores)


def status(session_id: str, run_id: int | None) -> JobStatus:
    queue = tickets()
    if (ticket := _find(queue, session_id, run_id)) is None:
        return JobStatus()
    waiting = [other for other in queue if other.pid is None]
    place = waiting.index(ticket) + 1 if ticket in waiting else 0
    return JobStatus(True, place, ticket.job.has("stop"), ticket.job.read_as("progress", Progress))


def stop(session_id: str, run_id: int | None) -> None:
    """A job that waits leaves the queue. One that has started scores what it has found."""
    with writing():
        if (ticket := _find(tickets(), session_id, run_id)) is None:
            return
        if ticket.pid is not None:
            with suppress(FileNotFoundError):  # then it has ended
                ticket.job.write("stop", "")
            return
        if run_id is not None:
            runs.cancel(session_id, run_id)
        execute("DELETE FROM jobs WHERE turn = ?", ticket.turn)
    attend()


def attend() -> str:
    """Save what has ended and start what fits. Returns why that failed, if it did.

    A failure raises nothing, as saved work must open on a full disk too. The next call tries again.
    """
    if is_writing():  # it could yet be rolled back, and a folder or a process can't
        return ""
    faults = []
    for step in (_collect, _sweep, _dispatch):
        try:
            step()
        except (InputError, OSError) as error:
            faults.append(str(error))
    return faults[0] if faults else ""


@cache
def begin_serving() -> None:
    """Warm a solver up, and attend to the queue for as long as this process lives."""
    begin_warm_up()
    Thread(target=_attend_for_ever, daemon=True).start()


def _attend_for_ever() -> None:
    while True:
        try:
            attend()
        except Exception:  # without this thread, every run would take the server for dead
            _log.exception("The queue met a fault.")
        time.sleep(_ROUND_SECONDS)


def _find(queue: list[Ticket], session_id: str, run_id: int | None) -> Ticket | None:
    return next((t for t in queue if (t.session, t.run) == (session_id, run_id)), None)


def _collect() -> None:
    queue = tickets()
    for ticket in queue:
        ticket.job.touch()
    for ticket in queue:
        if ticket.has_ended:
            _save_outcome(ticket)


def _save_outcome(ticket: Ticket) -> None:
    with writing():
        if ticket not in tickets():  # another tab was first
            return
        if ticket.run is None:
            study_outcomes.save(ticket.session, ticket.job)
        else:
            runs.save_outcome(ticket.session, ticket.run, ticket.job)
        execute("DELETE FROM jobs WHERE turn = ?", ticket.turn)


def _sweep() -> None:
    """A folder goes once its ticket has, and a solver ends as soon as its folder is gone."""

    def strays() -> set[Job]:
        return set(Job.on_disk()) - {ticket.job for ticket in tickets()}

    if strays():
        with writing():
            for job in strays():
                job.remove()


def _dispatch() -> None:
    while _next_to_start():
        with idle_solver() as solver:
            with writing():
                if (ticket := _next_to_start()) is None:
                    return
                statement = "UPDATE jobs SET pid = ?, token = ? WHERE turn = ?"
                execute(statement, solver.process.pid, solver.token, ticket.turn)
            solver.give(ticket.job)  # only now, so that no solver works unrecorded


def _next_to_start() -> Ticket | None:
    """Nobody overtakes, or small jobs could keep a large one waiting for ever."""
    queue = [ticket for ticket in tickets() if not ticket.has_ended]
    busy = sum(ticket.cores for ticket in queue if ticket.pid is not None)
    first = next((ticket for ticket in queue if ticket.pid is None), None)
    return first if first and (not busy or busy + first.cores <= usable_cores()) else None
