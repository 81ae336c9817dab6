"""Routes of good plans, each summed up so that any goal can price it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from svrp_core.search.drafts import Draft, merged
from svrp_core.search.kernel.routes import FIRST_FACTOR, OWN_VARIANCE, TARGET_EXCESS, summarise
from svrp_core.search.kernel.values import LONGEST_POWER
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Doubles, Record
from svrp_core.simulation.kernel.entry import new_scratch

_MOST_ROUTES = 30_000


@dataclass(frozen=True)
class RoutePool:
    routes: Draft
    keys: NDArray[np.uint64]
    summaries: Doubles

    def only(self, chosen: np.ndarray) -> "RoutePool":
        return RoutePool(self.routes.only(chosen), self.keys[chosen], self.summaries[chosen])

    def values(self, goal: Record, around: np.ndarray) -> Doubles:
        """Each route's share of the goal, in a plan like the one made of the routes `around`.

        A plan's variance is the square of its loadings on the shared factors, plus its routes' own
        variances. Its root is linearised. Unlike a covariance with the known plan, this also
        charges a new route for the days on which only it fails.
        """
        means = self.summaries[:, : arrays.VISITS]
        values = means @ goal["weights"][: arrays.VISITS]
        values += goal["target_weight"] * self.summaries[:, TARGET_EXCESS]
        ratio = np.minimum(means[:, arrays.DURATION] / goal["longest_minutes"], 10)
        values += (
            goal["longest_weight"] * goal["longest_minutes"] * ratio**LONGEST_POWER / LONGEST_POWER
        )
        own, loadings = self.summaries[:, OWN_VARIANCE], self.summaries[:, FIRST_FACTOR:]
        shared = loadings[around].sum(axis=0)
        std = (shared @ shared + own[around].sum()) ** 0.5
        # For a bell curve, a tail's mean lies about 0.4 standard deviations past its edge.
        per_std = goal["std_weight"] + goal["tail_weight"] * (goal["tail_score"] + 0.4)
        return np.asarray(values + per_std * (loadings @ shared + own / 2) / max(std, 1e-9))


def route_keys(draft: Draft) -> NDArray[np.uint64]:
    """Equal for routes of the same kind with the same stops in the same order."""
    routes = draft.routes
    position = np.arange(len(routes.stops)) - np.repeat(routes.first[:-1], draft.lengths)
    kind = np.repeat(routes.kind, draft.lengths).astype(np.int64)
    mixed = (routes.stops + (position << 20) + (kind << 40)).astype(np.uint64)
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):  # the finaliser of SplitMix64
        mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(multiplier)
    totals = np.concatenate([np.zeros(1, np.uint64), np.cumsum(mixed ^ (mixed >> np.uint64(31)))])
    return np.asarray(np.diff(totals[routes.first]), np.uint64)


def scored_pool(terrain: Terrain, goal: Record, routes: Draft) -> RoutePool:
    """Scored on all of the search's days, or by formula."""
    by_formula = bool(terrain.return_trips.size)
    days = terrain.bank._replace(total=1) if by_formula else terrain.bank
    work = new_scratch(int(routes.lengths.max(initial=0)))
    summaries = summarise(terrain.net, days, goal, routes.routes, terrain.factors, work)
    if by_formula and len(routes):
        kinds = terrain.net.kinds[routes.routes.kind]
        summaries[:, arrays.DISTANCE] = distance = _poisson_distances(terrain, routes)
        summaries[:, arrays.COST] = kinds["per_vehicle"] + kinds["per_distance"] * distance
    return RoutePool(routes, route_keys(routes), summaries)


def combined(*pools: RoutePool | None) -> RoutePool:
    """Earlier pools win among equal routes and come first; the last ones fall off when full."""
    given = [pool for pool in pools if pool is not None]
    keys = np.concatenate([pool.keys for pool in given])
    summaries = np.concatenate([pool.summaries for pool in given])
    firsts = np.sort(np.unique(keys, return_index=True)[1])[:_MOST_ROUTES]
    return RoutePool(merged([pool.routes for pool in given]), keys, summaries).only(firsts)


def _poisson_distances(terrain: Terrain, draft: Draft) -> Doubles:
    net, routes = terrain.net, draft.routes
    stops, starts, kind = routes.stops, routes.first[:-1], np.repeat(routes.kind, draft.lengths)
    depot = net.kinds["start"][kind]
    lots = np.round(net.places["mean_load"][stops] / terrain.lot).astype(int)
    after = np.cumsum(lots)
    after -= np.repeat((after - lots)[starts], draft.lengths)
    trips = terrain.return_trips[kind, after] - terrain.return_trips[kind, after - lots]
    previous = np.roll(stops, 1)
    previous[starts] = depot[starts]
    legs = net.distance[previous, stops] + trips * (
        net.distance[stops, depot] + net.distance[depot, stops]
    )
    home = net.distance[stops[routes.first[1:] - 1], net.kinds["end"][routes.kind]]
    return np.asarray(np.add.reduceat(legs, starts) + home)
