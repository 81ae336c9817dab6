"""What every annealing run on one problem shares: the network, neighbours and the search's days."""

import math
from dataclasses import dataclass, replace

import numpy as np

from svrp_core.model.search_settings import SearchSettings, Targets
from svrp_core.model.travel import NO_ROAD
from svrp_core.search.drafts import Draft, pinned_routes
from svrp_core.simulation.exact import expected_return_trips, formula_for, poisson_cost
from svrp_core.simulation.kernel.arrays import BLOCK, Days, Doubles, Floats, Ints, Network
from svrp_core.simulation.network import on_averages
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

_NEIGHBOURS = 100
_BANK_STOP_DAYS = 1_000_000  # customers times days, which bounds memory and sampling time
_MOST_BANK_BLOCKS, _LEAST_BANK_BLOCKS = 64, 4
JUDGING_BLOCKS = 16
_MOST_LOTS = 200_000
_ROWS_AT_ONCE = 512
_NO_TRIPS = np.zeros((0, 0))


@dataclass(frozen=True)
class Terrain:
    net: Network
    inward: Floats
    near: Ints
    pinned: Draft  # what the locks leave no choice about
    minutes_per_distance: float  # 0 unless driving times are in proportion to distances
    bank: Days  # all of the search's days
    factors: Floats  # [factor, day of the bank]: what the routes of a plan have in common
    targets: Targets
    return_trips: Doubles  # empty unless the Poisson formula applies
    lot: float

    @property
    def customers(self) -> int:
        return int(len(self.net.places) - self.net.rules["depots"])

    @property
    def fewest_vehicles(self) -> int:
        """That the load allows."""
        most = (self.net.kinds["load_limit"] * (1 + self.net.kinds["reloads"])).max()
        return max(math.ceil(self.net.places["planned_load"].sum() / most), 1)

    @property
    def is_random(self) -> bool:
        return self.bank.total > 1

    def judging_days(self, turn: int, most_blocks: int) -> Days:
        """Runs take turns at parts of the bank, so that no sample's luck outlives a run."""
        blocks = self.bank.total // BLOCK
        if blocks <= most_blocks:
            return self.bank
        first = turn % (blocks // most_blocks) * most_blocks
        parts = [
            part[first : first + most_blocks] if len(part) > 1 else part
            for part in self.bank[:-2]
            if isinstance(part, np.ndarray)
        ]
        return Days._make([*parts, self.bank.gamma, most_blocks * BLOCK])


def average_terrain(simulator: Simulator) -> Terrain:
    """The problem as it is on the average day."""
    net = simulator.network
    symmetric = simulator.problem.travel.matrices is None or (net.distance == net.distance.T).all()
    return Terrain(
        net=on_averages(net),
        inward=net.distance if symmetric else np.ascontiguousarray(net.distance.T),
        near=_neighbours(net),
        pinned=pinned_routes(simulator),
        minutes_per_distance=_minutes_per_distance(net),
        bank=simulator.sampler.average_day(),
        factors=np.zeros((0, 1), np.float32),
        targets=Targets(),
        return_trips=_NO_TRIPS,
        lot=simulator.problem.uncertainty.demand.lot_size,
    )


def real_terrain(simulator: Simulator, average: Terrain, settings: SearchSettings) -> Terrain:
    targets, seed = settings.targets, settings.seed
    if not simulator.sampler.is_random:
        return replace(average, targets=targets)
    blocks = _BANK_STOP_DAYS // (average.customers * BLOCK)
    blocks = min(max(blocks, _LEAST_BANK_BLOCKS), _MOST_BANK_BLOCKS)
    bank = simulator.sampler.draw(blocks * BLOCK, (seed, Purpose.SEARCH, 1), stratified=True)
    only_means = (
        set(settings.objectives) <= {"cost", "distance", "vehicles"} and targets == Targets()
    )
    return replace(
        average,
        net=simulator.network,
        bank=bank,
        factors=_shared_factors(bank),
        targets=targets,
        return_trips=_return_trips(simulator, average.lot) if only_means else _NO_TRIPS,
    )


def _neighbours(net: Network) -> Ints:
    depots, places = net.rules["depots"], len(net.places)
    count = min(_NEIGHBOURS, places - depots)
    near = np.zeros((places, count), np.int32)
    for first in range(depots, places, _ROWS_AT_ONCE):
        rows = np.arange(first, min(first + _ROWS_AT_ONCE, places))
        distances = net.distance[rows, depots:]
        distances[np.arange(len(rows)), rows - depots] = -1  # itself first, even among twins
        nearest = np.argpartition(distances, count - 1)[:, :count]
        order = np.take_along_axis(distances, nearest, 1).argsort(kind="stable")
        near[rows] = np.take_along_axis(nearest, order, 1) + depots
    return near


def _minutes_per_distance(net: Network) -> float:
    if net.duration is net.distance:
        return 1.0
    sample = slice(None, None, max(1, len(net.places) // 200))
    distances, durations = net.distance[sample], net.duration[sample]
    roads = (distances > 0) & (distances < NO_ROAD)
    ratios = durations[roads] / distances[roads]
    return float(ratios.min()) if ratios.size and np.ptp(ratios) < 1e-4 * ratios.min() else 0.0


def _shared_factors(bank: Days) -> Floats:
    """An orthonormal basis for smooth functions of the busy-day and bad-traffic factors."""
    shared = [part.ravel().astype(float) for part in (bank.busy, bank.traffic) if np.ptp(part)]
    scores = [(part - part.mean()) / part.std() for part in shared]
    terms = [score**power for score in scores for power in (1, 2, 3)]
    if len(scores) == 2:
        terms.append(scores[0] * scores[1])
    if not terms:
        return np.zeros((0, bank.total), np.float32)
    centred = np.array(terms) - np.mean(terms, axis=1, keepdims=True)
    _, strengths, basis = np.linalg.svd(centred, full_matrices=False)
    return np.ascontiguousarray(
        basis[strengths > 1e-6 * strengths[0]] * bank.total**0.5, np.float32
    )


def _return_trips(simulator: Simulator, lot: float) -> Doubles:
    net = simulator.network
    lots = net.places["mean_load"] / lot
    if formula_for(simulator.problem, net) is not poisson_cost or (lots != np.round(lots)).any():
        return _NO_TRIPS
    most = min(lots.sum(), max(net.kinds["load_limit"].max() / lot, lots.max()) + lots.max())
    if most > _MOST_LOTS or most > 100 * net.kinds["capacity"].min() / lot:
        return _NO_TRIPS
    means = np.arange(most + 1)
    return np.array([expected_return_trips(means, size / lot) for size in net.kinds["capacity"]])
