"""Everything that decides what a plan costs."""

from collections import Counter
from typing import Self

from pydantic import Field, model_validator

from svrp_core.model.base import SMALLEST, Amount, Frozen, InputError, Positive, listed
from svrp_core.model.costs import Costs, Rules
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.locks import Lock
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.travel import Rounding, Travel
from svrp_core.model.uncertainty import OrderDistribution, Uncertainty

MOST_CUSTOMERS = 10_000
MOST_DEPOTS = 100
USUAL_OPENING = 480.0
_HEAD_START = 120.0  # minutes before the first window at which an undated depot opens


class Units(Frozen):
    """Words for showing numbers. They never change a value."""

    load: str = "units"
    volume: str = "m³"
    currency: str = "€"


class Benchmark(Frozen):
    """What a benchmark file says about itself, kept so that any published model can follow."""

    rounding: Rounding = "none"
    route_limit: Positive | None = None
    fleet: tuple[VehicleKind, ...] = ()  # only where the file describes vehicles one by one


class Order(Frozen):
    """A customer's order, with the general values filled in."""

    distribution: OrderDistribution
    mean: Amount
    std: Amount
    probability: float


class Problem(Frozen):
    name: str = ""
    story: str = ""
    depots: tuple[Depot, ...] = Field(min_length=1, max_length=MOST_DEPOTS)
    customers: tuple[Customer, ...] = Field(min_length=1, max_length=MOST_CUSTOMERS)
    fleet: tuple[VehicleKind, ...] = Field(default=(VehicleKind(),), min_length=1)
    uncertainty: Uncertainty = Uncertainty()
    costs: Costs = Costs()
    rules: Rules = Rules()
    locks: tuple[Lock, ...] = ()
    travel: Travel = Travel()
    units: Units = Units()
    model: str | None = None  # the published model that the values came from
    benchmark: Benchmark | None = None
    stated: tuple[str, ...] = ()  # settings that the user gave, such as "fleet.capacity"

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, then customers: the order of every matrix and array."""
        return self.depots + self.customers

    @property
    def on_globe(self) -> bool:
        return all(place.lat is not None for place in self.places)

    @property
    def on_plane(self) -> bool:
        return not self.on_globe and all(place.x is not None for place in self.places)

    @property
    def distance_unit(self) -> str:
        return "km" if self.on_globe else "units"

    @property
    def in_sample(self) -> bool:
        """Whether every simulated day repeats a past day that also shapes the plans."""
        return self.uncertainty.demand.distribution == "history"

    def order_of(self, customer: Customer) -> Order:
        demand = self.uncertainty.demand
        distribution = "gamma" if demand.distribution == "history" else demand.distribution
        std, probability = demand.spread * customer.demand, demand.order_probability
        if demand.per_customer:
            distribution = customer.demand_distribution or distribution
            if customer.demand_std is not None:
                std = customer.demand_std
            if customer.order_probability is not None:
                probability = customer.order_probability
        mean, std = customer.demand * demand.level, std * demand.level
        if distribution == "poisson":
            std = (mean * demand.lot_size) ** 0.5
        if (
            distribution == "fixed"
            or std <= SMALLEST * mean
            or (mean == 0 and distribution != "normal")
        ):
            distribution, std = "fixed", 0
        return Order.model_construct(
            distribution=distribution, mean=mean, std=std, probability=probability
        )

    def service_minutes(self, customer: Customer) -> float:
        service = self.uncertainty.service
        own = customer.service_minutes if service.per_customer else None
        return service.minutes if own is None else own

    def opening(self, depot: Depot) -> float:
        """When vehicles may leave. Without a stated time: 8:00, or in time for the windows."""
        if depot.window_start is not None:
            return depot.window_start
        if self.benchmark or self.model:
            return 0.0
        times = [t for p in self.places for t in (p.window_start, p.window_end) if t is not None]
        return max(0.0, min([USUAL_OPENING, *(time - _HEAD_START for time in times)]))

    def depots_of(self, kind: VehicleKind) -> tuple[int, int]:
        """The indices of the depots where a kind starts and ends."""
        ids = [depot.id for depot in self.depots]
        start = ids.index(kind.depot) if kind.depot else 0
        return start, ids.index(kind.end_depot) if kind.end_depot else start

    def kind_of(self, vehicle: str) -> int:
        """The index in the fleet of a vehicle such as `van-3`."""
        names = [kind.name for kind in self.fleet]
        for name in (vehicle.rpartition("-")[0], vehicle):
            if name in names:
                return names.index(name)
        if len(names) == 1 or not vehicle:
            return 0
        known = ", ".join(f"{name}-1" for name in names)
        raise InputError(f"The fleet has no vehicle {vehicle!r}. Use a name such as {known}.")

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for what, names in (
            ("id", [place.id for place in self.places]),
            ("vehicle kind", [kind.name for kind in self.fleet]),
        ):
            if repeated := [name for name, times in Counter(names).items() if times > 1]:
                raise ValueError(f"Repeated {what}: {listed(repeated)}. Give each its own.")
        depots = {depot.id for depot in self.depots}
        for kind in self.fleet:
            if unknown := {kind.depot, kind.end_depot} - depots - {None}:
                raise ValueError(
                    f"Vehicle kind {kind.name!r} uses the depot {unknown.pop()!r}, which doesn't "
                    f"exist. Choose from {listed(sorted(depots))}."
                )
        return self

    @model_validator(mode="after")
    def _check_locks(self) -> Self:
        counts, vehicle_of = {kind.name: kind.count for kind in self.fleet}, dict[str, str]()
        for lock in self.locks:
            kind, _, number = lock.vehicle.rpartition("-")
            known = kind in counts and number.isascii() and number.isdigit() and number[0] != "0"
            if not known or int(number) > (counts[kind] or MOST_CUSTOMERS):
                raise ValueError(
                    f"Stops are locked to {lock.vehicle!r}, which the fleet lacks. Remove that "
                    f"lock, or name a vehicle such as {self.fleet[0].name}-1."
                )
            for stop in lock.stops:
                if vehicle_of.setdefault(stop, lock.vehicle) != lock.vehicle:
                    raise ValueError(
                        f"{stop!r} is locked to {vehicle_of[stop]} and to {lock.vehicle}. Keep one."
                    )
        return self

    @model_validator(mode="after")
    def _check_locations(self) -> Self:
        if matrices := self.travel.matrices:
            known = set(matrices.ids)
            if missing := [place.id for place in self.places if place.id not in known]:
                raise ValueError(
                    f"The matrices lack {listed(missing)}. Add rows and columns for them, "
                    "or remove the matrices."
                )
        elif not (self.on_globe or self.on_plane):
            axis = "lat" if any(place.lat is not None for place in self.places) else "x"
            missing = [place.id for place in self.places if getattr(place, axis) is None]
            raise ValueError(
                f"No location for {listed(missing)}. Give every row lat and lon, or x and y, "
                "or load a distance matrix."
            )
        return self
