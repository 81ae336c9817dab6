"""Waiting for real solvers."""

import time

import psutil

from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.job_queue import tickets

SHORT = SearchSettings(iterations=500, workers=1, days=500)
ENDLESS = SearchSettings(time_limit=1e6, workers=1, days=500)


def eventually(condition):
    """The function's first true value."""
    for _ in range(3000):  # long enough for a first compilation on a busy machine
        if value := condition():
            return value
        time.sleep(0.1)
    raise TimeoutError


def ended(session):
    """The newest run, once it has ended."""
    eventually(lambda: not session.active_run())
    return session.runs()[0]


def first_plans(session):
    def plans():
        run = session.runs()[0]
        assert run.is_active, run
        return session.plans(run.id)

    return eventually(plans)


def solver_of(session):
    def pids():
        return [ticket.pid for ticket in tickets() if ticket.session == session.id and ticket.pid]

    return psutil.Process(eventually(pids)[0])


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
