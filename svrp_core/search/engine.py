"""The default search: rounds of annealing runs that share an archive and a pool of routes."""

from collections.abc import Sequence

import numpy as np

from svrp_core.decision.finalists import Finalist
from svrp_core.model.plan import Plan
from svrp_core.search.aiming import Compass
from svrp_core.search.annealer import Annealer
from svrp_core.search.archive import Archive
from svrp_core.search.cooling import LEAST_SECONDS, Budget
from svrp_core.search.crew import Executor, run_side_by_side
from svrp_core.search.drafts import EMPTY, Draft, as_given, draft_from_plan
from svrp_core.search.goals import Goal, rough_worth
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.monitor import Monitor
from svrp_core.search.plans import plan_of
from svrp_core.search.racing import has_rigid_layout
from svrp_core.search.route_pool import RoutePool, combined
from svrp_core.search.savings import savings_plan
from svrp_core.search.schedule import (
    COLD,
    Round,
    first_temperature,
    rounds_for_a_front,
    rounds_for_one_goal,
)
from svrp_core.search.tasks import Finding, Task

_BASELINE_SHARE = 0.08
_BASELINE_ITERATIONS = 3000  # a customer, at most
_USUAL_SPEED = 50_000  # iterations a second, until it is measured
_PROBE_SHARE, _LONGEST_PROBE = 0.02, 0.5
_RECOMBINE_UP_TO = 400  # customers; beyond, the integer programme costs more than it gains


