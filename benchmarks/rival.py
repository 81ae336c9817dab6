"""PyVRP on mean values, with the buffers that a planner would guess."""

import hashlib
import math
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyvrp
from numpy.typing import ArrayLike, NDArray
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from benchmarks.checker import Checker
from benchmarks.running import Options
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Place
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem

_NO_LIMIT = 2**44  # PyVRP's advised ceiling, below which its sums can't overflow


class Buffer(NamedTuple):
    load: float = 1  # share of the capacity to fill
    pace: float = 1  # factor on driving times

    def __str__(self) -> str:
        return f"load {self.load:.0%}, legs +{self.pace - 1:.0%}"


def rival_jobs(
    options: Options, problem: Problem, buffers: Sequence[Buffer], core_seconds: float
) -> list[Callable[[], Plan | None]]:
    """One run for each buffer, each with a seed of its own, sharing `core_seconds`."""
    seconds = core_seconds * options.scale / len(buffers)
    return [
        partial(rival_plan, problem, buffer, seconds, options.seed + number, options.cache)
        for number, buffer in enumerate(buffers)
    ]


def rival_plan(
    problem: Problem, buffer: Buffer, seconds: float, seed: int, cache: Path | None = None
) -> Plan | None:
    """None when the plan breaks a hard rule of the real problem; breaking a buffer is allowed."""
    facts = f"{problem.model_dump_json()} {buffer!r} {seconds} {seed} {version('pyvrp')}"
    key = hashlib.sha256(facts.encode() + Path(__file__).read_bytes()).hexdigest()[:24]
    if cache and (cache / f"{key}.json").exists():
        plan = Plan.model_validate_json((cache / f"{key}.json").read_text("utf-8"))
    else:
        plan = _Translation(problem, buffer).solve(seconds, seed)
        if cache:
            cache.mkdir(parents=True, exist_ok=True)
            (cache / f"{key}.json").write_text(plan.model_dump_json(), "utf-8")
    return None if Checker(problem).faults(plan) else plan


