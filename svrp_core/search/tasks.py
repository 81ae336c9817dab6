"""The unit of work that a worker gets: anneal toward one goal, recombine, and appraise."""

import time
from dataclasses import dataclass, replace

import numpy as np

from svrp_core.search.annealer import Annealer
from svrp_core.search.cooling import LEAST_SECONDS, Budget, Line, Stint, cool
from svrp_core.search.drafts import Draft, merged, retimed
from svrp_core.search.goals import Goal, Trade
from svrp_core.search.groundwork import Entry, Groundwork
from svrp_core.search.racing import race
from svrp_core.search.recombining import Effort, recombine, traded
from svrp_core.search.route_pool import RoutePool, combined, route_keys, scored_pool
from svrp_core.search.terrain import Terrain

_SNAPSHOTS = (0.6, 0.7, 0.8, 0.9)  # shares of a run at which its plan is offered to the front
_RACE_SHARE = 0.88  # of the search; its winner gets the rest
_HARVEST_SHARE = 0.04  # of a task's time, which is also what polishing takes
_ITERATIONS_A_ROUTE = 50  # that is scored for the pool
_LONGEST_RECOMBINING = 3.0  # seconds; Stop has to wait for it


@dataclass(frozen=True)
class Task:
    goal: Goal
    start: Draft
    key: tuple[int, ...]  # seeds it; the last part also picks its days
    budget: Budget
    hot: float
    known: frozenset[bytes] = frozenset()  # fingerprints of plans that need no appraisal
    on_averages: bool = False
    races: bool = False  # and goes on from the winner, not from `start`
    harvests: bool = False  # routes for the pool
    recombining: float = 0  # share of its time
    trade: Trade | None = None  # what to ask of the pool, in place of the goal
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


def run_task(groundwork: Groundwork, task: Task, line: Line) -> Finding:
    began, seconds, line.iterations = time.monotonic(), task.budget.seconds, 0
    terrain = groundwork.average if task.on_averages else groundwork.real
    recombining = seconds and min(seconds * task.recombining, _LONGEST_RECOMBINING)
    afterwards = (seconds or 0) * _HARVEST_SHARE * task.harvests + (recombining or 0)
    searching = Stint(task.budget.less(afterwards), line)
    racing = Stint(searching.budget.part(_RACE_SHARE), line)
    leaders = race(terrain, task.goal, task.start, task.key, racing) if task.races else []
    start, *rivals = leaders or [task.start]
    annealer = Annealer(terrain, task.goal, start, task.key)
    drafts = cool(annealer, task.hot, Stint(searching.left, line), _SNAPSHOTS * task.snapshots)
    speed = line.iterations / max(time.monotonic() - began, 1e-9)
    best, pool = annealer.best(), None
    if task.harvests and len(best) and not line.stop.is_set():
        pool = _harvest(terrain, annealer, merged([best, *rivals]), task.pool, line.iterations)
    if pool is not None and task.recombining:
        everything = combined(pool, task.pool)
        effort = Effort(recombining, round(line.iterations * task.recombining))
        if task.trade:
            drafts += map(annealer.polished, traded(terrain, everything, task.trade, effort))
        elif better := recombine(terrain.net, everything, annealer.goal, len(best), effort):
            drafts.append(annealer.polished(better))
    best = annealer.polished(best)
    drafts = [best, *rivals, *drafts]
    if task.on_averages:
        drafts = [retimed(groundwork.simulator.network, draft) for draft in drafts]
    return Finding(best, groundwork.entries(drafts, task.known), pool, line.iterations, speed)


def _harvest(
    terrain: Terrain, annealer: Annealer, best: Draft, known: RoutePool | None, iterations: int
) -> RoutePool:
    """The best plans' routes, then as many new ones as can be scored at little cost."""
    simulated = terrain.is_random and not terrain.return_trips.size
    most = max(iterations // _ITERATIONS_A_ROUTE, 100) if simulated else 10_000
    seen = annealer.pooled(4 * most)
    fresh = np.arange(len(seen))
    if known is not None:
        fresh = fresh[~np.isin(route_keys(seen), known.keys)]
    return scored_pool(terrain, annealer.goal, merged([best, seen.only(fresh[:most])]))
