"""One run from start to result: compile, search, choose, and score on fresh days."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib.util import find_spec
from threading import Event
from typing import TYPE_CHECKING

from svrp_core.decision.finalists import choose
from svrp_core.decision.reporting import report, scoring_seconds
from svrp_core.methods.registry import check_method, compiled_method
from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.published import default_objectives
from svrp_core.model.result import Result
from svrp_core.model.search_settings import MOST_WORKERS, SearchSettings, usable_cores
from svrp_core.search.crew import local_pool
from svrp_core.search.engine import Engine
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.monitor import Monitor, Watcher
from svrp_core.search.warming import compile_kernels
from svrp_core.simulation.simulator import Simulator

if TYPE_CHECKING:
    from svrp_core.search.cluster.connecting import Cluster


def warm_up() -> None:
    """Compile the simulator and the default search, or load them from the cache."""
    compile_kernels()


def solve(
    problem: Problem,
    settings: SearchSettings,
    *,
    start: Sequence[Plan] = (),
    focus: Plan | None = None,
    watcher: Watcher | None = None,
    stop: Event | None = None,
    cluster: str | None = None,
) -> Result:
    """Search until a limit is reached or `stop` is set, and keep what was found.

    `start` holds plans to continue from, perhaps made for an earlier version of the problem.
    With `focus`, the default search spends its budget around that plan's place on the front.
    `watcher` is called from this thread. `cluster` is the address of a Dask scheduler; it is no
    setting, so that no saved or uploaded file can name one.
    """
    settings = settings.replace(objectives=settings.objectives or default_objectives(problem))
    stop = stop or Event()
    check_method(problem, settings)
    if watcher:
        watcher(Progress(stage="compiling"))
    with _connected(cluster, problem, settings, stop) as remote:
        cores = sum(remote.threads.values()) if remote else usable_cores()
        settings = settings.replace(workers=settings.workers or min(cores, MOST_WORKERS))
        warm_up()
        method = None if settings.algorithm == "auto" else compiled_method(settings)

        monitor, simulator = Monitor(settings, watcher, stop), Simulator(problem)
        if settings.seconds:
            monitor.scoring_seconds = scoring_seconds(simulator, settings)
        baseline = None
        if method is None:
            with _engine(simulator, settings, monitor, remote) as engine:
                engine.begin(start)
                baseline = engine.plan_on_averages() if settings.wants_baseline else None
                finalists = engine.search(bool(start), focus)
        else:
            if settings.wants_baseline:
                with _engine(simulator, settings, monitor, remote) as engine:
                    baseline = engine.plan_on_averages()
            finalists = choose(simulator, method(simulator, settings, monitor, start), settings)
    monitor.announce("scoring")
    plans, recommended, scored_baseline = report(simulator, finalists, baseline, settings)
    return Result(
        recommended=recommended,
        plans=tuple(plans),
        baseline=scored_baseline,
        problem=problem,
        settings=settings,
        seed=settings.seed,
        seconds=monitor.seconds,
        iterations=monitor.iterations,
        stopped=stop.is_set(),
        convergence=tuple(monitor.convergence),
        notes=tuple(monitor.notes),
    )


def _connected(
    address: str | None, problem: Problem, settings: SearchSettings, stop: Event
) -> AbstractContextManager["Cluster | None"]:
    if not address:
        return nullcontext()
    if settings.algorithm != "auto":
        raise InputError(
            f"Only the default search runs on a cluster. Run {settings.algorithm} without one."
        )
    if not find_spec("distributed"):
        raise InputError("A cluster needs Dask. Install Leeway with its extra, as in svrp[dask].")
    from svrp_core.search.cluster.connecting import connected

    return connected(address, problem, settings, stop)


@contextmanager
def _engine(
    simulator: Simulator, settings: SearchSettings, monitor: Monitor, cluster: "Cluster | None"
) -> Iterator[Engine]:
    groundwork = Groundwork(simulator, settings)
    with local_pool(groundwork, usable_cores() if cluster else settings.workers or 1) as local:
        if cluster is None:
            yield Engine(groundwork, local, monitor)
        else:
            from svrp_core.search.cluster.executor import cluster_pool

            with cluster_pool(cluster, local, monitor) as pool:
                yield Engine(groundwork, pool, monitor)
