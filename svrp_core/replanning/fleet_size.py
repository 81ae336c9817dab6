"""How many vehicles? A short search for each fleet size, with all plans scored on the same days."""

from collections.abc import Callable, Iterator, Sequence
from threading import Event

from svrp_core.decision.finalists import choosing_days
from svrp_core.decision.recommending import risk_adjusted
from svrp_core.decision.risk import risk_of
from svrp_core.decision.scoring import check_targets, scored
from svrp_core.decision.stress import bad_day, difference
from svrp_core.decision.trips import vehicle_kind, with_stops
from svrp_core.model.base import Frozen
from svrp_core.model.locks import Lock
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.result import Estimate, ScoredPlan
from svrp_core.model.search_settings import SearchSettings
from svrp_core.replanning.left_out import lost_priority, without_room
from svrp_core.search.monitor import Watcher
from svrp_core.simulation.simulator import Simulator
from svrp_core.solver import solve

_SIZES_EACH_WAY = 3
_LEAST_SECONDS, _CUSTOMERS_A_SECOND = 3.0, 100


class FleetSize(Frozen):
    offered: int
    used: int  # fewer where the kind has too few stops to share out
    plan: ScoredPlan
    bad_day: Estimate
    extra: Estimate  # over the best size, day by day
    extra_on_bad_day: Estimate


class FleetStudy(Frozen):
    kind: str
    sizes: tuple[FleetSize, ...]  # smallest first
    best: int  # an index, decided on the choosing days
    risk: float  # λ

    def left_out(self, size: FleetSize) -> int:
        """Customers beyond those whom the best size leaves out too."""
        return max(len(size.plan.unserved) - len(self.sizes[self.best].plan.unserved), 0)


def vehicles_used(problem: Problem, plan: Plan, kind: str) -> int:
    return sum(vehicle_kind(problem, route).name == kind for route in plan.routes if route.stops)


