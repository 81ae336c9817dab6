"""The unit of work that a worker gets: anneal toward one goal, recombine, and appraise."""

import time
from dataclasses import dataclass, field, replace
from threading import Event

import numpy as np

from svrp_core.search.annealer import Annealer
from svrp_core.search.drafts import Draft, merged, retimed
from svrp_core.search.goals import Goal
from svrp_core.search.groundwork import Entry, Groundwork
from svrp_core.search.recombining import Effort, recombine, traded
from svrp_core.search.route_pool import RoutePool, combined, route_keys, scored_pool
from svrp_core.search.schedule import temperature
from svrp_core.search.terrain import Terrain

LEAST_SECONDS = 1e-3  # of a budget that has any
_STEP_SECONDS = 0.02  # between looks at the clock and the stop signal
_COUNTED_STEP = 500  # iterations, when no clock may be read
_SNAPSHOTS = (0.6, 0.7, 0.8, 0.9)  # shares of a run at which its plan is offered to the front
_HARVEST_SHARE = 0.04  # of a task's time, which is also what polishing takes
_ITERATIONS_A_ROUTE = 50  # that is scored for the pool
_LONGEST_RECOMBINING = 3.0  # seconds; Stop has to wait for it


@dataclass(frozen=True)
class Budget:
    """Whichever ends first."""

    seconds: float | None
    iterations: int | None

    def part(self, share: float) -> "Budget":
        return Budget(
            None if self.seconds is None else self.seconds * share,
            None if self.iterations is None else round(self.iterations * share),
        )


@dataclass(frozen=True)
class Task:
    goal: Goal
    start: Draft
    key: tuple[int, ...]  # seeds it; the last part also picks its days
    budget: Budget
    hot: float
    known: frozenset[bytes] = frozenset()  # fingerprints of plans that need no appraisal
    on_averages: bool = False
    harvests: bool = False  # routes for the pool
    recombining: float = 0  # share of its time
    pool: RoutePool | None = None
    snapshots: bool = False

    def within(self, seconds: float) -> "Task":
        """For a task that starts late."""
        if self.budget.seconds is None:
            return self
        left = max(min(self.budget.seconds, seconds), LEAST_SECONDS)
        return replace(self, budget=replace(self.budget, seconds=left))


@dataclass(frozen=True)
class Finding:
    best: Draft
    entries: list[Entry]
    pool: RoutePool | None
    iterations: int
    speed: float  # iterations a second


@dataclass
class Line:
    """Between a running task and whoever waits for it."""

    stop: Event = field(default_factory=Event)
    iterations: int = 0
    wants_best: bool = False
    best: Draft | None = None


def run_task(groundwork: Groundwork, task: Task, line: Line) -> Finding:
    began, seconds, line.iterations = time.monotonic(), task.budget.seconds, 0
    terrain = groundwork.average if task.on_averages else groundwork.real
    annealer = Annealer(terrain, task.goal, task.start, task.key)
    recombining = seconds and min(seconds * task.recombining, _LONGEST_RECOMBINING)
    cooling = seconds and seconds * (1 - _HARVEST_SHARE * task.harvests) - (recombining or 0)
    drafts = _cool(annealer, task, line, cooling and began + cooling)
    speed = line.iterations / max(time.monotonic() - began, 1e-9)
    best, pool = annealer.best(), None
    if task.harvests and len(best) and not line.stop.is_set():
        pool = _harvest(terrain, annealer, best, task.pool, line.iterations)
    if pool is not None and task.recombining:
        everything = combined(pool, task.pool)
        effort = Effort(recombining, round(line.iterations * task.recombining))
        if task.goal.trade:
            better = traded(terrain, everything, task.goal.trade, effort)
        else:
            better = recombine(terrain.net, everything, annealer.goal, len(best), effort)
        drafts += [annealer.polished(better)] if better else []
    best = annealer.polished(best)
    drafts = [retimed(groundwork.simulator.network, best) if task.on_averages else best, *drafts]
    return Finding(best, groundwork.entries(drafts, task.known), pool, line.iterations, speed)


def _cool(annealer: Annealer, task: Task, line: Line, deadline: float | None) -> list[Draft]:
    began, limit = time.monotonic(), task.budget.iterations
    snapshots: list[Draft] = []
    step, share = (20 if deadline else _COUNTED_STEP), 0.0

    while line.iterations != limit and not line.stop.is_set():
        step = min(step, limit - line.iterations) if limit else step
        before = time.monotonic()
        if deadline is not None:
            if before >= deadline:
                break
            share = (before - began) / (deadline - began)
        share = max(share, line.iterations / limit) if limit else share
        reached = share + (step / limit if limit else 0)
        annealer.run(step, temperature(task.hot, share), temperature(task.hot, reached))
        line.iterations += step
        if deadline is not None:
            wanted = min(_STEP_SECONDS, (deadline - began) / 30)
            step = int(np.clip(step * wanted / max(time.monotonic() - before, 1e-6), 1, 4 * step))
        if task.snapshots and sum(share >= at for at in _SNAPSHOTS) > len(snapshots):
            snapshots.append(annealer.current())
        if line.wants_best:
            line.wants_best, line.best = False, annealer.best()
    return snapshots


def _harvest(
    terrain: Terrain, annealer: Annealer, best: Draft, known: RoutePool | None, iterations: int
) -> RoutePool:
    """The best plan's routes, then as many new ones as can be scored at little cost."""
    simulated = terrain.is_random and not terrain.return_trips.size
    most = max(iterations // _ITERATIONS_A_ROUTE, 100) if simulated else 10_000
    seen = annealer.pooled(4 * most)
    fresh = np.arange(len(seen))
    if known is not None:
        fresh = fresh[~np.isin(route_keys(seen), known.keys)]
    return scored_pool(terrain, annealer.goal, merged([best, seen.only(fresh[:most])]))