class Engine:
    def __init__(self, groundwork: Groundwork, executor: Executor, monitor: Monitor) -> None:
        self._groundwork, self._executor, self._monitor = groundwork, executor, monitor
        self._simulator, self._settings = groundwork.simulator, groundwork.settings
        self._customers = groundwork.average.customers
        self._archive = Archive(groundwork)
        self._cost_goal = Goal({"cost": 1.0}, worth=rough_worth(self._simulator.network))
        self._pool: RoutePool | None = None
        self._tasks_made = 0
        self._speed = float(_USUAL_SPEED)

    def begin(self, start: Sequence[Plan]) -> None:
        """Have a first plan to show, and to return if stopped at once."""
        terrain = self._groundwork.real
        drafts = [draft_from_plan(self._simulator, plan) for plan in start]
        self._archive.add_drafts(
            Annealer(terrain, self._cost_goal, draft, self._next_key()).best()
            for draft in drafts or [EMPTY, savings_plan(terrain)]
        )
        self._archive.add_drafts(filter(None, (as_given(self._simulator, plan) for plan in start)))
        self._monitor.setup_seconds = self._monitor.seconds
        self._publish()

    def plan_on_averages(self) -> Plan:
        """The cheapest plan for the average day, as a solver that knows no spread would make."""
        budget = self._budget_left().part(_BASELINE_SHARE)
        most = _BASELINE_ITERATIONS * self._customers
        counted = self._settings.algorithm == "auto"  # other methods count other things
        if not counted or budget.iterations is None:
            budget = Budget(budget.seconds, most if budget.seconds else min(most // 10, 200_000))
        before = self._monitor.iterations
        hot = first_temperature(self._effort(budget), fresh=True)
        start = savings_plan(self._groundwork.average)
        tasks = [
            Task(self._cost_goal, start, self._next_key(), budget, hot, on_averages=True)
            for _ in range(self._workers)
        ]
        findings = run_side_by_side(self._executor, tasks, self._monitor)
        if counted:
            self._keep_plans(findings)
        else:
            self._monitor.iterations = before
        plans = [plan_of(self._simulator, found.best.itineraries) for found in findings]
        return min(
            plans, key=lambda p: (len(p.unserved), self._simulator.on_average_day(p)["cost"])
        )

    def search(self, continues: bool, focus: Plan | None) -> list[Finalist]:
        terrain, objectives = self._groundwork.real, set(self._settings.objectives)
        only_cost = not terrain.is_random and objectives <= {"cost", "std", "cvar", "worst"}
        single = len(objectives) == 1 or only_cost
        compass = Compass(self._settings, self._archive, single, terrain.fewest_vehicles)
        if focus is not None:
            [entry] = self._groundwork.entries([draft_from_plan(self._simulator, focus)])
            compass.focus = entry.appraisal.figures
        self._probe(compass.home())
        effort = self._effort(self._budget_left())
        races = has_rigid_layout(terrain, self._archive.best_for(compass.home()).draft)
        if single or focus is not None:
            rounds = rounds_for_one_goal(effort, continues and focus is None, races)
        else:
            rounds = rounds_for_a_front(effort, continues, races, self._workers)
        for index, step in enumerate(rounds):
            if self._monitor.done:
                break
            budget = self._budget_left().part(step.share / sum(r.share for r in rounds[index:]))
            self._run_round(compass, budget, step, snapshots=not single)
        return self._archive.finalists()

    def _probe(self, goal: Goal) -> None:
        """A short, cold run that mends the first plan and measures the search's speed."""
        budget = self._budget_left().part(_PROBE_SHARE)
        budget = Budget(budget.seconds and min(budget.seconds, _LONGEST_PROBE), budget.iterations)
        start = self._archive.best_for(goal).draft
        tasks = [Task(goal, start, self._next_key(), budget, COLD) for _ in range(self._workers)]
        self._take(run_side_by_side(self._executor, tasks, self._monitor))

    def _run_round(self, compass: Compass, budget: Budget, step: Round, snapshots: bool) -> None:
        hot = first_temperature(self._effort(budget), step.fresh) * step.heat
        bearings = [compass.next_bearing(step.aim) for _ in range(self._workers)]
        harvests = self._customers <= _RECOMBINE_UP_TO
        tasks = [
            Task(
                bearing.goal,
                self._archive.best_for(bearing.goal).draft,
                self._next_key(),
                budget,
                hot * bearing.heat,
                known=self._archive.seen,
                races=step.races,
                harvests=harvests,
                recombining=step.recombining * harvests,
                trade=bearing.trade,
                pool=self._pool,
                snapshots=snapshots,
            )
            for bearing in bearings
        ]
        glimpse = self._publish if self._monitor.is_watched else None
        self._take(run_side_by_side(self._executor, tasks, self._monitor, glimpse))

    def _take(self, findings: list[Finding]) -> None:
        self._speed = float(np.mean([found.speed for found in findings])) or self._speed
        if pools := [found.pool for found in findings if found.pool is not None]:
            self._pool = combined(*pools, self._pool)
        self._keep_plans(findings)
        self._publish()

    def _keep_plans(self, findings: list[Finding]) -> None:
        self._archive.add([entry for found in findings for entry in found.entries])

    def _publish(self, glimpsed: Sequence[Draft] = ()) -> None:
        self._monitor.publish([candidate for candidate, _ in self._archive.finalists(glimpsed)])

    @property
    def _workers(self) -> int:
        """Against the clock, a task that must wait is lost. Otherwise the plans must repeat."""
        wanted = self._settings.workers or 1
        return min(wanted, self._executor.workers) if self._settings.seconds else wanted

    def _budget_left(self) -> Budget:
        """For each worker."""
        seconds, iterations = self._monitor.time_limit, self._monitor.iteration_limit
        return Budget(
            seconds and max(seconds - self._monitor.seconds, LEAST_SECONDS),
            iterations and -(-max(iterations - self._monitor.iterations, 0) // self._workers),
        )

    def _effort(self, budget: Budget) -> float:
        """The iterations that it is expected to allow, for each customer."""
        by_time = budget.seconds * self._speed if budget.seconds else np.inf
        by_count = np.inf if budget.iterations is None else budget.iterations
        return float(min(by_time, by_count) / self._customers)

    def _next_key(self) -> tuple[int, int]:
        self._tasks_made += 1
        return self._settings.seed, self._tasks_made
