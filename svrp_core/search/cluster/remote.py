"""What runs in a cluster's worker processes."""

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
from svrp_core.search.cooling import Line
from svrp_core.search.crew import POLL_SECONDS
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.tasks import Finding, Task, run_task
from svrp_core.search.warming import compile_kernels
from svrp_core.simulation.simulator import Simulator

TOPIC = "svrp-iterations"
_BOARD_PATIENCE_SECONDS = 5
_KEPT_RUNS = 2
_preparing = Lock()


class Brief(Frozen):
    """All that a worker needs to lay the groundwork of a run."""

    version: str = version("svrp")
    problem: Problem
    settings: SearchSettings


def prepare(brief: str) -> None:
    _groundwork(brief)


def work(brief: str, run: str, name: str, task: Task) -> Finding:
    """Run a task, and keep its line in touch with the solver that waits for it."""
    groundwork, line, worker = _groundwork(brief), Line(), get_worker()
    board = Variable(run, get_client())
    # Arrays arrive read-only, for which numba would compile everything again.
    task = deepcopy(task).within(_seconds_left(board).get(name, 0))
    with ThreadPoolExecutor(1) as thread:
        finding = thread.submit(run_task, groundwork, task, line)
        try:
            while wait([finding], POLL_SECONDS).not_done:
                worker.log_event(TOPIC, [name, line.iterations])
                # Dask cancels the tasks of a solver that has died, but can't interrupt them.
                is_cancelled = worker.state.tasks[worker.get_current_task()].state == "cancelled"
                if is_cancelled or name not in _seconds_left(board):
                    break
        finally:
            line.stop.set()
    return finding.result()


def _seconds_left(board: Variable) -> dict[str, float]:
    """For each task that is to go on. The board of a run that has ended is gone."""
    with suppress(TimeoutError):
        return dict(board.get(timeout=_BOARD_PATIENCE_SECONDS))
    return {}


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
