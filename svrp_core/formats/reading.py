"""What a file says, before anything is asked of it: it may still lack a depot or locations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import MOST_CUSTOMERS, Problem


@dataclass(frozen=True)
class Reading:
    name: str  # of the file, for messages
    places: tuple[Place, ...]  # in the file's order
    base: Problem | None = None  # the whole problem, where the file holds one
    rows: dict[str, int] = field(default_factory=dict)  # each id's row in a table
    fleet: tuple[dict[str, Any], ...] = ()  # from a vehicles sheet
    sheets: dict[str, Upload] = field(default_factory=dict)  # history and matrices in a workbook
    notes: tuple[str, ...] = ()
    no_demand: tuple[str, ...] = ()  # customers whose demand the file leaves open

    @classmethod
    def of(cls, name: str, problem: Problem) -> "Reading":
        return cls(name, problem.places, problem)

    @property
    def depots(self) -> tuple[Depot, ...]:
        return tuple(place for place in self.places if isinstance(place, Depot))

    @property
    def customers(self) -> tuple[Customer, ...]:
        return tuple(place for place in self.places if isinstance(place, Customer))

    @property
    def unlocated(self) -> tuple[Place, ...]:
        """The places that lack the kind of coordinates that the others have."""
        if all(place.x is not None for place in self.places):
            return ()
        planar = all(p.lat is None for p in self.places) and any(p.x for p in self.places)
        return tuple(place for place in self.places if (place.x if planar else place.lat) is None)

    def with_locations(self, found: Mapping[str, tuple[float, float]]) -> "Reading":
        places = (
            p.replace(lat=found[p.id][0], lon=found[p.id][1]) if p.id in found else p
            for p in self.places
        )
        return replace(self, places=tuple(places))


def too_many_customers(name: str) -> InputError:
    return InputError(
        f"{name} has more than {MOST_CUSTOMERS:,} customers, which is the limit. "
        "Split it by region or by day."
    )
