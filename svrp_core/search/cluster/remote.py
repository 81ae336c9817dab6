"""What runs in a cluster's worker processes."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from copy import deepcopy
from functools import lru_cache
from importlib.metadata import version
from threading import Lock

from distributed import Variable, get_client, get_worker

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.crew import POLL_SECONDS
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.tasks import Finding, Line, Task, run_task
from svrp_core.search.warming import compile_kernels
from svrp_core.simulation.simulator import Simulator

TOPIC = "svrp-iterations"
_SILENCE_SECONDS = 30  # after which the solver that sent a task counts as dead
_KEPT_RUNS = 2
_preparing = Lock()


class Brief(Frozen):
    """All that a worker needs to lay the groundwork of a run."""

    version: str = version("svrp")
    problem: Problem
    settings: SearchSettings


class Orders(Frozen):
    """The solver's word to its tasks. It sends this again and again, as a sign of life."""

    sent: float
    seconds_left: dict[str, float]  # for each task that is to go on


def prepare(brief: str) -> None:
    _groundwork(brief)


def work(brief: str, run: str, name: str, task: Task) -> Finding:
    """Run a task, and keep its line in touch with the solver that waits for it."""
    groundwork, line = _groundwork(brief), Line()
    board = Variable(run, get_client())
    orders, heard = _read(board), time.monotonic()
    if name not in orders.seconds_left:
        line.stop.set()
    # Arrays arrive read-only, for which numba would compile everything again.
    task = deepcopy(task).within(orders.seconds_left.get(name, 0))
    with ThreadPoolExecutor(1) as thread:
        finding = thread.submit(run_task, groundwork, task, line)
        try:
            while name in orders.seconds_left and wait([finding], POLL_SECONDS).not_done:
                get_worker().log_event(TOPIC, [name, line.iterations])
                if (latest := _read(board)).sent != orders.sent:
                    orders, heard = latest, time.monotonic()
                elif time.monotonic() > heard + _SILENCE_SECONDS:
                    break
        finally:
            line.stop.set()
    return finding.result()


def _read(board: Variable) -> Orders:
    """The board of a run that has ended is gone."""
    with suppress(TimeoutError):
        return Orders.model_validate_json(board.get(timeout=5 * POLL_SECONDS))
    return Orders(sent=0, seconds_left={})


def _groundwork(brief: str) -> Groundwork:
    with _preparing:
        return _laid(brief)


@lru_cache(_KEPT_RUNS)
def _laid(text: str) -> Groundwork:
    brief = Brief.model_validate_json(text)
    if brief.version != version("svrp"):
        raise InputError(f"it has Leeway {version('svrp')}, and this computer has {brief.version}")
    compile_kernels()
    return Groundwork(Simulator(brief.problem), brief.settings)
