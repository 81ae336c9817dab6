"""The default search: rounds of annealing runs that share an archive and a pool of routes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from svrp_core.decision.finalists import choosing_days
from svrp_core.decision.risk import figure_of
from svrp_core.model.plan import Plan
from svrp_core.model.progress import Candidate
from svrp_core.model.result import Risk
from svrp_core.model.search_settings import OBJECTIVES, SearchSettings
from svrp_core.search.aiming import Compass
from svrp_core.search.annealer import Annealer
from svrp_core.search.archive import Archive, plan_of
from svrp_core.search.crew import run_side_by_side
from svrp_core.search.drafts import EMPTY, Draft, as_given, draft_from_plan, retimed
from svrp_core.search.goals import Goal, rough_worth
from svrp_core.search.monitor import Monitor
from svrp_core.search.route_pool import RoutePool, combined
from svrp_core.search.savings import savings_plan
from svrp_core.search.schedule import (
    COLD,
    Round,
    first_temperature,
    rounds_for_a_front,
    rounds_for_one_goal,
)
from svrp_core.search.tasks import Budget, Finding, Task
from svrp_core.search.terrain import Terrain, average_terrain, real_terrain
from svrp_core.simulation.simulator import Simulator

_BASELINE_SHARE = 0.08
_BASELINE_ITERATIONS = 3000  # a customer, at most
_USUAL_SPEED = 50_000  # iterations a second, until it is measured
_PROBE_SHARE, _LONGEST_PROBE = 0.02, 0.5
_RECOMBINE_UP_TO = 400  # customers; beyond, the integer programme costs more than it gains


class Engine:
    def __init__(self, simulator: Simulator, settings: SearchSettings, monitor: Monitor) -> None:
        self._simulator, self._settings, self._monitor = simulator, settings, monitor
        self._workers = settings.workers or 1
        self._archive = Archive(simulator, settings, choosing_days(simulator, settings.seed))
        self._average = average_terrain(simulator)
        self._cost_goal = Goal({"cost": 1.0}, worth=rough_worth(simulator.network))
        self._pool: RoutePool | None = None
        self._tasks_made = 0
        self._speed = float(_USUAL_SPEED)

    def begin(self, start: Sequence[Plan]) -> None:
        """Have a first plan to show, and to return if stopped at once."""
        drafts = [draft_from_plan(self._simulator, plan) for plan in start]
        drafts = drafts or [EMPTY, savings_plan(self._terrain)]
        self._archive.add(
            Annealer(self._terrain, self._cost_goal, draft, self._next_key()).best()
            for draft in drafts
        )
        self._archive.add(filter(None, (as_given(self._simulator, plan) for plan in start)))
        self._publish()

    def plan_on_averages(self) -> Plan:
        """The cheapest plan for the average day, as a solver that knows no spread would make."""
        budget = self._budget_left().part(_BASELINE_SHARE)
        most = _BASELINE_ITERATIONS * self._average.customers
        counted = self._settings.algorithm == "auto"  # other methods count other things
        if not counted or budget.iterations is None:
            budget = Budget(budget.seconds, most if budget.seconds else min(most // 10, 200_000))
        before = self._monitor.iterations
        hot = first_temperature(self._expected(budget) / self._average.customers, fresh=True)
        start = savings_plan(self._average)
        tasks = [
            Task(self._cost_goal, start, self._next_key(), budget, hot)
            for _ in range(self._workers)
        ]
        drafts = [
            found.drafts[0] for found in run_side_by_side(self._average, tasks, self._monitor)
        ]
        if counted:
            self._archive.add(retimed(self._simulator.network, draft) for draft in drafts)
        else:
            self._monitor.iterations = before
        plans = [plan_of(self._simulator, draft.itineraries) for draft in drafts]
        return min(
            plans, key=lambda p: (len(p.unserved), self._simulator.on_average_day(p)["cost"])
        )

    def search(self, continues: bool, focus: Plan | None) -> list[tuple[Candidate, Risk]]:
        """The finalists, each with its cost on the choosing days."""
        objectives = set(self._settings.objectives)
        only_cost = not self._terrain.is_random and objectives <= {"cost", "std", "cvar", "worst"}
        single = len(objectives) == 1 or only_cost
        compass = Compass(self._settings, self._archive, single, self._terrain.fewest_vehicles)
        if focus is not None:
            draft = draft_from_plan(self._simulator, focus)
            days = choosing_days(self._simulator, self._settings.seed)
            [outcome] = self._simulator.run_packed([draft.itineraries], days)
            compass.focus = {name: figure_of(outcome, name) for name in OBJECTIVES}
        self._probe(compass.home())
        effort = self._expected(self._budget_left()) / self._terrain.customers
        if single or focus is not None:
            rounds = rounds_for_one_goal(effort, continues and focus is None)
        else:
            rounds = rounds_for_a_front(effort, continues, self._workers)
        for index, step in enumerate(rounds):
            if self._monitor.done:
                break
            budget = self._budget_left().part(step.share / sum(r.share for r in rounds[index:]))
            goals = [compass.next_goal(step.aim) for _ in range(self._workers)]
            self._run_round(goals, budget, step, snapshots=not single)
        return self._archive.finalists(self._archive.entries)

    def _probe(self, goal: Goal) -> None:
        """A short, cold run that mends the first plan and measures the search's speed."""
        budget = self._budget_left().part(_PROBE_SHARE)
        budget = Budget(budget.seconds and min(budget.seconds, _LONGEST_PROBE), budget.iterations)
        start = self._archive.best_for(goal).draft
        tasks = [Task(goal, start, self._next_key(), budget, COLD) for _ in range(self._workers)]
        self._take(run_side_by_side(self._terrain, tasks, self._monitor))

    def _run_round(self, goals: list[Goal], budget: Budget, step: Round, snapshots: bool) -> None:
        hot = first_temperature(self._expected(budget) / self._terrain.customers, step.fresh)
        hot *= step.heat
        harvests = self._terrain.customers <= _RECOMBINE_UP_TO
        tasks = [
            Task(
                goal,
                self._archive.best_for(goal).draft,
                self._next_key(),
                budget,
                hot,
                harvests,
                step.recombining * harvests,
                self._pool,
                snapshots,
            )
            for goal in goals
        ]
        glimpse = self._publish if self._monitor.is_watched else None
        self._take(run_side_by_side(self._terrain, tasks, self._monitor, glimpse))

    def _take(self, findings: list[Finding]) -> None:
        self._speed = float(np.mean([found.speed for found in findings])) or self._speed
        if pools := [found.pool for found in findings if found.pool is not None]:
            self._pool = combined(*pools, self._pool)
        self._archive.add(draft for found in findings for draft in found.drafts)
        self._publish()

    def _publish(self, glimpsed: Sequence[Draft] = ()) -> None:
        """Glimpsed plans are only shown: keeping them would make results depend on timing."""
        entries = self._archive.front_with(glimpsed) if glimpsed else self._archive.entries
        self._monitor.publish([candidate for candidate, _ in self._archive.finalists(entries)])

    def _budget_left(self) -> Budget:
        """For each worker."""
        seconds, iterations = self._monitor.time_limit, self._monitor.iteration_limit
        return Budget(
            seconds and max(seconds - self._monitor.seconds, 1e-3),
            iterations and -(-max(iterations - self._monitor.iterations, 0) // self._workers),
        )

    def _expected(self, budget: Budget) -> float:
        by_time = budget.seconds * self._speed if budget.seconds else np.inf
        return float(min(by_time, np.inf if budget.iterations is None else budget.iterations))

    def _next_key(self) -> tuple[int, int]:
        self._tasks_made += 1
        return self._settings.seed, self._tasks_made

    @cached_property
    def _terrain(self) -> Terrain:
        return real_terrain(self._simulator, self._average, self._settings)
