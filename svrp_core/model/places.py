"""Depots and customers. Times are minutes after midnight; past 1440 is the next day."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from svrp_core.model.base import LARGEST, Amount, Frozen, Positive, Share
from svrp_core.model.uncertainty import OrderDistribution

Coordinate = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]


class Place(Frozen):
    id: Annotated[str, Field(min_length=1)]
    name: str = ""
    address: str = ""
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    window_start: Amount | None = None
    window_end: Amount | None = None

    @property
    def label(self) -> str:
        return self.name or self.id

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.lat is None) != (self.lon is None) or (self.x is None) != (self.y is None):
            raise ValueError(f"{self.id!r} has only one of its two coordinates. Give both.")
        if self.window_end is not None and self.window_end < (self.window_start or 0):
            raise ValueError(f"The window of {self.id!r} ends before it starts. Swap the times.")
        return self


class Depot(Place):
    """Vehicles leave at `window_start` or later, and should be back by `window_end`."""


class Customer(Place):
    """A field left as None takes the problem's general value."""

    demand: Amount = 0  # mean size of an order, on days with one
    demand_std: Amount | None = None
    demand_distribution: OrderDistribution | None = None
    volume: Amount = 0  # of the mean order; it grows and shrinks with the order
    order_probability: Share | None = None
    service_minutes: Amount | None = None
    priority: Positive = 1  # who is served first when not all can be

    @model_validator(mode="after")
    def _check_volume(self) -> Self:
        if self.volume and not self.demand:
            raise ValueError(f"{self.id!r} has a volume but no demand. Give it a demand too.")
        return self