def sizes_around(problem: Problem, plan: Plan, kind: str) -> list[int]:
    """Nearest first. A plan that lacks room looks as far up as the missing share needs."""
    used = vehicles_used(problem, plan, kind)
    waiting = len(without_room(plan))
    served = max(len(problem.customers) - len(plan.unserved), 1)
    middle = max(used + -(-waiting * len(plan.routes) // served), 1)
    step = max(round(middle / 15), 1)
    around = {middle + step * n for n in range(-_SIZES_EACH_WAY, _SIZES_EACH_WAY + 1)}
    sizes = [size for size in around | {used} if 1 <= size <= len(problem.customers)]
    return sorted(sizes, key=lambda size: (abs(size - used), size))


def seconds_a_size(problem: Problem) -> float:
    return max(_LEAST_SECONDS, len(problem.customers) / _CUSTOMERS_A_SECOND)


def study_fleet(
    problem: Problem,
    plan: Plan,
    kind: str,
    settings: SearchSettings,
    watcher: Watcher | None = None,
    stop: Event | None = None,
    keep: Callable[[FleetStudy], None] | None = None,
) -> FleetStudy:
    """Vary the count of one kind, without locks. The limits in `settings` are for each size.

    `keep` is handed the study so far after each size.
    """
    problem = problem.replace(locks=())
    sizes, found = sizes_around(problem, plan, kind), dict[int, Plan]()
    search = settings.replace(
        algorithm="auto",
        parameters={},
        objectives=("cost", "std") if settings.risk else ("cost",),
        time_limit=settings.time_limit
        or (None if settings.iterations else seconds_a_size(problem)),
        days=2,  # only the plan is taken from each result
        baseline=False,
    )
    comparison = _Comparison(problem, kind, settings)
    surplus = max(sizes) + 1  # from this size on, a search would leave vehicles at the depot
    for size in sizes:
        if watcher:
            watcher(Progress(stage="searching", share=len(found) / len(sizes)))
        nearest = sorted(found, key=lambda other: abs(other - size))[:1]
        start = [plan, *(found[other] for other in nearest)]
        offering = _offering(problem, kind, size)
        result = solve(offering, search, start=start, stop=stop) if size < surplus else None
        if result is None or vehicles_used(problem, result.best, kind) < size:
            surplus = min(surplus, size)
            busy, shared_out = _all_at_work(
                offering, result.best if result else start[-1], kind, size
            )
            result = solve(busy, search, start=[shared_out], stop=stop)
        if result.stopped and found:  # a search that was cut short would wrong its size
            break
        found[size] = result.best.bare()
        study = comparison.of(found)
        if keep:
            keep(study)
    return study


def _offering(problem: Problem, kind: str, count: int | None) -> Problem:
    """Sending a vehicle is free in the search, so that it uses all that are of any help."""
    changes = {"count": count} | ({"cost_per_vehicle": 0} if count else {})
    return problem.replace(
        fleet=[one.replace(**changes) if one.name == kind else one for one in problem.fleet]
    )


def _all_at_work(problem: Problem, plan: Plan, kind: str, count: int) -> tuple[Problem, Plan]:
    """The longest routes are halved until each vehicle has one, and its middle stop is locked."""
    ours = [r for r in plan.routes if vehicle_kind(problem, r).name == kind]
    others = [route for route in plan.routes if route not in ours]
    while ours and len(ours) < count:
        ours.sort(key=lambda route: len(route.stops))
        longest = ours[-1]
        if (half := len(longest.stops) // 2) == 0:
            break
        ours[-1:] = [
            with_stops(longest, part) for part in (longest.stops[:half], longest.stops[half:])
        ]
    ours = [route.replace(vehicle=f"{kind}-{n}") for n, route in enumerate(ours[:count], 1)]
    locks = [Lock(vehicle=r.vehicle, stops=(r.stops[len(r.stops) // 2],)) for r in ours]
    return problem.replace(locks=locks), Plan(routes=(*ours, *others))


class _Comparison:
    """Plans of different sizes at their real cost, on days that are drawn once."""

    def __init__(self, problem: Problem, kind: str, settings: SearchSettings) -> None:
        self._kind, self._settings = kind, settings
        self._simulator = simulator = Simulator(_offering(problem, kind, None))
        self._choosing_days = choosing_days(simulator, settings.seed)
        self._days = simulator.days(settings.days, settings.seed)

    def of(self, found: dict[int, Plan]) -> FleetStudy:
        simulator, offers = self._simulator, sorted(found)
        plans = [found[offered] for offered in offers]
        best = min(self._merits(plans))[-1]
        outcomes = simulator.run(plans, self._days)
        sizes = []
        for offered, plan, outcome in zip(offers, plans, outcomes, strict=True):
            gap = difference(outcome.cost, outcomes[best].cost)
            size = FleetSize(
                offered=offered,
                used=vehicles_used(simulator.problem, plan, self._kind),
                plan=scored(simulator, plan, outcome, self._settings.targets),
                bad_day=bad_day(outcome.cost),
                extra=gap.mean,
                extra_on_bad_day=gap.bad_day,
            )
            sizes.append(size)
        return FleetStudy(kind=self._kind, sizes=tuple(sizes), best=best, risk=self._settings.risk)

    def _merits(self, plans: Sequence[Plan]) -> Iterator[tuple[float, bool, float, int]]:
        """Serving everyone comes first, then the service targets, then cost and risk."""
        simulator, settings = self._simulator, self._settings
        outcomes = simulator.run(plans, self._choosing_days)
        for index, (plan, outcome) in enumerate(zip(plans, outcomes, strict=True)):
            targets = check_targets(simulator, plan, outcome, settings.targets)
            yield (
                lost_priority(simulator.problem, plan),
                not all(target.met for target in targets),
                risk_adjusted(risk_of(outcome.cost), settings.risk),
                index,
            )