class _Translation:
    """A problem of one depot in whole numbers, scaled as PyVRP scales the files that it reads."""

    def __init__(self, problem: Problem, buffer: Buffer) -> None:
        self.problem, self.buffer, self.checker = problem, buffer, Checker(problem)
        [self.depot] = problem.depots
        legs = problem.travel.legs(problem.places, problem.on_globe)
        self.distances, self.nominal = (matrix.astype(float) for matrix in legs)
        self.services = np.array([self.checker.service(c) for c in problem.customers])
        self.loads = np.array([self.checker.planned_load(c) for c in problem.customers])
        self.durations = self._slowed_legs()
        sizes = [self.distances, self.durations, self.services, self.loads]
        self.ticks = next((t for t in (1, 10) if all(_whole(t * size) for size in sizes)), 1000)
        hourly = [(kind.pay_per_hour, kind.overtime_per_hour) for kind in problem.fleet]
        self.rate_scale = 1 if _whole(np.array(hourly) / 60) else 100  # rates must be whole too

    def solve(self, seconds: float, seed: int) -> Plan:
        data = self._data()
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            best = pyvrp.solve(data, MaxRuntime(seconds), seed % 2**32, collect_stats=False).best
        customers, free = self.problem.customers, self.problem.rules.departure == "free"
        routes = [
            Route(
                vehicle=f"{self.problem.fleet[route.vehicle_type()].name}-{number}",
                departure=route.start_time() / self.ticks if free else None,
                stops=tuple(customers[visit.idx].id for visit in route if visit.is_client()),
            )
            for number, route in enumerate(best.routes(), 1)
        ]
        return Plan(routes=tuple(routes))

    def _data(self) -> pyvrp.ProblemData:
        fleet = self.problem.fleet
        kinds = [self._vehicle_type(profile, kind) for profile, kind in enumerate(fleet)]
        # A buffer must not make a single order too large for every vehicle.
        loads = np.minimum(self._up(self.loads), max(kind.capacity[0] for kind in kinds))
        services = self._up(self.services)
        clients = []
        for row, customer in enumerate(self.problem.customers):
            opens, closes = self._window(customer)
            load, service = int(loads[row]), int(services[row])
            clients.append(
                pyvrp.Client(row + 1, [load], [], service, self._down(opens), self._down(closes))
            )
        prices = [
            kind.cost_per_km * self.distances + kind.cost_per_driving_hour / 60 * self.nominal
            for kind in fleet
        ]
        return pyvrp.ProblemData(
            [pyvrp.Location(p.x or p.lon or 0, p.y or p.lat or 0) for p in self.problem.places],
            clients,
            [pyvrp.Depot(0)],
            kinds,
            [np.rint(price * self.ticks * self.rate_scale).astype(np.int64) for price in prices],
            [self._up(self.durations)] * len(fleet),
        )

    def _vehicle_type(self, profile: int, kind: VehicleKind) -> pyvrp.VehicleType:
        customers, opens = len(self.problem.customers), self.problem.opening(self.depot)
        capacity = self.buffer.load * (kind.capacity or math.inf)
        # Plenty, as unused vehicles slow PyVRP down.
        plenty = 10 + max(3 * math.ceil(self.loads.sum() / capacity), customers // 4)
        longest = self._down(kind.route_limit or math.inf)
        shift = min(self._down(kind.shift or math.inf), longest)
        extra_pay = max(kind.overtime_per_hour - kind.pay_per_hour, 0)
        return pyvrp.VehicleType(
            num_available=kind.count or min(plenty, customers),
            capacity=[self._down(capacity)],
            fixed_cost=round(kind.cost_per_vehicle * self.ticks * self.rate_scale),
            tw_early=self._down(opens),
            tw_late=self._down(self._window(self.depot)[1]),
            start_late=self._down(opens) if self.problem.rules.departure == "opening" else None,
            shift_duration=shift,
            max_overtime=0 if shift == longest else min(longest - shift, _NO_LIMIT),
            unit_duration_cost=round(kind.pay_per_hour / 60 * self.rate_scale),
            unit_overtime_cost=round(extra_pay / 60 * self.rate_scale),
            profile=profile,
        )

    def _slowed_legs(self) -> NDArray[np.float64]:
        """Legs to and from the depot are slowed only while their customer can still be served."""
        travel, nominal = self.problem.uncertainty.travel, self.nominal
        leaves, returns = self.problem.opening(self.depot), self._window(self.depot)[1]
        # PyVRP knows one speed, so it gets the mean over the working day.
        ends = min(returns, leaves + 1440)
        lost = sum(
            (1 - rush.speed) * max(min(rush.end, ends) - max(rush.start, leaves), 0)
            for rush in travel.rush_hours
        )
        legs = nominal * self.buffer.pace / (1 - lost / (ends - leaves))
        opens, closes = np.array([self._window(c) for c in self.problem.customers]).T
        last_start = np.minimum(closes, returns - self.services - nominal[1:, 0]) - 0.01
        legs[0, 1:] = np.minimum(legs[0, 1:], np.maximum(last_start - leaves, nominal[0, 1:]))
        done = np.maximum(opens, leaves + legs[0, 1:]) + self.services + 0.005
        legs[1:, 0] = np.minimum(legs[1:, 0], np.maximum(returns - done, nominal[1:, 0]))
        return np.asarray(legs)

    def _window(self, place: Place) -> tuple[float, float]:
        if self.problem.rules.windows == "ignore":
            return 0, math.inf
        return place.window_start or 0, math.inf if place.window_end is None else place.window_end

    def _up(self, values: NDArray[np.float64]) -> Any:
        """Times and loads round up and limits down, so that what fits in ticks fits in truth."""
        return np.ceil(values * self.ticks - 0.01).astype(np.int64)

    def _down(self, limit: float) -> int:
        return np.iinfo(np.int64).max if math.isinf(limit) else int(limit * self.ticks + 1e-6)


def _whole(values: ArrayLike) -> bool:
    return bool(np.allclose(values, np.rint(values), rtol=0, atol=1e-3))
