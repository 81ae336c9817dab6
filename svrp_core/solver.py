"""One run from start to result: compile, search, choose, and score on fresh days."""

import os
from collections.abc import Sequence
from threading import Event

from svrp_core.decision.finalists import choose, choosing_days, report, scoring_seconds
from svrp_core.methods.registry import check_method, compiled_method
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.published import default_objectives
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.engine import Engine
from svrp_core.search.monitor import Monitor, Watcher
from svrp_core.search.warming import compile_kernels
from svrp_core.simulation.simulator import Simulator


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
) -> Result:
    """Search until a limit is reached or `stop` is set, and keep what was found.

    `start` holds plans to continue from, perhaps made for an earlier version of the problem.
    With `focus`, the default search spends its budget around that plan's place on the front.
    `watcher` is called from this thread.
    """
    settings = settings.replace(
        objectives=settings.objectives or default_objectives(problem),
        workers=settings.workers or usable_cores(),
    )
    check_method(problem, settings)
    if watcher:
        watcher(Progress(stage="compiling"))
    warm_up()
    method = None if settings.algorithm == "auto" else compiled_method(settings)

    monitor = Monitor(settings, watcher, stop)
    simulator = Simulator(problem)
    wants_baseline = (
        len(settings.objectives) > 1 if settings.baseline is None else settings.baseline
    )
    if settings.seconds:
        monitor.scoring_seconds = scoring_seconds(simulator, settings)
    engine = Engine(simulator, settings, monitor)
    if method is None:
        engine.begin(start)
    baseline = engine.plan_on_averages() if wants_baseline else None
    if method is None:
        finalists = engine.search(bool(start), focus)
    else:
        candidates = method(simulator, settings, monitor, start)
        finalists = choose(simulator, candidates, settings, choosing_days(simulator, settings.seed))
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
        stopped=monitor.stop.is_set(),
        convergence=tuple(monitor.convergence),
    )


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
