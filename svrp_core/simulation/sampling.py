"""Drawing days. A day is one draw of everything uncertain."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from statistics import NormalDist

import numpy as np
from numpy.random import Generator, SeedSequence

from svrp_core.model.problem import Problem
from svrp_core.simulation.distributions import (
    draw_leg_noise,
    draw_orders,
    gamma_table,
    leg_moments,
    lognormal_factors,
)
from svrp_core.simulation.kernel.arrays import BLOCK, NO_ORDER, Days, Doubles, Floats, Ints
from svrp_core.simulation.orders import Orders

CHUNK = 8 * BLOCK  # days drawn at once by a DaySet
_KEPT_BYTES = 300_000_000  # a larger DaySet draws its days again instead of keeping them
_ALL = slice(None)
_NO_TABLE = np.zeros((0, 0), np.float32)


class Purpose(IntEnum):
    """Each purpose has its own stream, so that one seed gives independent sets of days."""

    SEARCH = 1
    CHOOSE = 2
    REPORT = 3
    STRESS = 4


class Sampler:
    def __init__(self, problem: Problem) -> None:
        self._demand = problem.uncertainty.demand
        self._travel = problem.uncertainty.travel
        self._service_spread = problem.uncertainty.service.spread
        self._orders = Orders(problem)
        self._returns = problem.rules.when_short != "leave_short" and any(
            kind.can_run_short for kind in problem.fleet
        )

    @property
    def is_random(self) -> bool:
        return bool(
            self._demand_varies
            or any(leg_moments(self._travel)[1:])
            or self._travel.shared_spread
            or self._service_spread
        )

    @property
    def _demand_varies(self) -> bool:
        orders = self._orders
        return bool(orders.variance.any() or orders.skips or self._demand.shared_spread)

    def draw(self, count: int, key: Sequence[int], stratified: bool = False) -> Days:
        """`count` days, the same for the same key.

        Stratified days give steadier estimates, block by block, but no intervals.
        """
        days = count if count <= BLOCK else -(-count // BLOCK) * BLOCK
        # A stream for each part, so that a what-if on one part leaves the others' draws alone.
        shared, orders, service, *legs = map(np.random.default_rng, SeedSequence(key).spawn(7))
        busy, traffic = (
            lognormal_factors(_scores(shared, days, stratified), spread)
            for spread in (self._demand.shared_spread, self._travel.shared_spread)
        )
        traffic *= self._travel.level
        demand, busy = self._draw_demand(orders, busy, stratified)
        noises = [
            self._draw_legs(rng, traffic, stratified) for rng in legs[: 2 + 2 * self._returns]
        ]
        arrive, home, out, back = (noises * 2)[:4]  # without return trips the last two go unread
        by_quantile = self._travel.distribution == "shifted_gamma"
        shift, scale = self._travel.gamma_shift, self._travel.gamma_scale
        return Days(
            _blocked(demand),
            arrive,
            home,
            out,
            back,
            self._draw_service(service, days, stratified),
            _blocked(traffic),
            _blocked(busy),
            gamma_table(shift, scale) if by_quantile else _NO_TABLE,
            count,
        )

    def average_day(self) -> Days:
        """Everyone orders their mean, and every leg takes its mean time."""
        one = np.ones((1, 1, 1), np.float32)
        pace = one * np.float32(leg_moments(self._travel)[0])
        demand = self._orders.size.astype(np.float32).reshape(1, -1, 1)
        return Days(demand, pace, pace, pace, pace, one, one, one, _NO_TABLE, 1)

    def _draw_demand(self, rng: Generator, busy: Floats, stratified: bool) -> tuple[Floats, Floats]:
        orders, days = self._orders, busy.shape[1]
        if not self._demand_varies:
            return np.repeat(orders.size[:, None].astype(np.float32), min(days, BLOCK), 1), busy
        absent = rng.random((len(orders.size), days), np.float32) if orders.skips else None
        demand = np.zeros((len(orders.size), days), np.float32)
        for distribution, rows in orders.rows_by_distribution.items():
            mean, std = orders.size[rows].astype(np.float32), orders.std[rows].astype(np.float32)
            if distribution == "poisson":
                lots = mean[:, None] * busy / self._demand.lot_size
                demand[rows] = (
                    draw_orders(rng, distribution, lots, std, days) * self._demand.lot_size
                )
            else:
                sizes = draw_orders(rng, distribution, mean, std, days)
                demand[rows] = _stratify(sizes, rng, stratified) * busy
        if absent is not None:
            demand[_stratify(absent, rng, stratified) >= orders.presence[:, None]] = NO_ORDER
        if len(orders.past_rows):
            past = orders.past[rng.choice(len(orders.past), days, p=orders.past_weights)].T
            demand[orders.past_rows] = np.where(past > 0, past, NO_ORDER)
            busy = past.sum(axis=0, keepdims=True) / max(orders.past.sum(axis=1).mean(), 1e-9)
        return demand, busy

    def _draw_legs(self, rng: Generator, traffic: Floats, stratified: bool) -> Floats:
        if self._travel.distribution == "fixed":
            return _blocked(traffic)
        noise = draw_leg_noise(rng, self._travel, (len(self._orders.size), traffic.shape[1]))
        noise = _stratify(noise, rng, stratified)
        return _blocked(noise if self._travel.distribution == "shifted_gamma" else noise * traffic)

    def _draw_service(self, rng: Generator, days: int, stratified: bool) -> Floats:
        if not self._service_spread:
            return np.ones((1, 1, BLOCK), np.float32)
        scores = rng.standard_normal((len(self._orders.size), days), np.float32)
        return _blocked(lognormal_factors(_stratify(scores, rng, stratified), self._service_spread))


class DaySet:
    """Independent days in chunks. Day i is the same however many days are asked for."""

    def __init__(self, sampler: Sampler, count: int, seed: int, purpose: Purpose) -> None:
        self.count = count
        self._sampler = sampler
        self._key = (seed, int(purpose))
        self._kept: dict[int, Days] = {}

    def __iter__(self) -> Iterator[tuple[slice, Days]]:
        for first in range(0, self.count, CHUNK):
            end = min(first + CHUNK, self.count)
            yield slice(first, end), self._chunk(first // CHUNK)._replace(total=end - first)

    def _chunk(self, number: int) -> Days:
        if number in self._kept:
            return self._kept[number]
        days = self._sampler.draw(CHUNK, (*self._key, number))
        size = sum({id(part): part.nbytes for part in days[:-1]}.values())
        if size * (len(self._kept) + 1) <= _KEPT_BYTES:
            self._kept[number] = days
        return days


def demand_by_place(days: Days, places: slice | Ints = _ALL) -> Floats:
    """As [place, day]; NO_ORDER where there is none."""
    blocks = days.demand[:, places].transpose(1, 0, 2)
    demand = blocks.reshape(len(blocks), -1)
    if demand.shape[1] < days.total:  # the same on all days
        return np.broadcast_to(demand[:, :1], (len(demand), days.total))
    return demand[:, : days.total]


def _scores(rng: Generator, days: int, stratified: bool) -> Floats:
    """Standard normal scores as [1, day]."""
    if not stratified:
        return rng.standard_normal((1, days), np.float32)
    shares: Doubles = (rng.permutation(days) + rng.uniform(0.001, 0.999, days)) / days
    return _stratify(np.array([list(map(NormalDist().inv_cdf, shares))], np.float32), rng, True)


def _stratify(values: Floats, rng: Generator, wanted: bool) -> Floats:
    """Deal each row's sorted draws out, so that every block gets one from each stratum."""
    rows, days = values.shape
    if not wanted or days <= BLOCK:
        return values
    strata = rng.permuted(np.sort(values).reshape(rows, BLOCK, -1), axis=2)
    return rng.permuted(strata.transpose(0, 2, 1), axis=2).reshape(rows, days)


def _blocked(values: Floats) -> Floats:
    """From [place, day] to [block, place, day]."""
    places, days = values.shape
    blocks = values.reshape(places, -1, min(days, BLOCK))
    return np.ascontiguousarray(blocks.transpose(1, 0, 2), np.float32)
