"""What all tasks of one run share.

It follows from the problem and the settings alone, so each process of a cluster makes its own.
"""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b

import numpy as np

from svrp_core.decision.finalists import Appraisal, Appraiser
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.drafts import Draft, on_whole_minutes
from svrp_core.search.route_pool import route_keys
from svrp_core.search.terrain import Terrain, average_terrain, real_terrain
from svrp_core.simulation.kernel.arrays import Itinerary
from svrp_core.simulation.simulator import Simulator


@dataclass(frozen=True, eq=False)
class Entry:
    """A plan that is ready for the archive."""

    fingerprint: bytes
    draft: Draft
    routes: list[Itinerary]  # with their refill levels
    appraisal: Appraisal


class Groundwork:
    def __init__(self, simulator: Simulator, settings: SearchSettings) -> None:
        self.simulator, self.settings = simulator, settings
        self.average = average_terrain(simulator)
        self._appraiser = Appraiser(simulator, settings)
        self._refills: dict[tuple[int, float, bytes], Itinerary] = {}

    @cached_property
    def real(self) -> Terrain:
        return real_terrain(self.simulator, self.average, self.settings)

    def entries(self, drafts: Iterable[Draft], known: Container[bytes] = ()) -> list[Entry]:
        """The drafts with their figures, each once, less those whose fingerprints are known."""
        distinct = {_fingerprint(draft): draft for draft in drafts}
        fresh = {key: self._tidy(draft) for key, draft in distinct.items() if key not in known}
        plans = [list(map(self._with_refills, draft.itineraries)) for draft in fresh.values()]
        return list(map(Entry, fresh, fresh.values(), plans, self._appraiser.appraise(plans)))

    def _tidy(self, draft: Draft) -> Draft:
        simulator = self.simulator
        if simulator.sampler.is_random and simulator.problem.rules.departure == "free":
            return on_whole_minutes(simulator.network, draft)
        return draft

    def _with_refills(self, route: Itinerary) -> Itinerary:
        if self.simulator.problem.rules.when_short != "refill_early":
            return route
        key = (route.kind, route.departure, route.stops.tobytes() + route.waits.tobytes())
        if key not in self._refills:
            self._refills[key] = self.simulator.with_best_refills(route)
        return self._refills[key]


def _fingerprint(draft: Draft) -> bytes:
    keys = route_keys(draft)
    order = np.argsort(keys)
    waiting = np.round(draft.routes.waits.sum(dtype=float), 3)
    parts = (keys[order], draft.routes.departure[order], waiting)
    return blake2b(b"".join(part.tobytes() for part in parts), digest_size=12).digest()
